//! Arithmetic, specialised to the operands that each instruction has seen.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{self, InstBuilder};
use evlis_runtime::value::layout::*;
use evlis_runtime::{Arithmetic, Comparison, Intrinsic, Primitive, Types, Value};
use evlis_vm::Operands;

use super::facts::Facts;
use super::flow::Path;
use super::state::{Meaning, Val};
use super::{Flow, Translator};

/// Which code to generate for one operation.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Fixnums,
    Floats,
    /// Doubles, with any operand that is a fixnum converted.
    Mixed,
    /// Decide at run time between `Fixnums` and `Mixed`.
    Either,
}

pub(super) fn integer_condition(comparison: Comparison) -> IntCC {
    match comparison {
        Comparison::Equal => IntCC::Equal,
        Comparison::Less => IntCC::SignedLessThan,
        Comparison::Greater => IntCC::SignedGreaterThan,
        Comparison::LessOrEqual => IntCC::SignedLessThanOrEqual,
        Comparison::GreaterOrEqual => IntCC::SignedGreaterThanOrEqual,
    }
}

fn float_condition(comparison: Comparison) -> FloatCC {
    match comparison {
        Comparison::Equal => FloatCC::Equal,
        Comparison::Less => FloatCC::LessThan,
        Comparison::Greater => FloatCC::GreaterThan,
        Comparison::LessOrEqual => FloatCC::LessThanOrEqual,
        Comparison::GreaterOrEqual => FloatCC::GreaterThanOrEqual,
    }
}

