//! The REPL, through a real pseudo-terminal whose screen is emulated.

#![cfg(unix)]

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

const CTRL_C: &str = "\x03";
const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";

struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    screen: vt100::Parser,
    _master: Box<dyn MasterPty + Send>,
}

impl Terminal {
    fn start(home: &Path, arguments: &[&str], settings: &[(&str, &str)]) -> Self {
        let size = PtySize { rows: 200, cols: 80, ..PtySize::default() };
        let pair = native_pty_system().openpty(size).unwrap();
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_evlis"));
        command.args(arguments);
        command.cwd(home);
        command.env_clear();
        command.env("HOME", home);
        [("TERM", "xterm")]
            .iter()
            .chain(settings)
            .for_each(|(name, value)| command.env(*name, *value));
        let child = pair.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) = (pair.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut bytes)
                && sender.send(bytes[..count].to_vec()).is_ok()
            {}
        });
        let (keyboard, screen) = (
            pair.master.take_writer().unwrap(),
            vt100::Parser::new(size.rows.try_into().unwrap(), size.cols.try_into().unwrap(), 0),
        );
        let mut terminal = Self { child, keyboard, output, screen, _master: pair.master };
        terminal.wait_for(">");
        terminal
    }

    fn text(&self) -> String {
        self.screen.screen().contents().lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
    }

    fn wait_until(&mut self, what: &str, holds: impl Fn(&Self) -> bool) {
        while !holds(self) {
            let more = self.output.recv_timeout(Duration::from_secs(60));
            let more = more
                .unwrap_or_else(|_| panic!("expected {what:?} on this screen:\n{}", self.text()));
            self.screen.process(&more);
        }
    }

    fn wait_for(&mut self, ending: &str) {
        self.wait_until(ending, |terminal| terminal.text().ends_with(ending));
    }

    /// Presses the keys, and waits until the screen ends with the text.
    fn press(&mut self, keys: &str, ending: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self.wait_for(ending);
    }

    /// The cell at a column of the cursor's row.
    fn cell(&self, column: u16) -> &vt100::Cell {
        self.screen.screen().cell(self.screen.screen().cursor_position().0, column).unwrap()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn repl(arguments: &[&str]) -> (Terminal, tempfile::TempDir) {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("half.scm"), "(define (half n) (/ n 2))\n(half 'oops)")
        .unwrap();
    (Terminal::start(home.path(), arguments, &[]), home)
}

#[test]
fn lines_are_indented_and_can_be_edited() {
    let (mut terminal, _home) = repl(&[]);
    terminal.press(
        "(define (f n)\r(if (= n 0)\r1\r2))\r",
        "> (define (f n)\n    (if (= n 0)\n        1\n        2))\n>",
    );
    terminal.press(&format!("(f 19){LEFT}\x7f\x7f0\r"), "> (f 0)\n1\n>");
    terminal.press("\"two\rlines\"\r", "\"two\\nlines\"\n>");
    terminal.press("(display \"no line end\")\r", "no line end\n>");
    terminal.press("\x04", "");
    assert!(terminal.child.wait().unwrap().success());
}

#[test]
fn names_and_commands_are_completed() {
    let (mut terminal, _home) = repl(&[]);
    terminal.press("(define my-long-name 7)\r", "7)\n>");
    terminal.press("(exact-integer-s\t my-l\t)\r", "> (exact-integer-sqrt my-long-name)\n2 3\n>");
    terminal.press(",lo\t hal\t", "> ,load half.scm");
}

#[test]
fn pasted_text_waits_for_enter_and_keeps_its_layout() {
    let (mut terminal, _home) = repl(&[]);
    terminal.press(
        "\x1b[200~(display 'ran)\r(list 1\r\t2)\x1b[201~",
        "> (display 'ran)\n(list 1\n        2)",
    );
    terminal.press("\r", "2)\nran\n(1 2)\n>");
}

#[test]
fn every_form_of_an_unbracketed_paste_runs_whatever_ends_its_lines() {
    for end in ["\r", "\n", "\r\n"] {
        let (mut terminal, _home) = repl(&[]);
        let paste = "\n(define a 1)\n; a comment\n(car a)\n(list a\n2)\n(+ a";
        terminal.press(&paste.replace('\n', end), "> (list a\n        2)\n(1 2)\n> (+ a");
        let start = "\n>\n> (define a 1)\n> ; a comment\n> (car a)\n<input 3>:1:1: error";
        assert!(terminal.text().contains(start), "{}", terminal.text());
        terminal.press(" 2)\r", "> (+ a 2)\n3\n>");
    }
}

#[test]
fn an_unbracketed_paste_keeps_its_indentation_and_its_tabs() {
    let (mut terminal, _home) = repl(&[]);
    terminal.press(
        "(define (f lam)\r (list lam\t 1\r\tlam\t\"a\tb\r  c\"))\r(f 0)\r",
        "> (define (f lam)\n (list lam       1\n        lam     \"a      b\n  c\"))\n\
         > (f 0)\n(0 1 0 \"a\\tb\\n  c\")\n>",
    );
    terminal.press("(let ((lam\t5)) lam)\r", "\n5\n>");
}

