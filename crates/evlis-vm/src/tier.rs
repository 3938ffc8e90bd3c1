//! The interface between the VM and the JIT.

use std::cell::Cell;
use std::time::Instant;

use evlis_runtime::Global;
use evlis_runtime::heap::Tracer;
use evlis_runtime::platform::{HAS_NATIVE_CODE, HAS_THREADS};
use evlis_runtime::value::Closure;

use crate::code::clauses;
use crate::{Code, Site, Vm};

/// The calls and loop iterations between one check for the end of the warm-up and the next. Where
/// no thread watches the deadline, the same check looks at the clock.
const STEPS_PER_WARM_UP_CHECK: u32 = if HAS_THREADS { 4096 } else { 256 };
/// The steps before the first check. A program that has spent its time on something else, such as
/// expanding macros, would gain nothing from the JIT.
pub(crate) const STEPS_TO_FIRST_WARM_UP_CHECK: u32 = if HAS_THREADS { 200_000 } else { 256 };
/// See [`Vm::restart_loop_now_and_then`].
const CHECKS_TO_FIRST_RESTART: u64 = 1 << 10;

pub trait Tier: Send {
    /// Whether the program has run long enough to be worth profiling, which slows its calls.
    fn wants_profiling(&self) -> bool;
    /// `target` is hot and has no native code. The tier may install some, now or at a later call.
    /// `closure` is the one that is running, if the target still needs it.
    fn promote(&mut self, vm: &mut Vm, target: Target, closure: Option<Closure>);

    /// Discards the native code that relies on the value of `global` or was made from `revised`.
    fn invalidate(&mut self, vm: &mut Vm, global: Global, revised: &[Code]);

    fn discard_all(&mut self, vm: &mut Vm);

    /// Frees the native code that is no longer installed or that refers to an unreached unit.
    /// Traces what the remaining code refers to, and returns its size.
    fn sweep(&mut self, vm: &mut Vm, tracer: &mut Tracer) -> usize;
}

/// A place where native code can start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Procedure(Code),
    /// The head of a loop, or the point after a call.
    Site(Site),
}

impl Target {
    #[inline]
    pub fn entry<'a>(self) -> &'a EntryPoint {
        match self {
            Self::Procedure(code) => &code.get_ref().entry,
            Self::Site(site) => &site.get_ref().entry,
        }
    }

    pub fn code(self) -> Code {
        match self {
            Self::Procedure(code) => code,
            Self::Site(site) => site.code,
        }
    }
}

/// How many times a target runs in the interpreter between one `promote` and the next.
#[derive(Clone, Copy)]
pub struct Thresholds {
    pub calls: i32,
    pub iterations: i32,
    pub resumes: i32,
}

impl Thresholds {
    pub(crate) const NEVER: Self =
        Self { calls: i32::MAX, iterations: i32::MAX, resumes: i32::MAX };
}

pub struct EntryPoint {
    /// Counts down to the next `promote`. It stays at zero while there is native code.
    pub(crate) countdown: Cell<i32>,
    native: Cell<usize>,
    /// How many of its compilations have been discarded because their guards kept failing.
    pub attempts: Cell<u8>,
    /// Set while the JIT is compiling the target, and for good if it cannot.
    pub claimed: Cell<bool>,
    /// When its countdown last ended.
    pub last_hot: Cell<Option<Instant>>,
}

impl EntryPoint {
    pub(crate) fn new(countdown: i32) -> Self {
        let (native, attempts, claimed, last_hot) = Default::default();
        Self { countdown: Cell::new(countdown), native, attempts, claimed, last_hot }
    }

    /// The address of the native code, or zero.
    #[inline]
    pub fn native(&self) -> usize {
        self.native.get()
    }

    /// Where native code can read [`Self::native`].
    pub fn native_cell(&self) -> usize {
        self.native.as_ptr() as usize
    }
}

/// The addresses of the two pieces of native code that join the tiers.
#[derive(Default)]
pub(crate) struct NativeStubs {
    /// Calls native code from Rust.
    pub gate: usize,
    /// The entry of every procedure that has no native code of its own.
    pub interpreter: usize,
}

