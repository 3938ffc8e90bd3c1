//! The sampling profiler. A thread requests a safepoint at intervals, and the driver records where
//! the program stopped. This covers both tiers, inlined calls included, and costs nothing when off.

use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Duration;

use evlis_runtime::platform::Instant;

use evlis_syntax::Span;
use rustc_hash::FxHashMap;

use crate::{Code, Vm};

const INTERVAL: Duration = Duration::from_millis(1);

pub(crate) struct Sampler {
    /// The thread ends when this is dropped.
    _running: Sender<()>,
    last_sample: Instant,
    places: FxHashMap<(Code, Span), Duration>,
    collecting: Duration,
}

/// Where the time went.
pub struct Samples {
    /// Time in the library is charged to the user's code that called it.
    pub places: Vec<((Code, Span), Duration)>,
    pub collecting: Duration,
}

impl Sampler {
    /// The code that the report will name.
    pub fn codes(&self) -> impl Iterator<Item = Code> {
        self.places.keys().map(|place| place.0)
    }

    fn lap(&mut self) -> Duration {
        let now = Instant::now();
        now - std::mem::replace(&mut self.last_sample, now)
    }
}

impl Vm {
    pub fn start_sampling(&mut self) -> std::io::Result<()> {
        let (running, stopped) = channel();
        let context = self.runtime.heap.context().clone();
        std::thread::Builder::new().name("evlis-sampler".into()).spawn(move || {
            while stopped.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                context.request_safepoint();
            }
        })?;
        let (places, collecting) = Default::default();
        self.sampler =
            Some(Sampler { _running: running, last_sample: Instant::now(), places, collecting });
        Ok(())
    }

    pub fn is_sampling(&self) -> bool {
        self.sampler.is_some()
    }

    pub fn stop_sampling(&mut self) -> Option<Samples> {
        let Sampler { places, collecting, .. } = self.sampler.take()?;
        Some(Samples { places: places.into_iter().collect(), collecting })
    }

    /// Charges the time since the last sample to where the program is.
    pub(crate) fn sample_place(&mut self) {
        // The search for the user's code is bounded, because library code can also recurse deeply.
        let place = self
            .sampler
            .as_ref()
            .and_then(|_| self.backtrace().take(1000).find(|frame| frame.1.is_known()));
        if let (Some(sampler), Some(place)) = (&mut self.sampler, place) {
            let time = sampler.lap();
            *sampler.places.entry(place).or_default() += time;
        }
    }

    pub(crate) fn sample_collection(&mut self) {
        if let Some(sampler) = &mut self.sampler {
            let time = sampler.lap();
            sampler.collecting += time;
        }
    }
}
