//! The four operations, comparison and rounding.

#[evlis_macros::primitives(pure, numeric)]
pub(super) mod table {
    use evlis_numbers::{Number, Real, Rounding};

    use crate::Arithmetic::{self, *};
    use crate::Comparison::{self, *};
    use crate::primitives::chain;
    use crate::{Error, FromValue, Result, Runtime, Types, Value, number};

    fn checked(z: Value) -> Result {
        if Types::NUMBER.admits(z) { Ok(z) } else { Err(Error::wrong_type(Number::EXPECTED, z)) }
    }

    #[inline(always)]
    fn fold(runtime: &mut Runtime, operation: Arithmetic, first: Value, rest: &[Value]) -> Result {
        let Some((&last, middle)) = rest.split_last() else { return checked(first) };
        let mut total = first;
        for &next in middle {
            total = operation.apply(&mut runtime.heap, total, next)?;
        }
        operation.apply(&mut runtime.heap, total, last)
    }

    /// `(+ number ...)`: The sum of the numbers, or 0 if there are none.
    #[primitive("+", Arithmetic(Add))]
    fn add(runtime: &mut Runtime, terms: &[Value]) -> Result {
        let Some((&first, rest)) = terms.split_first() else { return Ok(Value::fixnum(0)) };
        fold(runtime, Add, first, rest)
    }

    /// `(* number ...)`: The product of the numbers, or 1 if there are none.
    #[primitive("*", Arithmetic(Multiply), cost = Product)]
    fn multiply(runtime: &mut Runtime, factors: &[Value]) -> Result {
        let Some((&first, rest)) = factors.split_first() else { return Ok(Value::fixnum(1)) };
        fold(runtime, Multiply, first, rest)
    }

    /// `(- number more ...)`: Subtracts the other numbers from the first. Given one number, negates
    /// it.
    #[primitive("-", Arithmetic(Subtract))]
    fn subtract(runtime: &mut Runtime, first: Value, rest: &[Value]) -> Result {
        if rest.is_empty() && (Types::EXACT_INTEGER | Types::RATIO).admits(first) {
            return Subtract.apply(&mut runtime.heap, Value::fixnum(0), first);
        } else if rest.is_empty() {
            return Ok(runtime.heap.number(&-&first.to::<Number>()?));
        }
        fold(runtime, Subtract, first, rest)
    }

    /// `(/ number more ...)`: Divides the first number by the others. Given one number, divides 1
    /// by it.
    #[primitive("/", Arithmetic(Divide), cost = Product)]
    fn divide(runtime: &mut Runtime, first: Value, rest: &[Value]) -> Result {
        if rest.is_empty() {
            return Divide.apply(&mut runtime.heap, Value::fixnum(1), first);
        }
        fold(runtime, Divide, first, rest)
    }

    /// `(/ number more ...)`: Divides the first number by the others. An inexact number may be
    /// divided by an exact zero.
    #[primitive("%r6rs:/", Arithmetic(Divide), cost = Product)]
    fn divide_as_r6rs(runtime: &mut Runtime, first: Value, rest: &[Value]) -> Result {
        if !rest.contains(&Value::fixnum(0)) {
            return divide(runtime, first, rest);
        }
        rest.iter().try_fold(first, |total, &next| {
            let is_inexact = next == Value::fixnum(0) && !total.to::<Number>()?.is_exact();
            let next = if is_inexact { runtime.heap.float(0.0) } else { next };
            Divide.apply(&mut runtime.heap, total, next)
        })
    }

    /// `(square number)`: The number multiplied by itself.
    #[primitive(Square, cost = Square)]
    fn square(runtime: &mut Runtime, z: Value) -> Result {
        Multiply.apply(&mut runtime.heap, z, z)
    }

    /// `(abs number)`: The real number without its sign.
    #[primitive(Abs)]
    fn abs(x: Real) -> Real {
        x.abs()
    }

    #[inline(always)]
    fn compare(comparison: Comparison, first: Value, rest: &[Value]) -> Result<bool> {
        if rest.is_empty() {
            comparison.of_numbers(first, first)?;
        }
        chain(first, rest, |a, b| comparison.of_numbers(*a, *b))
    }

