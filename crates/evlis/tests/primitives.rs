//! Checks that are derived from the primitive table and the libraries' export lists.

mod support;

use evlis::{Engine, ErrorKind};
use support::{CONFIGURATIONS, Watched};

/// One of each type, and the edges of the numeric ones.
const SAMPLES: &str = r#"(list 0 2 -1 300 1152921504606846975 (expt 10 30) 1/2 1.5 +nan.0 1+i #\a (string #\a #\b) 'a '() (list 1 2)
    (cons 1 2) (list (list 1)) (vector 1 2) (bytevector 1 2) #f car (eof-object) (open-input-string "x") (open-output-string))"#;

/// These would reach outside the test, or leave it. `private_primitives.rs` tries the `%` ones.
fn is_harmless(name: &str) -> bool {
    !name.starts_with('%') && !name.contains("file") && !name.contains("exit")
}

#[test]
fn no_arguments_make_a_primitive_panic_or_the_tiers_differ() {
    for primitive in
        evlis_runtime::primitives::all().filter(|primitive| is_harmless(primitive.name))
    {
        let (name, arity) = (primitive.name, primitive.arity);
        let is_repeatable = primitive.pure && !name.starts_with("make-") && name != "expt";
        for count in (0..=3).filter(|&count| arity.accepts(count)) {
            let parameters = ["a", "b", "c"][..count].join(" ");
            let call = format!(
                "(write (guard (e ((error-object? e) (error-object-message e))) (use {parameters})))"
            );
            let loops = parameters
                .split_whitespace()
                .fold(call, |body, each| format!("(for-each (lambda ({each}) {body}) (samples))"));
            let program = format!(
                "(define (samples) {SAMPLES}) (define (use {parameters}) ({name} {parameters})) {loops}"
            );
            let compared =
                if is_repeatable && count < 3 && primitive.intrinsic.is_some() { 3 } else { 1 };
            let mut runs = CONFIGURATIONS[..compared].iter().map(|&configuration| {
                let (output, error) =
                    Watched::new(Engine::builder().max_heap(16 << 20), configuration)
                        .run("t", &program);
                assert!(
                    error.as_ref().is_none_or(|error| error.kind() == ErrorKind::Limit),
                    "{name} on {}: {error:?}",
                    configuration.name
                );
                output
            });
            let first = runs.next();
            assert!(
                runs.all(|output| Some(output) == first),
                "the tiers differ on {name} with {count} arguments"
            );
        }
    }
}

#[test]
fn every_primitive_refuses_a_wrong_count() {
    let mut engine = Watched::new(Engine::builder(), CONFIGURATIONS[0]);
    for primitive in
        evlis_runtime::primitives::all().filter(|primitive| !primitive.name.starts_with('%'))
    {
        let counts =
            [primitive.arity.minimum.checked_sub(1), primitive.arity.maximum.map(|most| most + 1)];
        for count in counts.into_iter().flatten() {
            let error =
                engine.run("t", &format!("({} {})", primitive.name, "0 ".repeat(count))).1.unwrap();
            assert!(
                error.message().starts_with(&format!(
                    "{}: expected {} argument",
                    primitive.name, primitive.arity
                )),
                "{error}"
            );
        }
    }
}

#[test]
fn a_standard_procedure_names_itself_in_its_errors() {
    const SKIPPED: [&str; 6] = ["raise", "error", "exception", "current-", "close-", "make-"];
    const SWEEP: &str = r#"
        (define (sweep name call)
          (define (try . arguments)
            (guard (e ((error-object? e)
                       (let ((message (error-object-message e)) (length (string-length name)))
                         (unless (string=? name (string-copy (string-append message name) 0 length))
                           (error "misnamed:" name arguments message)))))
              (apply call arguments)))
          (define (each f)
            (for-each f (list 1 'a (string #\a) (list 7 8) (cons 7 8) (vector 7) (lambda x #t))))
          (each (lambda (a) (try a) (each (lambda (b) (try a b) (each (lambda (c) (try a b c))))))))"#;
    let libraries = ["(scheme base)", "(scheme char)", "(scheme cxr)", "(srfi 1)"];
    for library in evlis_library::Library::all().filter(|it| libraries.contains(&it.name())) {
        for &configuration in &CONFIGURATIONS[..2] {
            let mut engine = Watched::new(Engine::builder(), configuration);
            assert!(engine.run("t", SWEEP).1.is_none());
            for name in library.exports().filter(|name| !SKIPPED.iter().any(|it| name.contains(it)))
            {
                if engine.run("t", &format!("(list {name})")).1.is_some() {
                    continue;
                }
                let calls =
                    ["a", "a b", "a b c"].map(|it| format!("(({it}) ({name} {it}))")).concat();
                let error =
                    engine.run("t", &format!("(sweep \"{name}: \" (case-lambda {calls}))")).1;
                assert!(error.is_none(), "{}: {error:?}", configuration.name);
            }
        }
    }
}

#[test]
fn every_exported_name_is_defined() {
    for library in evlis_library::Library::all() {
        let mut engine = Watched::new(Engine::builder(), CONFIGURATIONS[0]);
        let (library, names) = (library.name(), library.exports());
        for name in names {
            let (_, error) = engine.run("t", &format!("(import {library}) {name}"));
            assert!(
                error.as_ref().is_none_or(|error| error.message().contains("is syntax")),
                "{name} in {library}: {error:?}"
            );
        }
    }
}

#[test]
fn an_engine_can_move_to_another_thread() {
    let mut engine = Engine::builder().jit(evlis::Jit::Eager).build();
    engine.run("t", "(define (count n) (if (= n 0) 0 (+ 1 (count (- n 1))))) (count 10)").unwrap();
    let small_stack = std::thread::Builder::new().stack_size(256 << 10);
    let result = small_stack.spawn(move || engine.run("t", "(count 1000000)").unwrap().to_string());
    assert_eq!(result.unwrap().join().unwrap(), "1000000");
}
