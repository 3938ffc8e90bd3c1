//! Literals of the wrong type for a built-in procedure, as in `(car 5)`.

use evlis_runtime::{Error, Fault, Primitive, primitives};
use evlis_session::Session;
use evlis_vm::{CodeKind, Vm, code_of};

use super::facts::{Facts, LiteralCall};
use super::trials::{Trials, signature};
use super::{Warning, WarningKind, encloses, spelling, spells};
use crate::text::Text;

pub(super) fn find(session: &mut Session, facts: &Facts) -> impl Iterator<Item = Warning> {
    facts.literal_calls.iter().filter_map(|call| warn(session, facts, call))
}

fn warn(session: &mut Session, facts: &Facts, call: &LiteralCall) -> Option<Warning> {
    let code = code_of(facts.built_in(session, call.operator)?.as_closure()?);
    Vm::clause_for(code, call.arguments.len())?;
    let (primitive, is_wrapper) = match code.kind {
        CodeKind::Primitive(primitive) => (primitive, false),
        // A language may have its own version of a primitive, written in Scheme.
        CodeKind::Bytecode if !code.span.is_known() => {
            (primitives::find(spelling(session, facts.variables[call.operator].name))?, true)
        }
        _ => return None,
    };
    let literals = call.arguments.iter().map(|argument| argument.0).collect();
    let trials = Trials::new(session, primitive, literals, is_wrapper)?;
    trials.refusal(session)?;
    let own_version = |session: &mut Session| facts.built_in(session, call.operator);
    if !is_written(session, facts, call)? || (is_wrapper && !trials.all_fail(session, own_version))
    {
        return None;
    }
    // Running the wrapper may have moved the values in the first refusal.
    let condition = trials.refusal(session)?;
    let culprits = condition.irritants.iter().map(|&value| session.mention(value));
    let message = culprits.fold(condition.message.clone(), |text, it| format!("{text} {it}"));
    let plain_hint = hint(primitive, &condition.message);
    let advice = session.failure(Error::from(Fault::Condition(condition)), call.span).advice;
    // The advice names procedures that a course language lacks.
    let hint = advice.filter(|_| !facts.binds_by_name).and_then(|it| it.hint).unwrap_or(plain_hint);
    Some(Warning { kind: WarningKind::WrongType, span: call.span, message, hint, related: None })
}

/// Whether the call and its literals were written together. A macro may put an operand in a call
/// that it never makes, as with `(if (pair? x) (car x) x)`.
pub(super) fn is_written(session: &Session, facts: &Facts, call: &LiteralCall) -> Option<bool> {
    let items = Text::at(session, call.span)?.items();
    let (head, operands) = items.split_first()?;
    let is_literal = |text: &str| !text.starts_with(['(', '[']) || text[1..].starts_with("quote ");
    let name = facts.variables[call.operator].name;
    Some(
        (head.whole() == call.operator_span || spells(session, head.text, name))
            && operands.len() == call.arguments.len()
            && operands.iter().zip(&call.arguments).all(|(operand, (constant, span))| {
                constant.is_none() || (encloses(operand.whole(), *span) && is_literal(operand.text))
            }),
    )
}

fn hint(primitive: &Primitive, message: &str) -> String {
    let wanted = message.split_once("expected ").and_then(|it| it.1.strip_suffix(", got"));
    let remedy = format!("write {} in its place", wanted.unwrap_or("a value of the right type"));
    match signature(primitive) {
        Some(signature) => format!("{remedy}; the call's form is {signature}"),
        None => remedy,
    }
}
