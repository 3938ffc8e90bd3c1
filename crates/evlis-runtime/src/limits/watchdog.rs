//! The thread that raises the alarm at a deadline.

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::Alarm;
use super::alarm::lock;

/// The thread ends when this is dropped.
pub(super) struct Watchdog(Arc<Shared>);

struct Shared {
    alarm: Arc<Alarm>,
    orders: Mutex<Orders>,
    changed: Condvar,
}

#[derive(Default)]
struct Orders {
    /// When the time is up, and how much was allowed.
    deadline: Option<(Instant, Duration)>,
    /// When the thread will wake by itself. A later deadline need not wake it, so a stream of
    /// short calls makes no system calls.
    wakes_at: Option<Instant>,
    is_dismissed: bool,
}

impl Watchdog {
    pub fn start(alarm: Arc<Alarm>) -> std::io::Result<Self> {
        let shared = Arc::new(Shared { alarm, orders: Mutex::default(), changed: Condvar::new() });
        let watching = shared.clone();
        std::thread::Builder::new()
            .name("evlis-watchdog".into())
            .spawn(move || watching.watch())?;
        Ok(Self(shared))
    }

    pub fn set(&self, allowed: Option<Duration>) {
        let mut orders = lock(&self.0.orders);
        self.0.alarm.renew();
        orders.deadline =
            allowed.and_then(|allowed| Some((Instant::now().checked_add(allowed)?, allowed)));
        if let Some((deadline, _)) = orders.deadline
            && orders.wakes_at.is_none_or(|wakes_at| deadline < wakes_at)
        {
            orders.wakes_at = Some(deadline);
            self.0.changed.notify_one();
        }
    }
}

impl Shared {
    fn watch(&self) {
        let mut orders = lock(&self.orders);
        while !orders.is_dismissed {
            let now = Instant::now();
            if let Some((_, allowed)) = orders.deadline.take_if(|deadline| deadline.0 <= now) {
                self.alarm.expire(allowed);
            }
            let planned = orders.wakes_at.filter(|&wakes_at| wakes_at > now);
            orders.wakes_at = planned.or(orders.deadline.map(|deadline| deadline.0));
            let wait = orders.wakes_at.map_or(Duration::MAX, |wakes_at| wakes_at - now);
            orders =
                self.changed.wait_timeout(orders, wait).unwrap_or_else(PoisonError::into_inner).0;
        }
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        lock(&self.0.orders).is_dismissed = true;
        self.0.changed.notify_one();
    }
}
