//! Memory from the allocator. Linear memory never shrinks, so all that is freed must go back there
//! to be reused.

use std::alloc::{Layout, alloc, alloc_zeroed, dealloc};
use std::num::NonZero;
use std::ops::Range;

use crate::value::layout::WORD;

pub const REGION_ALIGNMENT: usize = WORD;

/// Word-aligned address space.
pub struct Mapping {
    start: NonZero<usize>,
    layout: Layout,
}

impl Mapping {
    /// Its contents are unspecified.
    pub(crate) fn reserve(bytes: usize) -> Option<Self> {
        Self::new(bytes, alloc)
    }

    pub fn zeroed(bytes: usize) -> Option<Self> {
        Self::new(bytes, alloc_zeroed)
    }

    fn new(bytes: usize, allocate: unsafe fn(Layout) -> *mut u8) -> Option<Self> {
        let layout = Layout::from_size_align(bytes.max(WORD), WORD).ok()?;
        // SAFETY: both allocation functions require only that the size is not zero.
        let start = NonZero::new(unsafe { allocate(layout) } as usize)?;
        Some(Self { start, layout })
    }

    #[inline]
    pub fn start(&self) -> usize {
        self.start.get()
    }

    pub(crate) fn touch(&mut self, _offsets: Range<usize>) {}

    pub(crate) fn prefer_huge_pages(&self, _offsets: Range<usize>) {}
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: `new` allocated this address with this layout, and only this value frees it.
        unsafe { dealloc(self.start() as *mut u8, self.layout) }
    }
}

/// Whether the allocator would give this much memory now.
pub fn is_available(bytes: usize) -> bool {
    // The compiler may otherwise remove an unused allocation, and take it to have succeeded.
    std::hint::black_box(Mapping::reserve(bytes)).is_some()
}

pub fn prefer_huge_pages_in(_address: usize, _bytes: usize) {}

pub fn available_memory() -> Option<usize> {
    None
}
