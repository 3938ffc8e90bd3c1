//! Integer division and its relatives.

#[evlis_macros::primitives(pure, numeric)]
pub(super) mod table {
    use dashu_base::{Abs, BitTest, Gcd, SquareRootRem};
    use evlis_numbers::{IBig, UBig};

    use crate::Division::*;
    use crate::number::{integer_operand, integer_result};
    use crate::{Error, Result, Runtime, Value};

    /// `(quotient dividend divisor)`: Divides two integers and rounds toward zero.
    #[primitive(Division(Quotient), cost = Product)]
    fn quotient(runtime: &mut Runtime, n: Value, d: Value) -> Result {
        Quotient.apply(&mut runtime.heap, n, d)
    }

    /// `(remainder dividend divisor)`: What is left after dividing two integers, with the sign of
    /// the dividend.
    #[primitive(Division(Remainder), cost = Product)]
    fn remainder(runtime: &mut Runtime, n: Value, d: Value) -> Result {
        Remainder.apply(&mut runtime.heap, n, d)
    }

    /// `(modulo dividend divisor)`: What is left after dividing two integers, with the sign of the
    /// divisor.
    #[primitive(Division(Modulo), cost = Product)]
    fn modulo(runtime: &mut Runtime, n: Value, d: Value) -> Result {
        Modulo.apply(&mut runtime.heap, n, d)
    }

    /// `(truncate-quotient dividend divisor)`: Divides two integers and rounds toward zero, as
    /// `quotient` does.
    #[primitive(Division(Quotient), cost = Product)]
    fn truncate_quotient(runtime: &mut Runtime, n: Value, d: Value) -> Result {
        quotient(runtime, n, d)
    }

    /// `(truncate-remainder dividend divisor)`: What is left after dividing two integers, with the
    /// sign of the dividend. The same as `remainder`.
    #[primitive(Division(Remainder), cost = Product)]
    fn truncate_remainder(runtime: &mut Runtime, n: Value, d: Value) -> Result {
        remainder(runtime, n, d)
    }

    /// `(floor-quotient dividend divisor)`: Divides two integers and rounds down.
    #[primitive(Division(FloorQuotient), cost = Product)]
    fn floor_quotient(runtime: &mut Runtime, n: Value, d: Value) -> Result {
        FloorQuotient.apply(&mut runtime.heap, n, d)
    }

    /// `(floor-remainder dividend divisor)`: What is left after dividing two integers, with the
    /// sign of the divisor. The same as `modulo`.
    #[primitive(Division(Modulo), cost = Product)]
    fn floor_remainder(runtime: &mut Runtime, n: Value, d: Value) -> Result {
        modulo(runtime, n, d)
    }

    /// `(truncate/ dividend divisor)`: Gives two values: the quotient rounded toward zero, and what
    /// is left.
    #[primitive("truncate/", cost = Product)]
    fn truncate_divide(runtime: &mut Runtime, n: Value, d: Value) -> Result<(Value, Value)> {
        Ok((quotient(runtime, n, d)?, remainder(runtime, n, d)?))
    }

    /// `(floor/ dividend divisor)`: Gives two values: the quotient rounded down, and what is left.
    #[primitive("floor/", cost = Product)]
    fn floor_divide(runtime: &mut Runtime, n: Value, d: Value) -> Result<(Value, Value)> {
        Ok((floor_quotient(runtime, n, d)?, modulo(runtime, n, d)?))
    }

    /// `(odd? integer)`: Whether the integer is odd.
    #[primitive("odd?", Parity(1))]
    fn is_odd(n: Value) -> Result<bool> {
        n.as_fixnum().map_or_else(|| Ok(integer_operand(n)?.bit(0)), |n| Ok(n & 1 == 1))
    }

    /// `(even? integer)`: Whether the integer is even.
    #[primitive("even?", Parity(0))]
    fn is_even(n: Value) -> Result<bool> {
        is_odd(n).map(|odd| !odd)
    }

    fn common_divisor(a: &IBig, b: &IBig) -> IBig {
        if a.is_zero() && b.is_zero() { IBig::ZERO } else { a.gcd(b).into() }
    }

    /// `(gcd integer ...)`: The greatest common divisor of the integers, or 0 if there are none.
    #[primitive(cost = Product)]
    fn gcd(runtime: &mut Runtime, integers: &[Value]) -> Result {
        let mut divisor = IBig::ZERO;
        for &n in integers {
            divisor = common_divisor(&divisor, &integer_operand(n)?);
        }
        Ok(integer_result(&mut runtime.heap, &divisor, integers))
    }

    /// `(lcm integer ...)`: The least common multiple of the integers, or 1 if there are none.
    #[primitive(cost = Product)]
    fn lcm(runtime: &mut Runtime, integers: &[Value]) -> Result {
        let mut multiple = IBig::ONE;
        for &n in integers {
            let n = integer_operand(n)?;
            let divisor = common_divisor(&multiple, &n).max(IBig::ONE);
            multiple *= (n / divisor).abs();
        }
        Ok(integer_result(&mut runtime.heap, &multiple, integers))
    }

    /// `(exact-integer-sqrt integer)`: Gives two values: the square root rounded down, and what is
    /// left. For 17 they are 4 and 1.
    #[primitive(cost = Square)]
    fn exact_integer_sqrt(k: Value) -> Result<(IBig, IBig)> {
        let natural = UBig::try_from(k.to::<IBig>()?)
            .map_err(|_| Error::wrong_type("a non-negative exact integer", k))?;
        let (root, rest) = natural.sqrt_rem();
        Ok((root.into(), rest.into()))
    }
}
