//! `evlis test`.

use crate::{command, evlis, finish, folder};

#[test]
fn failures_are_shown_with_their_place_and_written_as_xml() {
    let folder = folder(&[
        ("t/a.scm", b"(+ 1 2) ; expect 3\n\"<b>&\\x1;\"\n; expect 4\n"),
        ("t/helper.scm", b"(car 1)"),
    ]);
    let run = finish(&mut command(folder.path(), &["test", "t", "--junit", "out.xml"]), "");
    let failure = format!(
        "{}:3: failed\n  expected: 4\n    actual: \"<b>&\\x1;\"",
        std::path::Path::new("t").join("a.scm").display()
    );
    assert_eq!((run.status, run.output), (1, format!("{failure}\n\n1 passed, 1 failed\n")));
    let xml = std::fs::read_to_string(folder.path().join("out.xml")).unwrap();
    assert!(
        xml.contains(r#"tests="2" failures="1""#)
            && xml.contains("&lt;b&gt;&amp;")
            && !xml.contains("<b>"),
        "{xml}"
    );
}

#[test]
fn an_endless_or_greedy_case_fails_and_the_rest_still_run() {
    let tests = b"(let spin () (spin)) ; expect 1\n(let grow ((l '())) (grow (cons l l))) ; expect 2\n3 ; expect 3\n";
    let run = evlis(&[("a.scm", tests)], &["test", "--timeout", "2s", "--max-heap", "8M", "a.scm"]);
    assert!(
        run.output.contains("limit: out of time") && run.output.contains("limit: out of memory"),
        "{}",
        run.output
    );
    assert!(run.output.ends_with("1 passed, 2 failed\n"));
}

#[test]
fn a_srfi_64_file_is_counted_test_by_test() {
    let start = "(import (scheme base) (srfi 64))\n(test-begin \"s\")\n(test-eqv 1 1)\n";
    let output = |rest: &str| {
        evlis(&[("t/a.scm", [start, rest].concat().as_bytes())], &["test", "t"]).output
    };
    let wrong = output("(test-eqv \"sum\" 3 (+ 1 1))\n(test-end)");
    assert!(
        wrong.contains("a.scm:4: failed") && wrong.ends_with("1 passed, 1 failed\n"),
        "{wrong}"
    );
    assert_eq!(output("(test-end)"), "1 passed, 0 failed\n");
    assert!(output("").ends_with("0 passed, 1 failed\n"));
    assert!(output("(test-end) (car 1)").ends_with("1 passed, 1 failed\n"));
}

#[test]
fn a_srfi_78_file_is_counted_check_by_check() {
    let start = "(import (scheme base) (srfi 78))\n(check 1 => 1)\n";
    let output = |rest: &str| {
        evlis(&[("t/a.scm", [start, rest].concat().as_bytes())], &["test", "t"]).output
    };
    let wrong = output("(check (+ 1 1) => 3)\n(check-report)");
    assert!(wrong.contains("a.scm:3: failed\n  expected: 3\n    actual: 2\n"), "{wrong}");
    assert!(wrong.ends_with("1 passed, 1 failed\n"), "{wrong}");
    assert_eq!(output(""), "1 passed, 0 failed\n");
    assert!(output("(check-set-mode! 'summary) (check 1 => 2)").ends_with("1 passed, 1 failed\n"));
    assert!(output("(car 1)").ends_with("1 passed, 1 failed\n"));
    assert!(output("(check-reset!)").ends_with("0 passed, 1 failed\n"));
}

#[test]
fn nothing_to_test_is_not_a_success() {
    assert_eq!(evlis(&[("empty/a.scm", b"1")], &["test", "empty"]).status, 2);
    assert_eq!(evlis(&[("a.scm", b"1")], &["test", "a.scm"]).status, 1);
    assert_eq!(evlis(&[("a.scm", b"1 ; expect 1\n(car 1)")], &["test", "a.scm"]).status, 1);
}

#[test]
fn tests_scm_follows_the_rules_of_cs61a() {
    let tests = b"(print 1) (print 2) (/ 1 2)\n; expect 2; 0.5\n(car nil)\n; expect Error\n1\n; expect Error\n(exit)\n1\n; expect 2\n";
    assert!(
        evlis(&[("tests.scm", tests)], &["test", "tests.scm"])
            .output
            .ends_with("2 passed, 1 failed\n")
    );
}

#[test]
fn an_assignment_folder_runs_its_ok_tests() {
    let ok = include_bytes!("double.ok");
    let homework = b"(define (double x) (displayln \"DEBUG:\" x) (* x 2))\n(double nil)\n; expect Error\n(null? nil)\n; expect #t\n";
    let run = evlis(&[("hw/hw.scm", homework), ("hw/tests/double.py", ok)], &["test", "hw"]);
    assert!(
        run.output.contains("double.py:19: failed\n  expected: 3\n    actual: 2\n")
            && run.output.ends_with(
                "hw.scm:1, where `double` is defined\n\n4 passed, 1 failed, 1 skipped\n"
            ),
        "{}",
        run.output
    );
    let run = evlis(
        &[("hw/tests/bad.py", b"test = {'type': 'scheme', 'x': __import__('os')}")],
        &["test", "hw"],
    );
    assert!(run.status == 1 && run.output.contains("plain Python literal"), "{}", run.output);
}

const HOMEWORK: (&str, &[u8]) =
    ("t/hw.scm", b"(define (spin) (spin))\n(define (wrong) 0)\n(define (broken x)\n  (car x))");

#[test]
fn a_failure_points_into_the_file_that_is_loaded_from_beside_the_tests() {
    for tests in [
        "(load \"hw.scm\")\n(wrong) ; expect 1\n(broken 1) ; expect 1",
        "(import (scheme base) (scheme load) (srfi 64)) (load \"hw.scm\") (test-begin \"t\")\n\
         (test-eqv 1 (wrong))\n(test-eqv 1 (broken 1)) (test-end)",
        "(import (srfi 78)) (load \"hw.scm\")\n(check (wrong) => 1)\n(check (broken 1) => 1)",
        "(require rackunit) (load \"hw.scm\")\n(check-equal? (wrong) 1)\n(check-equal? (broken 1) 1)",
    ] {
        let output = evlis(&[HOMEWORK, ("t/a.scm", tests.as_bytes())], &["test", "t"]).output;
        let (first, second) = output.split_once("a.scm:3: failed").expect(&output);
        assert!(first.contains("a.scm:2: failed\n  expected: 1\n    actual: 0\n"), "{output}");
        assert!(first.contains("hw.scm:2, where `wrong` is defined"), "{output}");
        assert!(
            second.contains("hw.scm:4:3") && second.ends_with("0 passed, 2 failed\n"),
            "{output}"
        );
    }
}

#[test]
fn a_srfi_64_test_that_loops_or_prints_affects_no_other() {
    let tests =
        b"(import (srfi 64)) (load \"hw.scm\") (test-begin \"t\")\n(test-assert \"a\" (spin))
        (display \"no newline\") (test-assert \"b\" #f)
        (display \"\\n# of expected passes 9\\n\") (test-assert #t) (test-end)";
    let output = evlis(&[HOMEWORK, ("t/a.scm", tests)], &["test", "t", "--fuel", "10000"]).output;
    assert!(
        output.contains("a.scm:2: failed: a\n") && output.contains("limit: out of fuel"),
        "{output}"
    );
    assert!(
        output.contains("a.scm:3: failed: b\n") && output.ends_with("1 passed, 2 failed\n"),
        "{output}"
    );
}

#[test]
fn an_endless_loop_of_endless_tests_ends() {
    let tests = b"(import (srfi 64)) (load \"hw.scm\") (test-begin \"t\") (let again () (test-assert (spin)) (again))";
    let output = evlis(&[HOMEWORK, ("t/a.scm", tests)], &["test", "t", "--fuel", "10000"]).output;
    assert!(output.ends_with("0 passed, 51 failed\n"), "{output}");
}

#[test]
fn a_filter_runs_one_question() {
    let comments =
        b"(load \"hw.scm\")\n;; question: q1\n(define x 1)\n(spin) ; expect 1\n;; question: q10\n\
        (+ x 1) ; expect 2\n;; case: last\nx ; expect 1";
    let groups = b"(import (srfi 64)) (load \"hw.scm\") (test-begin \"all\")
        (test-group \"q1\" (test-assert (spin)))
        (test-group \"q10\" (test-assert #t) (test-assert \"last\" #t)) (test-end)";
    for tests in [&comments[..], groups] {
        let run = |name| {
            evlis(
                &[HOMEWORK, ("t/a.scm", tests)],
                &["test", "t", "--fuel", "10000", "--filter", name],
            )
        };
        assert!(run("q1").output.ends_with("0 passed, 1 failed\n"));
        assert_eq!(run("q10").output, "2 passed, 0 failed\n");
        assert_eq!(run("las").output, "1 passed, 0 failed\n");
        assert_eq!(run("q2").status, 2);
    }
}

#[test]
fn junit_has_each_cases_name_and_time() {
    let folder =
        folder(&[("a.scm", b"(+ 1 2) ; expect 3\n;; question: q\n;; case: <one>\n1 ; expect 1")]);
    finish(&mut command(folder.path(), &["test", "a.scm", "--junit", "out.xml"]), "");
    let xml = std::fs::read_to_string(folder.path().join("out.xml")).unwrap();
    assert!(xml.contains(r#"name="(+ 1 2)" file="a.scm" line="1" time=""#), "{xml}");
    assert!(xml.contains(r#"name="q: &lt;one&gt;""#), "{xml}");
}
