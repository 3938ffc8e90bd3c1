//! What Racket's languages do with whole files. `tests/racket/` covers the forms themselves.

use crate::evlis;

#[test]
fn a_module_prints_its_values_and_then_runs_main() {
    let program = b"#lang racket
(struct point (x y) #:transparent)
(module+ main 'last)
(module+ test 'never)
(list (point 1 'a)) (void) (values \"a\" '(b))";
    let run = evlis(&[("p.rkt", program)], &["p.rkt"]);
    assert_eq!((run.status, &*run.output), (0, "(list (point 1 'a))\n\"a\"\n'(b)\n'last\n"));
}

#[test]
fn a_module_form_may_be_the_file_or_its_main() {
    for program in ["(module p racket/base (+ 1 2))", "#lang racket\n(module main racket 3)"] {
        assert_eq!(evlis(&[("p.rkt", program.as_bytes())], &["p.rkt"]).output, "3\n");
    }
}

#[test]
fn an_unbound_name_stops_a_module_before_it_runs() {
    let program = b"#lang racket/base\n(display 1)\n(define (f x) (first x))";
    let run = evlis(&[("p.rkt", program)], &["p.rkt"]);
    assert_eq!((run.status, &*run.output), (1, ""));
    assert!(run.errors.starts_with("p.rkt:3:16: error: first: unbound identifier"));
    assert!(run.errors.contains("add (require racket)"), "{}", run.errors);
}

#[test]
fn a_cycle_of_modules_is_an_error() {
    let files = [
        ("a.rkt", &b"#lang racket\n(require \"b.rkt\")"[..]),
        ("b.rkt", b"#lang racket\n(require \"a.rkt\")"),
    ];
    assert!(evlis(&files, &["a.rkt"]).errors.contains("require: cycle in loading b.rkt"));
}

#[test]
fn the_sandbox_holds_for_require() {
    let files =
        [("a.rkt", &b"#lang racket\n(require \"b.rkt\")"[..]), ("b.rkt", b"#lang racket\n1")];
    let run = evlis(&files, &["--sandbox", "a.rkt"]);
    assert_eq!((run.status, &*run.output), (1, ""));
}

#[test]
fn a_script_that_requires_rackunit_is_racket() {
    let files = [
        (
            "t.scm",
            &b"(require rackunit)\n(load \"lib/a.scm\")\n(check-equal? (f) 1)\n(f)\n(print 'a)"[..],
        ),
        ("lib/a.scm", b"(load-relative \"b.scm\")"),
        ("lib/b.scm", b"(define (f #:n [n 1]) n)"),
    ];
    let run = evlis(&files, &["t.scm"]);
    assert_eq!((run.status, &*run.output, &*run.errors), (0, "'a", ""));
}

#[test]
fn a_value_at_the_prompt_is_printed_as_racket_does() {
    assert_eq!(evlis(&[], &["--lang", "racket", "-e", "(list 'a (box 1))"]).output, "'(a #&1)\n");
}

const FAILING: &[u8] = b"#lang racket
(require rackunit rackunit/text-ui)
(check-equal? 1 '(a))
(check-true #t)
(run-tests (test-suite \"all\" (test-case \"one\" (error \"no\")) (check-true #t)))";

#[test]
fn rackunit_reports_failures_as_racket_does() {
    let run = evlis(&[("t.rkt", FAILING)], &["t.rkt"]);
    let expected = "--------------------
FAILURE
name:       check-equal?
location:   t.rkt:3:0
actual:     1
expected:   '(a)
--------------------
--------------------
all > one
ERROR

no
--------------------
1 success(es) 0 failure(s) 1 error(s) 2 test(s) run
";
    assert_eq!((run.status, &*run.output, &*run.errors), (0, "1\n", expected));
}

#[test]
fn rackunit_tests_are_counted() {
    let run = evlis(&[("t.rkt", FAILING)], &["test", "."]);
    assert_eq!(run.status, 1);
    assert!(run.output.contains("t.rkt:3: failed") && run.output.contains("t.rkt:5: failed"));
    assert!(run.output.ends_with("2 passed, 2 failed\n"), "{}", run.output);
}
