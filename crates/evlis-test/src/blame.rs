//! Pointing from a failed case to the code under test.

use std::path::{Path, PathBuf};

use evlis::{Engine, Error};
use evlis_engine::tools;
use evlis_session::Session;
use evlis_syntax::Span;

use crate::outline::called_names;
use crate::{Case, Verdict, excerpt};

/// The place of an error, unless that is in the test file itself.
pub fn of_error(error: &Error, test_file: &str) -> Option<String> {
    error.location().filter(|place| place.file != test_file).map(ToString::to_string)
}

pub fn of_span(session: &Session, span: Span, test_file: &str) -> Option<String> {
    let place = session.sources.locate(span).filter(|place| place.file != test_file)?;
    Some(format!("{}:{}:{}", place.file, place.line, place.column))
}

/// A wrong value has no place, so this gives the definition of the first procedure that the case
/// calls in another file.
pub fn add_definition(engine: &mut Engine, case: &mut Case, test_file: &str) {
    let Verdict::Failed(mismatch) = &mut case.verdict else { return };
    let session = tools::session(engine);
    let definition = |name| {
        let span = session.definition_of(name)?;
        let place = session.sources.locate(span).filter(|place| place.file != test_file)?;
        let file = Path::new(place.file).components().collect::<PathBuf>();
        Some(excerpt(&format!("{}:{}, where `{name}` is defined", file.display(), place.line)))
    };
    if mismatch.origin.is_empty() {
        mismatch.origin = called_names(&case.code).find_map(definition).unwrap_or_default();
    }
}
