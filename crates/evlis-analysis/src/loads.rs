//! Following a program's `load`s, and allowing for those that cannot be followed.

use std::path::PathBuf;

use evlis_session::{Failure, Result, Session, Unit};
use evlis_syntax::Span;
use rustc_hash::FxHashSet;

use crate::survey::{Loads, Survey, is_loader};
use crate::warnings::{Warning, WarningKind, in_one_file};

fn loads(session: &mut Session) -> &mut Loads {
    &mut session.inspector::<Survey>().expect("a survey is under way").loads
}

/// The units of the files that the latest form is the first to load, in order.
pub(crate) fn follow(session: &mut Session) -> Vec<Unit> {
    let mut units = Vec::new();
    for (file, span) in std::mem::take(&mut loads(session).pending) {
        let loader = session.sources.source_of(span).map_or("", |source| source.0);
        let path = session.loadable_from(&session.working_folder.join(file), loader);
        loads(session).literal.push(span);
        if loads(session).read.insert(path.clone()) {
            match read(session, path, span) {
                Ok(more) => units.extend(more),
                Err(failure) => loads(session).failed.push((span, failure)),
            }
        }
    }
    units
}

fn read(session: &mut Session, path: PathBuf, span: Span) -> Result<Vec<Unit>> {
    let forms = session.read_file(&path, session.description().reader, span)?;
    session.language.front_end.units(session, forms, false)
}

/// The first `load` whose file has not been seen, and so may define any name.
pub(crate) struct Unfollowed {
    span: Span,
    /// The places of the code that is sure to run before it.
    earlier: FxHashSet<Span>,
}

impl Unfollowed {
    /// Also reports the files that could not be read.
    pub fn find(
        session: &Session,
        survey: &mut Survey,
        mistakes: &mut Vec<Failure>,
        warnings: &mut Vec<Warning>,
    ) -> Option<Self> {
        let mut certain = survey.facts.certain_steps();
        let may_fail = survey.facts.steps_that_may_fail();
        let first_failed = survey.loads.failed.first().map(|failed| failed.0);
        for (span, failure) in survey.loads.failed.drain(..) {
            // A program may test for a file before it loads it.
            if certain.contains(&span) || failure.span != span || !failure.is_error() {
                mistakes.push(failure);
            } else if !may_fail.contains(&span) {
                let hint = "if this `load` is meant to run, correct the file's name".into();
                let (kind, message) = (WarningKind::UnreadableLoad, failure.message);
                warnings.push(Warning { kind, span, message, hint, related: None });
            }
        }
        if let Some(span) = first_failed {
            return Some(Self { span, earlier: FxHashSet::default() });
        }
        let is_followed = |span: Span| {
            survey.loads.literal.iter().any(|call| (call.start..call.end).contains(&span.start))
        };
        let &(_, span) = survey.uses.iter().find(|&&(global, span)| {
            let name = session.vm.runtime.symbols.name(global.name);
            (is_loader(name) || name == "load-all")
                && !survey.definitions.contains_key(&global)
                && span.is_known()
                && !is_followed(span)
        })?;
        certain.retain(|&step| step.end <= span.start && in_one_file(session, span, step));
        Some(Self { span, earlier: certain })
    }

    /// The warning for an unbound name, unless the `load` comes too late to define it.
    pub fn excuse(&self, name: &str, span: Span) -> Option<Warning> {
        (!self.earlier.contains(&span)).then(|| Warning {
            kind: WarningKind::PossiblyUnbound,
            span,
            message: format!("possibly unbound variable: {name}"),
            hint: "define it, or give `load` a file's name as a string so that it can be checked"
                .into(),
            related: Some((self.span, "the file that this loads may define it".into())),
        })
    }
}
