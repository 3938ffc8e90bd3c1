//! Real numbers: exact integers, exact ratios and doubles.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use dashu_base::{BitTest, Sign, SquareRootRem, UnsignedAbs};

use crate::{IBig, NumberError, RBig, UBig};

/// A real number. A `Ratio` never has the denominator 1.
#[derive(Clone, Debug, PartialEq)]
pub enum Real {
    Integer(IBig),
    Ratio(RBig),
    Float(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Floor,
    Ceiling,
    Truncate,
    /// Ties go to the even neighbour.
    Nearest,
}

impl Rounding {
    pub fn apply(self, x: f64) -> f64 {
        match self {
            Self::Floor => x.floor(),
            Self::Ceiling => x.ceil(),
            Self::Truncate => x.trunc(),
            Self::Nearest => x.round_ties_even(),
        }
    }
}

impl From<i64> for Real {
    fn from(n: i64) -> Self {
        Self::Integer(n.into())
    }
}

impl From<RBig> for Real {
    fn from(ratio: RBig) -> Self {
        if ratio.is_int() { Self::Integer(ratio.into_parts().0) } else { Self::Ratio(ratio) }
    }
}

impl Real {
    pub fn is_exact(&self) -> bool {
        !matches!(self, Self::Float(_))
    }

    pub fn is_exact_zero(&self) -> bool {
        matches!(self, Self::Integer(n) if n.is_zero())
    }

    pub fn is_integer(&self) -> bool {
        match self {
            Self::Integer(_) => true,
            Self::Ratio(_) => false,
            Self::Float(x) => x.fract() == 0.0,
        }
    }

    pub fn is_nan(&self) -> bool {
        matches!(self, Self::Float(x) if x.is_nan())
    }

    pub fn is_infinite(&self) -> bool {
        matches!(self, Self::Float(x) if x.is_infinite())
    }

    /// How the number compares with zero; `None` for a NaN.
    pub fn sign(&self) -> Option<Ordering> {
        match self {
            Self::Integer(n) => Some(n.cmp(&IBig::ZERO)),
            Self::Ratio(r) => Some(r.numerator().cmp(&IBig::ZERO)),
            Self::Float(x) => x.partial_cmp(&0.0),
        }
    }

    pub fn is_negative(&self) -> bool {
        self.sign() == Some(Ordering::Less)
    }

    /// Roughly the bits that an exact number occupies.
    pub fn exact_bits(&self) -> usize {
        match self {
            Self::Integer(n) => n.bit_len(),
            Self::Ratio(r) => r.numerator().bit_len() + r.denominator().bit_len(),
            Self::Float(_) => 0,
        }
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Integer(n) => n.to_f64().value(),
            Self::Ratio(r) => r.to_f64().value(),
            Self::Float(x) => *x,
        }
    }

    /// Converts to a double for an operation with `other`. If `other` is infinite, or is a zero in
    /// an operation that `scales`, only the sign matters. An exact number outside the range of
    /// doubles must not then overflow to infinity or underflow to zero.
    fn beside(&self, other: &Self, scales: bool) -> f64 {
        let is_swamped = other.is_infinite() || (scales && *other == Self::Float(0.0));
        if is_swamped && self.is_exact() && !self.is_exact_zero() {
            return if self.is_negative() { -1.0 } else { 1.0 };
        }
        self.to_f64()
    }

    pub fn to_inexact(&self) -> Self {
        Self::Float(self.to_f64())
    }

    pub fn to_ratio(&self) -> Result<RBig, NumberError> {
        match self {
            Self::Integer(n) => Ok(n.clone().into()),
            Self::Ratio(r) => Ok(r.clone()),
            Self::Float(x) => RBig::try_from(*x).map_err(|_| NumberError::NoExactForm),
        }
    }

    pub fn to_exact(&self) -> Result<Self, NumberError> {
        self.to_ratio().map(Self::from)
    }

