//! Exactness, the parts of numbers, transcendental functions and numbers as text.

#[evlis_macros::primitives(pure)]
pub(super) mod table {
    use evlis_numbers::{Function, Number, NumberError, Real};

    use crate::value::Text;
    use crate::value::layout::Kind;
    use crate::{Arithmetic, Error, Result, Runtime, Types, Value, number, numerals};

    /// `(number? object)`: Whether the object is a number of any kind.
    #[primitive("number?", Is(Types::NUMBER))]
    fn is_number(value: Value) -> bool {
        Types::NUMBER.admits(value)
    }

    /// `(complex? object)`: Whether the object is a complex number, which every number is.
    #[primitive("complex?", Is(Types::NUMBER))]
    fn is_complex(value: Value) -> bool {
        is_number(value)
    }

    /// `(real? object)`: Whether the object is a number with no imaginary part.
    #[primitive("real?", Is(Types::REAL))]
    fn is_real(value: Value) -> bool {
        Types::REAL.admits(value)
    }

    /// `(rational? object)`: Whether the object is a real number other than an infinity or
    /// `+nan.0`.
    #[primitive("rational?")]
    fn is_rational(value: Value) -> bool {
        value.as_float().map_or_else(|| is_real(value), f64::is_finite)
    }

    /// `(integer? object)`: Whether the object is a whole number, exact like 3 or inexact like 3.0.
    #[primitive("integer?")]
    fn is_integer(value: Value) -> bool {
        value.as_float().map_or_else(|| is_exact_integer(value), |x| x.fract() == 0.0)
    }

    /// `(exact-integer? object)`: Whether the object is an exact whole number, like 3 but not 3.0.
    #[primitive("exact-integer?", Is(Types::EXACT_INTEGER))]
    fn is_exact_integer(value: Value) -> bool {
        Types::EXACT_INTEGER.admits(value)
    }

    #[primitive("%fixnum?", Is(Types::FIXNUM))]
    fn is_fixnum(value: Value) -> bool {
        value.as_fixnum().is_some()
    }

    /// `(exact? number)`: Whether the number is exact, like 3 or 1/2.
    #[primitive("exact?")]
    fn is_exact(z: Value) -> Result<bool> {
        Ok(real_part(z)?.as_float().is_none())
    }

    /// `(inexact? number)`: Whether the number is floating-point, like 3.0 or 0.5.
    #[primitive("inexact?")]
    fn is_inexact(z: Value) -> Result<bool> {
        is_exact(z).map(|exact| !exact)
    }

    /// `(nan? number)`: Whether the number, or either part of a complex one, is `+nan.0` ("not a
    /// number").
    #[primitive("nan?")]
    fn is_nan(z: Number) -> bool {
        z.parts().0.is_nan() || z.parts().1.is_nan()
    }

    /// `(infinite? number)`: Whether the number, or either part of a complex one, is `+inf.0` or
    /// `-inf.0`.
    #[primitive("infinite?")]
    fn is_infinite(z: Number) -> bool {
        z.parts().0.is_infinite() || z.parts().1.is_infinite()
    }

    /// `(finite? number)`: Whether no part of the number is an infinity or `+nan.0`.
    #[primitive("finite?")]
    fn is_finite(z: Number) -> bool {
        !is_infinite(z.clone()) && !is_nan(z)
    }

    /// `(exact number)`: The exact number with the same value, so 0.5 becomes 1/2.
    #[primitive(Exact, cost = Linear)]
    fn exact(runtime: &mut Runtime, z: Value) -> Result {
        match number::to_exact_double(z) {
            Some(x) if x.fract() == 0.0 && x.abs() < 1e18 => Ok(Value::fixnum(x as i64)),
            _ => Ok(runtime.heap.number(&z.to::<Number>()?.to_exact()?)),
        }
    }

    /// `(inexact number)`: The nearest floating-point number, so 1/2 becomes 0.5.
    #[primitive(Inexact, cost = Linear)]
    fn inexact(z: Number) -> Number {
        z.to_inexact()
    }

    /// `(inexact->exact number)`: The exact number with the same value. An older name for `exact`.
    #[primitive("inexact->exact", Exact, cost = Linear)]
    fn inexact_to_exact(runtime: &mut Runtime, z: Value) -> Result {
        exact(runtime, z)
    }

    /// `(exact->inexact number)`: The nearest floating-point number. An older name for `inexact`.
    #[primitive("exact->inexact", Inexact, cost = Linear)]
    fn exact_to_inexact(z: Number) -> Number {
        inexact(z)
    }

