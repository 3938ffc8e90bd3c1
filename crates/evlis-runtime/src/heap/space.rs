//! The memory behind the heap: mapped regions, the old generation's chunks and large objects.

use std::alloc::{Layout, alloc, dealloc};
use std::ops::Range;

use super::warmer::Warmer;
use crate::platform::memory::{REGION_ALIGNMENT, prefer_huge_pages_in};
use crate::platform::{HAS_THREADS, Mapping, exit_without_memory};
use crate::value::layout::{Header, WORD};

/// The size of a huge page on common systems.
pub const CHUNK_BYTES: usize = 2 << 20;

/// A word that faults at once when it is used as a value: a pair at an impossible address.
const POISON: u64 = 0xDEAD_DEAD_DEAD_DEA4;

/// Address space whose pages cost memory only once they are touched.
pub struct Region {
    mapping: Mapping,
    pub start: usize,
}

impl Region {
    pub fn new(bytes: usize) -> Self {
        Self::try_new(bytes, REGION_ALIGNMENT).unwrap_or_else(|| exit_without_memory())
    }

    pub fn try_new(bytes: usize, alignment: usize) -> Option<Self> {
        let map = |length| {
            let mapping = Mapping::reserve(length)?;
            let start = mapping.start().next_multiple_of(alignment);
            let fits = start + bytes <= mapping.start() + length;
            fits.then_some(Self { mapping, start })
        };
        // Many systems align a mapping of a huge page by themselves, which saves address space.
        map(bytes).or_else(|| map(bytes + alignment))
    }

    /// Makes the system provide the pages of a chunk.
    pub fn touch(&mut self) {
        self.prefer_huge_pages(0..CHUNK_BYTES);
        self.mapping.touch(self.within_mapping(0..CHUNK_BYTES));
    }

    pub fn prefer_huge_pages(&self, offsets: Range<usize>) {
        self.mapping.prefer_huge_pages(self.within_mapping(offsets));
    }

    fn within_mapping(&self, offsets: Range<usize>) -> Range<usize> {
        let skipped = self.start - self.mapping.start();
        skipped + offsets.start..skipped + offsets.end
    }
}

/// # Safety
/// The heap owns `start..end`, and nothing live is in it.
pub unsafe fn poison(start: usize, end: usize) {
    // SAFETY: the caller passes word-aligned memory that the heap owns and that holds nothing live,
    // so no reference to it exists.
    unsafe { std::slice::from_raw_parts_mut(start as *mut u64, (end - start) / WORD).fill(POISON) }
}

pub struct Chunk {
    pub region: Region,
    /// The end of the objects in a chunk that is no longer the last.
    pub end: usize,
}

/// The old generation: objects end to end in a list of chunks, the last of which is being filled.
#[derive(Default)]
pub struct OldSpace {
    pub chunks: Vec<Chunk>,
    pub cursor: usize,
    pub limit: usize,
    /// Empty chunks kept for reuse, because fresh pages are slow to touch.
    pub spare: Vec<Region>,
    /// Chunks that are mapped in advance but untouched, because a collection cannot stop half-way.
    reserved: Vec<Region>,
    /// Has the reserved chunks that are likely to be needed soon.
    warmer: Option<Warmer>,
}

impl OldSpace {
    #[inline]
    pub fn allocate(&mut self, bytes: usize) -> usize {
        if self.cursor + bytes > self.limit {
            self.add_chunk();
        }
        self.cursor += bytes;
        self.cursor - bytes
    }

    #[cold]
    pub fn add_chunk(&mut self) {
        let waits = self.reserved.is_empty();
        let warm = self.spare.pop().or_else(|| self.warmer.as_mut()?.take(waits));
        let region = warm.unwrap_or_else(|| {
            let region = self.reserved.pop().unwrap_or_else(|| Region::new(CHUNK_BYTES));
            if !self.chunks.is_empty() {
                region.prefer_huge_pages(0..CHUNK_BYTES);
            }
            region
        });
        if let Some(last) = self.chunks.last_mut() {
            last.end = self.cursor;
        }
        self.cursor = region.start;
        self.limit = region.start + CHUNK_BYTES;
        self.chunks.push(Chunk { end: region.start, region });
    }

