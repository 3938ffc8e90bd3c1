//! Inexact results from exact numbers that are too large or too small to be doubles.
//!
//! Converting such a number first would give an infinity or a zero, even where the result is an
//! ordinary double. So it is split into a double and a power of two.

use std::f64::consts::LN_2;

use dashu_base::BitTest;
use num_complex::Complex64;

use crate::{IBig, Number, RBig, Real};

/// A power of two beyond this takes every double to an infinity or a zero.
const MAX_USEFUL_SHIFT: i64 = 2200;

/// `x` times two to the power `shift`.
fn shifted(x: f64, shift: i64) -> f64 {
    let shift = shift.clamp(-MAX_USEFUL_SHIFT, MAX_USEFUL_SHIFT) as i32;
    let third = 2f64.powi(shift / 3);
    x * third * third * 2f64.powi(shift - shift / 3 * 2)
}

impl Real {
    /// Whether it is exact, and converting it to a double would overflow or underflow.
    pub(crate) fn is_beyond_doubles(&self) -> bool {
        self.exact_bits() > 1000 && !self.to_f64().is_normal()
    }

    /// The power of two that is within a factor of two of it, unless it is zero or not finite.
    fn binary_exponent(&self) -> Option<i64> {
        let ratio = self.to_ratio().ok().filter(|ratio| !ratio.is_zero())?;
        let top = dashu_base::UnsignedAbs::unsigned_abs(ratio.numerator());
        Some(top.bit_len() as i64 - ratio.denominator().bit_len() as i64)
    }

    /// The double that is nearest to it over two to the power `exponent`.
    fn scaled_down(&self, exponent: i64) -> f64 {
        let (Some(own), Ok(ratio)) = (self.binary_exponent(), self.to_ratio()) else {
            return self.to_f64();
        };
        // Dividing whole numbers avoids the cost of reducing a ratio of huge ones.
        let ((top, bottom), shift) = (ratio.into_parts(), 100 - own);
        let top = if shift < 0 { top >> -shift as usize } else { top << shift as usize };
        shifted((top / IBig::from(bottom)).to_f64().value(), -shift - exponent)
    }

    /// The angle of the point whose coordinates are `x` and `self`.
    pub fn atan2(&self, x: &Self) -> f64 {
        if !self.is_beyond_doubles() && !x.is_beyond_doubles() {
            return self.to_f64().atan2(x.to_f64());
        }
        let exponent = self.binary_exponent().max(x.binary_exponent()).unwrap_or(0);
        self.scaled_down(exponent).atan2(x.scaled_down(exponent))
    }

    /// The magnitude of a number that is beyond doubles, raised to a power.
    pub(crate) fn power_of_magnitude(&self, power: &Self) -> f64 {
        let (exponent, y) = (self.binary_exponent().unwrap_or(0), power.to_f64());
        let Some(power) = power.to_ratio().ok().filter(|_| y.abs() < 2.0) else {
            return crate::accurate::pow(self.to_f64().abs(), y);
        };
        // The exponent's share is exact, since an error in it would be magnified a thousand times.
        let share = power * IBig::from(exponent);
        let whole = share.floor();
        let fraction = (share - &whole).to_f64().value();
        let rest = self.scaled_down(exponent).abs().powf(y) * fraction.exp2();
        shifted(rest, whole.try_into().unwrap_or(0))
    }

    /// Does `operation` exactly and rounds the result, if one operand is beyond doubles and the
    /// other is a finite double.
    pub(crate) fn rounded_once(
        &self,
        other: &Self,
        operation: fn(RBig, RBig) -> RBig,
    ) -> Option<Self> {
        let has_size = |x: &Self| x.is_exact() || (x.to_f64() != 0.0 && x.to_f64().is_finite());
        let applies = (self.is_beyond_doubles() || other.is_beyond_doubles())
            && has_size(self)
            && has_size(other);
        let ratios = applies.then(|| self.to_ratio().ok().zip(other.to_ratio().ok()))??;
        Some(Self::Float(operation(ratios.0, ratios.1).to_f64().value()))
    }
}

impl Number {
    /// A complex double of ordinary size, and the even power of two by which it is too small.
    fn split(&self) -> (Complex64, i64) {
        let (re, im) = self.parts();
        let exponent = re.binary_exponent().max(im.binary_exponent()).unwrap_or(0) & !1;
        (Complex64::new(re.scaled_down(exponent), im.scaled_down(exponent)), exponent)
    }

    pub(crate) fn is_beyond_doubles(&self) -> bool {
        self.parts().0.is_beyond_doubles() || self.parts().1.is_beyond_doubles()
    }

    pub(crate) fn scaled_log(&self) -> Complex64 {
        let (z, exponent) = self.split();
        z.ln() + exponent as f64 * LN_2
    }

    pub(crate) fn scaled_sqrt(&self) -> Complex64 {
        let (z, exponent) = self.split();
        let root = z.sqrt();
        Complex64::new(shifted(root.re, exponent / 2), shifted(root.im, exponent / 2))
    }
}
