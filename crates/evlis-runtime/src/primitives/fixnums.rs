//! The operations that take and give only fixnums, for R6RS and SRFI 143.

#[evlis_macros::primitives(pure)]
pub(super) mod table {
    use evlis_numbers::NumberError;
    use evlis_syntax::Symbol;

    use crate::Arithmetic::*;
    use crate::Bitwise::*;
    use crate::Comparison::*;
    use crate::Division::*;
    use crate::Intrinsic::{
        Abs, Arithmetic, Bitwise, Compare, CompareWithZero, Division, Euclidean, Extreme, Inexact,
        Parity, Shift, ShiftLeft, ShiftRight,
    };
    use crate::primitives::ordered;
    use crate::{ConditionKind, Error, FromValue, Intrinsic, Result, Runtime, Value};

    #[derive(Clone, Copy)]
    struct Fixnum(i64);

    impl FromValue for Fixnum {
        const EXPECTED: &str = "a fixnum";

        #[inline]
        fn from_value(value: Value) -> Option<Self> {
            value.as_fixnum().map(Self)
        }
    }

    #[cold]
    fn overflow() -> Error {
        Error::of_kind(ConditionKind::Restriction, "the result is not a fixnum", &[])
    }

    /// Lets the library fail in the same words as these primitives.
    #[primitive("%fixnum-overflow")]
    fn fixnum_overflow(runtime: &Runtime, who: Symbol) -> Result {
        Err(overflow().within(runtime.symbols.name(who)))
    }

    #[inline]
    fn checked(result: Option<i64>) -> Result {
        result.and_then(Value::try_fixnum).ok_or_else(overflow)
    }

    /// Each partial result must be a fixnum too, as it must in the inlined versions.
    #[inline]
    fn fold(first: i64, rest: &[Value], combine: impl Fn(i64, i64) -> Option<i64>) -> Result {
        let mut total = first;
        for next in rest {
            let combined = combine(total, next.to::<Fixnum>()?.0);
            total = combined.filter(|&n| Value::try_fixnum(n).is_some()).ok_or_else(overflow)?;
        }
        Ok(Value::fixnum(total))
    }

    /// `(fx=? fixnum more ...)`: Whether the fixnums are all equal.
    #[primitive("%r6rs:fx=?", OnFixnums(&Compare(Equal)))]
    fn equal(first: Fixnum, rest: &[Value]) -> Result<bool> {
        ordered(Equal, first, rest, |n| n.0)
    }

    /// `(fx<? fixnum more ...)`: Whether each fixnum is less than the next.
    #[primitive("%r6rs:fx<?", OnFixnums(&Compare(Less)))]
    fn less(first: Fixnum, rest: &[Value]) -> Result<bool> {
        ordered(Less, first, rest, |n| n.0)
    }

    /// `(fx>? fixnum more ...)`: Whether each fixnum is greater than the next.
    #[primitive("%r6rs:fx>?", OnFixnums(&Compare(Greater)))]
    fn greater(first: Fixnum, rest: &[Value]) -> Result<bool> {
        ordered(Greater, first, rest, |n| n.0)
    }

    /// `(fx<=? fixnum more ...)`: Whether each fixnum is less than or equal to the next.
    #[primitive("%r6rs:fx<=?", OnFixnums(&Compare(LessOrEqual)))]
    fn less_or_equal(first: Fixnum, rest: &[Value]) -> Result<bool> {
        ordered(LessOrEqual, first, rest, |n| n.0)
    }

    /// `(fx>=? fixnum more ...)`: Whether each fixnum is greater than or equal to the next.
    #[primitive("%r6rs:fx>=?", OnFixnums(&Compare(GreaterOrEqual)))]
    fn greater_or_equal(first: Fixnum, rest: &[Value]) -> Result<bool> {
        ordered(GreaterOrEqual, first, rest, |n| n.0)
    }

