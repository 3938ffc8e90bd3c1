//! What stops a program from outside: fuel, a deadline and interruption.

mod alarm;
#[cfg(unix)]
pub(crate) mod group;
mod rescue;

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

pub(crate) use alarm::lock;
pub use alarm::{Alarm, limit_behind};
pub(crate) use rescue::Mirror;
pub use rescue::{Rescue, Rescued};

use crate::context::Context;
use crate::platform::{HAS_THREADS, Watchdog, to_size};
use crate::{Error, Halt, Result};

/// The fuel when there is no limit. No program runs long enough to use it up.
const UNLIMITED_FUEL: i64 = i64::MAX / 2;
/// Extra fuel that lets a pausable run finish work that cannot pause, such as expanding a macro.
const RESERVE: i64 = 1_000_000;
/// One unit of fuel pays for work on this many machine words, which takes about as long as a call.
const WORDS_PER_UNIT: u64 = 16;
/// A generous guess at how much of a long computation's estimated work is done in a microsecond.
const WORDS_PER_MICROSECOND: u64 = 1 << 14;
/// How long a blocking wait lasts before it checks the alarm again.
pub(crate) const ALARM_CHECK_INTERVAL: Duration = Duration::from_millis(10);

/// The limits of the call that is in progress.
pub struct Meter {
    pub alarm: Arc<Alarm>,
    /// Holds the fuel, where native code can count it.
    context: Arc<Context>,
    /// Fuel beyond the context's. A program that has some pauses where it would otherwise fail.
    reserve: i64,
    /// Whether a step has found no fuel, and is waiting for the safepoint to act on that.
    has_stalled: Cell<bool>,
    fuel_limit: Option<u64>,
    watchdog: Option<Watchdog>,
    /// Whether anything could raise the alarm. The alarm has a copy, for the ports.
    pub(crate) is_watched: bool,
    is_interruptible: bool,
    #[cfg(unix)]
    has_deadline: bool,
    #[cfg(unix)]
    group: Option<group::Group>,
}

/// The saved fuel state, while work that costs no fuel is running.
pub struct Exemption {
    fuel: i64,
    reserve: i64,
}

impl Meter {
    pub(crate) fn new(context: Arc<Context>) -> Self {
        context.fuel.store(UNLIMITED_FUEL, Relaxed);
        Self {
            alarm: Arc::new(Alarm::new(context.clone())),
            context,
            reserve: 0,
            has_stalled: Cell::new(false),
            fuel_limit: None,
            watchdog: None,
            is_watched: false,
            is_interruptible: false,
            #[cfg(unix)]
            has_deadline: false,
            #[cfg(unix)]
            group: None,
        }
    }

    /// The alarm, for another thread to interrupt with.
    pub fn share_alarm(&mut self) -> Arc<Alarm> {
        (self.is_interruptible, self.is_watched) = (true, true);
        self.alarm.is_watched.store(true, Relaxed);
        self.alarm.clone()
    }

    #[inline(always)]
    pub fn start(
        &mut self,
        fuel: Option<u64>,
        may_pause: bool,
        time: Option<Duration>,
    ) -> Result<()> {
        self.fuel_limit = fuel;
        self.reserve = if may_pause { RESERVE } else { 0 };
        self.has_stalled.set(false);
        self.set_fuel(fuel.map_or(UNLIMITED_FUEL, |fuel| fuel.min(UNLIMITED_FUEL as u64) as i64));
        self.is_watched = self.is_interruptible || time.is_some();
        if time.is_some() || self.watchdog.is_some() { self.watch(time) } else { Ok(()) }
    }

    fn watch(&mut self, time: Option<Duration>) -> Result<()> {
        self.alarm.is_watched.store(self.is_watched, Relaxed);
        #[cfg(unix)]
        {
            // Drop the previous call's process group now, while the alarm still says whether to
            // kill it.
            self.group = None;
            self.has_deadline = time.is_some();
        }
        if self.watchdog.is_none() {
            let watchdog = Watchdog::start(self.alarm.clone());
            self.watchdog =
                Some(watchdog.map_err(|error| Error::limit(format!("cannot keep time: {error}")))?);
        }
        self.watchdog.as_ref().inspect(|watchdog| watchdog.set(time));
        Ok(())
    }

    /// Lifts the limits.
    #[inline]
    pub fn stop(&mut self) {
        let _ = self.start(None, false, None);
    }

    /// Whether there is a fuel limit.
    #[inline]
    pub fn counts_fuel(&self) -> bool {
        self.fuel_limit.is_some()
    }

    /// How many more steps may run before the program pauses or fails.
    #[inline]
    pub fn fuel(&self) -> i64 {
        self.context.fuel.load(Relaxed)
    }

    #[inline]
    fn set_fuel(&self, fuel: i64) {
        self.context.fuel.store(fuel, Relaxed);
    }

