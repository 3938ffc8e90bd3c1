//! Common bignum operations, done straight on the digits in the heap.
//!
//! On a 32-bit machine the bignum library has 32-bit digits, and allocates for any number above 64
//! bits. These operations would then take several times as long as elsewhere.

use evlis_numbers::Limb;
use smallvec::{SmallVec, smallvec};

use crate::number::max_exact_bits;
use crate::value::Object;
use crate::value::layout::{Kind, WORD};
use crate::{Arithmetic, Division, Heap, Value};

const IS_WORTHWHILE: bool = size_of::<Limb>() < WORD;
/// Numbers of up to this many words are multiplied and divided here.
const SHORT_WORDS: usize = 4;

type Digits = SmallVec<[u64; 2 * SHORT_WORDS]>;
/// Room for the 32-bit digits of a short product, and one more.
type Halves = [u32; 4 * SHORT_WORDS + 1];

fn positive(value: Value) -> Option<Object> {
    value.as_object(Kind::PositiveBignum)
}

/// The result, if both operands are positive bignums and there is a shortcut for them.
#[inline(always)]
pub fn arithmetic(operation: Arithmetic, heap: &mut Heap, a: Value, b: Value) -> Option<Value> {
    if !IS_WORTHWHILE {
        return None;
    }
    let (a, b) = (positive(a)?.digits(), positive(b)?.digits());
    match operation {
        _ if a.len() + b.len() > max_exact_bits(heap) / 64 => None,
        Arithmetic::Add => Some(store(heap, &sum(a, b))),
        Arithmetic::Multiply if a.len().max(b.len()) <= SHORT_WORDS => {
            Some(store(heap, &join(&product(split(a), split(b)))))
        }
        _ => None,
    }
}

/// As [`arithmetic`].
#[inline(always)]
pub fn division(division: Division, heap: &mut Heap, a: Value, b: Value) -> Option<Value> {
    if !IS_WORTHWHILE || !matches!(division, Division::Remainder | Division::Modulo) {
        return None;
    }
    let (a, b) = (positive(a)?.digits(), positive(b)?.digits());
    let is_short = a.len() <= 2 * SHORT_WORDS && b.len() <= SHORT_WORDS;
    is_short.then(|| store(heap, &join(&remainder(split(a), split(b)))))
}

fn store(heap: &mut Heap, digits: &[u64]) -> Value {
    match digits[..digits.iter().rposition(|&digit| digit != 0).map_or(0, |top| top + 1)] {
        [] => Value::fixnum(0),
        [only] => heap.wide_integer(only.into()),
        ref digits => heap.raw_object(Kind::PositiveBignum, digits),
    }
}

fn sum(a: &[u64], b: &[u64]) -> Digits {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let (mut total, mut carry): (Digits, u64) = (smallvec![0; long.len() + 1], 0);
    let (low, high) = total.split_at_mut(short.len());
    for ((digit, &x), &y) in low.iter_mut().zip(long).zip(short) {
        let partial = x.wrapping_add(y);
        *digit = partial.wrapping_add(carry);
        carry = u64::from(partial < x) | u64::from(*digit < partial);
    }
    for (digit, &x) in high.iter_mut().zip(long[short.len()..].iter().chain(&[0])) {
        *digit = x.wrapping_add(carry);
        carry = u64::from(*digit < x);
    }
    total
}

/// A bignum's digits in halves, and how many of those are significant.
fn split(digits: &[u64]) -> (Halves, usize) {
    let mut halves = Halves::default();
    for (pair, &digit) in halves.as_chunks_mut().0.iter_mut().zip(digits) {
        *pair = [digit as u32, (digit >> 32) as u32];
    }
    (halves, 2 * digits.len() - usize::from(halves[2 * digits.len() - 1] == 0))
}

fn join(halves: &Halves) -> [u64; 2 * SHORT_WORDS] {
    std::array::from_fn(|at| u64::from(halves[2 * at + 1]) << 32 | u64::from(halves[2 * at]))
}

fn product((a, a_count): (Halves, usize), (b, b_count): (Halves, usize)) -> Halves {
    let mut product = Halves::default();
    for (at, &x) in a[..a_count].iter().enumerate() {
        let mut carry = 0;
        for (digit, &y) in product[at..].iter_mut().zip(&b[..b_count]) {
            carry += u64::from(x) * u64::from(y) + u64::from(*digit);
            (*digit, carry) = (carry as u32, carry >> 32);
        }
        product[at + b_count] = carry as u32;
    }
    product
}

/// Long division. The divisor is a bignum, so it has at least two digits.
fn remainder((mut rest, count): (Halves, usize), (divisor, length): (Halves, usize)) -> Halves {
    // The two digits from `top` down, shifted so that the divisor's first has its top bit set.
    let shift = divisor[length - 1].leading_zeros();
    let leading = |digits: &Halves, top: usize| {
        let below = top.checked_sub(2).map_or(0, |at| u64::from(digits[at]));
        (u64::from(digits[top]) << 32 | u64::from(digits[top - 1])) << shift | below << shift >> 32
    };
    // This is rounded up, so no estimate of a quotient's digit is too large.
    let scale = (leading(&divisor, length - 1) >> 32) + 1;
    for at in (0..(count + 1).saturating_sub(length)).rev() {
        let mut times = leading(&rest, at + length) / scale;
        let (part, divisor) = (&mut rest[at..=at + length], &divisor[..=length]);
        loop {
            let mut borrow = 0;
            for (digit, &y) in part.iter_mut().zip(divisor) {
                let taken = times * u64::from(y) + borrow;
                borrow = (taken >> 32) + u64::from(*digit < taken as u32);
                *digit = digit.wrapping_sub(taken as u32);
            }
            if part.iter().rev().lt(divisor.iter().rev()) {
                break;
            }
            // The estimate was a little too small, so take the divisor away once more.
            times = 1;
        }
    }
    rest
}
