//! What the steps say, in each language.

mod macros;
mod tracing;
mod wording;

use evlis::Engine;
use evlis_trace::Ending;
use tracing::{program, rows, says, trace, trace_with};

#[test]
fn the_log_alternates_eval_and_apply() {
    let expected = "\
 1  start in the global environment
 2  in Global, define `square` as a closure whose environment is Global
 3  evaluate `(display (square 3))` in Global
 4    evaluate `(square 3)` in Global
 5      look up `square` in Global: the closure `square`
 6    apply `square` to `3` in a new frame f1, whose parent is Global
 7      evaluate `(* x x)` in f1
 8        look up `x` in f1: `3`
 9        look up `x` in f1: `3`
10      apply `*` to `3` and `3`, which gives `9`
11    `square` returns `9` from f1
12  apply `display` to `9`
    output: 9
13  the program ends
";
    let log = trace("(define (square x) (* x x)) (display (square 3))").to_text();
    assert_eq!(log.trim_start(), expected);
}

#[test]
fn built_in_macros_and_the_library_show_nothing_of_their_own() {
    let log = says(
        &program("control.scm"),
        &[
            "apply `stream-cdr` to",
            "force the promise of `(from (+ n 1))`, in f1",
            "call the continuation with `5`",
            "apply `+` to `1` and `5`, which gives `6`",
            "evaluate `(swap! x y)`",
            "bind `held₁` to `1` in a new frame f7",
            "in f5, change `x` to `2`",
            "apply `loop` to `1` in a new frame f10, whose parent is f8; this is a tail call",
            "bind `problem` to `oops`",
            "the program fails: car: expected a pair, got 5",
        ],
    );
    assert!(!log.contains('%'), "{log}");
}

#[test]
fn a_program_with_imports_has_the_same_steps() {
    let source = "(define (f x) (let ((y x)) `(a ,y ,@(list y)))) (f (or #f 2))";
    let imported = format!("(import (scheme base)) {source}");
    assert_eq!(trace(&imported).to_text(), trace(source).to_text());
    says(source, &["bind `y` to `2`", "apply `list` to `2`", "gives `(a 2 2)`"]);
}

#[test]
fn a_built_in_goes_by_its_own_name() {
    let source = "(define first car) (first '(1)) ((begin cdr) '(2)) (cond (3 => -))";
    says(source, &["apply `car` to `(1)`", "apply `cdr` to `(2)`", "apply `-` to `3`"]);
}

#[test]
fn a_continuation_that_is_called_again_brings_its_stack_back() {
    let source = "(define k #f) (define n 0)
        (define (f) (+ 100 (call/cc (lambda (here) (set! k here) 0))))
        (define (g) (display (f)) (set! n (+ n 1)) (if (< n 2) (k n)))
        (g)";
    says(
        source,
        &["`f` returns `100` from f2", "call the continuation", "`f` returns `101` from f2"],
    );
    let rows = rows(&trace(source), "call the continuation", "continuation");
    assert_eq!(rows[..3], ["next=(+ 100 □)", "from=f2", "then=(display □)"]);
    assert!(rows[3].starts_with("then=(set! n (+ n 1))"), "{rows:?}");
}

#[test]
fn a_closure_that_only_the_library_holds_keeps_its_frame() {
    let source =
        "(define (f n) (stream-map (lambda (x) (+ x n)) (stream 1 2))) (define s (f 5)) 's";
    assert_eq!(rows(&trace(source), "the program ends", "f1"), ["=Global", "n=5"]);
}

#[test]
fn scheme_minus_minus_forces_as_its_handout_describes() {
    says(
        &program("by-need.scm"),
        &[
            "apply `double` to a promise of `m`",
            "force the promise of `m`, in f3",
            "force the promise of `(* 2 3)`, in f2",
            "look up `n` in f4: a forced promise that keeps `6`",
        ],
    );
}

#[test]
fn cis352_has_the_addresses_that_its_store_prints() {
    let source = program("counter.scm");
    for shows_store in [false, true] {
        let trace = trace_with(Engine::builder().show_store(shows_store), &source, 100);
        assert_eq!(rows(&trace, "store `7`", "f2"), ["=Global", "n=n1"]);
        assert_eq!(rows(&trace, "store `7`", "n1"), ["=7"]);
        assert_eq!(trace.output().contains("(n1 . 7)"), shows_store);
    }
}

#[test]
fn a_mu_extends_its_callers_frame() {
    let source = program("mu.scm");
    assert_eq!(rows(&trace(&source), "apply `add-n`", "f2"), ["=f1", "x=1"]);
    says(&source, &["find it in f1: `20`", "apply the macro `twice`", "apply `print` to `hi`"]);
}

#[test]
fn lisp15_shows_the_whole_association_list() {
    let list = rows(&trace(&program("maplist.scm")), "apply `FN` to `B`", "Association list");
    let names: Vec<_> = list.iter().map(|row| row.split('=').next().unwrap()).collect();
    assert_eq!(names, ["Y", "X", "FN", "X", "FN", "L", "MARK"]);
    assert_eq!([&list[1], &list[3]], ["X=(B)", "X=(A B)"]);
}

#[test]
fn csc4101_finds_built_ins_in_their_own_frame() {
    let trace = trace(&program("built-in.scm"));
    let built_ins = ["display=built-in display", "+=built-in +", "b*=built-in b*"];
    assert_eq!(rows(&trace, "the program ends", "Built-in"), built_ins);
    assert_eq!(rows(&trace, "define `once`", "f1")[2..], ["x=3", "once=9"]);
}

#[test]
fn wyas_binds_a_flat_let_in_one_frame() {
    says(&program("flat-let.scm"), &["in f1, define `square`", "bind `pi` to `3` and `s` to `4`"]);
}

#[test]
fn collections_change_nothing() {
    for name in ["account.scm", "control.scm", "data.scm", "mu.scm", "by-need.scm"] {
        let stressed = trace_with(
            evlis_engine::tools::stress_collector(Engine::builder()),
            &program(name),
            10_000,
        );
        assert!(stressed.to_json() == trace(&program(name)).to_json(), "{name}");
    }
}

#[test]
fn the_limit_is_exact_and_cannot_be_caught() {
    let source = "(define (f) (guard (e (#t (f))) (f))) (f)";
    let trace = trace_with(Engine::builder(), source, 500);
    assert_eq!((trace.step_count(), trace.ending()), (500, Ending::OutOfSteps));
    let endings = [2, 3].map(|steps| trace_with(Engine::builder(), "(define x 1)", steps).ending());
    assert_eq!(endings, [Ending::OutOfSteps, Ending::Finished]);
}

#[test]
fn a_loop_that_a_macro_hides_ends_too() {
    let source = "(define-syntax spin (syntax-rules () ((_) (let again () (again))))) (spin)";
    assert_eq!(trace_with(Engine::builder(), source, 100).ending(), Ending::OutOfSteps);
}

#[test]
fn size_is_linear_in_the_steps() {
    let deep = "(define (deeper n) (+ 1 (deeper (+ n 1)))) (deeper 0)";
    for source in [deep, &program("long-sort.scm"), &program("long-tree.scm")] {
        let size = |steps| trace_with(Engine::builder(), source, steps).to_html().len();
        // By 10,000 steps these pictures have reached their limits, so a step's cost is steady.
        let [usual, double] = [10_000, 20_000].map(size);
        assert!(usual < 3_000_000 && double < usual * 5 / 2, "{usual} and then {double} bytes");
    }
}
