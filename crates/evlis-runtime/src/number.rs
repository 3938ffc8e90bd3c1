//! Numbers as values: conversion to and from the tower, and arithmetic with fast paths.

use std::cmp::Ordering;

use dashu_base::{Gcd, Sign, UnsignedAbs};
use evlis_numbers::{IBig, Number, NumberError, RBig, Real};

use crate::value::layout::Kind;
use crate::{Arithmetic, Comparison, Division, Error, Heap, Result, Value, bignum_shortcuts};

pub(crate) fn to_integer(value: Value) -> Option<IBig> {
    if let Some(n) = value.as_fixnum() {
        Some(n.into())
    } else if let Some(bignum) = value.as_object(Kind::PositiveBignum) {
        Some(IBig::from_sign_words(Sign::Positive, bignum.limbs()))
    } else {
        Some(IBig::from_sign_words(Sign::Negative, value.as_object(Kind::NegativeBignum)?.limbs()))
    }
}

/// Whether an integer is negative, and its magnitude, if that fits in 128 bits.
#[inline]
pub fn to_sign_and_magnitude(value: Value) -> Option<(bool, u128)> {
    if let Some(n) = value.as_fixnum() {
        return Some((n < 0, n.unsigned_abs().into()));
    }
    let negative = value.as_object(Kind::NegativeBignum);
    let magnitude = match *negative.or(value.as_object(Kind::PositiveBignum))?.digits() {
        [low] => low.into(),
        [low, high] => u128::from(high) << 64 | u128::from(low),
        _ => return None,
    };
    Some((negative.is_some(), magnitude))
}

/// An integer whose magnitude is below 2^127.
#[inline]
pub(crate) fn to_i128(value: Value) -> Option<i128> {
    let (is_negative, magnitude) = to_sign_and_magnitude(value)?;
    i128::try_from(magnitude).ok().map(|n| if is_negative { -n } else { n })
}

/// The numerator and the denominator of an exact number, if both are fixnums.
#[inline]
fn to_small_ratio(value: Value) -> Option<(i64, i64)> {
    match value.as_object(Kind::Ratio) {
        Some(ratio) => ratio.get(0).as_fixnum().zip(ratio.get(1).as_fixnum()),
        None => Some((value.as_fixnum()?, 1)),
    }
}

pub(crate) fn to_real(value: Value) -> Option<Real> {
    if let Some(x) = value.as_float() {
        Some(Real::Float(x))
    } else if let Some(ratio) = value.as_object(Kind::Ratio) {
        let (top, bottom) = (to_integer(ratio.get(0))?, to_integer(ratio.get(1))?);
        Some(Real::Ratio(RBig::from_parts(top, bottom.unsigned_abs())))
    } else {
        to_integer(value).map(Real::Integer)
    }
}

pub fn to_number(value: Value) -> Option<Number> {
    match value.as_object(Kind::Complex) {
        Some(z) => Some(Number::rectangular(to_real(z.get(0))?, to_real(z.get(1))?)),
        None => to_real(value).map(Number::Real),
    }
}

/// A number in decimal, within the limits.
pub(crate) fn to_text(heap: &Heap, value: Value) -> Result<String> {
    let (number, words) = (value.to::<Number>()?, words(value) as u64);
    let print = move || number.to_string_in(10);
    // A small number is printed without a check, so that an out-of-fuel message can include one.
    if words < 64 { Ok(print()) } else { heap.meter.run_long_work(words.saturating_pow(2), print) }
}

impl Heap {
    pub fn integer(&mut self, n: &IBig) -> Value {
        i64::try_from(n).ok().and_then(Value::try_fixnum).unwrap_or_else(|| {
            match n.as_sign_words() {
                (Sign::Positive, digits) => self.raw_object(Kind::PositiveBignum, digits),
                (Sign::Negative, digits) => self.raw_object(Kind::NegativeBignum, digits),
            }
        })
    }

    #[inline]
    pub fn wide_integer(&mut self, n: i128) -> Value {
        let small = i64::try_from(n).ok().and_then(Value::try_fixnum);
        small.unwrap_or_else(|| self.bignum(n < 0, n.unsigned_abs()))
    }

