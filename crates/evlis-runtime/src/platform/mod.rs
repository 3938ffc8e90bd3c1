//! All that the engine needs from the machine: memory, a clock, threads and files.
//!
//! `native/` asks the operating system. `web/` is for WebAssembly, which has 32-bit addresses and
//! one thread, and gets the rest from its host through imports. The two sides export the same
//! names, and the choice between them is made here alone.

pub(crate) mod descriptor;
#[cfg_attr(not(target_family = "wasm"), path = "native/mod.rs")]
#[cfg_attr(target_family = "wasm", path = "web/mod.rs")]
mod system;

pub use system::clock::Instant;
pub use system::files::{lacks_descriptors, read_file};
pub use system::memory::Mapping;
pub(crate) use system::watchdog::Watchdog;
pub use system::{HAS_NATIVE_CODE, HAS_THREADS, MAX_HEAP, exit_without_memory, find_main_stack};
pub(crate) use system::{SYSTEM_NAME, clock, entropy, environment, files, memory};

pub const MEMORY_REFUSED: &str = "out of memory: the system will give no more";

/// What an open file is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Plain,
    Folder,
    Fifo,
    Other,
}

/// A program's count or index as a size. One that no address could reach becomes the largest size,
/// so it is still out of every range and over every limit.
#[inline(always)]
pub fn to_size(count: u64) -> usize {
    usize::try_from(count).unwrap_or(usize::MAX)
}
