//! Seeded random programs must do the same in every configuration.
//!
//! `EVLIS_SEEDS=1000..5000` tries other seeds.

mod generator;
#[path = "../support/mod.rs"]
mod support;

use evlis::Engine;
use support::{CONFIGURATIONS, Watched};

fn seeds() -> std::ops::Range<u64> {
    let Ok(range) = std::env::var("EVLIS_SEEDS") else { return 0..60 };
    let (start, end) = range.split_once("..").expect("EVLIS_SEEDS looks like 0..100");
    start.parse().unwrap()..end.parse().unwrap()
}

#[test]
fn random_programs_agree() {
    let (mut results, mut failures) = (0, 0);
    for seed in seeds() {
        let program = generator::program(seed);
        let [reference, others @ ..] = CONFIGURATIONS.map(|configuration| {
            (
                configuration.name,
                Watched::new(Engine::builder(), configuration).run("random.scm", &program),
            )
        });
        let (expected, error) = reference.1;
        assert!(error.is_none(), "seed {seed}: {error:?}\n{program}");
        for (name, (actual, error)) in others {
            let difference =
                expected.lines().zip(actual.lines()).enumerate().find(|(_, (a, b))| a != b);
            assert!(
                actual == expected && error.is_none(),
                "seed {seed} on {name}: {difference:?} {error:?}\n{program}"
            );
        }
        results += expected.lines().count();
        failures += expected.lines().filter(|line| line.starts_with("(failed")).count();
    }
    // Programs that only ever failed, or never did, would agree without testing much.
    assert!(failures > 0 && failures * 2 < results, "{failures} of {results} results were errors");
}