#[test]
fn a_long_paste_loses_nothing() {
    let (mut terminal, _home) = repl(&[]);
    let steps = "(set! total\r  (+ total (string-length \"λé→\")))\r".repeat(1000);
    let long_line = format!("(set! total (+ total {}))\r", "1 ".repeat(5000));
    let paste = format!("(define total 0)\r{steps}{long_line}(list total)\r");
    terminal.press(&paste, "\n(8000)\n>");
}

#[test]
fn a_pasted_read_gets_the_lines_after_it() {
    let (mut terminal, _home) = repl(&[]);
    terminal.press(
        "(read)\r(a\r b)\r(read-line)\rsome (text\r(read)\r1 2\r(read)\r(list (read-line) (read-line))\r",
        "> (read)\n(a b)\n> (read-line)\n\"some (text\"\n> (read)\n1\n> (read)\n2\n\
         > (list (read-line) (read-line))",
    );
    terminal.press("x\ry\r", "(\"x\" \"y\")\n>");
}

#[test]
fn what_is_typed_while_a_form_runs_waits_its_turn() {
    let (mut terminal, home) = repl(&[]);
    let wait = "(begin (display 'started) (newline) (do () ((file-exists? \"go\"))))\r";
    terminal.press(&format!("{wait}(define a 1)\r"), "\nstarted");
    terminal.press("(define b\r  2)\r(list a b)\r", "(list a b)");
    std::fs::write(home.path().join("go"), "").unwrap();
    terminal.wait_for("> (list a b)\n(1 2)\n>");
}

#[test]
fn ctrl_u_erases_a_line_of_a_paste() {
    let (mut terminal, _home) = repl(&[]);
    terminal.press("1\r(car\x15(+ 1 2)\r", "> (+ 1 2)\n3\n>");
}

#[test]
fn ctrl_c_cancels_the_rest_of_a_paste() {
    let (mut terminal, _home) = repl(&[]);
    let spin = "(begin (display 'started) (newline) (do () (#f)))\r";
    terminal.press(&format!("(define a 1)\r{spin}(set! a 2)\r"), "\nstarted");
    terminal.press(CTRL_C, "\n>");
    terminal.press("a\r", "> a\n1\n>");
}

#[test]
fn keys_at_a_persons_pace_indent_and_list_completions() {
    let (mut terminal, _home) = repl(&[]);
    for (keys, ending) in [
        ("(list vector-f", "> (list vector-f"),
        ("\t", "vector-f"),
        ("\t", "\n> (list vector-f"),
        ("\r", "vector-f"),
        ("1", "vector-f\n        1"),
    ] {
        std::thread::sleep(Duration::from_millis(200));
        terminal.press(keys, ending);
    }
    assert!(terminal.text().contains("vector-for-each"));
}

#[test]
fn the_commands_of_other_prompts_get_advice_unless_they_are_defined() {
    const LEAVE: &str = "help: to leave, type (exit), with the parentheses, or press Ctrl-D\n>";
    let (mut terminal, _home) = repl(&[]);
    terminal.press("quit\r", &format!("> quit\n#<procedure exit>\n  {LEAVE}"));
    terminal.press(
        "help\r",
        "help: type ,help for the commands, or ,doc NAME to see how to use a name\n>",
    );
    terminal.press(":q\r", LEAVE);
    terminal.press("(define (help) 1) (define quit 2)\r(help)\rquit\r", "1\n> quit\n2\n>");
}

#[test]
fn ctrl_c_cancels_a_line_or_stops_native_code_and_keeps_definitions() {
    let (mut terminal, _home) = repl(&["--jit", "eager"]);
    terminal.press("(define kept 'safe)\r", "'safe)\n>");
    terminal.press("(unfinished", "> (unfinished");
    terminal.press(CTRL_C, "(unfinished\n>");
    for endless in ["(let spin ((n 0)) (spin (- 1 n)))", "(read)", "(expt 7 400000000)"] {
        terminal.press(
            &format!("(begin (display 'started) (newline) (guard (e (#t 0)) {endless}))\r"),
            "\nstarted",
        );
        terminal.press(CTRL_C, "\n>");
        assert!(
            terminal.text().rsplit("started\n").next().unwrap().contains("error: interrupted"),
            "{}",
            terminal.text()
        );
        terminal.press("kept\r", "safe\n>");
    }
}

#[test]
fn errors_and_limits_leave_the_session_going() {
    let (mut terminal, _home) = repl(&["--fuel", "100000", "-i", "half.scm"]);
    assert!(
        terminal.text().starts_with("half.scm:1:18: error: /: expected a number, got oops"),
        "{}",
        terminal.text()
    );
    terminal
        .press(",bt\r", "in the top level at half.scm:2:1\n2 | (half 'oops)\n  | ^^^^^^^^^^^^\n>");
    terminal.press("(hlaf 4)\r", "help: did you mean `half`?\n>");
    terminal.press("1)\r", "add the `(` that is missing before it\n>");
    terminal.press("(do () (#f))\r", "^^^^^^^^^^^^\n>");
    terminal.press("(half 4)\r", "2\n>");
    terminal.press("(exit 7)\r", "");
    assert_eq!(terminal.child.wait().unwrap().exit_code(), 7);
}