    fn with_exactness_of(model: &Real, part: Real) -> Real {
        if model.is_exact() { part } else { part.to_inexact() }
    }

    /// `(numerator number)`: The top of the number as a fraction in lowest terms.
    #[primitive(cost = Linear)]
    fn numerator(q: Real) -> Result<Real> {
        Ok(with_exactness_of(&q, Real::Integer(q.to_ratio()?.into_parts().0)))
    }

    /// `(denominator number)`: The bottom of the number as a fraction in lowest terms, which is
    /// always positive.
    #[primitive(cost = Linear)]
    fn denominator(q: Real) -> Result<Real> {
        Ok(with_exactness_of(&q, Real::Integer(q.to_ratio()?.into_parts().1.into())))
    }

    /// `(make-rectangular real imaginary)`: The complex number with these real and imaginary parts.
    #[primitive]
    fn make_rectangular(re: Real, im: Real) -> Number {
        Number::rectangular(re, im)
    }

    /// `(make-polar magnitude angle)`: The complex number at distance `magnitude` from zero, at
    /// `angle` radians.
    #[primitive]
    fn make_polar(magnitude: Real, angle: Real) -> Number {
        Number::polar(magnitude, &angle)
    }

    #[inline]
    fn part(z: Value, index: usize, of_real: Value) -> Result {
        match z.as_object(Kind::Complex) {
            Some(parts) => Ok(parts.get(index)),
            None if is_real(z) => Ok(of_real),
            None => Err(Error::wrong_type("a number", z)),
        }
    }

    /// `(real-part number)`: The real part of a complex number, such as 3 for `3+4i`.
    #[primitive(ComplexPart(0))]
    fn real_part(z: Value) -> Result {
        part(z, 0, z)
    }

    /// `(imag-part number)`: The imaginary part of a complex number, such as 4 for `3+4i`.
    #[primitive(ComplexPart(1))]
    fn imag_part(z: Value) -> Result {
        part(z, 1, Value::fixnum(0))
    }

    /// `(magnitude number)`: The number's distance from zero, such as 5 for `3+4i`.
    #[primitive(cost = Linear)]
    fn magnitude(z: Number) -> Real {
        z.magnitude()
    }

    /// `(angle number)`: The number's direction from zero in the complex plane, in radians from -pi
    /// to pi.
    #[primitive(cost = Linear)]
    fn angle(z: Number) -> Real {
        z.angle()
    }

    /// `(sqrt number)`: The square root, which is exact if it can be. A negative number has a
    /// complex root.
    #[primitive(Sqrt, cost = Square)]
    fn sqrt(z: Number) -> Number {
        z.sqrt()
    }

    #[inline]
    fn small_power(runtime: &mut Runtime, arguments: &[Value]) -> Option<Value> {
        let [base, exponent] = arguments else { return None };
        let power =
            i128::from(base.as_fixnum()?).checked_pow(exponent.as_fixnum()?.try_into().ok()?)?;
        Some(runtime.heap.wide_integer(power))
    }

    /// `(expt base exponent)`: Raises `base` to the power `exponent`.
    #[primitive(Power, cost = Power, quick = small_power)]
    fn expt(runtime: &Runtime, base: Number, exponent: Number) -> Result<Number> {
        Ok(base.expt(&exponent, number::max_exact_bits(&runtime.heap))?)
    }

    #[inline]
    fn evaluate(runtime: &mut Runtime, function: Function, z: Value) -> Result {
        Ok(match z.as_float().and_then(|x| function.of_real(x)) {
            Some(y) => runtime.heap.float(y),
            None => runtime.heap.number(&function.of(&z.to()?)),
        })
    }

    /// `(exp number)`: Raises e, about 2.718, to the power `number`.
    #[primitive]
    fn exp(runtime: &mut Runtime, z: Value) -> Result {
        evaluate(runtime, Function::Exp, z)
    }

    /// `(log number [base])`: The logarithm to `base`, or the natural logarithm if no base is
    /// given.
    #[primitive(cost = Linear)]
    fn log(runtime: &mut Runtime, z: Value, base: Option<Value>) -> Result {
        let natural = evaluate(runtime, Function::Log, z)?;
        let Some(base) = base else { return Ok(natural) };
        // These are exact at the base's powers, where a quotient of logarithms can just miss.
        match (number::to_double(z).filter(|&x| x > 0.0 && x != 1.0), number::to_double(base)) {
            (Some(x), Some(2.0)) => return Ok(runtime.heap.float(x.log2())),
            (Some(x), Some(10.0)) => return Ok(runtime.heap.float(x.log10())),
            _ => {}
        }
        let scale = evaluate(runtime, Function::Log, base)?;
        Arithmetic::Divide.apply(&mut runtime.heap, natural, scale)
    }

