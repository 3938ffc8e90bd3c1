//! How much machine stack is left, and getting more of it.

use std::ops::Range;
use std::sync::OnceLock;

static MAIN_STACK: OnceLock<Range<usize>> = OnceLock::new();

/// Gives addresses that the main thread's stack is sure to cover. Asking the C library would make it
/// parse the process's memory map, which is slow enough to show in the command's start-up.
pub fn note_main_stack(addresses: Range<usize>) {
    let _ = MAIN_STACK.set(addresses);
}

/// The bytes that are left on the current stack, if that can be found.
#[inline]
pub fn remaining_stack() -> Option<usize> {
    let marker = 0u8;
    let here = std::ptr::from_ref(&marker).addr();
    match MAIN_STACK.get() {
        Some(main) if main.contains(&here) => Some(here - main.start),
        _ => stacker::remaining_stack(),
    }
}

/// Runs one level of a recursive walk over a program, on a new stack segment if this one is low.
#[inline]
pub fn recurse<T>(step: impl FnOnce() -> T) -> T {
    if remaining_stack().is_some_and(|left| left >= 96 << 10) {
        step()
    } else {
        stacker::grow(4 << 20, step)
    }
}
