//! How the primitives and the library work together on custom and transcoded ports.
//!
//! The library attaches a procedure to each such port. A primitive that needs a program's procedure
//! to be called, or an R6RS condition to be raised, ends in a call of that procedure.

use crate::port::attachment;
use crate::{Callout, Error, Fault, Runtime, Value};

/// Has the primitive end by calling the port's procedure on the request and its operands.
#[cold]
pub(super) fn ask_library(
    runtime: &mut Runtime,
    port: Value,
    request: &str,
    operands: &[Value],
) -> Error {
    let procedure = attachment(port).map_or(Value::FALSE, |field| field.get());
    let arguments = [&[Value::symbol(runtime.intern(request))], operands].concat();
    Fault::Callout(Callout { procedure, arguments, caller: None }).into()
}

#[evlis_macros::primitives]
pub(super) mod table {
    use std::cell::Cell;

    use evlis_syntax::Symbol;

    use crate::port::{Contents, Duplex, InputPort, OutputPort, Port, Relay, attachment};
    use crate::primitives::input;
    use crate::primitives::ports::{adopt, any_port};
    use crate::value::Bytevector;
    use crate::{Error, Fault, List, Result, Runtime, Value, utf8};

    fn field<'a>(port: Value) -> Result<&'a Cell<Value>> {
        attachment(port).ok_or_else(|| Error::wrong_type("a port", port))
    }

    #[primitive("%port-attachment")]
    fn port_attachment(port: Value) -> Result {
        Ok(field(port)?.get())
    }

    #[primitive("%attach-to-port!")]
    fn attach_to_port(runtime: &mut Runtime, port: Value, attached: Value) -> Result<()> {
        runtime.heap.store(field(port)?, attached);
        Ok(())
    }

    #[primitive("%make-custom-port")]
    fn make_custom_port(runtime: &mut Runtime, is_text: bool, reads: bool, writes: bool) -> Value {
        let contents = if is_text { Contents::Text } else { Contents::Binary };
        let input = || InputPort::custom(contents);
        let output = || OutputPort::relayed(Relay::Custom(contents), contents);
        let port = match (reads, writes) {
            (true, true) => Duplex::join(input(), output()),
            (true, false) => Port::Input(input()),
            (false, _) => Port::Output(output()),
        };
        adopt(runtime, port)
    }

    /// Gives a custom port the first `count` items of a string or a bytevector, to be read. A port
    /// that has been closed in the meantime takes nothing.
    #[primitive("%feed-port!")]
    fn feed_port(runtime: &mut Runtime, port: Value, data: Value, count: u64) -> Result<()> {
        let Some(input) = any_port(runtime, port)?.as_input().filter(|it| it.is_custom()) else {
            return Ok(());
        };
        let bytes = match data.as_text() {
            Some(text) => utf8::encode(text.range(None, Some(count))?),
            None if input.passes_on_text() => return Err(Error::wrong_type("a string", data)),
            None => {
                data.to::<Bytevector>()?.range(None, Some(count))?.iter().map(Cell::get).collect()
            }
        };
        input.feed(&bytes);
        runtime.heap.note_external(bytes.len());
        Ok(())
    }

    /// Calls again the reading primitive that has asked for its port to be fed.
    #[primitive("%read-again")]
    fn read_again(runtime: &mut Runtime, name: Symbol, arguments: List) -> Result {
        let arguments: Vec<_> = arguments.iter().collect();
        let wanted = runtime.symbols.name(name);
        let found = input::table::TABLE.iter().find(|primitive| primitive.name == wanted);
        match found.filter(|primitive| primitive.arity.accepts(arguments.len())) {
            Some(primitive) => {
                primitive.call(runtime, &arguments).map_err(|error| match *error.0 {
                    Fault::Retry { cause, .. } => cause.into_shortage(),
                    _ => error,
                })
            }
            None => Err(Error::wrong_type("the name of a read", Value::symbol(name))),
        }
    }
}
