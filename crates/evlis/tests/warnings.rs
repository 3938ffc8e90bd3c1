//! What a check warns of, and what it leaves alone.

use evlis::Engine;
use evlis_analysis::{Warning, WarningKind, analyse};
use evlis_engine::tools;
use evlis_session::Source;

/// Each warning, with its offset in the text.
fn warnings(text: &str) -> Vec<(usize, Warning)> {
    let mut engine = Engine::new();
    let session = tools::session(&mut engine);
    let found = analyse(session, Source::whole("t.scm", text.as_bytes())).warnings;
    let offset = |it: &Warning| it.span.start - session.sources.source_of(it.span).unwrap().2;
    found.into_iter().map(|warning| (offset(&warning) as usize, warning)).collect()
}

/// `marked` has `^` before the place of each warning, and all are of this kind.
#[track_caller]
fn assert_warns(kind: WarningKind, marked: &str) {
    let places = marked.match_indices('^').enumerate().map(|(count, (at, _))| (at - count, kind));
    let found = warnings(&marked.replace('^', ""));
    let messages: Vec<_> = found.iter().map(|it| &it.1.message).collect();
    let found: Vec<_> = found.iter().map(|(at, warning)| (*at, warning.kind)).collect();
    assert_eq!(found, places.collect::<Vec<_>>(), "{marked}\n{messages:?}");
}

/// The same code as a script, a program, a library and in the languages that are most like Scheme.
fn in_each_setting(code: &str) -> Vec<String> {
    let lines = ["", "#lang sicp", "#lang racket", "#lang cs61a", "(import (scheme base))"];
    let library = format!("(define-library (l) (import (scheme base)) (begin {code}))");
    lines.iter().map(|line| format!("{line}\n{code}")).chain([library]).collect()
}

#[track_caller]
fn assert_all_warn(kind: WarningKind, everywhere: &[&str], as_they_are: &[&str]) {
    let settings = everywhere.iter().flat_map(|code| in_each_setting(code));
    settings.for_each(|marked| assert_warns(kind, &marked));
    as_they_are.iter().for_each(|marked| assert_warns(kind, marked));
}

#[test]
fn a_use_before_its_definition() {
    let everywhere = [
        "(^f 1) (define (f x) x)",
        "(define a (+ ^b 1)) (define b 1)",
        "(define n (+ ^n 1))",
        "(define (main) (step)) (define (step) (helper)) ^(main) (define (helper) 1)",
        "(define (f) (define a (* 2 ^b)) (define b 1) a)",
        "(define (f) (g)) (define (g) 1) (f)",
        "(define (f x) (if x (g) 1)) (f #f) (define (g) 1)",
        "(define (f) (lambda () (g))) (f) (define (g) 1)",
        "(define (f n) (define (odd n) (even n)) (define (even n) (odd n)) (odd n))",
    ];
    let as_they_are = [
        "(letrec ((a ^b) (b 1)) a)",
        "^(let loop ((i 0)) (g i)) (define (g i) i)",
        "(^make-point 1) (define-record-type point (make-point x) point? (x point-x))",
        "#lang csc4101\n(^f 1) (define (f x) x) (car '(1)) (define (car x) x)",
        "#lang wyas\n(^f 1) (define f (lambda (x) x))",
        "(abs 1) (define (abs x) x)",
        "(define ones (cons-stream 1 ones))",
        "(define ones (unknown-macro 1 ones))",
        "(guard (e (#t 1)) (f)) (define (f) 1)",
        "(load (read)) (f) (define (f) 1)",
        "#lang cs61a\n(define n 1) (define (f) (define n (+ n 1)) (define list (list n)) list)",
    ];
    assert_all_warn(WarningKind::UsedBeforeDefinition, &everywhere, &as_they_are);
}

#[test]
fn a_name_defined_twice() {
    let everywhere = [
        "(define (f x) 1) (define (^f x) 2) (f 1)",
        "(define x 1) (define ^x 2)",
        "(define (go n) (go n)) (define (f) (go 1)) (go 2) (define (^go a b) a)",
        "(define (f) 1) (f) (define (f) 2) (f)",
        "(define (f) 1) (define f (list f))",
        "(define (f) (define x 1) x) (define (g) (define x 2) x)",
    ];
    let as_they_are = [
        "(define-record-type a (make-a x) a? (x get)) (define-record-type b (make-b x) b? (x ^get))",
        "#lang cs61a\n(define (f) (define (g) 1) (define (^g) 2) (g))",
        "#lang csc4101\n(define (f) 1) (define (^F) 2)",
        "#lang lisp15\nDEFINE (((G CAR))) DEFINE (((H (LAMBDA (X) (G X))) (^G CDR)))",
        "(define x 1) (let loop () x) (define x 2)",
        "(define-syntax m (syntax-rules () ((_) (define own 1)))) (m) (m)",
        "#lang cs61a\n(if (list) (define x 1) (define x 2)) (define (f y) (define y 1) y)",
    ];
    assert_all_warn(WarningKind::DefinedTwice, &everywhere, &as_they_are);
}

