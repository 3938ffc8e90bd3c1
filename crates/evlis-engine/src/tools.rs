//! What Evlis's own tools and tests need from an engine, beyond the public API.
//!
//! These are functions rather than methods, so that the `evlis` crate can leave them out.

use std::path::PathBuf;

use evlis_session::{Description, Results, Session, Source};

pub use crate::captured::Captured;
pub use crate::findings::{Findings, Warning, WarningKind, check};
pub use crate::parallel::map_in_parallel;
pub use crate::printable::Printable;
pub use crate::slices::{advance, plan};
use crate::{Builder, Engine, Error, Evaluated, Jit, Language, Limits, Result};

/// The inside of an engine. A session trusts its caller, who can break the engine through it.
pub fn session(engine: &mut Engine) -> &mut Session {
    &mut engine.session
}

/// Runs a source and prints the `results`, all within the engine's limits.
pub fn run<'a>(
    engine: &'a mut Engine,
    source: Source<'_>,
    results: Results,
) -> Result<Evaluated<'a>> {
    engine.evaluate(source, results)
}

/// Does work on the inside of an engine, within its limits.
pub fn within_limits(engine: &mut Engine, work: impl FnOnce(&mut Session)) -> Result<()> {
    engine.context().enter(false, |session, _| {
        work(session);
        Ok(())
    })
}

/// Makes a procedure print its calls, or stop doing so. Gives whether it now does.
pub fn toggle_call_log(engine: &mut Engine, name: &str) -> Result<bool> {
    engine.context().enter(false, |session, _| Ok(session.toggle_call_log(name)?))
}

/// The language's own drawing as SVG, if it has one that has changed since the last call.
pub fn new_drawing(engine: &mut Engine) -> Result<Option<String>> {
    engine
        .context()
        .enter(false, |session, _| Ok(session.language.front_end.new_drawing(session)?))
}

/// A language's static settings, such as its name, reader options and prompt.
pub fn describe(language: Language) -> &'static Description {
    language.0.front_end.description()
}

/// The names of the languages that are built in, the default first.
pub fn language_names() -> Vec<&'static str> {
    evlis_languages::all().iter().map(|it| it.front_end.description().name).collect()
}

/// Whether the message is in a course's own words, and so is shown without `error:`.
pub fn is_verbatim(error: &Error) -> bool {
    error.is_verbatim()
}

/// Sends warnings about a source's encoding to `listener`, for a tool that discards a program's
/// standard error.
pub fn on_warning(mut builder: Builder, listener: impl FnMut(&str) + Send + 'static) -> Builder {
    builder.decoding.listener = Some(Box::new(listener));
    builder
}

/// Decodes a source as an engine made by this builder would.
pub fn decode(mut builder: Builder, name: &str, source: &[u8]) -> Result<String, String> {
    let config = describe(builder.language).reader;
    let decoded = builder.decoding.decode(name, source, config, evlis_languages::find);
    decoded.map(|decoded| decoded.0).map_err(|error| error.cause)
}

/// Sets where a course language's `load` starts from.
pub fn working_folder(mut builder: Builder, folder: impl Into<PathBuf>) -> Builder {
    builder.working_folder = folder.into();
    builder
}

/// Makes a sandboxed program's relative paths start from `folder`.
pub fn start_folder(mut builder: Builder, folder: impl Into<PathBuf>) -> Builder {
    builder.authority.start_folder = folder.into();
    builder
}

/// Gives the call that is in progress its whole fuel and time again.
pub fn renew_limits(session: &mut Session, limits: Limits) {
    // This fails only if the timer's thread cannot start, and the call has already started it.
    let _ = session.vm.runtime.heap.meter.start(limits.fuel, false, limits.time);
}

/// The value's text, cut to about `max_bytes`.
pub fn show_briefly(evaluated: &Evaluated<'_>, max_bytes: usize) -> String {
    evaluated.session.show_briefly(evaluated.value, max_bytes)
}

/// Collects garbage very often, poisons freed memory and verifies the heap.
pub fn stress_collector(mut builder: Builder) -> Builder {
    builder.stress = true;
    builder
}

/// Compiles code after only a few runs, so that tests exercise speculation and its failure.
pub fn compile_early(mut builder: Builder) -> Builder {
    builder.compiles_early = true;
    builder.jit(Jit::Auto)
}