    /// The integer with these 128 bits, taken as two's complement or as unsigned.
    pub fn integer_from_bits(&mut self, bits: u128, is_signed: bool) -> Value {
        match bits as i128 {
            ..0 if !is_signed => self.bignum(false, bits),
            n => self.wide_integer(n),
        }
    }

    /// The integer must be too large for a fixnum.
    fn bignum(&mut self, is_negative: bool, magnitude: u128) -> Value {
        let kind = if is_negative { Kind::NegativeBignum } else { Kind::PositiveBignum };
        match [magnitude as u64, (magnitude >> 64) as u64] {
            [low, 0] => self.raw_object(kind, &[low]),
            digits => self.raw_object(kind, &digits),
        }
    }

    /// A quotient in lowest terms. The denominator is not zero.
    fn small_ratio(&mut self, numerator: i64, denominator: i64) -> Value {
        let divisor = numerator.unsigned_abs().gcd(denominator.unsigned_abs());
        let [top, bottom] =
            [numerator, denominator].map(|n| i128::from(n.unsigned_abs() / divisor));
        let top = self.wide_integer(if (numerator ^ denominator) < 0 { -top } else { top });
        if bottom == 1 {
            return top;
        }
        let bottom = self.wide_integer(bottom);
        self.object(Kind::Ratio, &[top, bottom])
    }

    pub fn real(&mut self, real: &Real) -> Value {
        match real {
            Real::Integer(n) => self.integer(n),
            Real::Float(x) => self.float(*x),
            Real::Ratio(r) => {
                let parts = [self.integer(r.numerator()), self.integer(r.denominator().as_ibig())];
                self.object(Kind::Ratio, &parts)
            }
        }
    }

    pub fn number(&mut self, number: &Number) -> Value {
        match number {
            Number::Real(real) => self.real(real),
            Number::Complex(parts) => {
                let parts = [self.real(&parts.0), self.real(&parts.1)];
                self.object(Kind::Complex, &parts)
            }
        }
    }
}

/// A fixnum or a float, as a double.
#[inline]
pub(crate) fn to_double(value: Value) -> Option<f64> {
    value.as_float().or_else(|| value.as_fixnum().map(|n| n as f64))
}

#[inline]
pub fn inexact_complex_parts(value: Value) -> Option<(f64, f64)> {
    match value.as_object(Kind::Complex)?.fields() {
        [re, im] => re.get().as_float().zip(im.get().as_float()),
        _ => None,
    }
}

impl Arithmetic {
    /// The result, if the operands and the result are all fixnums.
    #[inline(always)]
    pub fn of_fixnums(self, a: Value, b: Value) -> Option<Value> {
        match self {
            Self::Add => a.fixnum_add(b),
            Self::Subtract => a.fixnum_subtract(b),
            Self::Multiply => a.fixnum_multiply(b),
            Self::Divide => {
                let (n, d) = (a.as_fixnum()?, b.as_fixnum()?);
                (n.checked_rem(d)? == 0).then(|| Value::try_fixnum(n / d))?
            }
        }
    }

    #[inline(always)]
    pub fn of_floats(self, x: f64, y: f64) -> f64 {
        match self {
            Self::Add => x + y,
            Self::Subtract => x - y,
            Self::Multiply => x * y,
            Self::Divide => x / y,
        }
    }

    #[inline(always)]
    pub fn apply(self, heap: &mut Heap, a: Value, b: Value) -> Result {
        if let Some(result) = self.of_fixnums(a, b) {
            return Ok(result);
        }
        if let (Some(x), Some(y)) = (to_double(a), to_double(b))
            && !a.are_fixnums(b)
            && !(self == Self::Divide && b == Value::fixnum(0))
        {
            return Ok(heap.float(self.of_floats(x, y)));
        }
        if self != Self::Divide
            && let Some((a, b, c, d)) = inexact_complex_parts(a)
                .zip(inexact_complex_parts(b))
                .map(|(z, w)| (z.0, z.1, w.0, w.1))
        {
            let (re, im) = match self {
                Self::Multiply => (a * c - b * d, a * d + b * c),
                _ => (self.of_floats(a, c), self.of_floats(b, d)),
            };
            let parts = [heap.float(re), heap.float(im)];
            return Ok(heap.object(Kind::Complex, &parts));
        }
        self.apply_in_tower(heap, a, b)
    }

