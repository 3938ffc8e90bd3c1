//! The flags that bound a program, in each language.

use crate::{command, evlis, folder};

/// An endless loop, and an endless recursion through `deep`.
const PROGRAMS: [(&str, &str, &str); 7] = [
    ("r7rs", "(define (f) (f)) (f)", "(define (deep) (+ 1 (deep))) (deep)"),
    (
        "cis352",
        "((lambda (f) (f f)) (lambda (f) (f f)))",
        "(let ([deep (lambda (f) (+ 1 (f f)))]) (deep deep))",
    ),
    ("cs61a", "(define (f) (f)) (f)", "(define (deep) (+ 1 (deep))) (deep)"),
    ("csc4101", "(define (f) (f)) (f)", "(define (deep) (b+ 1 (deep))) (deep)"),
    (
        "lisp15",
        "DEFINE (((G (LAMBDA () (G))))) G ()",
        "DEFINE (((DEEP (LAMBDA () (CAR (DEEP)))))) DEEP ()",
    ),
    (
        "scheme--",
        "((lambda (f) (f f)) (lambda (f) (f f)))",
        "(def deep (lambda () (+ 1 (deep))) (deep))",
    ),
    ("wyas", "(define (f n) (f n)) (f 1)", "(define (deep n) (+ 1 (deep n))) (deep 1)"),
];

#[test]
fn each_limit_binds_each_language() {
    for (language, spin, recurse) in PROGRAMS {
        for (limit, program, cause) in [
            (["--timeout", "50ms"], spin, "out of time"),
            (["--fuel", "10000"], spin, "out of fuel"),
            (["--max-heap", "16M"], recurse, "recursion too deep in deep"),
        ] {
            let run = evlis(&[], &[&["--lang", language, "-e", program], &limit[..]].concat());
            assert!(
                run.status == 3 && run.errors.to_lowercase().contains(cause),
                "{language}: {}",
                run.errors
            );
        }
    }
}

#[test]
fn fuel_stops_at_the_same_point_on_every_run() {
    let program = "(do ((i 0 (+ i 1))) (#f) (when (= 0 (modulo i 7)) (display (length (iota 10))) (display i)))";
    let outputs = ["off", "auto", "auto", "eager"]
        .map(|mode| evlis(&[], &["--jit", mode, "--fuel", "200000", "-e", program]).output);
    assert!(outputs[0].len() > 1000 && outputs.iter().all(|output| *output == outputs[0]));
}

#[test]
fn a_macro_that_never_ends_is_a_limit() {
    let program = "(define-syntax grow (syntax-rules () ((_ x ...) (grow x ... x ...)))) (grow 1)";
    for limit in [["--fuel", "1000"], ["--timeout", "10ms"], ["--jit", "off"]] {
        assert_eq!(evlis(&[], &[&["-e", program], &limit[..]].concat()).status, 3);
    }
}

#[test]
#[cfg(unix)]
fn a_deadline_ends_a_wait_for_input() {
    let folder = folder(&[]);
    let mut child = command(folder.path(), &["--timeout", "50ms", "-e", "(read)"]).spawn().unwrap();
    let _open = child.stdin.take();
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
#[cfg(target_os = "linux")]
fn input_that_never_ends_is_a_limit() {
    for reader in ["read", "read-line"] {
        let program = format!("({reader} (open-input-file \"/dev/zero\"))");
        assert_eq!(evlis(&[], &["--max-heap", "8M", "-e", &program]).status, 3);
    }
}