    /// `(sin angle)`: The sine of an angle in radians.
    #[primitive]
    fn sin(runtime: &mut Runtime, z: Value) -> Result {
        evaluate(runtime, Function::Sin, z)
    }

    /// `(cos angle)`: The cosine of an angle in radians.
    #[primitive]
    fn cos(runtime: &mut Runtime, z: Value) -> Result {
        evaluate(runtime, Function::Cos, z)
    }

    /// `(tan angle)`: The tangent of an angle in radians.
    #[primitive]
    fn tan(runtime: &mut Runtime, z: Value) -> Result {
        evaluate(runtime, Function::Tan, z)
    }

    /// `(asin number)`: The angle in radians whose sine is the number.
    #[primitive]
    fn asin(runtime: &mut Runtime, z: Value) -> Result {
        evaluate(runtime, Function::Asin, z)
    }

    /// `(acos number)`: The angle in radians whose cosine is the number.
    #[primitive]
    fn acos(runtime: &mut Runtime, z: Value) -> Result {
        evaluate(runtime, Function::Acos, z)
    }

    /// `(atan number [across])`: The angle in radians whose tangent is the number. With `across`,
    /// the angle of the point whose x is `across` and whose y is `number`.
    #[primitive(cost = Linear)]
    fn atan(runtime: &mut Runtime, y: Value, x: Option<Real>) -> Result {
        let Some(x) = x else { return evaluate(runtime, Function::Atan, y) };
        let y = y.to::<Real>()?;
        match (y.is_exact_zero(), x.is_exact_zero()) {
            (true, true) => Err(NumberError::DivisionByZero.into()),
            (true, _) if x.is_exact() && !x.is_negative() => Ok(Value::fixnum(0)),
            (_, true) if !y.is_nan() => {
                Ok(runtime.heap.float(std::f64::consts::FRAC_PI_2.copysign(y.to_f64())))
            }
            _ => Ok(runtime.heap.float(y.atan2(&x))),
        }
    }

    /// The functions of a double that R7RS lacks.
    #[primitive("%libm")]
    fn libm(runtime: &Runtime, function: evlis_syntax::Symbol, x: Real) -> Option<f64> {
        let function = match runtime.symbols.name(function) {
            "sinh" => f64::sinh,
            "cosh" => f64::cosh,
            "tanh" => f64::tanh,
            "asinh" => f64::asinh,
            "acosh" => f64::acosh,
            "atanh" => f64::atanh,
            "log1p" => f64::ln_1p,
            _ => return None,
        };
        Some(function(x.to_f64()))
    }

    fn is_decimal(radix: Option<Value>) -> bool {
        radix.is_none_or(|radix| radix == Value::fixnum(10))
    }

    fn checked_radix(radix: Option<Value>) -> Result<u32> {
        let Some(radix) = radix else { return Ok(10) };
        match radix.as_fixnum() {
            Some(radix @ 2..=36) => Ok(radix as u32),
            _ => Err(Error::wrong_type("a radix from 2 to 36", radix)),
        }
    }

    /// `(number->string number [radix])`: The number as text in base `radix`, which is from 2 to 36
    /// and is 10 by default.
    #[primitive("number->string", cost = Square)]
    fn number_to_string(runtime: &mut Runtime, z: Value, radix: Option<Value>) -> Result {
        if is_decimal(radix)
            && let Some(text) = numerals::with_text(z, |text| runtime.heap.string(text))
        {
            return Ok(text);
        }
        let text = z.to::<Number>()?.to_string_in(checked_radix(radix)?);
        runtime.heap.checked_string(&text)
    }

    /// `(string->number string [radix])`: The number that the string spells in base `radix` (10 by
    /// default), or `#f` if it spells none.
    #[primitive("string->number", cost = Square)]
    fn string_to_number(runtime: &mut Runtime, text: Text, radix: Option<Value>) -> Result {
        if is_decimal(radix)
            && let Some(result) = numerals::parse(&mut runtime.heap, text.cells())
        {
            return Ok(result);
        }
        if text.length() > number::max_digits(&runtime.heap) {
            return Err(NumberError::TooLarge.into());
        }
        match Number::parse(&text.iter().collect::<String>(), checked_radix(radix)?) {
            Some(Ok(number)) => Ok(runtime.heap.number(&number)),
            _ => Ok(Value::FALSE),
        }
    }
}
