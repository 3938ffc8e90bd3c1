//! Testing the types of records, which may have subtypes.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder};
use evlis_runtime::value::layout::{Header, Kind, PAYLOAD_SHIFT};
use evlis_runtime::{Context, Types, Value};
use evlis_vm::Operands;

use super::state::{Meaning, Val};
use super::{Flow, Translator};
use crate::abi::TRUSTED;
use crate::exit::Shape;

impl Translator<'_> {
    /// The header of the records of type `kind`, if the type is constant or feedback predicts it.
    pub(super) fn record_header(&mut self, kind: Val, seen: Option<Value>) -> Option<Header> {
        if let Some(known) = kind.as_constant() {
            return known.as_record_type();
        }
        let usual = seen.filter(|_| self.speculation.trusts_feedback)?;
        let word = self.word(kind);
        let is_usual = self.equals(word, usual.bits());
        self.guard(is_usual);
        usual.as_record_type()
    }

    /// Whether the interpreter has seen only this type here, and no record of a deeper one.
    fn expects_no_subtype(&self, header: Header) -> bool {
        let (code, pc) = (self.activation().code, self.activation().pc);
        self.speculation.trusts_feedback
            && code.record_type_seen(pc).and_then(Value::as_record_type) == Some(header)
            && !code.operands_seen(pc).includes(Operands::DEEPER_RECORD)
    }

    /// Whether `x` is of the type or of a subtype, if that is known already.
    fn known_to_be_record(&mut self, x: Val, header: Header) -> Option<bool> {
        match self.facts(x).shape {
            Some(Shape::Object(own)) if own.is(Kind::Record) && own.may_inherit_from(header) => {
                // A header that only feedback has given may be that of a type that is gone.
                (own == header).then_some(true)
            }
            Some(shape) => Some(shape == Shape::Object(header)),
            None => (!self.facts(x).types.overlaps(Types::OTHER_OBJECT)).then_some(false),
        }
    }

    /// The native form of [`Header::may_inherit_from`], for any header.
    fn is_deeper_record(&mut self, actual: ir::Value, header: Header) -> ir::Value {
        // With the kind rotated to the top, one comparison of ranges tests both kind and depth.
        let bits = self.ins().band_imm_u(actual, (Header::DEPTH_MASK | 0xFF) as i64);
        let bits = self.ins().bxor_imm_u(bits, Kind::Record.byte() as i64);
        let depth = self.ins().rotr_imm_u(bits, 8);
        let least = header.depth_of_children() >> 8;
        let excess = self.ins().iadd_imm_s(depth, -(least as i64));
        let most = (Header::DEPTH_MASK >> 8) - least;
        self.ins().icmp_imm_u(IntCC::UnsignedLessThanOrEqual, excess, most as i64)
    }

    /// Whether a record with the header `actual` is of the type or of a subtype.
    fn has_ancestor(&mut self, actual: ir::Value, header: Header) -> ir::Value {
        const ID_BYTES: usize = size_of::<u32>();
        let id = self.ins().ushr_imm_u(actual, i64::from(PAYLOAD_SHIFT));
        let offset =
            self.ins().ishl_imm_u(id, (Header::TABULATED_DEPTHS * ID_BYTES).ilog2() as i64);
        let table = self.load_context(offset_of!(Context, ancestors));
        let row = self.ins().iadd(table, offset);
        let found = self.ins().uload32(TRUSTED, row, (header.depth() * ID_BYTES) as i32);
        self.equals(found, header.id().into())
    }

    fn is_any_record(&mut self, actual: ir::Value) -> ir::Value {
        let kind = self.ins().band_imm_u(actual, 0xFF);
        self.equals(kind, Kind::Record.byte())
    }

    /// `None` for a type that is too deep to test in line.
    pub(super) fn is_record(&mut self, x: Val, header: Header) -> Option<Val> {
        if !header.is_extensible() {
            return Some(self.has_header(x, header));
        } else if let Some(known) = self.known_to_be_record(x, header) {
            return Some(Val::boolean(known));
        } else if header.depth() >= Header::TABULATED_DEPTHS {
            return None;
        }
        let word = self.word(x);
        let actual = self.header_or_junk(word);
        if self.expects_no_subtype(header) {
            let is_deeper = self.is_deeper_record(actual, header);
            self.guard_not(is_deeper);
            let is_exact = self.equals(actual, header.0);
            return Some(self.test(is_exact, Meaning::HasShape(x, Shape::Object(header))));
        }
        // Anything but a record reads the type's own row, whose answer is then ignored.
        let own = self.integer(header.0);
        let is_record = self.is_any_record(actual);
        let actual = self.ins().select(is_record, actual, own);
        let has_ancestor = self.has_ancestor(actual, header);
        let flag = self.ins().band(is_record, has_ancestor);
        Some(self.test(flag, Meaning::Nothing))
    }

    /// Whether [`Self::guard_record`] can handle this type here.
    pub(super) fn can_guard_record(&self, header: Header) -> bool {
        header.depth() < Header::TABULATED_DEPTHS
            || !header.is_extensible()
            || self.expects_no_subtype(header)
    }

    /// Goes on only if `x` is of the type or of a subtype.
    pub(super) fn guard_record(&mut self, x: Val, header: Header) -> Flow {
        let known = self.known_to_be_record(x, header);
        if known == Some(true) {
            return Ok(());
        } else if !header.is_extensible() || known.is_some() || self.expects_no_subtype(header) {
            return self.guard_header(x, header);
        }
        let actual = self.guarded_header(x);
        let is_record = self.is_any_record(actual);
        self.guard(is_record);
        let has_ancestor = self.has_ancestor(actual, header);
        self.guard(has_ancestor);
        Ok(())
    }
}
