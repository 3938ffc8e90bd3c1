//! Variables that are used before their definitions have run.

use evlis_session::Session;
use evlis_syntax::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::{Action, Facts, Place, ProcedureId, Shape, Step, VariableId};
use super::redefinitions::name_in;
use super::{MAX_WARNINGS, Warning, WarningKind, in_one_file, spelling, spells};
use crate::text::Text;

/// One body's steps, being followed in order.
struct Run<'a> {
    facts: &'a Facts,
    /// The first definition of each variable that is still to be defined.
    pending: FxHashMap<VariableId, &'a Step>,
    values: FxHashMap<VariableId, Shape>,
    entered: FxHashSet<ProcedureId>,
}

pub(super) fn find(session: &Session, facts: &Facts) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for body in &facts.procedures {
        let definitions = body.steps.iter().rev().filter_map(|step| match &step.action {
            Action::Define(definition) => Some((definition.variable, step)),
            _ => None,
        });
        let (values, entered) = Default::default();
        let mut run = Run { facts, pending: definitions.collect(), values, entered };
        for step in &body.steps {
            if run.pending.is_empty() || warnings.len() >= MAX_WARNINGS {
                break;
            }
            for (variable, used, definition) in run.take(step) {
                warnings.extend(warn(session, facts, variable, [step, used, definition]));
            }
        }
    }
    warnings
}

impl<'a> Run<'a> {
    /// Takes a step, and the steps that any procedure which it calls is sure to take. Gives each
    /// variable that they use too soon, with that use and its definition.
    fn take(&mut self, first: &'a Step) -> Vec<(VariableId, &'a Step, &'a Step)> {
        let (mut stack, mut found) = (vec![first], Vec::new());
        while let Some(step) = stack.pop() {
            match step.action {
                Action::Define(ref definition) => {
                    self.pending.remove(&definition.variable);
                    self.values.insert(definition.variable, definition.value);
                }
                _ if step.may_fail => {}
                Action::Use(variable) => {
                    found.extend(self.pending.remove(&variable).map(|it| (variable, step, it)));
                }
                Action::Call(operator) => {
                    if let Some(callee) =
                        self.callee(operator).filter(|&it| self.entered.insert(it))
                    {
                        let steps = self.facts.procedures[callee].steps.iter();
                        stack.extend(steps.filter(|step| !step.is_conditional).rev());
                    }
                }
            }
        }
        found
    }

    fn callee(&self, operator: Shape) -> Option<ProcedureId> {
        let value = match operator {
            Shape::Variable(variable, _) if !self.facts.variables[variable].is_assigned => {
                *self.values.get(&variable)?
            }
            other => other,
        };
        if let Shape::Procedure(procedure) = value { Some(procedure) } else { None }
    }
}

/// Whether the name means something even before its definition runs.
fn has_earlier_meaning(session: &Session, facts: &Facts, variable: VariableId) -> bool {
    let starts_with_value = |place| {
        matches!(place, Place::Global { global, had_value }
            if had_value || session.expander.system.original_of(global).is_some())
    };
    let own = &facts.variables[variable];
    let mut others = facts.variables.iter().filter(|other| !std::ptr::eq(*other, own));
    match own.place {
        Place::Slot => others.any(|other| {
            other.name == own.name && (!other.values.is_empty() || starts_with_value(other.place))
        }),
        Place::Local => facts.knows_frames,
        place => starts_with_value(place),
    }
}

/// `start` is the step of the body itself that leads to the one in which the variable is `used`.
fn warn(
    session: &Session,
    facts: &Facts,
    variable: VariableId,
    [start, used, definition]: [&Step; 3],
) -> Option<Warning> {
    let symbol = facts.variables[variable].name;
    let place = name_in(session, symbol, definition)?;
    if !spells(session, Text::at(session, used.span)?.text, symbol)
        || !in_one_file(session, start.span, place)
        || facts.is_in_unknown_form(used.span)
        || has_earlier_meaning(session, facts, variable)
    {
        return None;
    }
    let name = spelling(session, symbol);
    let line = |span: Span| session.sources.locate(span).map_or(0, |at| at.line);
    let message = if !std::ptr::eq(start, used) {
        let at = session.sources.locate(used.span)?;
        let place = match in_one_file(session, start.span, used.span) {
            true => format!("on line {}", at.line),
            false => format!("at {}:{}", at.file, at.line),
        };
        format!("this call uses `{name}`, {place}, before its definition")
    } else if Text::around(session, used.span)?.before(used.span).text.ends_with('(') {
        format!("`{name}` is called before its definition")
    } else {
        format!("`{name}` is used before its definition")
    };
    let hint = match super::encloses(definition.span, start.span) {
        true => format!(
            "`{name}` has no value until this definition ends; give it a first value, and change that with `set!`"
        ),
        false => format!(
            "definitions run in order; move that of `{name}` above line {}",
            line(start.span)
        ),
    };
    let related = Some((place, "it is defined here".into()));
    Some(Warning {
        kind: WarningKind::UsedBeforeDefinition,
        span: start.span,
        message,
        hint,
        related,
    })
}
