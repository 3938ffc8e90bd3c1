//! Running programs.

use std::fmt;

use std::time::Duration;

use evlis_langs::{Failure, Listing, Results, Session};
use evlis_runtime::Value;
use evlis_runtime::printer::Style;

use crate::{Builder, Error, Profile};

/// A Scheme system with a heap and definitions of its own.
pub struct Engine {
    pub(crate) session: Session,
    pub(crate) timeout: Option<Duration>,
}

/// The value of a program's last form. It displays in its language's notation.
pub struct Evaluated<'engine> {
    session: &'engine Session,
    value: Value,
}

impl Engine {
    /// Starts configuring an engine.
    pub fn builder() -> Builder {
        Builder::new()
    }

    /// Runs a source text, and flushes its output however it ends.
    ///
    /// `name` is the source's path: errors show it, and libraries and included files are sought
    /// beside it. A source that starts with `import` is an R7RS program. Any other follows REPL
    /// rules, and its definitions remain for the next such source.
    pub fn run(&mut self, name: &str, source: impl AsRef<[u8]>) -> Result<Evaluated<'_>, Error> {
        let value =
            self.limited(|session| session.run_source(name, source.as_ref(), Results::None))?;
        Ok(Evaluated { session: &self.session, value })
    }

    /// Like [`run`](Self::run), but a language whose programs are expressions prints their results.
    pub fn run_program(&mut self, name: &str, source: impl AsRef<[u8]>) -> Result<(), Error> {
        self.limited(|session| session.run_source(name, source.as_ref(), Results::OfProgram))
            .map(drop)
    }

    /// Prints what the prompt would for each form, errors included. For `evlis test`; not stable.
    #[doc(hidden)]
    pub fn transcribe(&mut self, name: &str, source: impl AsRef<[u8]>) -> Result<(), Error> {
        self.limited(|session| session.run_source(name, source.as_ref(), Results::OfPrompt))
            .map(drop)
    }

    /// Runs the language's prompt loop until standard input ends.
    pub fn interact(&mut self) -> Result<(), Error> {
        self.limited(Session::interact)
    }

    fn limited<T>(
        &mut self,
        work: impl FnOnce(&mut Session) -> Result<T, Failure>,
    ) -> Result<T, Error> {
        self.session.within(self.timeout, work).map_err(|failure| self.error(failure))
    }

    /// Shows a source text with its macros expanded, without running it. The layout may change.
    pub fn expand(&mut self, name: &str, source: impl AsRef<[u8]>) -> Result<String, Error> {
        self.list(name, source.as_ref(), Listing::Core)
    }

    /// Shows a source text's bytecode, without running it. The layout may change.
    pub fn disassemble(&mut self, name: &str, source: impl AsRef<[u8]>) -> Result<String, Error> {
        self.list(name, source.as_ref(), Listing::Bytecode)
    }

    /// Starts sampling where programs spend their time, with the help of a thread.
    pub fn start_profiling(&mut self) -> std::io::Result<()> {
        self.session.vm.start_sampling()
    }

    /// Ends sampling and gives the result, or `None` if it had not been started.
    pub fn stop_profiling(&mut self) -> Option<Profile> {
        self.session.vm.stop_sampling().map(|samples| Profile::new(samples, &self.session))
    }

    /// The engine's insides. For `evlis trace`; not stable.
    #[doc(hidden)]
    pub fn session(&mut self) -> &mut Session {
        &mut self.session
    }

    fn list(&mut self, name: &str, source: &[u8], stage: Listing) -> Result<String, Error> {
        self.session.list_source(name, source, stage).map_err(|failure| self.error(failure))
    }

    fn error(&self, failure: Failure) -> Error {
        Error::new(failure, &self.session.sources)
    }
}

impl Evaluated<'_> {
    /// Whether there is nothing to show: an unspecified value, as from `define`, or zero values.
    pub fn is_unspecified(&self) -> bool {
        self.session.is_silent(self.value)
    }
}

impl fmt::Display for Evaluated<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.session.show(self.value, Style::Write))
    }
}

impl fmt::Debug for Evaluated<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
