//! Making terms: of code, with the values of its variables substituted, and of values.

mod expressions;
mod macro_uses;
mod names;
mod values;

use evlis_runtime::Value;
use evlis_syntax::{Span, Symbol, recurse};
use names::Names;
use rustc_hash::{FxHashMap, FxHashSet};

use super::code::Code;
use super::terms::{Term, Terms};
use super::{Result, Run, Suspended, raise_objection};
use crate::text::clip;

/// How deeply the making of one term may recurse. The browser's stack is small.
const MAX_DEPTH: usize = 150;
const MAX_ATOM_COLUMNS: usize = 400;

#[derive(Default)]
pub struct Writer {
    pub terms: Terms,
    pub code: Code,
    pub names: Names,
    /// For each frame, the scopes that have made definitions in it, outermost first.
    pub scopes: FxHashMap<usize, Vec<Scope>>,
    /// The limit on [`Terms::work`].
    pub allowed_work: usize,
    /// The terms of objects, by address. A collection empties it.
    objects: FxHashMap<Value, Term>,
    suspended: FxHashMap<Suspended, Term>,
    /// The constructor of each type of record, once the program has been seen to call it.
    constructors: FxHashMap<String, Term>,
    built_in_names: Option<FxHashSet<String>>,
    collections: u64,
    depth: usize,
    /// How many more parts of the present value may be written.
    parts_left: usize,
}

/// The definitions of one body. A frame is not quite a scope: a `letrec` shares one with its body's
/// definitions, and a named `let` finds its first values in the frame that has its own name.
pub struct Scope {
    /// How many of the frame's bindings came before these.
    pub start: usize,
    /// The code that can see them, unless it is also inside `except`.
    pub span: Span,
    pub except: Span,
    /// The names at top level of those that are lifted.
    pub lifted: Vec<(Symbol, Term)>,
}

pub fn spelled(run: Run<'_>, name: Symbol) -> String {
    let name = run.name(name);
    if !name.is_empty() && !name.contains(|c: char| c.is_whitespace() || "()[]\"';`|".contains(c)) {
        return clip(name, MAX_ATOM_COLUMNS);
    }
    let mut text = String::new();
    evlis_syntax::notation::write_symbol(&mut text, name);
    clip(&text, MAX_ATOM_COLUMNS)
}

impl Writer {
    /// Call it whenever the program may have run.
    pub fn follow_moves(&mut self, run: Run<'_>) {
        let collections = run.session.vm.runtime.heap.collections();
        if std::mem::replace(&mut self.collections, collections) != collections {
            self.objects.clear();
            self.names.index();
        }
    }

    /// Forgets a top-level name that is being given a new meaning, and all that may mention it.
    pub fn forget(&mut self, name: Term) {
        if self.names.remove(name) {
            self.objects.clear();
            self.suspended.clear();
        }
    }

    /// Whether the name had a meaning at top level when this was first asked.
    pub fn is_predefined(&mut self, run: Run<'_>, name: &str) -> bool {
        let list = || run.session.language.front_end.bound_names(run.session).into_iter().collect();
        self.built_in_names.get_or_insert_with(list).contains(name)
    }

    /// The name at top level of a definition in the frame's innermost scope, if it is lifted.
    pub fn lifted_name(&self, frame: usize, name: Symbol) -> Option<Term> {
        let lifted = &self.scopes.get(&frame)?.last()?.lifted;
        lifted.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    pub fn check_work(&self, span: Span) -> Result<()> {
        if self.terms.work > self.allowed_work {
            return raise_objection(span, "the expressions have grown too large to show");
        }
        Ok(())
    }

    fn nested(
        &mut self,
        span: Span,
        write: impl FnOnce(&mut Self) -> Result<Term>,
    ) -> Result<Term> {
        self.check_work(span)?;
        if self.depth >= MAX_DEPTH {
            return raise_objection(span, "this is nested too deeply to show");
        }
        self.depth += 1;
        let term = recurse(|| write(self));
        self.depth -= 1;
        term
    }
}
