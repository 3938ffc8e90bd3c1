//! The local time zone and the processor's time, for SRFI 19.

#[cfg(unix)]
fn processor_time(of_thread: bool) -> Option<i64> {
    use rustix::time::{ClockId, clock_gettime};
    let clock = if of_thread { ClockId::ThreadCPUTime } else { ClockId::ProcessCPUTime };
    let time = clock_gettime(clock);
    Some(time.tv_sec * 1_000_000_000 + time.tv_nsec)
}

#[cfg(not(unix))]
fn processor_time(_of_thread: bool) -> Option<i64> {
    None
}

#[evlis_macros::primitives]
pub(super) mod table {
    use jiff::Timestamp;
    use jiff::tz::TimeZone;

    use crate::{Runtime, Value};

    /// How many seconds local time is ahead of UTC at `second` of Unix time. The zone is read at
    /// the first call, and is UTC if it cannot be found.
    #[primitive("%local-zone-offset", needs = Clock)]
    fn local_zone_offset(second: i64) -> i64 {
        let nearest = if second < 0 { Timestamp::MIN } else { Timestamp::MAX };
        let instant = Timestamp::from_second(second).unwrap_or(nearest);
        TimeZone::system().to_offset(instant).seconds().into()
    }

    /// The nanoseconds for which this thread or process has run. Where the system does not say,
    /// it is the time since the engine was made.
    #[primitive("%processor-time", needs = Clock)]
    fn processor_time(runtime: &Runtime, of_thread: Value) -> i64 {
        super::processor_time(of_thread != Value::FALSE)
            .unwrap_or_else(|| runtime.started.elapsed().as_nanos() as i64)
    }
}
