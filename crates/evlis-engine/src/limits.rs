//! Bounding what a program may use.

use std::sync::Arc;
use std::time::Duration;

use evlis_runtime::limits::Alarm;

/// What one call from the host may use. A program cannot catch its way past a limit, and the
/// engine is still usable after one.
///
/// ```
/// # use evlis::{Engine, Limit, Limits};
/// let mut engine = Engine::new();
/// engine.set_limits(Limits::new().fuel(10_000));
/// let error = engine.eval::<()>("(let forever () (forever))").unwrap_err();
/// assert_eq!(error.limit(), Some(Limit::Fuel));
/// assert_eq!(engine.eval::<i32>("(+ 1 2)")?, 3);
/// # Ok::<(), evlis::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Limits {
    pub(crate) heap: usize,
    pub(crate) fuel: Option<u64>,
    pub(crate) time: Option<Duration>,
}

impl Limits {
    /// No limit on fuel or time, and a heap of 2 GiB or a third of the machine's memory, whichever
    /// is less.
    pub fn new() -> Self {
        Self { heap: evlis_runtime::heap::default_limit(), fuel: None, time: None }
    }

    /// Limits the engine's live data, with its pending calls, big numbers, buffers and code.
    pub fn max_heap(self, bytes: usize) -> Self {
        Self { heap: bytes.min(evlis_runtime::platform::MAX_HEAP), ..self }
    }

    /// Limits the steps, so that a program stops at the same point on every run.
    ///
    /// A call and a turn of a loop each cost one unit. Expanding macros, large allocations, long
    /// output and arithmetic on huge numbers cost more, by size. Code that is being counted is
    /// interpreted, and never compiled.
    pub fn fuel(self, units: u64) -> Self {
        Self { fuel: Some(units), ..self }
    }

    /// Limits the time. It cannot cut short a host procedure that blocks.
    pub fn timeout(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

/// Stops an engine from any thread. Get one from
/// [`Engine::interrupt_handle`](crate::Engine::interrupt_handle).
///
/// ```
/// let mut engine = evlis::Engine::new();
/// let handle = engine.interrupt_handle();
/// std::thread::spawn(move || handle.interrupt());
/// let error = engine.eval::<()>("(let forever () (forever))").unwrap_err();
/// assert_eq!(error.kind(), evlis::ErrorKind::Interrupted);
/// ```
#[derive(Clone)]
pub struct InterruptHandle(pub(crate) Arc<Alarm>);

impl InterruptHandle {
    /// Stops the call that is running, or else the next one, so that a request is never lost.
    pub fn interrupt(&self) {
        self.0.interrupt();
    }

    /// Takes back a request that no call has yet acted on.
    pub fn withdraw(&self) {
        self.0.withdraw_interrupt();
    }
}

impl std::fmt::Debug for InterruptHandle {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("InterruptHandle")
    }
}
