//! A position in lowered code.

use std::cell::Cell;

use evlis_compiler::bytecode::Register;
use evlis_runtime::platform::HAS_NATIVE_CODE;
use evlis_runtime::value::layout::Header;
use evlis_runtime::{Global, Primitive, Root, Value};

use crate::op::{CallWords, LISTED_PER_WORD, Op};
use crate::{Code, Operands};

pub(crate) fn encode(op: Op, feedback: u8, fields: [u16; 3]) -> u64 {
    let [[a0, a1], [b0, b1], [c0, c1]] = fields.map(u16::to_ne_bytes);
    u64::from_ne_bytes([op as u8, feedback, a0, a1, b0, b1, c0, c1])
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Cursor(*mut u64);

// SAFETY: a cursor points into lowered code that its VM owns. Only the `Vm` and its code store
// cursors, so they change threads together.
unsafe impl Send for Cursor {}

impl Cursor {
    pub const NONE: Self = Self(std::ptr::null_mut());

    #[inline]
    pub fn new(words: &[Cell<u64>]) -> Self {
        Self(words.as_ptr().cast_mut().cast())
    }

    #[inline]
    pub fn index_in(self, words: &[Cell<u64>]) -> usize {
        (self.0 as usize - words.as_ptr() as usize) / size_of::<u64>()
    }

    /// Reads item number `index`, treating the words from here on as an array of `T`.
    #[inline(always)]
    fn read<T: Copy>(self, index: usize) -> T {
        // SAFETY: lowered code is well formed, so the word exists and holds the type that its op's
        // accessor asks for. The VM frees or replaces lowered code only when the stack is empty.
        unsafe { *self.0.cast::<T>().add(index) }
    }

    #[inline(always)]
    fn write<T>(self, index: usize, item: T) {
        // SAFETY: the word exists, as in `read`. The words are `Cell`s, so they may be written
        // while shared, and only the VM's thread touches them.
        unsafe { self.0.cast::<T>().add(index).write(item) }
    }

    /// Reads the start of word number `index`. An address or a size may not fill its word.
    #[inline(always)]
    fn data<T: Copy>(self, index: usize) -> T {
        self.word(index).read(0)
    }

    #[inline(always)]
    fn set_data<T>(self, index: usize, item: T) {
        self.word(index).write(0, item);
    }

    #[inline(always)]
    pub fn word(self, offset: usize) -> Self {
        Self(self.0.wrapping_add(offset))
    }

    #[inline(always)]
    pub fn previous(self) -> Self {
        Self(self.0.wrapping_sub(1))
    }

    #[inline(always)]
    pub fn op(self) -> Op {
        self.read(0)
    }

    #[inline(always)]
    pub fn feedback(self) -> u8 {
        self.read(1)
    }

    #[inline(always)]
    pub fn a(self) -> u16 {
        self.read(1)
    }

    #[inline(always)]
    pub fn b(self) -> u16 {
        self.read(2)
    }

    #[inline(always)]
    pub fn c(self) -> u16 {
        self.read(3)
    }

    /// Where a jump leads.
    #[inline(always)]
    pub fn target(self) -> Self {
        let distance = u32::from(self.b()) | u32::from(self.c()) << 16;
        Self(self.0.wrapping_offset(distance as i32 as isize))
    }

    /// The number of words in the op's list.
    #[inline(always)]
    pub fn list_words(self) -> usize {
        usize::from(self.b()).div_ceil(LISTED_PER_WORD).max(1)
    }

    /// Entry number `index` of the list of registers that starts here.
    #[inline(always)]
    pub fn listed(self, index: usize) -> Register {
        self.read(index)
    }

    // Accessors for the data word that follows an op. The op determines which one applies.

    #[inline(always)]
    pub fn number(self) -> usize {
        self.data(1)
    }

    #[inline(always)]
    pub fn set_number(self, number: usize) {
        self.set_data(1, number);
    }

    #[inline(always)]
    pub fn value(self) -> Value {
        self.data(1)
    }

    /// The address of a constant or a global. Both keep their value in their first word.
    #[inline(always)]
    pub fn root(self) -> Root {
        self.data(CallWords::ADDRESS)
    }

    #[inline(always)]
    pub fn global(self) -> Global {
        self.data(1)
    }

    #[inline(always)]
    pub fn code(self) -> Code {
        self.data(1)
    }

    #[inline(always)]
    pub fn primitive(self) -> &'static Primitive {
        self.data(1)
    }

    #[inline(always)]
    pub fn note(self, seen: Operands) {
        if HAS_NATIVE_CODE {
            self.write(1, self.feedback() | seen.0);
        }
    }

    #[inline(always)]
    pub fn note_call(self, code: Code) {
        self.note_callee(code);
        let counter = self.word(CallWords::COUNT);
        counter.write(1, counter.a().saturating_add(1));
    }

    #[inline(always)]
    pub fn note_callee(self, code: Code) {
        if self.data::<usize>(CallWords::CALLEES.start) != code.address()
            && !self.has_many_callees()
        {
            self.note_other_callee(code);
        }
    }

    #[inline(never)]
    fn note_other_callee(self, code: Code) {
        let has_room = |&index: &usize| [0, code.address()].contains(&self.data(index));
        match { CallWords::CALLEES }.find(has_room) {
            Some(index) => self.set_data(index, code.address()),
            None => self.give_up_on_callees(),
        }
    }

    /// Records `kind` as type feedback, and returns the header of its records if it is a record
    /// type. The feedback word is zero at first, then the one type seen, then `#f` for several.
    #[inline(always)]
    pub fn note_record_type(self, kind: Value) -> Option<Header> {
        if self.value() != kind {
            self.set_data(1, if self.number() == 0 { kind } else { Value::FALSE });
        }
        kind.as_record_type()
    }

    pub fn give_up_on_callees(self) {
        CallWords::CALLEES.for_each(|index| self.set_data(index, 0usize));
        self.word(CallWords::COUNT).write(2, 1u16);
    }

    #[inline(always)]
    pub fn has_many_callees(self) -> bool {
        self.word(CallWords::COUNT).b() != 0
    }

    pub fn callees(self) -> impl Iterator<Item = Code> {
        let filled = CallWords::CALLEES.take_while(move |&index| self.data::<usize>(index) != 0);
        filled.map(move |index| self.data(index))
    }
}
