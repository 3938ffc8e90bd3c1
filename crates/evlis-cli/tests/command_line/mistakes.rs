//! What beginners see when they make the usual mistakes, and `evlis check`.

use crate::{command, evlis, finish};

/// Each program in `tests/mistakes/` has its message beside it. `INSTA_UPDATE=always` rewrites them.
#[test]
fn each_mistake_has_its_message() {
    insta::glob!("..", "mistakes/*.scm", |path| {
        let name = path.file_name().unwrap().to_str().unwrap();
        let run = finish(
            &mut command(path.parent().unwrap(), &["--jit", "off", "--max-heap", "8M", name]),
            "",
        );
        assert_ne!(run.status, 0);
        // How deep a recursion gets depends on the collector.
        let is_count =
            |word: &&str| word.trim_start_matches('(').parse::<u32>().is_ok_and(|n| n > 9999);
        let message =
            run.errors.split(' ').filter(is_count).fold(run.errors.clone(), |text, count| {
                text.replace(count.trim_start_matches('('), "N")
            });
        let mut settings = insta::Settings::new();
        settings.set_snapshot_path(path.parent().unwrap());
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        settings.bind(|| insta::assert_snapshot!(name.trim_end_matches(".scm"), message));
    });
}

#[test]
fn the_place_is_the_users_own_line() {
    let library = b"(define-library (shapes) (import (scheme base)) (export area)\n  (begin (define (area r) (* r r))))";
    for (program, place) in [
        ("(define (f x) (g x))\n(define (g x)\n  (vector-ref x 0))\n(f 1)", "p.scm:3:3"),
        ("(define (f items)\n  (map car items))\n(f '(1))", "p.scm:2:3"),
        (
            "(define (f table)\n  (hash-table-ref table 1))\n(f (make-equal-hash-table))",
            "p.scm:2:3",
        ),
        ("(define (f x)\n  (let-values (((a b) (values (car x) 1))) a))\n(f 1)", "p.scm:2:31"),
        ("(define-macro (first-of x) `(car ,x))\n  (first-of 1)", "p.scm:2:3"),
        ("(include \"part.scm\")", "part.scm:2:1"),
        ("(import (scheme base) (shapes)) (area 'r)", "shapes.sld:2:27"),
        (
            "(define (f x)\n  (+ x 1))\n(do ((i 0 (+ i 1))) (#f) (f (if (< i 200000) i 'a)))",
            "p.scm:2:3",
        ),
    ] {
        let files: &[(&str, &[u8])] =
            &[("p.scm", program.as_bytes()), ("part.scm", b"1\n(car 1)"), ("shapes.sld", library)];
        for mode in ["off", "eager", "auto"] {
            let errors = evlis(files, &["--jit", mode, "p.scm"]).errors;
            assert!(errors.starts_with(&format!("{place}: error")), "{program}\n{errors}");
        }
    }
}

#[test]
fn a_backtrace_folds_procedures_that_call_each_other() {
    let program = b"(define (a n) (+ 1 (b n)))\n(define (b n) (+ 1 (if (= n 0) (car n) (a (- n 1)))))\n(a 50)";
    let errors = evlis(&[("p.scm", program)], &["p.scm"]).errors;
    assert!(
        errors.ends_with(
            "(51 times)\n  in b at p.scm:2:40 (50 times)\n  in the top level at p.scm:3:1\n"
        ),
        "{errors}"
    );
}

#[test]
fn a_huge_value_and_a_huge_line_are_shortened() {
    let program = format!("(+ 1 '({}))", "item ".repeat(100_000));
    assert!(evlis(&[("p.scm", program.as_bytes())], &["p.scm"]).errors.len() < 1500);
}

/// The first line of each message.
fn check(program: &str) -> Vec<String> {
    let run = evlis(
        &[("p.scm", program.as_bytes()), ("helpers.scm", b"(define (helper a) a)")],
        &["check", "p.scm"],
    );
    let lines: Vec<_> = run
        .errors
        .lines()
        .filter_map(|line| line.strip_prefix("p.scm:"))
        .map(str::to_owned)
        .collect();
    assert_eq!((run.status, &*run.output), (i32::from(!lines.is_empty()), ""), "{}", run.errors);
    lines
}

#[test]
fn check_reports_every_mistake_and_runs_nothing() {
    let program = "(display \"ran\")
(define (area w h) (* w hieght))
(define (never) (area 1) (car) (map) (let loop ((i 0)) (loop)))
(if)
(load \"helpers.scm\")
(helper 1 2)
(let forever () (forever))";
    assert_eq!(
        check(program),
        [
            "2:25: error: unbound variable: hieght",
            "3:17: error: area: expected 2 arguments, got 1",
            "3:26: error: car: expected 1 argument, got 0",
            "3:32: error: map: expected 2 or 3 or at least 2 arguments, got 0",
            "3:56: error: loop: expected 1 argument, got 0",
            "4:1: error: malformed `if`: expected (if test consequent [alternative])",
            "6:1: error: helper: expected 1 argument, got 2",
        ]
    );
    assert_eq!(
        check("(import (scheme base)) (define (f) (display 1))"),
        ["1:37: error: unbound variable: display"]
    );
    assert_eq!(
        check("(define (f x)\n  x"),
        ["1:1: error: this list is never closed: a `)` is missing"]
    );
}

#[test]
fn check_knows_each_course() {
    for (program, mistakes) in [
        (
            "cs61a\n(define (f x) (if x (define y 1)) (+ y z))\n(f)\n(let)\n(define g (mu () x))",
            &["2:40", "3:1", "4:1"][..],
        ),
        ("cs61a\n(define-macro (def n v) (list 'define n v))\n(def x (let))\nx", &[]),
        (
            "csc4101\n(define (f x) (define y x) (car y z))\n(define (cdr a b) a)\n(cdr 1 2)",
            &["2:28", "2:35"],
        ),
        ("cis352\n(let ([f (lambda (x) y)])\n  (f 1 2))", &["2:22", "3:3"]),
        ("lisp15\nDEFINE (((G (LAMBDA (X) (CADR (H X))))))\nG (A B)", &["2:32", "3:1"]),
        ("scheme--\n(def f (lambda (x) y) (f 1))", &["2:20"]),
        ("wyas\n(define (f x) (+ x y))\n(f)", &["2:20", "3:1"]),
    ] {
        let found = check(&format!("#lang {program}"));
        assert_eq!(
            found.iter().map(|line| line.split(": ").next().unwrap()).collect::<Vec<_>>(),
            mistakes,
            "{program}\n{found:?}"
        );
    }
}

#[test]
fn check_passes_what_is_right() {
    for program in [
        "(define (f) (g 1)) (define (g . rest) rest) (define x (f)) (set! x 2)",
        "(define (f a) a) (f 1) (define (f a b) a) (f 1 2)",
        "(define (f a) a) (set! f (lambda () 1)) (f)",
        "(square 1) (define (square a b) a) (square 1 2)",
        "(define (wrap x) (list 'quote x)) (define-macro (m x) (wrap x)) (m unbound)",
        "(define-macro (noisy) (display \"expanding\") 1) (noisy)",
        "(define-record-type point (make-point x) point? (x point-x)) (point-x (make-point 1))",
        "(import (scheme base) (srfi 1)) (define-values (a b) (partition odd? '(1))) (fold + 0 a)",
    ] {
        assert_eq!(check(program), [""; 0], "{program}");
    }
}
