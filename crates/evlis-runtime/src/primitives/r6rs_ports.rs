//! What R6RS's ports have beyond R7RS's: file options, transcoders and positions.

use evlis_syntax::Symbol;

use crate::port::{Buffering, Codec, OnError};
use crate::{Error, Result, Runtime, Value};

const BUFFER_MODES: [(&str, Buffering); 3] =
    [("none", Buffering::None), ("line", Buffering::Line), ("block", Buffering::Block)];

const CODECS: [(&str, Codec); 3] =
    [("latin-1", Codec::Latin1), ("utf-8", Codec::Utf8), ("utf-16", Codec::Utf16Big)];

const LINE_ENDINGS: [(&str, Option<&str>); 7] = [
    ("none", None),
    ("lf", Some("\n")),
    ("cr", Some("\r")),
    ("crlf", Some("\r\n")),
    ("nel", Some("\u{85}")),
    ("crnel", Some("\r\u{85}")),
    ("ls", Some("\u{2028}")),
];

const ERROR_MODES: [(&str, OnError); 3] =
    [("ignore", OnError::Ignore), ("raise", OnError::Raise), ("replace", OnError::Replace)];

fn meaning<T: Copy>(runtime: &Runtime, choices: &[(&str, T)], name: Symbol) -> Result<T> {
    let found = choices.iter().find(|choice| choice.0 == runtime.symbols.name(name));
    found.map(|it| it.1).ok_or_else(|| Error::wrong_type("a port's setting", Value::symbol(name)))
}

#[evlis_macros::primitives]
pub(super) mod table {
    use evlis_syntax::Symbol;

    use super::{BUFFER_MODES, CODECS, ERROR_MODES, LINE_ENDINGS, meaning};
    use crate::authority::Writing;
    use crate::port::Contents::{Binary, Text};
    use crate::port::{Duplex, InputPort, OutputPort, Port, Relay, Sink, Source, Transcoder};
    use crate::primitives::files::with_file;
    use crate::primitives::ports::{accumulated, adopt, adopt_file, any_port, open_input};
    use crate::{Dynamic, Error, List, Result, Runtime, Value};

    /// A binary input port. Errors are reported in the name of `who`.
    #[primitive("%open-file-for-input", needs = Files)]
    fn open_file_for_input(
        runtime: &mut Runtime,
        path: Value,
        who: Symbol,
        mode: Symbol,
    ) -> Result {
        let port = open_input(runtime, path, Binary, meaning(runtime, &BUFFER_MODES, mode)?);
        port.map_err(|error| error.within(runtime.symbols.name(who)))
    }

    /// A binary output port. `options` has R6RS's file options, and `reads` makes it an input port too.
    #[primitive("%open-file-for-output", needs = Files)]
    fn open_file_for_output(
        runtime: &mut Runtime,
        path: Value,
        who: Symbol,
        mode: Symbol,
        options: List,
        reads: bool,
    ) -> Result {
        let buffering = meaning(runtime, &BUFFER_MODES, mode)?;
        let names = || options.iter().filter_map(Value::as_symbol);
        let has = |option| names().any(|name| runtime.symbols.name(name) == option);
        let writing = Writing {
            creates: !has("no-create"),
            must_be_new: !has("no-create") && !has("no-fail"),
            truncates: !has("no-truncate"),
            reads,
        };
        let alarm = &runtime.heap.meter.alarm;
        let file = with_file(path, |path| runtime.authority.create(path, writing, alarm))
            .map_err(|error| error.within(runtime.symbols.name(who)))?;
        let source = reads.then(|| Source::sharing(&file, alarm));
        let output = OutputPort::to_sink(Sink::System(file), Binary, buffering, alarm.clone());
        let port = match source {
            Some(source) => Duplex::join(InputPort::of_file(source, Binary, buffering), output),
            None => Port::Output(output),
        };
        Ok(adopt_file(runtime, port))
    }

    /// The port that a program starts with as its current input port.
    #[primitive("%console-input-port")]
    fn console_input_port(runtime: &Runtime) -> Value {
        Dynamic::InputPort.of(runtime.initial_dynamic_state.get())
    }

    /// A new binary port that writes to standard error if `is_for_errors`, or to standard output.
    #[primitive("%standard-output-port")]
    fn standard_output_port(runtime: &mut Runtime, is_for_errors: bool) -> Value {
        let stream = if is_for_errors { Dynamic::ErrorPort } else { Dynamic::OutputPort };
        adopt(runtime, Port::Output(OutputPort::relayed(Relay::Console(stream), Binary)))
    }

    #[primitive("%transcoded-port")]
    fn transcoded_port(
        runtime: &mut Runtime,
        binary: Value,
        codec: Symbol,
        line_ending: Symbol,
        on_error: Symbol,
    ) -> Result {
        let transcoder = Transcoder {
            codec: meaning(runtime, &CODECS, codec)?,
            line_ending: meaning(runtime, &LINE_ENDINGS, line_ending)?,
            on_error: meaning(runtime, &ERROR_MODES, on_error)?,
        };
        let port = Some(any_port(runtime, binary)?).filter(|port| port.contents() == Binary);
        let port = port.ok_or_else(|| Error::wrong_type("a binary port", binary))?;
        let port = port.transcoded(transcoder);
        Ok(adopt(runtime, port))
    }

    /// Removes what a string port, or else a bytevector port, has accumulated, and gives it.
    #[primitive("%take-output!")]
    fn take_output(runtime: &mut Runtime, port: Value, is_text: bool) -> Result {
        accumulated(runtime, port, if is_text { Text } else { Binary }, true)
    }

    #[primitive("%port-buffer-mode")]
    fn port_buffer_mode(runtime: &mut Runtime, port: Value) -> Result<Option<Symbol>> {
        let buffering = any_port(runtime, port)?.as_output().map(|port| port.buffering);
        let found = BUFFER_MODES.iter().find(|mode| Some(mode.1) == buffering);
        Ok(found.map(|mode| runtime.intern(mode.0)))
    }

    /// The position, or `#f` if the port has none. For a custom port, it is what must be added to
    /// the position that its procedure gives.
    #[primitive("%port-position")]
    fn port_position(runtime: &mut Runtime, port: Value) -> Result<Option<i64>> {
        Ok(any_port(runtime, port)?.position())
    }

    /// Gives whether the position is valid. A custom port only drops what it has read ahead.
    #[primitive("%set-port-position!")]
    fn set_port_position(runtime: &mut Runtime, port: Value, position: usize) -> Result<bool> {
        any_port(runtime, port)?.set_position(position)
    }
}