    /// Compares without rounding either side, so that the order is transitive.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => Some(a.cmp(b)),
            (Self::Float(a), Self::Float(b)) => a.partial_cmp(b),
            _ => match (self.to_ratio(), other.to_ratio()) {
                (Ok(a), Ok(b)) => Some(a.cmp(&b)),
                (Err(_), _) => self.sign(),
                (_, Err(_)) => other.sign().map(Ordering::reverse),
            },
        }
    }

    pub fn abs(&self) -> Self {
        match self {
            Self::Float(x) => Self::Float(x.abs()),
            exact if exact.is_negative() => -exact,
            exact => exact.clone(),
        }
    }

    pub fn divide(&self, other: &Self) -> Result<Self, NumberError> {
        if other.is_exact_zero() {
            Err(NumberError::DivisionByZero)
        } else if self.is_exact() && other.is_exact() {
            Ok((self.to_ratio()? / other.to_ratio()?).into())
        } else {
            let plain = || Self::Float(self.beside(other, true) / other.beside(self, true));
            Ok(self.rounded_once(other, |a, b| a / b).unwrap_or_else(plain))
        }
    }

    pub fn round(&self, rounding: Rounding) -> Self {
        match self {
            Self::Integer(_) => self.clone(),
            Self::Float(x) => Self::Float(rounding.apply(*x)),
            Self::Ratio(r) => Self::Integer(match rounding {
                Rounding::Floor => r.floor(),
                Rounding::Ceiling => r.ceil(),
                Rounding::Truncate => r.trunc(),
                Rounding::Nearest if *r.denominator() == UBig::from(2u8) => {
                    let below = r.floor();
                    if below.bit(0) { below + IBig::ONE } else { below }
                }
                Rounding::Nearest => r.round(),
            }),
        }
    }

    /// The square root of a number that is not negative, exact when it can be.
    pub(crate) fn sqrt(&self) -> Self {
        let Ok(ratio) = self.to_ratio() else { return Self::Float(self.to_f64().sqrt()) };
        if let Self::Float(x) = self {
            return Self::Float(x.sqrt());
        }
        let (numerator, denominator) = ratio.into_parts();
        let numerator = numerator.unsigned_abs();
        let (top, top_rest) = numerator.sqrt_rem();
        let (bottom, bottom_rest) = denominator.sqrt_rem();
        if top_rest.is_zero() && bottom_rest.is_zero() {
            return RBig::from_parts(IBig::from_parts(Sign::Positive, top), bottom).into();
        }
        let nearest = self.to_f64();
        if nearest.is_normal() {
            return Self::Float(nearest.sqrt());
        }
        // The operand is outside the range of doubles, but its root may be inside.
        let (scaled_root, _) = ((numerator * &denominator) << 128).sqrt_rem();
        Self::Float(RBig::from_parts(scaled_root.into(), denominator << 64).to_f64().value())
    }
}

macro_rules! ring_operation {
    ($trait:ident, $method:ident, $scales:literal) => {
        impl $trait for &Real {
            type Output = Real;

            fn $method(self, other: Self) -> Real {
                match (self, other) {
                    (Real::Integer(a), Real::Integer(b)) => Real::Integer(a.$method(b)),
                    (Real::Ratio(a), Real::Ratio(b)) => a.$method(b).into(),
                    (Real::Ratio(a), Real::Integer(b)) => a.$method(b).into(),
                    (Real::Integer(a), Real::Ratio(b)) => a.$method(b).into(),
                    _ => self.rounded_once(other, |a, b| a.$method(b)).unwrap_or_else(|| {
                        Real::Float(
                            self.beside(other, $scales).$method(other.beside(self, $scales)),
                        )
                    }),
                }
            }
        }
    };
}

ring_operation!(Add, add, false);
ring_operation!(Sub, sub, false);
ring_operation!(Mul, mul, true);

impl Neg for &Real {
    type Output = Real;

    fn neg(self) -> Real {
        match self {
            Real::Integer(n) => Real::Integer(-n),
            Real::Ratio(r) => Real::Ratio(-r),
            Real::Float(x) => Real::Float(-x),
        }
    }
}
