//! The alarm: a flag by which another thread stops a program, at a deadline or on an interrupt.

use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicU8, fence};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::task::Waker;
use std::time::Duration;

use super::Rescue;
use crate::context::Context;
use crate::platform::Instant;
use crate::{Error, Halt, Result};

const INTERRUPTED: u8 = 1;
const EXPIRED: u8 = 2;

pub struct Alarm {
    pub(super) context: Arc<Context>,
    causes: AtomicU8,
    /// The time limit that was exceeded, for the error message.
    allowed: Mutex<Duration>,
    /// Wakes a program that is waiting for a future.
    waker: Mutex<Option<Waker>>,
    /// Whether anything could raise the alarm.
    pub(super) is_watched: AtomicBool,
    raised_at: Mutex<Option<Instant>>,
    rescue: OnceLock<Arc<Rescue>>,
}

/// The payload of an [`std::io::Error`] for a wait that the alarm interrupted.
#[derive(Debug)]
struct Stopped(Halt, String);

impl std::fmt::Display for Stopped {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.1)
    }
}

impl std::error::Error for Stopped {}

/// Recovers the limit's error from an I/O error, if the alarm caused it.
pub fn limit_behind(error: &std::io::Error) -> Option<Error> {
    let Stopped(why, message) = error.get_ref()?.downcast_ref()?;
    Some(Error::halt(*why, message))
}

/// Locks, ignoring poisoning: no update under these locks can be left half done by a panic.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Alarm {
    pub(super) fn new(context: Arc<Context>) -> Self {
        let (causes, allowed, waker, is_watched, raised_at, rescue) = Default::default();
        Self { context, causes, allowed, waker, is_watched, raised_at, rescue }
    }

    fn raise(&self, cause: u8) {
        let mut raised_at = lock(&self.raised_at);
        if self.causes.fetch_or(cause, SeqCst) == 0 {
            *raised_at = Some(Instant::now());
        }
        drop(raised_at);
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

    pub(crate) fn expire(&self, allowed: Duration) {
        *lock(&self.allowed) = allowed;
        self.raise(EXPIRED);
    }

    pub(crate) fn renew(&self) {
        self.causes.fetch_and(!EXPIRED, SeqCst);
    }

    pub fn wake_when_raised(&self, waker: &Waker) {
        *lock(&self.waker) = Some(waker.clone());
    }

    /// Requests a safepoint again if the alarm is raised, since resetting the polls cancels a
    /// request.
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
            causes => Err(self.halt(causes)),
        }
    }

    /// Like [`Self::check`], for code that can only return I/O errors. See [`limit_behind`].
    pub(crate) fn check_io(&self) -> std::io::Result<()> {
        match self.causes.load(Relaxed) {
            0 => Ok(()),
            causes => Err(std::io::Error::other(self.explain(causes))),
        }
    }

    #[inline]
    pub(crate) fn is_watched(&self) -> bool {
        self.is_watched.load(Relaxed)
    }

    pub(crate) fn has_rung_for(&self, time: Duration) -> bool {
        self.causes.load(Relaxed) != 0
            && lock(&self.raised_at).is_some_and(|raised_at| raised_at.elapsed() >= time)
    }

    /// Makes ports mirror their buffers from now on, so that a [`Rescue`] can flush them. The
    /// program's thread calls `finish` if it finds that a rescue has begun.
    pub fn prepare_rescue(&self, finish: fn() -> !) -> Arc<Rescue> {
        self.rescue.get_or_init(|| Arc::new(Rescue::new(finish))).clone()
    }

    pub(crate) fn rescue(&self) -> Option<&Arc<Rescue>> {
        self.rescue.get()
    }

    #[cold]
    fn halt(&self, causes: u8) -> Error {
        let Stopped(why, message) = self.explain(causes);
        Error::halt(why, message)
    }

    fn explain(&self, causes: u8) -> Stopped {
        if causes & INTERRUPTED != 0 {
            return Stopped(Halt::Interrupt, "interrupted".into());
        }
        Stopped(Halt::Time, format!("out of time: the limit is {:?}", lock(&self.allowed)))
    }
}
