//! Reading from ports.

use evlis_syntax::{Reader, ReaderConfig, Symbols};

use super::custom_ports::ask_library;
use crate::datum::ValueBuilder;
use crate::port::{Contents, Demand, InputPort, Port, PortSource, Ports};
use crate::{ConditionKind, Dynamic, Error, Heap, Result, Runtime, Value};

/// The given port, or the current input port. Flushes pending prompts if reading it may block.
#[inline]
fn select(runtime: &mut Runtime, port: Option<Value>) -> Result {
    let port = port.unwrap_or_else(|| runtime.dynamic(Dynamic::InputPort));
    // If only white space is left of the typed line, the read will probably wait for another.
    if let Some(Port::Input(input)) = runtime.ports.get(port)
        && input.is_console
        && input.buffered().iter().all(u8::is_ascii_whitespace)
    {
        runtime.flush_console()?;
    }
    Ok(port)
}

#[inline]
fn opened(ports: &mut Ports, port: Value, contents: Contents) -> Result<&mut InputPort> {
    let wrong_port = || match contents {
        Contents::Text => Error::wrong_type("a textual input port", port),
        Contents::Binary => Error::wrong_type("a binary input port", port),
    };
    let input = match ports.get(port) {
        Some(Port::Input(input)) => input,
        Some(Port::Both(both)) => both.for_reading()?,
        _ => return Err(wrong_port()),
    };
    if input.contents != contents {
        input.adapt(contents);
    }
    match input.is_open {
        true if input.contents == contents => Ok(input),
        true => Err(wrong_port()),
        false => Err(Error::new("the port is closed", &[])),
    }
}

#[inline]
fn input(runtime: &mut Runtime, port: Option<Value>, contents: Contents) -> Result<&mut InputPort> {
    let port = select(runtime, port)?;
    opened(&mut runtime.ports, port, contents)
}

/// Runs `read` on the port once it can meet the demand.
#[inline]
fn reading(
    runtime: &mut Runtime,
    port: Option<Value>,
    demand: Demand,
    read: impl FnOnce(&mut InputPort, &mut Heap, &mut Symbols) -> Result,
) -> Result {
    let port = select(runtime, port)?;
    let input = opened(&mut runtime.ports, port, demand.contents())?;
    if input.is_custom() && !input.can_meet(demand) {
        return Err(ask_library(runtime, port, "feed", &[]));
    }
    match read(input, &mut runtime.heap, &mut runtime.symbols) {
        Err(_) if input.take_decoding_error() => Err(ask_library(runtime, port, "invalid", &[])),
        result => result,
    }
}

fn next_char(runtime: &mut Runtime, port: Option<Value>, consumes: bool) -> Result {
    let next = reading(runtime, port, Demand::Characters(1), |input, _, _| {
        let next = if consumes { input.read_char()? } else { input.peek_char()? };
        if next.is_none() && !consumes {
            input.put_back_end();
        }
        Ok(next.map_or(Value::EOF, Value::character))
    })?;
    if next != Value::EOF {
        let port = port.unwrap_or_else(|| runtime.dynamic(Dynamic::InputPort));
        runtime.ports.start_loan(port);
    }
    Ok(next)
}

fn read_datum(runtime: &mut Runtime, port: Option<Value>, dialect: ReaderConfig) -> Result {
    let ReaderConfig { r6rs: as_r6rs, racket, .. } = dialect;
    runtime.heap.make_room()?;
    let max_digits = crate::number::max_digits(&runtime.heap);
    reading(runtime, port, Demand::Datum { as_r6rs, max_digits }, |port, heap, symbols| {
        // The builder checks the limits only between tokens, so the length of one must be bounded
        // here.
        port.allowance = heap.limit() / size_of::<char>();
        let (config, mut failure) = (ReaderConfig { racket, ..port.config_for(as_r6rs) }, None);
        let mut reader = Reader::new(PortSource { port, failure: &mut failure }, config)
            .with_max_digits(max_digits);
        let mut builder = ValueBuilder::new(heap, symbols);
        let datum = reader.read(&mut builder);
        // What a directive has changed lasts, but the syntax of this one call does not.
        let mut config = ReaderConfig { racket: false, ..reader.config() };
        if as_r6rs && !port.reader_config.r6rs && config.strict_delimiters {
            (config.r6rs, config.strict_delimiters) = (false, false);
        }
        port.reader_config = config;
        port.allowance = usize::MAX;
        builder.take_limit()?;
        match (failure, datum) {
            (Some(failure), _) => Err(failure),
            (_, Err(error)) => Err(Error::of_kind(ConditionKind::Read, error.message, &[])),
            (_, Ok(datum)) => Ok(datum.map_or(Value::EOF, |datum| builder.finish(datum))),
        }
    })
}

