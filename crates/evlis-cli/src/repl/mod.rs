//! The prompt for a person at a terminal.

mod commands;
mod editing;
mod highlight;
mod input;
mod keys;
mod layout;
mod typeahead;

use std::io::IsTerminal;

use evlis::{Engine, Error, ErrorKind};
use evlis_engine::tools;
use evlis_runtime::port::InputPort;
use evlis_session::{Results, Source};
use input::Input;
use rustyline::error::ReadlineError;
use typeahead::Typeahead;

use crate::{PROGRAM_ERROR, Stop, print, report};

/// Whether lines can be edited. Emacs gives a program a terminal, but calls it dumb.
pub fn is_at_terminal() -> bool {
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb" || name == "emacs");
    std::io::stdin().is_terminal() && std::io::stdout().is_terminal() && !is_dumb
}

/// Makes Ctrl-C stop the running computation, if there is a person to press it.
pub fn catch_interrupts(engine: &mut Engine) {
    if std::io::stdin().is_terminal() {
        let handle = engine.interrupt_handle();
        // If this fails, Ctrl-C ends the process as it usually does.
        let _ = ctrlc::set_handler(move || handle.interrupt());
    }
}

/// Shows an error and returns it, so that the REPL can go on. Only `exit` stops the REPL.
pub fn survive(result: Result<(), Error>) -> Result<Option<Error>, Stop> {
    match result {
        Err(error) if matches!(error.kind(), ErrorKind::Exit(_)) => Err(error.into()),
        result => Ok(result.err().inspect(|error| report::show(&report::describe(error)))),
    }
}

struct Repl<'a> {
    engine: &'a mut Engine,
    /// How many inputs there have been.
    inputs: usize,
    width: usize,
    last_error: Option<Error>,
    /// Whether Ctrl-C has stopped the latest input, which cancels the rest of a paste too.
    was_interrupted: bool,
}

pub fn run(engine: &mut Engine, last_error: Option<Error>) -> Result<(), Stop> {
    if !is_at_terminal() {
        return Ok(engine.interact()?);
    }
    // This loads the language's library, whose names can then be completed.
    tools::run(engine, Source::piece("", b""), Results::None)?;
    let mut terminal = Input::new(tools::session(engine)).map_err(unusable)?;
    let language = engine.language();
    print(&format!(
        "Evlis {}, {language}. Type ,help for help, and Ctrl-D to leave.\n",
        env!("CARGO_PKG_VERSION")
    ))?;
    let mut repl = Repl { engine, inputs: 0, width: 80, last_error, was_interrupted: false };
    loop {
        let input = match terminal.read(tools::session(repl.engine)) {
            Ok(input) if !input.trim().is_empty() => input,
            Ok(_) | Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                report::show("\nerror: the terminal sent text that is not UTF-8");
                continue;
            }
            Err(error) => return Err(unusable(error)),
        };
        repl.width = terminal.width();
        repl.respond(&input, &mut terminal.typeahead)?;
    }
}

fn unusable(error: ReadlineError) -> Stop {
    Stop::saying(PROGRAM_ERROR, format!("cannot use the terminal: {error}"))
}

impl Repl<'_> {
    fn respond(&mut self, input: &str, typeahead: &mut Typeahead) -> Result<(), Stop> {
        self.engine.interrupt_handle().withdraw();
        let is_lent = self.console().is_some_and(|console| typeahead.lend(console));
        match input.trim().strip_prefix(',') {
            Some(command) => self.command(command)?,
            None => self.evaluate(input)?,
        }
        self.console().filter(|_| is_lent).into_iter().for_each(|it| typeahead.reclaim(it));
        if std::mem::take(&mut self.was_interrupted) {
            *typeahead = Typeahead::default();
        }
        Ok(())
    }

    fn console(&mut self) -> Option<&mut InputPort> {
        tools::session(self.engine).vm.runtime.console_input()
    }

    fn next_name(&mut self) -> String {
        self.inputs += 1;
        format!("<input {}>", self.inputs)
    }

    fn evaluate(&mut self, text: &str) -> Result<(), Stop> {
        let name = self.next_name();
        let source = Source::piece(&name, text.as_bytes());
        let result = tools::run(self.engine, source, Results::OfTerminal(self.width)).map(drop);
        let (session, word) = (tools::session(self.engine), text.trim());
        if matches!(word, "exit" | "quit")
            && result.is_ok()
            && let Ok(value) = session.get(word)
        {
            let _ = session.remark_on(value);
        }
        self.conclude(result)
    }

    fn conclude(&mut self, result: Result<(), Error>) -> Result<(), Stop> {
        self.was_interrupted =
            result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Interrupted);
        // The editor would draw over an unfinished line, such as the terminal's own `^C`.
        if !tools::session(self.engine).end_line() && self.was_interrupted {
            print("\n")?;
        }
        self.last_error = survive(result)?.or(self.last_error.take());
        Ok(())
    }
}
