//! Writing to ports.

use std::cell::Cell;

use super::custom_ports::ask_library;
use super::r6rs_notation;
use crate::port::{Buffering, Contents, OutputPort, Relay};
use crate::printer::{self, Notation, Style};
use crate::{Dynamic, Error, Result, Runtime, Value, numerals, utf8};

fn output(runtime: &mut Runtime, port: Value) -> Result<&mut OutputPort> {
    runtime.ports.for_writing(port).ok_or_else(|| Error::wrong_type("an output port", port))
}

fn emit(
    runtime: &mut Runtime,
    port: Option<Value>,
    contents: Contents,
    bytes: &[u8],
) -> Result<()> {
    let port = port.unwrap_or_else(|| runtime.dynamic(Dynamic::OutputPort));
    // Standard error shares a screen with standard output, so the two must stay in order.
    let is_unbuffered = |it: &mut OutputPort| it.buffering == Buffering::None && it.relay.is_none();
    if runtime.ports.output(port).is_some_and(is_unbuffered) {
        runtime.flush_console()?;
    }
    match runtime.ports.for_writing(port) {
        Some(output) if !output.is_open => Err(Error::new("the port is closed", &[])),
        Some(output) if output.takes(contents) && output.is_plain() => {
            runtime.heap.note_external(output.write(bytes)?);
            Ok(())
        }
        Some(output) if output.takes(contents) => emit_indirectly(runtime, port, bytes),
        _ if contents == Contents::Text => Err(Error::wrong_type("a textual output port", port)),
        _ => Err(Error::wrong_type("a binary output port", port)),
    }
}

/// Writes to an open port that has a transcoder or a relay.
fn emit_indirectly(runtime: &mut Runtime, port: Value, given: &[u8]) -> Result<()> {
    let output = output(runtime, port)?;
    let (bytes, refused) = output.encode(given);
    let refusal = refused.map_or(Value::FALSE, Value::character);
    match output.relay {
        Some(Relay::Custom(contents)) => {
            let data = match contents {
                Contents::Text => utf8::decode(&mut runtime.heap, &bytes)?,
                Contents::Binary => {
                    runtime.heap.check_request(bytes.len(), 1)?;
                    runtime.heap.array_of(&bytes)
                }
            };
            return Err(ask_library(runtime, port, "write", &[data, refusal]));
        }
        Some(Relay::Console(stream)) => {
            let console = stream.of(runtime.initial_dynamic_state.get());
            emit(runtime, Some(console), Contents::Binary, &bytes)?;
        }
        None => {
            let growth = output.write(&bytes)?;
            // The encoded line ending need not have a line feed in it.
            if output.buffering == Buffering::Line && given.contains(&b'\n') {
                output.flush()?;
            }
            runtime.heap.note_external(growth);
        }
    }
    refused.map_or(Ok(()), |_| Err(ask_library(runtime, port, "unencodable", &[refusal])))
}

/// Which standard's notation to print in.
#[derive(Clone, Copy)]
enum Report {
    R6rs,
    R7rs,
}

fn print(runtime: &mut Runtime, value: Value, port: Option<Value>, style: Style) -> Result<()> {
    print_by(Report::R7rs, runtime, value, port, style)
}

fn print_by(
    report: Report,
    runtime: &mut Runtime,
    value: Value,
    port: Option<Value>,
    style: Style,
) -> Result<()> {
    /// Most texts fit in this many bytes, and so need only one allocation.
    const USUAL_BYTES: usize = 128;
    let emit_text =
        |runtime: &mut _, text: &str| emit(runtime, port, Contents::Text, text.as_bytes());
    if let Some(result) = numerals::with_text(value, |text| emit_text(runtime, text)) {
        return result;
    }
    let mut text = String::with_capacity(USUAL_BYTES);
    let (shared, is_too_long) = (&*runtime, Cell::new(false));
    let notation: Notation<'_> = match report {
        Report::R6rs => &|value| r6rs_notation::spell(shared, value, style, &is_too_long),
        Report::R7rs => &|_| None,
    };
    let is_whole =
        printer::print_in(shared, &mut text, value, style, shared.heap.limit(), notation);
    if !is_whole || is_too_long.get() {
        runtime.heap.meter.check()?;
        return Err(runtime.heap.exhausted());
    }
    emit_text(runtime, &text)
}

