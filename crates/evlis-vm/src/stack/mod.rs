//! Unchecked access to the interpreter's registers and ops, and the entry to native code.
//!
//! The accessors are private to this crate. They rely on two invariants.
//!
//! **Frames fit in the stack.** A frame runs only after its poll has found it below the ceiling.
//! The compiler limits a frame and its longest operand list to `MAX_FRAME` words, and the stack has
//! room above the ceiling for one such frame and its callee's.
//!
//! **Lowered code is well formed.** `lower.rs` names only registers of the current frame and of its
//! callee's, makes every jump land on an op, and gives each op the data words that it reads. The
//! compiler has every register written before its value is used.

#![allow(unsafe_code)]

mod cursor;
mod native;

pub(crate) use cursor::{Cursor, encode};
use evlis_compiler::bytecode::Register;
use evlis_runtime::platform::{Mapping, exit_without_memory};
use evlis_runtime::value::Closure;
use evlis_runtime::value::layout::WORD;
use evlis_runtime::{Context, Error, Heap, Result, Value};
pub use native::{MAX_NATIVE_ARGUMENTS, PACKED_ARGUMENTS};

use crate::Code;
use crate::op::LISTED_PER_WORD;

/// The words below a frame's registers: the cursor to return to, and the frame's code.
pub(crate) const FRAME_HEADER: Register = 2;

/// Frames start within this many words. Deeper recursion moves them to the heap.
const CACHED_WORDS: usize = 1 << 19;
/// A frame is filled before it is polled, so there is room above the ceiling for two of any size.
const STACK_WORDS: usize = CACHED_WORDS + 2 * (1 << Register::BITS);

/// The most machine stack that native frames may take before they move to the heap.
const MAX_MACHINE_STACK: usize = 4 << 20;

/// Under a small heap limit, the machine stack is this many times smaller than the limit. A native
/// frame can stand for many inlined calls, each of which becomes a frame in the heap, and all are
/// made before the limit is next checked.
const HEAP_PER_MACHINE_STACK: usize = 128;

/// The least machine stack that an engine needs. Work that may need more grows the stack itself.
const MIN_MACHINE_STACK: usize = 128 << 10;

/// Checks that this thread has enough stack left to run programs.
#[inline]
pub fn check_machine_stack() -> Result<()> {
    match evlis_syntax::remaining_stack() {
        Some(left @ ..MIN_MACHINE_STACK) => Err(Error::limit(format!(
            "an engine needs {} KB of stack, but this thread has {} KB left",
            MIN_MACHINE_STACK >> 10,
            left >> 10
        ))),
        _ => Ok(()),
    }
}

#[inline(always)]
pub fn code_of(closure: Closure) -> Code {
    // SAFETY: closures are made only by this crate and by the JIT, always from a `Code`. The
    // collector keeps that code's unit alive for as long as the closure is reachable.
    unsafe { Code::from_address(closure.code() as usize) }
}

pub(crate) struct RegisterStack {
    memory: Mapping,
    /// The first frame that no interpreter activation is using.
    top: Frame,
    machine_floor: usize,
}

impl RegisterStack {
    pub fn new() -> Self {
        let memory = Mapping::zeroed(STACK_WORDS * WORD).unwrap_or_else(|| exit_without_memory());
        let top = Frame(memory.start() as *mut Value).above(FRAME_HEADER);
        Self { memory, top, machine_floor: 0 }
    }

    #[inline]
    pub fn top(&self) -> Frame {
        self.top
    }

    /// Sizes the machine stack for the thread that is about to run, leaving half for primitives.
    #[inline]
    pub fn prepare(&mut self, heap: &Heap) {
        let budget = evlis_syntax::remaining_stack().map_or(64 << 10, |left| left / 2);
        let share = (heap.limit() / HEAP_PER_MACHINE_STACK).max(MIN_MACHINE_STACK / 2);
        let floor = std::ptr::from_ref(&budget) as usize - budget.min(share).min(MAX_MACHINE_STACK);
        if std::mem::replace(&mut self.machine_floor, floor) != floor && !heap.wants_collection() {
            self.allow_polls(heap);
        }
    }

    pub fn allow_polls(&self, heap: &Heap) {
        heap.context().register_ceiling.set(self.memory.start() + CACHED_WORDS * WORD);
        heap.context().stack_floor.set(self.machine_floor);
        heap.meter.alarm.remind();
    }
}

