//! `evlis trace`, as a shell sees it.

use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

struct Traced {
    folder: TempDir,
    status: Option<i32>,
    printed: String,
    complaint: String,
}

impl Traced {
    fn file(&self, name: &str) -> String {
        std::fs::read_to_string(self.folder.path().join(name)).unwrap()
    }
}

/// The program's standard input is the line `41`.
fn trace(program: &str, options: &str) -> Traced {
    let folder = tempfile::tempdir().unwrap();
    let [source, input] = ["p.scm", "input"].map(|name| folder.path().join(name));
    std::fs::write(source, program).unwrap();
    std::fs::write(&input, "41\n").unwrap();
    let run = Command::new(env!("CARGO_BIN_EXE_evlis"))
        .current_dir(folder.path())
        .args(["trace", "p.scm"].into_iter().chain(options.split_whitespace()))
        .stdin(std::fs::File::open(input).unwrap())
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Traced {
        folder,
        status: run.status.code(),
        printed: text(run.stdout),
        complaint: text(run.stderr),
    }
}

#[test]
fn the_file_name_chooses_the_format() {
    let starts = [
        ("t.html", "<!doctype"),
        ("t", "<!doctype"),
        ("t.svg", "<svg"),
        ("t.json", "{\"version\":1,"),
        ("t.txt", "1  start"),
    ];
    for (name, start) in starts {
        let traced = trace("(display (+ (read) 1))", &format!("-o {name}"));
        assert_eq!((traced.status, &*traced.printed), (Some(0), "42"));
        assert!(traced.file(name).starts_with(start), "{name}");
    }
    assert!(trace("1", "-o t.html --format svg").file("t.html").starts_with("<svg"));
}

#[test]
fn without_a_file_the_log_is_all_that_is_printed() {
    let printed = trace("(display \"\\x1b;[2J\")", "").printed;
    assert!(printed.starts_with("1  start") && printed.contains("output: \\x1b;[2J"), "{printed}");
    assert!(!printed.contains('\x1b'));
}

#[test]
fn a_failure_is_traced_and_reported() {
    for (program, place) in [
        ("(define x 1)\n(car x)", "p.scm:2:1: error: car"),
        ("(define x 1)\n (if", "p.scm:2:2: error"),
    ] {
        let traced = trace(program, "-o t.txt");
        assert_eq!(traced.status, Some(1));
        assert!(traced.complaint.starts_with(place), "{}", traced.complaint);
        assert!(traced.file("t.txt").contains("the program fails: "));
    }
}

#[test]
fn an_endless_program_stops() {
    let traced = trace("(define (f) (f)) (f)", "--max-steps 20");
    assert_eq!((traced.status, traced.printed.lines().count()), (Some(0), 20));
    assert!(traced.complaint.contains("stops after 20 steps"));
    let in_library = trace("(define l (list 1)) (set-cdr! l l) (for-each abs l)", "--fuel 100000");
    assert_eq!(in_library.status, Some(3));
    assert!(in_library.printed.contains("apply `for-each` to the built-in `abs` and `(1 …)`"));
}

#[test]
fn the_usual_options_apply() {
    assert!(
        trace("CAR ((A))", "--lang lisp15")
            .printed
            .contains("apply `CAR` to `(A)`, which gives `A`")
    );
    let sandboxed = trace("(open-output-file \"made\")", "--sandbox");
    assert_eq!(sandboxed.status, Some(1));
    assert!(!sandboxed.folder.path().join("made").exists());
}

#[test]
fn wrong_usage_is_explained() {
    let cases = [
        ("--step 2", "--step needs --format svg"),
        ("--format svg --step 9", "there is no step 9: the last is 3"),
        ("--max-steps 0", "--max-steps"),
        ("-o ./p.scm", "would replace the program"),
    ];
    for (options, words) in cases {
        let traced = trace("(define x 1)", options);
        assert_eq!((traced.status, traced.file("p.scm")), (Some(2), "(define x 1)".into()));
        assert!(traced.complaint.contains(words), "{}", traced.complaint);
    }
}

#[test]
fn the_figure_in_the_docs_is_what_its_command_makes() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/trace");
    let [program, figure] = ["account.scm", "account.svg"]
        .map(|name| std::fs::read_to_string(folder.join(name)).unwrap());
    assert_eq!(trace(&program, "--format svg --step 25").printed, figure);
}

#[test]
fn steps_rewrite_the_program_with_plain_marks_in_a_pipe() {
    let run = trace("(+ (read) (* 1 1)) (car 0)", "--format steps");
    assert!(run.printed.contains("→ (+ ‹41› «(* 1 1)»)") && run.printed.contains("«(car 0)»"));
    assert!(!run.printed.contains('\x1b') && run.complaint.contains("p.scm:1:20: error"));
    assert_eq!(run.status, trace("(car 0)", "").status);
    assert!(trace("(* 6 7)", "-o p.steps").file("p.steps").contains("→ ‹42›"));
    let endless = trace("(define (f) (f)) (f)", "--format steps --max-steps 20");
    assert_eq!(endless.status, Some(0));
    assert!(endless.printed.ends_with("the program has not ended\n"));
}