fn read_bytes(port: &mut InputPort, heap: &mut Heap, count: usize) -> Result {
    let bytes = port.take(count)?;
    heap.check_request(bytes.len(), 1)?;
    heap.check_overflow(2 * bytes.len())?;
    Ok(if bytes.is_empty() && count > 0 { Value::EOF } else { heap.array_of(bytes) })
}

/// The reads that only take a character or a byte from a port's buffer.
mod quick {
    use crate::{Dynamic, Runtime, Value, utf8};

    #[inline(always)]
    fn port(runtime: &Runtime, arguments: &[Value]) -> Value {
        match arguments {
            [port, ..] => *port,
            [] => runtime.dynamic(Dynamic::InputPort),
        }
    }

    #[inline(always)]
    fn next_char(runtime: &mut Runtime, arguments: &[Value], consumes: bool) -> Option<Value> {
        let unread = runtime.ports.unread_text(port(runtime, arguments))?;
        let (c, length) = utf8::first_char(unread.bytes())?;
        if consumes {
            unread.consume(length);
        }
        Some(Value::character(c))
    }

    #[inline(always)]
    pub fn peek_char(runtime: &mut Runtime, arguments: &[Value]) -> Option<Value> {
        next_char(runtime, arguments, false)
    }

    #[inline(always)]
    pub fn read_char(runtime: &mut Runtime, arguments: &[Value]) -> Option<Value> {
        next_char(runtime, arguments, true)
    }

    #[inline(always)]
    pub fn read_u8(runtime: &mut Runtime, arguments: &[Value]) -> Option<Value> {
        let unread = runtime.ports.unread_bytes(port(runtime, arguments))?;
        let byte = *unread.bytes().first()?;
        unread.consume(1);
        Some(Value::fixnum(byte.into()))
    }
}

#[evlis_macros::primitives]
pub(super) mod table {
    use evlis_syntax::ReaderConfig;

    use super::{input, next_char, quick, read_bytes, read_datum, reading};
    use crate::port::Contents::{Binary, Text};
    use crate::port::Demand;
    use crate::value::Bytevector;
    use crate::{Result, Runtime, Types, Value, utf8};

    /// `(eof-object)`: The end-of-file object, which reading gives when no input is left.
    #[primitive]
    fn eof_object() -> Value {
        Value::EOF
    }

    /// `(eof-object? object)`: Whether the object is the end-of-file object.
    #[primitive("eof-object?", Is(Types::EOF))]
    fn is_eof_object(value: Value) -> bool {
        value == Value::EOF
    }

    /// `(read [port])`: Reads one written value, such as a number or a list, without evaluating it.
    /// Gives the end-of-file object if none is left.
    #[primitive]
    fn read(runtime: &mut Runtime, port: Option<Value>) -> Result {
        read_datum(runtime, port, ReaderConfig::STANDARD)
    }

    #[primitive("%read-r6rs")]
    fn read_r6rs(runtime: &mut Runtime, port: Value) -> Result {
        let dialect = ReaderConfig { r6rs: true, ..ReaderConfig::STANDARD };
        read_datum(runtime, Some(port), dialect).map_err(|error| error.within("read"))
    }

    #[primitive("%read-racket")]
    fn read_racket(runtime: &mut Runtime, port: Option<Value>) -> Result {
        read_datum(runtime, port, ReaderConfig::RACKET).map_err(|error| error.within("read"))
    }

    /// `(read-char [port])`: Reads one character, or gives the end-of-file object if none is left.
    #[primitive(NextCharacter(true), quick = quick::read_char)]
    fn read_char(runtime: &mut Runtime, port: Option<Value>) -> Result {
        next_char(runtime, port, true)
    }

    /// `(peek-char [port])`: The next character or the end-of-file object, without taking it from
    /// the port.
    #[primitive(NextCharacter(false), quick = quick::peek_char)]
    fn peek_char(runtime: &mut Runtime, port: Option<Value>) -> Result {
        next_char(runtime, port, false)
    }

    /// `(read-line [port])`: Reads a line as a string without its ending, or gives the end-of-file
    /// object if none is left.
    #[primitive]
    fn read_line(runtime: &mut Runtime, port: Option<Value>) -> Result {
        runtime.heap.make_room()?;
        let max_bytes = runtime.heap.limit() / size_of::<char>();
        reading(runtime, port, Demand::Line, |port, heap, _| {
            if let Some(line) = port.take_buffered_line() {
                return utf8::decode(heap, line);
            }
            match port.read_line(max_bytes)? {
                Some(line) if line.len() >= max_bytes => Err(heap.exhausted()),
                Some(line) => heap.checked_string(&line),
                None => Ok(Value::EOF),
            }
        })
    }

