//! What the expander keeps from one form to the next.

use std::path::PathBuf;

use evlis_library::Library;
use evlis_syntax::Ropes;
use evlis_vm::{Hook, Vm};
use rustc_hash::FxHashMap;

use crate::library::Libraries;
use crate::library_language::LibraryLanguage;
use crate::notes::Notes;
use crate::procedural;
use crate::racket::Racket;
use crate::scope::{Rules, Scope, Scopes};
use crate::seal::Seal;
use crate::system::System;

pub struct State {
    /// The folder of the program that is running, where its libraries are sought first.
    pub home: PathBuf,
    /// The other folders in which libraries are sought.
    pub library_path: Vec<PathBuf>,
    pub system: System,
    /// While this is set, the expander records what it finds, and goes on after a mistake.
    pub notes: Option<Box<Notes>>,
    pub racket: Racket,
    /// Whether a library or module whose body has failed can still be imported, with what it had
    /// defined by then. Otherwise the next import runs it again.
    pub keeps_failed_libraries: bool,
    pub(crate) scopes: Scopes,
    pub(crate) ropes: Ropes,
    pub(crate) libraries: Libraries,
    /// The scope of each library that comes with Evlis and has been imported.
    pub(crate) embedded: FxHashMap<Library, Scope>,
    pub(crate) procedural: procedural::State,
    /// The top-level scope that has every standard name.
    pub(crate) standard: Scope,
    pub(crate) languages: Vec<LibraryLanguage>,
    /// The interaction environment: `standard`, or the scope of one of `languages` or of Racket.
    pub(crate) interaction: Scope,
    /// The latest program's scope, until its names have been given to `standard`.
    pub(crate) program: Option<Scope>,
    pub(crate) seal: Seal,
}

impl State {
    pub fn new(vm: &mut Vm) -> Self {
        let mut scopes = Scopes::new();
        let standard = scopes.top_level(Rules::Repl);
        let mut system = System::default();
        for (hook, name) in
            [(Hook::Raise, "raise"), (Hook::Travel, "%travel"), (Hook::Switch, "%end-of-slice")]
        {
            let variable = system.global(vm, name);
            vm.set_hook(hook, variable);
        }
        Self {
            home: PathBuf::new(),
            library_path: Vec::new(),
            system,
            notes: None,
            racket: Racket::default(),
            keeps_failed_libraries: false,
            scopes,
            ropes: Ropes::default(),
            libraries: Libraries::default(),
            embedded: FxHashMap::default(),
            procedural: procedural::State::default(),
            standard,
            languages: Vec::new(),
            interaction: standard,
            program: None,
            seal: Seal::default(),
        }
    }
}