    /// The result for exact operands, if it can be worked out in machine integers.
    fn of_small_exact(self, heap: &mut Heap, a: Value, b: Value) -> Option<Value> {
        let integer = to_i128(a).zip(to_i128(b)).and_then(|(m, n)| match self {
            Self::Add => m.checked_add(n),
            Self::Subtract => m.checked_sub(n),
            Self::Multiply => m.checked_mul(n),
            Self::Divide => None,
        });
        if let Some(integer) = integer {
            return Some(heap.wide_integer(integer));
        }
        let ((p, q), (r, s)) = (to_small_ratio(a)?, to_small_ratio(b)?);
        let (numerator, denominator) = match self {
            Self::Add => (p.checked_mul(s)?.checked_add(r.checked_mul(q)?)?, q.checked_mul(s)?),
            Self::Subtract => {
                (p.checked_mul(s)?.checked_sub(r.checked_mul(q)?)?, q.checked_mul(s)?)
            }
            Self::Multiply => (p.checked_mul(r)?, q.checked_mul(s)?),
            Self::Divide => (p.checked_mul(s)?, q.checked_mul(r)?),
        };
        (denominator != 0).then(|| heap.small_ratio(numerator, denominator))
    }

    #[inline(never)]
    fn apply_in_tower(self, heap: &mut Heap, a: Value, b: Value) -> Result {
        if let Some(result) = self.of_small_exact(heap, a, b) {
            return Ok(result);
        } else if let Some(result) = bignum_shortcuts::arithmetic(self, heap, a, b) {
            return Ok(result);
        }
        let (a, b) = (a.to::<Number>()?, b.to::<Number>()?);
        let bits = |n: &Number| n.parts().0.exact_bits() + n.parts().1.exact_bits();
        if bits(&a) + bits(&b) > max_exact_bits(heap) {
            return Err(NumberError::TooLarge.into());
        }
        Ok(heap.number(&match self {
            Self::Add => &a + &b,
            Self::Subtract => &a - &b,
            Self::Multiply => &a * &b,
            Self::Divide => a.divide(&b)?,
        }))
    }
}

/// The largest exact result allowed. Computing one takes several times its size in scratch space.
pub(crate) fn max_exact_bits(heap: &Heap) -> usize {
    heap.limit()
}

/// The longest text that is read as a number. Reading takes about ten bytes for each digit.
pub fn max_digits(heap: &Heap) -> usize {
    max_exact_bits(heap) / 8
}

/// An integer of either exactness, as an exact one.
pub(crate) fn integer_operand(value: Value) -> Result<IBig> {
    match to_real(value) {
        Some(Real::Integer(n)) => Ok(n),
        Some(real) if real.is_integer() => Ok(real.to_ratio()?.into_parts().0),
        _ => Err(Error::wrong_type("an integer", value)),
    }
}

/// An integer result, made inexact if any of the operands was.
pub(crate) fn integer_result(heap: &mut Heap, n: &IBig, operands: &[Value]) -> Value {
    if operands.iter().any(|operand| operand.as_float().is_some()) {
        heap.float(n.to_f64().value())
    } else {
        heap.integer(n)
    }
}

impl Division {
    #[inline(always)]
    pub fn of_fixnums(self, a: Value, b: Value) -> Option<Value> {
        let (n, d) = (a.as_fixnum()?, b.as_fixnum()?);
        let (quotient, remainder) = (n.checked_div(d)?, n % d);
        let rounded_up = remainder != 0 && (remainder ^ d) < 0;
        match self {
            Self::Quotient => Value::try_fixnum(quotient),
            Self::Remainder => Some(Value::fixnum(remainder)),
            Self::FloorQuotient => Value::try_fixnum(quotient - i64::from(rounded_up)),
            Self::Modulo => Some(Value::fixnum(if rounded_up { remainder + d } else { remainder })),
        }
    }

