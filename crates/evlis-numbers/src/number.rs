//! Numbers in general: a real, or a complex number made of two.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use dashu_base::BitTest;
use num_complex::Complex64;

use crate::{IBig, NumberError, Real};

/// A `Complex` has parts of one exactness, and its imaginary part is never an exact zero.
#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Real(Real),
    Complex(Box<(Real, Real)>),
}

static ZERO: Real = Real::Integer(IBig::ZERO);

impl<T: Into<Real>> From<T> for Number {
    fn from(real: T) -> Self {
        Self::Real(real.into())
    }
}

impl Number {
    pub fn float(x: f64) -> Self {
        Self::Real(Real::Float(x))
    }

    pub fn rectangular(re: Real, im: Real) -> Self {
        if im.is_exact_zero() {
            Self::Real(re)
        } else if re.is_exact() == im.is_exact() {
            Self::Complex(Box::new((re, im)))
        } else {
            Self::Complex(Box::new((re.to_inexact(), im.to_inexact())))
        }
    }

    pub fn polar(magnitude: Real, angle: &Real) -> Self {
        if angle.is_exact_zero() || magnitude.is_exact_zero() {
            return Self::Real(magnitude);
        }
        Self::from_complex64(Complex64::from_polar(magnitude.to_f64(), angle.to_f64()))
    }

    /// The real and imaginary parts.
    pub fn parts(&self) -> (&Real, &Real) {
        match self {
            Self::Real(re) => (re, &ZERO),
            Self::Complex(parts) => (&parts.0, &parts.1),
        }
    }

    /// The memory that its digits take.
    pub fn digit_bytes(&self) -> usize {
        let bits = |real: &Real| match real {
            Real::Integer(n) => n.bit_len(),
            Real::Ratio(ratio) => ratio.numerator().bit_len() + ratio.denominator().bit_len(),
            Real::Float(_) => 0,
        };
        (bits(self.parts().0) + bits(self.parts().1)) / 8
    }

    pub fn is_exact(&self) -> bool {
        self.parts().0.is_exact()
    }

    pub fn is_exact_zero(&self) -> bool {
        matches!(self, Self::Real(re) if re.is_exact_zero())
    }

    pub fn is_zero(&self) -> bool {
        self.equals(&0.into())
    }

    /// Numeric equality, as `=` has it.
    pub fn equals(&self, other: &Self) -> bool {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        a.compare(c) == Some(Ordering::Equal) && b.compare(d) == Some(Ordering::Equal)
    }

    pub fn to_exact(&self) -> Result<Self, NumberError> {
        let (re, im) = self.parts();
        Ok(Self::rectangular(re.to_exact()?, im.to_exact()?))
    }

    pub fn to_inexact(&self) -> Self {
        let (re, im) = self.parts();
        Self::rectangular(re.to_inexact(), im.clone())
    }

    pub fn divide(&self, other: &Self) -> Result<Self, NumberError> {
        let (a, b) = self.parts();
        match (self, other) {
            (Self::Real(_), Self::Real(c)) => a.divide(c).map(Self::Real),
            (_, Self::Real(c)) => Ok(Self::rectangular(a.divide(c)?, b.divide(c)?)),
            _ if self.is_exact() && other.is_exact() => {
                let (c, d) = other.parts();
                let conjugate = Self::rectangular(c.clone(), -d);
                (self * &conjugate).divide(&(other * &conjugate))
            }
            _ => Ok(Self::from_complex64(self.to_complex64().fdiv(other.to_complex64()))),
        }
    }

    pub fn magnitude(&self) -> Real {
        match self.parts() {
            (re, im) if im.is_exact_zero() => re.abs(),
            (re, im) if re.is_exact() => (&(re * re) + &(im * im)).sqrt(),
            _ => Real::Float(self.to_complex64().norm()),
        }
    }

    pub fn angle(&self) -> Real {
        match self {
            Self::Real(re) if re.is_exact() && !re.is_negative() => 0.into(),
            _ => Real::Float(self.parts().1.atan2(self.parts().0)),
        }
    }

    pub(crate) fn to_complex64(&self) -> Complex64 {
        let (re, im) = self.parts();
        Complex64::new(re.to_f64(), im.to_f64())
    }

    pub(crate) fn from_complex64(z: Complex64) -> Self {
        Self::rectangular(Real::Float(z.re), Real::Float(z.im))
    }
}

macro_rules! partwise_operation {
    ($trait:ident, $method:ident) => {
        impl $trait for &Number {
            type Output = Number;

            fn $method(self, other: Self) -> Number {
                let ((a, b), (c, d)) = (self.parts(), other.parts());
                Number::rectangular(a.$method(c), b.$method(d))
            }
        }
    };
}

partwise_operation!(Add, add);
partwise_operation!(Sub, sub);

impl Mul for &Number {
    type Output = Number;

    fn mul(self, other: Self) -> Number {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        match (self, other) {
            (Number::Real(_), Number::Real(_)) => Number::Real(a * c),
            (Number::Real(_), _) => Number::rectangular(a * c, a * d),
            (_, Number::Real(_)) => Number::rectangular(a * c, b * c),
            _ => Number::rectangular(&(a * c) - &(b * d), &(a * d) + &(b * c)),
        }
    }
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        let (re, im) = self.parts();
        Number::rectangular(-re, -im)
    }
}
