//! The interpreter's slow path: runs a whole bytecode instruction when an op's fast path cannot.

use evlis_compiler::bytecode::{Instruction, Operand, Register};
use evlis_runtime::platform::HAS_NATIVE_CODE;
use evlis_runtime::{ConditionKind, Error, Global, Primitive, Value};

use crate::invoke::Invocation;
use crate::op::Op;
use crate::stack::{Cursor, Frame, code_of};
use crate::{Action, Operands, Outcome, Position, Target, Vm};

/// Where the interpreter continues after the slow path.
pub(crate) enum Flow {
    Continue(Cursor),
    /// At the start of this frame's procedure.
    Enter(Frame),
    Return(Value),
    Unwound,
}

#[inline]
fn read(frame: Frame, operand: Operand) -> Value {
    match operand {
        Operand::Register(register) => frame.get(register),
        Operand::Constant(constant) => constant.value(),
        Operand::Global(global) => global.value.get(),
        Operand::Capture(index) => frame
            .get(0)
            .as_closure()
            .map_or(Value::FALSE, |own| own.captures()[usize::from(index)].get()),
    }
}

/// An instruction that is being run.
#[derive(Clone, Copy)]
struct Step {
    frame: Frame,
    pc: usize,
    /// The op whose fast path did not apply.
    at: Cursor,
    next: Cursor,
}

impl Vm {
    #[inline(never)]
    pub(crate) fn slow_path(&mut self, frame: Frame, at: Cursor) -> Flow {
        let code = frame.code();
        let pc = code.pc_at(at);
        let step = Step { frame, pc, at, next: self.lowered(code).cursor_at(pc + 1) };
        let instruction = &code.body().instructions[pc];
        self.arguments.clear();
        self.arguments
            .extend(instruction.operand_list().iter().map(|&operand| read(frame, operand)));
        match *instruction {
            Instruction::Move { from: Operand::Global(global), .. }
            | Instruction::Call { callee: Operand::Global(global), .. }
            | Instruction::TailCall { callee: Operand::Global(global), .. }
            | Instruction::StoreGlobal { global, defines: false, .. }
                if global.value.get() == Value::UNBOUND =>
            {
                self.unbound(step, global)
            }
            Instruction::StoreGlobal { global, from, .. } => {
                self.store_global(step, global, read(frame, from))
            }
            Instruction::SetCapture { closure, index, from } => {
                let closure = frame.get(closure).as_closure();
                closure.inspect(|c| {
                    self.runtime.heap.store(&c.captures()[usize::from(index)], read(frame, from))
                });
                Flow::Continue(step.next)
            }
            Instruction::Primitive { to, operation, .. } => {
                self.run_primitive(step, to, operation.primitive)
            }
            Instruction::Call { to, callee, .. } => {
                self.run_call(step, read(frame, callee), Some(to))
            }
            Instruction::TailCall { callee, .. } => self.run_call(step, read(frame, callee), None),
            Instruction::Jump(head) => self.repeat(step, head),
            _ => unreachable!("the ops of other instructions never take the slow path"),
        }
    }

    fn unwind(&mut self, frame: Frame, position: Option<Position>) -> Flow {
        self.unwind_from(frame, position);
        Flow::Unwound
    }

    #[cold]
    pub(crate) fn fail_at(&mut self, frame: Frame, pc: usize, error: Error) -> Value {
        let position = match frame.code().body().instructions[pc] {
            _ if !error.wants_retry() => Some(Position::Failed(pc)),
            Instruction::TailCall { .. } => None,
            _ => Some(Position::After(pc)),
        };
        self.fail(error);
        self.unwind_from(frame, position)
    }

    fn fail_step(&mut self, step: Step, error: Error) -> Flow {
        self.fail_at(step.frame, step.pc, error);
        Flow::Unwound
    }