/// The writes that only add bytes to a port's buffer.
mod quick {
    use crate::port::Contents::{Binary, Text};
    use crate::port::OutputPort;
    use crate::{Dynamic, FromValue, Runtime, Value};

    /// The port that is the only one of `rest`, or the current one if `rest` is empty.
    #[inline(always)]
    fn port(runtime: &Runtime, rest: &[Value]) -> Option<Value> {
        match *rest {
            [port] => Some(port),
            [] => Some(runtime.dynamic(Dynamic::OutputPort)),
            _ => None,
        }
    }

    #[inline(always)]
    fn to_port(
        runtime: &mut Runtime,
        rest: &[Value],
        write: impl FnOnce(&mut OutputPort) -> Option<()>,
    ) -> Option<Value> {
        write(runtime.ports.output(port(runtime, rest)?)?).map(|()| Value::UNSPECIFIED)
    }

    #[inline(always)]
    pub fn newline(runtime: &mut Runtime, arguments: &[Value]) -> Option<Value> {
        to_port(runtime, arguments, |port| port.try_write(Text, b"\n"))
    }

    #[inline(always)]
    pub fn write_char(runtime: &mut Runtime, arguments: &[Value]) -> Option<Value> {
        let (c, rest) = arguments.split_first()?;
        let c = c.as_character().filter(char::is_ascii)?;
        to_port(runtime, rest, |port| port.try_write(Text, &[c as u8]))
    }

    #[inline(always)]
    pub fn write_u8(runtime: &mut Runtime, arguments: &[Value]) -> Option<Value> {
        let (&byte, rest) = arguments.split_first()?;
        let byte = u8::from_value(byte)?;
        to_port(runtime, rest, |port| port.try_write(Binary, &[byte]))
    }

    #[inline(always)]
    pub fn write_string(runtime: &mut Runtime, arguments: &[Value]) -> Option<Value> {
        let (text, rest) = arguments.split_first()?;
        let text = text.as_text()?.cells();
        to_port(runtime, rest, |port| port.try_write_ascii(text))
    }

    #[inline(always)]
    pub fn write(runtime: &mut Runtime, arguments: &[Value]) -> Option<Value> {
        let (n, rest) = arguments.split_first()?;
        let mut digits = itoa::Buffer::new();
        let digits = digits.format(n.as_fixnum()?).as_bytes();
        to_port(runtime, rest, |port| port.try_write(Text, digits))
    }

    #[inline(always)]
    pub fn display(runtime: &mut Runtime, arguments: &[Value]) -> Option<Value> {
        match arguments.first()? {
            value if value.as_fixnum().is_some() => write(runtime, arguments),
            value if value.as_character().is_some() => write_char(runtime, arguments),
            value if let Some(symbol) = value.as_symbol() => {
                let port = runtime.ports.output(port(runtime, &arguments[1..])?)?;
                port.try_write(Text, runtime.symbols.name(symbol).as_bytes())?;
                Some(Value::UNSPECIFIED)
            }
            _ => write_string(runtime, arguments),
        }
    }
}

#[evlis_macros::primitives]
pub(super) mod table {
    use std::cell::Cell;

    use super::{Report, emit, output, print, print_by, quick};
    use crate::port::{Contents, Relay};
    use crate::printer::Style;
    use crate::value::{Bytevector, Text};
    use crate::{Dynamic, Result, Runtime, Value, utf8};

