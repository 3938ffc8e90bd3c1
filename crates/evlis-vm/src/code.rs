//! Loaded code: what a closure points to.

use std::cell::{Cell, OnceCell, RefCell};

use evlis_compiler::Liveness;
use evlis_compiler::bytecode::{Instruction, Register};
use evlis_compiler::core::Constant;
use evlis_runtime::heap::{Owned, Stable};
use evlis_runtime::value::ProcedureInfo;
use evlis_runtime::{Arity, Control, Intrinsic, Primitive};
use evlis_syntax::{Span, Symbol};

use crate::lower::Lowered;
use crate::stack::Cursor;
use crate::{EntryPoint, Site};

pub type Code = Stable<Procedure>;

/// The functions of one top-level form, which are freed together, or one built-in procedure.
pub(crate) struct Unit {
    pub functions: Box<[Owned<Procedure>]>,
    /// The present body of each function, if they are bytecode.
    pub bodies: Box<[Owned<Body>]>,
    /// The unit's approximate size, not counting its sites.
    pub bytes: usize,
}

impl Unit {
    pub fn of_built_in(procedure: Procedure) -> Self {
        let (functions, bodies) = ([Owned::new(procedure)].into(), [].into());
        Self { functions, bodies, bytes: size_of::<Self>() + Owned::<Procedure>::BYTES }
    }

    pub fn function(&self, index: usize) -> Code {
        self.functions[index].stable()
    }
}

/// One clause of a lambda, or a procedure that the engine implements.
#[repr(C)]
pub struct Procedure {
    pub info: ProcedureInfo,
    /// The argument count with which the interpreter may jump straight to `start`.
    pub(crate) direct_count: Cell<usize>,
    pub(crate) start: Cell<Cursor>,
    pub entry: EntryPoint,
    pub kind: CodeKind,
    pub arity: Arity,
    pub registers: Register,
    /// What the front end noted about the lambda.
    pub note: Option<Constant>,
    /// The source of the whole lambda.
    pub span: Span,
    pub(crate) next_clause: Cell<Option<Code>>,
    /// For any clause but the first, the first clause. Closures of the lambda point to that one.
    pub first_clause: Cell<Option<Code>>,
    /// How many closures of the lambda have been made. Native code that makes them saturates this.
    pub closures_made: Cell<u8>,
    pub(crate) spans: Box<[Span]>,
    pub(crate) body: Cell<Option<Stable<Body>>>,
    /// The resume points made so far, indexed by [`Position::index`](crate::Position).
    pub(crate) sites: RefCell<Vec<Option<Site>>>,
}

#[derive(Clone, Copy)]
pub enum CodeKind {
    Bytecode,
    Primitive(&'static Primitive),
    /// The closure captures the frames and the dynamic state.
    Continuation,
    /// An index into the VM's host procedures.
    Host(u32),
}

/// A procedure's instructions and the data derived from them. Redefining a primitive that the
/// procedure inlines replaces its body.
pub struct Body {
    pub instructions: Box<[Instruction]>,
    pub(crate) lowered: OnceCell<Lowered>,
    liveness: OnceCell<Liveness>,
}

impl Body {
    pub(crate) fn new(instructions: Vec<Instruction>) -> Self {
        Self {
            instructions: instructions.into(),
            lowered: OnceCell::new(),
            liveness: OnceCell::new(),
        }
    }
}

impl AsRef<ProcedureInfo> for Procedure {
    fn as_ref(&self) -> &ProcedureInfo {
        &self.info
    }
}

impl Procedure {
    pub(crate) const NO_DIRECT_COUNT: usize = usize::MAX;

    pub(crate) fn built_in(kind: CodeKind, name: Option<Symbol>, unit: u32) -> Self {
        let primitive =
            if let CodeKind::Primitive(primitive) = kind { Some(primitive) } else { None };
        Self {
            info: ProcedureInfo {
                entry: Cell::new(0),
                name,
                primitive,
                unit,
                arity_mask: Cell::new(0),
            },
            direct_count: Cell::new(Self::NO_DIRECT_COUNT),
            start: Cell::new(Cursor::NONE),
            entry: EntryPoint::new(i32::MAX),
            kind,
            arity: primitive.map_or(Arity { minimum: 0, maximum: None }, |p| p.arity),
            registers: 0,
            note: None,
            span: Span::NONE,
            next_clause: Cell::new(None),
            first_clause: Cell::new(None),
            closures_made: Cell::new(0),
            spans: Box::default(),
            body: Cell::new(None),
            sites: RefCell::default(),
        }
    }

    #[inline]
    pub fn body<'a>(&self) -> &'a Body {
        self.body.get().expect("only bytecode is asked for its body").get_ref()
    }

    pub fn liveness<'a>(&self) -> &'a Liveness {
        let body = self.body();
        body.liveness.get_or_init(|| Liveness::of(&body.instructions, self.registers))
    }

    pub fn has_more_clauses(&self) -> bool {
        self.next_clause.get().is_some()
    }

    pub fn is_apply(&self) -> bool {
        let apply = Some(Intrinsic::Control(Control::Apply));
        self.info.primitive.is_some_and(|primitive| primitive.intrinsic == apply)
    }

    /// The number of registers that a call fills, after the closure's.
    pub fn parameter_count(&self) -> usize {
        self.arity.minimum + usize::from(self.arity.maximum.is_none())
    }
}

/// The value for [`ProcedureInfo::arity_mask`].
pub(crate) fn arity_mask(first: Code) -> i64 {
    let at_least = |count: usize| -1 << count.min(63);
    clauses(first).fold(0, |mask, clause| {
        let too_many = clause.arity.maximum.map_or(0, |maximum| at_least(maximum + 1));
        mask | (at_least(clause.arity.minimum) & !too_many)
    })
}

/// The clauses of the lambda whose first clause is `first`.
pub(crate) fn clauses(first: Code) -> impl Iterator<Item = Code> {
    std::iter::successors(Some(first), |clause| clause.next_clause.get())
}
