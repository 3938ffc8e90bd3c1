//! `evlis check` on folders, with warnings, and with `load`.

use crate::evlis;

/// The status, and the first line of each message.
fn check(files: &[(&str, &str)], arguments: &[&str]) -> (i32, Vec<String>) {
    let files: Vec<_> = files.iter().map(|(name, text)| (*name, text.as_bytes())).collect();
    let run = evlis(&files, &[&["check"], arguments].concat());
    assert_eq!(run.output, "");
    let messages = run.errors.split("\n\n").filter_map(|message| message.lines().next());
    (run.status, messages.map(|line| line.replace('\\', "/")).collect())
}

#[track_caller]
fn assert_finds(found: (i32, Vec<String>), status: i32, starts: &[&str]) {
    let agree = found.1.iter().zip(starts).all(|(line, start)| line.starts_with(start));
    assert!(agree && found.1.len() == starts.len() && found.0 == status, "{found:#?}");
}

#[test]
fn a_warning_has_its_place_and_a_hint_and_leaves_the_status_alone() {
    let run = evlis(&[("p.scm", b"(define (f l)\n  (if null? l 0))")], &["check", "p.scm"]);
    let expected = "\
p.scm:2:7: warning: the procedure `null?` is not called, so this test is always true
2 |   (if null? l 0))
  |       ^^^^^
  help: a call needs parentheses: write (null? l)

";
    assert_eq!((run.status, &*run.errors), (0, expected));
    let found = check(&[("p.scm", "#lang cs61a\n(car 5) (missing)")], &["p.scm"]);
    assert_finds(found, 1, &["p.scm:2:10: Error: unknown", "p.scm:2:1: warning: car: expected"]);
}

#[test]
fn a_folder_is_searched_for_scheme_files_that_are_not_hidden() {
    let files = [
        ("src/b.rkt", "#lang racket\n(car 5)"),
        ("src/a/deep.scm", "(missing)"),
        ("src/.git/hook.scm", "("),
        ("src/.#lock.scm", "("),
        ("src/notes.txt", "("),
    ];
    let starts = ["src/a/deep.scm:1:2: error", "src/b.rkt:2:1: warning"];
    assert_finds(check(&files, &["src"]), 1, &starts);
    assert_finds(check(&files, &["src/.git"]), 1, &["src/.git/hook.scm:1:1: error"]);
    assert_finds(check(&files[4..], &["src"]), 2, &["error: there are no Scheme files in src"]);
}

#[test]
fn a_file_that_cannot_be_read_does_not_stop_the_rest() {
    let found = check(&[("p.scm", "(missing)")], &["absent.scm", "p.scm"]);
    assert_finds(found, 2, &["error: cannot read absent.scm", "p.scm:1:2: error"]);
}

#[test]
fn a_file_that_others_read_is_reported_once_and_as_they_see_it() {
    let files = [
        ("d/one.scm", "(define (given) 1) (load \"part.scm\")"),
        ("d/two.scm", "(define (given) 2) (load \"part.scm\")"),
        ("d/part.scm", "(given) (missing)"),
        ("d/ping.scm", "(lambda (x) (load \"pong.scm\"))"),
        ("d/pong.scm", "(lambda (x) (load \"ping.scm\") (car 5))"),
    ];
    let starts = ["d/part.scm:1:10: error", "d/pong.scm:1:31: warning"];
    assert_finds(check(&files, &["d"]), 1, &starts);
}

#[test]
fn a_load_is_followed_if_it_can_be() {
    let helpers = ("helpers.scm", "(define (helper) nil)");
    for (program, status, starts) in [
        ("#lang cs61a\n(load 'helpers) (helper) (helper 1)", 1, &["p.scm:2:26: Error"][..]),
        ("(load (read)) (helper)", 0, &["p.scm:1:16: warning: possibly unbound variable: helper"]),
        (
            "(load \"no.scm\") (helper)",
            1,
            &["p.scm:1:1: error: cannot read", "p.scm:1:18: warning"],
        ),
        ("(if (file-exists? \"no.scm\") (load \"no.scm\"))", 0, &["p.scm:1:29: warning: cannot"]),
        ("(guard (e (#t 1)) (load \"no.scm\"))", 0, &[]),
    ] {
        assert_finds(check(&[("p.scm", program), helpers], &["p.scm"]), status, starts);
    }
}
