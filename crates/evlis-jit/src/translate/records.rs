//! Testing the types of records, which may have subtypes.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder};
use evlis_runtime::value::layout::{Header, Kind};
use evlis_runtime::{Primitive, Types, Value, primitives};
use evlis_vm::Operands;

use super::state::Val;
use super::{Flow, Translator};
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
            Some(Shape::Object(own)) if own.is(Kind::Record) && own != header => {
                (!own.may_inherit_from(header)).then_some(false)
            }
            Some(shape) => Some(shape == Shape::Object(header)),
            None => (!self.facts(x).types.overlaps(Types::OTHER_OBJECT)).then_some(false),
        }
    }

    /// The native form of [`Header::may_inherit_from`], for any word.
    fn is_deeper_record(&mut self, word: ir::Value, header: Header) -> ir::Value {
        // With the kind rotated to the top, one comparison of ranges tests both kind and depth.
        let actual = self.header_or_junk(word);
        let bits = self.ins().band_imm_u(actual, (Header::DEPTH_MASK | 0xFF) as i64);
        let bits = self.ins().bxor_imm_u(bits, Kind::Record.byte() as i64);
        let depth = self.ins().rotr_imm_u(bits, 8);
        let least = header.depth_of_children() >> 8;
        let excess = self.ins().iadd_imm_s(depth, -(least as i64));
        let most = (Header::DEPTH_MASK >> 8) - least;
        self.ins().icmp_imm_u(IntCC::UnsignedLessThanOrEqual, excess, most as i64)
    }

    pub(super) fn is_record(
        &mut self,
        primitive: &'static Primitive,
        [kind, x]: [Val; 2],
        header: Header,
    ) -> Val {
        if !header.is_extensible() {
            return self.has_header(x, header);
        } else if let Some(known) = self.known_to_be_record(x, header) {
            return Val::boolean(known);
        }
        let word = self.word(x);
        let is_deeper = self.is_deeper_record(word, header);
        // At the greatest depth, the type's own records pass for deeper ones.
        if self.expects_no_subtype(header) && !header.may_inherit_from(header) {
            self.guard_not(is_deeper);
            return self.has_header(x, header);
        }
        self.checkpoint();
        let deeper = self.split_off(is_deeper, true, false);
        let is_exact = self.has_header(Val::Word(word), header);
        let shallow = (self.suspend(), is_exact);
        self.resume(deeper);
        let answer = self.call_primitive(primitive, &[kind, Val::Word(word)]);
        self.learn_types(answer, Types::BOOLEAN);
        let searched = (self.suspend(), answer);
        self.merge_results(vec![shallow, searched])
    }

    /// Goes on only if `x` is of the type or of a subtype.
    pub(super) fn guard_record(&mut self, [kind, x]: [Val; 2], header: Header) -> Flow {
        if !header.is_extensible()
            || self.known_to_be_record(x, header).is_some()
            || self.expects_no_subtype(header)
        {
            return self.guard_header(x, header);
        }
        let word = self.word(x);
        let actual = self.guarded_header(Val::Word(word));
        let is_exact = self.equals(actual, header.0);
        let exact = self.split_off(is_exact, true, false);
        let test = primitives::find("%record?").expect("it is in the table");
        let Val::Word(answer) = self.call_primitive(test, &[kind, Val::Word(word)]) else {
            return self.deoptimise();
        };
        let is_subtype = self.equals(answer, Value::TRUE.bits());
        self.guard(is_subtype);
        let inherited = self.suspend();
        self.merge(vec![exact, inherited]);
        Ok(())
    }
}