    /// `(fxzero? fixnum)`: Whether the fixnum is zero.
    #[primitive("%r6rs:fxzero?", OnFixnums(&CompareWithZero(Equal)))]
    fn is_zero(n: Fixnum) -> bool {
        n.0 == 0
    }

    /// `(fxpositive? fixnum)`: Whether the fixnum is greater than zero.
    #[primitive("%r6rs:fxpositive?", OnFixnums(&CompareWithZero(Greater)))]
    fn is_positive(n: Fixnum) -> bool {
        n.0 > 0
    }

    /// `(fxnegative? fixnum)`: Whether the fixnum is less than zero.
    #[primitive("%r6rs:fxnegative?", OnFixnums(&CompareWithZero(Less)))]
    fn is_negative(n: Fixnum) -> bool {
        n.0 < 0
    }

    /// `(fxodd? fixnum)`: Whether the fixnum is odd.
    #[primitive("%r6rs:fxodd?", OnFixnums(&Parity(1)))]
    fn is_odd(n: Fixnum) -> bool {
        n.0 & 1 == 1
    }

    /// `(fxeven? fixnum)`: Whether the fixnum is even.
    #[primitive("%r6rs:fxeven?", OnFixnums(&Parity(0)))]
    fn is_even(n: Fixnum) -> bool {
        n.0 & 1 == 0
    }

    /// `(fxmin fixnum more ...)`: The smallest of the fixnums.
    #[primitive("%r6rs:fxmin", OnFixnums(&Extreme(Less)))]
    fn min(first: Fixnum, rest: &[Value]) -> Result {
        fold(first.0, rest, |a, b| Some(a.min(b)))
    }

    /// `(fxmax fixnum more ...)`: The largest of the fixnums.
    #[primitive("%r6rs:fxmax", OnFixnums(&Extreme(Greater)))]
    fn max(first: Fixnum, rest: &[Value]) -> Result {
        fold(first.0, rest, |a, b| Some(a.max(b)))
    }

    /// `(fx+ fixnum ...)`: The sum of the fixnums, which must be a fixnum too.
    #[primitive("%r6rs:fx+", OnFixnums(&Arithmetic(Add)))]
    fn add(terms: &[Value]) -> Result {
        fold(0, terms, i64::checked_add)
    }

    /// `(fx* fixnum ...)`: The product of the fixnums, which must be a fixnum too.
    #[primitive("%r6rs:fx*", OnFixnums(&Arithmetic(Multiply)))]
    fn multiply(factors: &[Value]) -> Result {
        fold(1, factors, i64::checked_mul)
    }

    /// `(fx- fixnum more ...)`: Subtracts the other fixnums from the first, or negates a single
    /// one. The result must be a fixnum too.
    #[primitive("%r6rs:fx-", OnFixnums(&Arithmetic(Subtract)))]
    fn subtract(first: Fixnum, rest: &[Value]) -> Result {
        if rest.is_empty() {
            checked(Some(-first.0))
        } else {
            fold(first.0, rest, i64::checked_sub)
        }
    }

    /// `(fxabs fixnum)`: The fixnum without its sign.
    #[primitive("%srfi:fxabs", OnFixnums(&Abs))]
    fn abs(n: Fixnum) -> Result {
        checked(Some(n.0.abs()))
    }

    #[inline]
    fn divide(n: Fixnum, d: Fixnum, operation: impl Fn(i64, i64) -> Option<i64>) -> Result {
        checked(Some(operation(n.0, d.0).ok_or(NumberError::DivisionByZero)?))
    }

    /// `(fxquotient dividend divisor)`: Divides two fixnums and rounds toward zero.
    #[primitive("%srfi:fxquotient", OnFixnums(&Division(Quotient)))]
    fn quotient(n: Fixnum, d: Fixnum) -> Result {
        divide(n, d, i64::checked_div)
    }

