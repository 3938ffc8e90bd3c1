//! All that a check finds, for the command and for editors.

pub use evlis_analysis::WarningKind;
use evlis_analysis::analyse;
use evlis_session::{Failure, Source};

use crate::{Engine, Error};

/// The result of checking one source.
#[derive(Default)]
pub struct Findings {
    /// What [`Engine::check`] gives.
    pub errors: Vec<Error>,
    /// Code that is probably wrong, in order.
    pub warnings: Vec<Warning>,
    /// The names of the sources that the engine has read, such as loaded and included files.
    pub sources: Vec<String>,
}

/// Code that is probably wrong, though it may never fail.
pub struct Warning {
    /// What it is about.
    pub kind: WarningKind,
    /// Its message, location, hint and any related location, in the form that an error has them.
    pub details: Error,
}

/// Like [`Engine::check`], but it finds warnings too.
pub fn check(engine: &mut Engine, name: &str, source: &[u8]) -> Findings {
    let findings = engine.context().enter(false, |session, _| {
        let analysis = analyse(session, Source::whole(name, source));
        let locate = |failure| Error::of(failure, &session.sources);
        let warnings = analysis.warnings.into_iter().map(|warning| {
            let mut failure = Failure::error(warning.span, warning.message).with_hint(warning.hint);
            if let Some((span, label)) = warning.related {
                failure = failure.with_related(span, label);
            }
            Warning { kind: warning.kind, details: locate(failure) }
        });
        Ok(Findings {
            errors: analysis.mistakes.into_iter().map(locate).collect(),
            warnings: warnings.collect(),
            sources: session.sources.names().map(str::to_owned).collect(),
        })
    });
    findings.unwrap_or_else(|error| Findings { errors: vec![error], ..Findings::default() })
}
