//! R6RS's ports on files, and bytes on the standard streams.

use crate::{command, evlis, finish, folder};

const PRELUDE: &str = "(import (rnrs))
    (define (contents name) (call-with-port (open-file-input-port name) get-bytevector-all))
    (define (outcome thunk)
      (guard (e ((i/o-file-already-exists-error? e) (list 'exists (i/o-error-filename e)))
                ((i/o-file-does-not-exist-error? e) (list 'missing (i/o-error-filename e)))
                ((i/o-file-protection-error? e) (list 'protected (i/o-error-filename e))))
        (thunk)))";

/// What the expression gives, in a folder where the file `data` has these bytes.
fn value_with(options: &[&str], data: &[u8], expression: &str) -> String {
    let program = format!("{PRELUDE} (write {expression})");
    let run = evlis(&[("data", data)], &[options, &["-e", &program]].concat());
    assert_eq!(run.errors, "", "{expression}");
    run.output
}

#[test]
fn file_options_decide_what_happens_to_a_file() {
    for (name, options, expected) in [
        ("new", "", "#vu8(9)"),
        ("new", "no-create", r#"(missing "new")"#),
        ("new", "no-fail no-truncate", "#vu8(9)"),
        ("data", "", r#"(exists "data")"#),
        ("data", "no-truncate", r#"(exists "data")"#),
        ("data", "no-create", "#vu8(9)"),
        ("data", "no-fail", "#vu8(9)"),
        ("data", "no-fail no-truncate", "#vu8(9 2)"),
    ] {
        let expression = format!(
            "(outcome (lambda ()
               (call-with-port (open-file-output-port {name:?} (file-options {options}))
                 (lambda (port) (put-u8 port 9)))
               (contents {name:?})))"
        );
        assert_eq!(value_with(&[], &[1, 2], &expression), expected, "{name}: {options}");
    }
}

#[test]
fn simple_output_makes_only_new_files() {
    let expression = r#"(begin
        (with-output-to-file "a" (lambda () (write #vu8(1))))
        (call-with-output-file "b" (lambda (port) (display "λ" port)))
        (list (with-input-from-file "a" read) (call-with-input-file "b" read-char)
              (outcome (lambda () (open-output-file "a")))
              (outcome (lambda () (delete-file "c")))))"#;
    assert_eq!(value_with(&[], b"", expression), r#"(#vu8(1) #\λ (exists "a") (missing "c"))"#);
}

#[test]
fn an_input_output_port_has_one_position() {
    for mode in ["none", "line", "block"] {
        let expression = format!(
            r#"(let ((port (open-file-input/output-port "data" (file-options no-create no-truncate)
                                                        '{mode} (make-transcoder (utf-8-codec)))))
                 (get-line port)
                 (put-char port #\X)
                 (let* ((place (port-position port)) (rest (get-string-all port)))
                   (set-port-position! port place)
                   (put-char port #\Y)
                   (close-port port)
                   (list rest (utf8->string (contents "data")))))"#
        );
        assert_eq!(value_with(&[], "é\r\nabc".as_bytes(), &expression), r#"("bc" "é\r\nXYc")"#);
    }
}

#[test]
fn buffer_modes_decide_when_a_file_is_written() {
    for (mode, expected) in [("none", "#vu8(97 13 98)"), ("line", "#vu8(97 13)"), ("block", "#f")] {
        let expression = format!(
            r#"(let ((port (open-file-output-port "new" (file-options) '{mode}
                                                  (make-transcoder (utf-8-codec) 'cr))))
                 (put-string port "a\n")
                 (put-string port "b")
                 (let ((bytes (contents "new"))) (and (bytevector? bytes) bytes)))"#
        );
        assert_eq!(value_with(&[], b"", &expression), expected, "{mode}");
    }
}

#[test]
fn no_port_loses_its_output_when_the_program_ends() {
    for ending in ["", "(exit 2)", "(car 0)", "(let loop () (loop))"] {
        let program = format!(
            r#"(import (rnrs))
               (define file (open-file-input/output-port "log"))
               (define (write! bytes start count) (put-bytevector file bytes start count) count)
               (put-string (transcoded-port (make-custom-binary-output-port "log" write! #f #f #f)
                                            (make-transcoder (utf-16-codec)))
                           "a")
               (put-u8 (standard-output-port) 98)
               {ending}"#
        );
        let folder = folder(&[("p.scm", program.as_bytes())]);
        let run = finish(&mut command(folder.path(), &["--fuel", "5000000", "p.scm"]), "");
        assert_eq!(run.output, "b", "{ending}");
        assert_eq!(std::fs::read(folder.path().join("log")).unwrap(), b"\xfe\xff\0a", "{ending}");
    }
}

#[test]
fn an_input_output_port_needs_leave_both_to_read_and_to_write() {
    let expression = r#"(outcome (lambda ()
        (get-u8 (open-file-input/output-port "data" (file-options no-fail no-truncate)))))"#;
    let (read, write) = (["--allow-read", "."], ["--allow-write", "."]);
    assert_eq!(value_with(&read, &[7], expression), r#"(protected "data")"#);
    assert_eq!(value_with(&write, &[7], expression), r#"(protected "data")"#);
    assert_eq!(value_with(&[read, write].concat(), &[7], expression), "7");
}

#[test]
fn an_endless_custom_port_meets_the_heap_limit() {
    let program = r#"(import (rnrs))
        (get-bytevector-all (make-custom-binary-input-port "" (lambda (b s count) count) #f #f #f))"#;
    assert_eq!(evlis(&[], &["--max-heap", "16M", "-e", program]).status, 3);
}

#[test]
fn standard_input_gives_text_and_bytes_in_any_order() {
    let program = b"(import (scheme base) (scheme write) (only (rnrs) standard-input-port))
        (let* ((a (read-line)) (b (read-u8)) (c (read-char)) (d (read-bytevector 2)) (e (read-char)))
          (write (list a b c d e (read-bytevector 9 (standard-input-port)))))";
    let folder = folder(&[("p.scm", program), ("input", b"head\n\xff\xce\xbb\x80\x81x\xfe\n")]);
    let input = std::fs::File::open(folder.path().join("input")).unwrap();
    let output = command(folder.path(), &["p.scm"]).stdin(input).output().unwrap().stdout;
    assert_eq!(output, r#"("head" 255 #\λ #u8(128 129) #\x #u8(254 10))"#.as_bytes());
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_a_write_error() {
    let expression = r#"(let ((port (open-file-output-port "/dev/full" (file-options no-create))))
        (put-u8 port 1)
        (guard (e ((i/o-write-error? e) 'full)) (flush-output-port port)))"#;
    assert_eq!(value_with(&[], b"", expression), "full");
}
