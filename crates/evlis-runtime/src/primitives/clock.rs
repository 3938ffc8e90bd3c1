//! The local time zone and the processor's time, for SRFI 19.

#[evlis_macros::primitives]
pub(super) mod table {
    use crate::platform::clock;
    use crate::{Runtime, Value};

    /// How many seconds local time is ahead of UTC at `second` of Unix time.
    #[primitive("%local-zone-offset", needs = Clock)]
    fn local_zone_offset(second: i64) -> i64 {
        clock::zone_offset(second).into()
    }

    /// The nanoseconds for which this thread or process has run. Where the system does not say,
    /// it is the time since the engine was made.
    #[primitive("%processor-time", needs = Clock)]
    fn processor_time(runtime: &Runtime, of_thread: Value) -> i64 {
        clock::processor_time(of_thread != Value::FALSE)
            .unwrap_or_else(|| runtime.started.elapsed().as_nanos() as i64)
    }
}
