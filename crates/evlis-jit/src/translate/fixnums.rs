//! Arithmetic on fixnums, with the overflow checks that their bounds leave open.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InstBuilder};
use evlis_runtime::value::layout::*;
use evlis_runtime::{Arithmetic, Bitwise, Comparison, Division, Intrinsic, Types, Value};

use super::facts::{Bounds, Facts};
use super::numbers::integer_condition;
use super::state::{Meaning, Val};
use super::{Flow, Translator};

impl Translator<'_> {
    /// The result of adding, subtracting or multiplying two fixnums, and whether it overflowed.
    pub(super) fn overflowing(
        &mut self,
        operation: Arithmetic,
        [a, b]: [ir::Value; 2],
        y: Val,
    ) -> (ir::Value, ir::Value) {
        match (operation, y.as_fixnum()) {
            (Arithmetic::Add | Arithmetic::Subtract, Some(n)) => {
                // Adding a constant overflowed if the sum moved the wrong way.
                let step = if operation == Arithmetic::Add { n } else { -n };
                let sum = self.ins().iadd_imm_s(a, step.wrapping_shl(TAG_BITS));
                let wrong_way =
                    if step < 0 { IntCC::SignedGreaterThan } else { IntCC::SignedLessThan };
                (sum, self.ins().icmp(wrong_way, sum, a))
            }
            (Arithmetic::Add, _) => self.ins().sadd_overflow(a, b),
            (Arithmetic::Subtract, _) => self.ins().ssub_overflow(a, b),
            _ => {
                let factor = self.untagged(y, b);
                self.ins().smul_overflow(a, factor)
            }
        }
    }

    pub(super) fn untagged(&mut self, val: Val, word: ir::Value) -> ir::Value {
        match val.as_fixnum() {
            Some(n) => self.integer(n as u64),
            None => self.ins().sshr_imm_u(word, i64::from(TAG_BITS)),
        }
    }

    pub(super) fn fixnum_arithmetic(&mut self, operation: Arithmetic, x: Val, y: Val) -> Flow<Val> {
        if let Some(result) =
            x.as_constant().zip(y.as_constant()).and_then(|(a, b)| operation.of_fixnums(a, b))
        {
            return Ok(Val::immediate(result));
        } else if operation == Arithmetic::Divide {
            let remainder = self.divide(Division::Remainder, x, y)?;
            let remainder = self.word(remainder);
            self.guard_not(remainder);
            return self.divide(Division::Quotient, x, y);
        }
        let commutes = operation != Arithmetic::Subtract;
        let (x, y) = if commutes && x.as_fixnum().is_some() { (y, x) } else { (x, y) };
        let [a, b] = self.guard_fixnums(x, y)?;
        let (Bounds(p, q), Bounds(r, s)) = (self.facts(x).bounds, self.facts(y).bounds);
        let bounds = match operation {
            Arithmetic::Add => Bounds(p + r, q + s),
            Arithmetic::Subtract => Bounds(p - s, q - r),
            _ => {
                let corners = [(p, r), (p, s), (q, r), (q, s)].map(|(m, n)| m.saturating_mul(n));
                Bounds(
                    corners.into_iter().fold(i64::MAX, i64::min),
                    corners.into_iter().fold(i64::MIN, i64::max),
                )
            }
        };
        let result = match operation {
            _ if !bounds.is_within(Bounds::FIXNUM) => {
                let (result, overflowed) = self.overflowing(operation, [a, b], y);
                self.guard_not(overflowed);
                result
            }
            Arithmetic::Add => self.ins().iadd(a, b),
            Arithmetic::Subtract => self.ins().isub(a, b),
            _ => {
                let factor = self.untagged(y, b);
                self.ins().imul(a, factor)
            }
        };
        let zero_bits = match (operation, self.facts(x).zero_bits, self.facts(y).zero_bits) {
            (Arithmetic::Multiply, first, second) => first.saturating_add(second),
            (_, first, second) => first.min(second),
        };
        Ok(self
            .define(result, Facts { zero_bits, ..Facts::fixnum(bounds.clamped(Bounds::FIXNUM)) }))
    }

    fn divide(&mut self, division: Division, x: Val, y: Val) -> Flow<Val> {
        let [a, b] = self.guard_fixnums(x, y)?;
        let (dividend, divisor) = (self.facts(x).bounds, self.facts(y).bounds);
        let is_quotient = matches!(division, Division::Quotient | Division::FloorQuotient);
        let floors = matches!(division, Division::Modulo | Division::FloorQuotient);
        if divisor.0 <= 0 {
            self.guard(b);
        } else if let Some(power) = y.as_fixnum().filter(|d| d.count_ones() == 1)
            && (floors || dividend.0 >= 0)
        {
            let fixnum = |n| Val::immediate(Value::fixnum(n));
            return match is_quotient {
                true => self.fixnum_shift(x, fixnum(-i64::from(power.ilog2()))),
                false => self.fixnum_bitwise(Bitwise::And, x, fixnum(power - 1)),
            };
        }
        let largest = divisor.0.abs().max(divisor.1.abs()).max(1) - 1;
        let bounds = match (is_quotient, divisor.0 > 0 && (floors || dividend.0 >= 0)) {
            (true, _) if divisor.0 > 0 => Bounds(dividend.0.min(0), dividend.1.max(0)),
            (true, _) => Bounds::FIXNUM,
            (false, true) => Bounds(0, largest),
            (false, false) => Bounds(-largest, largest),
        };
        let (quotient, remainder) = match y.as_fixnum() {
            Some(d @ 2..) => self.divide_by_constant(a, d),
            _ if is_quotient && !floors => (self.ins().sdiv(a, b), a),
            _ if !is_quotient => (a, self.ins().srem(a, b)),
            _ => (self.ins().sdiv(a, b), self.ins().srem(a, b)),
        };
        let mut result = if is_quotient { quotient } else { remainder };
        if floors && !(dividend.0 >= 0 && divisor.0 > 0) {
            // Truncation rounded up if the remainder is not zero and differs in sign from the divisor.
            let signs = self.ins().bxor(remainder, b);
            let signs = self.ins().select(remainder, signs, remainder);
            let mask = self.ins().sshr_imm_u(signs, 63);
            let correction = if is_quotient { mask } else { self.ins().band(mask, b) };
            result = self.ins().iadd(result, correction);
        }
        if is_quotient {
            if divisor.0 <= 0 {
                let is_too_large = self.equals(result, Value::MAX_FIXNUM as u64 + 1);
                self.guard_not(is_too_large);
            }
            result = self.ins().ishl_imm_u(result, i64::from(TAG_BITS));
        }
        Ok(self.define(result, Facts::fixnum(bounds)))
    }

    /// Divides so that the remainder is never negative, as `floored` does for a positive divisor.
    fn divide_euclidean(&mut self, floored: Division, x: Val, y: Val) -> Flow<Val> {
        if y.as_fixnum().is_some_and(|divisor| divisor > 0 && divisor.count_ones() == 1) {
            return self.divide(floored, x, y);
        }
        let is_modulo = floored == Division::Modulo;
        let truncated =
            self.divide(if is_modulo { Division::Remainder } else { Division::Quotient }, x, y)?;
        if self.facts(x).bounds.0 >= 0 {
            return Ok(truncated);
        }
        // Only a negative dividend needs a correction. The branch keeps that off the usual path.
        let [a, b, word] = [x, y, truncated].map(|val| self.word(val));
        let (done, result) = self.join_block(I64);
        let is_negative = self.ins().icmp_imm_s(IntCC::SignedLessThan, a, 0);
        self.branch_to(is_negative, false, done, &[word]);
        let (remainder, corrected) = if is_modulo {
            let size = self.ins().iabs(b);
            (word, self.ins().iadd(word, size))
        } else {
            let quotient = self.untagged(truncated, word);
            let multiple = self.ins().imul(quotient, b);
            let sign = self.ins().sshr_imm_u(b, 63);
            let sign = self.ins().bor_imm_u(sign, 1);
            let step = self.ins().ishl_imm_u(sign, i64::from(TAG_BITS));
            (self.ins().isub(a, multiple), self.ins().isub(word, step))
        };
        let corrected = self.ins().select(remainder, corrected, word);
        self.jump(done, &[corrected]);
        self.block = done;
        let Bounds(least, greatest) = self.facts(truncated).bounds;
        let bounds = match is_modulo {
            true => Bounds(0, greatest),
            false if self.facts(y).bounds.0 > 0 => Bounds(least, greatest),
            false => Bounds::FIXNUM,
        };
        Ok(self.define(result, Facts::fixnum(bounds)))
    }

    /// The untagged quotient and the tagged remainder, by multiplying with a reciprocal.
    fn divide_by_constant(&mut self, dividend: ir::Value, divisor: i64) -> (ir::Value, ir::Value) {
        // The reciprocal is too large by a part in 2^62 at most, which cannot carry a 61-bit
        // dividend past the next multiple; a negative product is then one below the quotient.
        let shift = (divisor - 1).ilog2() + 62;
        let reciprocal = self.integer(((1u128 << shift) / divisor as u128 + 1) as u64);
        let high = self.ins().smulhi(dividend, reciprocal);
        let below = self.ins().sshr_imm_u(high, i64::from(shift + TAG_BITS - 64));
        let is_negative = self.ins().ushr_imm_u(dividend, 63);
        let quotient = self.ins().iadd(below, is_negative);
        let multiple = self.ins().imul_imm_s(quotient, divisor << TAG_BITS);
        (quotient, self.ins().isub(dividend, multiple))
    }

    pub(super) fn binary_fixnum(
        &mut self,
        intrinsic: Intrinsic,
        x: Val,
        y: Val,
    ) -> Flow<Option<Val>> {
        Ok(match intrinsic {
            Intrinsic::Division(division) => Some(self.divide(division, x, y)?),
            Intrinsic::Euclidean(floored) => Some(self.divide_euclidean(floored, x, y)?),
            Intrinsic::Bitwise(operation) => Some(self.fixnum_bitwise(operation, x, y)?),
            Intrinsic::Shift => Some(self.fixnum_shift(x, y)?),
            Intrinsic::Extreme(keeps_first) => {
                let [a, b] = self.guard_fixnums(x, y)?;
                let holds = self.ins().icmp(integer_condition(keeps_first), a, b);
                let result = self.ins().select(holds, a, b);
                Some(self.define(result, Facts::fixnum(self.facts(x).join(self.facts(y)).bounds)))
            }
            _ => None,
        })
    }

    pub(super) fn unary_fixnum(&mut self, intrinsic: Intrinsic, x: Val) -> Flow<Option<Val>> {
        self.guard_type(x, Types::FIXNUM)?;
        let (word, zero) = (self.word(x), Val::immediate(Value::fixnum(0)));
        Ok(Some(match intrinsic {
            Intrinsic::Exact | Intrinsic::Round(_) => x,
            Intrinsic::Inexact => Val::Float(self.convert_to_double(x, false)?),
            Intrinsic::Arithmetic(Arithmetic::Subtract) => {
                self.fixnum_arithmetic(Arithmetic::Subtract, zero, x)?
            }
            Intrinsic::Abs => {
                let negated = self.fixnum_arithmetic(Arithmetic::Subtract, zero, x)?;
                return self.binary_fixnum(Intrinsic::Extreme(Comparison::Greater), x, negated);
            }
            Intrinsic::Parity(remainder) => {
                let low_bit = self.ins().band_imm_u(word, Value::fixnum(1).bits() as i64);
                let flag = self.ins().icmp_imm_u(
                    if remainder == 0 { IntCC::Equal } else { IntCC::NotEqual },
                    low_bit,
                    0,
                );
                self.test(flag, Meaning::Nothing)
            }
            _ => return Ok(None),
        }))
    }
}
