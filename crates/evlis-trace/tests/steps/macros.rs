//! The program's own macros: their variables and their expansions.

use serde_json::json;

use crate::tracing::{column, json, rows, says, trace};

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

fn expansions(source: &str) -> Vec<String> {
    column(&trace(source), "expansions", "text")
}

#[test]
fn a_use_has_its_expansion_in_the_log_and_the_json() {
    let text = "(let ((tmp₁ tmp))\n  (set! tmp other)\n  (set! other tmp₁))";
    let (form, start) = ("(swap! tmp other)", SWAP.find("(swap! tmp").unwrap());
    let span = json!({ "source": 0, "start": start, "end": start + form.len() });
    assert_eq!(
        json(&trace(SWAP))["expansions"],
        json!([{ "span": span, "use": form, "text": text, "renamed": ["tmp₁"], "inner": [] }])
    );
    assert!(!column(&trace(SWAP), "pending", "text").contains(&"(swap! 1 other)".into()));
    says(SWAP, &["evaluate `(swap!", "macro: `(swap! tmp other)` expands to", "(let ((tmp₁ tmp))"]);
}

#[test]
fn every_kind_of_macro_has_expansions() {
    let kinds = [
        "(lambda (form) (syntax-case form () ((_ e) #'(let ((v e)) (list v 'v)))))",
        "(er-macro-transformer (lambda (form r same?)
           `(,(r 'let) ((,(r 'v) ,(cadr form))) (,(r 'list) ,(r 'v) 'v))))",
    ];
    for kind in kinds {
        let texts = expansions(&format!("(define-syntax m {kind}) (m (+ 1 2))"));
        assert!(
            texts.len() == 1 && texts[0].starts_with("(let ((v₁ (+ 1 2))) (list v₁ '"),
            "{texts:?}"
        );
    }
    let source =
        "#lang racket\n(struct p (x)) (define-syntax-rule (m e) (let ([v e]) v)) (m (p 1))";
    assert_eq!(expansions(source), ["(let ((v₁ (p 1))) v₁)"]);
    for language in ["r7rs", "cs61a"] {
        let source =
            format!("#lang {language}\n(define-macro (m e) `(let ((v ,e)) v)) (m '(a \"b\"))");
        assert_eq!(expansions(&source), ["(let ((v '(a \"b\"))) v)"]);
    }
    assert_eq!(expansions("(do ((i 0 (+ i 1))) ((= i 1)) (when #t (delay i)))"), [""; 0]);
}

#[test]
fn a_quoted_name_is_not_a_variable() {
    let source = "(define-syntax m (syntax-rules () ((_) (let ((v 1)) (list 'v `(v ,v)))))) (m)";
    assert_eq!(expansions(source), ["(let ((v₁ 1)) (list 'v `(v ,v₁)))"]);
}

#[test]
fn the_uses_in_an_expansion_are_linked_to_theirs() {
    let rules = "(define-syntax sum (syntax-rules () ((_) 0) ((_ a b ...) (+ a (sum b ...)))))";
    let procedure =
        "(define-macro (sum . all) (if (null? all) 0 (list '+ (car all) (cons 'sum (cdr all)))))";
    for definition in [rules, procedure, &format!("#lang cs61a\n{procedure}")] {
        let source = format!("{definition} (sum 1 2)");
        assert_eq!(expansions(&source), ["(+ 1 (sum 2))", "(+ 2 (sum))", "0"]);
        let all = &json(&trace(&source))["expansions"];
        assert_eq!(json!([0, 1, 2].map(|at| &all[at]["inner"])), json!([[1], [2], []]));
        assert!(all[0]["span"].is_object() && all[1]["span"].is_null(), "{all}");
        says(&source, &["`(sum 1 2)` expands", "`(sum 2)` expands", "`(sum)` expands"]);
    }
}

#[test]
fn an_endless_macro_leaves_a_small_trace() {
    let source =
        "(define-syntax grow (syntax-rules () ((_ x ...) (list (grow x ... x ...))))) (grow 1)";
    let trace = trace(source);
    assert_eq!(column(&trace, "expansions", "text")[0], "(list (grow 1 1))");
    assert!(trace.to_json().len() < 200_000);
}
