//! Seeded random programs must do the same in every configuration.
//!
//! `EVLIS_SEEDS=1000..5000` tries other seeds.

mod arrays;
mod generator;
#[path = "../support/mod.rs"]
mod support;
mod words;

use std::ops::Range;

use evlis::{Engine, Limit, Limits};
use evlis_compare::{Generator, Plan};
use evlis_engine::tools;
use evlis_runtime::value::layout::{
    FLOAT_BIAS, FLOAT_ROTATION, FLOAT_TAG, PAYLOAD_SHIFT, TAG_BITS,
};
use support::{CONFIGURATIONS, Watched};

/// How many small programs one engine runs. Compiling the library anew for each would take most of
/// the time.
const SERIES_LENGTH: usize = 25;

fn seeds(usual: Range<u64>) -> Range<u64> {
    let Ok(range) = std::env::var("EVLIS_SEEDS") else { return usual };
    let (start, end) = range.split_once("..").expect("EVLIS_SEEDS looks like 0..100");
    start.parse().unwrap()..end.parse().unwrap()
}

/// Defines a fixnum, a float and a character whose bits lie in the nursery's range. The character's
/// are sure to only in a stressed heap.
fn define_decoys(engine: &mut Engine) {
    let address = tools::session(engine).vm.runtime.heap.context().nursery.get() as u64 + 64;
    let float = (address | FLOAT_TAG).rotate_right(FLOAT_ROTATION).wrapping_sub(FLOAT_BIAS);
    let character = char::from_u32((address >> PAYLOAD_SHIFT) as u32).unwrap_or('a');
    let decoys: evlis::Value =
        engine.call("vector", (address >> TAG_BITS, f64::from_bits(float), character)).unwrap();
    engine.set("decoys", decoys).unwrap();
}

