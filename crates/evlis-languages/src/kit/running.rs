//! Translating forms, data and files while a program runs.

use std::path::Path;

use evlis_compiler::core::Form;
use evlis_runtime::Value;
use evlis_runtime::printer::{self, Style};
use evlis_session::{Failure, Result, Session};
use evlis_syntax::{Span, Syntax};

use super::state::{Compiled, State};
use super::translation::{Translate, Translation};

/// How deeply files may load one another.
const MAX_LOAD_DEPTH: usize = 50;
/// Code made from data is not cached if the data's text is longer than this.
const MAX_CACHED_TEXT: usize = 64 << 10;

pub(crate) fn translate(
    session: &mut Session,
    form: &Syntax,
    translate: Translate,
) -> Result<Form> {
    let mut translation = Translation::new(session);
    let body = translation.deferring(form, translate)?;
    translation.expander.finish(body)
}

/// Compiles `datum` with `how` to a thunk. `kind` names `how` in the cache's key.
pub(crate) fn compile_datum(
    session: &mut Session,
    datum: Value,
    kind: &str,
    how: Translate,
) -> Result<Value> {
    let (runtime, mut key) = (&session.vm.runtime, format!("{} {kind} ", session.language.name()));
    let is_whole = printer::print(runtime, &mut key, datum, Style::Write, MAX_CACHED_TEXT);
    if let Some(known) = State::of(session).compiled.get_mut(&key) {
        known.is_reused = true;
        return Ok(known.thunk.value.get());
    }
    let mut expander = session.expand();
    let code = expander.code_of(datum)?;
    // Data that holds a procedure or a promise is not cached: its text does not identify them.
    let is_cached = is_whole && !expander.has_met_object;
    let form = translate(session, &code, how)?;
    let thunk = session.compile(form)?;
    if is_cached {
        let heap = &mut session.vm.runtime.heap;
        heap.note_external(key.len());
        let compiled = Compiled { thunk: heap.constant(thunk), is_reused: false };
        State::of(session).compiled.insert(key, compiled);
    }
    Ok(thunk)
}

/// Reads a file and does `run` with its forms.
pub(crate) fn load(
    session: &mut Session,
    path: &Path,
    run: impl FnOnce(&mut Session, &[Syntax]) -> Result<()>,
) -> Result<Value> {
    if State::of(session).load_depth >= MAX_LOAD_DEPTH {
        return Err(Failure::limit(
            Span::NONE,
            format!("files load one another more than {MAX_LOAD_DEPTH} deep"),
        ));
    }
    let forms = session.read_file(path, session.description().reader, Span::NONE)?;
    State::of(session).load_depth += 1;
    let result = run(session, &forms);
    State::of(session).load_depth -= 1;
    result.map(|()| Value::UNSPECIFIED)
}
