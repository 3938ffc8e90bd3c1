//! Libraries in the folders where package managers install them.

use super::evlis;

const PROGRAM: &[u8] = b"(import (rnrs) (shelf book)) (display title)";
const LIBRARY: &[u8] =
    b"(library (shelf book) (export title) (import (rnrs)) (define title 'Emma))";

#[test]
fn a_library_is_found_where_akku_and_snow_put_it() {
    for file in [
        "bin/shelf/book.sls",
        ".akku/lib/shelf/book.sls",
        ".akku/lib/shelf/book.chezscheme.sls",
        ".akku/lib/shelf/book/main.sls",
        "lib/shelf/book.sld",
        "shelf/book.ss",
    ] {
        let run = evlis(&[("bin/main.sps", PROGRAM), (file, LIBRARY)], &["bin/main.sps"]);
        assert_eq!((&*run.output, &*run.errors), ("Emma", ""), "{file}");
    }
}

#[test]
fn a_script_with_a_librarys_name_is_passed_over() {
    let script = ("shelf/book.scm", &b"(display 'ran)"[..]);
    let run = evlis(&[("main.sps", PROGRAM), script], &["main.sps"]);
    assert!(run.errors.contains("looked for shelf/book.sls"), "{}", run.errors);
    let files = [("main.sps", PROGRAM), script, ("lib/shelf/book.sls", LIBRARY)];
    assert_eq!(evlis(&files, &["main.sps"]).output, "Emma");
}

#[test]
fn the_sandbox_does_not_open_a_package_folder_by_itself() {
    let files = [("bin/main.sps", PROGRAM), (".akku/lib/shelf/book.sls", LIBRARY)];
    assert_eq!(evlis(&files, &["--sandbox", "bin/main.sps"]).status, 1);
    assert_eq!(evlis(&files, &["--sandbox", "--allow-read", ".", "bin/main.sps"]).output, "Emma");
}

#[test]
fn include_also_tries_the_library_folders_and_the_working_directory() {
    let files = [
        ("bin/main.scm", &br#"(include "a.scm" "b.scm" "c.scm")"#[..]),
        ("bin/a.scm", b"(display 1)"),
        ("a.scm", b"(display 'wrong)"),
        ("more/b.scm", b"(display 2)"),
        ("c.scm", b"(display 3)"),
    ];
    assert_eq!(evlis(&files, &["-I", "more", "bin/main.scm"]).output, "123");
}

#[test]
fn a_files_ending_can_choose_the_r6rs_reader() {
    let program = br"(import (rnrs)) (write (list '\x41;b 1.5|53))";
    assert_eq!(evlis(&[("main.sps", program)], &["main.sps"]).output, "(Ab 1.5)");
}

#[test]
fn a_program_keeps_its_own_copy_of_a_newer_built_in_library() {
    let output = |number: u8| {
        let library = format!(
            "(define-library (srfi {number}) (export own) (import (scheme base)) (begin (define own 1)))"
        );
        let files = [(&*format!("srfi/{number}.sld"), library.as_bytes())];
        evlis(&files, &["-e", &format!("(import (scheme base) (srfi {number})) own")]).output
    };
    assert_eq!([output(60), output(1)], ["1\n", ""]);
}
