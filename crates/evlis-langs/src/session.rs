//! A VM with its sources and front-end state: everything that one engine knows.

use std::path::{Path, PathBuf};

use evlis_compiler::core::{Form, Kind};
use evlis_runtime::port::describe_io_error;
use evlis_runtime::printer::{self, Notation, Style};
use evlis_runtime::{ConditionKind, Value};
use evlis_syntax::{Reader, ReaderConfig, SourceMap, Span, Syntax, SyntaxBuilder, TextCursor};
use evlis_vm::{Outcome, Resumption, Vm};

use crate::failure::Result;
use crate::{CourseOptions, Failure, FailureKind, Language, course, r7rs};

pub struct Session {
    pub vm: Vm,
    pub sources: SourceMap,
    /// Where to look for libraries, after the importing program's own folder.
    pub library_path: Vec<PathBuf>,
    /// Where a course language's `load` starts from.
    pub working_folder: PathBuf,
    /// The language of the source that is running, or that ran last.
    pub language: &'static Language,
    pub course_options: CourseOptions,
    pub observer: Option<Box<dyn crate::Observer>>,
    pub(crate) r7rs: r7rs::State,
    pub(crate) course: course::State,
    /// Standard input that has been taken in but not yet read as forms.
    pub(crate) typed: String,
    /// When set, forms are described here in place of being run.
    listing: Option<(Listing, String)>,
}

/// What to print of the values of a source's forms.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Results {
    None,
    /// What the language prints when it runs a program.
    OfProgram,
    /// What its prompt would print, errors included, which then stop nothing.
    OfPrompt,
}

/// The stage at which to show a program.
#[derive(Clone, Copy)]
pub enum Listing {
    Core,
    Bytecode,
}

impl Session {
    pub fn new(mut vm: Vm) -> Self {
        let r7rs = r7rs::State::new(&mut vm);
        Self {
            vm,
            sources: SourceMap::default(),
            library_path: Vec::new(),
            working_folder: PathBuf::new(),
            language: Language::DEFAULT,
            course_options: CourseOptions::default(),
            course: course::State::default(),
            typed: String::new(),
            observer: None,
            r7rs,
            listing: None,
        }
    }

    /// Runs a whole source file, and gives its last value, which is good until the VM runs again.
    /// A first line `#lang NAME` changes the session's language.
    pub fn run_source(&mut self, name: &str, bytes: &[u8], results: Results) -> Result<Value> {
        let result = self.run_forms(name, bytes, results);
        self.flushed(result)
    }

    fn run_forms(&mut self, name: &str, bytes: &[u8], results: Results) -> Result<Value> {
        let (forms, named) = self.read_with(name, bytes, None)?;
        self.start(named)?;
        let forms = match self.language.course {
            Some(course) => course.grouped(self, &forms)?,
            None => forms,
        };
        match self.language.course {
            _ if results == Results::OfPrompt => {
                forms.iter().try_for_each(|form| self.respond(form)).map(|()| Value::UNSPECIFIED)
            }
            Some(course) => course.run(self, &forms, results == Results::OfProgram),
            None => r7rs::run_source(self, name, &forms),
        }
    }

    pub(crate) fn start(&mut self, language: &'static Language) -> Result<()> {
        self.language = language;
        self.unlisted(|session| language.course.map_or(Ok(()), |course| course.start(session)))
    }

