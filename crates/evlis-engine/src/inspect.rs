//! What an engine does besides running programs: checking, listing, prompting and profiling.

use evlis_analysis::{Stage, find_mistakes, list};
use evlis_session::Source;

use crate::{Engine, Error, Language, Profile, Result};

impl Engine {
    /// Finds syntax errors, unbound names and wrong argument counts, without running the program.
    ///
    /// Its macros do run, and its procedures remain defined.
    pub fn check(&mut self, name: &str, source: impl AsRef<[u8]>) -> Vec<Error> {
        let mistakes = self.context().enter(false, |session, _| {
            let failures = find_mistakes(session, Source::whole(name, source.as_ref()));
            Ok(failures.into_iter().map(|failure| Error::of(failure, &session.sources)).collect())
        });
        mistakes.unwrap_or_else(|error| vec![error])
    }

    /// Shows a source text with its macros expanded, without running it. The layout may change.
    pub fn expand(&mut self, name: &str, source: impl AsRef<[u8]>) -> Result<String> {
        self.list(name, source.as_ref(), Stage::Core)
    }

    /// Shows a source text's bytecode, without running it. The layout may change.
    pub fn disassemble(&mut self, name: &str, source: impl AsRef<[u8]>) -> Result<String> {
        self.list(name, source.as_ref(), Stage::Bytecode)
    }

    fn list(&mut self, name: &str, source: &[u8], stage: Stage) -> Result<String> {
        self.context()
            .enter(false, |session, _| Ok(list(session, Source::whole(name, source), stage)?))
    }

    /// Runs the language's plain prompt loop until standard input ends.
    pub fn interact(&mut self) -> Result<()> {
        self.context().enter(false, |session, _| Ok(session.interact()?))
    }

    /// Starts sampling where programs spend their time, with the help of a thread.
    pub fn start_profiling(&mut self) -> std::io::Result<()> {
        self.session.vm.start_sampling()
    }

    /// Ends sampling and gives the result, or `None` if it had not been started.
    pub fn stop_profiling(&mut self) -> Option<Profile> {
        self.session.vm.stop_sampling().map(|samples| Profile::new(samples, &self.session))
    }

    /// The language of the source that ran last, or else the builder's.
    pub fn language(&self) -> Language {
        Language(self.session.language)
    }
}
