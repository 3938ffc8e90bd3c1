//! What vectors, strings and bytevectors have in common.

use std::cell::Cell;
use std::ops::Range;

use smallvec::SmallVec;

use crate::platform::to_size;
use crate::value::{Array, Element};
use crate::{Error, FromValue, Heap, Result, Value};

impl<T: Element> Array<T> {
    #[inline]
    pub(super) fn at<'a>(self, index: u64) -> Result<&'a Cell<T>> {
        self.cells().get(to_size(index)).ok_or_else(|| Error::out_of_range(index, self.length()))
    }

    /// The elements that optional `start` and `end` arguments select.
    #[inline]
    pub(super) fn range<'a>(self, start: Option<u64>, end: Option<u64>) -> Result<&'a [Cell<T>]> {
        range_within(self.length(), start, end).map(|range| &self.cells()[range])
    }

    pub(super) fn copy_in(self, heap: &mut Heap, at: u64, from: &[Cell<T>]) -> Result<()> {
        heap.copy(self.range(Some(at), Some(at + from.len() as u64))?, from);
        Ok(())
    }
}

/// The indices that optional `start` and `end` arguments select.
#[inline]
pub(super) fn range_within(
    length: usize,
    start: Option<u64>,
    end: Option<u64>,
) -> Result<Range<usize>> {
    let (start, end) = (start.unwrap_or(0), end.unwrap_or(length as u64));
    if start <= end && end <= length as u64 {
        return Ok(start as usize..end as usize);
    }
    Err(Error::new(format!("{start} to {end} is not a range within length {length}"), &[]))
}

pub(super) fn append<T: Element>(heap: &mut Heap, arrays: &[Value]) -> Result
where
    Array<T>: FromValue,
{
    let mut parts = SmallVec::<[_; 16]>::new();
    for array in arrays {
        parts.push(array.to::<Array<T>>()?.cells());
    }
    heap.concatenate(&parts)
}

/// An array of `length` values, each of which must be a `T`.
pub(super) fn collect<T: Element + FromValue>(
    heap: &mut Heap,
    length: usize,
    items: impl Iterator<Item = Value>,
) -> Result<Array<T>> {
    heap.check_request(length, size_of::<T>())?;
    let mut failure = None;
    let elements = items.map_while(|item| item.to().map_err(|error| failure = Some(error)).ok());
    let array = heap.array(length, elements);
    failure.map_or(Ok(array), Err)
}

pub(super) fn to_list<T: Copy>(heap: &mut Heap, cells: &[Cell<T>], wrap: fn(T) -> Value) -> Result {
    heap.check_pairs(cells.len())?;
    Ok(heap.prepend(cells.iter().map(|cell| wrap(cell.get())), Value::NULL))
}
