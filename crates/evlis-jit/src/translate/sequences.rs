//! The lengths and elements of vectors, strings and homogeneous vectors.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F32, F64, I64};
use cranelift_codegen::ir::{self, InstBuilder};
use evlis_numbers::ElementType;
use evlis_runtime::value::layout::*;
use evlis_runtime::{Primitive, Sequence, Types, Value};

use super::facts::{Bounds, Facts};
use super::range::Range;
use super::state::{Slot, SlotClass, Val};
use super::{Flow, Translator};
use crate::abi::TRUSTED;
use crate::exit::Shape;

const LENGTHS: Bounds = Bounds(0, (1 << (64 - Header::LENGTH_SHIFT)) - 1);

/// Complex elements are always left to their primitives.
pub fn is_complex(sequence: Sequence) -> bool {
    matches!(sequence, Sequence::Numbers(ElementType::C64 | ElementType::C128))
}

pub fn field_index(header: Header, index: Val) -> Option<usize> {
    usize::try_from(index.as_fixnum()?).ok().filter(|&index| index < header.words())
}

fn tag_of(sequence: Sequence) -> u64 {
    if sequence == Sequence::Vector { VECTOR_TAG } else { OBJECT_TAG }
}

pub fn element_size(sequence: Sequence) -> usize {
    match sequence {
        Sequence::Vector => WORD,
        Sequence::String => size_of::<char>(),
        Sequence::Numbers(element) => element.size(),
    }
}

pub fn machine_type(element: ElementType) -> ir::Type {
    match element {
        ElementType::F32 => F32,
        ElementType::F64 => F64,
        _ => ir::Type::int_with_byte_size(element.size() as u16).expect("a size that has a type"),
    }
}

