//! WebAssembly in a browser or in Node.js. `playground/src/engine.js` is the host.

#![allow(unsafe_code)]

pub mod clock;
pub mod files;
pub mod memory;
pub mod watchdog;

use std::ffi::OsString;

use super::MEMORY_REFUSED;

pub const HAS_THREADS: bool = false;
pub const HAS_NATIVE_CODE: bool = false;
/// A collection can need three times this much, and the module has 2 GiB of addresses.
pub const MAX_HEAP: usize = 512 << 20;
pub const SYSTEM_NAME: &str = "web";

#[link(wasm_import_module = "platform")]
unsafe extern "C" {
    /// 64 random bits.
    pub safe fn entropy() -> i64;
    /// Whether this many bytes are left of the host's stack, which holds the module's calls.
    safe fn has_stack(bytes: usize) -> bool;
}

/// Ends the instance when memory is refused where no error can be returned.
#[cold]
pub fn exit_without_memory() -> ! {
    panic!("{MEMORY_REFUSED}")
}

/// Finds the two stacks: the host's, and the one in linear memory for locals that have addresses.
pub fn find_main_stack() {
    unsafe extern "C" {
        static __stack_low: u8;
        static __stack_high: u8;
    }
    evlis_syntax::note_main_stack(
        (&raw const __stack_low).addr()..(&raw const __stack_high).addr(),
    );
    evlis_syntax::note_stack_probe(|bytes| {
        evlis_syntax::remaining_stack().is_some_and(|left| left / 2 >= bytes) && has_stack(bytes)
    });
}

pub fn environment() -> impl Iterator<Item = (OsString, OsString)> {
    std::iter::empty()
}
