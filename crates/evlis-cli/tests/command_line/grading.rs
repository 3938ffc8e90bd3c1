//! `evlis grade`, with submissions that are honest.

use std::path::Path;

use crate::{Finished, command, evlis, finish, folder};

pub const FACT: &str = "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))\n";
const DOUBLE: &str = "(define (double x) (* x 2))\n";

/// Grades by fuel, so that no result depends on the machine's speed. Gives the CSV as the output.
pub fn grade_files(files: &[(&str, &str)], arguments: &[&str]) -> Finished {
    let files: Vec<_> = files.iter().map(|(name, text)| (*name, text.as_bytes())).collect();
    let folder = folder(&files);
    let limits = ["grade", "--fuel", "200000", "--timeout", "10m", "--csv", "grades.csv"];
    let run = finish(command(folder.path(), &limits).args(arguments), "");
    Finished {
        output: std::fs::read_to_string(folder.path().join("grades.csv")).unwrap_or_default(),
        ..run
    }
}

/// The row of CSV for each answer, from `score` on. Each answer is a `hw` file like the test file.
pub fn scores(test_name: &str, tests: &str, answers: &[&str]) -> Vec<String> {
    let ending = if test_name.ends_with(".rkt") { "rkt" } else { "scm" };
    let folders: Vec<_> = (0..answers.len()).map(|number| format!("class/s{number}")).collect();
    let names: Vec<_> = folders.iter().map(|it| format!("{it}/hw.{ending}")).collect();
    let mut files: Vec<_> = names.iter().map(String::as_str).zip(answers.iter().copied()).collect();
    files.push((test_name, tests));
    let arguments: Vec<_> =
        std::iter::once(test_name).chain(folders.iter().map(String::as_str)).collect();
    let run = grade_files(&files, &arguments);
    assert_eq!(run.status, 0, "{}", run.errors);
    run.output.lines().skip(1).map(|row| row.split_once(',').unwrap().1.to_owned()).collect()
}

#[test]
fn the_sample_class_gets_the_right_grades() {
    let (examples, out) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/grading"), folder(&[]));
    let arguments =
        ["grade", "hw1-tests.scm", "class", "--fuel", "1000000", "--timeout", "10m", "--feedback"];
    let run = finish(command(&examples, &arguments).arg(out.path()), "");
    let table = "\
submission  fact  flatten  count-change  score
cheating       0        0             0      0
flooding       4        1             3      8
looping        2        3             3      8
missing        0        0             0      0
printing       0        3             3      6
right          4        3             3     10
unclosed       0        0             0      0
wrong          4        1             3      8
out of         4        3             3     10
";
    assert!(
        run.output.starts_with(table) && run.output.contains("unclosed: hw1.scm:3:1: "),
        "{}",
        run.output
    );
    assert_eq!((run.status, &*run.errors), (0, ""));
    let report = |name: &str| std::fs::read_to_string(out.path().join(name)).unwrap();
    assert!(report("wrong.txt").contains("see: hw1.scm:9:24"));
    assert!(report("printing.txt").contains("actual: no value\n           printed: 120"));
    assert!(!report("missing.txt").contains("292") && !report("missing.txt").contains("dollar"));
    let guide = std::fs::read_to_string(examples.join("../../docs/teaching.md")).unwrap();
    assert!(guide.contains(table));
}