#[test]
fn the_commands_answer() {
    let (mut terminal, _home) = repl(&[]);
    terminal.press(",help\r", "Ctrl-D leaves.\n>");
    terminal.press(
        ",doc file-size\r",
        "(file-size path)\n  The size of a file, in bytes.\n  In (evlis file).\n>",
    );
    terminal.press(
        ",apropos vector-cumulate\r",
        "vector-cumulate                 (import (srfi 133))\n>",
    );
    terminal.press(",expand (unless a b)\r", "(if a (if #f #f) b)\n>");
    terminal.press("(define (down n) (if (= n 0) 0 (+ 1 (down (- n 1)))))\r", ")))))\n>");
    terminal.press(",doc down\r", "(down n)\n  Defined at <input 2>:1.\n>");
    terminal.press(",trace down\r", "; tracing down\n>");
    terminal.press("(down 1)\r", "(down 1)\n| (down 0)\n| => 0\n=> 1\n1\n>");
    terminal.press(",trace down\r", "; no longer tracing down\n>");
    terminal.press(",time (down 1)\r", "s\n>");
    assert!(terminal.text().contains("> ,time (down 1)\n1\n; took "));
    terminal.press(",load half.scm\r", "at half.scm:2:1\n>");
    terminal.press("(half 1)\r", "1/2\n>");
}

#[test]
fn a_large_value_is_laid_out() {
    let (mut terminal, _home) = repl(&[]);
    let row =
        "(1000 1001 1002 1003 1004 1005 1006 1007 1008 1009 1010 1011 1012 1013 1014\n  1015 1016)";
    terminal.press("(list (iota 17 1000) '(a b))\r", &format!("({row}\n (a b))\n>"));
}

#[test]
fn history_outlasts_the_session() {
    let (mut terminal, home) = repl(&[]);
    terminal.press("(list 1\r2)\r", "(1 2)\n>");
    drop(terminal);
    Terminal::start(home.path(), &[], &[])
        .press(&format!("{UP}\r"), "> (list 1\n        2)\n(1 2)\n>");
}

#[test]
fn brackets_are_matched_in_colour_unless_that_is_refused() {
    let (mut terminal, home) = repl(&[]);
    terminal.press("(if (f)", "> (if (f)");
    terminal.wait_until("a marked bracket", |terminal| terminal.cell(6).inverse());
    assert!(!terminal.cell(2).inverse() && terminal.cell(3).fgcolor() != vt100::Color::Default);

    let mut plain = Terminal::start(home.path(), &[], &[("NO_COLOR", "1")]);
    plain.press("(if (car 1) 2)\r", "^^^^^^^\n>");
    let screen = plain.screen.screen();
    let mut cells =
        (0..10).flat_map(|row| (0..80).filter_map(move |column| screen.cell(row, column)));
    assert!(
        cells
            .all(|cell| cell.fgcolor() == vt100::Color::Default && !cell.bold() && !cell.inverse())
    );
}

#[test]
fn a_course_keeps_its_prompt_and_its_words() {
    let (mut terminal, _home) = repl(&["--lang", "cs61a"]);
    terminal.press("(define (f x)\rx)\r", "scm> (define (f x)\n       x)\nf\nscm>");
    let (mut terminal, _home) = repl(&["--lang", "lisp15"]);
    terminal.press("CONS\r(A B)\r", "(A . B)\n>");
}

#[test]
fn a_dumb_terminal_gets_the_plain_prompt() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path(), &[], &[("TERM", "dumb")]);
    assert_eq!(terminal.text(), ">");
    terminal.press("(begin (display 'started) (newline) (do () (#f)))\n", "\nstarted");
    terminal.press(CTRL_C, "error: interrupted\n>");
    terminal.press("(+ 1 2)\n", "3\n>");
}

#[test]
fn a_child_can_use_the_terminal_with_or_without_a_deadline() {
    const ASK: &str = "(run-process '(\"sh\" \"-c\" \"echo ask; read x; echo got $x; read x\"))\r";
    for arguments in [&[][..], &["--timeout", "2m"]] {
        let (mut terminal, _home) = repl(arguments);
        terminal.press(ASK, "\nask");
        terminal.press("one\r", "got one");
        terminal.press("\r", "0\n>");
        terminal.press(ASK, "\nask");
        terminal.press("two\r", "got two");
        terminal.press(CTRL_C, ">");
        terminal.press("(+ 20 22)\r", "42\n>");
    }
}

#[test]
fn a_sicp_program_prints_its_values_at_a_terminal() {
    let home = tempfile::tempdir().unwrap();
    for (name, first_line, shown) in [("a.scm", "#lang sicp", true), ("b.scm", "", false)] {
        std::fs::write(home.path().join(name), format!("{first_line}\n(* 111 111)")).unwrap();
        let terminal = Terminal::start(home.path(), &["-i", name], &[]);
        assert_eq!(terminal.text().contains("12321"), shown, "{name}");
    }
}
