//! How another thread stops a program.

use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicU8, fence};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::Waker;
use std::time::Duration;

use crate::heap::Context;
use crate::{Error, Halt, Result};

const INTERRUPTED: u8 = 1;
const EXPIRED: u8 = 2;

pub struct Alarm {
    pub(super) context: Arc<Context>,
    causes: AtomicU8,
    /// The time limit that has passed.
    allowed: Mutex<Duration>,
    /// Wakes a program that is waiting for a future.
    waker: Mutex<Option<Waker>>,
}

/// Nothing under these locks can be left half done.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Alarm {
    pub(super) fn new(context: Arc<Context>) -> Self {
        let (causes, allowed, waker) = Default::default();
        Self { context, causes, allowed, waker }
    }

    fn raise(&self, cause: u8) {
        self.causes.fetch_or(cause, SeqCst);
        fence(SeqCst);
        self.context.request_safepoint();
        let waker = lock(&self.waker).take();
        waker.into_iter().for_each(Waker::wake);
    }

    pub fn interrupt(&self) {
        self.raise(INTERRUPTED);
    }

    pub fn withdraw_interrupt(&self) {
        self.causes.fetch_and(!INTERRUPTED, SeqCst);
    }

    pub(super) fn expire(&self, allowed: Duration) {
        *lock(&self.allowed) = allowed;
        self.raise(EXPIRED);
    }

    pub(super) fn renew(&self) {
        self.causes.fetch_and(!EXPIRED, SeqCst);
    }

    pub fn wake_when_raised(&self, waker: &Waker) {
        *lock(&self.waker) = Some(waker.clone());
    }

    /// Asks again for the safepoint that resetting the polls may just have cancelled.
    pub fn remind(&self) {
        fence(SeqCst);
        if self.causes.load(Relaxed) != 0 {
            self.context.request_safepoint();
        }
    }

    #[inline]
    pub fn check(&self) -> Result<()> {
        match self.causes.load(Relaxed) {
            0 => Ok(()),
            causes => Err(self.explain(causes)),
        }
    }

    #[cold]
    fn explain(&self, causes: u8) -> Error {
        if causes & INTERRUPTED != 0 {
            return Error::halt(Halt::Interrupt, "interrupted");
        }
        Error::halt(Halt::Time, format!("out of time: the limit is {:?}", lock(&self.allowed)))
    }
}
