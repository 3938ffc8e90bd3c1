//! Files as people save them, and programs that use files and processes.

use crate::{evaluate, evlis};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// The text has only characters that Windows-1252 has too.
fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    vec![
        ("plain", text.into()),
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE with no mark", utf16(text, u16::to_le_bytes)),
        ("UTF-16BE with no mark", utf16(text, u16::to_be_bytes)),
        ("Windows-1252", text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("form feeds", text.replace(' ', "\x0c").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("no final newline", text.trim_end().into()),
        ("Ctrl-Z", format!("{text}\x1a").into()),
    ]
}

#[test]
fn files_are_read_however_they_were_saved() {
    for (text, output) in [
        ("#!/usr/bin/env evlis\n; café\n(write \"é€\n\")\n", "\"é€\\n\""),
        ("; café\n#lang cs61a\n(define (f x) x)\n(display (f \"é\"))\n", "é"),
        ("#lang lisp15\nCONS (A B)\n", "(A . B)\n"),
    ] {
        for (form, bytes) in saved_forms(text) {
            let run = evlis(&[("p.scm", &bytes)], &["p.scm"]);
            assert_eq!((&*run.output, &*run.errors), (output, ""), "{form}");
        }
    }
    for (form, bytes) in saved_forms("; é\n(define x 1)\n (car x)\n") {
        for arguments in
            [&["p.scm"][..], &["-e", "(load \"p.scm\")"], &["-e", "(include \"p.scm\")"]]
        {
            assert!(
                evlis(&[("p.scm", &bytes)], arguments).errors.starts_with("p.scm:3:2: error: car"),
                "{form}"
            );
        }
    }
}

#[test]
fn a_textual_port_decodes_what_a_binary_port_leaves_alone() {
    // Long enough for characters to lie across the ends of buffers.
    let long = "aλ😀".repeat(20_000);
    let marked = format!("\u{feff}{long}\r\n\u{feff}");
    let program = b"(define port (open-input-file \"data\"))
        (do ((line (read-line port) (read-line port))) ((eof-object? line))
          (display line) (display \"/\"))
        (display (read-u8 (open-binary-input-file \"data\")))";
    for (bytes, lines) in [
        (marked.clone().into_bytes(), &*format!("{long}/\u{feff}/")),
        (utf16(&marked, u16::to_le_bytes), &format!("{long}/\u{feff}/")),
        (utf16(&marked, u16::to_be_bytes), &format!("{long}/\u{feff}/")),
        (b"\xef\xbb\xbf".into(), ""),
        (b"\xef\xbb".into(), "\u{fffd}/"),
        (b"ok\ncaf\xe9\nend\n".into(), "ok/caf\u{fffd}/end/"),
        (b"a\xe2\x82b\x80c\xf0\x9f".into(), "a\u{fffd}b\u{fffd}c\u{fffd}/"),
        (b"\xff\xfe\x00\xd8a\x00b".into(), "\u{fffd}a\u{fffd}/"),
        (vec![0x80; 70_000], &("\u{fffd}".repeat(70_000) + "/")),
    ] {
        let run = evlis(&[("p.scm", program), ("data", &bytes)], &["p.scm"]);
        assert!(run.output == format!("{lines}{}", bytes[0]), "{:x?}", &bytes[..2]);
    }
    let reading = ["-e", "(call-with-input-file \"data\" read)"];
    assert_eq!(evlis(&[("data", b"\xef\xbb\xbf(port 80)")], &reading).output, "(port 80)\n");
}

#[test]
fn a_file_may_have_any_name() {
    for name in ["my homework (1).scm", "übung 1", "-dash.scm", "check", "100%#?.SCM", "new\nline"]
    {
        assert_eq!(evlis(&[(name, b"(display 1)")], &["--", name]).output, "1", "{name}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_name_need_not_be_unicode() {
    use std::os::unix::ffi::OsStrExt;
    let (folder, name) = (crate::folder(&[]), std::ffi::OsStr::from_bytes(b"caf\xe9.scm"));
    std::fs::write(folder.path().join(name), "(display 1)").unwrap();
    assert_eq!(crate::finish(crate::command(folder.path(), &[]).arg(name), "").output, "1");
}

#[test]
fn what_is_not_a_program_is_named() {
    for (bytes, cause) in [
        (&b"#reader(lib\"read.ss\"\"wxme\")WXME0109 ## \n"[..], "DrRacket's binary format"),
        (
            b";; The first three lines\n#reader(lib \"htdp-beginner-reader.ss\" \"lang\")",
            "teaching languages",
        ),
        (b"{\\rtf1\\ansi (display 1)}", "rich text"),
        (b"#lang typed/racket\n", "outside the subset of Racket"),
        (b"\"\xc3\xa9\" \"\xe9\"", "p.scm:1:6: error: this is not text in any one encoding"),
    ] {
        let run = evlis(&[("p.scm", bytes)], &["p.scm"]);
        assert!(run.status == 1 && run.errors.contains(cause), "{}", run.errors);
    }
    assert_eq!(evaluate("(display \"“it’s”\") ; “so”").output, "“it’s”");
}

#[test]
fn a_script_can_manage_directories() {
    let run = evaluate(
        r#"(import (scheme base) (scheme file) (evlis file))
           (create-directory "a/b")
           (call-with-output-file "a/old" (lambda (port) (write-string "é" port)))
           (rename-file "a/old" "a/new")
           (let ((before (directory-list "a")))
             (delete-directory "a/b")
             (list before (directory-list "a") (file-size "a/new") (directory-exists? "a/new")
                   (guard (e ((file-error? e) 'full)) (delete-directory "a"))))"#,
    );
    assert_eq!(run.output, "((\"b\" \"new\") (\"new\") 2 #f full)\n");
}

#[test]
#[cfg(unix)]
fn a_script_can_run_processes() {
    for (program, output) in [
        (
            r#"(capture-process '("sh" "-c" "tr a b; echo oh >&2; exit 3") "aha")"#,
            "3 \"bhb\" \"oh\\n\"\n",
        ),
        (r#"(display "first ") (run-process '("echo" "$HOME"))"#, "first $HOME\n0\n"),
        (
            r#"(let-values (((s out err) (capture-process '("cat") (make-string 1000000 #\a)))) (string-length out))"#,
            "1000000\n",
        ),
        (
            r#"(guard (e ((file-error? e) 'absent)) (run-process '("./no such program")))"#,
            "absent\n",
        ),
    ] {
        assert_eq!(evaluate(program).output, output);
    }
    assert_eq!(
        evlis(&[], &["--timeout", "50ms", "-e", r#"(run-process '("sleep" "1000"))"#]).status,
        3
    );
    assert_eq!(evlis(&[], &["--max-heap", "4M", "-e", r#"(capture-process '("yes"))"#]).status, 3);
}

#[test]
fn the_sandbox_allows_only_the_standard_streams_and_what_is_granted() {
    let files: &[(&str, &[u8])] = &[
        ("in/a.scm", b"(display 1)"),
        ("out/kept", b""),
        ("t.scm", b"(load \"in/a.scm\") ; expect 1"),
    ];
    for (arguments, status) in [
        (&["--sandbox", "in/a.scm"][..], 0),
        (&["--sandbox", "-e", "(read-line)"], 0),
        (&["--sandbox", "-e", "(exit 0)"], 1),
        (&["--sandbox", "-e", "(current-second)"], 1),
        (&["--sandbox", "t.scm"], 1),
        (&["--sandbox", "--allow-read", "in", "t.scm"], 0),
        (&["--sandbox", "--allow-read", "out/../in/", "t.scm"], 0),
        (&["--allow-read", "in", "-e", "(delete-file \"in/a.scm\")"], 1),
        (&["--sandbox", "--allow-write", "out", "-e", "(delete-file \"./out/kept\")"], 0),
        (&["test", "--sandbox", "t.scm"], 1),
        (&["test", "--sandbox", "--allow-read", ".", "t.scm"], 0),
    ] {
        let run = evlis(files, arguments);
        assert_eq!(run.status, status, "{arguments:?}: {}", run.errors);
        assert_eq!((run.output + &run.errors).contains("the sandbox does not allow"), status == 1);
    }
}
