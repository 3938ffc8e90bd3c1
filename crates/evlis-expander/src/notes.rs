//! What the expander records for a tool: mistakes, and where each name is defined and used.

use evlis_runtime::Global;
use evlis_syntax::{Identifier, Span, Symbol, Syntax};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::expander::Expander;
use crate::failure::Failure;
use crate::scope::{Binding, Lookup, Scope};
use crate::state::State;

/// Notes refer to variables, scopes and source texts, so nothing may be freed while they are kept.
#[derive(Default)]
pub struct Notes {
    pub mistakes: Vec<Failure>,
    /// Names that may have a binding which the notes do not show.
    pub maybe_bound: FxHashSet<Symbol>,
    /// Whether that may be true of any name, as it is after an import that has failed.
    pub is_incomplete: bool,
    /// The macros of a language that expands them only while the program runs.
    pub run_time_macros: FxHashSet<Symbol>,
    names: FxHashMap<Key, Name>,
    occurrences: usize,
    /// The place of every identifier that has been noted.
    pub(crate) noted: FxHashSet<Span>,
    /// For each procedural macro, the places in its code where each symbol is written as data.
    pub(crate) templates: FxHashMap<Binding, FxHashMap<Symbol, Vec<Span>>>,
    pub(crate) twins: FxHashMap<Span, Vec<Span>>,
}

/// A binding, with its scope if it is a local variable, since those are numbered anew in each form.
type Key = (Binding, Option<Scope>);

/// One variable or macro. Two that are spelled alike are different names.
#[derive(Default)]
pub struct Name {
    /// There is none for a built-in name, and there are several for a variable that is redefined.
    pub definitions: Vec<Occurrence>,
    pub uses: Vec<Occurrence>,
}

/// An identifier that a built-in macro has introduced has the span of the macro's use, so the text
/// there need not be the spelling.
#[derive(Clone, Copy)]
pub struct Occurrence {
    pub spelling: Symbol,
    pub span: Span,
}

impl Notes {
    /// Roughly the memory that the names hold.
    pub(crate) fn bytes(&self) -> usize {
        2 * (self.occurrences * size_of::<(Occurrence, Span)>()
            + self.names.len() * size_of::<(Key, Name)>())
    }

    /// If `span` is in a procedural macro's code, the other places there with the same spelling. The
    /// macro's output does not tell them apart, so they count as uses of the same name.
    pub fn twins_of(&self, span: Span) -> &[Span] {
        self.twins.get(&span).map_or(&[], Vec::as_slice)
    }

    /// Where a top-level variable is defined, in order.
    pub fn definitions_of(&self, global: Global) -> &[Occurrence] {
        self.names.get(&(Binding::Global(global), None)).map_or(&[], |name| &name.definitions)
    }

    /// Takes out the names. A macro's template makes a new one each time that it binds a variable.
    pub fn take_names(&mut self, state: &State) -> Vec<Name> {
        // A language's program has its own copy of each variable. Unless it defines that, a use of
        // it is a use of the library's.
        let copies = self.names.iter().filter_map(|(key, name)| match key.0 {
            Binding::Global(copy) if name.definitions.is_empty() => {
                Some((copy, state.system.original_of(copy)?))
            }
            _ => None,
        });
        let key = |global: Global| (Binding::Global(global), None);
        for (copy, original) in copies.collect::<Vec<_>>() {
            let uses = self.names.remove(&key(copy)).unwrap_or_default().uses;
            self.names.entry(key(original)).or_default().uses.extend(uses);
        }
        self.names.drain().map(|(_, name)| name).collect()
    }
}

impl Expander<'_> {
    pub fn notes(&mut self) -> Option<&mut Notes> {
        self.state_mut().notes.as_deref_mut()
    }

    /// Notes an identifier that has just been bound in `scope`.
    pub(crate) fn note_definition(&mut self, identifier: &Syntax, scope: Scope) {
        self.note(identifier, scope, |name| &mut name.definitions);
    }

    /// Notes an identifier that has just been resolved in `scope`.
    pub(crate) fn note_use(&mut self, identifier: &Syntax, scope: Scope) {
        self.note(identifier, scope, |name| &mut name.uses);
    }

    /// Notes a use whose meaning is known without a scope, as that of a name in an import set is.
    pub(crate) fn note_use_of(&mut self, binding: &Binding, spelling: Symbol, span: Span) {
        if let Some(notes) = self.notes().filter(|_| span.is_known()) {
            let name = notes.names.entry((binding.clone(), None)).or_default();
            name.uses.push(Occurrence { spelling, span });
            notes.occurrences += 1;
        }
    }

    fn note(&mut self, syntax: &Syntax, scope: Scope, list: fn(&mut Name) -> &mut Vec<Occurrence>) {
        let (state, span) = (self.state_mut(), syntax.span);
        if state.notes.is_some()
            && let Some(identifier) = syntax.identifier().filter(|_| span.is_known())
            && let Some((key, notes)) = state.key_of(identifier, scope).zip(state.notes.as_mut())
        {
            let (name, spelling) = (notes.names.entry(key).or_default(), identifier.name);
            list(name).push(Occurrence { spelling, span });
            notes.occurrences += 1;
            notes.noted.insert(span);
        }
    }
}

impl State {
    fn key_of(&self, identifier: Identifier, scope: Scope) -> Option<Key> {
        let Lookup::Found(entry, owner) = self.scopes.lookup(identifier, scope) else {
            return None;
        };
        match entry.binding {
            Binding::BuiltIn(home, name) => self.key_of(name.into(), home),
            Binding::Local(_) => Some((entry.binding.clone(), Some(owner))),
            _ => Some((entry.binding.clone(), None)),
        }
    }
}
