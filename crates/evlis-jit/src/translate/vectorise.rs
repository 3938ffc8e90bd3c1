//! Running an [element-wise](super::element_wise) loop with vector instructions.
//!
//! The vector loop comes before the scalar one. It takes as many whole blocks of elements as are
//! certain to be in bounds, and stops before any block in which something is unusual. The scalar loop
//! then does the rest, so it alone deals with errors. Floats may be in `f64vector`s, `f32vector`s or
//! ordinary vectors. Integers must all be in homogeneous vectors of one type.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InstBuilder};
use evlis_compiler::bytecode::{Operand, Register};
use evlis_numbers::ElementType::{F32, F64};
use evlis_runtime::value::layout::*;
use evlis_runtime::{Arithmetic, Bitwise, Division, Intrinsic, Sequence, Types, Value};
use evlis_vm::Operands;

use super::element_wise::{self, Access, ElementWise, Term, TermId};
use super::facts::Facts;
use super::fuel::FUEL;
use super::range::Range;
use super::simd::{Lanes, Plan};
use super::state::Val;
use super::wide::constant_bits;
use super::{Activation, Flow, Translator};

/// With fewer iterations left than this, the scalar loop is the faster.
const MIN_ITERATIONS: i64 = 7;

impl ElementWise {
    fn loads(&self) -> impl Iterator<Item = (TermId, Access)> {
        self.terms.iter().enumerate().filter_map(|(id, term)| match term {
            Term::Element(access) => Some((id, *access)),
            _ => None,
        })
    }

    fn operations(&self) -> impl Iterator<Item = (Intrinsic, &[TermId], Operands)> {
        self.terms.iter().filter_map(|term| match term {
            Term::Operation(intrinsic, operands, seen) => Some((*intrinsic, &operands[..], *seen)),
            _ => None,
        })
    }

    fn varies(&self, id: TermId) -> bool {
        matches!(self.terms[id], Term::Element(_) | Term::Operation(..))
    }

    fn has_fixnum_operations(&self) -> bool {
        self.fixnums.iter().any(|&id| self.varies(id))
    }

    /// Whether nothing can leave the fixnums while each element and invariant is within `leaves`.
    fn stays_within_fixnums(&self, leaves: Range) -> bool {
        let mut ranges = Vec::<Range>::new();
        self.terms.iter().all(|term| {
            let range = match term {
                Term::Operation(intrinsic, operands, _) => {
                    operands[1..].iter().try_fold(ranges[operands[0]], |total, &id| {
                        total.combined(*intrinsic, ranges[id])
                    })
                }
                _ => Some(leaves),
            };
            ranges.extend(range);
            range.and_then(Range::bounds).is_some()
        })
    }

    fn is_on_doubles(&self) -> bool {
        let sequences = || self.loads().map(|load| load.1.sequence).chain([self.target.sequence]);
        let is_supported = |(intrinsic, operands, seen): (Intrinsic, &[TermId], Operands)| {
            // Two exact operands at the start would be combined exactly.
            let starts_inexact =
                seen == Operands::FLOATS || operands.iter().take(2).any(|&id| self.varies(id));
            let is_known = match intrinsic {
                Intrinsic::Arithmetic(operation) => {
                    operands.len() > 1 || operation == Arithmetic::Subtract
                }
                other => matches!(other, Intrinsic::Abs | Intrinsic::Square | Intrinsic::Sqrt),
            };
            is_known && starts_inexact && !seen.includes(Operands::FIXNUMS.with(Operands::WIDE))
        };
        // Only an operation's feedback shows that an ordinary vector holds floats.
        let has_evidence = matches!(self.terms[self.stored], Term::Operation(..));
        self.operations().all(is_supported)
            && sequences().all(|sequence| match sequence {
                Sequence::Vector => has_evidence,
                other => matches!(other, Sequence::Numbers(F32 | F64)),
            })
    }
}

