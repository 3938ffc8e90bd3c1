//! The functions of C's mathematical library, on flonums, for R6RS and SRFI 144.
//!
//! Where the true result is not a real number, each gives a NaN.

#[evlis_macros::primitives(pure)]
pub(super) mod table {
    use evlis_numbers::accurate;

    use crate::primitives::flonums::Flonum;
    use crate::{Error, Result, Runtime, Value};

    /// `(flexp x)`: Raises e to the power `x`.
    #[primitive("%r6rs:flexp")]
    fn exp(x: Flonum) -> f64 {
        accurate::exp(x.0)
    }

    /// `(flexp2 x)`: Raises 2 to the power `x`.
    #[primitive("%srfi:flexp2")]
    fn exp2(x: Flonum) -> f64 {
        x.0.exp2()
    }

    /// `(flexp-1 x)`: One less than `(flexp x)`, and accurate even when `x` is near zero.
    #[primitive("%srfi:flexp-1")]
    fn exp_minus_one(x: Flonum) -> f64 {
        x.0.exp_m1()
    }

    /// `(fllog1+ x)`: The natural logarithm of one more than `x`, which is accurate even when `x`
    /// is near zero.
    #[primitive("%srfi:fllog1+")]
    fn log_one_plus(x: Flonum) -> f64 {
        x.0.ln_1p()
    }

    /// `(fllog2 x)`: The logarithm to base 2.
    #[primitive("%srfi:fllog2")]
    fn log2(x: Flonum) -> f64 {
        x.0.log2()
    }

    /// `(fllog10 x)`: The logarithm to base 10.
    #[primitive("%srfi:fllog10")]
    fn log10(x: Flonum) -> f64 {
        x.0.log10()
    }

    /// `(flcbrt x)`: The cube root.
    #[primitive("%srfi:flcbrt")]
    fn cbrt(x: Flonum) -> f64 {
        libm::cbrt(x.0)
    }

    /// `(flsin x)`: The sine of an angle in radians.
    #[primitive("%r6rs:flsin")]
    fn sin(x: Flonum) -> f64 {
        x.0.sin()
    }

    /// `(flcos x)`: The cosine of an angle in radians.
    #[primitive("%r6rs:flcos")]
    fn cos(x: Flonum) -> f64 {
        x.0.cos()
    }

    /// `(fltan x)`: The tangent of an angle in radians.
    #[primitive("%r6rs:fltan")]
    fn tan(x: Flonum) -> f64 {
        x.0.tan()
    }

    /// `(flasin x)`: The angle in radians whose sine is `x`.
    #[primitive("%r6rs:flasin")]
    fn asin(x: Flonum) -> f64 {
        x.0.asin()
    }

    /// `(flacos x)`: The angle in radians whose cosine is `x`.
    #[primitive("%r6rs:flacos")]
    fn acos(x: Flonum) -> f64 {
        x.0.acos()
    }

    /// `(flsinh x)`: The hyperbolic sine.
    #[primitive("%srfi:flsinh")]
    fn sinh(x: Flonum) -> f64 {
        x.0.sinh()
    }

    /// `(flcosh x)`: The hyperbolic cosine.
    #[primitive("%srfi:flcosh")]
    fn cosh(x: Flonum) -> f64 {
        x.0.cosh()
    }

    /// `(fltanh x)`: The hyperbolic tangent.
    #[primitive("%srfi:fltanh")]
    fn tanh(x: Flonum) -> f64 {
        x.0.tanh()
    }

    /// `(flasinh x)`: The inverse of `flsinh`.
    #[primitive("%srfi:flasinh")]
    fn asinh(x: Flonum) -> f64 {
        libm::asinh(x.0)
    }

    /// `(flacosh x)`: The inverse of `flcosh`.
    #[primitive("%srfi:flacosh")]
    fn acosh(x: Flonum) -> f64 {
        if x.0 < 1.0 { f64::NAN } else { libm::acosh(x.0) }
    }

    /// `(flatanh x)`: The inverse of `fltanh`.
    #[primitive("%srfi:flatanh")]
    fn atanh(x: Flonum) -> f64 {
        libm::atanh(x.0)
    }

    /// `(flgamma x)`: The gamma function, which for a whole number is the factorial of one less.
    #[primitive("%srfi:flgamma")]
    fn gamma(x: Flonum) -> f64 {
        libm::tgamma(x.0)
    }

    /// `(flerf x)`: The error function.
    #[primitive("%srfi:flerf")]
    fn erf(x: Flonum) -> f64 {
        libm::erf(x.0)
    }

    /// `(flerfc x)`: One minus the error function, which is accurate even when `x` is large.
    #[primitive("%srfi:flerfc")]
    fn erfc(x: Flonum) -> f64 {
        libm::erfc(x.0)
    }

    /// `(fllog x [base])`: The logarithm to `base`, or the natural logarithm if no base is given.
    #[primitive("%r6rs:fllog")]
    fn log(x: Flonum, base: Option<Flonum>) -> f64 {
        match base {
            None => accurate::ln(x.0),
            // These are exact at the base's powers, where a quotient of logarithms can just miss.
            Some(Flonum(2.0)) => log2(x),
            Some(Flonum(10.0)) => log10(x),
            Some(base) => x.0.log(base.0),
        }
    }

