//! The `evlis` binary, as a shell sees it.

#[cfg(unix)]
mod blocking;
mod buffers;
mod checking;
mod courses;
#[cfg(unix)]
mod dates;
mod encodings;
mod files;
mod forgery;
mod grading;
mod limits;
mod memory;
mod mistakes;
mod packages;
mod r6rs_ports;
mod r6rs_tools;
mod racket;
mod regexes;
mod scripts;
#[cfg(unix)]
mod signals;
mod teaching;
mod testing;
mod tutorial;

use std::io::{Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::TempDir;

struct Finished {
    status: i32,
    output: String,
    errors: String,
}

fn command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_evlis"));
    command.current_dir(folder).args(arguments).env_remove("EVLIS_PATH");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn finish(command: &mut Command, input: &str) -> Finished {
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let result = child.wait_with_output().unwrap();
    let [output, errors] =
        [result.stdout, result.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Finished { status: result.status.code().expect("no signal"), output, errors }
}

fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, contents) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }
    folder
}

fn evlis(files: &[(&str, &[u8])], arguments: &[&str]) -> Finished {
    finish(&mut command(folder(files).path(), arguments), "")
}

fn evaluate(text: &str) -> Finished {
    evlis(&[], &["-e", text])
}

#[test]
fn a_program_gets_every_word_after_its_name() {
    let run = evlis(
        &[("p.scm", b"(write (command-line))")],
        &["--jit", "off", "p.scm", "expand", "--jit", "-e", "a b"],
    );
    assert_eq!((run.status, &*run.output), (0, r#"("p.scm" "expand" "--jit" "-e" "a b")"#));
}

#[test]
fn evaluating_text_writes_the_last_value_unless_it_is_unspecified() {
    for (text, output) in [
        ("1 \"two\"", "\"two\"\n"),
        ("-5", "-5\n"),
        ("(define x 1)", ""),
        ("(display 1)", "1"),
        ("(if #f #f)", ""),
        ("(values)", ""),
        ("(values 1 2)", "1 2\n"),
        ("(import (scheme base)) (+ 1 2)", "3\n"),
        ("", ""),
    ] {
        let run = evaluate(text);
        assert_eq!((run.status, &*run.output, &*run.errors), (0, output, ""), "{text}");
    }
}

#[test]
fn standard_input_is_the_program_or_its_data() {
    let folder = folder(&[]);
    assert_eq!(
        finish(&mut command(folder.path(), &["-", "x"]), "(write (command-line))").output,
        r#"("-" "x")"#
    );
    assert_eq!(
        finish(&mut command(folder.path(), &["-e", "(list (read) (read-line))"]), "a b\n").output,
        "(a \" b\")\n"
    );
}

#[test]
fn an_error_is_located_and_earlier_output_is_kept() {
    let run = evlis(&[("p.scm", b"(display \"so far\")\n  (car '())")], &["p.scm"]);
    assert_eq!((run.status, &*run.output), (1, "so far"));
    assert!(run.errors.starts_with("p.scm:2:3: error: car: expected a pair, got ()\n"));
}

#[test]
fn a_backtrace_names_inlined_procedures_and_folds_repeats() {
    let program = b"(define (inner x) (+ 1 (car x)))
(define (outer x n) (+ 1 (if (= n 0) (inner x) (outer x (- n 1)))))
(do ((i 0 (+ i 1))) (#f) (outer (if (< i 300000) '(1) 'bad) 3))";
    for mode in ["off", "eager", "auto"] {
        assert_eq!(
            evlis(&[("p.scm", program)], &["--jit", mode, "p.scm"]).errors,
            "p.scm:1:24: error: car: expected a pair, got bad
1 | (define (inner x) (+ 1 (car x)))
  |                        ^^^^^^^
  in inner at p.scm:1:24
  in outer at p.scm:2:38
  in outer at p.scm:2:48 (3 times)
  in the top level at p.scm:3:26
"
        );
    }
}

#[test]
fn a_profile_names_the_busy_procedure_and_line() {
    let program = b"(define (idle) 'done)
(define (busy until)
  (let wait () (when (< (current-jiffy) until) (wait))))
(busy (+ (current-jiffy) (quotient (jiffies-per-second) 3)))
(display (idle))";
    let run = evlis(&[("p.scm", program)], &["--profile", "p.scm"]);
    assert_eq!(run.output, "done");
    assert!(
        run.errors.contains("s  busy  p.scm:2\n") && run.errors.contains("s  p.scm:3  in busy\n"),
        "{}",
        run.errors
    );
}

#[test]
fn a_message_cannot_drive_the_terminal() {
    let errors = evaluate("(error \"\x1b[2J\u{9b}\")").errors;
    assert!(errors.starts_with("<command line>:1:1: error: \\x1b;[2J\\x9b;\n"), "{errors}");
    assert!(!errors.contains(['\x1b', '\u{9b}']), "{errors:?}");
}

#[test]
fn exit_statuses() {
    for (text, status) in [
        ("(exit)", 0),
        ("(exit #t)", 0),
        ("(exit #f)", 1),
        ("(exit 42)", 42),
        ("(exit 256)", 1),
        ("(", 1),
        ("(make-vector 99999999999)", 3),
    ] {
        assert_eq!(evaluate(text).status, status, "{text}");
    }
    for arguments in [
        &["--nonsense"][..],
        &["--allow-read", "missing", "-e", "1"],
        &["--jit", "maybe", "-e", "1"],
        &["missing.scm"],
        &["expand"],
        &["--max-heap", "lots", "-e", "1"],
    ] {
        let run = evlis(&[], arguments);
        assert!(run.status == 2 && !run.errors.is_empty(), "{arguments:?}");
    }
}

#[test]
fn ten_million_frames_fit_and_endless_recursion_is_a_limit() {
    let count = "(define (count n) (if (= n 0) 0 (+ 1 (count (- n 1)))))";
    assert_eq!(evaluate(&format!("{count} (count 10000000)")).output, "10000000\n");
    let run = evlis(&[], &["--max-heap", "32M", "-e", &format!("{count} (count -1)")]);
    assert!(
        run.status == 3 && run.errors.contains("recursion too deep in count"),
        "{}",
        run.errors
    );
}

#[test]
fn listings_run_nothing() {
    let files: &[(&str, &[u8])] =
        &[("p.scm", b"(define (f x) (when x (display (car x)))) (f '(ran))")];
    assert_eq!(
        evlis(files, &["expand", "p.scm"]).output,
        "(define f (lambda (x.0) (if x.0 (display (car x.0)) (if #f #f))))\n(f '(ran))\n"
    );
    let bytecode = evlis(files, &["disasm", "p.scm"]).output;
    assert!(
        bytecode.contains("f1: f (arguments: 1")
            && bytecode.contains("= car r1")
            && bytecode.ends_with("tail-call @f '(ran)\n"),
        "{bytecode}"
    );
}

#[test]
fn with_no_arguments_and_no_terminal_the_prompt_is_plain() {
    let run = finish(&mut command(folder(&[]).path(), &[]), "(define x\n 2)\n(car x)\n(* x x)\n");
    assert_eq!(
        (run.status, &*run.output),
        (0, "> > error: car: expected a pair, got 2\n> 4\n> \n")
    );
}

#[test]
fn the_command_describes_itself() {
    for (arguments, text) in [
        (&["--help"][..], "Examples:"),
        (&["--version"], env!("CARGO_PKG_VERSION")),
        (&["completions", "bash"], "--allow-read"),
        (&["completions", "zsh"], "#compdef evlis"),
        (&["man"], ".TH evlis 1"),
    ] {
        let run = evlis(&[], arguments);
        assert!(run.status == 0 && run.output.contains(text), "{arguments:?}");
    }
}

#[test]
fn libraries_are_found_beside_the_program_and_on_the_path() {
    let library = |name: &str| {
        format!(
            "(define-library ({name}) (import (scheme base)) (export {name}) (begin (define {name} '{name})))"
        )
    };
    let [a, b, c] = ["a", "b", "c"].map(library);
    let program = b"(import (scheme base) (scheme write) (a) (b) (c)) (write (list a b c))";
    let folder = folder(&[
        ("app/p.scm", program),
        ("app/a.sld", a.as_bytes()),
        ("one/b.sld", b.as_bytes()),
        ("two/c.sld", c.as_bytes()),
    ]);
    assert_eq!(
        finish(command(folder.path(), &["-I", "one", "app/p.scm"]).env("EVLIS_PATH", "two"), "")
            .output,
        "(a b c)"
    );
}

#[test]
fn files_can_be_written_loaded_and_deleted() {
    let run = evaluate(
        r#"(with-output-to-file "made.scm" (lambda () (write '(define made 5))))
           (load "made.scm")
           (delete-file "made.scm")
           (list made (file-exists? "made.scm"))"#,
    );
    assert_eq!(run.output, "(5 #f)\n");
    let run = evlis(&[("bad.scm", b"\n (let)")], &["-e", "(load \"bad.scm\")"]);
    assert!(run.errors.starts_with("bad.scm:2:2: error: malformed `let`"), "{}", run.errors);
}

#[test]
fn a_port_left_open_is_flushed_even_after_an_error() {
    let folder = folder(&[]);
    finish(
        &mut command(
            folder.path(),
            &["-e", "(define p (open-output-file \"log\")) (write 'kept p) (car 1)"],
        ),
        "",
    );
    assert_eq!(std::fs::read_to_string(folder.path().join("log")).unwrap(), "kept");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = folder(&[]);
    let mut child =
        command(folder.path(), &["-e", "(let loop () (display \"y\") (loop))"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let result = child.wait_with_output().unwrap();
    assert_eq!((result.status.code(), &*result.stderr), (Some(141), &[][..]));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let folder = folder(&[]);
    let full = std::fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
    let run = finish(command(folder.path(), &["-e", "(display 1)"]).stdout(full), "");
    assert!(run.status == 1 && run.errors.contains("no space left"), "{}", run.errors);
}

#[test]
fn a_million_nested_parentheses_are_answered_or_refused() {
    let nest = "(".repeat(1_000_000) + &")".repeat(1_000_000);
    let run = evlis(&[("p.scm", format!("(write (length '{nest}))").as_bytes())], &["p.scm"]);
    assert_eq!(run.output, "1");
    assert_eq!(evlis(&[("p.scm", nest.as_bytes())], &["p.scm"]).status, 3);
}

#[test]
fn load_adds_the_extension_only_if_it_must() {
    let files: &[(&str, &[u8])] = &[("a.scm", b"1"), ("b", b"2"), ("b.scm", b"3")];
    assert_eq!(evlis(files, &["-e", r#"(list (load "a") (load "b"))"#]).output, "(1 2)\n");
}
