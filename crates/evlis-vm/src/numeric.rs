//! The interpreter's fast paths for fixnums and floats.
//!
//! Each records the kinds of its operands in the op at `at`, as type feedback for the JIT. `None`
//! means that the operation needs the slow path.

use evlis_runtime::number::to_exact_double;
use evlis_runtime::{Arithmetic, Comparison, Division, Heap, Value};

use crate::Operands;
use crate::op::Domain;
use crate::stack::Cursor;

#[inline(always)]
pub(crate) fn arithmetic(
    (operation, domain): (Arithmetic, Domain),
    heap: &mut Heap,
    at: Cursor,
    x: Value,
    y: Value,
) -> Option<Value> {
    if domain != Domain::Flonums
        && let Some(result) = operation.of_fixnums(x, y)
    {
        at.note(Operands::FIXNUMS);
        return Some(result);
    }
    let (x, y) = doubles(domain, at, x, y)
        .filter(|_| operation != Arithmetic::Divide || y != Value::fixnum(0))?;
    Some(heap.float(operation.of_floats(x, y)))
}

#[inline(always)]
pub(crate) fn compare(
    (comparison, domain): (Comparison, Domain),
    at: Cursor,
    x: Value,
    y: Value,
) -> Option<bool> {
    if domain != Domain::Flonums && x.are_fixnums(y) {
        at.note(Operands::FIXNUMS);
        return Some(comparison.holds(&(x.bits() as i64), &(y.bits() as i64)));
    }
    doubles(domain, at, x, y).map(|(x, y)| comparison.holds(&x, &y))
}

#[inline(always)]
pub(crate) fn euclidean(
    operation: impl Fn(i64, i64) -> Option<i64>,
    at: Cursor,
    x: Value,
    y: Value,
) -> Option<Value> {
    let result = operation(x.as_fixnum()?, y.as_fixnum()?)?;
    Value::try_fixnum(result).inspect(|_| at.note(Operands::FIXNUMS))
}

#[inline(always)]
pub(crate) fn divide(division: Division, at: Cursor, x: Value, y: Value) -> Option<Value> {
    division.of_fixnums(x, y).inspect(|_| at.note(Operands::FIXNUMS))
}

/// The operands as doubles, if `domain` has them, one is a float and the other converts exactly.
#[inline(always)]
fn doubles(domain: Domain, at: Cursor, x: Value, y: Value) -> Option<(f64, f64)> {
    if domain == Domain::Fixnums {
        return None;
    } else if let (Some(x), Some(y)) = (x.as_float(), y.as_float()) {
        at.note(Operands::FLOATS);
        return Some((x, y));
    } else if domain == Domain::Flonums {
        return None;
    }
    let both = to_exact_double(x).zip(to_exact_double(y)).filter(|_| !x.are_fixnums(y))?;
    at.note(Operands::MIXED);
    Some(both)
}
