//! Code that is probably wrong, though it may never fail.
//!
//! A warning is given only for what a person wrote. Each kind checks the source text at the place,
//! so code that a macro has put together is passed over.

mod early_uses;
mod facts;
mod gather;
mod literals;
mod non_procedures;
mod redefinitions;
mod trials;
mod uncalled;

use evlis_session::Session;
use evlis_syntax::{Span, Symbol};
pub(crate) use facts::Facts;

use crate::text::Text;

const MAX_WARNINGS: usize = 50;

/// What a warning is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WarningKind {
    UsedBeforeDefinition,
    DefinedTwice,
    /// A procedure is a test, as in `(if null? l 0)`.
    UncalledProcedure,
    /// A literal has the wrong type, as in `(car 5)`.
    WrongType,
    /// Only a file that could not be checked may define the name.
    PossiblyUnbound,
    /// A `load` that may never run names a file that cannot be read.
    UnreadableLoad,
}

pub struct Warning {
    pub kind: WarningKind,
    pub span: Span,
    pub message: String,
    /// What to write instead.
    pub hint: String,
    /// Another place that matters, and why.
    pub related: Option<(Span, String)>,
}

/// Adds to `warnings`, and puts them in order. `is_complete` says that all the code has been seen.
pub(crate) fn find(
    session: &mut Session,
    facts: &Facts,
    is_complete: bool,
    warnings: &mut Vec<Warning>,
) {
    let mut found = redefinitions::find(session, facts);
    if is_complete {
        found.extend(early_uses::find(session, facts));
    }
    found.extend(uncalled::find(session, facts).take(MAX_WARNINGS));
    found.extend(literals::find(session, facts).take(MAX_WARNINGS));
    found.extend(non_procedures::find(session, facts));
    warnings.extend(found.into_iter().filter(|warning| !facts.is_in_unknown_form(warning.span)));
    warnings.retain(|warning| {
        let mut places = warning.related.iter().map(|related| related.0).chain([warning.span]);
        !places.any(|place| is_expected(session, place))
    });
    warnings.sort_by_key(|warning| warning.span.start);
    warnings.dedup_by_key(|warning| (warning.span, warning.kind));
    warnings.truncate(MAX_WARNINGS);
}

/// Whether a test's comment, on the same line or alone on the next, expects an error there.
fn is_expected(session: &Session, span: Span) -> bool {
    let Some(file) = Text::around(session, span) else { return false };
    let mut lines = file.text.get((span.end - file.base) as usize..).unwrap_or_default().lines();
    let same_line = lines.next().and_then(|line| Some(line.split_once(';')?.1));
    let comment = same_line.or_else(|| lines.next()?.trim_start().strip_prefix(';'));
    let expected = comment.and_then(|it| it.trim_start_matches([';', ' ']).strip_prefix("expect "));
    expected.is_some_and(|text| text.to_lowercase().contains("error"))
}

fn spelling(session: &Session, name: Symbol) -> &str {
    let name = session.vm.runtime.symbols.name(name);
    // A library's `%prefix:name` is `name` to a program.
    name.strip_prefix('%').and_then(|rest| rest.split_once(':')).map_or(name, |parts| parts.1)
}

fn spells(session: &Session, text: &str, name: Symbol) -> bool {
    text.eq_ignore_ascii_case(spelling(session, name))
}

fn encloses(outer: Span, inner: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

pub(crate) fn in_one_file(session: &Session, a: Span, b: Span) -> bool {
    Text::around(session, a).is_some_and(|file| encloses(file.whole(), b))
}
