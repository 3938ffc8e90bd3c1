//! When to collect, and how much nursery to use.

use super::{HeapConfig, NURSERY_RESERVE};

/// Small enough to stay in cache while little survives.
const MIN_NURSERY_BYTES: usize = 1 << 20;
const MIN_MAJOR_TRIGGER: usize = 16 << 20;

/// A collection can need twice the limit, so the default leaves room for that and more.
pub fn default_limit() -> usize {
    static LIMIT: std::sync::OnceLock<usize> = std::sync::OnceLock::new();
    *LIMIT.get_or_init(|| machine_memory().map_or(usize::MAX, |bytes| bytes / 3).min(2 << 30))
}

/// The machine's memory, or a container's share of it.
#[cfg(target_os = "linux")]
fn machine_memory() -> Option<usize> {
    let machine = rustix::system::sysinfo();
    let share = std::fs::read_to_string("/sys/fs/cgroup/memory.max")
        .ok()
        .and_then(|text| text.trim().parse().ok());
    Some((machine.totalram as usize * machine.mem_unit as usize).min(share.unwrap_or(usize::MAX)))
}

#[cfg(not(target_os = "linux"))]
fn machine_memory() -> Option<usize> {
    None
}

pub(super) struct Policy {
    pub config: HeapConfig,
    /// Memory owned by heap objects but held elsewhere, since the last major collection.
    pub external_bytes: usize,
    nursery_bytes: usize,
    major_trigger: usize,
    pub collections: usize,
}

impl Policy {
    pub fn new(config: HeapConfig) -> Self {
        let mut policy = Self {
            config,
            external_bytes: 0,
            nursery_bytes: MIN_NURSERY_BYTES,
            major_trigger: 0,
            collections: 0,
        };
        policy.after_major(0);
        policy
    }

    pub fn set_limit(&mut self, limit: usize) {
        self.config.limit = limit;
        self.major_trigger = self.major_trigger.min(limit.saturating_add(limit / 8));
    }

    pub fn force_major(&mut self) {
        self.major_trigger = 0;
    }

    pub fn needs_major(&self, tenured_bytes: usize) -> bool {
        tenured_bytes >= self.major_trigger
    }

    pub fn next_nursery_bytes(&self) -> usize {
        if self.config.stress {
            // An uneven cycle, so that collections fall on different allocations in a loop.
            64 + self.collections % 23 * 40
        } else {
            self.nursery_bytes
        }
    }

    /// A larger nursery gives objects longer to die, which pays when many of them survive.
    pub fn after_minor(&mut self, survived_bytes: usize) {
        let largest = (self.config.limit / 4).clamp(MIN_NURSERY_BYTES, NURSERY_RESERVE / 2);
        if survived_bytes > self.nursery_bytes / 32 {
            self.nursery_bytes = (self.nursery_bytes * 2).min(largest) & !7;
        } else if survived_bytes < self.nursery_bytes / 512 {
            self.nursery_bytes = (self.nursery_bytes / 8 * 7).max(MIN_NURSERY_BYTES) & !7;
        }
    }

    /// Growing in proportion to the live data keeps the total cost of collection linear.
    pub fn after_major(&mut self, live_bytes: usize) {
        self.external_bytes = 0;
        let trigger = if self.config.stress {
            live_bytes + live_bytes / 8 + 512
        } else {
            (live_bytes * 3).max(MIN_MAJOR_TRIGGER)
        };
        let limit = self.config.limit;
        self.major_trigger = trigger.min(limit.saturating_add(limit / 8));
    }

    /// How much empty old space is worth keeping mapped.
    pub fn spare_bytes(&self) -> usize {
        self.major_trigger
    }
}