#[test]
fn a_procedure_as_a_test() {
    let everywhere = [
        "(define (f l) (cond (^null? l 0) (else 1)))",
        "(define (f l) (if ^null? l 0))",
        "(define (f l) (if (and l ^done?) (or ^done? l) (not ^done?))) (define (done?) #t)",
        "(define (f) (define (ready?) #t) (if ^ready? 1 2))",
        "(define nothing? null?) (define (f l) (if ^nothing? l 0))",
        "(define (f list) (if list 1 (let ((car #f)) (if car 1 2))))",
        "(define (hook) 1) (define (off) (set! hook #f)) (if hook 1 2)",
        "(define (f x) (or x car)) (define (g x) (and x car))",
    ];
    let as_they_are = [
        "(define (f n) (when ^even? n 1) (unless ^odd? n 1) (do ((i 0)) (^zero? i)))",
        "#lang csc4101\n(define (f l) (define list #f) (cond (list 1) (^null? l 0)))",
        "#lang wyas\n(define (f l) (if ^null? l 0))",
        "#lang cis352\n(let ([f (lambda (x) x)]) (if ^f 1 2))",
        "(define (f x) (cond ((and x car) => (lambda (g) (g x)))))",
        "(define-syntax try (syntax-rules () ((_ f x) (if f (f x) x)))) (try car '(1))",
        "(define-macro (try f x) `(if ,f (,f ,x) ,x)) (try car '(1))",
        "#lang cs61a\n(define f (mu () (if list 1 2)))",
    ];
    assert_all_warn(WarningKind::UncalledProcedure, &everywhere, &as_they_are);
}

#[test]
fn a_literal_of_the_wrong_type() {
    let everywhere = [
        "^(car 5)",
        "(define (f x) ^(+ x 1 \"2\") ^(length 'x) ^(cdr '()))",
        "(define (f car) (car 5))",
        "(define (f x) (append x 5) (if #f (car 5) 1) (or #t (car 5)))",
    ];
    let as_they_are = [
        "(define (f v i) ^(vector-ref '(1) i) ^(vector-set! v 'i i) ^(set-car! 5 v))",
        "(define (f x) ^(display x \"a\") ^(string-append x x x 5) ^(car 100000000000))",
        "(import (rnrs)) ^(fx+ 1.5 1)",
        "(import (prefix (scheme base) s:)) ^(s:car 5)",
        "#lang csc4101\n^(car 5)",
        "#lang cis352\n^(car 5)",
        "#lang wyas\n^(car 5) (car ())",
        "#lang scheme--\n^(- \"a\" 1) (+ \"a\" \"b\")",
        "(define (f k) (list-tail 5 k) (make-vector 100000000000 k) (expt 7 100000000000))",
        "(define (car x) x) (car 5)",
        "(import (scheme base) (srfi 64)) (guard (e (#t 1)) (car 5)) (test-error (car 5))",
        "(car 5)  ; expect error: car\n(cdr 5)\n; expect Error",
        "(define-syntax head (syntax-rules () ((_ x) (if (pair? x) (car x) x)))) (head 5)",
        "(define-syntax first (syntax-rules () ((_ x) (car x)))) (lambda (y) (first y))",
        "(define-macro (head x) `(if (pair? ,x) (car ,x) ,x)) (head 5)",
        "#lang cs61a\n(define (f) (m (car 5))) (define-macro (m x) 1) (m (car 5))",
    ];
    assert_all_warn(WarningKind::WrongType, &everywhere, &as_they_are);
}

#[test]
fn a_name_that_an_unseen_file_may_define() {
    for marked in [
        "(define (f) (^early)) (load (read)) (^late)",
        "(for-each load (read)) (^late)",
        "#lang cs61a\n(define (f name) (load name)) (^late)",
        "(too-early) (load (read))",
        "(define (load x) x) (load (read)) (late)",
    ] {
        assert_warns(WarningKind::PossiblyUnbound, marked);
    }
    let errors = Engine::new().check("t.scm", "(too-early) (load (read)) (late) (car 5)");
    let errors: Vec<_> = errors.iter().map(|error| error.message()).collect();
    assert_eq!(errors, ["unbound variable: too-early"]);
}

#[test]
fn a_test_may_guard_a_call_of_the_same_procedure() {
    for test in ["(if hook (hook 1) 0)", "(and hook (hook 1))", "(cond (hook (hook 1)))"] {
        assert_warns(WarningKind::UncalledProcedure, &format!("(define hook display) {test}"));
    }
}

#[test]
fn a_long_file_is_checked_in_time() {
    for line in ["(append '(1 2) (read))\n", "(lambda (x) (load \"missing\"))\n"] {
        let start = std::time::Instant::now();
        assert!(warnings(&line.repeat(20_000)).len() <= 50);
        assert!(start.elapsed().as_secs() < 10, "{line}");
    }
}

#[test]
fn a_hint_says_what_to_write() {
    for (code, hint) in [
        ("(lambda (l) (if null? l 0))", "write (null? l)"),
        ("(lambda (l) (cond (null? l 0)))", "write ((null? l) 0)"),
        ("(lambda (n) (cond (= n 0 1)))", "write ((= n 0) 1)"),
        ("(if even? 'yes 'no)", "write (even? …)"),
        ("(lambda (n) (cond (n 1) (error \"no\" n)))", "write (else (error \"no\" n))"),
        ("\n(f)\n(define (f) 1)", "move that of `f` above line 2"),
        ("(define x 1) (define x 2)", "write `set!` to change the value"),
        ("#lang cs61a\n(car 5)", "write a pair in its place; the call's form is (car pair)"),
    ] {
        let found = &warnings(code)[0].1.hint;
        assert!(found.ends_with(hint), "{code}: {found}");
    }
}
