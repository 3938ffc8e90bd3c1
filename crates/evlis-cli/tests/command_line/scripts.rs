//! Scripts that were written for another Scheme's top level.

use crate::evlis;

fn output(files: &[(&str, &[u8])], arguments: &[&str]) -> String {
    let run = evlis(files, arguments);
    assert_eq!((run.status, &*run.errors), (0, ""), "{arguments:?}");
    run.output
}

#[test]
fn the_values_of_a_script_or_a_program_are_printed_on_request() {
    let body = "(define x 1) x (display 'a) (newline) \"b\" (values) (values 2 3) (set! x 4) x";
    for start in ["", "#lang sicp\n", "(import (scheme base) (scheme write))"] {
        let text = format!("{start}{body}");
        let files = [("p.scm", text.as_bytes())];
        assert_eq!(output(&files, &["--print-values", "p.scm"]), "1\na\n\"b\"\n2 3\n4\n");
        assert_eq!(output(&files, &["p.scm"]), "a\n");
    }
    assert_eq!(output(&[], &["--print-values", "-e", "1 2"]), "1\n2\n");
}

#[test]
fn case_is_folded_on_request_in_loaded_files_too() {
    let files: [(_, &[u8]); 2] = [
        ("p.scm", b"(LOAD \"q.scm\") (Write (LIST size 'Name '|Bar| \"Text\"))"),
        ("q.scm", b"(DEFINE SIZE 3)"),
    ];
    assert_eq!(output(&files, &["--fold-case", "p.scm"]), "(3 name Bar \"Text\")");
    assert_eq!(evlis(&files, &["p.scm"]).status, 1);
}

const NEIGHBOURS: [(&str, &[u8]); 3] = [
    ("a/main.scm", b"(load-relative \"b/part\") (write size)"),
    ("a/b/part.scm", b"(load \"size.scm\")"),
    ("a/b/size.scm", b"(define size 3)"),
];

#[test]
fn a_script_loads_its_neighbours_from_any_directory_and_a_check_follows_it() {
    assert_eq!(output(&NEIGHBOURS, &["a/main.scm"]), "3");
    assert_eq!(output(&NEIGHBOURS, &["--allow-read", "a", "a/main.scm"]), "3");
    assert_eq!(evlis(&NEIGHBOURS, &["check", "a/main.scm"]).status, 0);
}

#[test]
fn a_file_in_the_working_directory_is_loaded_before_a_neighbour() {
    let mut files = NEIGHBOURS.to_vec();
    files.push(("size.scm", b"(define size 4)"));
    assert_eq!(output(&files, &["a/main.scm"]), "4");
}

#[test]
fn the_sandbox_neither_shows_nor_changes_the_working_directory() {
    for text in ["(chdir \"a\")", "(pwd)", "(current-load-pathname)"] {
        let run = evlis(&[("a/p.scm", text.as_bytes())], &["--allow-read", "a", "a/p.scm"]);
        assert!(run.errors.contains("the sandbox does not allow"), "{text}: {}", run.errors);
    }
}

#[cfg(unix)]
#[test]
fn files_and_processes_follow_a_change_of_directory() {
    let text =
        "(chdir \"a/b\") (rename-file \"part.scm\" \"x.scm\") (run-process '(\"ls\")) (void)";
    assert_eq!(output(&NEIGHBOURS, &["-e", text]), "size.scm\nx.scm\n");
}

#[test]
fn read_skips_a_byte_order_mark() {
    let files = [("data", "\u{feff}(port 80)".as_bytes())];
    assert_eq!(output(&files, &["-e", "(call-with-input-file \"data\" read)"]), "(port 80)\n");
}

#[test]
fn a_library_of_the_users_decides_between_script_and_program_and_runs_once() {
    let library = |exports| {
        format!(
            "(define-library (own) (export {exports}) (import (scheme base) (scheme write))
               (begin (define size 3) (display \"loaded \")))"
        )
    };
    let text = "(import (own)) (define x (list size)) (write (first x))";
    let (plain, with_define) = (library("size"), library("size define"));
    let files = [("p.scm", text.as_bytes()), ("own.sld", plain.as_bytes())];
    assert_eq!(output(&files, &["p.scm"]), "loaded 3");
    assert_eq!(evlis(&files, &["check", "p.scm"]).status, 0);
    assert_eq!(output(&[], &["-e", &format!("{plain} {text}")]), "loaded 3");
    let run = evlis(&[], &["-e", &format!("{with_define} {text}")]);
    assert_eq!(run.output, "loaded ");
    assert!(run.errors.contains("unbound variable: list"), "{}", run.errors);
}