impl Translator<'_> {
    /// Guards the type of the sequence, and returns its length.
    pub(super) fn length(&mut self, sequence: Sequence, x: Val) -> Flow<Val> {
        // The header of a homogeneous vector counts its bytes.
        let mut unit = 1;
        match sequence {
            Sequence::Vector => self.guard_type(x, Types::VECTOR)?,
            Sequence::String => self.guard_type(x, Types::STRING)?,
            Sequence::Numbers(element) => {
                self.guard_elements(x, element)?;
                unit = element.size();
            }
        }
        let known = match (self.facts(x).shape, x.as_constant()) {
            (Some(Shape::Object(header)), _) => Some(header.length()),
            (_, Some(constant)) => (constant.as_vector().map(|vector| vector.length()))
                .or(constant.as_text().map(|text| text.length()))
                .or(constant.as_numbers().map(|numbers| numbers.elements().len())),
            _ => None,
        };
        if let Some(length) = known {
            return Ok(Val::immediate(Value::fixnum(length as i64)));
        }
        let slot = Slot { class: SlotClass::Fixed, object: x, offset: -(tag_of(sequence) as i32) };
        Ok(self.cached(slot, |this, object| {
            let header = this.load(object, slot.offset);
            let shift = Header::LENGTH_SHIFT + unit.ilog2() - TAG_BITS;
            let mut length = this.ins().ushr_imm_u(header, i64::from(shift));
            if let Sequence::Numbers(_) = sequence {
                length = this.ins().band_imm_s(length, !TAG_MASK as i64);
            }
            this.define(length, Facts::fixnum(LENGTHS))
        }))
    }

    /// The address of the element at a fixnum's index, as a base and an offset. It is not checked.
    pub(super) fn unchecked_address(
        &mut self,
        sequence: Sequence,
        object: ir::Value,
        index: ir::Value,
    ) -> (ir::Value, i32) {
        let bytes = match TAG_BITS - element_size(sequence).ilog2() {
            0 => index,
            shift => self.ins().ushr_imm_u(index, i64::from(shift)),
        };
        (self.ins().iadd(object, bytes), WORD as i32 - tag_of(sequence) as i32)
    }

    fn element_address(
        &mut self,
        sequence: Sequence,
        x: Val,
        index: Val,
    ) -> Flow<(ir::Value, i32)> {
        let length = self.length(sequence, x)?;
        self.address_below(length, sequence, x, index)
    }

    /// Guards that the index is below `length`, and returns the element's address.
    pub(super) fn address_below(
        &mut self,
        length: Val,
        sequence: Sequence,
        x: Val,
        index: Val,
    ) -> Flow<(ir::Value, i32)> {
        let index = self.expect_fixnum(index);
        let (lengths, indices) = (self.facts(length).bounds, self.facts(index).bounds);
        if !(self.is_known(index, Types::FIXNUM) && indices.is_within(Bounds(0, lengths.0 - 1))) {
            let limit = self.word(length);
            self.guard_type(index, Types::FIXNUM)?;
            let position = self.word(index);
            let is_inside = self.ins().icmp(IntCC::UnsignedLessThan, position, limit);
            self.guard(is_inside);
            self.learn(index, |facts| {
                facts.bounds = facts.bounds.clamped(Bounds(0, lengths.1 - 1))
            });
            self.learn(length, |facts| facts.bounds.0 = facts.bounds.0.max(indices.0 + 1));
        }
        let (object, index) = (self.word(x), self.word(index));
        Ok(self.unchecked_address(sequence, object, index))
    }

    pub(super) fn element(&mut self, sequence: Sequence, x: Val, index: Val) -> Flow<Val> {
        if let (Sequence::Vector, Val::Virtual(id), Some(Shape::Object(header))) =
            (sequence, x, self.facts(x).shape)
            && let Some(index) = field_index(header, index).filter(|_| header.is(Kind::Vector))
        {
            return Ok(self.state.resolve(self.virtuals[id].fields[index]));
        }
        let (base, offset) = self.element_address(sequence, x, index)?;
        Ok(match sequence {
            Sequence::Vector => Val::Word(self.load(base, offset)),
            Sequence::String => {
                let code = self.ins().uload32(TRUSTED, base, offset);
                self.character(code)
            }
            Sequence::Numbers(element) => {
                let raw = self.ins().load(machine_type(element), TRUSTED, base, offset);
                self.decode_element(element, raw)
            }
        })
    }

    pub(super) fn decode_element(&mut self, element: ElementType, raw: ir::Value) -> Val {
        let Some(range) = element.range().map(Range::of) else {
            let is_single = element == ElementType::F32;
            return Val::Float(if is_single { self.ins().fpromote(F64, raw) } else { raw });
        };
        let low = match element.size() {
            WORD => raw,
            _ if range.is_signed() => self.ins().sextend(I64, raw),
            _ => self.ins().uextend(I64, raw),
        };
        let wide = self.widen(low, range);
        self.integer_result(wide)
    }

    pub(super) fn encode_element(&mut self, element: ElementType, number: Val) -> Flow<ir::Value> {
        let Some(range) = element.range().map(Range::of) else {
            let (double, is_single) =
                (self.convert_to_double(number, false)?, element == ElementType::F32);
            return Ok(if is_single { self.ins().fdemote(F32, double) } else { double });
        };
        let Some(bounds) = range.bounds() else {
            let wide = self.unbox_integer(number, range.is_signed())?;
            return Ok(self.narrow(wide, range).low);
        };
        let number = self.expect_fixnum(number);
        self.guard_bounds(number, bounds)?;
        let low = self.unbox_integer(number, false)?.low;
        Ok(self.ins().ireduce(machine_type(element), low))
    }

    /// Any real number may be stored among floats. One that is no fixnum or float needs a call.
    /// `store` emits the other cases.
    pub(super) fn store_real(
        &mut self,
        primitive: &'static Primitive,
        operands: &[Val],
        store: impl FnOnce(&mut Self) -> Flow<Val>,
    ) -> Flow<Val> {
        let &[_, _, number, ..] = operands else { return self.deoptimise() };
        // Nothing may be allocated where the paths join, since an exit there would repeat the store.
        self.allocate_together(operands);
        let test = match self.has_type(number, Types::FIXNUM | Types::FLOAT) {
            Val::Test(test) => self.tests[test],
            known if known == Val::boolean(true) => return store(self),
            _ => return Ok(self.call_sparing_fields(primitive, operands)),
        };
        let unusual = self.split_off(test.flag, test.negated, true);
        let stored = store(self);
        let mut results = Vec::from_iter(stored.map(|result| (self.suspend(), result)));
        self.resume(unusual);
        let result = self.call_sparing_fields(primitive, operands);
        results.push((self.suspend(), result));
        Ok(self.merge_results(results))
    }

    pub(super) fn set_element(
        &mut self,
        sequence: Sequence,
        x: Val,
        index: Val,
        element: Val,
    ) -> Flow<Val> {
        let (base, offset) = self.element_address(sequence, x, index)?;
        match sequence {
            Sequence::Vector => self.store_value(base, offset, element),
            Sequence::String => {
                let word = self.character_word(element)?;
                let code = self.ins().ushr_imm_u(word, i64::from(PAYLOAD_SHIFT));
                self.ins().istore32(TRUSTED, code, base, offset);
            }
            Sequence::Numbers(kind) => {
                let raw = self.encode_element(kind, element)?;
                self.store(raw, base, offset);
            }
        }
        self.after_effect();
        Ok(Val::UNSPECIFIED)
    }
}