    /// `(display object [port])`: Prints the object for people to read, with strings and characters
    /// as plain text.
    #[primitive(quick = quick::display)]
    fn display(runtime: &mut Runtime, value: Value, port: Option<Value>) -> Result<()> {
        // A long string goes to the printer, which keeps its copy within the heap limit.
        match value.as_text().filter(|text| text.length() <= utf8::SHORT_CHARS) {
            Some(text) => write_string(runtime, text, port, None, None),
            None => print(runtime, value, port, Style::Display),
        }
    }

    /// `(write object [port])`: Prints the object as Scheme text, with strings in quotes and with
    /// labels for any cycles.
    #[primitive(quick = quick::write)]
    fn write(runtime: &mut Runtime, value: Value, port: Option<Value>) -> Result<()> {
        print(runtime, value, port, Style::Write)
    }

    #[primitive("%display-r6rs", quick = quick::display)]
    fn display_r6rs(runtime: &mut Runtime, value: Value, port: Option<Value>) -> Result<()> {
        let result = match value.as_text() {
            Some(_) => display(runtime, value, port),
            None => print_by(Report::R6rs, runtime, value, port, Style::Display),
        };
        result.map_err(|error| error.within("display"))
    }

    #[primitive("%write-r6rs", quick = quick::write)]
    fn write_r6rs(runtime: &mut Runtime, value: Value, port: Option<Value>) -> Result<()> {
        let result = print_by(Report::R6rs, runtime, value, port, Style::Write);
        result.map_err(|error| error.within("write"))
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
    #[primitive(quick = quick::newline)]
    fn newline(runtime: &mut Runtime, port: Option<Value>) -> Result<()> {
        emit(runtime, port, Contents::Text, b"\n")
    }

    /// `(write-char character [port])`: Prints the character as plain text.
    #[primitive(quick = quick::write_char)]
    fn write_char(runtime: &mut Runtime, c: char, port: Option<Value>) -> Result<()> {
        emit(runtime, port, Contents::Text, c.encode_utf8(&mut [0; 4]).as_bytes())
    }

    /// `(write-string string [port] [start] [end])`: Prints the characters from `start` up to
    /// `end`, or all of them, without quotes.
    #[primitive(quick = quick::write_string)]
    fn write_string(
        runtime: &mut Runtime,
        text: Text,
        port: Option<Value>,
        start: Option<u64>,
        end: Option<u64>,
    ) -> Result<()> {
        utf8::with_bytes(text.range(start, end)?, |bytes| {
            emit(runtime, port, Contents::Text, bytes)
        })
    }

    /// `(write-u8 byte [port])`: Writes one byte to a binary port.
    #[primitive(quick = quick::write_u8)]
    fn write_u8(runtime: &mut Runtime, byte: u8, port: Option<Value>) -> Result<()> {
        emit(runtime, port, Contents::Binary, &[byte])
    }

    /// `(write-bytevector bytevector [port] [start] [end])`: Writes the bytes from `start` up to
    /// `end`, or all of them, to a binary port.
    #[primitive]
    fn write_bytevector(
        runtime: &mut Runtime,
        bytes: Bytevector,
        port: Option<Value>,
        start: Option<u64>,
        end: Option<u64>,
    ) -> Result<()> {
        let bytes: Vec<u8> = bytes.range(start, end)?.iter().map(Cell::get).collect();
        emit(runtime, port, Contents::Binary, &bytes)
    }

    /// `(flush-output-port [port])`: Sends on any output that the port is still holding back.
    #[primitive]
    fn flush_output_port(runtime: &mut Runtime, port: Option<Value>) -> Result<()> {
        let port = port.unwrap_or_else(|| runtime.dynamic(Dynamic::OutputPort));
        let port = match output(runtime, port)?.relay {
            Some(Relay::Console(stream)) => stream.of(runtime.initial_dynamic_state.get()),
            _ => port,
        };
        output(runtime, port)?.flush()
    }
}
