//! An engine that runs a program and then the inputs that follow it.
//!
//! Each runs a slice at a time, so that the page can show its output, and stop it without losing
//! its names.

use evlis::{Engine, Error};
use evlis_engine::tools;
use evlis_session::{Job, Results, Source};
use evlis_test::as_utf8;
use serde_json::{Value, json};

use crate::console::Console;
use crate::errors;
use crate::program::{NAME, Program};

/// The fuel for one slice, which takes a few milliseconds.
const SLICE: u32 = 250_000;
/// The fuel for work that cannot pause, such as a macro or a library's body.
const MAX_UNPAUSED: u64 = 300_000_000;

pub struct Repl {
    engine: Engine,
    console: Console,
    /// The text that was run, in which errors have their places.
    program: String,
    /// How many inputs there have been.
    inputs: usize,
    job: Option<Job>,
}

impl Repl {
    pub fn new(program: &Program<'_>) -> Self {
        let console = Console::default();
        let engine = console.attach(program.builder(), program.input()).fuel(MAX_UNPAUSED).build();
        Self { engine, console, program: String::new(), inputs: 0, job: None }
    }

    pub fn run(&mut self, source: &str, width: usize) -> Value {
        source.clone_into(&mut self.program);
        self.begin(Source::whole(NAME, as_utf8(source).as_bytes()), width)
    }

    pub fn evaluate(&mut self, source: &str, width: usize) -> Value {
        self.inputs += 1;
        let name = format!("<input {}>", self.inputs);
        self.begin(Source::piece(&name, as_utf8(source).as_bytes()), width)
    }

    fn begin(&mut self, source: Source<'_>, width: usize) -> Value {
        self.console.renew();
        match tools::plan(&mut self.engine, source, Results::OfTerminal(width)) {
            Ok(job) => self.advance(job),
            Err(error) => self.fail(&error),
        }
    }

    /// Runs one more slice, if anything is running.
    pub fn resume(&mut self) -> Option<Value> {
        self.job.take().map(|job| self.advance(job))
    }

    pub fn stop(&mut self) -> Value {
        self.end(Value::Null)
    }

    pub fn take_events(&mut self) -> Vec<Value> {
        self.console.take_events()
    }

    fn advance(&mut self, mut job: Job) -> Value {
        let has_ended = tools::advance(&mut self.engine, &mut job, SLICE);
        self.console.sort_out();
        match has_ended {
            Ok(false) if self.console.excess().is_none() => {
                self.job = Some(job);
                json!({ "state": "running" })
            }
            Ok(_) => self.end(Value::Null),
            Err(error) => self.fail(&error),
        }
    }

    fn fail(&mut self, error: &Error) -> Value {
        self.end(errors::describe(error, &self.program))
    }

    fn end(&mut self, error: Value) -> Value {
        self.job = None;
        tools::session(&mut self.engine).end_line();
        self.console.finish();
        let error = match tools::new_drawing(&mut self.engine) {
            Ok(drawing) => {
                drawing.inspect(|svg| self.console.draw(svg));
                error
            }
            Err(failure) if error.is_null() => errors::describe(&failure, &self.program),
            Err(_) => error,
        };
        let error = self.console.excess().map_or(error, errors::limit);
        json!({ "state": "ended", "error": error })
    }
}