impl Vm {
    /// Attaches the JIT. This must be called before any code is loaded.
    pub fn set_tier(&mut self, tier: Box<dyn Tier>, thresholds: Thresholds) {
        self.is_profiling = tier.wants_profiling();
        (self.tier, self.thresholds) = (Some(tier), thresholds);
    }

    /// Counts a step of the warm-up, and returns whether the warm-up has ended.
    #[inline(always)]
    pub(crate) fn count_warm_up_step(&mut self) -> bool {
        self.steps_to_warm_up_check -= 1;
        self.steps_to_warm_up_check == 0 && self.check_warm_up()
    }

    #[cold]
    fn check_warm_up(&mut self) -> bool {
        self.steps_to_warm_up_check = STEPS_PER_WARM_UP_CHECK;
        self.runtime.heap.meter.tick(STEPS_PER_WARM_UP_CHECK as usize);
        if !HAS_NATIVE_CODE {
            self.restart_loop_now_and_then();
        }
        self.is_profiling = self.tier.as_ref().is_some_and(|tier| tier.wants_profiling());
        self.is_profiling
    }

    /// A browser optimises the interpreter's loop in the background, but a running call of the loop
    /// keeps its slow first version. So the program returns to the driver at doubling intervals.
    fn restart_loop_now_and_then(&mut self) {
        self.warm_up_checks += 1;
        if self.warm_up_checks >= CHECKS_TO_FIRST_RESTART && self.warm_up_checks.is_power_of_two() {
            self.runtime.heap.context().request_safepoint();
        }
    }

    /// This must be called before any native code is installed.
    pub fn set_stubs(&mut self, gate: usize, interpreter: usize) {
        self.native = NativeStubs { gate, interpreter };
        self.codes().for_each(|code| code.info.entry.set(interpreter));
    }

    /// Where native code finds the first of the frames that are in the heap.
    pub const CONTINUATION_OFFSET: usize = std::mem::offset_of!(Self, continuation);

    /// The code of every continuation. Its native entry is always the interpreter's.
    pub fn continuation_code(&self) -> Code {
        self.continuation_code
    }

    /// Makes `target` run the code at `address`, or go back to the interpreter.
    pub fn install(&mut self, target: Target, address: Option<usize>) {
        let entry = target.entry();
        entry.native.set(address.unwrap_or(0));
        entry.claimed.set(false);
        entry.countdown.set(match target {
            _ if address.is_some() => 0,
            Target::Procedure(_) => self.thresholds.calls,
            Target::Site(site) if site.result.is_some() => self.thresholds.resumes,
            // A loop's counter is in its `Repeat` op.
            Target::Site(_) => 0,
        });
        if let Target::Procedure(code) = target {
            code.info.entry.set(address.unwrap_or(self.native.interpreter));
            // Calls through a closure go to the first clause's entry. The native code of any clause
            // can serve, because it forwards the calls that are not its own.
            let first = code.first_clause.get().unwrap_or(code);
            let compiled = clauses(first).map(|each| each.entry.native()).find(|&code| code != 0);
            first.info.entry.set(compiled.unwrap_or(self.native.interpreter));
        }
    }

    pub(crate) fn with_tier<T>(
        &mut self,
        action: impl FnOnce(&mut dyn Tier, &mut Self) -> T,
    ) -> Option<T> {
        let mut tier = self.tier.take()?;
        let result = action(&mut *tier, self);
        self.tier = Some(tier);
        Some(result)
    }

    /// Counts one arrival at `target`, and returns whether it has native code.
    #[inline]
    pub(crate) fn is_compiled(
        &mut self,
        target: Target,
        threshold: i32,
        closure: impl FnOnce() -> Option<Closure>,
    ) -> bool {
        let entry = target.entry();
        if !self.allows_native_code() || !(self.is_profiling || self.count_warm_up_step()) {
            return false;
        } else if entry.native() == 0 {
            entry.countdown.set(entry.countdown.get() - 1);
            if entry.countdown.get() <= 0 {
                entry.countdown.set(threshold);
                self.promote(target, closure());
            }
        }
        entry.native() != 0
    }

    #[cold]
    pub(crate) fn promote(&mut self, target: Target, closure: Option<Closure>) {
        self.with_tier(|tier, vm| tier.promote(vm, target, closure));
    }
}