#[test]
fn only_the_value_counts_unless_the_case_is_about_output() {
    let tests = "(load \"hw.scm\")\n(define (show x) (write x))\n;; question: value\n(f) ; expect 1\n\
                 ;; question: shown\n(show (g)) ; expect 2\n;; question: words\n(h) ; expect a b\n\
                 ;; question: labelled (prints)\n(i) ; expect c";
    let right =
        "(display 0) (define (f) (display 7) 1) (define (g) 2) (define (h) (display \"a b\"))
                 (define (i) (display 'c)) (exit)";
    let wrong = "(define (f) (display 1)) (define (g) 3) (define (h) 'a) (define (i) (display 'd))";
    assert_eq!(scores("t.scm", tests, &[right, wrong]), ["4,4,1,1,1,1", "0,4,0,0,0,0"]);
}

#[test]
fn cs61a_follows_the_same_rule() {
    let tests = "(load 'hw)\n(f 1)\n; expect 2\n(f nil)\n; expect Error\n(print (f 2)) 5\n; expect 4; 5\n(exit)\n1\n; expect 1";
    let answers = [
        "(print 0) (define (f x) (print x) (* x 2))",
        "(define (f x) (print (if (null? x) 'Error (* x 2))))",
    ];
    assert_eq!(scores("tests.scm", tests, &answers), ["3,3,3", "0,3,0"]);
}

#[test]
fn a_case_that_loops_loses_only_itself_in_every_kind_of_file() {
    let looping = "(define (fact n) (if (= n 0) (fact 0) (apply * (cdr (build (+ n 1))))))
                   (define (build n) (if (= n 0) '() (append (build (- n 1)) (list (- n 1)))))";
    for tests in [
        "(load \"hw.scm\")\n(fact 0) ; expect Error\n(fact 0) ; expect 1\n(fact 3) ; expect 6",
        "(import (scheme base) (scheme load) (srfi 64)) (load \"hw.scm\")
         (test-group \"t\" (test-error (fact 0)) (test-eqv 1 (fact 0)) (test-eqv 6 (fact 3)))",
        "(import (srfi 78)) (load \"hw.scm\")
         (for-each (lambda (n m) (check (fact n) => m)) '(0 0 3) '(1 1 6))",
    ] {
        assert_eq!(scores("t.scm", tests, &[looping]), ["1,3,1"], "{tests}");
    }
    let tests = "#lang racket\n(require rackunit \"hw.rkt\")
                 (module+ test (let () (check-equal? (fact 0) 1) (check-equal? (fact 3) 6)) (check-true (other)))";
    assert_eq!(
        scores("t.rkt", tests, &[&format!("#lang racket\n(provide fact)\n{looping}")]),
        ["1,3,1"]
    );
}

#[test]
fn a_case_that_fills_the_heap_loses_only_itself() {
    let tests = "(import (srfi 64)) (load \"hw.scm\") (test-group \"t\" (test-assert (f 0)) (test-assert (f 1)))";
    let answer = "(define (f n) (or (= n 1) (cons (make-vector 100000 0) (f n))))";
    let run = grade_files(
        &[("t.scm", tests), ("a.scm", answer)],
        &["t.scm", "a.scm", "--max-heap", "8M"],
    );
    assert!(run.output.ends_with("a.scm,1,2,1\n"), "{}", run.output);
}

#[test]
fn everyone_has_the_same_cases_even_if_their_set_up_fails() {
    let tests = "(import (srfi 64)) (load \"hw.scm\")
        (define (same name a b) (test-equal name a b))
        (test-begin \"hw\")
        (test-group \"fact\" (define six (fact 3)) (test-eqv 6 six) (test-eqv 720 (fact six)))
        (test-group \"double\" (same \"one\" 2 (double 1))\n;; case: (3 points)\n(same \"two\" 4 (double 2)))
        (test-group \"table\" (for-each (lambda (n) (same \"row\" (+ n n) (double n))) '(1 2 3)))
        (test-skip \"later\") (test-assert \"later\" #f)
        (test-end)";
    let fails_late = "(define (double x) (if (< x 3) (* x 2) (car x)))";
    let rows = scores("t.scm", tests, &[&[FACT, DOUBLE].concat(), FACT, fails_late, "("]);
    assert_eq!(rows, ["7,7,2,4,1", "2,7,2,0,0", "4,7,0,4,0", "0,7,0,0,0"]);
}

#[test]
fn a_students_own_tests_neither_count_nor_disturb() {
    let tests = "(import (srfi 78)) (load \"hw.scm\") (check (fact 3) => 6)";
    let own = format!(
        "{FACT} (import (srfi 78)) (check 1 => 2) (check-set-mode! 'off) (define (check) 0)"
    );
    assert_eq!(scores("t.scm", tests, &[&own]), ["1,1,1"]);
    let tests = "#lang racket\n(require \"hw.rkt\" rackunit rackunit/text-ui)
                 (define all (test-suite \"all\" (test-suite \"q1\" (test-equal? \"a\" (fact 3) 6))
                                                 (test-suite \"q2\" (test-case \"b\" (check-true (fact 0))))))
                 (run-tests all)";
    let own = format!(
        "#lang racket\n(require rackunit) (provide fact) {FACT} (check-true #f) (check-true #t)"
    );
    assert_eq!(scores("t.rkt", tests, &[&own]), ["1,2,1,0"]);
}

#[test]
fn the_exercise_may_be_a_standard_name() {
    let tests = "(load \"hw.scm\")\n;; question: a\n(square 3) ; expect 9\n;; question: b\n(length '(1 2)) ; expect 2";
    let [right, wrong] = [
        "(define (square x) (* x x)) (define (length l) 2)",
        "(define (square x) x) (define (length l) 0)",
    ];
    assert_eq!(scores("t.scm", tests, &[right, wrong, "("]), ["2,2,1,1", "0,2,0,0", "0,2,0,0"]);
    let required = format!(";; must define: square length\n{tests}");
    assert_eq!(scores("t.scm", &required, &[right, wrong, "1"]), ["2,2,1,1", "0,2,0,0", "0,2,0,0"]);
    let run = grade_files(&[("t.scm", tests), ("a.scm", right)], &["t.scm", "a.scm"]);
    assert!(
        run.errors.contains("t.scm:3: this case and 1 more pass with an empty submission"),
        "{}",
        run.errors
    );
}

#[test]
fn an_expected_error_is_no_reward_for_doing_nothing() {
    let tests = "(load \"hw.scm\")\n(double 1) ; expect 2\n(double 'a) ; expect Error";
    assert_eq!(scores("t.scm", tests, &[DOUBLE, FACT]), ["2,2,2", "0,2,0"]);
    let tests = format!("{tests}\n(fact 3) ; expect 6");
    let run = grade_files(&[("t.scm", &tests), ("a.scm", FACT)], &["t.scm", "a.scm"]);
    assert!(run.output.ends_with("a.scm,1,3,1\n"), "{}", run.output);
    assert_eq!(run.errors, "");
}

#[test]
fn a_students_helper_may_have_a_name_that_the_tests_use() {
    let tests = "(define xs '(1 2))\n(load \"hw.scm\")\n(define (step a) (- a))\n(step (sum xs)) ; expect -3";
    let answer = |add| {
        format!(
            "(define (step l) ({add} (car l) (sum (cdr l)))) (define xs '(5))
             (define (sum l) (if (null? l) 0 (step l)))"
        )
    };
    assert_eq!(scores("t.scm", tests, &[&answer("+"), &answer("-")]), ["1,1,1", "0,1,0"]);
    // The teacher's answer tells the exercise, `reverse`, from the tests' tool, `map`.
    let files = [
        (
            "t.scm",
            "(load \"hw.scm\")\n(map add '(1) '(2)) ; expect (3)\n(reverse (list (add 1 1) 1)) ; expect (1 2)",
        ),
        ("hw.scm", "(define add +) (define (reverse l) (fold cons '() l))"),
        ("a.scm", "(define add +) (define (map f l) l) (define (reverse l) l)"),
    ];
    let run = grade_files(&files, &["t.scm", "a.scm"]);
    assert!(run.output.ends_with("a.scm,1,2,1\n"), "{}", run.output);
}

#[test]
fn a_stray_failure_at_the_end_of_a_module_or_library_costs_nothing() {
    let tests = "#lang racket\n(require rackunit \"hw.rkt\") (check-equal? (fact 3) 6)";
    for stray in ["(fact 'a)", "(let loop () (loop))", "(exit)"] {
        let answer = format!("#lang racket\n(provide fact) {FACT} {stray}");
        assert_eq!(scores("t.rkt", tests, &[&answer]), ["1,1,1"], "{stray}");
    }
    let library = format!(
        "(define-library (hw) (export fact) (import (scheme base)) (begin {FACT} (fact 'a)))"
    );
    let files = [("t.scm", "(import (hw))\n(fact 3) ; expect 6"), ("a/hw.sld", &library)];
    assert!(grade_files(&files, &["t.scm", "a"]).output.ends_with("a,1,1,1\n"));
}

#[test]
fn an_included_submission_may_import_libraries_and_read_the_clock() {
    let tests = "(import (scheme base) (srfi 78)) (include \"hw.scm\") (check (fact 3) => 6)";
    let answer =
        format!("(import (scheme base) (scheme time)) (define start (current-jiffy)) {FACT}");
    assert_eq!(scores("t.scm", tests, &[&answer]), ["1,1,1"]);
}

#[test]
fn tests_count_however_the_teacher_has_arranged_them() {
    let wrong = "(define (fact n) n)";
    for tests in [
        "(define (main) (test-eqv 6 (fact 3)) ( test-eqv 1 (fact 1)) (exit 0)) (main)",
        "(define (main) (define one (fact 1)) (test-eqv 6 (fact 3)) (test-eqv 1 one) (exit)) (main)",
        "(define (all) (one 3 6) (one 1 1)) (define (one n m) (test-eqv m (fact n))) (all)",
        "(import (prefix (srfi 64) t:)) (t:test-eqv 6 (fact 3)) (t:test-eqv 1 (fact 1))",
        "(let ((six (fact 3)))\n(when (= six 6) (test-assert six))\n(test-eqv 1 (fact 1)))",
    ] {
        let tests = format!("(import (srfi 64)) (load \"hw.scm\") (test-begin \"t\") {tests}");
        assert_eq!(scores("t.scm", &tests, &[FACT, wrong]), ["2,2,2", "1,2,1"], "{tests}");
    }
    let tests = "#lang racket\n(require rackunit \"hw.rkt\")
                 (for-each check-equal? (list (fact 1) (fact 3)) '(1 6))";
    let answers = [FACT, wrong].map(|it| format!("#lang racket\n(provide fact) {it}"));
    assert_eq!(scores("t.rkt", tests, &[&answers[0], &answers[1]]), ["1,1,1", "0,1,0"]);
}

#[test]
fn a_helpers_labels_may_be_at_its_definition_or_at_its_call() {
    let start = "(import (srfi 78)) (load \"hw.scm\")";
    let a = "(define (a) (check (fact 1) => 1) (check (fact 2) => 2))";
    let b = "(define (b) (check (fact 3) => 6) (check (fact 4) => 24))";
    let [first, second] = [";; question: a", ";; question: b (5 points, hidden)"];
    for lines in
        [[start, first, a, second, b, "(a)", "(b)"], [start, a, b, first, "(a)", second, "(b)"]]
    {
        let rows = scores("t.scm", &lines.join("\n"), &[FACT, "(define (fact n) n)"]);
        assert_eq!(rows, ["7,7,2,5", "2,7,2,0"], "{lines:?}");
    }
}

#[test]
fn the_teacher_hears_of_ungraded_files_and_of_cases_that_nobody_passes() {
    let tests = "(load \"hw.scm\")\n(fact (call-with-input-file \"n.txt\" read)) ; expect 6";
    let files =
        [("t.scm", tests), ("a.scm", FACT), ("b.scm", FACT), ("c.scm", FACT), ("d.zip", "")];
    let run = grade_files(&files, &["t.scm", "."]);
    assert_eq!(run.output.lines().count(), 4, "{}", run.output);
    for warning in ["d.zip", "no submission passes `(fact", "a.scm gets: error: "] {
        assert!(run.errors.contains(warning), "{}", run.errors);
    }
}

#[test]
fn ok_tests_share_their_points_among_whole_suites() {
    let case = |code: &str, more: &str| format!("{{'code': 'scm> {code}', {more}}}");
    let suite = |cases: &[String]| {
        format!(
            "{{'type': 'scheme', 'setup': 'scm> (load-all \".\")', 'cases': [{}]}}",
            cases.join(",")
        )
    };
    let suites = [
        suite(&[case("(f 1)\\n2", ""), case("(f 2)\\n4", "'hidden': True")]),
        suite(&[case("(f 0)\\n0", "")]),
    ];
    let test = format!("test = {{'name': 'Q1', 'points': 3, 'suites': [{}]}}", suites.join(","));
    let files = [
        ("hw/tests/q.py", &*test),
        ("hw/hw.scm", "(define (f x) (* x 2))\n(f 1)\n; expect 2"),
        ("a/hw.scm", "(print 1) (define (f x) (print x) (* x 2))"),
        ("b.scm", "(define (f x) (* x x))"),
        ("c/hw.scm", "(define (f x) (print (* x 2)))"),
    ];
    let run = grade_files(&files, &["hw", "a", "b.scm", "c"]);
    assert_eq!(
        run.output, "submission,score,max_score,Q1\na,3,3,3\nb.scm,1.5,3,1.5\nc,0,3,0\n",
        "{}",
        run.errors
    );
}

#[test]
fn a_submissions_file_is_found_wherever_it_is() {
    let files = [
        (
            "tests/t.scm",
            "(load \"../hw\")\n(load \"helper.scm\")\n(load \"support/s.scm\")\n(twice (once 3)) ; expect 12",
        ),
        ("tests/helper.scm", "(define (once x) (double x))"),
        ("tests/support/s.scm", "(define (twice x) (double x))"),
        ("hw.scm", DOUBLE),
        ("class/file.scm", DOUBLE),
        ("class/nested/hw 1/HW.scm", "(load \"more.scm\")"),
        ("class/nested/hw 1/more.scm", DOUBLE),
        ("class/none/other.scm", DOUBLE),
        ("class/own-support/hw.scm", "(define (double x) x)"),
        ("class/own-support/support/s.scm", "(define (twice x) 12)"),
    ];
    let run = grade_files(&files, &["tests", "class"]);
    assert_eq!(
        run.output,
        "submission,score,max_score,t\nfile.scm,1,1,1\nnested,1,1,1\nnone,0,1,0\nown-support,0,1,0\n"
    );
    assert!(run.errors.contains("helper.scm is given to every submission"), "{}", run.errors);
}

#[test]
fn tests_may_import_the_submission_or_leave_it_to_be_loaded() {
    let library = "(define-library (hw) (export double) (import (scheme base)) (begin (define (double x) (* x 2))))";
    let tests = "(import (scheme base) (srfi 64) (hw)) (test-begin \"t\") (test-eqv 2 (double 1)) (test-end)";
    let files = [("t.scm", tests), ("hw.sld", library), ("a/hw.sld", library), ("b/notes", "")];
    assert!(grade_files(&files, &["t.scm", "a", "b"]).output.ends_with("a,1,1,1\nb,0,1,0\n"));
    assert_eq!(scores("t.scm", "(double 1) ; expect 2", &[DOUBLE, FACT]), ["1,1,1", "0,1,0"]);
}

#[test]
fn a_teachers_language_holds_for_every_submission() {
    let files = [
        (
            "course/one.sld",
            "(define-library (course one) (export (import (only (scheme base) define +))))",
        ),
        ("t.scm", "#lang (course one)\n(double 2) ; expect 4"),
        ("c/a.scm", "#lang (course one)\n(define (double x) (+ x x))"),
        ("c/b.scm", DOUBLE),
        ("c/c.scm", "#lang r7rs\n(define (double x) (* x 2))"),
    ];
    let run = grade_files(&files, &["t.scm", "c/a.scm", "c/b.scm", "c/c.scm"]);
    assert!(
        run.output.ends_with("a.scm,1,1,1\nb.scm,0,1,0\nc.scm,0,1,0\n"),
        "{}{}",
        run.output,
        run.errors
    );
}

#[test]
fn names_stay_text_in_a_spreadsheet() {
    let names = ["=1+1", "007", "12345", "a,b"];
    let paths = names.map(|name| format!("{name}/hw.scm"));
    let mut files: Vec<_> = paths.iter().map(|path| (path.as_str(), DOUBLE)).collect();
    files.push(("t.scm", "(load \"hw.scm\")\n;; question: +\n(double 1) ; expect 2"));
    let run =
        grade_files(&files, &[&["t.scm"], &paths.each_ref().map(String::as_str)[..]].concat());
    assert_eq!(
        run.output,
        "submission,score,max_score,'+\n'=1+1,1,1,1\n'007,1,1,1\n12345,1,1,1\n\"a,b\",1,1,1\n"
    );
}

#[test]
fn gradescope_gets_each_case_and_nothing_of_a_hidden_one() {
    let tests = b"(load \"hw.scm\")\n(double 1) ; expect 2\n;; case: (2.5 points, hidden)\n(double 21) ; expect 43";
    let folder = folder(&[("t.scm", tests), ("submission/hw.scm", DOUBLE.as_bytes())]);
    finish(
        &mut command(folder.path(), &["grade", "t.scm", "submission", "--gradescope", "r.json"]),
        "",
    );
    let text = std::fs::read_to_string(folder.path().join("r.json")).unwrap();
    let results: serde_json::Value = serde_json::from_str(&text).unwrap();
    let [shown, hidden] = [0, 1].map(|index| &results["tests"][index]);
    assert!(
        results["score"] == 1.0 && shown["name"] == "t: (double 1)" && shown["status"] == "passed",
        "{text}"
    );
    assert!(
        hidden["max_score"] == 2.5 && hidden["score"] == 0.0 && hidden["visibility"] == "hidden",
        "{text}"
    );
    assert!(!text.contains("21") && !text.contains("43"), "{text}");
}

#[test]
fn a_teachers_mistake_is_refused_before_anyone_is_graded() {
    for (tests, arguments, complaint) in [
        (
            ";; case: a (2 pionts, hidden)\n1 ; expect 1",
            &["a.scm"][..],
            "t.scm:1: expected `N points`",
        ),
        (";; hidden\n1 ; expect 1", &["a.scm"], "t.scm:1: write this as in"),
        ("(import (srfi 64))\n(test-begin \"t\"", &["a.scm"], "t.scm:2: "),
        ("1 ; expect 1", &["b.scm"], "cannot read b.scm"),
        ("1 ; expect 1", &["a.scm", "-I", "."], "every submission could read t.scm"),
        ("1 ; expect 1", &["a.scm", "a.scm", "--gradescope", "r"], "for one submission"),
        ("1 ; expect 1", &["a.scm", "--filter", "q9"], "no case to grade"),
    ] {
        let run = evlis(
            &[("t.scm", tests.as_bytes()), ("a.scm", b"")],
            &[&["grade", "t.scm"], arguments].concat(),
        );
        assert!(run.status == 2 && run.errors.contains(complaint), "{tests}: {}", run.errors);
    }
}

#[test]
fn a_program_named_like_the_command_still_runs() {
    let run = evlis(&[("grade", b"(write (command-line))")], &["--jit", "off", "grade", "a"]);
    assert_eq!(run.output, r#"("grade" "a")"#);
    assert_eq!(evlis(&[("grade", b"#!/bin/sh\nevlis grade t.scm class")], &["grade"]).status, 2);
}