    /// Does work that has to run even for a listing, and is no part of it.
    pub(crate) fn unlisted<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let listing = self.listing.take();
        let result = work(self);
        self.listing = listing;
        result
    }

    /// Does `work` under a time limit, if there is one.
    pub fn within<T>(
        &mut self,
        limit: Option<std::time::Duration>,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.vm
            .limit_time(limit)
            .map_err(|error| Failure::limit(Span::NONE, format!("cannot keep time: {error}")))?;
        let result = work(self);
        let _ = self.vm.limit_time(None);
        result
    }

    /// The value in the current language's notation.
    pub fn show(&self, value: Value, style: Style) -> String {
        match self.language.course {
            Some(course) => (course.show)(self, value, style),
            None => self.show_in(value, style, &|_| None),
        }
    }

    pub(crate) fn show_in(&self, value: Value, style: Style, notation: Notation<'_>) -> String {
        let (runtime, mut text) = (&self.vm.runtime, String::new());
        if !printer::print_in(runtime, &mut text, value, style, runtime.heap.limit(), notation) {
            text.push('…');
        }
        text
    }

    /// Writes to standard output.
    pub(crate) fn print(&mut self, text: &str) -> Result<()> {
        let written = self.vm.runtime.console().map(|console| console.write(text.as_bytes()));
        written.transpose().map(drop).map_err(|error| Failure::of_run(self, error))
    }

    pub(crate) fn flushed<T>(&mut self, result: Result<T>) -> Result<T> {
        match (self.vm.runtime.flush_all(), result) {
            (Err(error), Ok(_) | Err(Failure { kind: FailureKind::Exit(_), .. })) => {
                Err(Failure::of_run(self, error.within("writing the output")))
            }
            (_, result) => result,
        }
    }

    /// Translates a source file without running any of it.
    pub fn list_source(&mut self, name: &str, bytes: &[u8], stage: Listing) -> Result<String> {
        self.listing = Some((stage, String::new()));
        let outcome = self.run_source(name, bytes, Results::None);
        let listing = self.listing.take().map(|listing| listing.1);
        outcome.map(|_| listing.unwrap_or_default())
    }

    pub(crate) fn read_source(
        &mut self,
        name: &str,
        bytes: &[u8],
        config: ReaderConfig,
    ) -> Result<Vec<Syntax>> {
        self.read_with(name, bytes, Some(config)).map(|read| read.0)
    }

    /// Gives the forms and their language. Without `config`, the language decides how to read.
    fn read_with(
        &mut self,
        name: &str,
        bytes: &[u8],
        config: Option<ReaderConfig>,
    ) -> Result<(Vec<Syntax>, &'static Language)> {
        let unreadable =
            |span, message: String| Failure::error(span, message).of_kind(ConditionKind::Read);
        let decoded = evlis_syntax::decode(bytes);
        let is_valid = decoded.is_ok();
        let (text, base) =
            self.sources.add(name, decoded.unwrap_or_else(|prefix| prefix)).ok_or_else(|| {
                Failure::limit(Span::NONE, "an engine can read 4 GB of source at most")
            })?;
        let at = |offset: usize| Span { start: base + offset as u32, end: base + offset as u32 };
        if !is_valid {
            return Err(unreadable(
                at(text.len()),
                "this is not Unicode text: save the file as UTF-8".into(),
            ));
        }
        let (named, start) = Language::line_in(text).unwrap_or((self.language.name, 0));
        let language = Language::named(named).map_err(|message| unreadable(at(0), message))?;
        let cursor = TextCursor::new(&text[start..], Some(at(start).start));
        let forms = Reader::new(cursor, config.unwrap_or(language.reader))
            .read_all(&mut SyntaxBuilder(&mut self.vm.runtime.symbols));
        Ok((forms.map_err(|error| unreadable(error.span, error.message))?, language))
    }

    /// Reads text that comes with a language, and so has no place to show in an error.
    pub(crate) fn read_built_in(&mut self, text: &str) -> Result<Vec<Syntax>> {
        Ok(Reader::new(TextCursor::new(text, None), self.language.reader)
            .read_all(&mut SyntaxBuilder(&mut self.vm.runtime.symbols))?)
    }

    /// `span` is the place that asked for the file.
    pub(crate) fn read_file(
        &mut self,
        path: &Path,
        config: ReaderConfig,
        span: Span,
    ) -> Result<Vec<Syntax>> {
        let bytes = std::fs::read(path).map_err(|error| {
            let message = format!("cannot read {}: {}", path.display(), describe_io_error(&error));
            Failure::error(span, message).of_kind(ConditionKind::File)
        })?;
        self.read_source(&path.to_string_lossy(), &bytes, config)
    }

    /// Runs a form out of tail position, which leaves a frame that can locate any error.
    pub(crate) fn execute_located(&mut self, mut form: Form) -> Result<Value> {
        if self.listing.is_none() {
            let (result, span) =
                (form.variables.fresh(self.vm.runtime.symbols.intern("result")), form.body.span);
            form.body.kind =
                Kind::Let(vec![(result, form.body.take())], Kind::Local(result).at(span).into());
        }
        self.execute(form)
    }

    /// The procedure that runs `form`; or `None` if the form has been added to a listing.
    pub(crate) fn prepare(&mut self, form: Form) -> Result<Option<Value>> {
        let Some((stage, text)) = &mut self.listing else {
            return Ok(Some(self.compile(form)?));
        };
        let runtime = &mut self.vm.runtime;
        text.push_str(&match stage {
            Listing::Core => evlis_compiler::unparse(&form, runtime),
            Listing::Bytecode => evlis_compiler::disassemble(
                &evlis_compiler::compile(form, &mut runtime.heap)?,
                runtime,
            ),
        });
        Ok(None)
    }

    pub(crate) fn execute(&mut self, form: Form) -> Result<Value> {
        self.prepare(form)?.map_or(Ok(Value::UNSPECIFIED), |thunk| self.call(thunk, &[]))
    }

    /// Runs a procedure to its end, serving whatever it asks of the front end on the way.
    pub(crate) fn call(&mut self, procedure: Value, arguments: &[Value]) -> Result<Value> {
        let mut outcome = self.vm.run(procedure, arguments);
        loop {
            let (program, served) = match outcome {
                Outcome::Returned(value) => return Ok(value),
                Outcome::Failed(error) => return Err(Failure::of_run(self, error)),
                Outcome::Undefined(global) => {
                    (self.vm.suspend(), r7rs::define_deferred(self, global))
                }
                Outcome::Request(arguments) => {
                    let program = self.vm.suspend();
                    let observed = self.observe(|observer, this| observer.serve(this, &arguments));
                    (program, observed.flatten().unwrap_or_else(|| r7rs::serve(self, &arguments)))
                }
            };
            outcome = match served {
                Ok(value) => self.vm.resume(program, Resumption::Return(value)),
                Err(failure) if self.vm.has_handler(&program) || !failure.span.is_known() => {
                    self.vm.resume(program, Resumption::Fail(failure.into()))
                }
                // A mistake in a loaded file is best shown there, not at the call to `load`.
                Err(failure) => {
                    self.vm.abandon(program);
                    return Err(failure);
                }
            };
        }
    }
}