/// One engine in each configuration.
fn engines() -> [(&'static str, Watched); CONFIGURATIONS.len()] {
    CONFIGURATIONS.map(|configuration| {
        let mut watched = Watched::new(Engine::builder(), configuration);
        define_decoys(&mut watched.engine);
        (configuration.name, watched)
    })
}

#[derive(Default)]
struct Tally {
    results: usize,
    failures: usize,
}

impl Tally {
    fn compare(&mut self, engines: &mut [(&str, Watched)], seed: u64, program: &str) {
        let (expected, error) = engines[0].1.run("random.scm", program);
        assert!(error.is_none(), "seed {seed}: {error:?}\n{program}");
        for (name, engine) in &mut engines[1..] {
            let (actual, error) = engine.run("random.scm", program);
            let difference =
                expected.lines().zip(actual.lines()).enumerate().find(|(_, (a, b))| a != b);
            assert!(
                actual == expected && error.is_none(),
                "seed {seed} on {name}: {difference:?} {error:?}\n{program}"
            );
        }
        self.results += expected.lines().count();
        self.failures += expected.lines().filter(|line| line.starts_with("(failed")).count();
    }

    /// Programs that only ever failed, or never did, would agree without testing much.
    fn check(self) {
        let Self { results, failures } = self;
        assert!(failures > 0 && failures * 2 < results, "{failures} of {results} were errors");
    }
}

#[test]
fn large_programs_agree() {
    let mut tally = Tally::default();
    for seed in seeds(0..60) {
        tally.compare(&mut engines(), seed, &generator::program(seed));
    }
    tally.check();
}

/// Calls `test` with each seed, and with engines that have run the prelude.
fn in_series(usual: Range<u64>, mut test: impl FnMut(&mut [(&str, Watched)], u64)) {
    for series in seeds(usual).collect::<Vec<_>>().chunks(SERIES_LENGTH) {
        let mut engines = engines();
        Tally::default().compare(&mut engines, series[0], generator::PRELUDE);
        series.iter().for_each(|&seed| test(&mut engines, seed));
    }
}

#[test]
fn series_of_small_programs_agree() {
    let mut tally = Tally::default();
    in_series(0..300, |engines, seed| {
        tally.compare(engines, seed, &generator::small_program(seed))
    });
    tally.check();
}

#[test]
fn element_wise_loops_agree() {
    let mut tally = Tally::default();
    in_series(0..150, |engines, seed| tally.compare(engines, seed, &arrays::program(seed)));
    tally.check();
}

#[test]
fn arithmetic_on_words_is_right() {
    in_series(0..200, |engines, seed| {
        let (program, expected) = words::program(seed);
        for (name, engine) in engines {
            let (actual, error) = engine.run("words.scm", &program);
            let difference =
                expected.lines().zip(actual.lines()).enumerate().find(|(_, (a, b))| a != b);
            assert!(
                actual == expected,
                "seed {seed} on {name}: {difference:?} {error:?}\n{program}"
            );
        }
    });
}

#[test]
fn programs_in_the_course_languages_agree() {
    for language in Generator::languages() {
        let generator = Generator::new(language, false).unwrap();
        for seed in seeds(0..1) {
            let mut engines = CONFIGURATIONS
                .map(|it| (it.name, Watched::new(Engine::builder().language(language), it)));
            let plan = Plan { seed, count: 60, only: vec!["combinations"] };
            for case in generator.cases(&plan) {
                let results = engines.each_mut().map(|(name, watched)| {
                    let (printed, error) = watched.run("random.scm", &case.text);
                    assert!(error.is_none(), "seed {seed} on {name}: {error:?}\n{}", case.text);
                    (printed, *name)
                });
                for (printed, name) in &results[1..] {
                    assert_eq!(*printed, results[0].0, "seed {seed} on {name}\n{}", case.text);
                }
            }
        }
    }
}

/// Runs an endless program on each engine, and checks that all stop at the same point. Returns what
/// the global variable `counter` holds there.
fn exhaust_fuel(
    engines: &mut [(&str, Watched)],
    seed: u64,
    program: &str,
    fuel: u64,
    counter: &str,
) -> u64 {
    let endings = Vec::from_iter(engines.iter_mut().map(|(name, watched)| {
        watched.engine.set_limits(Limits::new().fuel(fuel));
        let (printed, error) = watched.run("random.scm", program);
        let error = error.expect("the last loop never ends");
        assert_eq!(error.limit(), Some(Limit::Fuel), "seed {seed} on {name}: {error}");
        watched.engine.set_limits(Limits::new());
        (*name, (watched.engine.get::<u64>(counter).unwrap(), error.to_string(), printed))
    }));
    let expected = &endings[0].1;
    for (name, ending) in &endings[1..] {
        assert_eq!(ending, expected, "seed {seed} on {name}, with {fuel} of fuel\n{program}");
    }
    expected.0
}

/// Each program is followed by a loop that counts the fuel that is left. The prelude's series starts
/// without a limit, so the first program also makes the engine replace its native code.
#[test]
fn fuel_runs_out_at_the_same_point() {
    let (mut finished, mut cut_short) = (0, 0);
    in_series(0..150, |engines, seed| {
        let program = match seed % 4 {
            0 => arrays::program(seed),
            1 if seed % 8 == 1 => words::program(seed).0,
            _ => generator::small_program(seed),
        };
        let program = format!("(define left 0) {program} (do () (#f) (set! left (+ left 1)))");
        let fuel = fastrand::Rng::with_seed(seed).u64(300..4000);
        let left = exhaust_fuel(engines, seed, &program, fuel, "left");
        *if left > 0 { &mut finished } else { &mut cut_short } += 1;
    });
    assert!(finished > 0 && cut_short > 0, "{finished} finished and {cut_short} were cut short");
}

/// Native code checks the fuel once for a run of inlined calls. Each seed ends at another step of it.
#[test]
fn fuel_runs_out_at_each_step_of_a_run_of_inlined_calls() {
    let program = "(define total 0)
        (define (up x) (+ x 1))
        (define (up-twice x) (up (up x)))
        (define (climb x) (if (odd? x) (up (up-twice (up-twice x))) (up x)))
        (do ((i 0 (+ i 1))) (#f)
          (set! total (+ total (climb i)))
          (set! total (up-twice (up total))))";
    in_series(0..40, |engines, seed| {
        let total = exhaust_fuel(engines, seed, program, 3000 + seed, "total");
        assert!(total > 0, "seed {seed} never reached the loop");
    });
}