/// The registers of one interpreted call.
#[derive(Clone, Copy)]
pub(crate) struct Frame(*mut Value);

// SAFETY: a frame points into its VM's register stack. Only the `Vm` stores frames, so they change
// threads together with the stack.
unsafe impl Send for Frame {}

impl Frame {
    #[inline(always)]
    pub fn get(self, register: Register) -> Value {
        // SAFETY: frames fit in the stack, and lowered code names only registers within reach. The
        // stack is mapped zeroed, so even an unwritten register is initialised memory.
        unsafe { *self.0.add(register.into()) }
    }

    #[inline(always)]
    pub fn set(self, register: Register, value: Value) {
        // SAFETY: frames fit in the stack, and lowered code names only registers within reach.
        unsafe { *self.0.add(register.into()) = value }
    }

    /// Registers 1 to `count`. The slice must be dropped before any of them is set.
    #[inline(always)]
    pub fn arguments<'a>(self, count: u16) -> &'a [Value] {
        // SAFETY: frames fit in the stack with their longest operand list. The interpreter lends
        // the slice only to a primitive, which cannot reach the register stack.
        unsafe { std::slice::from_raw_parts(self.0.add(1), count.into()) }
    }

    #[inline(always)]
    pub fn above(self, distance: Register) -> Self {
        Self(self.0.wrapping_add(distance.into()))
    }

    /// The poll at the start of each call and each loop iteration. It fails if the stack is deep or
    /// a safepoint has been requested.
    #[inline(always)]
    pub fn may_run(self, context: &Context) -> bool {
        (self.0 as usize) < context.register_ceiling.get()
    }

    #[inline(always)]
    pub fn code(self) -> Code {
        // SAFETY: every running frame was started by `enter`, which wrote this header word.
        unsafe { *self.0.sub(1).cast() }
    }

    #[inline(always)]
    pub fn set_code(self, code: Code) {
        // SAFETY: `RegisterStack::new` leaves `FRAME_HEADER` words below the first frame, and
        // `frame_size` leaves them below every other.
        unsafe { *self.0.sub(1).cast() = code }
    }

    #[inline(always)]
    pub fn enter(self, code: Code, return_to: Cursor) -> Self {
        self.set_code(code);
        // SAFETY: as in `set_code`, there are `FRAME_HEADER` words below every frame.
        unsafe { *self.0.sub(2).cast() = return_to };
        self
    }

    /// Reuses this frame for a tail call, copying the closure and `count` arguments from `staged`.
    #[inline(always)]
    pub fn replace_with(self, staged: Self, code: Code, count: u16) {
        for register in 0..=usize::from(count) {
            // SAFETY: `staged` is the callee's frame just above this one, and both fit in the
            // stack. The write is volatile to keep the loop from becoming a call to `memmove`.
            unsafe { self.0.add(register).write_volatile(*staged.0.add(register)) };
        }
        self.set_code(code);
    }

    /// Copies one word's worth of listed registers to `to`, which may be this frame, from
    /// register `1 + skipped` on. A list is padded to whole words, so there is no need to count.
    #[inline(always)]
    pub fn gather_word(self, list: Cursor, skipped: usize, to: Self) {
        let values: [Value; LISTED_PER_WORD] =
            std::array::from_fn(|index| self.get(list.listed(skipped + index)));
        for (index, value) in values.into_iter().enumerate() {
            // SAFETY: `to` is this frame or its callee's, and the stack's margin beyond `MAX_FRAME`
            // covers the list's padding. The write is volatile to keep the stores from being merged
            // into wide ones, which would stall later loads.
            unsafe { to.0.add(1 + skipped + index).write_volatile(value) };
        }
    }

    /// Starts a frame whose caller is not the interpreter.
    #[inline(always)]
    pub fn enter_base(self, code: Code) -> Self {
        self.enter(code, Cursor::NONE)
    }

    /// The interpreted caller's frame, and the word that says where it wants the result.
    #[inline(always)]
    pub fn caller(self) -> Option<(Self, Cursor)> {
        // SAFETY: every running frame was started by `enter`, which wrote this header word.
        let return_to: Cursor = unsafe { *self.0.sub(2).cast() };
        (return_to != Cursor::NONE)
            .then(|| (Self(self.0.wrapping_sub(return_to.c().into())), return_to))
    }
}
