//! A precise generational copying heap.
//!
//! Objects are born in the nursery and move to the old generation when they survive one minor
//! collection. A major collection copies the old generation too. Large objects never move.
//!
//! Allocation never collects. When the nursery is full it takes memory from the old generation
//! and requests a safepoint; the next collection traces such objects whole, so initialising a new
//! object never needs the write barrier.

#![allow(unsafe_code)]

mod budget;
mod collect;
mod construct;
mod copier;
mod ephemerons;
mod handles;
mod owned;
mod policy;
mod roots;
mod space;
mod stable;
mod tracer;
mod verify;
mod warmer;

use std::cell::Cell;
use std::sync::Arc;

pub(crate) use ephemerons::EPHEMERON_BYTES;
pub use handles::Handle;
pub use owned::OwnedTable;
use policy::Policy;
pub use policy::default_limit;
pub use roots::{ConstantCell, ConstantRef, Global, GlobalCell, Root};
use space::{CHUNK_BYTES, LargeSpace, OldSpace, Region};
pub use stable::{Owned, Stable};
pub use tracer::{Reachable, Tracer};

use crate::Value;
use crate::context::Context;
use crate::limits::Meter;
use crate::value::layout::{Header, POINTER_BIT, WORD};

/// The address range set aside for the nursery, of which the policy uses a prefix.
pub const NURSERY_RESERVE: usize = 32 << 20;
/// A word points into the nursery if its offset from the nursery, masked with this, is
/// [`POINTER_BIT`]. The range alone does not tell: the bits of a number or a character can lie in it.
pub const YOUNG_MASK: u64 = !(NURSERY_RESERVE as u64 - 1) | POINTER_BIT;
const _: () = assert!(NURSERY_RESERVE.is_power_of_two());
/// Objects of this size and above go in the large space.
const LARGE_BYTES: usize = 128 << 10;
/// Past this many remembered slots, a collection is cheaper than remembering more.
const MAX_REMEMBERED: usize = 1 << 18;

#[derive(Clone, Copy, Debug)]
pub struct HeapConfig {
    /// The most live data allowed, in bytes.
    pub limit: usize,
    /// Collect very often, poison freed memory and verify the heap, to expose missing roots and barriers.
    pub stress: bool,
}

pub struct Heap {
    context: Arc<Context>,
    pub meter: Meter,
    handles: handles::Handles,
    nursery: Region,
    /// Where allocation began after the last collection.
    nursery_start: usize,
    old: OldSpace,
    /// How far the old generation has been traced: a chunk index and an address in that chunk.
    scanned: (usize, usize),
    large: LargeSpace,
    /// The addresses of slots outside the nursery that may point into it.
    remembered: Vec<usize>,
    /// More such addresses, from native code, which cannot grow a vector.
    log: Region,
    places: roots::Places,
    /// Memory that is held by work waiting on the running program, such as an expansion that has
    /// called a macro. The collector cannot see it.
    pub working_bytes: usize,
    /// The largest request that the system has agreed to since the last collection.
    granted_bytes: Cell<usize>,
    policy: Policy,
    wants_collection: bool,
    has_boxed_floats: bool,
}

impl Heap {
    pub fn new(config: HeapConfig) -> Self {
        // Under stress, put the nursery where characters can look like pointers into it, to test
        // the write barrier. A character's code is in the high half of its word, so that takes an
        // address that is a multiple of 2^32.
        let alignment = 1usize.checked_shl(32).filter(|_| config.stress);
        let aligned = alignment.and_then(|alignment| Region::try_new(NURSERY_RESERVE, alignment));
        let nursery = aligned.unwrap_or_else(|| Region::new(NURSERY_RESERVE));
        let log = Region::new(MAX_REMEMBERED * WORD);
        nursery.prefer_huge_pages(CHUNK_BYTES..NURSERY_RESERVE);
        let context = Arc::new(Context::new());
        let mut heap = Self {
            meter: Meter::new(context.clone()),
            context,
            handles: Default::default(),
            nursery_start: nursery.start,
            nursery,
            old: OldSpace::default(),
            scanned: (0, 0),
            large: LargeSpace::default(),
            remembered: Vec::new(),
            log,
            places: Default::default(),
            working_bytes: 0,
            granted_bytes: Cell::new(0),
            policy: Policy::new(config),
            wants_collection: false,
            has_boxed_floats: false,
        };
        heap.context.arguments[0].set(heap.context.scratch.as_ptr().expose_provenance());
        heap.context.nursery.set(heap.nursery.start);
        heap.context.cursor.set(heap.nursery.start);
        heap.context.log_cursor.set(heap.log.start);
        heap.context.log_limit.set(heap.log.start + MAX_REMEMBERED * WORD);
        heap.reset_nursery();
        heap
    }

