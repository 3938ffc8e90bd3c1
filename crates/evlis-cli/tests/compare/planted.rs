//! Interpreters with planted bugs, and with none.

use crate::{EVLIS, INTERPRETER, LANGUAGES, Report, compare};

const MAX_TOKENS: usize = 25;

/// Brackets and quotation marks count too.
fn tokens(program: &str) -> usize {
    let marks = ['(', ')', '[', ']', '\''];
    program.matches(marks).count() + program.replace(marks, " ").split_whitespace().count()
}

fn with_bugs(language: &str, options: &[&str], bugs: &[&str]) -> Report {
    compare(language, options, &[&[EVLIS, INTERPRETER, language], bugs].concat())
}

/// Each bug is paired with the feature that must show it.
fn check(language: &str, bugs: &[(&str, &str)]) {
    with_bugs(language, &[], &[]).expect(0, "no findings");
    for (bug, feature) in bugs {
        let report = with_bugs(language, &["--only", feature, "--count", "20"], &[bug]);
        for program in report.expect(1, &format!("1. {feature}: ")).fields("program") {
            assert!(tokens(&program) <= MAX_TOKENS, "{bug}: {program}");
        }
    }
}

#[test]
fn cis352() {
    check(
        "cis352",
        &[
            ("dynamic-scope", "closures"),
            ("right-to-left", "order of evaluation"),
            ("operands-twice", "order of evaluation"),
            ("lost-assignment", "assignment"),
            ("local-assignment", "assignment"),
            ("copied-environment", "assignment"),
            ("sequential-let", "shadowing"),
            ("zero-is-false", "conditionals"),
            ("eager-if", "conditionals"),
            ("extra-arguments", "errors"),
        ],
    );
}

#[test]
fn cs61a() {
    check(
        "cs61a",
        &[
            ("dynamic-scope", "closures"),
            ("right-to-left", "order of evaluation"),
            ("lost-assignment", "assignment"),
            ("global-define", "shadowing"),
            ("no-short-circuit", "conditionals"),
            ("floor-division", "arithmetic"),
        ],
    );
}

#[test]
fn csc4101() {
    check(
        "csc4101",
        &[
            ("dynamic-scope", "closures"),
            ("right-to-left", "order of evaluation"),
            ("local-assignment", "assignment"),
            ("sequential-let", "shadowing"),
            ("short-rest", "rest parameters"),
            ("no-wrapping", "arithmetic"),
        ],
    );
}

#[test]
fn lisp15() {
    check(
        "lisp15",
        &[
            ("lexical-scope", "dynamic scope"),
            ("oldest-binding", "shadowing"),
            ("lost-label", "recursion"),
            ("eager-cond", "order of evaluation"),
            ("nil-is-no-atom", "basics"),
            ("unbound-is-zero", "errors"),
        ],
    );
}

#[test]
fn scheme_minus_minus() {
    check(
        "scheme--",
        &[
            ("dynamic-scope", "closures"),
            ("eager-val", "laziness"),
            ("eager-arguments", "laziness"),
            ("eager-patterns", "laziness"),
            ("call-by-name", "order of evaluation with trace"),
            ("oldest-class", "shadowing"),
            ("any-parameter", "errors"),
            ("floor-division", "arithmetic"),
        ],
    );
}

#[test]
fn wyas() {
    check(
        "wyas",
        &[
            ("dynamic-scope", "closures"),
            ("sequential-let", "shadowing"),
            ("leaking-define", "shadowing"),
            ("eager-if", "conditionals"),
            ("any-test", "errors"),
        ],
    );
}

#[test]
fn a_bug_that_needs_a_longer_program_is_found() {
    for (language, bug, feature) in
        [("lisp15", "quoted-closure", "dynamic scope"), ("wyas", "overwriting-define", "closures")]
    {
        with_bugs(language, &["--only", feature, "--count", "5"], &[bug])
            .expect(1, &format!("1. {feature}: "));
    }
}

#[test]
fn a_feature_includes_its_parts() {
    let report = with_bugs("scheme--", &["--only", "laziness,order", "--count", "12"], &["trace"]);
    report.expect(0, "laziness with sharing").expect(0, "with trace  left out");
}

#[test]
fn evlis_agrees_with_itself() {
    for language in LANGUAGES {
        for (options, input) in [("--seed=1", "-"), ("--seed=2", "{}"), ("--prompt", "-i")] {
            compare(language, &[options, "--count=40"], &[EVLIS, "--lang", language, input])
                .expect(0, "40 programs, no findings");
        }
    }
}

#[test]
fn a_large_program_is_shrunk() {
    for seed in ["1", "2", "3"] {
        let options = ["--only", "combinations", "--seed", seed];
        let report = with_bugs("cis352", &options, &["lost-assignment"]);
        let program = &report.expect(1, "1. combinations: ").fields("program")[0];
        assert!(tokens(program) <= MAX_TOKENS && program.contains("set!"), "{program}");
    }
}

#[test]
fn a_half_finished_interpreter_gets_one_finding_for_each_fault() {
    let report = with_bugs("cis352", &[], &["if", "dynamic-scope", "lost-assignment"]);
    for part in ["1. conditionals: ", "2. closures: ", "3. assignment: ", ", 3 findings"] {
        report.expect(1, part);
    }
}

#[test]
fn an_optional_feature_is_required_only_when_it_is_asked_for() {
    let report = with_bugs("cs61a", &["--count", "34"], &["set!"]);
    let row = report.expect(0, "").text.lines().find(|line| line.starts_with("assignment"));
    assert!(row.is_some_and(|row| row.contains("left out")), "{}", report.text);
    with_bugs("cs61a", &["--only", "assignment"], &["set!"]).expect(1, "1. assignment: it fails");
}

#[test]
fn the_example_has_the_bug_that_the_manual_shows() {
    let root = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
    let example = format!("{root}/examples/compare/interpreter.scm");
    for (page, options) in [("docs/compare.md", &[][..]), ("README.md", &["--only", "closures"])] {
        let report = compare("cis352", options, &[EVLIS, &example]);
        let page = std::fs::read_to_string(format!("{root}/{page}")).unwrap();
        let finding = report.expect(1, ", 1 finding").text.split("\n\n").next().unwrap();
        assert!(page.contains(finding), "{finding}");
    }
}
