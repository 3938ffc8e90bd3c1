//! Opening, closing and asking about ports.

use std::cell::Cell;

use super::custom_ports::ask_library;
use super::files::with_file;
use crate::authority::Writing;
use crate::port::{
    BUFFER_BYTES, Buffering, Contents, InputPort, OutputPort, Port, Sink, attachment,
};
use crate::{Error, Result, Runtime, Value, utf8};

/// An open file counts as this much memory, so that collections close unreachable files before
/// the descriptors run out.
const FILE_COST: usize = 4 * BUFFER_BYTES;

pub(super) fn adopt(runtime: &mut Runtime, port: Port) -> Value {
    runtime.heap.note_external(port.buffer_bytes());
    runtime.ports.adopt(&mut runtime.heap, port)
}

pub(super) fn adopt_file(runtime: &mut Runtime, port: Port) -> Value {
    match runtime.ports.closed_files.checked_sub(1) {
        Some(left) => runtime.ports.closed_files = left,
        None => runtime.heap.note_external(FILE_COST),
    }
    adopt(runtime, port)
}

pub(super) fn open_input(
    runtime: &mut Runtime,
    name: Value,
    contents: Contents,
    buffering: Buffering,
) -> Result {
    let file = with_file(name, |path| runtime.authority.open(path, &runtime.heap.meter.alarm))?;
    Ok(adopt_file(runtime, Port::Input(InputPort::of_file(file, contents, buffering))))
}

fn open_output(runtime: &mut Runtime, name: Value, contents: Contents) -> Result {
    let alarm = &runtime.heap.meter.alarm;
    let file = with_file(name, |path| runtime.authority.create(path, Writing::AFRESH, alarm))?;
    let port = OutputPort::to_sink(Sink::System(file), contents, Buffering::Block, alarm.clone());
    Ok(adopt_file(runtime, Port::Output(port)))
}

pub(super) fn any_port(runtime: &mut Runtime, port: Value) -> Result<&mut Port> {
    runtime.ports.get(port).ok_or_else(|| Error::wrong_type("a port", port))
}

/// All that a string port or a bytevector port has accumulated. `empties` removes it from the port.
pub(super) fn accumulated(
    runtime: &mut Runtime,
    port: Value,
    contents: Contents,
    empties: bool,
) -> Result {
    // `transcoded-port` attaches the new port to the old one, whose bytes it has taken over.
    let heir = attachment(port).map(Cell::get).filter(|&it| attachment(it).is_some());
    let heap = &mut runtime.heap;
    let output = runtime.ports.output(heir.unwrap_or(port)).filter(|it| it.is_in_memory());
    let (result, output) = match (output, contents) {
        (Some(output), Contents::Text) if output.holds_text() && heir.is_none() => {
            (utf8::decode(heap, output.written()), output)
        }
        (Some(output), Contents::Binary) if output.contents == contents || heir.is_some() => {
            let bytes = output.written();
            (heap.check_request(bytes.len(), 1).map(|()| heap.array_of(bytes)), output)
        }
        (_, Contents::Text) => return Err(Error::wrong_type("a string output port", port)),
        (_, Contents::Binary) => return Err(Error::wrong_type("a bytevector output port", port)),
    };
    if empties && result.is_ok() {
        output.reset();
    }
    result.map_err(Error::into_shortage)
}

/// Closes the chosen sides of a port. A custom port's procedure is called when neither is left open.
fn close(runtime: &mut Runtime, owner: Value, input: bool, output: bool) -> Result<()> {
    let port = any_port(runtime, owner)?;
    let (was_connected, was_custom) = (port.is_connected(), port.is_custom());
    let finish = |side: &mut OutputPort| if output { side.close() } else { side.flush() };
    let flushed = port.as_output().map_or(Ok(()), finish);
    if let Port::Both(both) = port {
        // The output side goes on from what has been read, and not from what was read ahead.
        both.for_writing();
    }
    if let Some(side) = port.as_input().filter(|_| input) {
        side.close();
    }
    if !port.is_open() {
        runtime.ports.closed_files += usize::from(was_connected);
        if was_custom {
            return Err(ask_library(runtime, owner, "close", &[]));
        }
    }
    flushed
}

#[evlis_macros::primitives]
pub(super) mod table {
    use super::{accumulated, adopt, any_port, close, open_input, open_output};
    use crate::port::{Buffering, Contents, InputPort, OutputPort, Port};
    use crate::value::{Bytevector, Text};
    use crate::{Error, Result, Runtime, Value, utf8};

    /// `(open-input-file path)`: A port that reads a UTF-8 text file.
    #[primitive(needs = Files)]
    fn open_input_file(runtime: &mut Runtime, name: Value) -> Result {
        open_input(runtime, name, Contents::Text, Buffering::Block)
    }

    /// `(open-binary-input-file path)`: A port that reads a file's bytes.
    #[primitive(needs = Files)]
    fn open_binary_input_file(runtime: &mut Runtime, name: Value) -> Result {
        open_input(runtime, name, Contents::Binary, Buffering::Block)
    }