    /// `(flatan y [x])`: The angle in radians whose tangent is `y`. With `x`, the angle of the
    /// point at `x` and `y`.
    #[primitive("%r6rs:flatan")]
    fn atan(y: Flonum, x: Option<Flonum>) -> f64 {
        x.map_or_else(|| y.0.atan(), |x| y.0.atan2(x.0))
    }

    /// `(flexpt x y)`: Raises `x` to the power `y`.
    #[primitive("%r6rs:flexpt")]
    fn expt(x: Flonum, y: Flonum) -> f64 {
        accurate::pow(x.0, y.0)
    }

    /// `(flhypot x y)`: The distance from zero of the point at `x` and `y`.
    #[primitive("%srfi:flhypot")]
    fn hypot(x: Flonum, y: Flonum) -> f64 {
        x.0.hypot(y.0)
    }

    /// `(fl+* x y z)`: Multiplies `x` by `y` and adds `z`, rounding only once.
    #[primitive("%srfi:fl+*")]
    fn multiply_and_add(x: Flonum, y: Flonum, z: Flonum) -> f64 {
        x.0.mul_add(y.0, z.0)
    }

    /// `(fladjacent x y)`: The next flonum after `x`, going toward `y`.
    #[primitive("%srfi:fladjacent")]
    fn adjacent(x: Flonum, y: Flonum) -> f64 {
        libm::nextafter(x.0, y.0)
    }

    /// `(flcopysign x y)`: The flonum with the magnitude of `x` and the sign of `y`.
    #[primitive("%srfi:flcopysign")]
    fn copy_sign(x: Flonum, y: Flonum) -> f64 {
        x.0.copysign(y.0)
    }

    /// `(make-flonum x n)`: Multiplies `x` by 2 to the power `n`, which is an exact integer.
    #[primitive("%srfi:make-flonum")]
    fn scale(x: Flonum, n: i64) -> f64 {
        libm::ldexp(x.0, n.clamp(i32::MIN.into(), i32::MAX.into()) as i32)
    }

    /// `(flinteger-fraction x)`: Gives two values: the whole part of `x`, and the fractional part.
    #[primitive("%srfi:flinteger-fraction")]
    fn integer_and_fraction(x: Flonum) -> (f64, f64) {
        let (fraction, integer) = libm::modf(x.0);
        (integer, fraction)
    }

    /// `(flinteger-exponent x)`: The binary exponent of `x`, as an exact integer.
    #[primitive("%srfi:flinteger-exponent")]
    fn integer_exponent(x: Flonum) -> i64 {
        libm::ilogb(x.0).into()
    }

    /// `(flnormalized-fraction-exponent x)`: Gives two values: a fraction whose magnitude is from
    /// 0.5 up to 1.0, and the exact power of 2 that scales it to `x`.
    #[primitive("%srfi:flnormalized-fraction-exponent")]
    fn fraction_and_exponent(x: Flonum) -> (f64, i64) {
        let (fraction, exponent) = libm::frexp(x.0);
        (fraction, exponent.into())
    }

    /// `(flremquo x y)`: Gives two values: what is left after dividing and rounding to the nearest
    /// whole number, and the low bits of that quotient as an exact integer with its sign.
    #[primitive("%srfi:flremquo")]
    fn remainder_and_quotient(x: Flonum, y: Flonum) -> (f64, i64) {
        let (remainder, quotient) = libm::remquo(x.0, y.0);
        (remainder, quotient.into())
    }

    /// `(flloggamma x)`: Gives two values: the logarithm of the magnitude of `(flgamma x)`, and its
    /// sign as 1.0 or -1.0.
    #[primitive("%srfi:flloggamma")]
    fn log_gamma(x: Flonum) -> (f64, f64) {
        let (logarithm, sign) = libm::lgamma_r(x.0);
        (logarithm, sign.into())
    }

    /// The work grows with the order, so it counts against the limits.
    fn bessel(
        runtime: &Runtime,
        kind: fn(i32, f64) -> f64,
        order: Value,
        x: Flonum,
    ) -> Result<f64> {
        const MAX_ORDER: i64 = 1 << 29;
        let Some(n) = order.as_fixnum().filter(|n| n.abs() <= MAX_ORDER) else {
            let expected = format!("an exact integer from -{MAX_ORDER} to {MAX_ORDER}");
            return Err(Error::wrong_type(&expected, order));
        };
        runtime.heap.meter.run_long_work(n.unsigned_abs(), move || kind(n as i32, x.0))
    }

    /// `(flfirst-bessel n x)`: The Bessel function of the first kind, whose order is the exact
    /// integer `n`.
    #[primitive("%srfi:flfirst-bessel")]
    fn first_bessel(runtime: &Runtime, order: Value, x: Flonum) -> Result<f64> {
        bessel(runtime, libm::jn, order, x)
    }

    /// `(flsecond-bessel n x)`: The Bessel function of the second kind, whose order is the exact
    /// integer `n`.
    #[primitive("%srfi:flsecond-bessel")]
    fn second_bessel(runtime: &Runtime, order: Value, x: Flonum) -> Result<f64> {
        bessel(runtime, libm::yn, order, x)
    }
}
