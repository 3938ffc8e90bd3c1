//! Testing and guarding types.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I8;
use cranelift_codegen::ir::{self, InstBuilder};
use evlis_numbers::ElementType;
use evlis_runtime::value::layout::*;
use evlis_runtime::{Comparison, Types, Value};

use super::facts::Facts;
use super::state::{Meaning, Test, Val};
use super::{Flow, Translator};
use crate::exit::Shape;

const BY_TAG: [(Types, u64); 5] = [
    (Types::FIXNUM, FIXNUM_TAG),
    (Types::FLOAT, FLOAT_TAG),
    (Types::PAIR, PAIR_TAG),
    (Types::PROCEDURE, CLOSURE_TAG),
    (Types::VECTOR, VECTOR_TAG),
];

const BY_VALUE: [(Types, Value); 4] = [
    (Types::FALSE, Value::FALSE),
    (Types::TRUE, Value::TRUE),
    (Types::NULL, Value::NULL),
    (Types::EOF, Value::EOF),
];

const BY_LOW_BYTE: [(Types, u64); 2] =
    [(Types::CHARACTER, CHARACTER_BYTE), (Types::SYMBOL, SYMBOL_BYTE)];

impl Translator<'_> {
    /// Tests whether the value has one of `types`, which must not include the `OTHER_` types.
    pub(super) fn has_type(&mut self, val: Val, types: Types) -> Val {
        let known = self.facts(val).types;
        if known.is_within(types) || !known.overlaps(types) {
            return Val::boolean(known.overlaps(types));
        } else if let Val::Test(index) = val {
            let test = self.tests[index];
            self.tests.push(Test { negated: test.negated ^ (types == Types::FALSE), ..test });
            return Val::Test(self.tests.len() - 1);
        }
        let (word, wanted) = (self.word(val), known & types);
        let mut flags = Vec::new();
        for (_, tag) in BY_TAG.into_iter().filter(|entry| wanted.overlaps(entry.0)) {
            flags.push(self.has_tag(word, tag));
        }
        for (_, value) in BY_VALUE.into_iter().filter(|entry| wanted.overlaps(entry.0)) {
            flags.push(self.equals(word, value.bits()));
        }
        for (_, byte) in BY_LOW_BYTE.into_iter().filter(|entry| wanted.overlaps(entry.0)) {
            flags.push(self.has_low_byte(word, byte));
        }
        let mut header = None;
        for (kind, _) in Types::OBJECTS.into_iter().filter(|entry| wanted.overlaps(entry.1)) {
            let header = *header.get_or_insert_with(|| self.header_or_junk(word));
            flags.push(self.has_low_byte(header, kind.byte()));
        }
        let flag = flags.into_iter().reduce(|a, b| self.ins().bor(a, b)).expect("a testable type");
        self.test(flag, Meaning::HasType(val, types))
    }

    fn has_low_byte(&mut self, word: ir::Value, byte: u64) -> ir::Value {
        let low = self.ins().ireduce(I8, word);
        self.ins().icmp_imm_u(IntCC::Equal, low, byte as i64)
    }

    /// Loads the header without a branch. If the word is not an object, the result matches no
    /// header.
    pub(super) fn header_or_junk(&mut self, word: ir::Value) -> ir::Value {
        let is_object = self.has_tag(word, OBJECT_TAG);
        let context = self.context();
        // A non-object reads the context's first word instead. That is the allocation cursor, which
        // is aligned and so never has a header's tag.
        let harmless = self.ins().iadd_imm_s(context, OBJECT_TAG as i64);
        let object = self.ins().select(is_object, word, harmless);
        self.load(object, -(OBJECT_TAG as i32))
    }

    /// Tests whether the value is an object with exactly this header.
    pub(super) fn has_header(&mut self, val: Val, header: Header) -> Val {
        let (facts, shape) = (self.facts(val), Shape::Object(header));
        if facts.shape.is_some() || !facts.types.overlaps(Facts::shaped(shape).types) {
            return Val::boolean(facts.shape == Some(shape));
        }
        let word = self.word(val);
        let actual = self.header_or_junk(word);
        let flag = self.equals(actual, header.0);
        self.test(flag, Meaning::HasShape(val, shape))
    }

    pub(super) fn guarded_header(&mut self, val: Val) -> ir::Value {
        let word = self.word(val);
        let is_object = self.has_tag(word, OBJECT_TAG);
        self.guard(is_object);
        self.load(word, -(OBJECT_TAG as i32))
    }

    pub(super) fn guard_header(&mut self, val: Val, header: Header) -> Flow {
        let (facts, shape) = (self.facts(val), Shape::Object(header));
        if facts.shape == Some(shape) {
            return Ok(());
        } else if !matches!(val, Val::Word(_)) {
            return self.deoptimise();
        }
        let actual = self.guarded_header(val);
        let is_expected = self.equals(actual, header.0);
        self.guard(is_expected);
        self.learn_from(Meaning::HasShape(val, shape), true);
        Ok(())
    }

    pub(super) fn guard_type(&mut self, val: Val, types: Types) -> Flow {
        let known = self.facts(val).types;
        if known.is_within(types) {
            return Ok(());
        } else if !known.overlaps(types) {
            return self.deoptimise();
        }
        let flag = match types {
            Types::STRING => {
                let header = self.guarded_header(val);
                self.has_low_byte(header, Kind::String.byte())
            }
            _ => match self.has_type(val, types) {
                Val::Test(index) => self.tests[index].flag,
                _ => return self.deoptimise(),
            },
        };
        self.guard(flag);
        self.learn_types(val, types);
        Ok(())
    }

    pub(super) fn guard_elements(&mut self, val: Val, element: ElementType) -> Flow {
        if self.facts(val).elements == Some(element) {
            return Ok(());
        } else if !matches!(val, Val::Word(_)) {
            return self.deoptimise();
        }
        let (header, expected) = (self.guarded_header(val), Header::of_numbers(element, 0));
        let actual = self.ins().band_imm_u(header, Header::TYPE_MASK as i64);
        let is_expected = self.equals(actual, expected.0);
        self.guard(is_expected);
        let types = Facts::shaped(Shape::Object(expected)).types;
        self.learn(val, |facts| *facts = Facts { elements: Some(element), ..Facts::of(types) });
        Ok(())
    }

    pub(super) fn learn_from(&mut self, meaning: Meaning, flag: bool) {
        match meaning {
            Meaning::HasType(val, types) => {
                self.learn_types(val, if flag { types } else { !types })
            }
            Meaning::HasShape(val, shape) if flag => {
                self.learn(val, |facts| *facts = Facts::shaped(shape))
            }
            Meaning::Ordered(left, comparison, right) => {
                use Comparison::*;
                let (forwards, backwards) = match (comparison, flag) {
                    (Equal, true) => (Equal, Equal),
                    (Equal, false) => return,
                    (Less, true) | (GreaterOrEqual, false) => (Less, Greater),
                    (Greater, true) | (LessOrEqual, false) => (Greater, Less),
                    (LessOrEqual, true) | (Greater, false) => (LessOrEqual, GreaterOrEqual),
                    (GreaterOrEqual, true) | (Less, false) => (GreaterOrEqual, LessOrEqual),
                };
                for (val, relation, other) in [(left, forwards, right), (right, backwards, left)] {
                    let implied = self.facts(other).bounds.related(relation);
                    self.learn(val, |facts| facts.bounds = facts.bounds.clamped(implied));
                }
            }
            Meaning::HasShape(..) | Meaning::Nothing => {}
        }
    }
}
