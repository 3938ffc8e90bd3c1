//! Commands that behave badly, or print more than the answer.

use std::process::Command;

use portable_pty::{CommandBuilder, PtySize, native_pty_system};
use rustix::process::{Pid, Signal, kill_process};

use crate::{EVLIS, INTERPRETER, Report, compare};

/// Compares a shell script, in which `right` is a right interpreter.
fn script(options: &[&str], text: &str) -> Report {
    let text = format!("right() {{ \"$0\" --lang cis352 -; }}; {text}");
    let has_count = options.iter().any(|option| option.starts_with("--count"));
    let count: &[&str] = if has_count { &[] } else { &["--count", "12"] };
    compare("cis352", &[count, options].concat(), &["sh", "-c", &text, EVLIS])
}

#[test]
fn a_hang_a_crash_and_a_flood_are_findings() {
    script(&["--timeout", "100ms"], "sleep 600").expect(1, "1. basics: it hangs");
    script(&[], "kill -KILL $$").expect(1, "1. basics: it crashes");
    script(&[], "true").expect(1, "actual: (no output)");
    for flood in ["yes", "yes >&2", "yes | tr -d '\\n'"] {
        assert!(script(&[], flood).expect(1, "1. basics: it floods").text.len() < 1000);
    }
}

#[test]
fn a_crash_is_no_way_to_report_an_error() {
    script(&["--only", "errors"], "right || kill -KILL $$").expect(1, "1. errors: it crashes");
}

/// A FIFO for a process to hold open, so that reading it ends only when the process does.
fn fifo() -> (tempfile::TempDir, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("fifo").to_str().unwrap().to_owned();
    assert!(Command::new("mkfifo").arg(&path).status().unwrap().success());
    (folder, path)
}

#[test]
fn a_process_that_is_left_is_a_finding_and_is_ended() {
    let (_folder, path) = fifo();
    std::thread::scope(|scope| {
        let reader = scope.spawn(|| std::fs::read(&path).unwrap());
        script(&[], &format!("exec 3>{path}; sleep 100000 & right")).expect(1, "leaves a process");
        assert_eq!(reader.join().unwrap(), b"");
    });
}

#[test]
fn stopping_evlis_stops_the_command_and_removes_its_file() {
    for signal in [Signal::INT, Signal::TERM, Signal::QUIT, Signal::HUP] {
        let (folder, path) = fifo();
        let script = format!("exec 3>{path}; sleep 100000");
        let mut command = CommandBuilder::new(EVLIS);
        command.args(["compare", "--lang", "wyas", "--timeout", "1h", "--", "sh", "-c", &script]);
        command.env("TMPDIR", folder.path());
        let terminal = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut evlis = terminal.slave.spawn_command(command).unwrap();
        let held = std::fs::File::open(&path).unwrap();
        kill_process(Pid::from_raw(evlis.process_id().unwrap() as i32).unwrap(), signal).unwrap();
        assert_eq!(evlis.wait().unwrap().exit_code(), 128 + signal.as_raw() as u32);
        assert_eq!(std::io::read_to_string(held).unwrap(), "");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1, "only the FIFO is left");
    }
}

#[test]
fn a_command_that_reports_no_errors_is_blamed_for_that() {
    let report = script(&["--only", "order,errors", "--count=20"], "right 2>/dev/null || true");
    assert!(!report.expect(1, "1. errors: ").text.contains(". order"), "{}", report.text);
}

#[test]
fn an_error_may_be_a_status_a_message_or_a_line_of_output() {
    for way in ["exit 9", "echo no good >&2", "echo 'Oh, an ERROR'", "echo Invalid count"] {
        let text = format!("echo a warning >&2; right 2>/dev/null || {way}");
        script(&["--only", "errors"], &text).expect(0, "no findings");
    }
    script(&["--only", "errors"], "echo a warning >&2; right 2>/dev/null || echo 0")
        .expect(1, "1. errors: it reports no error");
}

#[test]
fn harmless_differences_can_be_ignored() {
    let (spaced, chatty) = ("right | sed 's/^/ /'", "echo Welcome 1.0; right | sed 's/^/=> /'");
    script(&["--only=pairs"], spaced).expect(1, "--ignore-space allows");
    script(&["--only=pairs", "--ignore-space"], spaced).expect(0, "no findings");
    script(&["--only=pairs"], chatty).expect(1, "help: ");
    script(&["--only=pairs", "--ignore", "^Welcome.*", "--ignore", "^=> "], chatty)
        .expect(0, "no findings");
    compare("cs61a", &[], &[EVLIS, "--lang", "cs61a", "-i"]).expect(1, "add --prompt");
}

#[test]
fn output_cannot_drive_the_terminal() {
    script(&[], r"printf '\033[2J\377'").expect(1, "actual: \\x1b;[2J\u{FFFD}");
}

#[test]
fn the_trace_command_can_be_pasted() {
    for (language, feature, bug) in [
        ("cis352", "assignment", "lost-assignment"),
        ("cs61a", "lists", "quote"),
        ("csc4101", "order", "right-to-left"),
        ("lisp15", "dynamic", "lexical-scope"),
        ("scheme--", "laziness", "eager-val"),
        ("wyas", "lists", "quote"),
    ] {
        let options = ["--only", feature, "--count", "2"];
        let report = compare(language, &options, &[EVLIS, INTERPRETER, language, bug]);
        let line = &report.expect(1, "explain").fields("explain")[0];
        let script = format!("evlis() {{ \"$0\" \"$@\"; }}; {line}");
        let trace = Command::new("sh").args(["-c", &script, EVLIS]).output().unwrap();
        assert!(trace.status.success() && !trace.stdout.is_empty(), "{line}: {trace:?}");
    }
}
