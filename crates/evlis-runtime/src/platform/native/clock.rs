//! The system's clocks and time zone.

pub use std::time::Instant;
use std::time::{SystemTime, UNIX_EPOCH};

use jiff::Timestamp;
use jiff::tz::TimeZone;

/// The seconds since the start of 1970.
pub fn unix_time() -> f64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0.0, |time| time.as_secs_f64())
}

/// How many seconds local time is ahead of UTC at `second` of Unix time. The zone is read at the
/// first call, and is UTC if it cannot be found.
pub fn zone_offset(second: i64) -> i32 {
    let nearest = if second < 0 { Timestamp::MIN } else { Timestamp::MAX };
    let instant = Timestamp::from_second(second).unwrap_or(nearest);
    TimeZone::system().to_offset(instant).seconds()
}

/// The nanoseconds for which this thread or process has run.
#[cfg(unix)]
pub fn processor_time(of_thread: bool) -> Option<i64> {
    use rustix::time::{ClockId, clock_gettime};
    let clock = if of_thread { ClockId::ThreadCPUTime } else { ClockId::ProcessCPUTime };
    let time = clock_gettime(clock);
    Some(time.tv_sec * 1_000_000_000 + time.tv_nsec)
}

#[cfg(not(unix))]
pub fn processor_time(_of_thread: bool) -> Option<i64> {
    None
}
