//! The pieces of a course's messages and printed values.

use evlis_runtime::{Condition, ConditionKind, Value, primitives};
use evlis_session::Session;

/// The value that a condition is about, for an error message.
pub(crate) fn culprit(session: &Session, condition: &Condition) -> String {
    let first = condition.irritants.iter().chain(&condition.call).next();
    first.map(|&value| session.mention(value)).unwrap_or_default()
}

/// The engine's own words for a condition, with values in the language's notation.
pub(crate) fn plain_words(session: &Session, condition: &Condition) -> String {
    let message = condition.message.strip_prefix('%').and_then(|rest| rest.split_once(':'));
    let message = message.map_or(&*condition.message, |parts| parts.1);
    // No course has the primitives that open files, so their names would mean nothing to its user.
    let message = match message.split_once(": ") {
        Some((name, cause))
            if condition.kind == ConditionKind::File && primitives::find(name).is_some() =>
        {
            cause
        }
        _ => message,
    };
    let irritants = condition.irritants.iter().map(|&value| session.mention(value));
    irritants.fold(message.to_owned(), |text, irritant| format!("{text} {irritant}"))
}

/// The source that `Translation::noting_source` gave to a procedure.
pub(crate) fn source_of(procedure: Value) -> Option<Value> {
    Some(evlis_vm::code_of(procedure.as_closure()?).note?.value())
}
