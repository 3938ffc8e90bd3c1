//! How much of a program's own time may go on compiling it.
//!
//! No one knows how long a program has left, but the best guess is as long as it has had. So a
//! short one is never compiled, and the share grows with its age.

use std::time::{Duration, Instant};

/// Ten times what setting up and a first compilation take from the program's thread.
const WARM_UP: Duration = Duration::from_millis(8);
/// The share of its time that a program spends on compiling is at most its age over this.
const MATURITY: Duration = Duration::from_millis(250);

pub struct Budget {
    born: Instant,
    spent: Duration,
}

impl Budget {
    pub fn new() -> Self {
        Self { born: Instant::now(), spent: Duration::ZERO }
    }

    pub fn allows_more(&self) -> bool {
        let age = self.born.elapsed();
        age >= WARM_UP && self.spent.div_duration_f64(age) < age.div_duration_f64(MATURITY)
    }

    pub fn charge(&mut self, since: Instant) {
        self.spent += since.elapsed();
    }
}
