//! The interpreter's dispatch loop, and the fast path of each op.
//!
//! A fast path handles only an op's common cases. For any other it returns `None`, having changed
//! nothing that the program can see, and [`Vm::slow_path`] runs the bytecode instruction that the
//! op came from.

use std::cell::Cell;
use std::hint::{black_box, cold_path};

use evlis_runtime::equality::eqv;
use evlis_runtime::platform::{HAS_NATIVE_CODE, to_size};
use evlis_runtime::value::layout::Kind;
use evlis_runtime::{Arithmetic, Comparison, Division, Types, Value};

use crate::op::{Domain, LISTED_PER_WORD, Op};
use crate::slow_path::Flow;
use crate::stack::{Cursor, Frame, code_of};
use crate::{Code, Operands, Position, Vm, numeric};

impl Vm {
    /// Runs a frame that has just been entered.
    pub(crate) fn interpret_call(&mut self, frame: Frame) -> Value {
        self.count_step();
        if !frame.may_run(self.runtime.heap.context()) {
            return self.unwind_from(frame, Some(Position::Before(0)));
        }
        self.interpret(frame, frame.code().start.get())
    }

    /// Runs from `at` until the base frame, whose caller is not the interpreter, returns or unwinds.
    pub(crate) fn interpret(&mut self, frame: Frame, at: Cursor) -> Value {
        match (HAS_NATIVE_CODE && self.is_profiling && self.slice.is_none(), self.is_metered()) {
            (false, false) => Interpreter::<false, false>::run(self, frame, at),
            (true, false) => Interpreter::<true, false>::run(self, frame, at),
            (false, true) => Interpreter::<false, true>::run(self, frame, at),
            (true, true) => Interpreter::<true, true>::run(self, frame, at),
        }
    }
}

/// The state of the dispatch loop. Every method is inlined into [`Self::run`], so that the fields
/// stay in machine registers.
///
/// The loop is compiled once for each way of counting, so a program pays only for what it uses.
/// `PROFILING` counts calls and loop iterations for the JIT. `METERED` counts steps for fuel and
/// time slices.
struct Interpreter<'a, const PROFILING: bool, const METERED: bool> {
    vm: &'a mut Vm,
    frame: Frame,
    /// The current op.
    at: Cursor,
}

/// What the loop does after an op.
enum Next {
    /// Run this op, in what is now the current frame.
    Op(Cursor),
    /// Leave the loop with the base frame's result, or with [`Value::UNWIND`].
    Exit(Value),
}

