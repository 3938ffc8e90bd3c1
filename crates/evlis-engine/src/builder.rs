//! Configuring an engine.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use evlis_analysis::Guesses;
use evlis_languages::CourseOptions;
use evlis_runtime::Runtime;
use evlis_runtime::authority::{self, Access, Authority};
use evlis_runtime::heap::HeapConfig;
use evlis_runtime::port::{Buffering, Sink, Streams};
use evlis_session::{Decoding, Session};
use evlis_vm::Vm;

use crate::streams::Guarded;
use crate::{Encoding, Engine, Language, Limits};

/// Something outside the program that it may be allowed to use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Capability {
    /// The process's standard input, output and error.
    Streams,
    /// Every file. [`Builder::allow_read`] and [`Builder::allow_write`] grant less.
    Files,
    /// Environment variables, and the name of the working directory.
    Environment,
    /// Running other programs, which can do all that this process can.
    Processes,
    /// The time of day, and the time since the engine was made.
    Clock,
    /// `exit`, which ends the call with [`ErrorKind::Exit`](crate::ErrorKind::Exit).
    Exit,
}

/// When to compile to machine code. Without the `jit` feature, or on a host that has no back end
/// or forbids executable memory, every mode interprets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Jit {
    /// Compile what runs often, on a second thread.
    #[default]
    Auto,
    /// Only interpret.
    Off,
    /// Compile everything when it first runs. This is for testing the compiler.
    Eager,
}

/// The settings for a new [`Engine`].
///
/// An engine has no authority until it is granted, whether a program asks directly or through
/// `load`, `include`, `import`, `eval` or a macro. A denial is an error that a program can catch.
///
/// ```
/// # use evlis::{Capability, Engine};
/// let mut engine = Engine::builder().allow(Capability::Clock).allow_read("src")?.build();
/// assert!(engine.eval::<bool>(r#"(file-exists? "src/lib.rs")"#)?);
/// assert!(engine.eval::<bool>(r#"(file-exists? "src/../Cargo.toml")"#).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub struct Builder {
    pub(crate) language: Language,
    course: CourseOptions,
    pub(crate) decoding: Decoding,
    folds_case: bool,
    pub(crate) working_folder: PathBuf,
    limits: Limits,
    pub(crate) authority: Authority,
    jit: Jit,
    pub(crate) compiles_early: bool,
    pub(crate) stress: bool,
    has_process_streams: bool,
    input: Option<Box<dyn Read + Send>>,
    output: Option<Box<dyn Write + Send>>,
    errors: Option<Box<dyn Write + Send>>,
    command_line: Vec<String>,
    library_path: Vec<PathBuf>,
}

impl Builder {
    pub(crate) fn new() -> Self {
        Self {
            language: Language::default(),
            course: CourseOptions::default(),
            decoding: Decoding::default(),
            folds_case: false,
            working_folder: PathBuf::new(),
            limits: Limits::new(),
            authority: Authority::default(),
            jit: Jit::default(),
            compiles_early: false,
            stress: false,
            has_process_streams: false,
            input: None,
            output: None,
            errors: None,
            command_line: Vec::new(),
            library_path: Vec::new(),
        }
    }

    /// Chooses the language. A source's first line `#lang NAME` changes it from then on.
    pub fn language(self, language: Language) -> Self {
        Self { language, ..self }
    }

