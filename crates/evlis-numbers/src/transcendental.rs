//! Roots, powers, logarithms and trigonometry. A result is complex only when it cannot be real.

use std::f64::consts::{LN_2, PI};

use dashu_base::{BitTest, UnsignedAbs};
use num_complex::Complex64;

use crate::{IBig, Number, NumberError, Real, accurate};

/// Beyond this, the first term of the series of `asin` or `acos` is exact to a double.
const FAR_FROM_ZERO: f64 = 1e8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
}

impl Function {
    /// The value at `x`, or `None` when that is not real.
    pub fn of_real(self, x: f64) -> Option<f64> {
        Some(match self {
            Self::Log if x.is_sign_negative() && !x.is_nan() => return None,
            Self::Asin | Self::Acos if x.abs() > 1.0 => return None,
            Self::Exp => accurate::exp(x),
            Self::Log => accurate::ln(x),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
            Self::Asin => x.asin(),
            Self::Acos => x.acos(),
            Self::Atan => x.atan(),
        })
    }

    fn of_complex(self, z: Complex64) -> Complex64 {
        match self {
            Self::Exp => z.exp(),
            Self::Log => z.ln(),
            Self::Sin => z.sin(),
            Self::Cos => z.cos(),
            // The usual formula overflows here, where the result has long since converged to ±i.
            Self::Tan if z.im.abs() > 40.0 => Complex64::new(0.0, z.im.signum()),
            Self::Tan => z.tan(),
            Self::Asin => z.asin(),
            Self::Acos => z.acos(),
            Self::Atan => z.atan(),
        }
    }

    /// The complex value at a `z` for which the usual formula would overflow or lose its digits.
    fn far_from_zero(self, z: &Number) -> Option<Complex64> {
        let (re, im) = z.parts();
        let is_far =
            || !(re.is_infinite() || im.is_infinite()) && z.to_complex64().norm() > FAR_FROM_ZERO;
        match self {
            Self::Log if !im.is_exact_zero() && z.is_beyond_doubles() => Some(z.scaled_log()),
            Self::Asin | Self::Acos if is_far() => {
                let is_below =
                    if im.is_exact_zero() { !re.is_negative() } else { im.is_negative() };
                let height = (z.scaled_log().re + LN_2) * if is_below { -1.0 } else { 1.0 };
                Some(if self == Self::Asin {
                    Complex64::new(re.atan2(&im.abs()), height)
                } else {
                    Complex64::new(im.abs().atan2(re), -height)
                })
            }
            _ => None,
        }
    }

    /// The one exact argument that has an exact result, with that result.
    fn exact_point(self) -> (i64, i64) {
        match self {
            Self::Exp | Self::Cos => (0, 1),
            Self::Log | Self::Acos => (1, 0),
            Self::Sin | Self::Tan | Self::Asin | Self::Atan => (0, 0),
        }
    }

    pub fn of(self, z: &Number) -> Number {
        let (argument, result) = self.exact_point();
        if *z == argument.into() {
            return result.into();
        }
        if let Some(far) = self.far_from_zero(z) {
            return Number::from_complex64(far);
        }
        if let Number::Real(x) = z {
            if self == Self::Log && x.is_exact() && !x.is_exact_zero() {
                let angle = if x.is_negative() { z.angle() } else { 0.into() };
                return Number::rectangular(Real::Float(log_of_magnitude(x)), angle);
            }
            if let Some(y) = self.of_real(x.to_f64()) {
                return Number::float(y);
            }
        }
        Number::from_complex64(self.of_complex(z.to_complex64()))
    }
}

/// The logarithm of `|x|`, even for an exact number outside the range of doubles.
fn log_of_magnitude(x: &Real) -> f64 {
    let log = |n: &IBig| {
        let excess = n.bit_len().saturating_sub(1000);
        accurate::ln((n >> excess).to_f64().value().abs()) + excess as f64 * LN_2
    };
    match x {
        Real::Integer(n) => log(n),
        Real::Ratio(r) if !x.to_f64().is_normal() => {
            log(r.numerator()) - log(r.denominator().as_ibig())
        }
        Real::Ratio(_) if x.to_f64().abs() == 1.0 => (&x.abs() - &1.into()).to_f64(),
        _ => accurate::ln(x.to_f64().abs()),
    }
}

