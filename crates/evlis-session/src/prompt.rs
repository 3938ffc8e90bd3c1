//! The plain prompt loop, whose transcript each language can shape.

use evlis_runtime::{ConditionKind, Halt, Value};
use evlis_syntax::{Reader, Span, Syntax, SyntaxBuilder, TextCursor};

use evlis_expander::{Failure, FailureKind, Result};

use crate::backlog::Unit;
use crate::session::Session;

pub struct Prompt {
    pub first: &'static str,
    /// The prompt for a form's later lines. If there is one, each line of input gets a prompt.
    /// Otherwise each form does.
    pub continuation: Option<&'static str>,
    pub at_end: &'static str,
    pub errors_to_output: bool,
    /// What goes before an error that is not in the language's own words.
    pub error_prefix: &'static str,
    /// Whether a hint follows an error. A transcript that must match another's has none.
    pub gives_hints: bool,
}

impl Prompt {
    pub const PLAIN: Self = Self {
        first: "> ",
        continuation: None,
        at_end: "\n",
        errors_to_output: true,
        error_prefix: "error: ",
        gives_hints: false,
    };
}

impl Session {
    fn prompt(&self) -> &'static Prompt {
        &self.description().prompt
    }

    /// Reads, evaluates and prints until standard input ends.
    pub fn interact(&mut self) -> Result<()> {
        self.start_language().and_then(|()| self.converse_through_interrupts())
    }

    /// What the language's prompt says.
    pub fn prompt_text(&self) -> &'static str {
        self.prompt().first
    }

    /// An interrupt ends only the form that is being typed or evaluated.
    fn converse_through_interrupts(&mut self) -> Result<()> {
        loop {
            match self.converse() {
                Err(failure) if failure.halt == Some(Halt::Interrupt) => {
                    self.vm.runtime.heap.meter.alarm.withdraw_interrupt();
                    self.typed.clear();
                    self.report(failure)?;
                }
                result => return result,
            }
        }
    }

    fn converse(&mut self) -> Result<()> {
        let prompt = self.prompt();
        let mut pending = Vec::new();
        loop {
            if prompt.continuation.is_none() && pending.is_empty() {
                self.print(prompt.first)?;
            }
            match self.read_typed(prompt.continuation.map(|more| [prompt.first, more])) {
                Ok(Some(form)) => {
                    pending.push(form);
                    if let Some(unit) = self.language.front_end.group(self, &pending) {
                        pending.clear();
                        self.respond(&Unit::Form(unit))?;
                    }
                }
                Ok(None) => return self.print(prompt.at_end),
                Err(failure) if failure.kind == FailureKind::Error(ConditionKind::Read) => {
                    self.report(failure)?
                }
                Err(failure) => return Err(failure),
            }
        }
    }

    /// The next form on standard input. `prompts` are for a form's first line and its later ones.
    pub fn read_typed(&mut self, prompts: Option<[&str; 2]>) -> Result<Option<Syntax>> {
        loop {
            let mut reader = Reader::new(TextCursor::new(&self.typed, None), self.reader());
            let read = reader.read(&mut SyntaxBuilder(&mut self.vm.runtime.symbols));
            let unread = reader.source().rest().len();
            let unreadable =
                |message| Failure::error(Span::NONE, message).of_kind(ConditionKind::Read);
            // Each line ends in a line feed, so only an unfinished form fails with nothing left.
            let unfinished = match read {
                Ok(Some(form)) => {
                    self.typed.drain(..self.typed.len() - unread);
                    if self.reader().racket {
                        return self.expand().with_racket_literals(&form).map(Some);
                    }
                    return Ok(Some(form));
                }
                Ok(None) => None,
                Err(error) if unread == 0 => Some(error.message),
                Err(error) => {
                    self.typed.clear();
                    return Err(unreadable(error.message));
                }
            };
            if let Some(prompts) = prompts {
                self.print(prompts[usize::from(unfinished.is_some())])?;
            }
            match self.vm.runtime.read_console_line().map_err(|error| self.failure_of_run(error))? {
                Some(line) => self.typed.extend([&line, "\n"]),
                None => {
                    self.typed.clear();
                    return unfinished.map_or(Ok(None), |message| Err(unreadable(message)));
                }
            }
        }
    }

    /// Evaluates a unit and prints its value or its error.
    pub(crate) fn respond(&mut self, unit: &Unit) -> Result<()> {
        let result = self.prepare_unit(unit).and_then(|thunk| {
            self.collect_unpinned();
            thunk.map_or(Ok(Value::UNSPECIFIED), |thunk| self.call_lending(thunk, &[], None))
        });
        match result {
            Ok(value) => self.print_value(value, None).map(drop),
            Err(failure) => self.report(failure),
        }
    }

    /// Prints a failure as the prompt does, unless it is one that ends the session.
    pub fn report(&mut self, failure: Failure) -> Result<()> {
        if matches!(failure.kind, FailureKind::Exit(_))
            || self.vm.runtime.heap.meter.check().is_err()
        {
            return Err(failure);
        }
        let prefix = if failure.is_verbatim() { "" } else { self.prompt().error_prefix };
        let hint =
            failure.advice.and_then(|advice| advice.hint).filter(|_| self.prompt().gives_hints);
        let line = format!(
            "{prefix}{}\n{}",
            failure.message,
            hint.map(|hint| format!("  help: {hint}\n")).unwrap_or_default()
        );
        if self.prompt().errors_to_output {
            return self.print(&line);
        }
        let runtime = &mut self.vm.runtime;
        let written = runtime.flush_console().and_then(|()| {
            runtime.console_errors().map(|port| port.write(line.as_bytes())).transpose()
        });
        written.map(drop).map_err(|error| self.failure_of_run(error))
    }
}
