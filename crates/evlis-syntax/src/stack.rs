//! How much machine stack is left, and getting more of it.

use std::cell::Cell;
use std::ops::Range;
use std::sync::OnceLock;

/// The message for code that a stack which cannot grow has no room for.
pub const TOO_DEEP: &str = "code is nested too deeply for the browser's stack";

/// WebAssembly keeps its calls on its host's stack, which cannot grow.
const CAN_GROW: bool = !cfg!(target_family = "wasm");

/// Where the stack cannot grow, a walk asks the host for room once in this many levels.
const LEVELS_PER_PROBE: usize = 16;
/// What those levels may take, together with any work at the bottom that does not recurse.
const MARGIN: usize = 112 << 10;
/// The most that a level of a walk over the core language takes.
const LEVEL_BYTES: usize = 768;

thread_local! {
    /// How many calls of [`recurse`] are in progress. It is counted only if the stack cannot grow.
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static IS_LOW: Cell<bool> = const { Cell::new(false) };
}

static PROBE: OnceLock<fn(usize) -> bool> = OnceLock::new();
static MAIN_STACK: OnceLock<Range<usize>> = OnceLock::new();

/// Gives addresses that the main thread's stack is sure to cover. Asking the C library would make it
/// parse the process's memory map, which is slow enough to show in the command's start-up.
pub fn note_main_stack(addresses: Range<usize>) {
    let _ = MAIN_STACK.set(addresses);
}

/// Gives the test of whether the host's stack has so many bytes left.
pub fn note_stack_probe(probe: fn(usize) -> bool) {
    let _ = PROBE.set(probe);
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
/// Where the stack cannot grow, the walk must heed [`is_too_deep`] or [`has_room_for`].
#[inline]
pub fn recurse<T>(step: impl FnOnce() -> T) -> T {
    if !CAN_GROW {
        let _level = Level::enter();
        step()
    } else if remaining_stack().is_some_and(|left| left >= 96 << 10) {
        step()
    } else {
        stacker::grow(4 << 20, step)
    }
}

/// Whether a walk must go no deeper, because the stack is low and cannot grow.
#[inline]
pub fn is_too_deep() -> bool {
    !CAN_GROW && IS_LOW.get()
}

/// Whether a walk that cannot stop half-way has room for this many levels. They are counted only
/// where the stack cannot grow.
#[inline]
pub fn has_room_for(levels: impl FnOnce() -> usize) -> bool {
    CAN_GROW || has_bytes(levels().saturating_mul(LEVEL_BYTES))
}

fn has_bytes(bytes: usize) -> bool {
    // A probe takes some microseconds, which ordinary code should not pay.
    let is_shallow = DEPTH.get() + bytes / LEVEL_BYTES < 3 * LEVELS_PER_PROBE;
    is_shallow || PROBE.get().is_none_or(|probe| probe(bytes.saturating_add(MARGIN)))
}

/// A level of a walk on a stack that cannot grow.
struct Level {
    was_low: bool,
}

impl Level {
    fn enter() -> Self {
        let was_low = IS_LOW.get();
        DEPTH.set(DEPTH.get() + 1);
        IS_LOW.set(was_low || (DEPTH.get().is_multiple_of(LEVELS_PER_PROBE) && !has_bytes(0)));
        Self { was_low }
    }
}

impl Drop for Level {
    fn drop(&mut self) {
        DEPTH.set(DEPTH.get() - 1);
        IS_LOW.set(self.was_low);
    }
}
