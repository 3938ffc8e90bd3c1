//! Services: the private procedures through which the built-in library reaches the session.
//!
//! A primitive sees only the runtime, and runs on top of the program's stack. A service stops the VM,
//! so it can expand and compile code, read sources, collect garbage and run other programs.

use std::path::{Path, PathBuf};

use evlis_expander::{Failure, Result, Scope};
use evlis_runtime::{Arity, FromValue, HostObject, IntoValue, List, Runtime, Value};
use evlis_syntax::{ReaderConfig, Span, Symbol};

use crate::backlog::{Backlog, Unit};
use crate::serving::Host;
use crate::session::Session;

pub struct Service {
    /// It starts with `%`, so that no program can name it.
    pub name: &'static str,
    pub arity: Arity,
    /// The VM has checked the number of arguments.
    pub function: fn(&mut Session, &[Value]) -> Result<Value>,
}

/// A row of a table of services. The closure's first parameter is the session, and the types of
/// the others check and convert the arguments.
#[macro_export]
macro_rules! service {
    ($name:literal, |$session:ident $(, $parameter:ident: $type:ty)*| $body:expr) => {{
        const COUNT: usize = <[&str]>::len(&[$(stringify!($parameter)),*]);
        $crate::Service {
            name: $name,
            arity: ::evlis_runtime::Arity { minimum: COUNT, maximum: Some(COUNT) },
            function: |$session, arguments| {
                let &[$($parameter),*] = arguments else { unreachable!("the VM has counted them") };
                $(let $parameter: $type = $session.argument($parameter)?;)*
                let result = $body;
                $session.result(result)
            },
        }
    }};
}

#[rustfmt::skip]
pub(crate) static SERVICES: &[Service] = &[
    // `eval` and `load`. To compile is to give a procedure of no arguments, which the library calls.
    service!("%interaction-environment", |session| session.expander.interaction_environment()),
    service!("%environment", |session, sets: List| session.expand().environment(sets.iter())?),
    service!("%compile", |session, datum: Value, environment: Value| {
        let form = session.expand().datum_in(datum, environment).map_err(Failure::in_syntax)?;
        session.compile(form)?
    }),
    service!("%compile-reference", |session, name: Symbol, environment: Value| {
        let form = session.expand().reference_in(name, environment)?;
        form.map(|form| session.compile(form)).transpose()?
    }),
    service!("%open-source", |session, file: String| session.open_source(Path::new(&file))?),
    service!("%compile-next", |session, source: Value, environment: Value| {
        session.compile_next(source, environment)?
    }),

    // Procedural macros.
    service!("%definition-scope", |session| session.expand().definition_scope()),
    service!("%template-scope", |session| session.expand().template_scope()),
    service!("%rename-in", |session, name: Symbol, scope: Value| {
        session.expand().rename(name, Scope::from_value(scope))?
    }),
    service!("%unmark", |session, name: Symbol| session.expand().unmark(name)),
    service!("%mark-like", |session, context: Symbol, name: Symbol| {
        session.expand().mark_like(context, name)?
    }),
    service!("%fresh-name", |session| session.expand().fresh_name()?),
    service!("%identifier?", |session, name: Symbol| session.expand().is_identifier(name)),
    service!("%make-identifier", |session, name: Symbol| session.expand().make_identifier(name)?),
    service!("%keyword?", |session, name: Symbol| session.expand().is_bound_to_syntax(name)?),
    service!("%syntax-value", |session, name: Symbol| session.expand().compile_time_value(name)?),
    service!("%library-folders", |session| session.library_folders()),
    service!("%place-of", |session, part: Value| session.place_of(part)),
    service!("%location-of", |session, part: Value| session.location_of(part)),
    service!("%same-meaning?", |session, a: Symbol, b: Symbol| session.expand().mean_the_same(a, b)?),
    service!("%pattern-variable-binding", |session, name: Symbol| {
        let (binding, heap) = (session.expand().pattern_variable(name), &mut session.vm.runtime.heap);
        binding.map(|(holder, depth)| heap.cons(Value::symbol(holder), Value::fixnum(depth as i64)))
    }),

    // The current language.
    service!("%language-name", |session| session.language.name().to_owned()),
    service!("%mention", |session, value: Value| session.mention(value)),

    // The VM.
    service!("%collect", |session| session.vm.runtime.heap.request_major_collection()),
    service!("%start-time-slice", |session, steps: usize| session.vm.start_slice(steps)),
    Service {
        name: "%observe",
        arity: Arity { minimum: 0, maximum: None },
        function: |session, arguments| {
            let served = session.observe(|observer, session| observer.serve(session, arguments));
            served.unwrap_or_else(|| Err(Failure::error(Span::NONE, "nothing is observing")))
        },
    },
    Service {
        name: "%tell-runner",
        arity: Arity { minimum: 1, maximum: None },
        function: Session::tell_runner,
    },
];

