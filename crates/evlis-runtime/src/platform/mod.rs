//! What differs between operating systems: their limits on memory, and calls on open files.

#[cfg(target_os = "linux")]
mod cgroup;
pub(crate) mod descriptor;

use std::io::Write;

pub const MEMORY_REFUSED: &str = "out of memory: the system will give no more";

/// The exit status of a program that a limit has stopped.
const LIMIT_STATUS: i32 = 3;

/// Ends the process when memory is refused where no error can be returned. It allocates nothing.
#[cold]
pub fn exit_without_memory() -> ! {
    let _ = writeln!(std::io::stderr(), "error: {MEMORY_REFUSED}");
    std::process::exit(LIMIT_STATUS)
}

/// Whether there are too many open files, which a collection may cure by closing forgotten ports.
pub fn lacks_descriptors(_error: &std::io::Error) -> bool {
    #[cfg(unix)]
    {
        use rustix::io::Errno;
        matches!(Errno::from_io_error(_error), Some(Errno::MFILE | Errno::NFILE))
    }
    #[cfg(not(unix))]
    false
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

/// The least of the machine's memory, a container's share of it, and what `ulimit` leaves.
#[cfg(target_os = "linux")]
pub(crate) fn available_memory() -> Option<usize> {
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
        ulimits.chain(cgroup::memory_limit()).fold(total, |least, bytes| least.min(bytes as usize)),
    )
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn available_memory() -> Option<usize> {
    None
}
