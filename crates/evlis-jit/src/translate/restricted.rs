//! R6RS's restricted forms of the numeric operations, such as `fx+`, `fl+` and one-way shifts.
//!
//! Each is emitted as its generic twin, behind guards for the restriction. Those guards fail only
//! where the primitive would raise an error, so they do not depend on feedback.

use cranelift_codegen::ir::InstBuilder;
use evlis_runtime::{Arithmetic, Intrinsic, Primitive, Types, Value, primitives};
use evlis_vm::Operands;

use super::facts::Bounds;
use super::state::Val;
use super::{Flow, Translator};

impl Translator<'_> {
    pub(super) fn on_fixnums(
        &mut self,
        primitive: &'static Primitive,
        twin: Intrinsic,
        operands: &[Val],
    ) -> Flow<Val> {
        let operands = Vec::from_iter(operands.iter().map(|&val| self.expect_fixnum(val)));
        operands.iter().try_for_each(|&val| self.guard_type(val, Types::FIXNUM))?;
        match (twin, &operands[..]) {
            (Intrinsic::Shift | Intrinsic::ShiftLeft | Intrinsic::ShiftRight, &[x, count]) => {
                let (least, most) = twin.fixnum_shift_counts().into_inner();
                let count = self.leftward_count(twin, count, Bounds(least, most))?;
                self.fixnum_shift(x, count)
            }
            _ => self.specialised(primitive, twin, &operands, Operands::FIXNUMS),
        }
    }

    pub(super) fn on_flonums(
        &mut self,
        primitive: &'static Primitive,
        twin: Intrinsic,
        operands: &[Val],
    ) -> Flow<Val> {
        match (twin, operands) {
            // The twin would convert an operand that is known to be a fixnum.
            _ if operands.iter().any(|&val| !self.facts(val).types.overlaps(Types::FLOAT)) => {
                self.deoptimise()
            }
            // The root of a negative flonum is a NaN, where the twin's is a complex number.
            (Intrinsic::Sqrt, &[x]) => {
                let double = self.unbox_float(x);
                Ok(Val::Float(self.ins().sqrt(double)))
            }
            _ => self.specialised(primitive, twin, operands, Operands::FLOATS),
        }
    }

    pub(super) fn one_way_shift(
        &mut self,
        primitive: &'static Primitive,
        way: Intrinsic,
        operands: &[Val],
        seen: Operands,
    ) -> Flow<Val> {
        let (&[x, count], false) = (operands, seen.includes(Operands::OTHER)) else {
            return Ok(self.call_primitive(primitive, operands));
        };
        let count = self.expect_fixnum(count);
        let count = self.leftward_count(way, count, Bounds(0, -Operands::SHIFT_COUNTS.start()))?;
        // If the twin fails, the interpreter runs the instruction again, and so names `primitive`.
        let twin = primitives::named("arithmetic-shift");
        self.specialised(twin, Intrinsic::Shift, &[x, count], seen)
    }

    /// Guards a shift's count, and negates it if the shift is to the right.
    fn leftward_count(&mut self, way: Intrinsic, count: Val, allowed: Bounds) -> Flow<Val> {
        self.guard_bounds(count, allowed)?;
        if way != Intrinsic::ShiftRight {
            return Ok(count);
        }
        self.fixnum_arithmetic(Arithmetic::Subtract, Val::immediate(Value::fixnum(0)), count)
    }
}