impl Translator<'_> {
    /// If the loop that starts here is element-wise, emits a vector loop and advances the counter.
    /// One iteration has been peeled off, so the guards on the invariants are sure to have been met.
    pub(super) fn vectorise(&mut self, variables: &[Register]) -> Flow {
        let (code, head) = (self.activation().code, self.activation().pc);
        let Some(mut body) = element_wise::recognise(code, head, variables) else { return Ok(()) };
        let Some(lanes) = self.choose_lanes(&mut body) else { return Ok(()) };
        self.take_checkpoint();
        let prepared = vec![None; body.terms.len()];
        let mut plan =
            Plan { body, lanes, invariants: Vec::new(), prepared, conditions: Vec::new() };

        // A short loop skips all the rest, which would cost it more than it saves.
        let (index, limit) = plan.body.limit;
        self.hoist(&mut plan, index.max(limit) + 1)?;
        let shortest = lanes.per_block().max(MIN_ITERATIONS);
        if plan.invariants[limit].as_fixnum().is_some_and(|limit| limit < shortest) {
            return Ok(());
        }
        let (first, limit) =
            (self.first_index(&plan, index)?, self.untagged_fixnum(plan.invariants[limit])?);
        let remaining = self.ins().isub(limit, first);
        let is_long = self.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, remaining, shortest);
        let long = self.split_off(is_long, true, false);
        let mut paths = vec![self.suspend()];
        self.resume(long);
        if self.run_blocks(plan, remaining).is_ok() {
            paths.push(self.suspend());
        }
        self.merge(paths);
        Ok(())
    }

    /// Emits the checks and the vector loop, for a loop with at least `remaining` iterations left.
    fn run_blocks(&mut self, mut plan: Plan, remaining: ir::Value) -> Flow {
        let terms = plan.body.terms.len();
        self.hoist(&mut plan, terms)?;
        self.broadcast_operands(&mut plan)?;
        let (target, count) = self.prepare_accesses(&mut plan, remaining)?;
        let done = self.vector_loop(&plan, target, count);

        let counter = self.word(self.get(plan.body.counter));
        let counter = self.ins().iadd(counter, done);
        let counter = self.define(counter, Facts::of(Types::FIXNUM));
        self.set(plan.body.counter, counter);
        if let Some(fuel) = self.fuel() {
            let steps = self.ins().ushr_imm_u(done, i64::from(TAG_BITS));
            self.state.registers[FUEL] = Val::Word(self.ins().isub(fuel, steps));
        }
        self.after_effect();
        Ok(())
    }

    /// For wrapping lanes, this also removes the final reduction from the body.
    fn choose_lanes(&mut self, body: &mut ElementWise) -> Option<Lanes> {
        let element = match body.target.sequence {
            _ if !self.speculation.narrows_integers => return None,
            Sequence::Numbers(element) if element.range().is_some() => element,
            _ => return body.is_on_doubles().then_some(Lanes::Doubles),
        };
        let mut lanes = Lanes::Checked(element);
        if let Term::Operation(intrinsic, operands, _) = &body.terms[body.stored]
            && let [reduced, constant] = operands[..]
            && let Term::Invariant(Operand::Constant(constant)) = body.terms[constant]
            && let Some((bits, Range { below: 0, .. })) = constant_bits(Val::Constant(constant))
            && let Range { below: 0, above } = Range::of(element.range()?)
            && [
                (Intrinsic::Bitwise(Bitwise::And), above),
                (Intrinsic::Division(Division::Modulo), above + 1),
            ]
            .contains(&(*intrinsic, bits))
        {
            // An `and` of one operand is that operand.
            body.terms[body.stored] =
                Term::Operation(Intrinsic::Bitwise(Bitwise::And), vec![reduced], Operands::FIXNUMS);
            lanes = Lanes::Wrapping(element);
        }
        let is_supported = |(intrinsic, operands, seen): (Intrinsic, &[TermId], Operands)| {
            let is_known = match intrinsic {
                Intrinsic::Arithmetic(Arithmetic::Add | Arithmetic::Subtract) => operands.len() > 1,
                // Machines have no instruction that multiplies bytes.
                Intrinsic::Arithmetic(Arithmetic::Multiply) => {
                    lanes == Lanes::Wrapping(element) && element.size() > 1
                }
                other => matches!(other, Intrinsic::Bitwise(_)),
            };
            is_known && !seen.includes(Operands::FLOATS.with(Operands::MIXED))
        };
        let is_uniform = body.loads().all(|(_, access)| access.sequence == body.target.sequence);
        let keeps_checks =
            !body.has_fixnum_operations() || body.stays_within_fixnums(Range::of(element.range()?));
        (is_uniform && keeps_checks && body.operations().all(is_supported)).then_some(lanes)
    }

    /// Evaluates the invariants among the first `count` terms, unless that has been done.
    fn hoist(&mut self, Plan { body, invariants, .. }: &mut Plan, count: usize) -> Flow {
        let Activation { code, pc: head, .. } = self.activation();
        for term in &body.terms[invariants.len()..count] {
            let value = match term {
                Term::Invariant(operand) => self.operand(*operand),
                Term::Hoisted(pc, primitive, operands) => {
                    self.activation_mut().pc = *pc;
                    let operands = Vec::from_iter(
                        operands.iter().map(|&id| self.state.resolve(invariants[id])),
                    );
                    self.primitive(primitive, &operands, Some(code.operands_seen(*pc)))
                }
                _ => Ok(Val::Dead),
            };
            self.activation_mut().pc = head;
            invariants.push(value?);
        }
        Ok(())
    }

    fn broadcast_operands(&mut self, plan: &mut Plan) -> Flow {
        let Plan { body, lanes, invariants, prepared, conditions } = plan;
        // The store is treated as one more operation, since what it stores may be an invariant.
        let stored = (Intrinsic::Inexact, std::slice::from_ref(&body.stored), Operands::MIXED);
        for (intrinsic, operands, seen) in body.operations().chain([stored]) {
            for (position, &id) in operands.iter().enumerate().filter(|(_, id)| !body.varies(**id))
            {
                let val = invariants[id];
                let lane = match *lanes {
                    Lanes::Doubles if seen == Operands::FLOATS => self.unbox_float(val),
                    Lanes::Doubles => {
                        if intrinsic == Intrinsic::Arithmetic(Arithmetic::Divide) && position > 0 {
                            self.guard_divisor(val);
                        }
                        self.convert_to_double(val, false)?
                    }
                    Lanes::Checked(element) | Lanes::Wrapping(element) => {
                        let wide = self.unbox_integer(val, true)?;
                        if (*lanes == Lanes::Checked(element) || body.has_fixnum_operations())
                            && let Some(range) = element.range()
                        {
                            conditions.extend(self.is_within(wide, Range::of(range)));
                        }
                        let lane = lanes.vector_type().lane_type();
                        if lane == I64 { wide.low } else { self.ins().ireduce(lane, wide.low) }
                    }
                };
                prepared[id] = Some(self.ins().splat(lanes.vector_type(), lane));
            }
        }
        Ok(())
    }

    fn untagged_fixnum(&mut self, val: Val) -> Flow<ir::Value> {
        self.guard_type(val, Types::FIXNUM)?;
        let word = self.word(val);
        Ok(self.untagged(val, word))
    }

    /// The value of an index in the next iteration, untagged.
    fn first_index(&mut self, plan: &Plan, index: TermId) -> Flow<ir::Value> {
        let mut sum = self.untagged_fixnum(self.get(plan.body.counter))?;
        let Term::Index(offsets) = &plan.body.terms[index] else { unreachable!("it is an index") };
        for &(operation, offset) in offsets {
            let offset = self.untagged_fixnum(plan.invariants[offset])?;
            sum = if operation == Arithmetic::Subtract {
                self.ins().isub(sum, offset)
            } else {
                self.ins().iadd(sum, offset)
            };
        }
        Ok(sum)
    }

    /// Returns the target's base address, and how many iterations the vector loop may do, as a
    /// fixnum that may be zero.
    fn prepare_accesses(
        &mut self,
        plan: &mut Plan,
        remaining: ir::Value,
    ) -> Flow<(ir::Value, ir::Value)> {
        let mut count = self.fuel().map_or(remaining, |fuel| self.ins().smin(remaining, fuel));
        let (block, target) = (plan.lanes.per_block(), plan.body.target);
        let mut written = None;

        let loads = Vec::from_iter(plan.body.loads().map(|(id, access)| (Some(id), access)));
        for (load, Access { sequence, array, index }) in [(None, target)].into_iter().chain(loads) {
            let array = self.state.resolve(plan.invariants[array]);
            let length = self.length(sequence, array)?;
            let (length, first) = (self.untagged_fixnum(length)?, self.first_index(plan, index)?);
            let room = self.ins().isub(length, first);
            count = self.ins().smin(count, room);
            plan.conditions.push(self.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, first, 0));
            let (array, tagged) =
                (self.word(array), self.ins().ishl_imm_u(first, i64::from(TAG_BITS)));
            let base = self.unchecked_address(sequence, array, tagged).0;
            let (target_array, target_first, _) = *written.get_or_insert((array, first, base));
            let Some(load) = load else { continue };
            plan.prepared[load] = Some(base);
            // If `lag` is from 1 to `block - 1`, the load needs what the same block stores.
            let lag = self.ins().isub(target_first, first);
            let lag = self.ins().iadd_imm_s(lag, -1);
            let is_far = self.ins().icmp_imm_u(IntCC::UnsignedGreaterThanOrEqual, lag, block - 1);
            let is_other = self.ins().icmp(IntCC::NotEqual, array, target_array);
            plan.conditions.push(self.ins().bor(is_other, is_far));
        }
        let (target_array, _, target_base) = written.expect("the target came first");
        for term in &plan.body.terms {
            // A hoisted element is invariant only if it is not in the target.
            if let Term::Hoisted(_, primitive, operands) = term
                && primitive.intrinsic == Some(Intrinsic::Ref(target.sequence))
            {
                let array = self.word(plan.invariants[operands[0]]);
                plan.conditions.push(self.ins().icmp(IntCC::NotEqual, array, target_array));
            }
        }
        for &index in
            plan.body.fixnums.iter().filter(|&&id| matches!(plan.body.terms[id], Term::Index(_)))
        {
            let (first, greatest) =
                (self.first_index(plan, index)?, self.integer(Value::MAX_FIXNUM as u64));
            let room = self.ins().isub(greatest, first);
            count = self.ins().smin(count, room);
        }
        let zero = self.integer(0);
        let count = self.ins().smax(count, zero);
        let count = plan
            .conditions
            .iter()
            .fold(count, |count, &holds| self.ins().select(holds, count, zero));
        let whole_blocks = self.ins().band_imm_s(count, -block);
        Ok((target_base, self.ins().ishl_imm_u(whole_blocks, i64::from(TAG_BITS))))
    }
}
