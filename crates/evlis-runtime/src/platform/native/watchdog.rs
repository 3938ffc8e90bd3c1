//! The thread that raises the alarm at a deadline.

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::limits::{Alarm, lock};

/// The thread ends when this is dropped.
pub struct Watchdog(Arc<Shared>);

struct Shared {
    alarm: Arc<Alarm>,
    schedule: Mutex<Schedule>,
    changed: Condvar,
}

#[derive(Default)]
struct Schedule {
    /// When the time is up, and how much was allowed.
    deadline: Option<(Instant, Duration)>,
    /// When the thread will wake by itself. A later deadline need not wake it, so a stream of
    /// short calls makes no system calls.
    wakes_at: Option<Instant>,
    should_exit: bool,
}

impl Watchdog {
    pub fn start(alarm: Arc<Alarm>) -> std::io::Result<Self> {
        let shared =
            Arc::new(Shared { alarm, schedule: Mutex::default(), changed: Condvar::new() });
        let watching = shared.clone();
        std::thread::Builder::new()
            .name("evlis-watchdog".into())
            .spawn(move || watching.watch())?;
        Ok(Self(shared))
    }

    pub fn set(&self, allowed: Option<Duration>) {
        let mut schedule = lock(&self.0.schedule);
        self.0.alarm.renew();
        schedule.deadline =
            allowed.and_then(|allowed| Some((Instant::now().checked_add(allowed)?, allowed)));
        if let Some((deadline, _)) = schedule.deadline
            && schedule.wakes_at.is_none_or(|wakes_at| deadline < wakes_at)
        {
            schedule.wakes_at = Some(deadline);
            self.0.changed.notify_one();
        }
    }

    /// The thread keeps time without being told of progress.
    #[inline(always)]
    pub fn tick(&self, _steps: usize) {}

    /// Long work runs on a thread that can be abandoned, so its time need not be foreseen.
    #[inline(always)]
    pub fn foresee(&self, _work: Duration) {}
}

impl Shared {
    fn watch(&self) {
        let mut schedule = lock(&self.schedule);
        while !schedule.should_exit {
            let now = Instant::now();
            if let Some((_, allowed)) = schedule.deadline.take_if(|deadline| deadline.0 <= now) {
                self.alarm.expire(allowed);
            }
            let planned = schedule.wakes_at.filter(|&wakes_at| wakes_at > now);
            schedule.wakes_at = planned.or(schedule.deadline.map(|deadline| deadline.0));
            let wait = schedule.wakes_at.map_or(Duration::MAX, |wakes_at| wakes_at - now);
            schedule =
                self.changed.wait_timeout(schedule, wait).unwrap_or_else(PoisonError::into_inner).0;
        }
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        lock(&self.0.schedule).should_exit = true;
        self.0.changed.notify_one();
    }
}
