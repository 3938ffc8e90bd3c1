//! Stable numbers for heap objects, which the collector moves, and what is known about each.

use std::sync::Arc;

use evlis_runtime::{Root, Runtime, Value};
use evlis_session::Session;
use evlis_syntax::{Span, Symbol};
use rustc_hash::FxHashMap;

use super::continuations::Errand;
use crate::pass::Procedure;
use crate::text::Text;

#[derive(Clone)]
pub enum Note {
    None,
    /// Its code and its frame.
    Closure(Arc<Procedure>, usize),
    /// An index into [`Objects::promises`].
    Promise(usize),
    /// What was pending when it was captured.
    Continuation(Option<usize>),
    /// A language's own frame object, with the number of the frame that it stands for.
    Frame(usize),
}

pub struct Promise {
    pub span: Span,
    pub frame: usize,
    pub object: Option<usize>,
    pub is_being_forced: bool,
    /// The thunk's result. It is kept here because the promise itself stores it only later.
    pub result: Option<Root>,
}

/// The objects seen so far. All are kept alive, which the limit on steps makes affordable.
#[derive(Default)]
pub struct Objects {
    known: Vec<(Root, Note)>,
    numbers: FxHashMap<Value, usize>,
    pub promises: Vec<Promise>,
    /// What a continuation will do, by what was pending when it was captured.
    pub errands: FxHashMap<Option<usize>, Vec<Errand>>,
    /// The texts of values that never change.
    pub spellings: FxHashMap<Value, Text>,
    pub labels: FxHashMap<Symbol, Text>,
    collections: u64,
}

impl Objects {
    /// Rebuilds the index by address after a collection. Call it whenever the program may have run.
    pub fn follow_moves(&mut self, runtime: &Runtime) {
        let collections = runtime.heap.collections();
        if std::mem::replace(&mut self.collections, collections) != collections {
            self.numbers = self.known.iter().map(|known| known.0.get()).zip(0..).collect();
            self.spellings.clear();
        }
    }

    pub fn find(&self, value: Value) -> Option<usize> {
        self.numbers.get(&value).copied()
    }

    pub fn number(&mut self, session: &mut Session, value: Value) -> usize {
        *self.numbers.entry(value).or_insert_with(|| {
            self.known.push((session.vm.runtime.heap.root(value), Note::None));
            self.known.len() - 1
        })
    }

    pub fn value(&self, number: usize) -> Value {
        self.known[number].0.get()
    }

    pub fn note(&mut self, session: &mut Session, value: Value, note: Note) -> usize {
        let number = self.number(session, value);
        self.known[number].1 = note;
        number
    }

    pub fn note_on(&self, value: Value) -> &Note {
        self.find(value).map_or(&Note::None, |number| &self.known[number].1)
    }

    pub fn delay(&mut self, span: Span, frame: usize) -> usize {
        self.promises.push(Promise {
            span,
            frame,
            object: None,
            is_being_forced: false,
            result: None,
        });
        self.promises.len() - 1
    }

    pub fn attach_promise(&mut self, session: &mut Session, promise: usize, value: Value) {
        self.promises[promise].object = Some(self.note(session, value, Note::Promise(promise)));
    }
}

pub fn is_continuation(value: Value) -> bool {
    let kind = value.as_closure().map(|closure| evlis_vm::code_of(closure).kind);
    matches!(kind, Some(evlis_vm::CodeKind::Continuation))
}