    fn unbound(&mut self, step: Step, global: Global) -> Flow {
        if global.deferred.get() {
            self.stop(Outcome::Undefined(global));
            return self.unwind(step.frame, Some(Position::Before(step.pc)));
        }
        self.fail_step(
            step,
            Error::of_kind(
                ConditionKind::Unbound,
                "unbound variable:",
                &[Value::symbol(global.name)],
            ),
        )
    }

    fn store_global(&mut self, step: Step, global: Global, value: Value) -> Flow {
        // A deferred global counts as having had a value, since code may have been compiled for it.
        let had_value = global.deferred.replace(false) || global.value.get() != Value::UNBOUND;
        self.runtime.heap.store(&global.value, value);
        if !global.watched.get() || !had_value {
            return Flow::Continue(step.next);
        }
        self.pending = Action::Rebind(global);
        self.unwind(step.frame, Some(Position::After(step.pc)))
    }

    fn run_primitive(&mut self, step: Step, to: Register, primitive: &Primitive) -> Flow {
        match primitive.call(&mut self.runtime, &self.arguments) {
            Ok(result) => {
                let is_kept = |it: &_| HAS_NATIVE_CODE && Operands::is_kept_for(*it);
                if let Some(intrinsic) = primitive.intrinsic.filter(is_kept) {
                    step.at.note(Operands::of(intrinsic, &self.arguments, result));
                } else if matches!(step.at.op(), Op::IsRecord | Op::RecordRef | Op::RecordSet) {
                    step.at.note(Operands::DEEPER_RECORD);
                }
                self.arguments.clear();
                step.frame.set(to, result);
                Flow::Continue(step.next)
            }
            Err(error) => self.fail_step(step, error),
        }
    }

    /// `to` is the register for the result, or `None` for a tail call.
    fn run_call(&mut self, step: Step, callee: Value, to: Option<Register>) -> Flow {
        let Step { frame, pc, at, next } = step;
        if self.is_profiling
            && callee.as_closure().is_some_and(|callee| code_of(callee).is_apply())
            && let Some(applied) = self.arguments.first().and_then(|first| first.as_closure())
        {
            at.note_callee(code_of(applied));
        }
        let staged = frame.above(frame.code().frame_size());
        match (self.invoke(callee, staged), to) {
            (Err(error), _) => self.fail_step(step, error),
            (Ok(Invocation::Finished(Value::UNWIND)), _) => {
                self.unwind(frame, to.map(|_| Position::After(pc)))
            }
            (Ok(Invocation::Finished(result)), None) => Flow::Return(result),
            (Ok(Invocation::Finished(result)), Some(to)) => {
                frame.set(to, result);
                Flow::Continue(next)
            }
            (Ok(Invocation::Enter(code)), Some(_)) => {
                Flow::Enter(staged.enter(code, next.previous()))
            }
            (Ok(Invocation::Enter(code)), None) => {
                frame.replace_with(staged, code, code.parameter_count() as u16);
                Flow::Enter(frame)
            }
        }
    }

    /// Handles a loop's back edge when its poll has failed or the loop has become hot.
    fn repeat(&mut self, Step { frame, at, .. }: Step, head: usize) -> Flow {
        if !frame.may_run(self.runtime.heap.context()) {
            return self.unwind(frame, Some(Position::Before(head)));
        }
        let site = self.site(frame.code(), Position::Before(head));
        let closure = || site.holds_closure().then(|| frame.get(0))?.as_closure();
        if !self.is_compiled(Target::Site(site), 0, closure) {
            at.set_number(self.thresholds.iterations as usize);
            return Flow::Continue(at.target());
        }
        let registers = self.heap_frame(site, |_, i| frame.get(site.live[i]));
        let free = frame.above(frame.code().frame_size());
        match self.call_native(site.entry.native(), registers, 0, Some(free)) {
            Value::UNWIND => self.unwind(frame, None),
            result => Flow::Return(result),
        }
    }
}
