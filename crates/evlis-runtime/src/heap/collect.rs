//! Cheney's algorithm, for minor and major collections alike.
//!
//! Copied objects are scanned as a flat run of words. That needs no object boundaries: a header
//! has a tag of its own, and only the kinds that hold raw bytes must be skipped.

use std::cell::Cell;

use super::space::{CHUNK_BYTES, LargeSpace, OldSpace, poison};
use super::{Heap, NURSERY_RESERVE};
use crate::Value;
use crate::value::layout::*;

const FORWARDED: u64 = Kind::Forwarded.byte();

/// The addresses that a collection empties.
#[derive(Clone, Copy)]
struct Condemned {
    start: u64,
    bytes: u64,
}

impl Condemned {
    #[inline(always)]
    fn contains(self, word: u64) -> bool {
        word.wrapping_sub(self.start) < self.bytes && word & POINTER_BIT != 0
    }
}

/// Moves live objects. Each root must be shown to it exactly once.
pub struct Tracer<'a> {
    condemned: Condemned,
    /// Copies of the old space's own, so that they can stay in registers.
    cursor: usize,
    limit: usize,
    old: &'a mut OldSpace,
    large: &'a mut LargeSpace,
}

impl Tracer<'_> {
    /// Keeps a value alive, and updates it to the object's new address.
    pub fn trace(&mut self, value: &mut Value) {
        // SAFETY: a `Value` is a word that holds a valid value.
        unsafe { self.trace_word(std::ptr::from_mut(value).cast()) }
    }

    fn trace_cell(&mut self, cell: &Cell<Value>) {
        // SAFETY: as in `trace`.
        unsafe { self.trace_word(cell.as_ptr().cast()) }
    }

    /// # Safety
    /// `slot` holds a valid value, which this collection has not yet updated.
    #[inline(always)]
    unsafe fn trace_word(&mut self, slot: *mut u64) {
        // SAFETY: the caller's promise.
        unsafe {
            if self.condemned.contains(*slot) {
                *slot = self.evacuate(*slot);
            }
        }
    }

    #[inline(always)]
    fn allocate(&mut self, words: usize) -> *mut u64 {
        if self.cursor + words * WORD > self.limit {
            self.old.cursor = self.cursor;
            self.old.add_chunk();
            (self.cursor, self.limit) = (self.old.cursor, self.old.limit);
        }
        let address = self.cursor;
        self.cursor += words * WORD;
        address as *mut u64
    }

    /// # Safety
    /// `value` points to a condemned object, or to its forwarding word.
    #[inline(always)]
    unsafe fn evacuate(&mut self, value: u64) -> u64 {
        let tag = value & TAG_MASK;
        let object = (value - tag) as *mut u64;
        // SAFETY: the tag or header gives the object's size, and the copy has room for that.
        unsafe {
            let first = *object;
            if first & 0xFF == FORWARDED {
                return first >> 8;
            }
            let copy;
            if tag == PAIR_TAG {
                copy = self.allocate(2);
                copy.add(1).write(*object.add(1));
            } else if first & Header::LARGE != 0 {
                *object = first | Header::MARKED;
                if first & Header::MARKED == 0 && Header(first).holds_values() {
                    self.large.unscanned.push(object as usize);
                }
                return value;
            } else {
                let words = Header(first).words();
                copy = self.allocate(words + 1);
                if words > 8 {
                    copy.add(1).copy_from_nonoverlapping(object.add(1), words);
                } else {
                    // Volatile, or this would become a call to `memcpy`.
                    (1..=words).for_each(|i| copy.add(i).write_volatile(*object.add(i)));
                }
            }
            copy.write(first);
            let moved = copy as u64 + tag;
            *object = moved << 8 | FORWARDED;
            moved
        }
    }

    /// Traces until nothing is left, starting at `scanned`, and gives where that ended.
    /// Taking the tracer by value lets its fields live in registers.
    #[inline(never)]
    fn finish(mut self, (mut chunk, mut at): (usize, usize)) -> (usize, usize) {
        loop {
            while let Some(current) = self.old.chunks.get(chunk) {
                let is_last = chunk + 1 == self.old.chunks.len();
                let end = if is_last { self.cursor } else { current.end };
                if at == 0 {
                    at = current.region.start;
                }
                if at < end {
                    // SAFETY: a chunk is whole objects from its start to its end.
                    unsafe { self.scan(at as *mut u64, end as *mut u64) };
                    at = end;
                } else if is_last {
                    break;
                } else {
                    (chunk, at) = (chunk + 1, 0);
                }
            }
            let Some(object) = self.large.unscanned.pop() else {
                self.old.cursor = self.cursor;
                return (chunk, at);
            };
            let object = object as *mut u64;
            // SAFETY: the header gives the size of a large object.
            unsafe { self.scan(object, object.add(Header(*object).words() + 1)) };
        }
    }

    /// # Safety
    /// `at..end` is whole objects whose fields have not yet been traced.
    #[inline(always)]
    unsafe fn scan(&mut self, mut at: *mut u64, end: *mut u64) {
        // SAFETY: the caller's promise; raw bytes are skipped by their header's size.
        unsafe {
            while at < end {
                let word = *at;
                if self.condemned.contains(word) {
                    *at = self.evacuate(word);
                } else if word & TAG_MASK == HEADER_TAG && !Header(word).holds_values() {
                    at = at.add(Header(word).words());
                }
                at = at.add(1);
            }
        }
    }
}

