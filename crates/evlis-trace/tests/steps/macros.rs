//! The program's own macros: their variables and their expansions.

use crate::tracing::{rows, says, trace};

const SWAP: &str = "
(define-syntax swap! (syntax-rules () ((_ a b) (let ((tmp a)) (set! a b) (set! b tmp)))))
(define tmp 1) (define other 2)
(swap! tmp other)
";

#[test]
fn a_macros_variable_has_a_name_of_its_own() {
    let source = format!("{SWAP} (swap! other tmp)");
    says(&source, &["bind `tmp₁` to `1`", "in Global, change `tmp` to `2`", "bind `tmp₂` to `1`"]);
    assert_eq!(rows(&trace(&source), "change `tmp`", "f1"), ["=Global", "tmp₁=1"]);
}

#[test]
fn a_macros_procedures_and_definitions_are_renamed_too() {
    let source = "(define-syntax count-to (syntax-rules () ((_ n) (begin (define total 0)
            (let loop () (when (< total n) (set! total (+ total 1)) (loop)))))))
        (define total 'mine) (count-to 1)";
    let log = says(source, &["define `total₁` as `0`", "apply `loop₁`", "change `total₁` to `1`"]);
    assert!(log.contains("this is a tail call"), "{log}");
    assert_eq!(rows(&trace(source), "the program ends", "Global"), ["total=mine", "total₁=1"]);
}