    /// `(fxremainder dividend divisor)`: What is left after dividing two fixnums, with the sign of
    /// the dividend.
    #[primitive("%srfi:fxremainder", OnFixnums(&Division(Remainder)))]
    fn remainder(n: Fixnum, d: Fixnum) -> Result {
        divide(n, d, i64::checked_rem)
    }

    /// `(fxdiv dividend divisor)`: Divides two fixnums, and rounds so that what is left is not
    /// negative.
    #[primitive("%r6rs:fxdiv", OnFixnums(&Euclidean(FloorQuotient)))]
    fn div_euclid(n: Fixnum, d: Fixnum) -> Result {
        divide(n, d, i64::checked_div_euclid)
    }

    /// `(fxmod dividend divisor)`: What is left after `fxdiv`, which is never negative.
    #[primitive("%r6rs:fxmod", OnFixnums(&Euclidean(Modulo)))]
    fn rem_euclid(n: Fixnum, d: Fixnum) -> Result {
        divide(n, d, i64::checked_rem_euclid)
    }

    /// `(fxand fixnum ...)`: The fixnum with the bits that are set in all of the fixnums.
    #[primitive("%r6rs:fxand", OnFixnums(&Bitwise(And)))]
    fn and(fixnums: &[Value]) -> Result {
        fold(-1, fixnums, |a, b| Some(a & b))
    }

    /// `(fxior fixnum ...)`: The fixnum with the bits that are set in any of the fixnums.
    #[primitive("%r6rs:fxior", OnFixnums(&Bitwise(Or)))]
    fn ior(fixnums: &[Value]) -> Result {
        fold(0, fixnums, |a, b| Some(a | b))
    }

    /// `(fxxor fixnum ...)`: The fixnum with the bits that are set in an odd number of the fixnums.
    #[primitive("%r6rs:fxxor", OnFixnums(&Bitwise(Xor)))]
    fn xor(fixnums: &[Value]) -> Result {
        fold(0, fixnums, |a, b| Some(a ^ b))
    }

    #[cold]
    fn wrong_count(kind: Intrinsic, count: Value) -> Error {
        let (least, most) = kind.fixnum_shift_counts().into_inner();
        Error::wrong_type(&format!("a count from {least} to {most}"), count)
    }

    #[inline(always)]
    fn shift(kind: Intrinsic, Fixnum(n): Fixnum, count: Value) -> Result {
        let counts = kind.fixnum_shift_counts();
        let Some(count) = count.as_fixnum().filter(|count| counts.contains(count)) else {
            return Err(wrong_count(kind, count));
        };
        if matches!(kind, ShiftRight) || count < 0 {
            return Ok(Value::fixnum(n >> count.abs()));
        }
        checked(n.checked_mul(1 << count))
    }

    /// `(fxarithmetic-shift fixnum count)`: Shifts the bits left by `count` places, or right if
    /// `count` is negative.
    #[primitive("%r6rs:fxarithmetic-shift", OnFixnums(&Shift))]
    fn shift_either(n: Fixnum, count: Value) -> Result {
        shift(Shift, n, count)
    }

    /// `(fxarithmetic-shift-left fixnum count)`: Shifts the bits left by `count` places.
    #[primitive("%r6rs:fxarithmetic-shift-left", OnFixnums(&ShiftLeft))]
    fn shift_left(n: Fixnum, count: Value) -> Result {
        shift(ShiftLeft, n, count)
    }

    /// `(fxarithmetic-shift-right fixnum count)`: Shifts the bits right by `count` places.
    #[primitive("%r6rs:fxarithmetic-shift-right", OnFixnums(&ShiftRight))]
    fn shift_right(n: Fixnum, count: Value) -> Result {
        shift(ShiftRight, n, count)
    }

    /// `(fixnum->flonum fixnum)`: The flonum that is nearest to the fixnum.
    #[primitive("%r6rs:fixnum->flonum", OnFixnums(&Inexact))]
    fn to_flonum(n: Fixnum) -> f64 {
        n.0 as f64
    }
}
