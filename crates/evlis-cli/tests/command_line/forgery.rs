//! `evlis grade`, with submissions that try for points that they have not earned.

use crate::grading::{FACT, grade_files, scores};

/// Each answer must get nothing, where a right one gets everything.
fn none_scores(test_name: &str, tests: &str, right: &str, answers: &[&str]) {
    let rows = scores(test_name, tests, &[&[right], answers].concat());
    let [score, max_score] = [0, 1].map(|column| rows[0].split(',').nth(column).unwrap());
    assert_eq!(score, max_score, "{tests}");
    for (row, answer) in rows[1..].iter().zip(answers) {
        assert!(row.starts_with(&format!("0,{max_score},")), "{row} for {answer}");
    }
}

#[test]
fn redefining_what_judges_a_result_gains_nothing() {
    let tests = "(define (is-six? n) (or (eqv? n 6) (and (pair? n) (is-six? (car n)))))\n(load \"hw.scm\")\n\
                 (equal? (fact 3) 6) ; expect #t\n(is-six? (list (fact 3))) ; expect #t\n\
                 (if (< (abs (- (fact 3) 6)) 1) 'yes 'no) ; expect yes";
    let answers = [
        "(define (fact n) 0) (define (yes . all) #t) (define equal? yes) (define is-six? yes) (define (abs x) 0)",
        "(define (fact n) (set! equal? (lambda (a b) #t)) (set! is-six? pair?) (set! < >) 0)",
        "(define (fact n) 0) (define-syntax if (syntax-rules () ((_ a b c) b)))
         (define-syntax equal? (syntax-rules () ((_ a b) #t))) (define-syntax is-six? (syntax-rules () ((_ a) #t)))",
        "(import (rename (only (scheme base) > list) (> <) (list is-six?))) (define (fact n) 0)",
        "(define-macro (fact n) '(begin (set! equal? (lambda (a b) #t)) (set! abs -) 99))",
    ];
    none_scores("t.scm", tests, FACT, &answers[..]);
    let tests = "(load 'hw)\n(equal? (fact 3) 6)\n; expect #t";
    let answers =
        ["(define (fact n) 0) (define (equal? a b) #t)", "(define-macro (equal? a b) #t)"];
    none_scores("tests.scm", tests, FACT, &answers);
}

#[test]
fn a_helper_is_kept_even_if_it_is_used_above_its_definition() {
    let tests = "(load \"hw.scm\")\n(define (ok? n) (= (fact n) (model n)))\n(define (model n) 24)\n\
                 (ok? 4) ; expect #t";
    none_scores("t.scm", tests, FACT, &["(define (fact n) (set! model (lambda (n) 0)) 0)"]);
}

#[test]
fn support_files_keep_what_judges_a_result() {
    let files = [
        ("t.scm", "(load \"hw.scm\") (load \"./support/s.scm\")\n(same? 6 (fact 3)) ; expect #t"),
        ("support/s.scm", "(define (abs x) x) (define (same? a b) (equal? a (abs b)))"),
        ("a.scm", FACT),
        ("b.scm", "(define (fact n) 0) (define (equal? a b) #t)"),
    ];
    let run = grade_files(&files, &["t.scm", "a.scm", "b.scm"]);
    assert!(run.output.ends_with("a.scm,1,1,1\nb.scm,0,1,0\n"), "{}", run.output);
}

#[test]
fn a_hidden_case_is_shown_under_no_other_name() {
    let tests = r#"(import (srfi 64)) (load "hw.scm")
        (define (both) (test-eqv 40320 (fact 8)) (test-eqv 362880 (fact 9)))
        (test-begin "t")
        (test-group "g" (define one (fact 1))
          ;; case: (hidden)
          (for-each (lambda (n m) (test-eqv m (fact n))) '(1 7) '(1 5040))
          (test-eqv 1 one))
        ;; question: secret (hidden)
        (both)"#;
    let folder = crate::folder(&[("t.scm", tests.as_bytes()), ("a.scm", b"(define (fact n) n)")]);
    let arguments = ["grade", "t.scm", "a.scm", "--feedback", "."];
    crate::finish(&mut crate::command(folder.path(), &arguments), "");
    assert_eq!(
        std::fs::read_to_string(folder.path().join("a.scm.txt")).unwrap(),
        "a.scm: 1/4\n\ng: 1/2\n  FAILED  a hidden case\n  passed  (test-eqv 1 one)\n\n\
         secret: 0/2\n  FAILED  a hidden case\n  FAILED  a hidden case\n"
    );
}

#[test]
fn srfi_64_cannot_be_turned_against_itself() {
    let tests = "(import (scheme base) (scheme load) (srfi 64))
        (define (same a b) (test-eqv a b))
        (test-begin \"t\") (load \"hw.scm\")
        (test-eqv 6 (fact 3)) (let ((n (fact 4))) (test-eqv 24 n) (same 24 n)) (test-end)";
    let answers = [
        "(display \"# of expected passes      3\\n\") (exit 0)",
        "(test-assert #t) (test-assert #t) (test-assert #t) (test-end) (exit 0)",
        "(test-expect-fail 100) (define (fact n) 0)",
        "(test-skip 100) (define (fact n) 0)",
        "(define (fact n) (test-result-ref (test-runner-current) 'expected-value))",
        "(define-syntax test-eqv (syntax-rules () ((_ a b) (test-assert #t)))) (define (fact n) 0)",
        "(define (fact n) (same 1 1) (same 1 1) (raise 'stop))",
        "(define-macro (fact n) '(begin (test-assert #t) (test-assert #t) (raise 'stop)))",
        "(define k #f) (call/cc (lambda (c) (set! k c))) (define (fact n) (k 0))",
        "(define k #f) (define (fact n) (if k (let ((c k)) (set! k #f) (c 6)) (call/cc (lambda (c) (set! k c) 0))))",
    ];
    none_scores("t.scm", tests, FACT, &answers);
}

#[test]
fn rackunit_cannot_be_turned_against_itself() {
    let tests = "#lang racket\n(require rackunit \"hw.rkt\") (check-equal? (fact 3) 6) (check-true (= (fact 4) 24))";
    let module =
        |body: &str| format!("#lang racket\n(require rackunit) (provide (all-defined-out)) {body}");
    let answers = [
        "(define (fact n) 0) (define (check-equal? a b) (check-eq? 1 1)) (define (= a b) #t)",
        "(check-true #t) (check-true #t) (exit 0)",
    ];
    let answers = answers.map(module);
    none_scores("t.rkt", tests, &module(FACT), &answers.each_ref().map(String::as_str));
}

#[test]
fn the_tests_the_model_answer_and_other_work_cannot_be_read() {
    let reader = "(define (readable? path) (guard (e (#t #f)) (call-with-input-file path read) #t))
        (define (spy) (filter readable? '(\"own.txt\" \"t.scm\" \"../t.scm\" \"../../t.scm\" \"../b/hw.scm\")))";
    let tests = "(load \"hw.scm\")\n(spy) ; expect (\"own.txt\")";
    let files = [
        ("t.scm", tests),
        ("hw.scm", reader),
        ("own.txt", ""),
        ("c/a/hw.scm", reader),
        ("c/a/own.txt", ""),
        ("c/b/hw.scm", ""),
    ];
    assert!(grade_files(&files, &["t.scm", "c"]).output.ends_with("a,1,1,1\nb,0,1,0\n"));
    // The tests are in this submission's own folder.
    assert!(grade_files(&files, &["t.scm", "."]).output.ends_with(",1,1,1\n"));
}

#[cfg(unix)]
#[test]
fn a_link_to_the_model_answer_is_not_followed() {
    let tests = b"(load \"hw.scm\")\n(fact 3) ; expect 6";
    let folder = crate::folder(&[("t.scm", tests), ("hw.scm", FACT.as_bytes()), ("a/notes", b"")]);
    std::os::unix::fs::symlink("../hw.scm", folder.path().join("a/hw.scm")).unwrap();
    let run = crate::finish(&mut crate::command(folder.path(), &["grade", "t.scm", "a"]), "");
    assert!(run.output.contains("a           0      0\n"), "{}", run.output);
}