    /// As `read-line`, but a carriage return is an ordinary character.
    #[primitive("%get-line")]
    fn get_line(runtime: &mut Runtime, port: Value) -> Result {
        runtime.heap.make_room()?;
        let max_bytes = runtime.heap.limit() / size_of::<char>();
        let line = reading(runtime, Some(port), Demand::LineFeed, |port, heap, _| {
            match port.read_to_line_feed(max_bytes)? {
                Some(line) if line.len() >= max_bytes => Err(heap.exhausted()),
                Some(line) => utf8::decode(heap, line),
                None => Ok(Value::EOF),
            }
        });
        line.map_err(|error| error.within("get-line"))
    }

    /// `(read-string count [port])`: Reads at most `count` characters as a string, or gives the
    /// end-of-file object if none is left.
    #[primitive]
    fn read_string(runtime: &mut Runtime, count: usize, port: Option<Value>) -> Result {
        runtime.heap.make_room()?;
        let most = count.min(runtime.heap.limit() / size_of::<char>() + 1);
        reading(runtime, port, Demand::Characters(most), |port, heap, _| {
            let text = port.read_chars(most)?;
            if text.is_empty() && count > 0 { Ok(Value::EOF) } else { utf8::decode(heap, &text) }
        })
    }

    /// `(char-ready? [port])`: Whether a character can be read without waiting for typing.
    #[primitive("char-ready?")]
    fn is_char_ready(runtime: &mut Runtime, port: Option<Value>) -> Result<bool> {
        Ok(input(runtime, port, Text)?.is_ready())
    }

    /// `(u8-ready? [port])`: Whether a byte can be read from a binary port without waiting for typing.
    #[primitive("u8-ready?")]
    fn is_u8_ready(runtime: &mut Runtime, port: Option<Value>) -> Result<bool> {
        Ok(input(runtime, port, Binary)?.is_ready())
    }

    /// `(peek-u8 [port])`: The next byte or the end-of-file object, without taking it from the
    /// binary port.
    #[primitive]
    fn peek_u8(runtime: &mut Runtime, port: Option<Value>) -> Result {
        reading(runtime, port, Demand::Bytes(1), |port, _, _| {
            let byte = port.fill(1)?.first().copied();
            if byte.is_none() {
                port.put_back_end();
            }
            Ok(byte.map_or(Value::EOF, |byte| Value::fixnum(byte.into())))
        })
    }

    /// `(read-u8 [port])`: Reads one byte from a binary port, or gives the end-of-file object if
    /// none is left.
    #[primitive(quick = quick::read_u8)]
    fn read_u8(runtime: &mut Runtime, port: Option<Value>) -> Result {
        reading(runtime, port, Demand::Bytes(1), |port, _, _| {
            Ok(port.take(1)?.first().map_or(Value::EOF, |&byte| Value::fixnum(byte.into())))
        })
    }

    /// `(read-bytevector count [port])`: Reads at most `count` bytes as a new bytevector, or gives
    /// the end-of-file object if none is left.
    #[primitive]
    fn read_bytevector(runtime: &mut Runtime, count: usize, port: Option<Value>) -> Result {
        runtime.heap.make_room()?;
        let most = count.min(runtime.heap.limit().saturating_add(1));
        reading(runtime, port, Demand::Bytes(most), |port, heap, _| read_bytes(port, heap, most))
    }

    /// Waits for one byte, and reads as many as have come with it, up to `most`.
    #[primitive("%read-some-bytes")]
    fn read_some_bytes(runtime: &mut Runtime, port: Value, most: usize) -> Result {
        runtime.heap.make_room()?;
        reading(runtime, Some(port), Demand::Bytes(1), |port, heap, _| match port.fill(1)?.len() {
            0 => Ok(Value::EOF),
            count => read_bytes(port, heap, count.min(most)),
        })
    }

    /// `(read-bytevector! bytevector [port] [start] [end])`: Reads bytes into the bytevector from
    /// `start` up to `end`. Gives how many were read, or the end-of-file object if none is left.
    #[primitive("read-bytevector!")]
    fn read_into_bytevector(
        runtime: &mut Runtime,
        target: Bytevector,
        port: Option<Value>,
        start: Option<u64>,
        end: Option<u64>,
    ) -> Result {
        let cells = target.range(start, end)?;
        reading(runtime, port, Demand::Bytes(cells.len()), |port, _, _| {
            let bytes = port.take(cells.len())?;
            cells.iter().zip(bytes).for_each(|(cell, &byte)| cell.set(byte));
            let at_end = bytes.is_empty() && !cells.is_empty();
            Ok(if at_end { Value::EOF } else { Value::fixnum(bytes.len() as i64) })
        })
    }
}
