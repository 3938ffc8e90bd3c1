//! The expander's part in a major collection.
//!
//! A scope keeps a binding only while some identifier could still look it up. So a binding waits
//! to be traced until its mark has been reached, and its name too if that is uninterned.

use evlis_runtime::heap::Tracer;
use evlis_syntax::{Datum, Identifier, Mark, Pinned, Reached, SourceMap, Symbol, Symbols, Syntax};
use evlis_vm::Vm;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::scope::{Binding, Entry, Scope};
use crate::state::State;

/// The heap's tracer, extended to what the front ends hold.
pub struct Collection<'a> {
    pub tracer: Tracer,
    pub(crate) marks: Reached,
    waiting: Waiting,
    sources: &'a mut SourceMap,
    /// The constants in syntax that have yet to be traced, by number.
    objects: Vec<u32>,
    /// The addresses of the shared syntax and macros that have been traced.
    traced: FxHashSet<usize>,
    /// The size of what the front ends have kept.
    pub bytes: usize,
}

impl<'a> Collection<'a> {
    pub fn new(tracer: Tracer, sources: &'a mut SourceMap) -> Self {
        let (marks, waiting, objects, traced, bytes) = Default::default();
        Self { tracer, marks, waiting, sources, objects, traced, bytes }
    }

    /// Whether this is the first time that the shared syntax or macro at `address` is traced.
    pub(crate) fn is_first_visit(&mut self, address: usize) -> bool {
        self.traced.insert(address)
    }

    pub(crate) fn identifier(&mut self, identifier: Identifier) {
        self.tracer.symbol(identifier.name);
        self.marks.insert(identifier.mark.0);
    }

    /// Traces until nothing leads to anything new.
    pub fn complete(&mut self, vm: &Vm, state: &State) {
        loop {
            for id in self.objects.drain(..) {
                self.tracer.constant(vm.runtime.heap.constant_numbered(id));
            }
            vm.visit_reached(&mut self.tracer);
            if !state.visit_reached(self, &vm.runtime.symbols) && !self.tracer.trace_ephemerons() {
                return;
            }
        }
    }

    pub fn syntax(&mut self, whole: &Syntax) {
        let mut pending = vec![std::slice::from_ref(whole).iter()];
        while let Some(rest) = pending.last_mut() {
            let Some(syntax) = rest.next() else {
                pending.pop();
                continue;
            };
            self.sources.reach(syntax.span);
            match syntax.datum {
                Datum::Identifier(identifier) => self.identifier(identifier),
                Datum::Object(id) => self.objects.push(id),
                _ if syntax.shared_address().is_none_or(|at| self.is_first_visit(at)) => {
                    self.bytes += syntax.own_bytes();
                    pending.push(syntax.parts().iter());
                }
                _ => {}
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Awaited {
    Mark(Mark),
    Name(Symbol),
}

#[derive(Default)]
struct Waiting(FxHashMap<Awaited, Vec<(Scope, Identifier)>>);

impl Entry {
    /// Whether it only records that an undefined name was used. Unless some code still holds the
    /// variable, the next use may as well make another.
    fn is_placeholder(&self) -> bool {
        matches!(self.binding, Binding::Global(global) if !global.declared.get() && global.is_unset())
    }
}

impl Collection<'_> {
    pub(crate) fn scope(&mut self, scope: Scope) {
        self.tracer.reached.environments.insert(scope.0);
    }

    pub(crate) fn binding(&mut self, binding: &Binding) {
        match binding {
            Binding::Local(_) | Binding::Special(_) => {}
            Binding::Global(global) => self.tracer.global(*global),
            Binding::Macro(rules) => rules.trace(self),
            Binding::Transformer(transformer) => transformer.trace(self),
            Binding::Value(value) => self.tracer.constant(*value),
            Binding::Module(exports) => self.scope(*exports),
            Binding::PatternVariable { holder: name, .. } | Binding::BuiltIn(_, name) => {
                self.tracer.symbol(*name)
            }
        }
    }

    pub(crate) fn export(&mut self, name: Symbol, binding: &Binding) {
        self.bytes += size_of::<(Symbol, Binding)>();
        self.tracer.symbol(name);
        self.binding(binding);
    }

    fn entry(&mut self, scope: Scope, key: Identifier, entry: &Entry, symbols: &Symbols) {
        let awaited = if entry.is_placeholder() {
            return;
        } else if !self.marks.contains(key.mark.0) {
            Awaited::Mark(key.mark)
        } else if !self.tracer.reached.symbols.contains(key.name.0)
            && !symbols.is_interned(key.name)
        {
            Awaited::Name(key.name)
        } else {
            self.tracer.symbol(key.name);
            return self.binding(&entry.binding);
        };
        self.waiting.0.entry(awaited).or_default().push((scope, key));
    }
}

impl State {
    pub fn trace_roots(&self, collection: &mut Collection<'_>, pinned: Pinned) {
        let lasting =
            [Scope::SYSTEM, self.standard].into_iter().chain(self.program).chain(self.seal.scope);
        lasting.chain(self.embedded.values().copied()).for_each(|scope| collection.scope(scope));
        for language in &self.languages {
            collection.scope(language.scope);
            language.exports.iter().for_each(|(&name, binding)| collection.export(name, binding));
        }
        collection.marks.insert(Mark::NONE.0);
        self.scopes.trace_pinned(collection, pinned);
        self.system.trace(collection);
        self.libraries.trace(collection);
        self.racket.trace(collection);
        self.procedural.trace(collection);
    }

    /// Traces the scopes, marks and symbols that have been reached since the last call, and gives
    /// whether there were any.
    fn visit_reached(&self, collection: &mut Collection<'_>, symbols: &Symbols) -> bool {
        let mut has_visited = false;
        loop {
            let arrived = if let Some(mark) = collection.marks.next_unvisited().map(Mark) {
                let (scope, under) = self.scopes.meaning_of(mark);
                collection.scope(scope);
                collection.marks.insert(under.0);
                Some(Awaited::Mark(mark))
            } else if let Some(name) = collection.tracer.reached.symbols.next_unvisited() {
                collection.identifier(self.procedural.identifier(Symbol(name)));
                Some(Awaited::Name(Symbol(name)))
            } else if let Some(id) = collection.tracer.reached.environments.next_unvisited() {
                self.scopes.r6rs_origin(Scope(id)).inspect(|&span| collection.sources.reach(span));
                self.scopes.parent(Scope(id)).inspect(|&parent| collection.scope(parent));
                for (&key, entry) in self.scopes.entries(Scope(id)) {
                    collection.entry(Scope(id), key, entry, symbols);
                }
                None
            } else {
                return has_visited;
            };
            has_visited = true;
            let woken = arrived.and_then(|arrived| collection.waiting.0.remove(&arrived));
            for (scope, key) in woken.into_iter().flatten() {
                collection.entry(scope, key, &self.scopes.entries(scope)[&key], symbols);
            }
        }
    }

    /// Frees what has not been reached, and gives the size of the rest.
    pub fn sweep(&mut self, collection: &Collection<'_>) -> usize {
        let (reached, marks) = (&collection.tracer.reached, &collection.marks);
        let is_kept = |key: &Identifier, entry: &Entry| {
            marks.contains(key.mark.0)
                && reached.symbols.contains(key.name.0)
                && !matches!(entry.binding, Binding::Global(g) if !reached.globals.contains(g.id))
        };
        self.system.sweep(&reached.globals);
        self.scopes.sweep(&reached.environments, marks, is_kept)
            + self.procedural.sweep(&reached.symbols, marks)
    }
}