    /// `(= number more ...)`: Whether all the numbers have the same value, exact or not.
    #[primitive("=", Compare(Equal))]
    fn equal(first: Value, rest: &[Value]) -> Result<bool> {
        compare(Equal, first, rest)
    }

    /// `(< number more ...)`: Whether each number is less than the next.
    #[primitive("<", Compare(Less))]
    fn less(first: Value, rest: &[Value]) -> Result<bool> {
        compare(Less, first, rest)
    }

    /// `(> number more ...)`: Whether each number is greater than the next.
    #[primitive(">", Compare(Greater))]
    fn greater(first: Value, rest: &[Value]) -> Result<bool> {
        compare(Greater, first, rest)
    }

    /// `(<= number more ...)`: Whether each number is less than or equal to the next.
    #[primitive("<=", Compare(LessOrEqual))]
    fn less_or_equal(first: Value, rest: &[Value]) -> Result<bool> {
        compare(LessOrEqual, first, rest)
    }

    /// `(>= number more ...)`: Whether each number is greater than or equal to the next.
    #[primitive(">=", Compare(GreaterOrEqual))]
    fn greater_or_equal(first: Value, rest: &[Value]) -> Result<bool> {
        compare(GreaterOrEqual, first, rest)
    }

    /// `(zero? number)`: Whether the number is zero.
    #[primitive("zero?", CompareWithZero(Equal))]
    fn is_zero(z: Value) -> Result<bool> {
        Equal.of_numbers(z, Value::fixnum(0))
    }

    /// `(positive? number)`: Whether the number is greater than zero.
    #[primitive("positive?", CompareWithZero(Greater))]
    fn is_positive(x: Value) -> Result<bool> {
        Greater.of_numbers(x, Value::fixnum(0))
    }

    /// `(negative? number)`: Whether the number is less than zero.
    #[primitive("negative?", CompareWithZero(Less))]
    fn is_negative(x: Value) -> Result<bool> {
        Less.of_numbers(x, Value::fixnum(0))
    }

    fn extreme(runtime: &mut Runtime, keeps: Comparison, first: Value, rest: &[Value]) -> Result {
        let (mut best, mut inexact) = (first, first.as_float().is_some());
        number::order(first, first)?;
        for &next in rest {
            let is_nan = best.as_float().is_some_and(f64::is_nan);
            if !keeps.of_numbers(best, next)? && !is_nan {
                best = next;
            }
            inexact |= next.as_float().is_some();
        }
        Ok(if inexact { runtime.heap.float(best.to::<Real>()?.to_f64()) } else { best })
    }

    /// `(min number more ...)`: The smallest of the numbers, made inexact if any of them is
    /// inexact.
    #[primitive(Extreme(Less))]
    fn min(runtime: &mut Runtime, first: Value, rest: &[Value]) -> Result {
        extreme(runtime, Less, first, rest)
    }

    /// `(max number more ...)`: The largest of the numbers, made inexact if any of them is inexact.
    #[primitive(Extreme(Greater))]
    fn max(runtime: &mut Runtime, first: Value, rest: &[Value]) -> Result {
        extreme(runtime, Greater, first, rest)
    }

    /// `(floor number)`: Rounds down to a whole number, so -2.5 becomes -3.0.
    #[primitive(Round(Rounding::Floor))]
    fn floor(x: Real) -> Real {
        x.round(Rounding::Floor)
    }

    /// `(ceiling number)`: Rounds up to a whole number, so 2.5 becomes 3.0.
    #[primitive(Round(Rounding::Ceiling))]
    fn ceiling(x: Real) -> Real {
        x.round(Rounding::Ceiling)
    }

    /// `(truncate number)`: Drops the fractional part, so -2.5 becomes -2.0.
    #[primitive(Round(Rounding::Truncate))]
    fn truncate(x: Real) -> Real {
        x.round(Rounding::Truncate)
    }

    /// `(round number)`: Rounds to the nearest whole number. A tie goes to the even one, so 2.5
    /// becomes 2.0.
    #[primitive(Round(Rounding::Nearest))]
    fn round(x: Real) -> Real {
        x.round(Rounding::Nearest)
    }
}
