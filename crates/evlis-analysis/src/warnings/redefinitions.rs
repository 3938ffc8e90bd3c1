//! Names that are defined twice.
//!
//! A script may define a name, try it out and define it afresh. That is reported only if it changes
//! the meaning of a procedure that was written for the first definition.

use std::ops::Range;

use evlis_session::Session;
use evlis_syntax::outline::PieceKind;
use evlis_syntax::{Span, Symbol};
use rustc_hash::FxHashMap;

use super::facts::{Action, Definition, Facts, Place, Shape, Step, Time, VariableId};
use super::{MAX_WARNINGS, Warning, WarningKind, in_one_file, spelling, spells};
use crate::text::Text;

/// The definitions in one body.
struct Body<'a> {
    facts: &'a Facts,
    definitions: Vec<(&'a Step, &'a Definition)>,
    /// Each variable's last definition, as an index into `definitions`.
    last: FxHashMap<VariableId, usize>,
}

pub(super) fn find(session: &Session, facts: &Facts) -> Vec<Warning> {
    // What these run may use any variable.
    let is_opaque = |name| matches!(spelling(session, name), "load" | "load-relative" | "eval");
    let opaque: Vec<_> = facts.globals.iter().filter(|entry| is_opaque(entry.0.0)).collect();
    let mut warnings = Vec::new();
    for procedure in &facts.procedures {
        let definitions = procedure.steps.iter().filter_map(|step| match &step.action {
            // The expander refuses to bind a local variable twice.
            Action::Define(it) if matches!(facts.variables[it.variable].place, Place::Local) => {
                None
            }
            Action::Define(definition) if !step.is_conditional => Some((step, definition)),
            _ => None,
        });
        let definitions: Vec<_> = definitions.collect();
        let last = definitions.iter().map(|it| it.1.variable).zip(0..).collect();
        let body = Body { facts, definitions, last };
        let (mut previous, mut dependents) = (FxHashMap::default(), FxHashMap::default());
        for &(step, second) in &body.definitions {
            let variable = second.variable;
            let Some((first_step, first)) = previous.insert(variable, (step, second)) else {
                continue;
            };
            let is_used = |variable, during| body.is_used_directly(variable, during);
            let between = first.time.end..second.time.start;
            let was_used = is_used(variable, between.clone())
                || opaque.iter().any(|entry| is_used(*entry.1, between.clone()));
            let dependent =
                *dependents.entry(variable).or_insert_with(|| body.dependent_of(variable));
            let dependent = dependent.filter(|it| it.time.end <= second.time.start);
            // As in `(define f (memoize f))`, the second is made from the first on purpose.
            let is_derived = is_used(variable, second.time.clone());
            if !is_derived && (!was_used || dependent.is_some()) && warnings.len() < MAX_WARNINGS {
                let dependent = dependent.map(|it| facts.variables[it.variable].name);
                let name = facts.variables[variable].name;
                warnings.extend(warn(session, name, [first_step, step], second.value, dependent));
            }
        }
    }
    warnings
}

impl<'a> Body<'a> {
    /// The index of the procedure's definition that is under way at this time.
    fn procedure_at(&self, time: Time) -> Option<usize> {
        let index = self.definitions.partition_point(|it| it.1.time.end <= time);
        let Definition { value, time: during, .. } = self.definitions.get(index)?.1;
        (matches!(value, Shape::Procedure(_)) && during.contains(&time)).then_some(index)
    }

    /// Whether code other than a procedure's definition uses the variable in that time.
    fn is_used_directly(&self, variable: VariableId, during: Range<Time>) -> bool {
        let uses = &self.facts.variables[variable].uses;
        let later = uses[uses.partition_point(|&time| time < during.start)..].iter();
        later.take_while(|&&time| time < during.end).any(|&time| self.procedure_at(time).is_none())
    }

    /// The first other procedure that uses the variable, and that is not itself replaced.
    fn dependent_of(&self, variable: VariableId) -> Option<&'a Definition> {
        self.facts.variables[variable].uses.iter().find_map(|&time| {
            let index = self.procedure_at(time)?;
            let user = self.definitions[index].1;
            (user.variable != variable && self.last[&user.variable] == index).then_some(user)
        })
    }
}

/// Where a definition spells the name that it defines.
pub(super) fn name_in(session: &Session, name: Symbol, step: &Step) -> Option<Span> {
    let Action::Define(Definition { value_span, .. }) = step.action else { return None };
    let form = Text::at(session, step.span)?;
    let symbols = form.pieces().filter(|piece| piece.kind == PieceKind::Symbol);
    let names = symbols.map(|piece| form.part(piece.range));
    let mut places = names.filter(|it| spells(session, it.text, name)).map(Text::whole);
    // One form may define several names, each just before its value.
    let first = places.next()?;
    Some(places.take_while(|place| place.end <= value_span.start).last().unwrap_or(first))
}

fn warn(
    session: &Session,
    name: Symbol,
    steps: [&Step; 2],
    value: Shape,
    dependent: Option<Symbol>,
) -> Option<Warning> {
    let (first, span) = (name_in(session, name, steps[0])?, name_in(session, name, steps[1])?);
    if first == span || !in_one_file(session, first, span) {
        return None;
    }
    let effect = match dependent {
        Some(user) => format!("this replaces the first, even for `{}`", spelling(session, user)),
        None => "this replaces the first, which nothing has used".into(),
    };
    let remedy = match value {
        Shape::Procedure(_) => "rename or remove one of them",
        _ => "rename one of them, or write `set!` to change the value",
    };
    Some(Warning {
        kind: WarningKind::DefinedTwice,
        span,
        message: format!("`{}` is defined twice", spelling(session, name)),
        hint: format!("{effect}; {remedy}"),
        related: Some((first, "the first definition is here".into())),
    })
}
