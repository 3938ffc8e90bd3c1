//! A VM with its sources and front-end state: everything that one engine knows.

use std::any::Any;
use std::cell::Cell;
use std::path::PathBuf;

use evlis_compiler::core::{Form, Kind};
use evlis_expander::Result;
use evlis_runtime::Value;
use evlis_syntax::{Pinned, Pool, ReaderConfig, SourceMap};
use evlis_vm::Vm;

use crate::backlog::Backlogs;
use crate::decoding::Decoding;
use crate::front_end::{Description, FrontEndState};
use crate::language::{FindLanguage, Language};
use crate::services::{SERVICES, Service};
use crate::serving::Host;
use crate::test_runner::TestRunner;
use crate::tools::{Adviser, Inspector, Observer};

/// Its methods trust their caller, so the public crate never hands one out.
pub struct Session {
    pub vm: Vm,
    pub sources: SourceMap,
    /// Every language's library is written in Scheme, so every session has an expander.
    pub expander: evlis_expander::State,
    /// The language of the source that is running, or that ran last.
    pub language: Language,
    /// Whether the code in hand is part of the language itself, though it may come from a file.
    pub is_loading_language: bool,
    /// Where a language's own `load` starts from.
    pub working_folder: PathBuf,
    pub decoding: Decoding,
    /// Whether names are folded to lower case in every source, whatever its language.
    pub folds_case: bool,
    /// The name of the latest source that was run as a whole.
    pub(crate) main_source: String,
    pub(crate) find_language: FindLanguage,
    pub(crate) adviser: &'static dyn Adviser,
    pub(crate) observer: Option<Box<dyn Observer>>,
    pub(crate) inspector: Option<Box<dyn Inspector>>,
    pub(crate) test_runner: Option<Box<dyn TestRunner>>,
    pub(crate) states: Vec<Box<dyn FrontEndState>>,
    /// The session's own services, and then those that front ends have added.
    pub(crate) services: Vec<&'static [Service]>,
    pub(crate) hosts: Pool<Host>,
    /// How many host procedures are running.
    pub(crate) host_depth: usize,
    pub(crate) backlogs: Backlogs,
    /// What a collection must keep for the sake of the work in progress, and what the last one did.
    pub(crate) pinned: Pinned,
    pub(crate) pinned_when_collected: Pinned,
    /// Standard input that has been taken in but not yet read as forms.
    pub(crate) typed: String,
    /// How much of a value is wanted, while one is being shown only in part.
    pub(crate) shown_bytes: Cell<Option<usize>>,
}

impl Session {
    pub fn new(
        mut vm: Vm,
        language: Language,
        find_language: FindLanguage,
        adviser: &'static dyn Adviser,
    ) -> Self {
        let expander = evlis_expander::State::new(&mut vm);
        Self {
            vm,
            sources: SourceMap::default(),
            expander,
            language,
            is_loading_language: false,
            working_folder: PathBuf::new(),
            decoding: Decoding::default(),
            folds_case: false,
            main_source: String::new(),
            find_language,
            adviser,
            observer: None,
            inspector: None,
            test_runner: None,
            states: Vec::new(),
            services: vec![SERVICES, crate::surroundings::SERVICES],
            hosts: Pool::default(),
            host_depth: 0,
            backlogs: Backlogs::default(),
            pinned: Pinned::NOTHING,
            pinned_when_collected: Pinned::NOTHING,
            typed: String::new(),
            shown_bytes: Cell::new(None),
        }
    }

    pub fn description(&self) -> &'static Description {
        self.language.front_end.description()
    }

    /// How the current language's text is read.
    pub fn reader(&self) -> ReaderConfig {
        let own = self.description().reader;
        ReaderConfig { fold_case: own.fold_case || self.folds_case, ..own }
    }

    /// A front end's state, if it has made any.
    pub fn state<T: FrontEndState>(&self) -> Option<&T> {
        self.states.iter().find_map(|state| (&**state as &dyn Any).downcast_ref())
    }

    pub fn state_mut<T: FrontEndState + Default>(&mut self) -> &mut T {
        if self.state::<T>().is_none() {
            self.states.push(Box::new(T::default()));
        }
        let mut states = self.states.iter_mut();
        states
            .find_map(|state| (&mut **state as &mut dyn Any).downcast_mut())
            .expect("it was added")
    }

    pub(crate) fn start_language(&mut self) -> Result<()> {
        let has_own_errors = !self.description().prompt.gives_hints;
        self.vm.is_public_name = (!has_own_errors).then_some(evlis_expander::is_public_name);
        self.language.front_end.start(self)
    }

    /// Sets up something built in, for which a program pays no fuel.
    pub fn for_free<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let exemption = self.vm.runtime.heap.meter.exempt();
        let result = work(self);
        self.vm.runtime.heap.meter.end_exemption(exemption);
        result
    }

    /// The procedure of no arguments that runs `form`.
    pub fn compile(&mut self, mut form: Form) -> Result<Value> {
        self.observe(|observer, session| observer.instrument(session, &mut form));
        Ok(self.vm.compile(form)?)
    }

    /// As [`Self::compile`], but `None` if an inspector has taken the form.
    pub(crate) fn prepare(&mut self, form: Form) -> Result<Option<Value>> {
        let form = match &mut self.inspector {
            Some(inspector) => inspector.inspect(form, &mut self.vm.runtime)?,
            None => Some(form),
        };
        form.map(|form| self.compile(form)).transpose()
    }

    /// As [`Self::prepare`], but takes the form out of tail position. That leaves a frame which can
    /// locate any error.
    pub(crate) fn prepare_located(&mut self, mut form: Form) -> Result<Option<Value>> {
        if self.inspector.is_none() {
            let (result, span) =
                (form.variables.fresh(self.vm.runtime.symbols.intern("result")), form.body.span);
            form.body.kind =
                Kind::Let(vec![(result, form.body.take())], Kind::Local(result).at(span).into());
        }
        self.prepare(form)
    }

    /// Runs a top-level form to its end, in the middle of other work.
    pub fn execute(&mut self, form: Form) -> Result<Value> {
        self.prepare_located(form)?.map_or(Ok(Value::UNSPECIFIED), |thunk| self.call(thunk, &[]))
    }
}