impl Session {
    /// Adds a front end's own rows to the table.
    pub fn add_services(&mut self, rows: &'static [Service]) {
        if !self.services.iter().any(|known| std::ptr::eq(*known, rows)) {
            self.services.push(rows);
        }
    }

    /// For [`service!`].
    pub fn argument<T: FromValue>(&mut self, value: Value) -> Result<T> {
        value.to().map_err(|error| self.failure(error, Span::NONE))
    }

    /// For [`service!`].
    pub fn result(&mut self, result: impl IntoValue) -> Result<Value> {
        result
            .into_value(&mut self.vm.runtime.heap)
            .map_err(|error| self.failure(error, Span::NONE))
    }

    pub(crate) fn service_procedure(&mut self, name: &str) -> Option<Value> {
        let service = self.services.iter().copied().flatten().find(|row| row.name == name)?;
        let host = evlis_vm::Host::Outside(self.add_host(Host::Service(service)));
        let name = self.vm.runtime.symbols.intern(name);
        Some(self.vm.host_procedure(name, service.arity, host))
    }

    pub(crate) fn call_service(
        &mut self,
        service: &Service,
        mut arguments: Vec<Value>,
    ) -> Result<Value> {
        // A service cannot be tried again once it has begun, so garbage must not crowd it out.
        let heap = &mut self.vm.runtime.heap;
        if heap.make_room().is_err() {
            let roots: Vec<_> = arguments.iter().map(|&argument| heap.root(argument)).collect();
            let collected = self.collect();
            arguments = roots.into_iter().map(|root| self.vm.runtime.heap.release(root)).collect();
            collected.map_err(|limit| self.failure(limit, Span::NONE))?;
        }
        (service.function)(self, &arguments)
    }

    fn library_folders(&mut self) -> Value {
        let (folders, heap) = (self.expand().library_folders(), &mut self.vm.runtime.heap);
        let name = |folder: &PathBuf| Path::new(".").join(folder).to_string_lossy().into_owned();
        let names: Vec<_> = folders.iter().map(|folder| heap.string(&name(folder))).collect();
        heap.list(&names)
    }

    /// For a part of a macro's form, the list of its file and the characters before its two ends.
    fn place_of(&mut self, part: Value) -> Option<Value> {
        let span = self.expand().place_of(part)?;
        let (file, text, base) = self.sources.source_of(span)?;
        let [start, end] = [span.start, span.end].map(|offset| {
            let before = text.get(..offset.saturating_sub(base) as usize).unwrap_or(text);
            Value::fixnum(before.chars().count() as i64)
        });
        let file = self.vm.runtime.heap.string(file);
        Some(self.vm.runtime.heap.list(&[file, start, end]))
    }

    /// For a part of a macro's form, the list of its file, line and column.
    fn location_of(&mut self, part: Value) -> Option<Value> {
        let span = self.expand().place_of(part)?;
        let (place, heap) = (self.sources.locate(span)?, &mut self.vm.runtime.heap);
        let [line, column] = [place.line, place.column].map(|it| Value::fixnum(it as i64));
        let file = heap.string(place.file);
        Some(heap.list(&[file, line, column]))
    }

    /// Reads a file for `load`, and gives an object that holds its forms.
    fn open_source(&mut self, file: &Path) -> Result<Value> {
        let config = ReaderConfig { racket: self.reader().racket, ..ReaderConfig::STANDARD };
        let forms = self.read_file(&self.loadable(file), config, Span::NONE)?;
        self.expand().foresee_definitions(&forms)?;
        let contents = self.backlogs.add(forms.into_iter().map(Unit::Form).collect());
        let Runtime { heap, host_objects, .. } = &mut self.vm.runtime;
        Ok(host_objects.adopt(heap, HostObject { type_name: "source", contents }))
    }

    /// Compiles the next form of such an object, if it has one left.
    fn compile_next(&mut self, source: Value, environment: Value) -> Result<Option<Value>> {
        let source = self.vm.runtime.host_objects.peek(source);
        let next = source.and_then(|source| source.contents.downcast_ref::<Backlog>()?.take_next());
        let Some(Unit::Form(form)) = next else { return Ok(None) };
        let form = self.under_seal(form.span, |this| this.expand().form_in(form, environment))?;
        self.compile(form).map(Some)
    }
}
