//! Comparison, arithmetic and rounding that take only flonums, for R6RS and SRFI 144.

use crate::{FromValue, Value};

#[derive(Clone, Copy)]
pub(super) struct Flonum(pub f64);

impl FromValue for Flonum {
    const EXPECTED: &str = "a flonum";

    #[inline]
    fn from_value(value: Value) -> Option<Self> {
        value.as_float().map(Self)
    }
}

#[evlis_macros::primitives(pure)]
pub(super) mod table {
    use evlis_numbers::{Real, Rounding};

    use super::Flonum;
    use crate::Arithmetic::*;
    use crate::Comparison::*;
    use crate::Intrinsic::{Abs, Arithmetic, Compare, CompareWithZero, Round, Sqrt, Square};
    use crate::primitives::ordered;
    use crate::{Error, Result, Types, Value};

    /// `(flonum? object)`: Whether the object is an inexact real number.
    #[primitive("%r6rs:flonum?", Is(Types::FLOAT))]
    fn is_flonum(value: Value) -> bool {
        value.as_float().is_some()
    }

    /// `(real->flonum number)`: The flonum that is nearest to the real number.
    #[primitive("%r6rs:real->flonum", Inexact, cost = Linear)]
    fn from_real(x: Real) -> f64 {
        x.to_f64()
    }

    /// `(fl=? flonum more ...)`: Whether the flonums are all equal.
    #[primitive("%r6rs:fl=?", OnFlonums(&Compare(Equal)))]
    fn equal(first: Flonum, rest: &[Value]) -> Result<bool> {
        ordered(Equal, first, rest, |x| x.0)
    }

    /// `(fl<? flonum more ...)`: Whether each flonum is less than the next.
    #[primitive("%r6rs:fl<?", OnFlonums(&Compare(Less)))]
    fn less(first: Flonum, rest: &[Value]) -> Result<bool> {
        ordered(Less, first, rest, |x| x.0)
    }

    /// `(fl>? flonum more ...)`: Whether each flonum is greater than the next.
    #[primitive("%r6rs:fl>?", OnFlonums(&Compare(Greater)))]
    fn greater(first: Flonum, rest: &[Value]) -> Result<bool> {
        ordered(Greater, first, rest, |x| x.0)
    }

    /// `(fl<=? flonum more ...)`: Whether each flonum is less than or equal to the next.
    #[primitive("%r6rs:fl<=?", OnFlonums(&Compare(LessOrEqual)))]
    fn less_or_equal(first: Flonum, rest: &[Value]) -> Result<bool> {
        ordered(LessOrEqual, first, rest, |x| x.0)
    }

    /// `(fl>=? flonum more ...)`: Whether each flonum is greater than or equal to the next.
    #[primitive("%r6rs:fl>=?", OnFlonums(&Compare(GreaterOrEqual)))]
    fn greater_or_equal(first: Flonum, rest: &[Value]) -> Result<bool> {
        ordered(GreaterOrEqual, first, rest, |x| x.0)
    }

    /// `(flzero? flonum)`: Whether the flonum is zero.
    #[primitive("%r6rs:flzero?", OnFlonums(&CompareWithZero(Equal)))]
    fn is_zero(x: Flonum) -> bool {
        x.0 == 0.0
    }

    /// `(flpositive? flonum)`: Whether the flonum is greater than zero.
    #[primitive("%r6rs:flpositive?", OnFlonums(&CompareWithZero(Greater)))]
    fn is_positive(x: Flonum) -> bool {
        x.0 > 0.0
    }

    /// `(flnegative? flonum)`: Whether the flonum is less than zero.
    #[primitive("%r6rs:flnegative?", OnFlonums(&CompareWithZero(Less)))]
    fn is_negative(x: Flonum) -> bool {
        x.0 < 0.0
    }

    /// `(flinteger? flonum)`: Whether the flonum is a whole number.
    #[primitive("%r6rs:flinteger?")]
    fn is_integer(x: Flonum) -> bool {
        x.0.fract() == 0.0
    }

