//! Finding mistakes without running the program.

use evlis_expander::Notes;
use evlis_runtime::{Global, Value};
use evlis_session::{Failure, FailureKind, Results, Session, Source, Unit};
use evlis_syntax::{Pinned, Span};
use evlis_vm::{Vm, code_of};
use rustc_hash::FxHashSet;

use crate::advice::how_to_call;
use crate::loads::{self, Unfollowed};
use crate::names::{self, Name};
use crate::survey::{LocalCall, Survey};
use crate::text::header_of;
use crate::warnings::{self, Warning};

/// Advice takes a look at the whole file, so the number of mistakes is bounded.
const MAX_MISTAKES: usize = 50;

/// Its spans are good until the session runs anything else.
pub struct Analysis {
    /// In order.
    pub mistakes: Vec<Failure>,
    /// In order.
    pub warnings: Vec<Warning>,
    /// Only a language that uses the expander has any.
    pub names: Vec<Name>,
}

pub fn analyse(session: &mut Session, source: Source<'_>) -> Analysis {
    examine(session, source, true)
}

/// The mistakes of an [`Analysis`], without the work of finding its warnings.
pub fn find_mistakes(session: &mut Session, source: Source<'_>) -> Vec<Failure> {
    examine(session, source, false).mistakes
}

fn examine(session: &mut Session, source: Source<'_>, wants_warnings: bool) -> Analysis {
    // The survey and the notes hold the variables and places of all the forms until the end.
    session.under(Pinned::EVERYTHING, |session| {
        session.expander.notes = Some(Box::default());
        let (mut survey, ()) =
            session.inspecting(Survey::default(), |session| survey(session, source));
        let mut notes = session.expander.notes.take().unwrap_or_default();
        let (mut mistakes, mut warnings) = (std::mem::take(&mut notes.mistakes), Vec::new());
        let unfollowed = Unfollowed::find(session, &mut survey, &mut mistakes, &mut warnings);
        if !notes.is_incomplete {
            for (global, span) in find_unbound(session, &survey, &notes) {
                let name = session.vm.runtime.symbols.name(global.name);
                match unfollowed.as_ref().and_then(|load| load.excuse(name, span)) {
                    Some(warning) => warnings.push(warning),
                    None => mistakes.push(session.unbound(global, span)),
                }
            }
        }
        find_wrong_counts(session, &survey, &notes, &mut mistakes);
        mistakes.sort_by_key(|mistake| mistake.span.start);
        mistakes.dedup_by_key(|mistake| mistake.span);
        mistakes.truncate(MAX_MISTAKES);
        if wants_warnings {
            survey.facts.complete(session, &notes);
            let is_complete = !notes.is_incomplete && unfollowed.is_none();
            warnings::find(session, &survey.facts, is_complete, &mut warnings);
        }
        Analysis { mistakes, warnings, names: names::from_notes(session, &mut notes) }
    })
}

fn notes(session: &mut Session) -> &mut Notes {
    session.expander.notes.get_or_insert_default()
}

/// Notes a mistake that hides some of the program, and so perhaps some definitions.
fn give_up_on(session: &mut Session, failure: Failure) {
    let notes = notes(session);
    notes.mistakes.push(failure);
    notes.is_incomplete = true;
}

/// Translates the source and the files that it loads.
fn survey(session: &mut Session, source: Source<'_>) {
    let mut units = match session.plan_source(source, Results::None) {
        // The library that defines the language is broken, so every form would look wrong.
        Ok(_) if notes(session).is_incomplete => return,
        Ok(job) => job.take_units(),
        Err(failure) => return give_up_on(session, failure),
    };
    let binds_by_name = session.description().binds_names_late;
    if let Some(survey) = session.inspector::<Survey>() {
        survey.facts.binds_by_name = binds_by_name;
    }
    while let Some(unit) = units.pop() {
        let form = session.language.front_end.translate(session, &unit);
        match form.and_then(|form| session.execute(form)) {
            Ok(_) => {}
            Err(failure) if failure.kind == FailureKind::Limit => {
                return give_up_on(session, failure);
            }
            Err(failure) if matches!(unit, Unit::Program(_)) => give_up_on(session, failure),
            Err(failure) => notes(session).mistakes.push(failure),
        }
        if notes(session).mistakes.len() >= MAX_MISTAKES {
            notes(session).is_incomplete = true;
            return;
        }
        units.extend(loads::follow(session).into_iter().rev());
    }
}

/// The first use of each variable that nothing defines.
fn find_unbound(session: &mut Session, survey: &Survey, notes: &Notes) -> Vec<(Global, Span)> {
    let mut unbound = Vec::new();
    let (mut reported, mut known) = (FxHashSet::default(), notes.maybe_bound.clone());
    if session.description().binds_names_late {
        let bound = session.bound_names();
        known.extend(bound.iter().map(|name| session.vm.runtime.symbols.intern(name)));
        known.extend(survey.definitions.keys().map(|global| global.name));
    }
    for &(global, span) in survey.uses.iter().filter(|each| !known.contains(&each.0.name)) {
        // A declared variable's definition may be a form that has its own mistake.
        let is_defined = survey.definitions.contains_key(&global) || global.declared.get();
        if !is_defined
            && !session.language.front_end.has_value(session, global)
            && span.is_known()
            && reported.len() < MAX_MISTAKES
            && reported.insert(global)
        {
            unbound.push((global, span));
        }
    }
    unbound
}

fn find_wrong_counts(
    session: &mut Session,
    survey: &Survey,
    notes: &Notes,
    mistakes: &mut Vec<Failure>,
) {
    let defined: FxHashSet<_> = survey.definitions.keys().map(|global| global.name).collect();
    for &(global, count, span) in survey.calls.iter().filter(|call| call.2.is_known()) {
        let is_settled = match survey.definitions.get(&global) {
            None => !session.description().binds_names_late || !defined.contains(&global.name),
            // Until its definition has run, a standard name has its standard value.
            Some(Some(place)) => {
                place.start < span.start || session.expander.system.original_of(global).is_none()
            }
            Some(None) => false,
        };
        if !is_settled
            || notes.maybe_bound.contains(&global.name)
            || global.volatile.get()
            || mistakes.len() >= 2 * MAX_MISTAKES
        {
            continue;
        }
        let value = session.expand().define_deferred(global).unwrap_or(Value::FALSE);
        if let Some(closure) =
            value.as_closure().filter(|&closure| Vm::clause_for(code_of(closure), count).is_none())
        {
            let error = session.vm.wrong_count(closure, &vec![Value::FALSE; count]);
            mistakes.push(session.failure(error, span));
        }
    }
    for LocalCall { procedure, count, span } in survey.local_calls.iter().take(MAX_MISTAKES) {
        let name = procedure.name.map(|name| session.vm.runtime.symbols.name(name));
        let message =
            evlis_vm::describe_wrong_count(name, procedure.arities.iter().copied(), *count);
        let header = header_of(session, name.unwrap_or_default(), procedure.span);
        mistakes.push(
            Failure::error(*span, message)
                .with_hint(header.map(|header| how_to_call(name, &header.0))),
        );
    }
}
