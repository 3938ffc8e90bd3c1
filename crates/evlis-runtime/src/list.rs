//! Walking and building lists without ever looping on a circular one.

use crate::value::Pair;
use crate::{Error, FromValue, Heap, Result, Value};

/// A proper list, with its length counted.
#[derive(Clone, Copy)]
pub struct List {
    head: Value,
    length: usize,
}

impl FromValue for List {
    const EXPECTED: &str = "a list";

    #[inline]
    fn from_value(head: Value) -> Option<Self> {
        let mut length = 0;
        let counted = find_pair(head, |_| {
            length += 1;
            Ok(false)
        });
        counted.is_ok().then_some(Self { head, length })
    }
}

impl List {
    pub fn value(self) -> Value {
        self.head
    }

    pub fn length(self) -> usize {
        self.length
    }

    #[inline]
    pub fn iter(self) -> impl Iterator<Item = Value> {
        std::iter::successors(self.head.as_pair(), |pair| pair.cdr().as_pair()).map(Pair::car)
    }
}

/// The first pair of `list` that satisfies `wanted`. An improper or circular list is an error.
#[inline]
pub(crate) fn find_pair(
    list: Value,
    mut wanted: impl FnMut(Pair) -> Result<bool>,
) -> Result<Option<Pair>> {
    // Brent's cycle detection: compare with a landmark that moves after ever longer stretches.
    let (mut rest, mut stretch) = (list, 64usize);
    'walk: loop {
        let landmark = rest;
        for _ in 0..stretch {
            let Some(pair) = rest.as_pair() else { break 'walk };
            if wanted(pair)? {
                return Ok(Some(pair));
            }
            rest = pair.cdr();
            if rest == landmark {
                break 'walk;
            }
        }
        stretch *= 2;
    }
    if rest == Value::NULL { Ok(None) } else { Err(Error::wrong_type(List::EXPECTED, list)) }
}

/// What a chain of pairs ends in, or `None` if it is circular.
pub fn last_cdr(list: Value) -> Option<Value> {
    let last = find_pair(list, |pair| Ok(pair.cdr().as_pair().is_none()));
    list.as_pair().map_or(Some(list), |_| last.ok().flatten().map(Pair::cdr))
}

impl Heap {
    pub fn list(&mut self, items: &[Value]) -> Value {
        self.prepend(items.iter().copied(), Value::NULL)
    }

    /// The items in order, followed by `tail`.
    #[inline]
    pub fn prepend(&mut self, mut items: impl Iterator<Item = Value>, tail: Value) -> Value {
        let Some(first) = items.next() else { return tail };
        let head = self.cons(first, tail);
        let mut last = head;
        for item in items {
            let next = self.cons(item, tail);
            // The pair is new, so it needs no barrier.
            last.as_pair().inspect(|pair| pair.fields()[1].set(next));
            last = next;
        }
        head
    }
}
