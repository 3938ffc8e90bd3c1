//! Evlis beside other embedded languages: `cargo run --release` in this folder.

mod systems;

use std::hint::black_box;
use std::time::{Duration, Instant};

use systems::{Evlis, Lua, Rhai, Steel, System};

const ROUNDS: usize = 7;
/// Each timing repeats its work for at least this long.
const SAMPLE: Duration = Duration::from_millis(100);
const HOST_CALLS: i64 = 200_000;

const ROWS: [&str; 4] =
    ["Create and drop an engine", "Call a script from Rust", "Call Rust from a script", "Compute"];

/// The time of one `work`, in seconds.
fn time(batch: u32, mut work: impl FnMut()) -> f64 {
    let (started, mut count) = (Instant::now(), 0);
    while started.elapsed() < SAMPLE {
        (0..batch).for_each(|_| work());
        count += batch;
    }
    started.elapsed().as_secs_f64() / f64::from(count)
}

fn measure<S: System>() -> [f64; 4] {
    let mut system = S::loaded();
    [
        time(1, || drop(black_box(S::create()))),
        time(1000, || assert_eq!(system.add(black_box(40), 2), 42)),
        time(1, || assert_eq!(system.count_through_host(HOST_CALLS), HOST_CALLS))
            / HOST_CALLS as f64,
        // A new engine each time, so that compiling is counted.
        time(1, || assert_eq!(S::loaded().compute(), 196_418 + 350)),
    ]
}

fn main() {
    // The systems take turns and each keeps its best, so that noise falls on all alike.
    let systems = [measure::<Evlis>, measure::<Lua>, measure::<Rhai>, measure::<Steel>];
    let mut best = [[f64::INFINITY; 4]; 4];
    for _ in 0..ROUNDS {
        for (measure, best) in systems.iter().zip(&mut best) {
            best.iter_mut().zip(measure()).for_each(|(best, time)| *best = best.min(time));
        }
    }
    println!("| | Evlis | mlua | Rhai | Steel |\n|---|--:|--:|--:|--:|");
    for (row, label) in ROWS.iter().enumerate() {
        let cells = best.map(|times| format!("{:.1?}", Duration::from_secs_f64(times[row])));
        println!("| {label} | {} |", cells.join(" | "));
    }
}
