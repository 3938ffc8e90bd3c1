//! `exp`, `ln` and `pow` that nearly always give the nearest double.
//!
//! An operating system's do. Rust's own, which WebAssembly gets, are out by one in the last digit for
//! about a tenth of their arguments, `(exp 1)` among them. There they are worked out again here, in
//! double-double arithmetic.

use std::f64::consts::LN_2;
use std::ops::{Add, Mul};

const IS_NEEDED: bool = cfg!(target_family = "wasm");
/// Beyond this logarithm, a product's parts could overflow or underflow.
const MAX_LOGARITHM: f64 = 650.0;

#[inline]
pub fn exp(x: f64) -> f64 {
    if IS_NEEDED && x.abs() < MAX_LOGARITHM { Wide::from(x).exp().high } else { x.exp() }
}

#[inline]
pub fn ln(x: f64) -> f64 {
    if IS_NEEDED && let Some(logarithm) = Wide::ln(x) { logarithm.high } else { x.ln() }
}

#[inline]
pub fn pow(x: f64, y: f64) -> f64 {
    let estimate = x.powf(y);
    if IS_NEEDED && let Some(power) = magnitude_of_power(x, y).filter(|_| !estimate.is_nan()) {
        return power.copysign(estimate);
    }
    estimate
}

fn magnitude_of_power(x: f64, y: f64) -> Option<f64> {
    let logarithm = Wide::ln(x.abs()).filter(|it| (it.high * y).abs() < MAX_LOGARITHM)?;
    Some((logarithm * y.into()).exp().high)
}

/// The sum of two doubles, which has about 106 bits. `high` is that sum, rounded.
#[derive(Clone, Copy)]
struct Wide {
    high: f64,
    low: f64,
}

impl From<f64> for Wide {
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl Wide {
    const LN_2: Self = Self { high: LN_2, low: 2.319_046_813_846_299_6e-17 };

    fn exact_sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self { high, low: (a - (high - from_b)) + (b - from_b) }
    }

    /// Each factor is split into halves whose products are exact, since there is no fused
    /// multiply-add.
    fn exact_product(a: f64, b: f64) -> Self {
        let halves = |x: f64| {
            let scaled = x * f64::from((1 << 27) + 1);
            let top = scaled - (scaled - x);
            (top, x - top)
        };
        let ((a1, a2), (b1, b2), high) = (halves(a), halves(b), a * b);
        Self { high, low: (((a1 * b1 - high) + a1 * b2) + a2 * b1) + a2 * b2 }
    }

    fn exp(self) -> Self {
        const TERMS: u32 = 12;
        const SQUARINGS: u32 = 4;
        let twos = (self.high / LN_2).round();
        let small = (self + Self::LN_2 * (-twos).into()) * (1.0 / f64::from(1 << SQUARINGS)).into();
        // Taylor's series is multiplied through by a factorial, which makes its coefficients exact.
        let (mut sum, mut factorial) = (Self::from(1.0), 1.0);
        for term in (1..=TERMS).rev() {
            factorial *= f64::from(term);
            sum = sum * small + factorial.into();
        }
        let quotient = sum.high / factorial;
        let rest = sum + Self::exact_product(-quotient, factorial);
        let root = Self::exact_sum(quotient, rest.high / factorial);
        let power_of_two = f64::from_bits(((twos as i64 + 1023) as u64) << 52);
        (0..SQUARINGS).fold(root, |x, _| x * x) * power_of_two.into()
    }

    /// One step of Newton's method from the usual estimate. Very near 1, it would gain nothing.
    fn ln(x: f64) -> Option<Self> {
        let estimate = Some(x.ln()).filter(|y| (1e-9..MAX_LOGARITHM).contains(&y.abs()))?;
        let error = Self::from(-estimate).exp() * x.into() + (-1.0).into();
        Some(error + estimate.into())
    }
}

impl Add for Wide {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let sum = Self::exact_sum(self.high, other.high);
        Self::exact_sum(sum.high, sum.low + self.low + other.low)
    }
}

impl Mul for Wide {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let product = Self::exact_product(self.high, other.high);
        Self::exact_sum(product.high, product.low + self.high * other.low + self.low * other.high)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_results_are_nearly_always_the_systems() {
        let mut gaps = Vec::new();
        for n in 1..=4000 {
            let (x, y) = (f64::from(n) * 0.137, f64::from(n % 61) * 1.3 - 40.0);
            let ours = [
                Wide::from(x).exp().high,
                Wide::ln(x).unwrap().high,
                magnitude_of_power(x, y).unwrap(),
            ];
            let theirs = [x.exp(), x.ln(), x.powf(y)];
            gaps.extend(ours.iter().zip(theirs).map(|(a, b)| a.to_bits().abs_diff(b.to_bits())));
        }
        assert!(gaps.iter().all(|&gap| gap <= 1));
        assert!(gaps.iter().sum::<u64>() < gaps.len() as u64 / 100);
    }
}
