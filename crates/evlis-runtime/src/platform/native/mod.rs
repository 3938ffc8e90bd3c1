//! An operating system.

#[cfg(target_os = "linux")]
mod cgroup;
pub mod clock;
pub mod files;
pub mod memory;
pub mod watchdog;

pub use std::env::vars_os as environment;
use std::hash::{BuildHasher, RandomState};
use std::io::Write;

use super::MEMORY_REFUSED;

pub const HAS_THREADS: bool = true;
/// Whether there can be a JIT.
pub const HAS_NATIVE_CODE: bool = true;
/// The largest heap limit. Any length within it fits in an object's header.
pub const MAX_HEAP: usize = isize::MAX as usize >> 17;
/// The name by which `cond-expand` knows the system.
pub const SYSTEM_NAME: &str = if cfg!(target_os = "linux") {
    "gnu-linux"
} else if cfg!(target_os = "macos") {
    "darwin"
} else {
    std::env::consts::OS
};

/// The exit status of a program that a limit has stopped.
const LIMIT_STATUS: i32 = 3;

/// Ends the process when memory is refused where no error can be returned. It allocates nothing.
#[cold]
pub fn exit_without_memory() -> ! {
    let _ = writeln!(std::io::stderr(), "error: {MEMORY_REFUSED}");
    std::process::exit(LIMIT_STATUS)
}

/// Finds where the main thread's stack lies, if that can be done cheaply. Call it on that thread.
pub fn find_main_stack() {
    #[cfg(target_os = "linux")]
    {
        use rustix::process::{Resource, getrlimit};

        /// An emulator may give no more than the usual size, whatever the limit says.
        const USUAL_SIZE: u64 = 8 << 20;
        /// Covers the rounding of the stack's top to a page of any size.
        const SLACK: usize = 64 << 10;

        // The kernel puts the executable's name at the very top of the stack.
        let top = rustix::param::linux_execfn().to_bytes().as_ptr_range().end.addr();
        let Some(size) = getrlimit(Resource::Stack).current else { return };
        let addresses = (top + SLACK).saturating_sub(size.min(USUAL_SIZE) as usize)..top;
        if size >= USUAL_SIZE && addresses.contains(&std::ptr::from_ref(&top).addr()) {
            evlis_syntax::note_main_stack(addresses);
        }
    }
}

pub fn entropy() -> i64 {
    RandomState::new().hash_one(()) as i64
}
