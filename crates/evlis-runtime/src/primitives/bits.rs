//! Integers as bits, in two's complement of unbounded width.

#[evlis_macros::primitives(pure)]
pub(super) mod table {
    use dashu_base::{BitTest, UnsignedAbs};
    use evlis_numbers::{IBig, UBig};

    use crate::platform::to_size;
    use crate::value::Bytevector;
    use crate::{Bitwise, Error, Result, Runtime, Value, number};

    #[inline]
    fn fold(
        runtime: &mut Runtime,
        identity: i64,
        integers: &[Value],
        of_small: impl Fn(i128, i128) -> i128,
        of_bignums: impl Fn(IBig, IBig) -> IBig,
    ) -> Result {
        integers.iter().try_fold(Value::fixnum(identity), |a, &b| {
            Ok(match number::to_i128(a).zip(number::to_i128(b)) {
                Some((a, b)) => runtime.heap.wide_integer(of_small(a, b)),
                None => runtime.heap.integer(&of_bignums(a.to()?, b.to()?)),
            })
        })
    }

    /// `(bitwise-and integer ...)`: The integer with the bits that are set in all of the integers.
    #[primitive(Bitwise(Bitwise::And))]
    fn bitwise_and(runtime: &mut Runtime, integers: &[Value]) -> Result {
        fold(runtime, -1, integers, |a, b| a & b, |a, b| a & b)
    }

    /// `(bitwise-ior integer ...)`: The integer with the bits that are set in any of the integers.
    #[primitive(Bitwise(Bitwise::Or))]
    fn bitwise_ior(runtime: &mut Runtime, integers: &[Value]) -> Result {
        fold(runtime, 0, integers, |a, b| a | b, |a, b| a | b)
    }

    /// `(bitwise-xor integer ...)`: The integer with the bits that are set in an odd number of the
    /// integers.
    #[primitive(Bitwise(Bitwise::Xor))]
    fn bitwise_xor(runtime: &mut Runtime, integers: &[Value]) -> Result {
        fold(runtime, 0, integers, |a, b| a ^ b, |a, b| a ^ b)
    }

    /// `(arithmetic-shift integer count)`: Shifts the bits left by `count` places, or right if
    /// `count` is negative.
    #[primitive(Shift)]
    fn arithmetic_shift(runtime: &mut Runtime, n: Value, count: i64) -> Result {
        let small = number::to_i128(n).and_then(|n| match count {
            ..=0 => Some(n >> count.unsigned_abs().min(127)),
            1..128 => Some(n << count).filter(|shifted| shifted >> count == n),
            _ => (n == 0).then_some(0),
        });
        if let Some(shifted) = small {
            return Ok(runtime.heap.wide_integer(shifted));
        }
        let (n, distance) = (n.to::<IBig>()?, to_size(count.unsigned_abs()));
        if count < 0 {
            return Ok(runtime.heap.integer(&(n >> distance)));
        }
        if distance.saturating_add(n.bit_len()) > number::max_exact_bits(&runtime.heap) {
            return Err(evlis_numbers::NumberError::TooLarge.into());
        }
        Ok(runtime.heap.integer(&(n << distance)))
    }

    /// `(bitwise-arithmetic-shift integer count)`: Shifts the bits left by `count` places, or right
    /// if `count` is negative.
    #[primitive("%r6rs:bitwise-arithmetic-shift", Shift)]
    fn bitwise_arithmetic_shift(runtime: &mut Runtime, n: Value, count: Value) -> Result {
        arithmetic_shift(runtime, n, saturated(count)?)
    }

    /// `(bitwise-arithmetic-shift-left integer count)`: Shifts the bits left by `count` places.
    #[primitive("%r6rs:bitwise-arithmetic-shift-left", ShiftLeft)]
    fn shift_left(runtime: &mut Runtime, n: Value, count: Value) -> Result {
        arithmetic_shift(runtime, n, distance(count)?)
    }

    /// `(bitwise-arithmetic-shift-right integer count)`: Shifts the bits right by `count` places.
    #[primitive("%r6rs:bitwise-arithmetic-shift-right", ShiftRight)]
    fn shift_right(runtime: &mut Runtime, n: Value, count: Value) -> Result {
        arithmetic_shift(runtime, n, -distance(count)?)
    }

    /// No integer is long enough to tell a larger count from the largest fixnum.
    #[inline]
    fn saturated(count: Value) -> Result<i64> {
        Ok(match count.as_fixnum() {
            Some(count) => count,
            None if count.to::<IBig>()? < IBig::ZERO => -Value::MAX_FIXNUM,
            None => Value::MAX_FIXNUM,
        })
    }

    #[inline]
    fn distance(count: Value) -> Result<i64> {
        match saturated(count)? {
            ..0 => Err(Error::wrong_type("a non-negative exact integer", count)),
            distance => Ok(distance),
        }
    }

    /// The quick case of a count of a fixnum's significant bits.
    #[inline(always)]
    fn of_fixnum(count: impl Fn(i64) -> u32) -> impl Fn(&mut Runtime, &[Value]) -> Option<Value> {
        move |_, arguments| {
            let n = arguments.first()?.as_fixnum()?;
            Some(Value::fixnum(count(if n < 0 { !n } else { n }).into()))
        }
    }

    /// The bits that differ from the sign.
    fn significant(n: IBig) -> UBig {
        if n < IBig::ZERO { !n } else { n }.unsigned_abs()
    }

    /// `(bit-count integer)`: How many of the integer's bits are 1, or how many are 0 if it is
    /// negative.
    #[primitive(quick = of_fixnum(i64::count_ones))]
    fn bit_count(n: IBig) -> usize {
        significant(n).count_ones()
    }

    /// `(integer-length integer)`: How many bits the integer needs, not counting one for the sign.
    #[primitive(quick = of_fixnum(|n| i64::BITS - n.leading_zeros()))]
    fn integer_length(n: IBig) -> usize {
        significant(n).bit_len()
    }

    /// Steps the generator whose state is the first eight bytes, and gives 52 bits.
    #[primitive("%random-bits!")]
    fn random_bits(state: Bytevector) -> i64 {
        let seed = state.iter().rev().fold(0, |seed, byte| seed << 8 | u64::from(byte));
        let mut generator = fastrand::Rng::with_seed(seed);
        let bits = generator.u64(..) >> 12;
        let next = generator.get_seed().to_le_bytes();
        state.cells().iter().zip(next).for_each(|(cell, byte)| cell.set(byte));
        bits as i64
    }
}
