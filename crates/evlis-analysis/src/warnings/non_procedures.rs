//! A literal where a procedure belongs, as in `(1 + 2)` and `(map '(1 2) f)`.

use evlis_runtime::{ConditionKind, Error, Types};
use evlis_session::Session;
use evlis_syntax::Span;
use evlis_syntax::outline::PieceKind;
use rustc_hash::FxHashMap;

use super::facts::{Action, Facts, LiteralCall, Place, Shape, Step, VariableId};
use super::literals::is_written;
use super::{MAX_WARNINGS, Warning, WarningKind, spelling, spells};
use crate::advice::higher_order;
use crate::text::Text;

pub(super) fn find(session: &mut Session, facts: &Facts) -> Vec<Warning> {
    // A course language may call data, as LISP 1.5 does a quoted lambda.
    if facts.binds_by_name {
        return Vec::new();
    }
    let steps = facts.procedures.iter().flat_map(|procedure| &procedure.steps);
    let mut found: Vec<_> =
        steps.filter_map(|step| called(session, facts, step)).take(MAX_WARNINGS).collect();
    let (calls, mut known) = (facts.literal_calls.iter(), FxHashMap::default());
    let passed = calls.filter_map(|call| passed(session, facts, call, &mut known));
    found.extend(passed.take(MAX_WARNINGS));
    found
}

fn called(session: &mut Session, facts: &Facts, step: &Step) -> Option<Warning> {
    let Step { action: Action::Call(operator), may_fail: false, span, .. } = *step else {
        return None;
    };
    let head = || Text::at(session, span)?.items().first().copied();
    let constant = match operator {
        Shape::Constant(constant) => {
            let kind = head()?.pieces().next()?.kind;
            matches!(kind, PieceKind::Constant | PieceKind::String).then_some(constant)?
        }
        Shape::Variable(variable, _) => {
            let variable = &facts.variables[variable];
            let [Shape::Constant(constant)] = variable.values[..] else { return None };
            let is_fixed = !variable.is_assigned
                && !matches!(variable.place, Place::Global { had_value: true, .. });
            // `#f` often holds the place of a procedure that is optional.
            (is_fixed && constant.value().is_true() && spells(session, head()?.text, variable.name))
                .then_some(constant)?
        }
        _ => return None,
    };
    let data = Some(constant.value()).filter(|value| value.as_closure().is_none())?;
    warn(session, Error::of_kind(ConditionKind::NotProcedure, "not a procedure:", &[data]), span)
}

/// Only a sequence as the first argument is sure to be wrong, since some procedures take their
/// later arguments in several orders. `known` says which operators take a procedure first, which
/// is slow to find out.
fn passed(
    session: &mut Session,
    facts: &Facts,
    call: &LiteralCall,
    known: &mut FxHashMap<VariableId, bool>,
) -> Option<Warning> {
    let (first, others) = call.arguments.split_first()?;
    let literal = first.0?;
    let is_sequence = matches!(Types::of(literal.value()), Types::PAIR | Types::VECTOR);
    let may_be_procedure = |it: &(Option<_>, Span)| it.0.is_none();
    (is_sequence && others.iter().any(may_be_procedure)).then_some(())?;
    let code = evlis_vm::code_of(facts.built_in(session, call.operator)?.as_closure()?);
    let name = spelling(session, facts.variables[call.operator].name).to_owned();
    let takes_procedure = *known.entry(call.operator).or_insert_with(|| {
        !code.span.is_known() && higher_order(session, &name).is_some_and(|it| it.1 == 0)
    });
    (takes_procedure && is_written(session, facts, call)?).then_some(())?;
    warn(session, Error::wrong_type("a procedure", literal.value()).within(&name), call.span)
}

fn warn(session: &mut Session, error: Error, span: Span) -> Option<Warning> {
    let failure = session.failure(error, span);
    let (message, hint) = (failure.message, failure.advice?.hint?);
    Some(Warning { kind: WarningKind::WrongType, span, message, hint, related: None })
}