    #[inline]
    pub fn apply(self, heap: &mut Heap, a: Value, b: Value) -> Result {
        self.of_fixnums(a, b).map_or_else(|| self.apply_in_tower(heap, a, b), Ok)
    }

    fn apply_in_tower(self, heap: &mut Heap, a: Value, b: Value) -> Result {
        if let (Some(n @ 0..), Some(d @ 1..)) = (to_i128(a), to_i128(b)) {
            let is_quotient = matches!(self, Self::Quotient | Self::FloorQuotient);
            return Ok(heap.wide_integer(if is_quotient { n / d } else { n % d }));
        } else if let Some(result) = bignum_shortcuts::division(self, heap, a, b) {
            return Ok(result);
        }
        let (n, d) = (integer_operand(a)?, integer_operand(b)?);
        if d.is_zero() {
            return Err(NumberError::DivisionByZero.into());
        }
        let signs_differ = n.sign() != d.sign();
        let result = match self {
            Self::FloorQuotient if signs_differ && !(&n % &d).is_zero() => n / d - IBig::ONE,
            Self::Quotient | Self::FloorQuotient => n / d,
            Self::Remainder => n % d,
            Self::Modulo => match n % &d {
                remainder if signs_differ && !remainder.is_zero() => remainder + d,
                remainder => remainder,
            },
        };
        Ok(integer_result(heap, &result, &[a, b]))
    }
}

/// The order of two reals; `None` if either is a NaN.
#[inline]
pub(crate) fn order(a: Value, b: Value) -> Result<Option<Ordering>> {
    if let (Some(m), Some(n)) = (a.as_fixnum(), b.as_fixnum()) {
        Ok(Some(m.cmp(&n)))
    } else if let (Some(x), Some(y)) = (to_exact_double(a), to_exact_double(b)) {
        Ok(x.partial_cmp(&y))
    } else if let (Some((p, q)), Some((r, s))) = (to_small_ratio(a), to_small_ratio(b)) {
        Ok(Some((i128::from(p) * i128::from(s)).cmp(&(i128::from(r) * i128::from(q)))))
    } else {
        Ok(a.to::<Real>()?.compare(&b.to()?))
    }
}

/// Integers up to this size convert to doubles without rounding.
pub const MAX_EXACT_DOUBLE: i64 = 1 << f64::MANTISSA_DIGITS;

/// A float, or a fixnum that a double holds exactly.
#[inline]
pub fn to_exact_double(value: Value) -> Option<f64> {
    value
        .as_float()
        .or_else(|| value.as_fixnum().filter(|n| n.abs() <= MAX_EXACT_DOUBLE).map(|n| n as f64))
}

impl Comparison {
    #[inline]
    pub fn of_numbers(self, a: Value, b: Value) -> Result<bool> {
        if self == Self::Equal && !(to_double(a).is_some() && to_double(b).is_some()) {
            return Ok(a.to::<Number>()?.equals(&b.to()?));
        }
        Ok(order(a, b)?.is_some_and(|order| self.holds(&order, &Ordering::Equal)))
    }
}

/// The size of a number in words, or of the number that a string spells.
pub(crate) fn words(value: Value) -> usize {
    if let Some(parts) = compound(value) {
        return parts.iter().map(|&part| words(part)).sum();
    }
    let bignum = value.as_object(Kind::PositiveBignum).or(value.as_object(Kind::NegativeBignum));
    bignum
        .map_or_else(|| value.as_text().map_or(1, |text| text.length() / 16), |n| n.digits().len())
}

/// The two parts of a ratio or a complex number.
pub(crate) fn compound(value: Value) -> Option<[Value; 2]> {
    let parts = value.as_object(Kind::Ratio).or(value.as_object(Kind::Complex))?;
    Some([parts.get(0), parts.get(1)])
}
