//! The substitution model: a run, told as the rewriting of its expressions.
//!
//! Nothing here evaluates anything. The [`Stepper`] listens to the recorder's events, and rewrites
//! the program's text to agree with them: a value comes from the event that ends an evaluation, and
//! a branch is known to be taken because the engine starts on it.
//!
//! `code` reads the program as it was written, and `writer` makes terms of code and of values.
//! `stepper` makes the reductions. `text` and `page` write them out.

mod code;
mod layout;
mod page;
mod stepper;
mod terms;
mod text;
mod writer;

use evlis_runtime::Value;
use evlis_session::Session;
use evlis_syntax::{Span, Symbol};
pub use stepper::{Report, Stepper};
use terms::{Term, Terms};
pub use text::Marks;

use crate::text::Text;

/// The reductions of a run. They share their terms and contexts, so each takes little room.
#[derive(Default)]
pub struct Substitution {
    terms: Terms,
    contexts: Vec<Context>,
    derivations: Vec<Derivation>,
    reductions: Vec<Reduction>,
    /// Why the reductions end before the program does, if they do.
    stop: Option<Stop>,
}

/// The expression around a place: the item at `index` of `list`, which is itself in `outer`.
#[derive(Clone, Copy)]
struct Context {
    outer: Option<usize>,
    list: Term,
    index: usize,
    depth: usize,
}

/// The rewriting of one expression. It is a top-level form, or else an *aside*: some of the
/// program's code that a built-in or a macro runs in the middle of one reduction.
struct Derivation {
    parent: Option<usize>,
    depth: usize,
    start: Term,
    /// The expression's location, or the reason for the aside.
    title: Text,
    /// How many bytes of output came before it.
    written: usize,
}

struct Reduction {
    derivation: usize,
    context: Option<usize>,
    redex: Term,
    /// `None` if the rewriting stops at this redex.
    result: Option<Term>,
    rule: Text,
    /// The local definitions that this reduction moves to the top level.
    lifted: Vec<Term>,
    /// The trace's latest step, and the bytes of output so far.
    step: usize,
    written: usize,
}

struct Stop {
    kind: StopKind,
    /// It starts with the location, if there is one.
    message: String,
    step: usize,
    written: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum StopKind {
    /// The program goes on, but the model does not describe it.
    Unfaithful,
    Error,
    OutOfSteps,
}

/// Code that the program has kept for later, with the frame that it will run in.
pub type Suspended = (Span, usize);

/// What the recorder knows of the run. Frames are given by number, and `None` is the top level.
pub trait Observations {
    /// A frame's variables that have values, oldest first.
    fn bindings(&self, session: &Session, frame: usize) -> Vec<(Symbol, Value)>;
    fn parent(&self, frame: usize) -> Option<usize>;
    fn is_top_level(&self, frame: usize) -> bool;
    fn closure(&self, value: Value) -> Option<Suspended>;
    fn promise(&self, value: Value) -> Option<Suspended>;
    fn is_built_in(&self, session: &Session, value: Value) -> bool;
    fn built_in_name(&self, session: &Session, value: Value) -> Option<String>;
    /// The value in the language's notation, in at most `limit` columns.
    fn spelling(&self, session: &Session, value: Value, limit: usize) -> String;
}

/// The run at the moment of one event.
#[derive(Clone, Copy)]
struct Run<'a> {
    session: &'a Session,
    seen: &'a dyn Observations,
}

impl<'a> Run<'a> {
    fn name(self, symbol: Symbol) -> &'a str {
        self.session.vm.runtime.symbols.name(symbol)
    }
}

/// Why the model stops describing the program, and the code that is the cause.
struct Objection {
    span: Span,
    reason: String,
}

type Result<T> = std::result::Result<T, Objection>;

fn raise_objection<T>(span: Span, reason: impl Into<String>) -> Result<T> {
    Err(Objection { span, reason: reason.into() })
}