    /// `(fleven? flonum)`: Whether the flonum, which must be a whole number, is even.
    #[primitive("%r6rs:fleven?")]
    fn is_even(x: Value) -> Result<bool> {
        let whole = x.as_float().filter(|&x| is_integer(Flonum(x)));
        Ok(is_integer(Flonum(whole.ok_or_else(|| Error::wrong_type("a whole flonum", x))? / 2.0)))
    }

    /// `(flodd? flonum)`: Whether the flonum, which must be a whole number, is odd.
    #[primitive("%r6rs:flodd?")]
    fn is_odd(x: Value) -> Result<bool> {
        Ok(!is_even(x)?)
    }

    /// `(flfinite? flonum)`: Whether the flonum is neither an infinity nor `+nan.0`.
    #[primitive("%r6rs:flfinite?")]
    fn is_finite(x: Flonum) -> bool {
        x.0.is_finite()
    }

    /// `(flinfinite? flonum)`: Whether the flonum is `+inf.0` or `-inf.0`.
    #[primitive("%r6rs:flinfinite?")]
    fn is_infinite(x: Flonum) -> bool {
        x.0.is_infinite()
    }

    /// `(flnan? flonum)`: Whether the flonum is `+nan.0`.
    #[primitive("%r6rs:flnan?")]
    fn is_nan(x: Flonum) -> bool {
        x.0.is_nan()
    }

    /// The flonum that is left after each in turn has challenged the best so far.
    #[inline]
    fn best(first: f64, rest: &[Value], stays: impl Fn(f64, f64) -> bool) -> Result<f64> {
        rest.iter().try_fold(first, |best, next| {
            let Flonum(next) = next.to()?;
            Ok(if stays(best, next) { best } else { next })
        })
    }

    /// `(flmax flonum more ...)`: The largest of the flonums, or `+nan.0` if that is among them.
    #[primitive("%r6rs:flmax")]
    fn max(first: Flonum, rest: &[Value]) -> Result<f64> {
        best(first.0, rest, |best, next| best >= next || best.is_nan())
    }

    /// `(flmin flonum more ...)`: The smallest of the flonums, or `+nan.0` if that is among them.
    #[primitive("%r6rs:flmin")]
    fn min(first: Flonum, rest: &[Value]) -> Result<f64> {
        best(first.0, rest, |best, next| best <= next || best.is_nan())
    }

    /// SRFI 144 follows C, in which a NaN loses to any number.
    #[primitive("%srfi:flmax")]
    fn max_of_numbers(first: Option<Flonum>, rest: &[Value]) -> Result<f64> {
        let first = first.map_or(f64::NEG_INFINITY, |x| x.0);
        best(first, rest, |best, next| best >= next || next.is_nan())
    }

    #[primitive("%srfi:flmin")]
    fn min_of_numbers(first: Option<Flonum>, rest: &[Value]) -> Result<f64> {
        let first = first.map_or(f64::INFINITY, |x| x.0);
        best(first, rest, |best, next| best <= next || next.is_nan())
    }

    #[inline]
    fn fold(operation: crate::Arithmetic, first: Flonum, rest: &[Value]) -> Result<f64> {
        rest.iter()
            .try_fold(first.0, |total, next| Ok(operation.of_floats(total, next.to::<Flonum>()?.0)))
    }

    /// `(fl+ flonum ...)`: The sum of the flonums, or 0.0 if there are none.
    #[primitive("%r6rs:fl+", OnFlonums(&Arithmetic(Add)))]
    fn add(terms: &[Value]) -> Result<f64> {
        terms.split_first().map_or(Ok(0.0), |(first, rest)| fold(Add, first.to()?, rest))
    }

    /// `(fl* flonum ...)`: The product of the flonums, or 1.0 if there are none.
    #[primitive("%r6rs:fl*", OnFlonums(&Arithmetic(Multiply)))]
    fn multiply(factors: &[Value]) -> Result<f64> {
        fold(Multiply, Flonum(1.0), factors)
    }

