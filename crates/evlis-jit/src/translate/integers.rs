//! Bitwise operations on fixnums, and all the operations on [wide](super::wide) integers.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::F64;
use cranelift_codegen::ir::{self, InstBuilder};
use evlis_runtime::value::layout::{TAG_BITS, TAG_MASK};
use evlis_runtime::{
    Arithmetic, Bitwise, Comparison, Division, Intrinsic, Primitive, Types, Value,
};
use evlis_vm::Operands;

use super::facts::{Bounds, Facts};
use super::numbers::integer_condition;
use super::range::Range;
use super::state::{Meaning, Val};
use super::wide::{Wide, constant_bits};
use super::{Flow, Translator};
use crate::helpers;

const SHIFT_COUNTS: Bounds = Bounds(*Operands::SHIFT_COUNTS.start(), *Operands::SHIFT_COUNTS.end());
/// Only powers of up to this many bits are worked out at compile time.
const MAX_FOLDED_BITS: u128 = 256;

impl Translator<'_> {
    /// The result of an operation on integer constants, such as the mask `(- (expt 2 64) 1)`.
    pub(super) fn fold(&mut self, primitive: &Primitive, operands: &[Val]) -> Option<Val> {
        let constants = operands.iter().map(|&val| constant_bits(val).map(|(bits, _)| bits));
        let is_cheap = match (primitive.intrinsic?, &constants.collect::<Option<Vec<_>>>()?[..]) {
            (Intrinsic::Power, &[base @ 1..=u128::MAX, exponent @ ..=MAX_FOLDED_BITS]) => {
                u128::from(base.ilog2()) * exponent <= MAX_FOLDED_BITS
            }
            (Intrinsic::Shift, &[_, count]) => (count as i128).unsigned_abs() <= MAX_FOLDED_BITS,
            (Intrinsic::Arithmetic(_) | Intrinsic::Division(_) | Intrinsic::Bitwise(_), [_, _]) => {
                true
            }
            (Intrinsic::ShiftLeft | Intrinsic::ShiftRight, &[_, count]) => count <= MAX_FOLDED_BITS,
            (Intrinsic::OnFixnums(_), _) => true,
            _ => false,
        };
        let values = Vec::from_iter(operands.iter().filter_map(|val| val.as_constant()));
        let result = is_cheap.then(|| primitive.call(&mut self.vm.runtime, &values))?.ok()?;
        Some(self.constant(result))
    }

    pub(super) fn bitwise(&mut self, operation: Bitwise, a: ir::Value, b: ir::Value) -> ir::Value {
        match operation {
            Bitwise::And => self.ins().band(a, b),
            Bitwise::Or => self.ins().bor(a, b),
            Bitwise::Xor => self.ins().bxor(a, b),
        }
    }

    pub(super) fn fixnum_bitwise(&mut self, operation: Bitwise, x: Val, y: Val) -> Flow<Val> {
        let [a, b] = self.guard_fixnums(x, y)?;
        let [first, second] = [x, y].map(|val| Range::of_bounds(self.facts(val).bounds));
        let bounds = first.bitwise(operation, second).and_then(Range::bounds);
        let result = self.bitwise(operation, a, b);
        Ok(self.define(result, Facts::fixnum(bounds.unwrap_or(Bounds::FIXNUM))))
    }

    /// Guards a shift's count. Returns its bounds, and how far it shifts to the left and to the
    /// right, of which at least one is zero.
    fn shift_counts(&mut self, count: Val) -> Flow<(Bounds, [Option<ir::Value>; 2])> {
        self.guard_bounds(count, SHIFT_COUNTS)?;
        let bounds = self.facts(count).bounds;
        let word = self.word(count);
        let (forwards, zero) = (self.untagged(count, word), self.integer(0));
        let backwards = match count.as_fixnum() {
            Some(n) => self.integer(n.unsigned_abs()),
            None => self.ins().ineg(forwards),
        };
        let ways = [(forwards, bounds.1 > 0), (backwards, bounds.0 < 0)];
        let goes_both_ways = ways[0].1 && ways[1].1;
        let counts = ways.map(|(count, is_possible)| {
            is_possible.then(|| if goes_both_ways { self.ins().smax(count, zero) } else { count })
        });
        Ok((bounds, counts))
    }

    pub(super) fn fixnum_shift(&mut self, x: Val, count: Val) -> Flow<Val> {
        self.guard_type(x, Types::FIXNUM)?;
        let (counts, [left, right]) = self.shift_counts(count)?;
        let range = Range::of_bounds(self.facts(x).bounds).shift(counts.1.clamp(-127, 127));
        let (mut word, bounds) = (self.word(x), range.and_then(Range::bounds));
        if let Some(left) = left {
            let shifted = self.ins().ishl(word, left);
            if bounds.is_none() {
                let restored = self.ins().sshr(shifted, left);
                let lost_nothing = self.ins().icmp(IntCC::Equal, restored, word);
                self.guard(lost_nothing);
            }
            word = shifted;
        }
        if let Some(mut right) = right {
            if counts.0 < -63 {
                let most = self.integer(63);
                right = self.ins().smin(right, most);
            }
            let shifted = self.ins().sshr(word, right);
            word = self.ins().band_imm_s(shifted, !TAG_MASK as i64);
        }
        Ok(self.define(word, Facts::fixnum(bounds.unwrap_or(Bounds::FIXNUM))))
    }

    pub(super) fn guard_bounds(&mut self, x: Val, bounds: Bounds) -> Flow {
        self.guard_type(x, Types::FIXNUM)?;
        let known = self.facts(x).bounds;
        if known.1 < bounds.0 || known.0 > bounds.1 {
            return self.deoptimise();
        } else if !known.is_within(bounds) {
            let word = self.word(x);
            let moved = self.ins().iadd_imm_s(word, -bounds.0 << TAG_BITS);
            let span = (bounds.1 - bounds.0) << TAG_BITS;
            let fits = self.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, moved, span);
            self.guard(fits);
            self.learn(x, |facts| facts.bounds = facts.bounds.clamped(bounds));
        }
        Ok(())
    }

    /// Emits an operation that has seen only integers of up to 128 bits. Returns `None` if it needs
    /// a call to its primitive.
    pub(super) fn wide_operation(
        &mut self,
        intrinsic: Intrinsic,
        operands: &[Val],
        seen: Operands,
    ) -> Flow<Option<Val>> {
        // Only an integer of one word is unboxed, so a larger operand must be unboxed already.
        let ranges = Vec::from_iter(operands.iter().map(|&val| self.range_in(&self.state, val)));
        let has_large = ranges.iter().flatten().any(|range| !range.is_within(Range::WORD));
        let has_unknown = ranges.contains(&None);
        if has_unknown
            && ((seen.includes(Operands::TWO_WORDS) && !has_large)
                || !self.speculation.narrows_integers)
        {
            return Ok(None);
        }
        let is_negative = seen.includes(Operands::NEGATIVE);
        let Some((&first, rest)) = operands.split_first() else { return Ok(None) };
        let x = self.unbox_integer(first, is_negative)?;
        let result = match (intrinsic, rest) {
            (Intrinsic::Shift, &[count]) => self.wide_shift(x, count, seen)?,
            (Intrinsic::Division(division), &[y]) => self.wide_divide(division, x, y, seen)?,
            (Intrinsic::Arithmetic(_) | Intrinsic::Bitwise(_), [_, ..]) => {
                let mut total = Some(x);
                for &next in rest {
                    let next = self.unbox_integer(next, is_negative)?;
                    total = total.and_then(|total| self.combine(intrinsic, [total, next], seen));
                }
                total
            }
            (Intrinsic::Compare(comparison), &[y]) => {
                let y = self.unbox_integer(y, is_negative)?;
                return Ok(self.wide_compare(comparison, x, y));
            }
            (Intrinsic::Parity(remainder), []) => {
                let bit = self.ins().band_imm_u(x.low, 1);
                let flag = self.equals(bit, remainder.into());
                return Ok(Some(self.test(flag, Meaning::Nothing)));
            }
            (Intrinsic::Inexact, []) if x.range.is_within(Range::UNSIGNED) => {
                return Ok(Some(Val::Float(self.ins().fcvt_from_uint(F64, x.low))));
            }
            _ => None,
        };
        Ok(result.map(|result| self.integer_result(result)))
    }

    /// The range that feedback suggests for every operand.
    fn likely_range(&self, seen: Operands) -> Range {
        match (seen.includes(Operands::NEGATIVE), seen.includes(Operands::TWO_WORDS)) {
            (false, false) if self.speculation.narrows_integers => Range::UNSIGNED,
            (true, false) if self.speculation.narrows_integers => Range::SIGNED,
            (false, true) if self.speculation.narrows_integers => Range::up_to(u128::MAX),
            _ => Range { below: u128::MAX, above: u128::MAX },
        }
    }

    /// The operands and the range of their result. If that may not fit in 128 bits, the operands
    /// are first narrowed to what the feedback suggests.
    fn fit<const N: usize>(
        &mut self,
        operands: [Wide; N],
        seen: Operands,
        range_of: impl Fn([Range; N]) -> Option<Range>,
    ) -> Option<([Wide; N], Range)> {
        if let Some(range) = range_of(operands.map(|wide| wide.range)) {
            return Some((operands, range));
        }
        let likely = self.likely_range(seen);
        // An operand that is known to be a large word, such as a multiplier, is not a signed one.
        let limit = |wide: Wide| match likely {
            Range::SIGNED if wide.range.is_within(Range::UNSIGNED) => Range::UNSIGNED,
            _ => likely,
        };
        let range = range_of(operands.map(|wide| wide.range.intersection(limit(wide))))?;
        Some((operands.map(|wide| self.narrow(wide, limit(wide))), range))
    }

    fn combine(
        &mut self,
        intrinsic: Intrinsic,
        operands: [Wide; 2],
        seen: Operands,
    ) -> Option<Wide> {
        let ([x, y], range) = self.fit(operands, seen, |[x, y]| x.combined(intrinsic, y))?;
        let [low, full] = [(x.low, y.low), (x.full, y.full)].map(|(a, b)| match intrinsic {
            Intrinsic::Bitwise(operation) => self.bitwise(operation, a, b),
            Intrinsic::Arithmetic(Arithmetic::Add) => self.ins().iadd(a, b),
            Intrinsic::Arithmetic(Arithmetic::Subtract) => self.ins().isub(a, b),
            _ => self.ins().imul(a, b),
        });
        Some(Wide { low, full, range })
    }

    fn wide_shift(&mut self, x: Wide, count: Val, seen: Operands) -> Flow<Option<Wide>> {
        let (counts, [left, right]) = self.shift_counts(count)?;
        // A shift to the right needs the high half, unless the integer is a word.
        let x = match self.likely_range(seen) {
            Range::UNSIGNED if right.is_some() => self.narrow(x, Range::UNSIGNED),
            _ => x,
        };
        let Some(([x], range)) = self.fit([x], seen, |[x]| x.shift(counts.1.clamp(-127, 127)))
        else {
            return Ok(None);
        };
        let (mut low, mut full) = (x.low, x.full);
        if let Some(left) = left {
            (low, full) = (self.ins().ishl(low, left), self.ins().ishl(full, left));
        }
        if let Some(right) = right {
            full = match x.range.is_signed() {
                true => self.ins().sshr(full, right),
                false => self.ins().ushr(full, right),
            };
            low = match x.range.is_within(Range::UNSIGNED) && counts.0 >= -63 {
                true => self.ins().ushr(low, right),
                false => self.ins().isplit(full).0,
            };
        }
        Ok(Some(Wide { low, full, range }))
    }

    fn wide_divide(
        &mut self,
        division: Division,
        x: Wide,
        divisor: Val,
        seen: Operands,
    ) -> Flow<Option<Wide>> {
        let is_quotient = matches!(division, Division::Quotient | Division::FloorQuotient);
        let floors = matches!(division, Division::Modulo | Division::FloorQuotient);
        let power_of_two = constant_bits(divisor)
            .filter(|(bits, range)| bits.is_power_of_two() && !range.is_signed())
            .map(|(bits, _)| bits);
        // For a power of two, flooring division is a mask or a shift whatever the dividend's sign.
        let likely = self.likely_range(seen);
        let x = match floors && power_of_two.is_some() {
            false if x.range.is_signed() && likely.is_signed() => {
                let is_supported =
                    division == Division::Modulo && self.speculation.narrows_integers;
                return is_supported.then(|| self.signed_modulo(x, divisor)).transpose();
            }
            false if !likely.is_signed() => self.narrow(x, likely),
            _ => x,
        };
        match power_of_two {
            Some(power) if is_quotient => {
                let count = Value::fixnum(-i64::from(power.ilog2()));
                return self.wide_shift(x, Val::immediate(count), seen);
            }
            Some(power) => {
                let mask = self.wide_constant(power - 1, Range::up_to(power - 1));
                return Ok(self.combine(Intrinsic::Bitwise(Bitwise::And), [x, mask], seen));
            }
            None => {}
        }
        let y = self.unbox_integer(divisor, seen.includes(Operands::NEGATIVE))?;
        let is_word = x.range.is_within(Range::UNSIGNED);
        if !y.range.intersection(likely).is_within(Range::UNSIGNED) || (is_quotient && !is_word) {
            return Ok(None);
        }
        let y = self.narrow(y, Range::UNSIGNED);
        self.guard(y.low);
        let low = match (is_quotient, is_word) {
            (true, _) => self.ins().udiv(x.low, y.low),
            (false, true) => self.ins().urem(x.low, y.low),
            (false, false) => {
                let high = self.high_half(x);
                self.call_host(helpers::wide_remainder as *const (), &[x.low, high, y.low])
            }
        };
        let range =
            if is_quotient { x.range } else { Range::up_to(y.range.above.saturating_sub(1)) };
        Ok(Some(self.widen(low, range)))
    }

    fn signed_modulo(&mut self, x: Wide, divisor: Val) -> Flow<Wide> {
        let y = self.unbox_integer(divisor, false)?;
        let y = self.narrow(y, Range::UNSIGNED);
        self.guard(y.low);
        let high = self.high_half(x);
        let low = self.call_host(helpers::signed_modulo as *const (), &[x.low, high, y.low]);
        Ok(self.widen(low, Range::up_to(y.range.above.saturating_sub(1))))
    }

    /// Arithmetic on a float and an unboxed word, as when a random word is scaled to below 1.
    pub(super) fn word_with_float(
        &mut self,
        intrinsic: Intrinsic,
        operands: &[Val],
    ) -> Option<Val> {
        let (Intrinsic::Arithmetic(operation), &[x, y]) = (intrinsic, operands) else {
            return None;
        };
        let (word, float) = match (x, y) {
            (Val::Wide(index), _) => (self.wides[index], y),
            // An exact zero would be a wrong divisor.
            (_, Val::Wide(index)) if operation != Arithmetic::Divide => (self.wides[index], x),
            _ => return None,
        };
        if !word.range.is_within(Range::UNSIGNED) || !self.is_known(float, Types::FLOAT) {
            return None;
        }
        let converted = self.ins().fcvt_from_uint(F64, word.low);
        let [a, b] = [x, y].map(|val| if val == float { self.unbox_float(val) } else { converted });
        Some(Val::Float(self.float_arithmetic(operation, a, b)))
    }

    fn wide_compare(&mut self, comparison: Comparison, x: Wide, y: Wide) -> Option<Val> {
        let (both, condition) = (x.range.union(y.range).checked()?, integer_condition(comparison));
        let condition = if both.is_signed() { condition } else { condition.unsigned() };
        let flag = match both.is_within(Range::UNSIGNED) || both.is_within(Range::SIGNED) {
            true => self.ins().icmp(condition, x.low, y.low),
            false => self.ins().icmp(condition, x.full, y.full),
        };
        Some(self.test(flag, Meaning::Nothing))
    }
}
