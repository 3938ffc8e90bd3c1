//! The host's clocks and time zone.

use std::time::Duration;

#[link(wasm_import_module = "platform")]
unsafe extern "C" {
    /// The milliseconds on a clock that never goes back.
    safe fn milliseconds() -> f64;
    /// The seconds since the start of 1970.
    pub safe fn unix_time() -> f64;
    /// How many seconds local time is ahead of UTC at `second` of Unix time.
    pub safe fn zone_offset(second: i64) -> i32;
}

/// Stands in for [`std::time::Instant`], which panics here.
#[derive(Clone, Copy)]
pub struct Instant(f64);

impl Instant {
    pub fn now() -> Self {
        Self(milliseconds())
    }

    pub fn elapsed(&self) -> Duration {
        Self::now() - *self
    }
}

impl std::ops::Sub for Instant {
    type Output = Duration;

    fn sub(self, earlier: Self) -> Duration {
        Duration::from_nanos(((self.0 - earlier.0) * 1e6) as u64)
    }
}

pub fn processor_time(_of_thread: bool) -> Option<i64> {
    None
}
