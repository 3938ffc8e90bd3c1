//! Checked conversions between values and the Rust types in primitives' signatures.

use evlis_numbers::{IBig, Number, Real};
use evlis_syntax::Symbol;

use crate::platform::to_size;
use crate::value::{Array, Bytevector, Closure, Element, Pair, Text, Vector};
use crate::{Error, Heap, Result, Value, number};

pub trait FromValue: Sized {
    /// The expected type with its article, such as "a pair", for the error message.
    const EXPECTED: &str;

    fn from_value(value: Value) -> Option<Self>;
}

impl Value {
    #[inline]
    pub fn to<T: FromValue>(self) -> Result<T> {
        T::from_value(self).ok_or_else(|| Error::wrong_type(T::EXPECTED, self))
    }
}

macro_rules! from_value {
    ($($type:ty, $expected:literal, $convert:expr;)*) => {$(
        impl FromValue for $type {
            const EXPECTED: &str = $expected;

            #[inline]
            fn from_value(value: Value) -> Option<Self> {
                let convert: fn(Value) -> Option<Self> = $convert;
                convert(value)
            }
        }
    )*};
}

from_value! {
    Value, "a value", Some;
    Pair, "a pair", Value::as_pair;
    Closure, "a procedure", Value::as_closure;
    Vector, "a vector", Value::as_array;
    Text, "a string", Value::as_array;
    String, "a string", |value| Some(value.as_text()?.iter().collect());
    Bytevector, "a bytevector", Value::as_array;
    Symbol, "a symbol", Value::as_symbol;
    char, "a character", Value::as_character;
    bool, "a boolean", |value| crate::Types::BOOLEAN.admits(value).then(|| value.is_true());
    u8, "a byte (an integer from 0 to 255)", |value| value.as_fixnum()?.try_into().ok();
    i64, "a small exact integer", Value::as_fixnum;
    // An index. It keeps all its bits on any machine, since an error message may show it.
    u64, "a non-negative exact integer", |value| value.as_fixnum()?.try_into().ok();
    // A length to make, or a most to take.
    usize, "a non-negative exact integer", |value| u64::from_value(value).map(to_size);
    IBig, "an exact integer", number::to_integer;
    Real, "a real number", number::to_real;
    Number, "a number", number::to_number;
}

pub trait IntoValue {
    fn into_value(self, heap: &mut Heap) -> Result;
}

macro_rules! into_value {
    ($($type:ty, $convert:expr;)*) => {$(
        impl IntoValue for $type {
            #[inline]
            fn into_value(self, heap: &mut Heap) -> Result {
                let convert: fn(Self, &mut Heap) -> Value = $convert;
                Ok(convert(self, heap))
            }
        }
    )*};
}

into_value! {
    Value, |value, _| value;
    (), |(), _| Value::UNSPECIFIED;
    bool, |truth, _| Value::boolean(truth);
    char, |c, _| Value::character(c);
    Symbol, |symbol, _| Value::symbol(symbol);
    u8, |byte, _| Value::fixnum(byte.into());
    usize, |n, _| Value::fixnum(n as i64);
    u64, |n, heap| heap.wide_integer(n.into());
    i64, |n, heap| Value::try_fixnum(n).unwrap_or_else(|| heap.integer(&n.into()));
    f64, |x, heap| heap.float(x);
    IBig, |n, heap| heap.integer(&n);
    Real, |real, heap| heap.real(&real);
    Number, |number, heap| heap.number(&number);
}

impl IntoValue for String {
    #[inline]
    fn into_value(self, heap: &mut Heap) -> Result {
        heap.checked_string(&self)
    }
}

impl<T: Element> IntoValue for Array<T> {
    fn into_value(self, _: &mut Heap) -> Result {
        Ok(self.value())
    }
}

/// `None` becomes `#f`.
impl<T: IntoValue> IntoValue for Option<T> {
    #[inline]
    fn into_value(self, heap: &mut Heap) -> Result {
        self.map_or(Ok(Value::FALSE), |item| item.into_value(heap))
    }
}

/// A `Vec` becomes a list.
impl<T: IntoValue> IntoValue for Vec<T> {
    fn into_value(self, heap: &mut Heap) -> Result {
        let items =
            self.into_iter().map(|item| item.into_value(heap)).collect::<Result<Vec<_>>>()?;
        Ok(heap.list(&items))
    }
}

/// A tuple becomes two values.
impl<A: IntoValue, B: IntoValue> IntoValue for (A, B) {
    fn into_value(self, heap: &mut Heap) -> Result {
        let values = [self.0.into_value(heap)?, self.1.into_value(heap)?];
        Ok(heap.values(&values))
    }
}

impl<T: IntoValue> IntoValue for Result<T> {
    #[inline]
    fn into_value(self, heap: &mut Heap) -> Result {
        self?.into_value(heap)
    }
}
