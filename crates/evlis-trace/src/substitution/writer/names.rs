//! The values that are written as a name, or as the expression that made them.

use evlis_runtime::{Root, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::substitution::Suspended;
use crate::substitution::terms::Term;

#[derive(Default)]
pub struct Names {
    /// Oldest first. A value may have several, and the oldest is used.
    all: Vec<(Root, Option<Suspended>, Term)>,
    terms: FxHashSet<Term>,
    by_address: FxHashMap<Value, Term>,
    by_code: FxHashMap<Suspended, Term>,
}

impl Names {
    /// `code` is given for a closure. The event that enters a procedure's body has only the code
    /// and the frame, and not the closure, so the name must be found from those too.
    pub fn add(&mut self, value: Root, code: Option<Suspended>, term: Term) {
        self.all.push((value, code, term));
        self.enter(self.all.len() - 1);
    }

    fn enter(&mut self, index: usize) {
        let (value, code, term) = self.all[index];
        self.terms.insert(term);
        self.by_address.entry(value.get()).or_insert(term);
        if let Some(code) = code {
            self.by_code.entry(code).or_insert(term);
        }
    }

    pub(super) fn index(&mut self) {
        (self.terms, self.by_address, self.by_code) = Default::default();
        (0..self.all.len()).for_each(|index| self.enter(index));
    }

    /// Returns whether any value had the name.
    pub(super) fn remove(&mut self, name: Term) -> bool {
        let is_known = self.terms.contains(&name);
        if is_known {
            self.all.retain(|entry| entry.2 != name);
            self.index();
        }
        is_known
    }

    pub fn of_value(&self, value: Value) -> Option<Term> {
        self.by_address.get(&value).copied()
    }

    pub fn of_closure(&self, code: Suspended) -> Option<Term> {
        self.by_code.get(&code).copied()
    }
}
