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
        run.output.ends_with(
            "double.py:19: failed\n  expected: 3\n    actual: 2\n\n4 passed, 1 failed, 1 skipped\n"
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
