//! Numbers that are packed into a bytevector, at any offset and in either byte order.

use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData};
use evlis_numbers::ElementType;
use evlis_runtime::{Arithmetic, Bitwise, Primitive, Sequence, Value};

use super::facts::Bounds;
use super::sequences::machine_type;
use super::state::Val;
use super::{Flow, Translator};

const BYTES: Sequence = Sequence::Numbers(ElementType::U8);
const UNALIGNED: MemFlagsData = MemFlagsData::new().with_notrap();

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    /// Little-endian, and at an index that is a multiple of the size.
    Native,
    Little,
    Big,
}

impl Translator<'_> {
    /// `None` if the endianness is not a constant, so that the primitive must be called.
    fn order(&self, endianness: Option<&Val>) -> Option<Order> {
        let Some(endianness) = endianness else { return Some(Order::Native) };
        let is_big = self.vm.runtime.is_big_endian(endianness.as_constant()?)?;
        Some(if is_big { Order::Big } else { Order::Little })
    }

    /// Guards that all the number's bytes are in the bytevector, and returns their address.
    fn packed_address(
        &mut self,
        element: ElementType,
        order: Order,
        [bytes, index]: [Val; 2],
    ) -> Flow<(ir::Value, i32)> {
        let (length, extra) = (self.length(BYTES, bytes)?, element.size() as i64 - 1);
        let fixnum = |n| Val::immediate(Value::fixnum(n));
        let limit = match length.as_fixnum() {
            _ if extra == 0 => length,
            Some(length) => fixnum((length - extra).max(0)),
            None if order == Order::Native => {
                self.fixnum_bitwise(Bitwise::And, length, fixnum(!extra))?
            }
            None => {
                self.guard_bounds(length, Bounds(extra, Value::MAX_FIXNUM))?;
                self.fixnum_arithmetic(Arithmetic::Subtract, length, fixnum(extra))?
            }
        };
        let index = self.expect_fixnum(index);
        let address = self.address_below(limit, BYTES, bytes, index)?;
        let zero_bits = element.size().ilog2() as u8;
        if order == Order::Native && self.facts(index).zero_bits < zero_bits {
            let word = self.word(index);
            let excess = self.ins().band_imm_u(word, Value::fixnum(extra).bits() as i64);
            self.guard_not(excess);
            self.learn(index, |facts| facts.zero_bits = zero_bits);
        }
        Ok(address)
    }

    fn in_order(&mut self, order: Order, raw: ir::Value) -> ir::Value {
        let kind = self.function.dfg.value_type(raw);
        if order != Order::Big {
            return raw;
        } else if kind.is_int() {
            return self.ins().bswap(raw);
        }
        let bits = self.ins().bitcast(kind.as_int(), MemFlagsData::new(), raw);
        let swapped = self.ins().bswap(bits);
        self.ins().bitcast(kind, MemFlagsData::new(), swapped)
    }

    pub(super) fn load_packed(
        &mut self,
        element: ElementType,
        operands: &[Val],
    ) -> Flow<Option<Val>> {
        let (&[bytes, index, ..], Some(order)) = (operands, self.order(operands.get(2))) else {
            return Ok(None);
        };
        let (base, offset) = self.packed_address(element, order, [bytes, index])?;
        let raw = self.ins().load(machine_type(element), UNALIGNED, base, offset);
        let raw = self.in_order(order, raw);
        Ok(Some(self.decode_element(element, raw)))
    }

    pub(super) fn store_packed(
        &mut self,
        primitive: &'static Primitive,
        element: ElementType,
        operands: &[Val],
    ) -> Flow<Val> {
        let (&[bytes, index, number, ..], Some(order)) = (operands, self.order(operands.get(3)))
        else {
            return Ok(self.call_sparing_fields(primitive, operands));
        };
        let store = |this: &mut Self| {
            let (base, offset) = this.packed_address(element, order, [bytes, index])?;
            let raw = this.encode_element(element, number)?;
            let raw = this.in_order(order, raw);
            this.ins().store(UNALIGNED, raw, base, offset);
            this.after_effect();
            Ok(Val::UNSPECIFIED)
        };
        match element.range() {
            Some(_) => store(self),
            None => self.store_real(primitive, operands, store),
        }
    }
}
