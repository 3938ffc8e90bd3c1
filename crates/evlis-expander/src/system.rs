//! The built-in names: special forms, primitives, and the library that is written in Scheme.
//!
//! They are indexed while Evlis is built. A macro is read when it is first used, and a procedure is
//! compiled when a running program first needs its value. Until then its variable is *deferred*.

use evlis_compiler::core::Form;
use evlis_library::{BUILT_IN, Definition, Definitions};
use evlis_runtime::{ConstantRef, Global, Primitive, Value, primitives};
use evlis_syntax::{Reached, Reader, ReaderConfig, Symbol, Syntax, SyntaxBuilder, TextCursor};
use evlis_vm::Vm;
use rustc_hash::FxHashMap;

use crate::collect::Collection;
use crate::expander::Expander;
use crate::failure::Result;
use crate::scope::{Binding, Scope};
use crate::specials::{SPECIALS, Special};

/// R7RS requires these to make tail calls, so a call to them may not keep its caller's frame.
const TAIL_CALLERS: [&str; 3] = ["apply", "call-with-values", "eval"];

#[derive(Clone, Copy)]
enum Meaning {
    Special(&'static Special),
    Primitive(&'static Primitive),
    InScheme(Definition),
}

/// Where a deferred global's value comes from.
#[derive(Clone)]
pub(crate) enum Deferred {
    /// Text that starts with its definition.
    Source(&'static str, Scope),
    Expression(Syntax, Scope),
    CopyOf(Global),
    /// The procedure that runs the body of its library, in a program that is only being inspected.
    Body(ConstantRef),
}

#[derive(Default)]
pub struct System {
    /// What other front ends have added to the built-in library.
    additions: Vec<&'static Definitions>,
    globals: FxHashMap<Symbol, Global>,
    deferred: FxHashMap<Global, Deferred>,
}

impl System {
    fn sources(&self) -> impl Iterator<Item = &'static Definitions> {
        std::iter::once(&BUILT_IN).chain(self.additions.iter().copied())
    }

    fn meaning(&self, name: &str) -> Option<Meaning> {
        let in_scheme =
            || self.sources().find_map(|source| source.find(name)).map(Meaning::InScheme);
        let special = || SPECIALS.iter().find(|special| special.name == name).map(Meaning::Special);
        primitives::find(name).map(Meaning::Primitive).or_else(in_scheme).or_else(special)
    }

    pub(crate) fn trace(&self, collection: &mut Collection<'_>) {
        self.globals.values().for_each(|&global| collection.tracer.global(global));
        for deferred in self.deferred.values() {
            match deferred {
                Deferred::Source(..) => {}
                Deferred::Expression(value, _) => collection.syntax(value),
                Deferred::CopyOf(original) => collection.tracer.global(*original),
                Deferred::Body(body) => collection.tracer.constant(*body),
            }
        }
    }

    pub(crate) fn defer(&mut self, global: Global, value: Deferred) {
        global.deferred.set(true);
        self.deferred.insert(global, value);
    }

    pub(crate) fn sweep(&mut self, globals: &Reached) {
        self.deferred.retain(|global, _| globals.contains(global.id));
    }

    /// Adds another front end's library. Its names must start with `%`, so that no Scheme program
    /// sees them. `%prefix:name` is the procedure that the front end's programs call `name`.
    pub fn add(&mut self, definitions: &'static Definitions) {
        if !self.sources().any(|known| std::ptr::eq(known, definitions)) {
            self.additions.push(definitions);
        }
    }

    /// The variable from which this one takes its first value, if it is a copy.
    pub fn original_of(&self, global: Global) -> Option<Global> {
        match self.deferred.get(&global)? {
            Deferred::CopyOf(original) => Some(*original),
            _ => None,
        }
    }

    /// The names that start with `prefix`, without it, in order.
    pub fn names_after(&self, prefix: &str) -> Vec<&'static str> {
        let in_rust = primitives::all()
            .map(|primitive| primitive.name)
            .chain(SPECIALS.iter().map(|special| special.name));
        let all = self.sources().flat_map(Definitions::names).chain(in_rust);
        let mut names: Vec<_> = all.filter_map(|name| name.strip_prefix(prefix)).collect();
        names.sort_unstable();
        names
    }

    pub fn defines(&self, name: &str) -> bool {
        self.meaning(name).is_some()
    }

    pub(crate) fn is_syntax(&self, name: &str) -> bool {
        matches!(
            self.meaning(name),
            Some(Meaning::Special(_) | Meaning::InScheme(Definition::Macro(_)))
        )
    }

    pub fn is_public(&self, name: &str) -> bool {
        !name.starts_with('%') && self.defines(name)
    }

    /// The library's own variable `name`.
    pub(crate) fn global(&mut self, vm: &mut Vm, name: &str) -> Global {
        let symbol = vm.runtime.symbols.intern(name);
        if let Some(&known) = self.globals.get(&symbol) {
            return known;
        }
        let meaning = self.meaning(name);
        *self.globals.entry(symbol).or_insert_with(|| {
            let global = vm.runtime.heap.global(symbol);
            global.declared.set(true);
            match meaning {
                Some(Meaning::Primitive(primitive)) => {
                    let procedure = vm.primitive_procedure(primitive);
                    vm.runtime.heap.store(&global.value, procedure);
                }
                Some(Meaning::InScheme(Definition::Variable(text))) => {
                    global.deferred.set(true);
                    // Programs know `%prefix:name` as `name`, so it is public if that is.
                    let name =
                        name.split_once(':').map_or(name, |parts| parts.1.trim_start_matches('%'));
                    global
                        .keeps_caller
                        .set(!name.starts_with('%') && !TAIL_CALLERS.contains(&name));
                    self.deferred.insert(global, Deferred::Source(text, Scope::SYSTEM));
                }
                _ => {}
            }
            global
        })
    }
}

impl Expander<'_> {
    /// Reads the form that a piece of the built-in library starts with.
    pub(crate) fn read_definition(&mut self, text: &str) -> Result<Syntax> {
        let mut reader = Reader::new(TextCursor::new(text, None), ReaderConfig::default());
        let form = reader.read(&mut SyntaxBuilder(self.symbols()))?;
        Ok(form.expect("the index points at a definition"))
    }