    /// `(open-output-file path)`: A port that writes a text file, replacing any that exists.
    #[primitive(needs = Files)]
    fn open_output_file(runtime: &mut Runtime, name: Value) -> Result {
        open_output(runtime, name, Contents::Text)
    }

    /// `(open-binary-output-file path)`: A port that writes bytes to a file, replacing any that
    /// exists.
    #[primitive(needs = Files)]
    fn open_binary_output_file(runtime: &mut Runtime, name: Value) -> Result {
        open_output(runtime, name, Contents::Binary)
    }

    /// `(open-input-string string)`: A port that reads the characters of `string`.
    #[primitive]
    fn open_input_string(runtime: &mut Runtime, text: Text) -> Result {
        let bytes = utf8::encode(text.cells());
        runtime.heap.check_request(bytes.len(), 1).map_err(Error::into_shortage)?;
        Ok(adopt(runtime, Port::Input(InputPort::from_bytes(bytes, Contents::Text))))
    }

    /// `(open-input-bytevector bytevector)`: A port that reads the bytes of `bytevector`.
    #[primitive]
    fn open_input_bytevector(runtime: &mut Runtime, bytes: Bytevector) -> Result {
        runtime.heap.check_request(bytes.length(), 1).map_err(Error::into_shortage)?;
        let port = InputPort::from_bytes(bytes.iter().collect(), Contents::Binary);
        Ok(adopt(runtime, Port::Input(port)))
    }

    /// `(open-output-string)`: A port that collects text for `get-output-string`.
    #[primitive]
    fn open_output_string(runtime: &mut Runtime) -> Value {
        adopt(runtime, Port::Output(OutputPort::in_memory(Contents::Text)))
    }

    /// `(open-output-bytevector)`: A port that collects bytes for `get-output-bytevector`.
    #[primitive]
    fn open_output_bytevector(runtime: &mut Runtime) -> Value {
        adopt(runtime, Port::Output(OutputPort::in_memory(Contents::Binary)))
    }

    /// `(get-output-string port)`: All that has been written to a string port.
    #[primitive]
    fn get_output_string(runtime: &mut Runtime, port: Value) -> Result {
        accumulated(runtime, port, Contents::Text, false)
    }

    /// `(get-output-bytevector port)`: All that has been written to a bytevector port.
    #[primitive]
    fn get_output_bytevector(runtime: &mut Runtime, port: Value) -> Result {
        accumulated(runtime, port, Contents::Binary, false)
    }

    /// `(port? object)`: Whether `object` is a port.
    #[primitive("port?")]
    fn is_port(runtime: &mut Runtime, value: Value) -> bool {
        runtime.ports.get(value).is_some()
    }

    /// `(input-port? object)`: Whether `object` is a port to read from.
    #[primitive("input-port?")]
    fn is_input_port(runtime: &mut Runtime, value: Value) -> bool {
        runtime.ports.get(value).and_then(Port::as_input).is_some()
    }

    /// `(output-port? object)`: Whether `object` is a port to write to.
    #[primitive("output-port?")]
    fn is_output_port(runtime: &mut Runtime, value: Value) -> bool {
        runtime.ports.get(value).and_then(Port::as_output).is_some()
    }

    /// `(textual-port? object)`: Whether `object` is a port of characters.
    #[primitive("textual-port?")]
    fn is_textual_port(runtime: &mut Runtime, value: Value) -> bool {
        runtime.ports.get(value).is_some_and(|port| port.contents() == Contents::Text)
    }

    /// `(binary-port? object)`: Whether `object` is a port of bytes.
    #[primitive("binary-port?")]
    fn is_binary_port(runtime: &mut Runtime, value: Value) -> bool {
        runtime.ports.get(value).is_some_and(|port| port.contents() == Contents::Binary)
    }

    /// `(input-port-open? port)`: Whether `port` can still be read.
    #[primitive("input-port-open?")]
    fn is_input_port_open(runtime: &mut Runtime, port: Value) -> Result<bool> {
        Ok(any_port(runtime, port)?.as_input().is_some_and(|port| port.is_open))
    }

    /// `(output-port-open? port)`: Whether `port` can still be written.
    #[primitive("output-port-open?")]
    fn is_output_port_open(runtime: &mut Runtime, port: Value) -> Result<bool> {
        Ok(any_port(runtime, port)?.as_output().is_some_and(|port| port.is_open))
    }

    /// `(close-port port)`: Writes out what `port` has buffered, and closes it.
    #[primitive]
    fn close_port(runtime: &mut Runtime, port: Value) -> Result<()> {
        close(runtime, port, true, true)
    }

    /// `(close-input-port port)`: Closes an input port.
    #[primitive]
    fn close_input_port(runtime: &mut Runtime, port: Value) -> Result<()> {
        if !is_input_port(runtime, port) {
            return Err(Error::wrong_type("an input port", port));
        }
        close(runtime, port, true, false)
    }

    /// `(close-output-port port)`: Writes out what an output port has buffered, and closes it.
    #[primitive]
    fn close_output_port(runtime: &mut Runtime, port: Value) -> Result<()> {
        if !is_output_port(runtime, port) {
            return Err(Error::wrong_type("an output port", port));
        }
        close(runtime, port, false, true)
    }
}