    #[inline]
    pub fn context(&self) -> &Arc<Context> {
        &self.context
    }

    /// Whether any float has ever been too large or too small to be an immediate.
    pub fn has_boxed_floats(&self) -> bool {
        self.has_boxed_floats
    }

    /// The number of collections so far. No object moves while this stays the same.
    pub fn collections(&self) -> u64 {
        self.policy.collections
    }

    pub fn major_collections(&self) -> u64 {
        self.policy.major_collections
    }

    /// Makes the next collection a major one, and soon.
    pub fn request_major_collection(&mut self) {
        self.policy.force_major();
        self.request_collection();
    }

    #[inline]
    pub fn wants_collection(&self) -> bool {
        self.wants_collection
    }

    pub fn request_collection(&mut self) {
        self.wants_collection = true;
        self.context.request_safepoint();
    }

    /// Whether the slot is a field of an object in the nursery.
    #[inline]
    fn is_young_slot(&self, slot: *const Cell<Value>) -> bool {
        (slot as usize).wrapping_sub(self.nursery.start) < NURSERY_RESERVE
    }

    /// Whether the value points into the nursery.
    #[inline]
    fn is_young(&self, value: Value) -> bool {
        value.bits().wrapping_sub(self.nursery.start as u64) & YOUNG_MASK == POINTER_BIT
    }

    /// Writes to a field, root or global: the write barrier.
    #[inline]
    pub fn store(&mut self, slot: &Cell<Value>, value: Value) {
        let previous = slot.replace(value);
        // A slot that already pointed into the nursery is already remembered.
        if self.is_young(value) && !self.is_young_slot(slot) && !self.is_young(previous) {
            self.remember(slot);
        }
    }

    /// The slow half of the write barrier.
    #[inline(never)]
    fn remember(&mut self, slot: &Cell<Value>) {
        self.remembered.push(slot.as_ptr() as usize);
        if self.remembered.len() >= MAX_REMEMBERED {
            self.request_collection();
        }
    }

    /// Returns the address of `words` uninitialised words that the collector may move.
    #[inline]
    fn allocate(&mut self, words: usize) -> *mut u64 {
        let address = self.context.cursor.get();
        let end = address + words * WORD;
        if end > self.context.limit.get() {
            return self.allocate_past_nursery(words);
        }
        self.context.cursor.set(end);
        address as *mut u64
    }

    #[cold]
    fn allocate_past_nursery(&mut self, words: usize) -> *mut u64 {
        self.request_collection();
        self.old.allocate(words * WORD) as *mut u64
    }

    /// Returns an object with its header written. The caller initialises the `words` after it.
    #[inline]
    fn allocate_object(&mut self, header: Header, words: usize) -> *mut u64 {
        // Records and frames stay small objects, so that their whole header can be compared.
        if words * WORD >= LARGE_BYTES && !header.has_id() {
            return self.allocate_large(header);
        }
        let object = self.allocate(words + 1);
        // SAFETY: `allocate` has just returned `words + 1` words, so the first is writable.
        unsafe { object.write(header.0) };
        object
    }

    #[cold]
    fn allocate_large(&mut self, header: Header) -> *mut u64 {
        self.meter.spend_on_words(header.words());
        self.granted_bytes.set(0);
        let address = self.large.allocate(header, || self.old.release_empty_chunks());
        self.collect_soon_if_grown();
        address as *mut u64
    }

    fn reset_nursery(&mut self) {
        let size = self.policy.next_nursery_bytes();
        let mut start = self.nursery.start;
        if self.policy.config.stress {
            let used_to = self.context.cursor.get();
            // SAFETY: the range is the used part of the nursery. `end_collection` calls this after
            // everything live has been moved out, and `new` calls it when the range is empty.
            unsafe { space::poison(self.nursery_start, used_to) };
            // Allocate after the poisoned range, so that stale pointers still find the poison.
            if used_to + size < start + CHUNK_BYTES {
                start = used_to;
            }
        }
        self.nursery_start = start;
        self.context.cursor.set(start);
        self.context.limit.set(start + size);
    }
}
