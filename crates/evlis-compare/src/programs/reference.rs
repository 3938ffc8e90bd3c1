//! What Evlis itself does with a program.

use std::io::Cursor;

use evlis_engine::{Capability, Engine, Error, ErrorKind, Jit, Language, tools};
use evlis_session::{Results, Source};

/// Enough for every template, and little enough that a slow interpreter needs no time to speak of.
const FUEL: u64 = 20_000;
const MAX_HEAP: usize = 32 << 20;

#[derive(Clone)]
pub struct Expected {
    /// Standard output, which is the whole transcript if that is being compared.
    pub output: String,
    /// The message of the first error.
    pub error: Option<String>,
}

impl Expected {
    /// Runs the text as a file. Gives `None` if it takes too long.
    pub(crate) fn of_program(language: Language, text: &str) -> Option<Self> {
        observe(language, "", |engine| {
            let source = Source::whole("program", text.as_bytes());
            tools::run(engine, source, Results::OfProgram).map(drop)
        })
    }

    /// Replaces the output with what the language's prompt prints when the text is typed.
    pub(crate) fn at_prompt(self, language: Language, text: &str) -> Option<Self> {
        Some(Self { output: observe(language, text, Engine::interact)?.output, ..self })
    }
}

fn observe(
    language: Language,
    input: &str,
    run: impl FnOnce(&mut Engine) -> Result<(), Error>,
) -> Option<Expected> {
    let output = tools::Captured::default();
    let builder = Engine::builder().language(language).jit(Jit::Off).fuel(FUEL).max_heap(MAX_HEAP);
    let builder = builder.allow(Capability::Streams).input(Cursor::new(input.to_owned()));
    let error = run(&mut builder.output(output.clone()).errors(std::io::sink()).build()).err();
    if error.as_ref().is_some_and(|error| error.kind() == ErrorKind::Limit) {
        return None;
    }
    let error = error.map(|error| error.message().to_owned());
    Some(Expected { output: output.take(), error })
}