impl Number {
    /// The principal square root, exact when it can be.
    pub fn sqrt(&self) -> Self {
        match self {
            Self::Real(x) if x.is_negative() => Self::rectangular(0.into(), (-x).sqrt()),
            Self::Real(x) => Self::Real(x.sqrt()),
            Self::Complex(_) => self.exact_complex_sqrt().unwrap_or_else(|| {
                let is_scaled = self.is_beyond_doubles();
                let root = if is_scaled { self.scaled_sqrt() } else { self.to_complex64().sqrt() };
                // R7RS wants a root with no real part to have a non-negative imaginary part.
                let im = if root.re == 0.0 { root.im.abs() } else { root.im };
                Self::from_complex64(Complex64::new(root.re, im))
            }),
        }
    }

    fn exact_complex_sqrt(&self) -> Option<Self> {
        let (re, im) = self.parts();
        let two = Real::from(2);
        let root_re = (&self.magnitude() + re).divide(&two).ok()?.sqrt();
        let root_im = im.divide(&(&two * &root_re)).ok()?;
        root_re.is_exact().then(|| Self::rectangular(root_re, root_im))
    }

    /// Raises to a power, refusing an exact result of more than about `max_bits`.
    pub fn expt(&self, exponent: &Self, max_bits: usize) -> Result<Self, NumberError> {
        if let Self::Real(Real::Integer(n)) = exponent {
            return self.integer_power(n, max_bits);
        }
        if let (Self::Real(base), Self::Real(power)) = (self, exponent) {
            if let (Real::Ratio(r), true) = (power, base.is_exact())
                && *r.denominator() == 2u8.into()
                && self.sqrt().is_exact()
            {
                return self.sqrt().integer_power(r.numerator(), max_bits);
            }
            let (x, y) = (base.to_f64(), power.to_f64());
            if base.is_beyond_doubles() && y.is_finite() {
                let magnitude = base.power_of_magnitude(power);
                return Ok(if !base.is_negative() {
                    Self::float(magnitude)
                } else if power.is_integer() {
                    Self::float(if y % 2.0 == 0.0 { magnitude } else { -magnitude })
                } else {
                    Self::from_complex64(Complex64::from_polar(magnitude, PI * y))
                });
            }
            // A tiny power is still not zero, which matters to a zero or an infinite base.
            let y = if y == 0.0 && power.is_exact() { f64::MIN_POSITIVE.copysign(y) } else { y };
            if !base.is_negative() || power.is_integer() || !y.is_finite() {
                return Ok(Self::float(accurate::pow(x, y)));
            }
        }
        if self.is_zero() {
            return match exponent.parts().0.sign() {
                Some(std::cmp::Ordering::Greater) => Ok(self.clone()),
                _ => Err(NumberError::DivisionByZero),
            };
        }
        Ok(Function::Exp.of(&(exponent * &Function::Log.of(self))))
    }

    fn integer_power(&self, exponent: &IBig, max_bits: usize) -> Result<Self, NumberError> {
        if let Self::Real(Real::Float(x)) = self {
            let magnitude = accurate::pow(x.abs(), exponent.to_f64().value());
            let negative = x.is_sign_negative() && exponent.bit(0);
            return Ok(Self::float(if negative { -magnitude } else { magnitude }));
        }
        let count = exponent.unsigned_abs();
        let (re, im) = self.parts();
        let stays_small = self.is_zero() || (re.is_integer() && self.magnitude() == 1.into());
        if self.is_exact() && !stays_small {
            let bits = (re.exact_bits() + im.exact_bits()).max(2) - 1;
            usize::try_from(&count)
                .ok()
                .and_then(|count| count.checked_mul(bits))
                .filter(|&total| total <= max_bits)
                .ok_or(NumberError::TooLarge)?;
        }
        let mut power = Self::from(1);
        for bit in (0..count.bit_len()).rev() {
            power = &power * &power;
            if count.bit(bit) {
                power = &power * self;
            }
        }
        if *exponent < IBig::ZERO { Self::from(1).divide(&power) } else { Ok(power) }
    }
}
