//! Memory from the system, in pages.

#![allow(unsafe_code)]

use std::ops::Range;

use memmap2::{MmapMut, MmapOptions};

/// The size and alignment of a huge page on common systems.
pub const HUGE_PAGE_BYTES: usize = 2 << 20;
/// The alignment that lets the heap's regions use huge pages.
pub const REGION_ALIGNMENT: usize = HUGE_PAGE_BYTES;

/// Word-aligned address space, whose pages cost memory only once they are touched.
pub struct Mapping(MmapMut);

impl Mapping {
    /// Its contents are unspecified, and the system need not set memory aside for it.
    pub(crate) fn reserve(bytes: usize) -> Option<Self> {
        MmapOptions::new().len(bytes).no_reserve_swap().map_anon().ok().map(Self)
    }

    pub fn zeroed(bytes: usize) -> Option<Self> {
        MmapMut::map_anon(bytes).ok().map(Self)
    }

    #[inline]
    pub fn start(&self) -> usize {
        self.0.as_ptr() as usize
    }

    /// Makes the system provide the pages at these offsets.
    pub(crate) fn touch(&mut self, offsets: Range<usize>) {
        self.0[offsets].iter_mut().step_by(4096).for_each(|byte| *byte = 1);
    }

    /// Asks for huge pages at these offsets. They make page faults 512 times rarer.
    pub(crate) fn prefer_huge_pages(&self, _offsets: Range<usize>) {
        #[cfg(target_os = "linux")]
        let _ = self.0.advise_range(memmap2::Advice::HugePage, _offsets.start, _offsets.len());
    }
}

/// Whether the system would give this much memory now.
pub fn is_available(bytes: usize) -> bool {
    Mapping::zeroed(bytes).is_some()
}

/// Asks for huge pages wherever one fits in a new allocation. Random access to a large vector or hash
/// table would otherwise miss the TLB every time.
#[cfg(target_os = "linux")]
pub fn prefer_huge_pages_in(address: usize, bytes: usize) {
    use nix::sys::mman::{MmapAdvise, madvise};
    let (start, end) = (
        address.next_multiple_of(HUGE_PAGE_BYTES),
        (address + bytes) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES,
    );
    if let Some(pointer) = std::ptr::NonNull::new(start as *mut _).filter(|_| start < end) {
        // SAFETY: this advice changes no memory, only the size of the pages behind it.
        let _ = unsafe { madvise(pointer, end - start, MmapAdvise::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
pub fn prefer_huge_pages_in(_address: usize, _bytes: usize) {}

/// The least of the machine's memory, a container's share of it, and what `ulimit` leaves.
#[cfg(target_os = "linux")]
pub fn available_memory() -> Option<usize> {
    use rustix::process::{Resource, getrlimit};

    /// Address space that is used by other things: the executable, stacks and the allocator's
    /// arenas.
    const OVERHEAD: u64 = 192 << 20;

    let machine = rustix::system::sysinfo();
    let ulimits = [Resource::As, Resource::Data].into_iter().filter_map(|resource| {
        getrlimit(resource).current.map(|bytes| bytes.saturating_sub(OVERHEAD).max(bytes / 4))
    });
    let total = machine.totalram as usize * machine.mem_unit as usize;
    Some(
        ulimits
            .chain(super::cgroup::memory_limit())
            .fold(total, |least, bytes| least.min(bytes as usize)),
    )
}

#[cfg(not(target_os = "linux"))]
pub fn available_memory() -> Option<usize> {
    None
}
