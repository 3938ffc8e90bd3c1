//! Explaining a procedure where data belongs, and data where a procedure does.

use evlis_runtime::Value;
use evlis_session::Session;

use super::OPERATORS;
use super::written::{Call, Local, spell};
use crate::help;

/// What the help calls a parameter that takes a procedure, besides the names that end in `?`.
const PROCEDURES: [&str; 10] = [
    "procedure",
    "thunk",
    "test",
    "combine",
    "update",
    "handler",
    "producer",
    "consumer",
    "visit",
    "predicate",
];

const CALL_IT: &str =
    "to use what a procedure returns, call it, with parentheses around it and its arguments";

/// The signature of a built-in that takes one procedure, and the place of that among its arguments.
pub(crate) fn higher_order(session: &Session, name: &str) -> Option<(String, usize)> {
    let place = |signature: &str| {
        let words = signature.split(' ').skip(1).map(|word| word.trim_matches(['[', ']', ')']));
        let mut places =
            words.enumerate().filter(|(_, word)| word.ends_with('?') || PROCEDURES.contains(word));
        places.next().filter(|_| places.next().is_none()).map(|(place, _)| place)
    };
    let mut entries = help::help(session).into_iter().filter(|help| help.name() == name);
    let first = entries.next()?.signature;
    // Libraries may give one name to procedures that take their arguments in different orders.
    let agreed = place(&first).filter(|&at| entries.all(|it| place(&it.signature) == Some(at)))?;
    Some((first, agreed))
}

fn wrong_order(call: &Call<'_>, signature: &str) -> String {
    let takes_two = signature.replace(" more ...", "").split(' ').count() == 3;
    let remedy = match call.operands[..] {
        [first, second] if takes_two => {
            format!("write {}", spell(call.head.text, &[second, first]))
        }
        _ => format!("call it as {signature}"),
    };
    format!("the arguments are in the wrong order: {remedy}")
}

/// How a built-in is called.
pub(super) fn usage(session: &Session, name: &str) -> Option<String> {
    let help = help::help(session).into_iter().find(|help| help.name() == name)?;
    Some(format!("call it as {}", help.signature))
}

/// The hint for a call such as a fold's, whose list and initial value are easily swapped.
pub(super) fn on_missing_list(session: &Session, call: &Call<'_>) -> Option<String> {
    (call.operands.len() > 2).then_some(())?;
    Some(format!("call it as {}", higher_order(session, call.head.text)?.0))
}

/// The hint for a parameter that may have been given what was meant for another.
pub(super) fn on_parameter(call: &Call<'_>, name: &str) -> Option<String> {
    let Local::Parameter(Some(header)) = call.local(name)? else { return None };
    let has_others = header.items().len() > 2;
    has_others.then(|| format!("check the order of the arguments in calls to {}", header.brief()))
}

/// `who` got a procedure, and wanted something else. `call` is a call of `who`, if it was written.
pub(super) fn on_procedure(
    session: &Session,
    who: &str,
    call: Option<&Call<'_>>,
    found: Value,
) -> String {
    let Some(call) = call else { return CALL_IT.into() };
    let name = found.as_closure().and_then(|closure| closure.info().name);
    let name = name.map(|name| session.vm.runtime.symbols.name(name));
    let is_written = call.operands.iter().any(|operand| Some(operand.text) == name);
    if let Some((signature, place)) = higher_order(session, who)
        && let Some(&operand) = call.operands.get(place)
    {
        // Nobody writes a `lambda` where they mean its result.
        let has_stray_lambda = call.operands.iter().enumerate().any(|(at, other)| {
            at != place && !other.is_name() && call.is_procedure(*other) == Some(true)
        });
        return match call.is_procedure(operand) {
            Some(true) => CALL_IT.into(),
            Some(false) => wrong_order(call, &signature),
            None if has_stray_lambda => wrong_order(call, &signature),
            None => {
                format!("check the order of the arguments, which is {signature}; or, {CALL_IT}")
            }
        };
    }
    match (&call.operands[..], name) {
        (_, Some(name)) if is_written && OPERATORS.contains(&name) && OPERATORS.contains(&who) => {
            format!("each operator comes first, in parentheses of its own, as in ({name} a b)")
        }
        ([only], _) if !is_written && let Some(hint) = on_parameter(call, only.text) => {
            format!("`{}` is a procedure here; call it, or else {hint}", only.text)
        }
        _ => CALL_IT.into(),
    }
}

/// `who` wanted a procedure, and got something else.
pub(super) fn on_data(
    session: &Session,
    who: &str,
    call: Option<&Call<'_>>,
    found: Value,
) -> Option<String> {
    if who == "hash-table-ref" {
        return Some("its third argument is a procedure that gives the default; `hash-table-ref/default` takes the value itself".into());
    }
    let (signature, place) = higher_order(session, who)?;
    let usage = format!("call it as {signature}");
    let Some((call, operand)) = call.and_then(|it| Some((it, *it.operands.get(place)?))) else {
        return Some(usage);
    };
    let is_call = operand.text.starts_with('(') && call.is_procedure(operand).is_none();
    Some(if call.operands.iter().any(|&other| call.is_procedure(other) == Some(true)) {
        wrong_order(call, &signature)
    } else if let Some(name) =
        operand.text.strip_prefix('\'').filter(|_| found.as_symbol().is_some())
    {
        format!("a quoted name is a symbol; to pass the procedure, write {name} without the quote")
    } else if is_call {
        format!("this passes the result of {}, which is no procedure; {usage}", operand.brief())
    } else {
        usage
    })
}
