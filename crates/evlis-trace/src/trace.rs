//! A recorded run. Nothing in it refers to the engine.
//!
//! Nothing is copied from step to step. Anything that lasts is stored once, with a [`Life`], so a
//! trace's size depends only on how much changes.

use std::ops::Range;

use evlis_session::Model;
use evlis_syntax::Span;

use crate::substitution::Substitution;
use crate::text::{Text, Texts};

/// The range of steps during which something lasts. Steps are counted from 0.
pub(crate) type Life = Range<usize>;

// The recorder's words that the layout has to recognise.
/// The label of a promise's value.
pub(crate) const FORCED: &str = "forced";
/// What comes before the name of a built-in procedure.
pub(crate) const BUILT_IN_PREFIX: &str = "built-in ";
/// A vector's title. That of a long one goes on to give its length.
pub(crate) const VECTOR: &str = "vector";

/// The steps of a run, and the frames and objects that they saw.
#[derive(Default)]
pub struct Trace {
    pub(crate) language: String,
    pub(crate) model: Model,
    /// The program comes first.
    pub(crate) sources: Vec<Source>,
    pub(crate) texts: Texts,
    pub(crate) steps: Vec<Step>,
    pub(crate) pending: Vec<Pending>,
    pub(crate) things: Vec<Thing>,
    pub(crate) expansions: Vec<Expansion>,
    pub(crate) output: String,
    pub(crate) substitution: Substitution,
    pub(crate) ending: Ending,
}

/// Why a trace ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ending {
    /// The program came to its end, or called `exit`.
    #[default]
    Finished,
    /// It failed, or ran into one of the engine's limits.
    Failed,
    /// It took all the steps that it was allowed.
    OutOfSteps,
}

pub(crate) struct Source {
    pub name: String,
    pub text: String,
    /// The offset that a span gives to this source's first byte.
    pub base: u32,
}

pub(crate) struct Step {
    pub kind: StepKind,
    pub sentence: Text,
    pub span: Span,
    /// The newest of the evaluations and applications in progress.
    pub pending: Option<usize>,
    /// The current frame, as an index into the trace's things.
    pub frame: usize,
    /// The things, or slots of things, that the sentence is about.
    pub focus: Vec<(usize, Option<usize>)>,
    /// How many bytes of the output have been written.
    pub written: usize,
    /// Whether the oldest waiting frames were left out of the diagram.
    pub is_partial: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StepKind {
    Start,
    Evaluate,
    LookUp,
    Value,
    Apply,
    TailCall,
    BuiltIn,
    Bind,
    Define,
    Assign,
    Return,
    Force,
    Fulfil,
    Jump,
    Error,
    End,
}

impl StepKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Start => "start",
            Self::Evaluate => "eval",
            Self::LookUp => "lookup",
            Self::Value => "value",
            Self::Apply => "apply",
            Self::TailCall => "tail-call",
            Self::BuiltIn => "built-in",
            Self::Bind => "bind",
            Self::Define => "define",
            Self::Assign => "assign",
            Self::Return => "return",
            Self::Force => "force",
            Self::Fulfil => "fulfil",
            Self::Jump => "jump",
            Self::Error => "error",
            Self::End => "end",
        }
    }
}

/// An evaluation or application in progress. Stacks share their older parts.
#[derive(Clone)]
pub(crate) struct Pending {
    pub below: Option<usize>,
    /// The height of the stack up to and including this entry.
    pub depth: usize,
    /// `eval`, `apply` or `force`.
    pub verb: &'static str,
    /// The code, with the values that are known in place of their expressions.
    pub text: Text,
    pub frame: Text,
    pub span: Span,
}

/// One step in the expansion of a use of one of the program's macros.
pub(crate) struct Expansion {
    /// Unknown if another macro made the use.
    pub span: Span,
    /// The first step that has to do with it.
    pub step: Option<usize>,
    /// The use, on one line.
    pub form: String,
    /// What it expands to, on several.
    pub text: String,
    /// The variables in `text` that hygiene has renamed, as they are spelled there.
    pub renamed: Vec<String>,
    /// The expansions of the uses in `text`.
    pub inner: Vec<usize>,
}

/// A frame or an object in the diagram. If it leaves and comes back, it is a new thing.
pub(crate) struct Thing {
    pub kind: ThingKind,
    /// A frame's name, an address in the store, or an object's number.
    pub name: Text,
    pub title: Text,
    pub life: Life,
    /// For a frame, a number that is smaller for the frames that were made before it.
    pub seniority: usize,
    /// The steps in which it is drawn faded, because the program can no longer reach it.
    pub fades: Vec<Life>,
    /// In the order in which they appeared.
    pub slots: Vec<Slot>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum ThingKind {
    /// The global frame, or the built-in one.
    TopFrame,
    Frame,
    TailFrame,
    AssociationList,
    StoreCell,
    Pair,
    Closure,
    Promise,
    Continuation,
    /// A vector, a record, a table and the like.
    Object,
}

impl ThingKind {
    pub fn is_frame(self) -> bool {
        matches!(self, Self::TopFrame | Self::Frame | Self::TailFrame)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::TopFrame | Self::Frame => "frame",
            Self::TailFrame => "tail-frame",
            Self::AssociationList => "association-list",
            Self::StoreCell => "store-cell",
            Self::Pair => "pair",
            Self::Closure => "closure",
            Self::Promise => "promise",
            Self::Continuation => "continuation",
            Self::Object => "object",
        }
    }
}

pub(crate) struct Slot {
    pub key: Key,
    /// What the slot holds over time, in order. There is always at least one state.
    pub states: Vec<State>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Key {
    Field(usize),
    /// What a frame's call has returned.
    Result,
    /// A frame's parent, or a closure's environment.
    Environment,
}

pub(crate) struct State {
    pub life: Life,
    pub label: Text,
    pub content: Content,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    Text(Text),
    /// The empty list, at the end of a pair.
    Nil,
    /// A pointer to this thing.
    Link(usize),
}

impl Thing {
    pub fn is_faded_at(&self, step: usize) -> bool {
        let fade = self.fades.get(self.fades.partition_point(|fade| fade.end <= step));
        fade.is_some_and(|fade| fade.contains(&step))
    }
}

impl Slot {
    pub fn state_at(&self, step: usize) -> Option<&State> {
        let state = self.states.get(self.states.partition_point(|state| state.life.end <= step));
        state.filter(|state| state.life.contains(&step))
    }

    pub fn links(&self) -> impl Iterator<Item = (&State, usize)> {
        self.states.iter().filter_map(|state| match state.content {
            Content::Link(target) => Some((state, target)),
            _ => None,
        })
    }
}

impl Trace {
    /// The number of steps, of which the first is the start and the last the end.
    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    pub fn ending(&self) -> Ending {
        self.ending
    }

    /// What the program wrote to standard output.
    pub fn output(&self) -> &str {
        &self.output
    }

    /// Returns the index of the source that holds the span, and the span's byte range in it.
    pub(crate) fn place(&self, span: Span) -> Option<(usize, Range<usize>)> {
        self.sources.iter().enumerate().find_map(|(index, source)| {
            let [start, end] = [span.start, span.end].map(|at| at.checked_sub(source.base));
            let bytes = start? as usize..end? as usize;
            source.text.get(bytes.clone()).map(|_| (index, bytes))
        })
    }

    pub(crate) fn depth(&self, step: &Step) -> usize {
        step.pending.map_or(0, |top| self.pending[top].depth)
    }
}