    /// `(fl- flonum more ...)`: Subtracts the other flonums from the first. Given one flonum,
    /// negates it.
    #[primitive("%r6rs:fl-", OnFlonums(&Arithmetic(Subtract)))]
    fn subtract(first: Flonum, rest: &[Value]) -> Result<f64> {
        if rest.is_empty() { Ok(-first.0) } else { fold(Subtract, first, rest) }
    }

    /// `(fl/ flonum more ...)`: Divides the first flonum by the others. Given one flonum, divides
    /// 1.0 by it.
    #[primitive("%r6rs:fl/", OnFlonums(&Arithmetic(Divide)))]
    fn divide(first: Flonum, rest: &[Value]) -> Result<f64> {
        if rest.is_empty() { Ok(first.0.recip()) } else { fold(Divide, first, rest) }
    }

    /// `(flabs flonum)`: The flonum without its sign.
    #[primitive("%r6rs:flabs", OnFlonums(&Abs))]
    fn abs(x: Flonum) -> f64 {
        x.0.abs()
    }

    /// `(flsquare flonum)`: The flonum multiplied by itself.
    #[primitive("%srfi:flsquare", OnFlonums(&Square))]
    fn square(x: Flonum) -> f64 {
        x.0 * x.0
    }

    /// `(flsqrt flonum)`: The square root, or `+nan.0` if the flonum is negative.
    #[primitive("%r6rs:flsqrt", OnFlonums(&Sqrt))]
    fn sqrt(x: Flonum) -> f64 {
        x.0.sqrt()
    }

    /// `(flfloor flonum)`: Rounds down to a whole number.
    #[primitive("%r6rs:flfloor", OnFlonums(&Round(Rounding::Floor)))]
    fn floor(x: Flonum) -> f64 {
        x.0.floor()
    }

    /// `(flceiling flonum)`: Rounds up to a whole number.
    #[primitive("%r6rs:flceiling", OnFlonums(&Round(Rounding::Ceiling)))]
    fn ceiling(x: Flonum) -> f64 {
        x.0.ceil()
    }

    /// `(fltruncate flonum)`: Drops the fractional part.
    #[primitive("%r6rs:fltruncate", OnFlonums(&Round(Rounding::Truncate)))]
    fn truncate(x: Flonum) -> f64 {
        x.0.trunc()
    }

    /// `(flround flonum)`: Rounds to the nearest whole number. A tie goes to the even one.
    #[primitive("%r6rs:flround", OnFlonums(&Round(Rounding::Nearest)))]
    fn round(x: Flonum) -> f64 {
        x.0.round_ties_even()
    }

    /// The quotient that goes with a remainder. Rounding `x / y` instead could miss by one.
    fn quotient_leaving(remainder: f64, x: f64, y: f64) -> f64 {
        ((x - remainder) / y).round()
    }

    /// `(fldiv dividend divisor)`: Divides two flonums, and rounds to a whole number so that what
    /// is left is not negative.
    #[primitive("%r6rs:fldiv")]
    fn div_euclid(x: Flonum, y: Flonum) -> f64 {
        quotient_leaving(rem_euclid(x, y), x.0, y.0) + 0.0
    }

    /// `(flmod dividend divisor)`: What is left after `fldiv`, which is never negative.
    #[primitive("%r6rs:flmod")]
    fn rem_euclid(x: Flonum, y: Flonum) -> f64 {
        x.0.rem_euclid(y.0).abs()
    }

    /// `(flquotient dividend divisor)`: Divides two flonums and rounds toward zero.
    #[primitive("%srfi:flquotient")]
    fn quotient(x: Flonum, y: Flonum) -> f64 {
        let ratio = x.0 / y.0;
        if ratio.is_finite() {
            quotient_leaving(x.0 % y.0, x.0, y.0).copysign(ratio)
        } else {
            ratio
        }
    }

    /// `(flremainder dividend divisor)`: What is left after `flquotient`, with the sign of the
    /// dividend.
    #[primitive("%srfi:flremainder")]
    fn remainder(x: Flonum, y: Flonum) -> f64 {
        x.0 % y.0
    }
}
