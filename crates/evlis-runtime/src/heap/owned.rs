//! Rust values that belong to heap objects, and are dropped when their owner is collected.
//!
//! The table keeps its own free list, because the heap limit is charged for each slot in use or
//! vacant. A `Slab` reports only its capacity, and charging for that in doubling steps makes a
//! program near the limit collect over and over.

use super::{Heap, Tracer};
use crate::Value;
use crate::value::layout::{Header, Kind};

/// An owner has `FIELDS` fields. Those after the first start as `#f`.
pub struct OwnedTable<T, const FIELDS: usize = 1> {
    kind: Kind,
    /// Each item with its owner, a weakly held heap object whose first field is the item's index
    /// here.
    entries: Vec<Option<(Value, T)>>,
    free: Vec<usize>,
    /// The entries added since the last collection. A minor collection can affect only these.
    young: Vec<usize>,
}

impl<T, const FIELDS: usize> OwnedTable<T, FIELDS> {
    /// The table's own memory for each item, including spare capacity.
    const ENTRY_BYTES: usize = 2 * size_of::<(Option<(Value, T)>, usize)>();

    pub fn new(kind: Kind) -> Self {
        Self { kind, entries: Vec::new(), free: Vec::new(), young: Vec::new() }
    }

    /// Stores `item`, and returns the new heap object that owns it.
    pub fn adopt(&mut self, heap: &mut Heap, item: T) -> Value {
        let index = self.free.pop().unwrap_or_else(|| {
            heap.note_external(Self::ENTRY_BYTES);
            self.entries.push(None);
            self.entries.len() - 1
        });
        let mut fields = [Value::FALSE; FIELDS];
        fields[0] = Value::fixnum(index as i64);
        let owner = heap.object(self.kind, &fields);
        self.entries[index] = Some((owner, item));
        self.young.push(index);
        owner
    }

    #[inline]
    pub fn get(&mut self, owner: Value) -> Option<&mut T> {
        let index = owner.as_record(Header::new(self.kind, FIELDS))?.get(0).as_fixnum()?;
        self.entries.get_mut(index as usize)?.as_mut().map(|entry| &mut entry.1)
    }

    pub fn peek(&self, owner: Value) -> Option<&T> {
        let index = owner.as_record(Header::new(self.kind, FIELDS))?.get(0).as_fixnum()?;
        self.entries.get(index as usize)?.as_ref().map(|entry| &entry.1)
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.entries.iter_mut().flatten().map(|entry| &mut entry.1)
    }

    /// Removes each item whose owner has not survived, and passes it to `dead`.
    pub fn sweep(&mut self, tracer: &Tracer, mut dead: impl FnMut(T)) {
        if tracer.is_major() {
            self.young = (0..self.entries.len()).collect();
        }
        for index in self.young.drain(..) {
            let Some((owner, _)) = &mut self.entries[index] else { continue };
            if let Some(moved) = tracer.survivor(*owner) {
                *owner = moved;
            } else {
                self.entries[index].take().into_iter().for_each(|entry| dead(entry.1));
                self.free.push(index);
            }
        }
        if tracer.is_major() {
            while self.entries.pop_if(|entry| entry.is_none()).is_some() {}
            self.entries.shrink_to(2 * self.entries.len());
            let indices = (0..self.entries.len()).rev();
            self.free = indices.filter(|&index| self.entries[index].is_none()).collect();
        }
    }

    /// The size of the table, without what its items own.
    pub fn bytes(&self) -> usize {
        self.entries.len() * Self::ENTRY_BYTES
    }
}
