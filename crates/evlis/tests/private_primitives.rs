//! No program can name a `%` primitive. If one ever could, that must do no harm.

mod support;

use evlis::{Engine, ErrorKind};
use evlis_engine::tools;
use evlis_runtime::{Primitive, primitives};
use evlis_session::Failure;
use support::{CONFIGURATIONS, Watched};

/// Native code treats constants, and objects that it has yet to allocate, in ways of their own. So
/// each sample is tried both written in the call and passed in a variable.
const SAMPLES: [&str; 21] = [
    "0",
    "1",
    "2",
    "-1",
    "70000",
    "1152921504606846975",
    "1.5",
    "#f",
    "'a",
    "(list 'a 'b)",
    "(string #\\a)",
    "(vector 1 2)",
    "(vector)",
    "(bytevector 1)",
    "(values 1 2)",
    "(lambda () x)",
    "(make-variable-transformer car)",
    "point",
    "(make-point 1 2)",
    "(make-ephemeron x x)",
    "(interaction-environment)",
];

const PRELUDE: &str = "
(define-record-type point (make-point x y) point? (x px) (y py))
(define x 0)
(define (try thunk)
  (do ((i 0 (+ i 1))) ((= i 2))
    (let* ((state (dynamic-state))
           (result (guard (e ((error-object? e) (error-object-message e)) (#t 'raised))
                     (let ((result (thunk))) (set-dynamic-state! state) result))))
      (write result)
      (newline))))";

/// The most calls that are tried of a primitive that native code inlines, and of any other.
const INLINED_CALLS: usize = 450;
const OTHER_CALLS: usize = 60;

/// Defines `alias` as the primitive, so that calls to it compile as the library's own do.
fn reveal(engine: &mut Engine, alias: &str, name: &str) {
    let session = tools::session(engine);
    let variable = session.expand().library_variable(name);
    session.set::<Failure>(alias, |_| Ok(variable.value.get())).unwrap();
}

/// Every mix of samples while those are few, and otherwise mixes chosen at random.
fn argument_lists(primitive: &Primitive, count: usize) -> Vec<Vec<&'static str>> {
    // The Scheme tests compare the tiers on the many primitives that a library exports.
    let is_exported = primitive.public_name() != primitive.name;
    let most =
        if primitive.intrinsic.is_some() && !is_exported { INLINED_CALLS } else { OTHER_CALLS };
    let (mixes, mut rng) = (SAMPLES.len().pow(count as u32), fastrand::Rng::with_seed(0));
    let lists = (0..mixes.min(most)).map(|index| {
        let mix = if mixes <= most { index } else { rng.usize(..mixes) };
        let sample = |place| SAMPLES[mix / SAMPLES.len().pow(place) % SAMPLES.len()];
        let mut list: Vec<_> = (0..count as u32).map(sample).collect();
        // A random mix would hardly ever get past the checks of a record's type.
        if count > 3 && index % 2 == 0 {
            (list[0], list[1], list[3]) = ("point", "(make-point 1 2)", "'a");
        }
        list
    });
    lists.collect()
}

#[test]
fn no_arguments_make_a_private_primitive_crash_or_the_tiers_differ() {
    for primitive in primitives::all().filter(|primitive| primitive.name.starts_with('%')) {
        let (name, minimum) = (primitive.name, primitive.arity.minimum);
        let counts = (minimum..minimum + 3).filter(|&count| primitive.arity.accepts(count));
        let calls = counts.flat_map(|count| argument_lists(primitive, count)).map(|list| {
            let (arguments, parameters) = (list.join(" "), &"a b c d e f g "[..2 * list.len()]);
            format!(
                "(try (lambda () (private {arguments})))
                 (try (lambda () (apply (lambda ({parameters}) (private {parameters}))
                                        (list {arguments}))))"
            )
        });
        let calls: Vec<_> = calls.collect();
        let outputs = CONFIGURATIONS[..2].iter().map(|&configuration| {
            let mut watched = Watched::new(Engine::builder().max_heap(64 << 20), configuration);
            reveal(&mut watched.engine, "private", name);
            reveal(&mut watched.engine, "dynamic-state", "%dynamic-state");
            reveal(&mut watched.engine, "set-dynamic-state!", "%set-dynamic-state!");
            assert!(watched.run("t", PRELUDE).1.is_none());
            let outputs = calls.iter().map(|call| {
                let (output, error) = watched.run("t", call);
                let is_expected =
                    |error: &evlis::Error| error.kind() == ErrorKind::Limit || name == "%uncaught";
                assert!(
                    error.as_ref().is_none_or(is_expected),
                    "{name} [{}]: {call}: {error:?}",
                    configuration.name
                );
                output
            });
            outputs.collect::<Vec<_>>()
        });
        let [interpreted, native] = &outputs.collect::<Vec<_>>()[..] else { unreachable!() };
        for ((call, interpreted), native) in calls.iter().zip(interpreted).zip(native) {
            assert!(primitive.intrinsic.is_none() || interpreted == native, "{name}: {call}");
        }
    }
}