    /// Reserves enough empty chunks for `bytes` of objects, and returns whether it could.
    pub fn reserve(&mut self, bytes: usize) -> bool {
        // The largest record wastes a quarter of a chunk, if it just fails to fit.
        let wanted = bytes.div_ceil(CHUNK_BYTES / 4 * 3).saturating_sub(self.empty_chunks());
        let had = self.reserved.len();
        while self.reserved.len() < wanted {
            let Some(region) = Region::try_new(CHUNK_BYTES, REGION_ALIGNMENT) else {
                // Give these chunks back, because reporting the failure needs some memory too.
                self.reserved.truncate(had);
                return false;
            };
            self.reserved.push(region);
        }
        true
    }

    /// How many chunks are empty but take memory, or soon will.
    pub fn empty_chunks(&self) -> usize {
        self.spare.len() + self.warmer.as_ref().map_or(0, |warmer| warmer.chunks)
    }

    /// Has reserved chunks touched in the background, until there is room for `bytes` in those that
    /// have been.
    pub fn warm(&mut self, bytes: usize) {
        let wanted =
            (bytes / CHUNK_BYTES).saturating_sub(self.empty_chunks()).min(self.reserved.len());
        if HAS_THREADS && wanted > 0 && self.warmer.is_none() {
            self.warmer = Warmer::start();
        }
        if let Some(warmer) = &mut self.warmer {
            self.reserved
                .drain(self.reserved.len() - wanted..)
                .for_each(|chunk| warmer.give(chunk));
        }
    }

    pub fn release_empty_chunks(&mut self) {
        while self.warmer.as_mut().is_some_and(|warmer| warmer.take(true).is_some()) {}
        self.spare.clear();
        self.reserved.clear();
    }

    /// Removes all chunks, leaving the space empty.
    pub fn take_chunks(&mut self) -> Vec<Chunk> {
        if let Some(last) = self.chunks.last_mut() {
            last.end = self.cursor;
        }
        (self.cursor, self.limit) = (0, 0);
        std::mem::take(&mut self.chunks)
    }

    pub fn bytes(&self) -> usize {
        self.chunks.len() * CHUNK_BYTES - (self.limit - self.cursor)
    }
}

fn word_layout(words: usize) -> Layout {
    Layout::array::<u64>(words).expect("sizes are checked against the heap limit")
}

/// Objects too big to be worth copying, each in an allocation of its own.
#[derive(Default)]
pub struct LargeSpace {
    objects: Vec<usize>,
    /// Objects whose fields the collector has yet to trace.
    pub unscanned: Vec<usize>,
    pub bytes: usize,
}

impl LargeSpace {
    /// Returns an object with its header written and its other words uninitialised.
    /// `make_room` is called if the system refuses at first.
    pub fn allocate(&mut self, header: Header, make_room: impl FnOnce()) -> usize {
        let layout = word_layout(header.words() + 1);
        // SAFETY: the layout includes the header, so its size is not zero. The header is written
        // only after the check for null.
        let address = unsafe {
            let mut object = alloc(layout).cast::<u64>();
            if object.is_null() {
                make_room();
                object = alloc(layout).cast();
            }
            if object.is_null() {
                exit_without_memory();
            }
            prefer_huge_pages_in(object as usize, layout.size());
            object.write(header.0 | Header::LARGE);
            object as usize
        };
        self.bytes += layout.size();
        self.objects.push(address);
        if header.holds_values() {
            self.unscanned.push(address);
        }
        address
    }

    /// The address range of each object.
    pub fn runs(&self) -> impl Iterator<Item = Range<usize>> {
        self.objects.iter().map(|&address| {
            // SAFETY: `allocate` wrote a header at each address, and `sweep` removes those it
            // frees.
            let header = Header(unsafe { *(address as *const u64) });
            address..address + (header.words() + 1) * WORD
        })
    }

    /// Frees the objects that are not marked, and unmarks the rest.
    pub fn sweep(&mut self, poison_freed: bool) {
        // SAFETY: each address is an object from `allocate`, and its header determines the layout
        // that it was allocated with. This runs only after a major collection has marked every
        // reachable object, or when the heap is dropped, so nothing refers to an unmarked one.
        self.objects.retain(|&address| unsafe {
            let word = &mut *(address as *mut u64);
            let live = *word & Header::MARKED != 0;
            *word &= !Header::MARKED;
            if !live {
                let layout = word_layout(Header(*word).words() + 1);
                if poison_freed {
                    poison(address, address + layout.size());
                }
                self.bytes -= layout.size();
                dealloc(address as *mut u8, layout);
            }
            live
        });
    }
}

impl Drop for LargeSpace {
    fn drop(&mut self) {
        self.sweep(false);
    }
}
