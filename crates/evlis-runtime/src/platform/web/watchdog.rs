//! Keeping a deadline without a second thread: the running program looks at the clock now and then.

use std::cell::Cell;
use std::sync::Arc;
use std::time::Duration;

use super::clock::Instant;
use crate::limits::Alarm;

/// Reading the clock calls the host, which takes as long as about ten steps.
const STEPS_PER_READING: usize = 256;

pub struct Watchdog {
    alarm: Arc<Alarm>,
    /// When the call began, and how much time it is allowed.
    limit: Cell<Option<(Instant, Duration)>>,
    steps_to_reading: Cell<usize>,
}

impl Watchdog {
    pub fn start(alarm: Arc<Alarm>) -> std::io::Result<Self> {
        Ok(Self { alarm, limit: Cell::new(None), steps_to_reading: Cell::new(0) })
    }

    pub fn set(&self, allowed: Option<Duration>) {
        self.alarm.renew();
        self.limit.set(allowed.map(|allowed| (Instant::now(), allowed)));
    }

    /// Notes that about this many steps have been taken.
    #[inline]
    pub fn tick(&self, steps: usize) {
        self.steps_to_reading.update(|left| left.saturating_sub(steps));
        if self.steps_to_reading.get() == 0 {
            self.foresee(Duration::ZERO);
        }
    }

    /// Raises the alarm now if work that cannot be interrupted would end after the deadline.
    #[cold]
    pub fn foresee(&self, work: Duration) {
        self.steps_to_reading.set(STEPS_PER_READING);
        let is_late = |&(began, allowed): &(Instant, _)| began.elapsed() + work >= allowed;
        if let Some((_, allowed)) = self.limit.get().filter(is_late) {
            self.limit.set(None);
            self.alarm.expire(allowed);
        }
    }
}
