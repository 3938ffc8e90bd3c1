//! Writing to ports.

use crate::port::{Buffering, Contents, Port};
use crate::printer::{self, Style};
use crate::{Dynamic, Error, Result, Runtime, Value};

#[inline(never)]
fn emit(
    runtime: &mut Runtime,
    port: Option<Value>,
    contents: Contents,
    bytes: &[u8],
) -> Result<()> {
    let port = port.unwrap_or_else(|| runtime.dynamic(Dynamic::OutputPort));
    // Standard error shares a screen with standard output, so the two must stay in order.
    if let Some(Port::Output(output)) = runtime.ports.get(port)
        && output.buffering == Buffering::None
    {
        runtime.flush_console()?;
    }
    match runtime.ports.get(port) {
        Some(Port::Output(output)) if !output.is_open => Err(Error::new("the port is closed", &[])),
        Some(Port::Output(output)) if output.contents == contents => {
            let growth = output.write(bytes)?;
            if growth > 0 {
                runtime.heap.note_external(growth);
            }
            Ok(())
        }
        _ if contents == Contents::Text => Err(Error::wrong_type("a textual output port", port)),
        _ => Err(Error::wrong_type("a binary output port", port)),
    }
}

#[inline(always)]
fn emit_byte(
    runtime: &mut Runtime,
    port: Option<Value>,
    contents: Contents,
    byte: u8,
) -> Result<()> {
    let target = port.unwrap_or_else(|| runtime.dynamic(Dynamic::OutputPort));
    if let Some(Port::Output(output)) = runtime.ports.get(target)
        && output.is_open
        && output.contents == contents
        && output.try_push(byte)
    {
        return Ok(());
    }
    emit(runtime, port, contents, &[byte])
}

fn print(runtime: &mut Runtime, value: Value, port: Option<Value>, style: Style) -> Result<()> {
    let mut text = String::new();
    if !printer::print(runtime, &mut text, value, style, runtime.heap.limit()) {
        runtime.heap.meter.check()?;
        return Err(runtime.heap.exhausted());
    }
    emit(runtime, port, Contents::Text, text.as_bytes())
}

#[evlis_macros::primitives]
pub(super) mod table {
    use std::cell::Cell;

    use super::{emit, emit_byte, print};
    use crate::port::{Contents, Port};
    use crate::primitives::sequences;
    use crate::printer::Style;
    use crate::value::{Bytevector, Text};
    use crate::{Dynamic, Error, Result, Runtime, Value};

    /// `(display object [port])`: Prints the object for people to read, with strings and characters
    /// as plain text.
    #[primitive]
    fn display(runtime: &mut Runtime, value: Value, port: Option<Value>) -> Result<()> {
        print(runtime, value, port, Style::Display)
    }

    /// `(write object [port])`: Prints the object as Scheme text, with strings in quotes and with
    /// labels for any cycles.
    #[primitive]
    fn write(runtime: &mut Runtime, value: Value, port: Option<Value>) -> Result<()> {
        print(runtime, value, port, Style::Write)
    }

    /// `(write-shared object [port])`: Prints like `write`, with labels such as `#0=` for all
    /// shared structure.
    #[primitive]
    fn write_shared(runtime: &mut Runtime, value: Value, port: Option<Value>) -> Result<()> {
        print(runtime, value, port, Style::WriteShared)
    }

    /// `(write-simple object [port])`: Prints like `write` but with no labels, so it cannot print a
    /// cycle.
    #[primitive]
    fn write_simple(runtime: &mut Runtime, value: Value, port: Option<Value>) -> Result<()> {
        print(runtime, value, port, Style::WriteSimple)
    }

    /// `(newline [port])`: Ends the current line of output.
    #[primitive]
    fn newline(runtime: &mut Runtime, port: Option<Value>) -> Result<()> {
        emit_byte(runtime, port, Contents::Text, b'\n')
    }

    /// `(write-char character [port])`: Prints the character as plain text.
    #[primitive]
    fn write_char(runtime: &mut Runtime, c: char, port: Option<Value>) -> Result<()> {
        if c.is_ascii() {
            return emit_byte(runtime, port, Contents::Text, c as u8);
        }
        emit(runtime, port, Contents::Text, c.encode_utf8(&mut [0; 4]).as_bytes())
    }

    /// `(write-string string [port] [start] [end])`: Prints the characters from `start` up to
    /// `end`, or all of them, without quotes.
    #[primitive]
    fn write_string(
        runtime: &mut Runtime,
        text: Text,
        port: Option<Value>,
        start: Option<usize>,
        end: Option<usize>,
    ) -> Result<()> {
        emit(runtime, port, Contents::Text, &sequences::encode(text.range(start, end)?))
    }

    /// `(write-u8 byte [port])`: Writes one byte to a binary port.
    #[primitive]
    fn write_u8(runtime: &mut Runtime, byte: u8, port: Option<Value>) -> Result<()> {
        emit_byte(runtime, port, Contents::Binary, byte)
    }

    /// `(write-bytevector bytevector [port] [start] [end])`: Writes the bytes from `start` up to
    /// `end`, or all of them, to a binary port.
    #[primitive]
    fn write_bytevector(
        runtime: &mut Runtime,
        bytes: Bytevector,
        port: Option<Value>,
        start: Option<usize>,
        end: Option<usize>,
    ) -> Result<()> {
        let bytes: Vec<u8> = bytes.range(start, end)?.iter().map(Cell::get).collect();
        emit(runtime, port, Contents::Binary, &bytes)
    }

    /// `(flush-output-port [port])`: Sends on any output that the port is still holding back.
    #[primitive]
    fn flush_output_port(runtime: &mut Runtime, port: Option<Value>) -> Result<()> {
        let port = port.unwrap_or_else(|| runtime.dynamic(Dynamic::OutputPort));
        let output = runtime.ports.get(port).and_then(Port::as_output);
        output.ok_or_else(|| Error::wrong_type("an output port", port))?.flush()
    }
}
