//! The plain prompt loop, whose transcript each language can shape.

use evlis_runtime::{ConditionKind, Halt, Value};
use evlis_syntax::{Reader, SourceMap, Span, Syntax, SyntaxBuilder, TextCursor};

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
                    let length = self.typed.len() - unread;
                    let form = self.reread_for_hints(length).and_then(Result::ok).unwrap_or(form);
                    self.typed.drain(..length);
                    if self.reader().racket {
                        return self.expand().with_racket_literals(&form).map(Some);
                    }
                    return Ok(Some(form));
                }
                Ok(None) => None,
                Err(error) if unread == 0 => Some(error.message),
                Err(error) => {
                    let explained = self.reread_for_hints(self.typed.len()).and_then(Result::err);
                    let hint = explained.and_then(|failure| failure.advice?.hint);
                    self.typed.clear();
                    return Err(unreadable(error.message).with_hint(hint));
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

    /// Reads the form in the first `length` bytes that were typed, this time as a source, because
    /// advice is found from the text. What follows on a short line is kept with it.
    fn reread_for_hints(&mut self, length: usize) -> Option<Result<Syntax>> {
        const NAME: &str = "<input>";
        const MAX_FOLLOWING_BYTES: usize = 80;
        self.prompt().gives_hints.then_some(())?;
        let typed = &self.typed[..self.typed.floor_char_boundary(length + MAX_FOLLOWING_BYTES)];
        let config = self.reader();
        self.vm.runtime.heap.note_external(SourceMap::bytes_for(NAME, typed));
        let (text, base) = self.sources.add(NAME, typed.to_owned())?;
        let mut reader = Reader::new(TextCursor::new(text, Some(base)), config);
        let read = reader.read(&mut SyntaxBuilder(&mut self.vm.runtime.symbols));
        read.map_err(|error| self.adviser.on_read_error(text, base, config, error)).transpose()
    }

    /// Prints the hint that goes with a value at a prompt, if there is one.
    pub fn remark_on(&mut self, value: Value) -> Result<()> {
        let hint = self.adviser.on_value(self, value);
        hint.map_or(Ok(()), |hint| self.print(&format!("  help: {hint}\n")))
    }

    /// Evaluates a unit and prints its value or its error.
    pub(crate) fn respond(&mut self, unit: &Unit) -> Result<()> {
        let result = self.prepare_unit(unit).and_then(|thunk| {
            self.collect_unpinned();
            thunk.map_or(Ok(Value::UNSPECIFIED), |thunk| self.call_lending(thunk, &[], None))
        });
        match result {
            Ok(value) => match self.print_value(value, None)? {
                value if self.prompt().gives_hints => self.remark_on(value),
                _ => Ok(()),
            },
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