    /// Names the encoding of sources that are neither UTF-8 nor UTF-16 and have no `coding:`
    /// comment, including those that a program loads, includes or imports. Ports are not affected.
    ///
    /// Without this the engine guesses. If the guess could change what the program does, it writes
    /// a warning to the program's standard error, provided that it has one.
    ///
    /// ```
    /// let mut engine = evlis::Engine::builder().encoding("koi8-r".parse()?).build();
    /// assert_eq!(engine.run("yes.scm", b"'\xC4\xC1")?.to_string(), "да");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.decoding.encoding = Some(encoding.0);
        self
    }

    /// Folds the names in every source to lower case, as if each began with `#!fold-case`.
    ///
    /// ```
    /// let mut engine = evlis::Engine::builder().fold_case(true).build();
    /// assert_eq!(engine.eval::<i32>("(DEFINE Size 3) size")?, 3);
    /// # Ok::<(), evlis::Error>(())
    /// ```
    pub fn fold_case(self, folds_case: bool) -> Self {
        Self { folds_case, ..self }
    }

    /// In `csc4101`, loads this file in place of the usual start-up file.
    pub fn start_up_file(mut self, file: impl Into<PathBuf>) -> Self {
        self.course.start_up_file = Some(file.into());
        self
    }

    /// In `cis352`, makes each result `(result VALUE STORE)`.
    pub fn show_store(mut self, show: bool) -> Self {
        self.course.shows_store = show;
        self
    }

    /// Sets the limits for each call. [`Engine::set_limits`] changes them later.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets one limit: see [`Limits::timeout`].
    pub fn timeout(self, time: Duration) -> Self {
        Self { limits: self.limits.timeout(time), ..self }
    }

    /// Sets one limit: see [`Limits::fuel`].
    pub fn fuel(self, units: u64) -> Self {
        Self { limits: self.limits.fuel(units), ..self }
    }

    /// Grants a capability.
    pub fn allow(mut self, capability: Capability) -> Self {
        self.authority.grant(match capability {
            Capability::Streams => return Self { has_process_streams: true, ..self },
            Capability::Files => authority::Capability::Files,
            Capability::Environment => authority::Capability::Environment,
            Capability::Processes => authority::Capability::Processes,
            Capability::Clock => authority::Capability::Clock,
            Capability::Exit => authority::Capability::Exit,
        });
        self
    }

    /// Grants every capability, present and future, for a program that you trust as you do your own.
    pub fn trusted(self) -> Self {
        use Capability::*;
        [Streams, Files, Environment, Processes, Clock, Exit].into_iter().fold(self, Self::allow)
    }

    /// Lets a program read, list, load and import what is in a directory. Neither `..` nor a
    /// symbolic link leads out of it. Fails if the directory cannot be opened.
    pub fn allow_read(mut self, directory: impl AsRef<Path>) -> std::io::Result<Self> {
        self.authority.grant_folder(directory.as_ref(), Access::Read).map(|()| self)
    }

    /// Lets a program create, replace and delete what is in a directory, but not read it.
    pub fn allow_write(mut self, directory: impl AsRef<Path>) -> std::io::Result<Self> {
        self.authority.grant_folder(directory.as_ref(), Access::Write).map(|()| self)
    }

    /// Chooses when to compile to machine code.
    pub fn jit(self, jit: Jit) -> Self {
        Self { jit, ..self }
    }

    /// Sets one limit: see [`Limits::max_heap`].
    pub fn max_heap(self, bytes: usize) -> Self {
        Self { limits: self.limits.max_heap(bytes), ..self }
    }

    /// Sets what `(command-line)` returns.
    pub fn command_line(self, words: impl IntoIterator<Item = String>) -> Self {
        Self { command_line: words.into_iter().collect(), ..self }
    }

    /// Adds a folder to search for `.sld` files, after the program's own. It must also be readable.
    pub fn library_folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.library_path.push(folder.into());
        self
    }

    /// Gives a program this as its standard input.
    pub fn input(mut self, input: impl Read + Send + 'static) -> Self {
        self.input = Some(Box::new(Guarded(input)));
        self
    }

    /// Gives a program this as its standard output, which is flushed at the end of each call.
    pub fn output(mut self, output: impl Write + Send + 'static) -> Self {
        self.output = Some(Box::new(Guarded(output)));
        self
    }

    /// Gives a program this as its standard error.
    pub fn errors(mut self, errors: impl Write + Send + 'static) -> Self {
        self.errors = Some(Box::new(Guarded(errors)));
        self
    }

    /// Makes the engine.
    pub fn build(self) -> Engine {
        let usual =
            if self.has_process_streams { Streams::of_process() } else { Streams::denied() };
        let streams = Streams {
            buffering: if self.output.is_some() { Buffering::Block } else { usual.buffering },
            input: self.input.unwrap_or(usual.input),
            output: self.output.map_or(usual.output, Sink::Host),
            error: self.errors.map_or(usual.error, Sink::Host),
        };
        let mut runtime =
            Runtime::new(HeapConfig { limit: self.limits.heap, stress: self.stress }, streams);
        runtime.authority = self.authority;
        runtime.command_line = self.command_line;
        let mut vm = Vm::new(runtime);
        attach_jit(&mut vm, self.jit, self.compiles_early);
        let mut session = Session::new(vm, self.language.0, evlis_languages::find, &Guesses);
        session.expander.library_path = self.library_path;
        self.course.apply(&mut session);
        session.decoding = self.decoding;
        session.folds_case = self.folds_case;
        session.working_folder = self.working_folder;
        Engine { session, limits: self.limits }
    }
}

#[cfg(feature = "jit")]
fn attach_jit(vm: &mut Vm, jit: Jit, compiles_early: bool) {
    match jit {
        Jit::Auto if compiles_early => evlis_jit::attach(vm, evlis_jit::Policy::EARLY),
        Jit::Auto => evlis_jit::attach(vm, evlis_jit::Policy::BACKGROUND),
        Jit::Eager => evlis_jit::attach(vm, evlis_jit::Policy::EAGER),
        Jit::Off => {}
    }
}

#[cfg(not(feature = "jit"))]
fn attach_jit(_: &mut Vm, _: Jit, _: bool) {}