/// Tells, at the end of a collection, what became of objects that were not roots.
pub struct Survivors {
    condemned: Condemned,
}

impl Survivors {
    pub fn is_major(&self) -> bool {
        self.condemned.start == 0
    }

    /// Where an object is now, given where it was before this collection; `None` if it died.
    pub fn get(&self, value: Value) -> Option<Value> {
        if !self.condemned.contains(value.bits()) {
            return Some(value);
        }
        // SAFETY: condemned memory is not released until the weak references have been updated.
        let first = unsafe { *((value.bits() & !TAG_MASK) as *const u64) };
        if first & 0xFF == FORWARDED {
            // SAFETY: a forwarding word holds the moved value.
            Some(unsafe { Value::from_bits(first >> 8) })
        } else {
            (value.tag() != PAIR_TAG && first & Header::MARKED != 0).then_some(value)
        }
    }
}

impl Heap {
    /// Collects. Any value not in a root, a global or `trace_roots` is invalid afterwards.
    ///
    /// Gives the size of the live data if the collection was a major one.
    pub fn collect(
        &mut self,
        trace_roots: impl FnOnce(&mut Tracer<'_>),
        update_weak: impl FnOnce(&Survivors),
    ) -> Option<usize> {
        let major = self.policy.needs_major(self.tenured_bytes());
        self.handles.reclaim();
        let old_bytes = self.old.bytes();
        let mut emptied = Vec::new();
        let mut condemned =
            Condemned { start: self.nursery.start as u64, bytes: NURSERY_RESERVE as u64 };
        if major {
            condemned = Condemned { start: 0, bytes: u64::MAX };
            emptied = self.old.take_chunks();
            self.scanned = (0, 0);
            self.remembered.clear();
            self.context.log_cursor.set(self.log.start);
            self.large.unscanned.clear();
        }

        let (cursor, limit) = (self.old.cursor, self.old.limit);
        let mut tracer =
            Tracer { condemned, cursor, limit, old: &mut self.old, large: &mut self.large };
        trace_roots(&mut tracer);
        if major {
            self.roots.iter().for_each(|root| tracer.trace_cell(&root));
            self.globals.iter().for_each(|global| tracer.trace_cell(&global.value));
        }
        let logged = (self.context.log_cursor.get() - self.log.start) / WORD;
        // SAFETY: native code has filled the log up to its cursor.
        let log = unsafe { std::slice::from_raw_parts(self.log.start as *const usize, logged) };
        self.context.log_cursor.set(self.log.start);
        for slot in self.remembered.drain(..).chain(log.iter().copied()) {
            // SAFETY: remembered slots are in old objects or roots, which a minor collection
            // neither moves nor frees. Seeing one twice is harmless: it no longer looks young.
            unsafe { tracer.trace_word(slot as *mut u64) };
        }
        self.scanned = tracer.finish(self.scanned);
        update_weak(&Survivors { condemned });

        let stress = self.policy.config.stress;
        let live_bytes = major.then(|| {
            self.large.sweep(stress);
            self.old.bytes() + self.large.bytes
        });
        match live_bytes {
            Some(bytes) => self.policy.after_major(bytes),
            None => self.policy.after_minor(self.old.bytes() - old_bytes),
        }
        for chunk in emptied {
            if stress {
                // SAFETY: everything live has been copied out of the chunk.
                unsafe { poison(chunk.region.start, chunk.end) };
            }
            if self.old.spare.len() * CHUNK_BYTES < self.policy.spare_bytes() {
                self.old.spare.push(chunk.region);
            }
        }
        self.policy.collections += 1;
        self.wants_collection = false;
        self.reset_nursery();
        live_bytes
    }
}
