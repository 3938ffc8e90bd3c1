//! When to collect, and how much nursery to use.

use super::{HeapConfig, NURSERY_RESERVE};
use crate::platform::MAX_HEAP;
use crate::platform::memory::available_memory;

/// Small enough to stay in cache while little survives.
const MIN_NURSERY_BYTES: usize = 1 << 20;
const MIN_MAJOR_TRIGGER: usize = 16 << 20;

/// A collection can need twice the limit, so the default leaves room for that and more.
pub fn default_limit() -> usize {
    static LIMIT: std::sync::OnceLock<usize> = std::sync::OnceLock::new();
    let share = || available_memory().map_or(usize::MAX, |bytes| bytes / 3);
    *LIMIT.get_or_init(|| share().min(MAX_HEAP.min(2 << 30)))
}

pub(super) struct Policy {
    pub config: HeapConfig,
    /// The memory outside the heap that the last major collection kept, plus all allocated since.
    pub outside_bytes: usize,
    /// What the last major collection kept, in the heap and outside it.
    pub live_bytes: usize,
    nursery_bytes: usize,
    major_trigger: usize,
    /// The value of `outside_bytes` that triggers a major collection. A collection during a macro
    /// call cannot free older code, so dead code must not be left to pile up until it fills the
    /// heap.
    outside_trigger: usize,
    /// How much the last minor collection moved to the old generation.
    promoted_bytes: usize,
    /// The share of the old generation that survived the last major collection.
    survival: f64,
    pub collections: u64,
    pub major_collections: u64,
}

impl Policy {
    pub fn new(config: HeapConfig) -> Self {
        let mut policy = Self {
            config,
            outside_bytes: 0,
            live_bytes: 0,
            nursery_bytes: MIN_NURSERY_BYTES,
            major_trigger: 0,
            outside_trigger: 0,
            promoted_bytes: 0,
            survival: 0.0,
            collections: 0,
            major_collections: 0,
        };
        policy.plan(0);
        policy
    }

    pub fn set_limit(&mut self, limit: usize) {
        self.config.limit = limit;
        self.major_trigger = self.major_trigger.min(limit.saturating_add(self.margin()));
        self.outside_trigger = self.outside_trigger.min(self.outside_bytes + limit / 2);
        self.nursery_bytes = self.nursery_bytes.min(self.largest_nursery());
    }

    /// How far the old generation may pass the limit before a major collection measures the live
    /// data. The nursery is no larger, so that the heap and its copy stay under 2.4 times the
    /// limit.
    fn margin(&self) -> usize {
        self.config.limit / 16
    }

    fn largest_nursery(&self) -> usize {
        self.margin().clamp(MIN_NURSERY_BYTES, NURSERY_RESERVE) & !7
    }

    pub fn force_major(&mut self) {
        self.major_trigger = 0;
    }

    pub fn needs_major(&self, tenured_bytes: usize) -> bool {
        tenured_bytes >= self.major_trigger || self.outside_bytes >= self.outside_trigger
    }

    pub fn next_nursery_bytes(&self) -> usize {
        if self.config.stress {
            // An uneven cycle, so that collections fall on different allocations in a loop.
            64 + (self.collections % 23) as usize * 40
        } else {
            self.nursery_bytes
        }
    }

    /// A larger nursery gives objects longer to die, which pays when many of them survive.
    pub fn after_minor(&mut self, survived_bytes: usize) {
        self.promoted_bytes = survived_bytes;
        self.collections += 1;
        if survived_bytes > self.nursery_bytes / 32 {
            self.nursery_bytes = (self.nursery_bytes * 2).min(self.largest_nursery());
        } else if survived_bytes < self.nursery_bytes / 512 {
            self.nursery_bytes = (self.nursery_bytes / 8 * 7).max(MIN_NURSERY_BYTES) & !7;
        }
    }

    pub fn note_survivors(&mut self, survived_bytes: usize, bytes_before: usize) {
        self.survival = (survived_bytes as f64 / bytes_before.max(1) as f64).min(1.0);
    }

    /// How much empty old space the coming collections are expected to fill. The share for a major
    /// one grows as that draws near, so a program that ends first has wasted little.
    pub fn bytes_to_warm(&self, old_bytes: usize, tenured_bytes: usize) -> usize {
        let progress = tenured_bytes as f64 / self.major_trigger.max(1) as f64;
        let share = (2.5 * (progress - 0.5)).clamp(0.0, 1.0);
        let expected =
            2 * self.promoted_bytes + (share * self.survival * old_bytes as f64) as usize;
        let is_large = tenured_bytes >= MIN_MAJOR_TRIGGER / 2;
        if is_large { expected.min(self.config.limit / 2) } else { 0 }
    }

    pub fn after_major(&mut self, heap_bytes: usize, outside_bytes: usize) {
        self.collections += 1;
        self.major_collections += 1;
        self.outside_bytes = outside_bytes;
        self.plan(heap_bytes);
    }

    /// Sets the triggers for the next major collection. They grow in proportion to the live data,
    /// which keeps the total cost of collection linear.
    fn plan(&mut self, heap_bytes: usize) {
        let (live_bytes, limit) = (heap_bytes + self.outside_bytes, self.config.limit);
        self.live_bytes = live_bytes;
        let trigger = if self.config.stress {
            live_bytes + heap_bytes / 8 + self.outside_bytes / 32 + 512
        } else {
            live_bytes.saturating_mul(3).max(MIN_MAJOR_TRIGGER)
        };
        self.major_trigger = trigger.min(limit.saturating_add(self.margin()));
        self.outside_trigger =
            self.outside_bytes + (limit.saturating_sub(live_bytes) / 2).max(self.margin());
    }

    /// How much empty old space is worth keeping mapped.
    pub fn spare_bytes(&self) -> usize {
        self.major_trigger.min(self.config.limit / 2)
    }
}