    pub(crate) fn built_in(&mut self, name: Symbol) -> Result<Binding> {
        let text = self.name(name).to_owned();
        match self.state().system.meaning(&text) {
            Some(Meaning::Special(special)) => Ok(Binding::Special(special)),
            Some(Meaning::InScheme(Definition::Macro(source))) => {
                let definition = self.read_definition(source)?;
                self.for_free(|mut own| own.transformer(&definition.spine().0[2], Scope::SYSTEM))
            }
            _ => Ok(Binding::Global(self.library_variable(&text))),
        }
    }

    /// The built-in library's own variable `name`, which may hold one of the host's services.
    pub fn library_variable(&mut self, name: &str) -> Global {
        let (vm, state) = self.host.parts_mut();
        let global = state.system.global(vm, name);
        if global.is_unset()
            && let Some(service) = self.host.service(name)
        {
            self.runtime_mut().heap.store(&global.value, service);
        }
        global
    }

    /// A new variable with the value of `original`, so that changing it disturbs nothing else.
    pub fn copy_of(&mut self, original: Global, name: Symbol) -> Global {
        let copy = self.deferred_copy_of(original, name);
        copy.keeps_caller.set(original.keeps_caller.get());
        self.runtime_mut().heap.store(&copy.value, original.value.get());
        copy
    }

    pub(crate) fn deferred_copy_of(&mut self, original: Global, name: Symbol) -> Global {
        let copy = self.runtime_mut().heap.global(name);
        self.state_mut().system.defer(copy, Deferred::CopyOf(original));
        copy
    }

    /// Gives a deferred global its value.
    pub fn define_deferred(&mut self, global: Global) -> Result<Value> {
        if let Some(&Deferred::Body(body)) = self.state().system.deferred.get(&global) {
            return self.run_for_macro(body, global);
        }
        let was_deferred = global.deferred.replace(false);
        // A limit may stop the work, and then the next use must try again.
        self.for_free(|own| own.find_value(global))
            .inspect_err(|_| global.deferred.set(was_deferred))
    }

    /// Runs a withheld library body, if it is a macro that wants the variable. This is the
    /// program's own code, so it is not free.
    fn run_for_macro(&mut self, body: ConstantRef, wanted: Global) -> Result<Value> {
        if wanted.deferred.replace(false) && !self.procedural().uses.is_empty() {
            self.state_mut().system.deferred.retain(|global, source| {
                let is_of_body = matches!(source, Deferred::Body(other) if *other == body);
                global.deferred.set(global.deferred.get() && !is_of_body);
                !is_of_body
            });
            self.host.call(body.value.get(), &[])?;
        }
        Ok(wanted.value.get())
    }

    fn find_value(mut self, global: Global) -> Result<Value> {
        let value = match self.state().system.deferred.get(&global).cloned() {
            _ if global.value.get() != Value::UNBOUND => global.value.get(),
            Some(Deferred::CopyOf(original)) => self.define_deferred(original)?,
            Some(Deferred::Source(text, scope)) => {
                let (definition, keeps_caller) =
                    (self.read_definition(text)?, global.keeps_caller.get());
                let form = Expander::new(self.host).into_form(&[definition], scope);
                global.keeps_caller.set(keeps_caller);
                let thunk = self.host.compile(form?)?;
                self.host.call(thunk, &[])?;
                global.value.get()
            }
            Some(Deferred::Expression(value, scope)) => {
                let body = self.named_expression(global.name, &value, scope)?;
                let variables = std::mem::take(&mut self.variables);
                let thunk = self.host.compile(Form { body, variables })?;
                self.host.call(thunk, &[])?
            }
            Some(Deferred::Body(_)) | None => Value::UNBOUND,
        };
        self.runtime_mut().heap.store(&global.value, value);
        Ok(value)
    }
}
