//! Running a source a slice at a time, for a tool that has no second thread to interrupt it from.

use evlis_session::{Job, Progress, Results, Source};

use crate::{Engine, Result};

/// Reads a source, and gives the job of running it.
pub fn plan(engine: &mut Engine, source: Source<'_>, results: Results) -> Result<Job> {
    engine.context().enter(false, |session, _| Ok(session.plan_source(source, results)?))
}

/// Runs a job until it has used `slice` units of fuel, and gives whether it has ended.
///
/// Work that cannot pause, such as a macro, may go on up to the engine's own limit on fuel.
pub fn advance(engine: &mut Engine, job: &mut Job, slice: u32) -> Result<bool> {
    engine.context().enter(false, |session, _| {
        let meter = &mut session.vm.runtime.heap.meter;
        meter.allow_pauses((meter.fuel() - i64::from(slice)).max(0));
        Ok(matches!(session.advance(job, None, false)?, Progress::Done(_)))
    })
}
