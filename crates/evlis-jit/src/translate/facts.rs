//! What is known about a value.

use cranelift_codegen::ir;
use evlis_compiler::core::Constant;
use evlis_numbers::ElementType;
use evlis_runtime::value::layout::Kind;
use evlis_runtime::{Comparison, Types, Value};
use evlis_vm::code_of;

use super::Translator;
use super::state::Val;
use crate::exit::Shape;

/// Inclusive bounds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Bounds(pub i64, pub i64);

impl Bounds {
    pub const FIXNUM: Self = Self(Value::MIN_FIXNUM, Value::MAX_FIXNUM);

    pub fn is_within(self, other: Self) -> bool {
        self.0 >= other.0 && self.1 <= other.1
    }

    pub fn clamped(self, other: Self) -> Self {
        Self(self.0.max(other.0), self.1.min(other.1))
    }

    /// The bounds of any `x` for which `x comparison y` holds of some `y` within `self`.
    pub fn related(self, comparison: Comparison) -> Self {
        match comparison {
            Comparison::Equal => self,
            Comparison::Less => Self(Value::MIN_FIXNUM, self.1 - 1),
            Comparison::LessOrEqual => Self(Value::MIN_FIXNUM, self.1),
            Comparison::Greater => Self(self.0 + 1, Value::MAX_FIXNUM),
            Comparison::GreaterOrEqual => Self(self.0, Value::MAX_FIXNUM),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Facts {
    pub types: Types,
    /// The value's range, if it is a fixnum.
    pub bounds: Bounds,
    /// How many of the value's lowest bits are known to be zero, if it is a fixnum.
    pub zero_bits: u8,
    /// The value's code if it is a closure, or its header if it has one.
    pub shape: Option<Shape>,
    /// The unboxed double, if the value is a float that has already been unboxed.
    pub double: Option<ir::Value>,
    /// The same for an integer, as an index into the wides.
    pub wide: Option<usize>,
    /// The type of the value's elements, if it is a homogeneous vector.
    pub elements: Option<ElementType>,
}

impl Facts {
    pub const fn of(types: Types) -> Self {
        Self {
            types,
            bounds: Bounds::FIXNUM,
            zero_bits: 0,
            shape: None,
            double: None,
            wide: None,
            elements: None,
        }
    }

    pub const fn fixnum(bounds: Bounds) -> Self {
        Self { bounds, ..Self::of(Types::FIXNUM) }
    }

    pub fn shaped(shape: Shape) -> Self {
        let types = match shape {
            Shape::Pair => Types::PAIR,
            Shape::Closure(_) => Types::PROCEDURE,
            Shape::Object(header) if header.is(Kind::Vector) => Types::VECTOR,
            Shape::Object(header) => Types::OBJECTS
                .iter()
                .find(|entry| header.is(entry.0))
                .map_or(Types::OTHER_OBJECT, |entry| entry.1),
        };
        Self { shape: Some(shape), ..Self::of(types) }
    }

    fn of_value(value: Value) -> Self {
        let object = [Kind::Record, Kind::Box].into_iter().find_map(|kind| value.as_object(kind));
        if let Some(n) = value.as_fixnum() {
            Self { zero_bits: n.trailing_zeros() as u8, ..Self::fixnum(Bounds(n, n)) }
        } else if let Some(closure) = value.as_closure() {
            Self::shaped(Shape::Closure(code_of(closure)))
        } else if let Some(numbers) = value.as_numbers() {
            Self { elements: Some(numbers.element_type()), ..Self::of(Types::of(value)) }
        } else {
            object.map_or(Self::of(Types::of(value)), |object| {
                Self::shaped(Shape::Object(object.header()))
            })
        }
    }

    /// The facts that hold when the value may come from either side.
    pub fn join(self, other: Self) -> Self {
        Self {
            types: self.types | other.types,
            bounds: Bounds(self.bounds.0.min(other.bounds.0), self.bounds.1.max(other.bounds.1)),
            zero_bits: self.zero_bits.min(other.zero_bits),
            shape: self.shape.filter(|_| self.shape == other.shape),
            double: self.double.filter(|_| self.double == other.double),
            wide: self.wide.filter(|_| self.wide == other.wide),
            elements: self.elements.filter(|_| self.elements == other.elements),
        }
    }
}

impl Translator<'_> {
    pub(super) fn facts(&self, val: Val) -> Facts {
        self.facts_in(&self.state, val)
    }

    pub(super) fn facts_in(&self, state: &super::State, val: Val) -> Facts {
        match val {
            Val::Word(word) => {
                let known = state.learned(word).or_else(|| self.definitions.get(&word).copied());
                known.unwrap_or(Facts::of(Types::ANY))
            }
            Val::Constant(constant) => Facts::of_value(constant.value()),
            Val::Float(_) => Facts::of(Types::FLOAT),
            Val::Wide(index) => Facts { wide: Some(index), ..Facts::of(Types::EXACT_INTEGER) },
            Val::Test(_) => Facts::of(Types::BOOLEAN),
            Val::Virtual(id) => Facts::shaped(self.virtuals[id].shape),
            Val::Dead => Facts::of(Types::ANY),
        }
    }

    pub(super) fn is_known(&self, val: Val, types: Types) -> bool {
        self.facts(val).types.is_within(types)
    }

    pub(super) fn define(&mut self, word: ir::Value, facts: Facts) -> Val {
        self.definitions.insert(word, facts);
        Val::Word(word)
    }

    /// Adds to what is known about `val` from here on, along this path.
    pub(super) fn learn(&mut self, val: Val, update: impl FnOnce(&mut Facts)) {
        if let Val::Word(word) = val {
            let mut facts = self.facts(val);
            update(&mut facts);
            self.state.facts.retain(|known| known.0 != word);
            self.state.facts.push((word, facts));
        }
    }

    pub(super) fn learn_types(&mut self, val: Val, types: Types) {
        self.learn(val, |facts| facts.types = facts.types & types);
    }

    /// Makes a constant of a value that is known at compile time.
    pub(super) fn constant(&mut self, value: Value) -> Val {
        if !value.is_pointer() {
            return Val::immediate(value);
        }
        let heap = &mut self.vm.runtime.heap;
        Val::Constant(Constant::Object(
            *self.constants.entry(value).or_insert_with(|| heap.constant(value)),
        ))
    }
}
