//! Keeping the engine's memory within the limit, and within what the system will give.
//!
//! The limit is on live data, which only a major collection can measure. Between collections the
//! heap bounds its *footprint*: all that it holds, garbage included, with small objects counted
//! twice, because a collection may have to copy them.

use super::Heap;
use super::space::CHUNK_BYTES;
use crate::{Error, Halt, Result, Value};

/// The collection policy leaves room for requests up to this size.
const SMALL_REQUEST: usize = 64 << 10;
/// A fixed allowance on top of the footprint's bound, so that tiny limits still work.
const SLACK: usize = 8 << 20;

impl Heap {
    #[inline]
    pub fn limit(&self) -> usize {
        self.policy.config.limit
    }

    pub fn set_limit(&mut self, bytes: usize) {
        self.policy.set_limit(bytes);
        self.collect_soon_if_grown();
    }

    /// Whether the last major collection kept more than the limit allows.
    #[inline]
    pub fn was_over_limit(&self) -> bool {
        self.policy.live_bytes > self.limit()
    }

    /// The size of everything outside the nursery, garbage included.
    pub fn tenured_bytes(&self) -> usize {
        self.old.bytes() + self.large.bytes + self.policy.outside_bytes
    }

    /// The size of all the objects in the heap, garbage included.
    pub fn used_bytes(&self) -> usize {
        self.context.cursor.get() - self.nursery_start + self.old.bytes() + self.large.bytes
    }

    /// Counts memory that the engine has allocated outside the heap, so that it too can trigger a
    /// major collection. That collection replaces the count with what is still in use.
    #[inline]
    pub fn note_external(&mut self, bytes: usize) {
        if bytes > 0 {
            self.policy.outside_bytes += bytes;
            self.collect_soon_if_grown();
        }
    }

    pub(super) fn collect_soon_if_grown(&mut self) {
        if self.wants_major_collection() {
            self.request_collection();
        }
    }

    /// Whether the next collection should be a major one.
    pub fn wants_major_collection(&self) -> bool {
        self.policy.needs_major(self.tenured_bytes())
    }

    fn ceiling(&self) -> usize {
        (self.limit() / 5).saturating_mul(12).saturating_add(SLACK)
    }

    fn small_bytes(&self) -> usize {
        self.old.bytes() + self.policy.next_nursery_bytes()
    }

    /// The memory in use now.
    fn resident_bytes(&self) -> usize {
        let spare = self.old.empty_chunks() * CHUNK_BYTES;
        self.small_bytes()
            + spare
            + self.large.bytes
            + self.policy.outside_bytes
            + self.working_bytes
    }

    /// The peak memory use of a major collection.
    fn footprint(&self) -> usize {
        let spare = self.old.empty_chunks() * CHUNK_BYTES;
        self.resident_bytes() + self.small_bytes().saturating_sub(spare)
    }

    /// How much a primitive may use for its own work, which it frees before any collection.
    pub fn room_for_work(&self) -> usize {
        self.ceiling().saturating_sub(self.resident_bytes())
    }

    /// Asks for a collection and a retry if garbage might crowd out data that fits the limit. A
    /// primitive that may need much memory, and cannot be repeated once it has begun, calls this
    /// first.
    #[inline]
    pub fn make_room(&self) -> Result<()> {
        let unexamined = self.tenured_bytes().saturating_sub(self.policy.live_bytes);
        let is_crowded = unexamined > self.limit() / 8 + SLACK / 4;
        if is_crowded { Err(self.exhausted().into_shortage()) } else { Ok(()) }
    }

    /// Checks that `count` items of `size` bytes could fit, in the heap or outside it.
    #[inline]
    pub fn check_request(&self, count: usize, size: usize) -> Result<()> {
        self.check_bytes(count.saturating_mul(size), 1)
    }

    /// Checks that `count` pairs could fit.
    #[inline]
    pub fn check_pairs(&self, count: usize) -> Result<()> {
        self.check_bytes(count.saturating_mul(size_of::<[Value; 2]>()), 2)
    }

    #[inline]
    fn check_bytes(&self, bytes: usize, copies: usize) -> Result<()> {
        if bytes <= SMALL_REQUEST {
            return Ok(());
        }
        self.check_footprint(bytes, copies)?;
        // Allocation cannot fail, so ask the system in advance. Asking for a little extra saves a
        // growing total from asking at every step.
        if bytes * copies > self.granted_bytes.get().max(2 * CHUNK_BYTES) {
            let wanted = bytes * copies / 8 * 9;
            if !crate::platform::memory::is_available(wanted) {
                return Err(self.refused());
            }
            self.granted_bytes.set(wanted);
        }
        Ok(())
    }

    /// Checks a total that grows a little at a time and that no collection can see, such as the
    /// size of the code that is being expanded.
    #[inline]
    pub fn check_growth(&self, bytes: usize) -> Result<()> {
        self.check_footprint(bytes, 1)
    }

    /// Checks the footprint for a primitive that allocates bit by bit and cannot predict its total.
    /// `more_bytes` is what it is known to need beyond what it has allocated so far.
    #[inline]
    pub fn check_overflow(&self, more_bytes: usize) -> Result<()> {
        let is_small = !self.wants_collection && more_bytes <= SMALL_REQUEST;
        let fits = is_small || self.footprint().saturating_add(more_bytes) <= self.ceiling();
        if fits { Ok(()) } else { Err(self.exhausted()) }
    }

    #[inline]
    fn check_footprint(&self, bytes: usize, copies: usize) -> Result<()> {
        let fits = bytes.saturating_add(self.working_bytes) <= self.limit()
            && bytes.saturating_mul(copies).saturating_add(self.footprint()) <= self.ceiling();
        if fits { Ok(()) } else { Err(self.exhausted()) }
    }

    pub(super) fn check_after_collection(&mut self, was_major: bool) -> Result<()> {
        self.granted_bytes.set(0);
        if was_major && self.tenured_bytes() + self.working_bytes > self.limit() {
            return Err(self.exhausted());
        }
        // Reserve the next collection's memory now, so that the heap can still be collected after
        // the system has refused a request.
        let nursery = self.policy.next_nursery_bytes();
        if self.old.reserve(self.old.bytes() + 2 * nursery + 2 * CHUNK_BYTES) {
            self.old.warm(self.policy.bytes_to_warm(self.old.bytes(), self.tenured_bytes()));
            return Ok(());
        }
        self.request_major_collection();
        if was_major { Err(self.refused()) } else { Ok(()) }
    }

    #[cold]
    pub fn exhausted(&self) -> Error {
        let megabytes = self.limit() as f64 / f64::from(1 << 20);
        Error::halt(
            Halt::Memory,
            format!("out of memory: the heap is limited to {megabytes:.0} MB"),
        )
    }

    #[cold]
    pub(super) fn refused(&self) -> Error {
        Error::halt(Halt::Memory, crate::platform::MEMORY_REFUSED)
    }
}