impl Translator<'_> {
    /// `seen` is `None` when the primitive was called as a first-class value, which records no
    /// feedback.
    pub(super) fn numeric(
        &mut self,
        primitive: &'static Primitive,
        intrinsic: Intrinsic,
        operands: &[Val],
        seen: Option<Operands>,
    ) -> Flow<Val> {
        if let Some(constant) = self.fold(primitive, operands) {
            return Ok(constant);
        }
        let seen = match seen {
            Some(Operands::UNSEEN) if self.speculation.prunes => return self.deoptimise(),
            Some(Operands::UNSEEN) | None => Operands::FIXNUMS.with(Operands::OTHER),
            Some(seen) if self.speculation.trusts_feedback => seen,
            Some(seen) => seen.with(Operands::OTHER),
        };
        match intrinsic {
            Intrinsic::OnFixnums(&twin) => self.on_fixnums(primitive, twin, operands),
            Intrinsic::OnFlonums(&twin) => self.on_flonums(primitive, twin, operands),
            Intrinsic::ShiftLeft | Intrinsic::ShiftRight => {
                self.one_way_shift(primitive, intrinsic, operands, seen)
            }
            _ => self.specialised(primitive, intrinsic, operands, seen),
        }
    }

    /// Emits the operation for the operands in `seen`, with guards against the others.
    pub(super) fn specialised(
        &mut self,
        primitive: &'static Primitive,
        intrinsic: Intrinsic,
        operands: &[Val],
        seen: Operands,
    ) -> Flow<Val> {
        let narrowed: Vec<_>;
        let operands = if seen == Operands::FIXNUMS {
            narrowed = operands.iter().map(|&val| self.expect_fixnum(val)).collect();
            &narrowed
        } else {
            operands
        };
        let zero = Val::immediate(Value::fixnum(0));
        let (intrinsic, pair) = match (intrinsic, operands) {
            (Intrinsic::CompareWithZero(comparison), &[x]) => {
                (Intrinsic::Compare(comparison), Some([x, zero]))
            }
            (Intrinsic::Square, &[x]) => {
                (Intrinsic::Arithmetic(Arithmetic::Multiply), Some([x, x]))
            }
            (_, &[x, y]) => (intrinsic, Some([x, y])),
            _ => (intrinsic, None),
        };
        let spelled_out = pair.as_ref().map_or(operands, |pair| pair);
        let unboxed = match seen {
            Operands::COMPLEX => self.complex_operation(intrinsic, spelled_out)?,
            _ if seen.is_wide() => self.wide_operation(intrinsic, spelled_out, seen)?,
            _ => self.word_with_float(intrinsic, spelled_out),
        };
        if let Some(result) = unboxed {
            return Ok(result);
        }
        let is_unusual = seen.includes(Operands::WIDE.with(Operands::COMPLEX));
        let seen = if is_unusual { seen.with(Operands::OTHER) } else { seen };
        let special = match (intrinsic, pair, operands) {
            (_, Some(pair), _)
                if seen.includes(Operands::OTHER) && seen.includes(Operands::FIXNUMS) =>
            {
                self.fixnums_or_call(primitive, intrinsic, pair, operands)
            }
            _ if seen.includes(Operands::OTHER) => None,
            (Intrinsic::Compare(comparison), Some([x, y]), _) => {
                Some(self.compare(comparison, x, y, seen)?)
            }
            (Intrinsic::Arithmetic(operation), Some([x, y]), _) => {
                Some(self.arithmetic(operation, x, y, seen)?)
            }
            (Intrinsic::Arithmetic(operation), _, &[first, ref rest @ ..]) if !rest.is_empty() => {
                Some(rest.iter().try_fold(first, |total, &next| {
                    self.arithmetic(operation, total, next, seen)
                })?)
            }
            (_, Some([x, y]), _) if seen == Operands::FIXNUMS => {
                self.binary_fixnum(intrinsic, x, y)?
            }
            (Intrinsic::Extreme(_) | Intrinsic::Bitwise(_), _, &[first, ref rest @ ..])
                if seen == Operands::FIXNUMS =>
            {
                self.guard_type(first, Types::FIXNUM)?;
                rest.iter().try_fold(Some(first), |best, &next| {
                    best.map_or(Ok(None), |best| self.binary_fixnum(intrinsic, best, next))
                })?
            }
            (Intrinsic::Compare(comparison), _, &[x, y, z]) if seen == Operands::FIXNUMS => {
                let ([a, b], [_, c]) = (self.guard_fixnums(x, y)?, self.guard_fixnums(y, z)?);
                let [first, second] = [(a, b), (b, c)]
                    .map(|(a, b)| self.ins().icmp(integer_condition(comparison), a, b));
                let both = self.ins().band(first, second);
                Some(self.test(both, Meaning::Nothing))
            }
            (_, _, &[x]) if seen == Operands::FIXNUMS => self.unary_fixnum(intrinsic, x)?,
            (_, _, &[x]) if seen == Operands::FLOATS => self.unary_float(intrinsic, x)?,
            (Intrinsic::Inexact, _, &[x]) => Some(Val::Float(self.convert_to_double(x, false)?)),
            _ => None,
        };
        Ok(special.unwrap_or_else(|| self.call_primitive(primitive, operands)))
    }

    // Choosing what to generate.

    fn mode(&self, x: Val, y: Val, seen: Operands) -> Mode {
        let all = |types| self.is_known(x, types) && self.is_known(y, types);
        let any = |types| self.is_known(x, types) || self.is_known(y, types);
        if all(Types::FIXNUM) || (seen == Operands::FIXNUMS && !any(Types::FLOAT)) {
            Mode::Fixnums
        } else if !seen.includes(Operands::MIXED)
            && !any(Types::FIXNUM)
            && (seen == Operands::FLOATS || any(Types::FLOAT))
        {
            Mode::Floats
        } else if any(Types::FLOAT) || !seen.includes(Operands::FIXNUMS) {
            Mode::Mixed
        } else {
            Mode::Either
        }
    }

    fn are_fixnums(&mut self, [x, y]: [ir::Value; 2]) -> ir::Value {
        let both = self.ins().bor(x, y);
        self.has_tag(both, FIXNUM_TAG)
    }

    pub(super) fn guard_fixnums(&mut self, x: Val, y: Val) -> Flow<[ir::Value; 2]> {
        self.guard_type(x, Types::FIXNUM)?;
        self.guard_type(y, Types::FIXNUM)?;
        Ok([x, y].map(|val| self.word(val)))
    }

    fn doubles(&mut self, x: Val, y: Val, mode: Mode, must_be_exact: bool) -> Flow<[ir::Value; 2]> {
        match (mode, self.is_known(x, Types::FIXNUM), self.is_known(y, Types::FIXNUM)) {
            (Mode::Floats, ..) => Ok([x, y].map(|val| self.unbox_float(val))),
            (_, true, _) => Ok([self.convert_to_double(x, must_be_exact)?, self.unbox_float(y)]),
            (_, _, true) => Ok([self.unbox_float(x), self.convert_to_double(y, must_be_exact)?]),
            _ => {
                if mode == Mode::Mixed
                    && !self.is_known(x, Types::FLOAT)
                    && !self.is_known(y, Types::FLOAT)
                {
                    let words = [x, y].map(|val| self.word(val));
                    let are_fixnums = self.are_fixnums(words);
                    self.guard_not(are_fixnums);
                }
                Ok([
                    self.convert_to_double(x, must_be_exact)?,
                    self.convert_to_double(y, must_be_exact)?,
                ])
            }
        }
    }

    /// Emits both branches of [`Mode::Either`]. Each produces a value of the IR type `kind`.
    fn either(
        &mut self,
        x: Val,
        y: Val,
        kind: ir::Type,
        mut way: impl FnMut(&mut Self, Mode) -> Flow<ir::Value>,
    ) -> ir::Value {
        let words = [x, y].map(|val| self.word(val));
        self.checkpoint();
        let (done, result) = self.join_block(kind);
        let are_fixnums = self.are_fixnums(words);
        let (fixnums, others) = self.fork(are_fixnums, false);
        for (block, mode) in [(fixnums, Mode::Fixnums), (others, Mode::Either)] {
            let before = self.state.clone();
            self.block = block;
            if mode == Mode::Fixnums {
                [x, y]
                    .into_iter()
                    .for_each(|val| self.learn(val, |facts| facts.types = Types::FIXNUM));
            }
            if let Ok(value) = way(self, mode) {
                self.jump(done, &[value]);
            }
            self.state = before;
        }
        self.block = done;
        result
    }

    // The operations.

    fn compare(&mut self, comparison: Comparison, x: Val, y: Val, seen: Operands) -> Flow<Val> {
        let flag_for = |this: &mut Self, mode| {
            Ok(if mode == Mode::Fixnums {
                let [a, b] = this.guard_fixnums(x, y)?;
                this.ins().icmp(integer_condition(comparison), a, b)
            } else {
                let [a, b] = this.doubles(x, y, mode, true)?;
                this.ins().fcmp(float_condition(comparison), a, b)
            })
        };
        if let (Some(a), Some(b)) = (x.as_fixnum(), y.as_fixnum()) {
            return Ok(Val::boolean(comparison.holds(&a, &b)));
        }
        let (flag, meaning) = match self.mode(x, y, seen) {
            Mode::Either => (self.either(x, y, I8, flag_for), Meaning::Nothing),
            Mode::Fixnums => (flag_for(self, Mode::Fixnums)?, Meaning::Ordered(x, comparison, y)),
            mode => (flag_for(self, mode)?, Meaning::Nothing),
        };
        Ok(self.test(flag, meaning))
    }

    fn arithmetic(&mut self, operation: Arithmetic, x: Val, y: Val, seen: Operands) -> Flow<Val> {
        let result_for = |this: &mut Self, mode| {
            if mode == Mode::Fixnums {
                return this.fixnum_arithmetic(operation, x, y);
            }
            if operation == Arithmetic::Divide && mode != Mode::Floats {
                this.guard_divisor(y);
            }
            let [a, b] = this.doubles(x, y, mode, false)?;
            Ok(Val::Float(this.float_arithmetic(operation, a, b)))
        };
        match self.mode(x, y, seen) {
            Mode::Either => {
                let word = self.either(x, y, I64, |this, mode| {
                    result_for(this, mode).map(|val| this.word(val))
                });
                Ok(self.define(word, Facts::of(Types::FIXNUM | Types::FLOAT)))
            }
            mode => result_for(self, mode),
        }
    }

    /// Guards that the value is not an exact zero.
    pub(super) fn guard_divisor(&mut self, divisor: Val) {
        if self.facts(divisor).types.overlaps(Types::FIXNUM) {
            let word = self.word(divisor);
            self.guard(word);
        }
    }

    pub(super) fn float_arithmetic(
        &mut self,
        operation: Arithmetic,
        a: ir::Value,
        b: ir::Value,
    ) -> ir::Value {
        match operation {
            Arithmetic::Add => self.ins().fadd(a, b),
            Arithmetic::Subtract => self.ins().fsub(a, b),
            Arithmetic::Multiply => self.ins().fmul(a, b),
            Arithmetic::Divide => self.ins().fdiv(a, b),
        }
    }

    /// Emits an operation without speculation: fixnums inline, and a call for everything else.
    fn fixnums_or_call(
        &mut self,
        primitive: &'static Primitive,
        intrinsic: Intrinsic,
        [x, y]: [Val; 2],
        operands: &[Val],
    ) -> Option<Val> {
        let may_be_fixnums =
            [x, y].iter().all(|&val| self.facts(val).types.overlaps(Types::FIXNUM));
        let types = match intrinsic {
            _ if !may_be_fixnums => return None,
            Intrinsic::Compare(_) => Types::BOOLEAN,
            Intrinsic::Bitwise(_) => Types::EXACT_INTEGER,
            Intrinsic::Arithmetic(operation) if operation != Arithmetic::Divide => Types::NUMBER,
            _ => return None,
        };
        let words = [x, y].map(|val| self.word(val));
        self.checkpoint();
        let general = self.new_block(true);
        let are_fixnums = self.are_fixnums(words);
        self.branch_to(are_fixnums, false, general, &[]);
        let quick = match intrinsic {
            Intrinsic::Arithmetic(operation) => {
                let (result, overflowed) = self.overflowing(operation, words, y);
                self.branch_to(overflowed, true, general, &[]);
                result
            }
            Intrinsic::Compare(comparison) => {
                let flag = self.ins().icmp(integer_condition(comparison), words[0], words[1]);
                let test = self.test(flag, Meaning::Nothing);
                self.word(test)
            }
            Intrinsic::Bitwise(operation) => self.bitwise(operation, words[0], words[1]),
            _ => unreachable!("ruled out above"),
        };
        let quick = (Path { block: self.block, state: self.state.clone() }, Val::Word(quick));
        self.block = general;
        let slow = self.call_primitive(primitive, operands);
        let slow = (self.suspend(), slow);
        let result = self.merge_results(vec![slow, quick]);
        self.learn_types(result, types);
        Some(result)
    }
}