    /// Pays for a step, which is a call or a loop iteration. If there was no fuel for it, the
    /// program pauses or fails at the next safepoint.
    #[inline]
    pub fn burn(&self) {
        let left = self.fuel() - 1;
        self.set_fuel(left);
        if left < 0 {
            self.has_stalled.set(true);
            self.context.request_safepoint();
        }
    }

    /// Pays for other work. A debt is noticed by [`Self::check`], or else by the next step.
    #[inline]
    pub fn spend(&self, units: usize) {
        self.deduct(units as u64);
    }

    #[inline]
    fn deduct(&self, units: u64) {
        self.set_fuel(self.fuel().saturating_sub_unsigned(units).max(-UNLIMITED_FUEL));
    }

    /// Pays for work on this many machine words.
    #[inline]
    pub(crate) fn spend_on_words(&self, words: usize) {
        self.spend_on_work(words as u64);
    }

    /// As [`Self::spend_on_words`], for an estimate that may be more than any size.
    #[inline]
    pub(crate) fn spend_on_work(&self, words: u64) {
        if self.counts_fuel() {
            self.deduct(words / WORDS_PER_UNIT);
        }
        self.tick(to_size(words / WORDS_PER_UNIT));
    }

    /// Notes about this many steps of progress. Where no thread watches the deadline, this is what
    /// raises the alarm, so every endless loop must come here. Elsewhere it compiles to nothing.
    #[inline(always)]
    pub fn tick(&self, steps: usize) {
        self.watchdog.as_ref().inspect(|watchdog| watchdog.tick(steps));
    }

    /// Fails if the program must stop.
    #[inline]
    pub fn check(&self) -> Result<()> {
        self.tick(1);
        self.alarm.check()?;
        if self.fuel() + self.reserve < 0 { Err(self.out_of_fuel()) } else { Ok(()) }
    }

    /// As [`Self::check`], but fuel counts only if a step has stalled. Native code reaches
    /// safepoints between steps, where the interpreter would have gone on.
    pub fn check_at_safepoint(&self) -> Result<()> {
        self.has_stalled.update(|has_stalled| has_stalled && self.fuel() < 0);
        if self.has_stalled.get() { self.check() } else { self.alarm.check() }
    }

    #[cold]
    fn out_of_fuel(&self) -> Error {
        Error::halt(
            Halt::Fuel,
            format!("out of fuel: the limit is {}", self.fuel_limit.unwrap_or_default()),
        )
    }

    pub fn wants_pause(&self) -> bool {
        self.has_stalled.get()
    }

    /// Starts work that cannot pause. Give the result to [`Self::allow_pauses`] afterwards.
    #[inline]
    pub fn forbid_pauses(&mut self) -> i64 {
        self.set_fuel(self.fuel() + self.reserve);
        std::mem::take(&mut self.reserve)
    }

    #[inline]
    pub fn allow_pauses(&mut self, reserve: i64) {
        self.set_fuel(self.fuel() + self.reserve - reserve);
        self.reserve = reserve;
    }

    /// Starts work that costs no fuel. Give the result to [`Self::end_exemption`] afterwards.
    pub fn exempt(&mut self) -> Exemption {
        let exemption = Exemption { fuel: self.fuel(), reserve: std::mem::take(&mut self.reserve) };
        self.set_fuel(UNLIMITED_FUEL);
        exemption
    }

    pub fn end_exemption(&mut self, Exemption { fuel, reserve }: Exemption) {
        self.set_fuel(fuel);
        self.reserve = reserve;
    }

    /// Pays in advance for an uninterruptible computation of about `words` steps.
    pub(crate) fn pay_for_long_work(&self, words: u64) -> Result<()> {
        self.spend_on_work(words);
        let time = Duration::from_micros(words / WORDS_PER_MICROSECOND);
        self.watchdog.as_ref().inspect(|watchdog| watchdog.foresee(time));
        self.check()
    }

    /// Runs an uninterruptible computation of about `words` steps. A long one runs on a thread of
    /// its own, which is abandoned if the alarm is raised.
    pub(crate) fn run_long_work<T: Send + 'static>(
        &self,
        words: u64,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        self.pay_for_long_work(words)?;
        if self.must_delegate(words) { self.delegate("evlis-arithmetic", work) } else { Ok(work()) }
    }

    /// Runs `work` on a thread of its own, which is abandoned if the alarm is raised.
    pub(crate) fn delegate<T: Send + 'static>(
        &self,
        name: &str,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        let (finished, result) = channel();
        let worker = std::thread::Builder::new().name(name.into());
        worker.spawn(move || drop(finished.send(work())))?;
        loop {
            match result.recv_timeout(ALARM_CHECK_INTERVAL) {
                Err(RecvTimeoutError::Timeout) => self.alarm.check()?,
                result => return result.map_err(|_| Error::limit("the computation is too large")),
            }
        }
    }

    pub(crate) fn must_delegate(&self, words: u64) -> bool {
        // This much work takes tens of milliseconds, so the cost of starting a thread is
        // negligible.
        HAS_THREADS && self.is_watched && words > 1 << 26
    }
}
