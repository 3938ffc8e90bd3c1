//! How data, built-ins and continuations are put into words.

use crate::tracing::{column, rows, says, trace};

#[track_caller]
fn has_pending(source: &str, wanted: &[&str]) {
    let pending = column(&trace(source), "pending", "text");
    for text in wanted {
        assert!(pending.iter().any(|it| it == text), "{text} is not among {pending:#?}");
    }
}

#[test]
fn a_pending_application_quotes_its_data() {
    let source = r#"(define (square x) (* x x)) (define (f . all) all)
        (f square '(1 2)) (f 'a '() "b" #\c 4 #(5)) (list (cdr '(1 2)) (f))"#;
    has_pending(source, &["(f '(#<closure square> (1 2)))", "(cdr '(1 2))", "(list '(2) (f))"]);
    let source = r#"(define (f a b c d e) a) (f f '(1 2) 'a '() "b")"#;
    has_pending(source, &[r#"(f f '(1 2) 'a '() "b")"#]);
    has_pending("#lang cs61a\n(define (f x) x) (f '(a))", &["(f '(a))"]);
    let source = "#lang lisp15\n(LAMBDA (X Y) (CONS X Y)) (A NIL)";
    has_pending(source, &["(CONS (QUOTE A) NIL)"]);
}

#[test]
fn a_built_in_does_not_look_like_a_symbol() {
    let source = "(define (f g name) (list g name)) (define both (f + '+))";
    has_pending(source, &["(f #<built-in +> '+)"]);
    says(
        source,
        &["apply `f` to the built-in `+` and the symbol `+`", "returns `(#<built-in +> +)`"],
    );
    assert_eq!(rows(&trace(source), "apply `f`", "f1"), ["=Global", "g=built-in +", "name=+"]);
}

#[test]
fn long_text_is_cut_between_names() {
    let name = "a-name-that-is-longer-than-the-usual-limit";
    let source = format!("(define ({name} x) x) (list ({name} 1) ({name} 2))");
    says(&source, &[&format!("evaluate `(list ({name} 1) …`"), &format!("apply `{name}` to")]);
}

#[test]
fn a_continuation_says_what_it_will_do() {
    says(
        "(display (+ 1 (call/cc (lambda (k) (* 2 (k 5))))))",
        &[
            "a continuation (next: `(+ 1 □)`, then `(display □)`)",
            "drop what is pending, and go on with `(+ 1 □)`, then `(display □)`",
        ],
    );
    let next = |source: &str, words: &str| {
        says(&source.replace("HERE", "(call/cc (lambda (k) 1))"), &[&format!("(next: {words})")]);
    };
    next("HERE", "the top level");
    next("(define (f) HERE) (display (f))", "`(display □)`");
    next("(define (f) HERE (newline) 2) (- (f))", "`(newline) 2`, then `(- □)`");
    next("(define (f) HERE) (if (f) 'yes 'no)", "`(if □ 'yes 'no)`");
    next("(for-each (lambda (x) HERE) '(1))", "the rest of `(for-each λ(x) '(1))`");
    next("(let ((a-long-name 1) (another 2) (b HERE)) b)", "`(let … (b □)) b)`");
    next("(- (- 1 (- 2 HERE)))", "`(- 2 □)`, then `(- 1 □)`, then more");
}

#[test]
fn rackets_own_forms_keep_their_workings_to_themselves() {
    let source = "#lang racket\n(struct posn (x y))
        (for/list ([i '(1)]) (match (posn i 2) [(posn a _) (+ a (posn-y (posn 3 4)))]))";
    let log = says(source, &["evaluate `(for/list", "bind `i` to `1`", "which gives `4`"]);
    assert!(!log.contains('₁') && !log.contains("no arguments"), "{log}");
}

#[test]
fn a_promise_of_several_expressions_shows_them_all() {
    says("(define p (delay (begin (newline) 42)))", &["a promise of `(newline) 42`"]);
}