impl<const PROFILING: bool, const METERED: bool> Interpreter<'_, PROFILING, METERED> {
    #[inline(never)]
    fn run(vm: &mut Vm, frame: Frame, at: Cursor) -> Value {
        let mut this = Interpreter::<PROFILING, METERED> { vm, frame, at };
        loop {
            if METERED && let Some(pc) = this.slice_ends_here() {
                return this.vm.unwind_from(this.frame, Some(Position::Before(pc)));
            }
            let next = match this.fast_path() {
                Some(next) => next,
                None => this.slow_path(),
            };
            match next {
                Next::Op(at) => this.at = at,
                Next::Exit(result) => return result,
            }
        }
    }

    /// Runs the current op. `None`, and so every `?` here, means that it takes the slow path.
    #[inline(always)]
    fn fast_path(&mut self) -> Option<Next> {
        use Arithmetic::{Add, Divide, Multiply, Subtract};
        use Comparison::{Equal, Greater, Less, LessOrEqual};
        use Domain::{Fixnums, Flonums, Numbers};

        let (frame, at) = (self.frame, self.at);
        // Each arm names its op again, which makes the distance to the next op a constant.
        Some(match at.op() {
            Op::General => return None,
            Op::Move => self.set(Op::Move, self.b()),
            Op::Immediate => self.set(Op::Immediate, at.value()),
            Op::Load => self.set(Op::Load, if_bound(at.root().get())?),
            Op::Store => {
                let global = at.global();
                if global.watched.get() || global.value.get() == Value::UNBOUND {
                    return None;
                }
                self.store(Op::Store, &global.value, self.a())
            }
            Op::Capture => {
                let captures = frame.get(0).as_closure()?.captures();
                self.set(Op::Capture, captures[usize::from(at.b())].get())
            }
            Op::Closure => self.make_closure(),
            Op::Primitive => self.call_primitive(Op::Primitive),
            Op::NumericPrimitive => self.call_primitive(Op::NumericPrimitive),

            Op::Call => self.call(self.a())?,
            Op::CallAt => self.call(at.root().get())?,
            Op::TailCall => self.tail_call(self.a())?,
            Op::TailCallAt => self.tail_call(at.root().get())?,
            Op::Return => self.return_to_caller(self.a()),
            Op::Jump => Next::Op(at.target()),
            Op::Repeat => self.repeat_loop()?,
            Op::Branch => branch::<PROFILING>(at, self.a().is_true()),

            Op::Add => self.arithmetic(Op::Add, (Add, Numbers), self.c())?,
            Op::Subtract => self.arithmetic(Op::Subtract, (Subtract, Numbers), self.c())?,
            Op::Multiply => self.arithmetic(Op::Multiply, (Multiply, Numbers), self.c())?,
            Op::Divide => self.arithmetic(Op::Divide, (Divide, Numbers), self.c())?,
            Op::AddImmediate => {
                self.arithmetic(Op::AddImmediate, (Add, Numbers), self.literal())?
            }
            Op::Quotient => self.divide(Op::Quotient, Division::Quotient)?,
            Op::Remainder => self.divide(Op::Remainder, Division::Remainder)?,
            Op::Modulo => self.divide(Op::Modulo, Division::Modulo)?,
            Op::EuclideanQuotient => {
                self.euclidean(Op::EuclideanQuotient, i64::checked_div_euclid)?
            }
            Op::EuclideanModulo => self.euclidean(Op::EuclideanModulo, i64::checked_rem_euclid)?,

            Op::FixnumAdd => self.arithmetic(Op::FixnumAdd, (Add, Fixnums), self.c())?,
            Op::FixnumSubtract => {
                self.arithmetic(Op::FixnumSubtract, (Subtract, Fixnums), self.c())?
            }
            Op::FixnumMultiply => {
                self.arithmetic(Op::FixnumMultiply, (Multiply, Fixnums), self.c())?
            }
            Op::FixnumLess => self.compare(Op::FixnumLess, (Less, Fixnums), self.c())?,
            Op::FixnumLessOrEqual => {
                self.compare(Op::FixnumLessOrEqual, (LessOrEqual, Fixnums), self.c())?
            }
            Op::FixnumEqual => self.compare(Op::FixnumEqual, (Equal, Fixnums), self.c())?,
            Op::FixnumAddImmediate => {
                self.arithmetic(Op::FixnumAddImmediate, (Add, Fixnums), self.literal())?
            }
            Op::FixnumLessImmediate => {
                self.compare(Op::FixnumLessImmediate, (Less, Fixnums), self.literal())?
            }
            Op::FixnumGreaterImmediate => {
                self.compare(Op::FixnumGreaterImmediate, (Greater, Fixnums), self.literal())?
            }
            Op::FixnumEqualImmediate => {
                self.compare(Op::FixnumEqualImmediate, (Equal, Fixnums), self.literal())?
            }

            Op::FlonumAdd => self.arithmetic(Op::FlonumAdd, (Add, Flonums), self.c())?,
            Op::FlonumSubtract => {
                self.arithmetic(Op::FlonumSubtract, (Subtract, Flonums), self.c())?
            }
            Op::FlonumMultiply => {
                self.arithmetic(Op::FlonumMultiply, (Multiply, Flonums), self.c())?
            }
            Op::FlonumDivide => self.arithmetic(Op::FlonumDivide, (Divide, Flonums), self.c())?,
            Op::FlonumLess => self.compare(Op::FlonumLess, (Less, Flonums), self.c())?,
            Op::FlonumLessOrEqual => {
                self.compare(Op::FlonumLessOrEqual, (LessOrEqual, Flonums), self.c())?
            }
            Op::FlonumEqual => self.compare(Op::FlonumEqual, (Equal, Flonums), self.c())?,

            Op::Cons => {
                let pair = self.vm.runtime.heap.cons(self.b(), self.c());
                self.set(Op::Cons, pair)
            }
            Op::Car => self.set(Op::Car, self.b().as_pair()?.car()),
            Op::Cdr => self.set(Op::Cdr, self.b().as_pair()?.cdr()),
            Op::Unbox => self.set(Op::Unbox, self.b().as_object(Kind::Box)?.get(0)),
            Op::VectorLength => {
                self.set(Op::VectorLength, Value::fixnum(self.b().as_vector()?.length() as i64))
            }
            Op::VectorRef => {
                let slot = element(self.b().as_vector()?.cells(), self.c())?;
                self.set(Op::VectorRef, slot.get())
            }
            Op::StringRef => {
                let slot = element(self.b().as_text()?.cells(), self.c())?;
                self.set(Op::StringRef, Value::character(slot.get()))
            }
            Op::MakeRecord => self.make_record()?,
            Op::RecordRef => self.set(Op::RecordRef, record_field(at, self.b(), self.c())?.get()),
            Op::SetPair => {
                let slot = &self.a().as_pair()?.fields()[usize::from(at.c() & 1)];
                self.store(Op::SetPair, slot, self.b())
            }
            Op::SetBox => {
                self.store(Op::SetBox, &self.a().as_object(Kind::Box)?.fields()[0], self.b())
            }
            Op::VectorSet => {
                let slot = element(self.a().as_vector()?.cells(), self.b())?;
                self.store(Op::VectorSet, slot, self.c())
            }
            Op::RecordSet => {
                self.store(Op::RecordSet, record_field(at, self.a(), self.b())?, self.c())
            }

            Op::Less => self.compare(Op::Less, (Less, Numbers), self.c())?,
            Op::LessOrEqual => self.compare(Op::LessOrEqual, (LessOrEqual, Numbers), self.c())?,
            Op::NumberEqual => self.compare(Op::NumberEqual, (Equal, Numbers), self.c())?,
            Op::LessImmediate => {
                self.compare(Op::LessImmediate, (Less, Numbers), self.literal())?
            }
            Op::GreaterImmediate => {
                self.compare(Op::GreaterImmediate, (Greater, Numbers), self.literal())?
            }
            Op::NumberEqualImmediate => {
                self.compare(Op::NumberEqualImmediate, (Equal, Numbers), self.literal())?
            }
            Op::CharacterEqual => {
                self.test(Op::CharacterEqual, self.b().as_character()? == self.c().as_character()?)
            }
            Op::Eq => self.test(Op::Eq, self.b() == self.c()),
            Op::Eqv => self.test(Op::Eqv, eqv(self.b(), self.c())),
            Op::EqImmediate => self.test(Op::EqImmediate, self.b() == at.value()),
            Op::IsPair => self.test(Op::IsPair, self.b().as_pair().is_some()),
            Op::Is => self.test(Op::Is, Types::from_bits(at.number() as u32).admits(self.b())),
            Op::IsRecord => {
                let header = at.note_record_type(self.b())?;
                let found = self.c().as_object(Kind::Record).map(|record| record.header());
                if found != Some(header) && found.is_some_and(|it| it.may_inherit_from(header)) {
                    return None;
                }
                self.test(Op::IsRecord, found == Some(header))
            }
        })
    }

    #[inline(always)]
    fn slow_path(&mut self) -> Next {
        // The hints make `Continue`, the usual case, a plain test instead of an indirect jump.
        match self.vm.slow_path(self.frame, self.at) {
            Flow::Continue(next) => Next::Op(next),
            Flow::Enter(callee) => {
                cold_path();
                self.frame = callee;
                self.start_procedure(callee.code())
            }
            Flow::Return(result) => {
                cold_path();
                self.return_to_caller(result)
            }
            Flow::Unwound => {
                cold_path();
                Next::Exit(Value::UNWIND)
            }
        }
    }

    /// If the time slice ends before the current op, returns the instruction to resume at.
    #[inline(always)]
    fn slice_ends_here(&mut self) -> Option<usize> {
        let may_end = self.vm.slice.is_some()
            && matches!(self.at.op(), Op::Load | Op::Store | Op::Unbox | Op::SetBox);
        if may_end { self.vm.yields_at(self.frame.code(), self.at) } else { None }
    }

    // Operands: the registers that the op's fields name, or its field `c` as a fixnum.

    #[inline(always)]
    fn a(&self) -> Value {
        self.frame.get(self.at.a())
    }

    #[inline(always)]
    fn b(&self) -> Value {
        self.frame.get(self.at.b())
    }

    #[inline(always)]
    fn c(&self) -> Value {
        self.frame.get(self.at.c())
    }

    #[inline(always)]
    fn literal(&self) -> Value {
        Value::fixnum(self.at.c().cast_signed().into())
    }

    // The ways in which an op finishes.

    /// Puts the op's result in register `a`.
    #[inline(always)]
    fn set(&self, op: Op, result: Value) -> Next {
        self.frame.set(self.at.a(), result);
        Next::Op(self.at.word(op.length()))
    }

    #[inline(always)]
    fn store(&mut self, op: Op, slot: &Cell<Value>, value: Value) -> Next {
        self.vm.runtime.heap.store(slot, value);
        Next::Op(self.at.word(op.length()))
    }

    /// Puts a test's result in register `a`, and also runs the `Branch` that follows every test.
    #[inline(always)]
    fn test(&self, op: Op, truth: bool) -> Next {
        self.frame.set(self.at.a(), Value::boolean(truth));
        branch::<PROFILING>(self.at.word(op.length()), truth)
    }

    // Numbers. The left operand is always register `b`.

    #[inline(always)]
    fn arithmetic(
        &mut self,
        op: Op,
        operation: (Arithmetic, Domain),
        right: Value,
    ) -> Option<Next> {
        let (left, heap) = (self.b(), &mut self.vm.runtime.heap);
        let result = numeric::arithmetic(operation, heap, self.at, left, right)?;
        Some(self.set(op, result))
    }

    #[inline(always)]
    fn divide(&self, op: Op, division: Division) -> Option<Next> {
        Some(self.set(op, numeric::divide(division, self.at, self.b(), self.c())?))
    }

    #[inline(always)]
    fn euclidean(&self, op: Op, operation: impl Fn(i64, i64) -> Option<i64>) -> Option<Next> {
        Some(self.set(op, numeric::euclidean(operation, self.at, self.b(), self.c())?))
    }

    #[inline(always)]
    fn compare(&self, op: Op, comparison: (Comparison, Domain), right: Value) -> Option<Next> {
        Some(self.test(op, numeric::compare(comparison, self.at, self.b(), right)?))
    }

    // Ops that are followed by a list of `b` registers.

    #[inline(always)]
    fn make_closure(&mut self) -> Next {
        let (frame, at) = (self.frame, self.at);
        let (list, count) = (at.word(Op::Closure.length()), usize::from(at.b()));
        at.code().closures_made.update(|made| made.saturating_add(1));
        let closure = self.vm.runtime.heap.closure(at.code(), count, |i| frame.get(list.listed(i)));
        frame.set(at.a(), closure);
        Next::Op(list.word(at.list_words()))
    }

    #[inline(always)]
    fn make_record(&mut self) -> Option<Next> {
        let (frame, at) = (self.frame, self.at);
        let (list, count) = (at.word(Op::MakeRecord.length()), usize::from(at.b()));
        let header = at.note_record_type(frame.get(list.listed(0)))?;
        if header.words() + 1 != count {
            return None;
        }
        let record = self.vm.runtime.heap.object_with(header, |i| frame.get(list.listed(i + 1)));
        frame.set(at.a(), record);
        Some(Next::Op(list.word(at.list_words())))
    }

    #[inline(always)]
    fn call_primitive(&mut self, op: Op) -> Next {
        let (frame, at) = (self.frame, self.at);
        let (primitive, staged) = (at.primitive(), frame.above(at.c()));
        let next = self.copy_arguments(op, staged);
        let arguments = staged.arguments(at.b());
        match primitive.call(&mut self.vm.runtime, arguments) {
            Ok(result) => {
                if HAS_NATIVE_CODE
                    && let (Op::NumericPrimitive, Some(intrinsic)) = (op, primitive.intrinsic)
                {
                    at.note(Operands::of(intrinsic, arguments, result));
                }
                frame.set(at.a(), result);
                Next::Op(next)
            }
            Err(error) => Next::Exit(self.vm.fail_at(frame, frame.code().pc_at(at), error)),
        }
    }

    /// Copies the listed registers to registers 1, 2, … of `to`. Returns the word after the list.
    #[inline(always)]
    fn copy_arguments(&self, op: Op, to: Frame) -> Cursor {
        let (from, at) = (self.frame, self.at);
        let list = at.word(op.length());
        from.gather_word(list, 0, to);
        if usize::from(at.b()) <= LISTED_PER_WORD {
            return list.word(1);
        }
        (1..at.list_words()).for_each(|word| from.gather_word(list, word * LISTED_PER_WORD, to));
        list.word(at.list_words())
    }

    // Calls, returns and loops.

    #[inline(always)]
    fn call(&mut self, callee: Value) -> Option<Next> {
        let code = self.direct_callee(callee)?;
        let frame = self.frame.above(self.at.c());
        let return_to = self.copy_arguments(Op::Call, frame);
        self.frame = frame.enter(code, return_to);
        self.frame.set(0, callee);
        Some(self.start_procedure(code))
    }

    #[inline(always)]
    fn tail_call(&mut self, callee: Value) -> Option<Next> {
        let (code, frame, at) = (self.direct_callee(callee)?, self.frame, self.at);
        if usize::from(at.b()) <= LISTED_PER_WORD {
            // One word's worth of arguments is read before any is written, so it can go in place.
            self.copy_arguments(Op::TailCall, frame);
            frame.set_code(code);
        } else {
            let staged = frame.above(at.c());
            self.copy_arguments(Op::TailCall, staged);
            frame.replace_with(staged, code, at.b());
        }
        frame.set(0, callee);
        Some(self.start_procedure(code))
    }

    /// The callee's code, if it is lowered bytecode that takes exactly this many arguments. A
    /// callee that is hot, or has native code, is left to the slow path.
    #[inline(always)]
    fn direct_callee(&self, callee: Value) -> Option<Code> {
        let code = code_of(callee.as_closure()?);
        if PROFILING {
            self.at.note_call(code);
        }
        let countdown = code.entry.countdown.get();
        if code.direct_count.get() != usize::from(self.at.b()) || (PROFILING && countdown <= 1) {
            return None;
        }
        if PROFILING {
            code.entry.countdown.set(countdown - 1);
        }
        Some(code)
    }

    /// Polls, and goes to the first op of `code`, whose frame has just become the current one.
    #[inline(always)]
    fn start_procedure(&mut self, code: Code) -> Next {
        if METERED {
            self.vm.count_step();
        }
        if !self.frame.may_run(self.vm.runtime.heap.context()) {
            return Next::Exit(self.vm.unwind_from(self.frame, Some(Position::Before(0))));
        }
        if self.starts_profiling() {
            return Next::Exit(self.vm.interpret(self.frame, code.start.get()));
        }
        Next::Op(code.start.get())
    }

    #[inline(always)]
    fn return_to_caller(&mut self, result: Value) -> Next {
        let Some((caller, return_to)) = self.frame.caller() else { return Next::Exit(result) };
        self.frame = caller;
        caller.set(return_to.a(), result);
        Next::Op(return_to.word(1))
    }

    /// Jumps back to a loop's head. A failed poll or a hot loop is left to the slow path.
    #[inline(always)]
    fn repeat_loop(&mut self) -> Option<Next> {
        let (frame, at) = (self.frame, self.at);
        if self.starts_profiling() {
            return Some(Next::Exit(self.vm.interpret(frame, at)));
        }
        if METERED {
            self.vm.count_step();
        }
        if (PROFILING && at.number() <= 1) || !frame.may_run(self.vm.runtime.heap.context()) {
            return None;
        }
        if PROFILING {
            at.set_number(at.number() - 1);
        }
        Some(Next::Op(at.target()))
    }

    /// Whether the warm-up has just ended, so that the `PROFILING` copy of the loop must take over.
    #[inline(always)]
    fn starts_profiling(&mut self) -> bool {
        let may_profile = !METERED || self.vm.slice.is_none();
        !PROFILING && may_profile && self.vm.count_warm_up_step()
    }
}

/// Runs the `Branch` op at `at`, given the truth of the register that it tests.
#[inline(always)]
fn branch<const PROFILING: bool>(at: Cursor, truth: bool) -> Next {
    if u8::from(truth) == at.feedback() {
        // Prevents a conditional move, which would make the next dispatch wait for the test.
        black_box(());
        if PROFILING {
            at.set_number(at.number().wrapping_add(1));
        }
        return Next::Op(at.target());
    }
    if PROFILING {
        at.set_number(at.number().wrapping_sub(1));
    }
    Next::Op(at.word(Op::Branch.length()))
}

#[inline(always)]
fn if_bound(value: Value) -> Option<Value> {
    (value != Value::UNBOUND).then_some(value)
}

#[inline(always)]
fn element<T>(cells: &[Cell<T>], index: Value) -> Option<&Cell<T>> {
    cells.get(to_size(index.as_fixnum()? as u64))
}

/// The field that the record op at `at` names, if `record` has the type `kind`.
#[inline(always)]
fn record_field<'a>(at: Cursor, kind: Value, record: Value) -> Option<&'a Cell<Value>> {
    record.as_record(at.note_record_type(kind)?)?.fields().get(at.word(1).number())
}
