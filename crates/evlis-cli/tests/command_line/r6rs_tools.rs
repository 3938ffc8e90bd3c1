//! The tools and the advice, on R6RS programs.

use super::evlis;

const TABLE: &[u8] = b"(library (table) (export look-up) (import (rnrs))
  (define-record-type entry (fields value))
  (define entries (make-eq-hashtable))
  (define (look-up key) (entry-value (hashtable-ref entries key #f)))
  (hashtable-set! entries 'answer (make-entry (* 6 7))))";

fn errors_of(program: &str) -> String {
    evlis(&[("main.sps", format!("(import (rnrs))\n{program}").as_bytes())], &["main.sps"]).errors
}

#[test]
fn a_macro_can_use_a_librarys_data_while_the_program_is_only_inspected() {
    let program = b"(import (rnrs) (table))
      (define-syntax answer (lambda (form) (look-up 'answer)))
      (display (answer))";
    let files = [("main.sps", &program[..]), ("table.sls", TABLE)];
    let checked = evlis(&files, &["check", "main.sps"]);
    assert_eq!((checked.status, &*checked.errors), (0, ""));
    let listed = evlis(&files, &["expand", "main.sps"]);
    assert!(listed.output.contains("(display 42)"), "{}{}", listed.output, listed.errors);
}

#[test]
fn a_library_that_no_macro_needs_is_not_run_by_an_inspection() {
    let library = b"(library (loud) (export size) (import (rnrs)) (define size (car (list))))";
    let files = [("main.sps", &b"(import (rnrs) (loud)) (size)"[..]), ("loud.sls", library)];
    for tool in ["check", "expand"] {
        let run = evlis(&files, &[tool, "main.sps"]);
        assert_eq!((run.status, &*run.errors), (0, ""), "{tool}");
    }
}

#[test]
fn advice_keeps_to_r6rs() {
    for (program, advice) in [
        ("(set-car! (list 1) 2)", "add (import (rnrs mutable-pairs))"),
        ("(open-input-string \"\")", "add (import (only (scheme base) open-input-string))"),
        ("(error \"oops\")", "call it as (error who message irritant ...)"),
        ("(define (f) 1) (define-syntax m (lambda (x) (f))) (m)", "`f` inside the macro"),
        ("(library (a) (import (rnrs)) (export))", "expected (library (name ...) (export"),
    ] {
        let errors = errors_of(program);
        assert!(errors.contains(advice), "{errors}");
    }
}

#[test]
fn a_misused_name_is_located_after_it_has_been_through_a_macro() {
    let errors = errors_of("(define-syntax m (lambda (x) (syntax-case x () ((_ a) (list a)))))");
    assert!(errors.starts_with("main.sps:2:"), "{errors}");
}

#[test]
fn tests_are_found_under_the_r6rs_names_of_their_srfis() {
    let suite = br#"(import (rnrs) (srfi :64 testing))
      (test-begin "sums") (test-equal 2 (+ 1 1)) (test-error (car 1)) (test-end "sums")"#;
    let checks = b"(import (rnrs) (srfi :78)) (check (+ 1 1) => 2)";
    let run = evlis(&[("t/suite.sps", suite), ("t/checks.sps", checks)], &["test", "t"]);
    assert_eq!((run.status, &*run.output), (0, "3 passed, 0 failed\n"));
}
