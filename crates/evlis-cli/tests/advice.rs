//! The hint for each kind of mistake is the same in a file, in each tier and at the plain prompt.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

/// Gives both output streams.
fn evlis(folder: &Path, arguments: &[&str], input: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_evlis"));
    command.current_dir(folder).args(arguments).env("NO_COLOR", "1");
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

fn assert_hints(ways: &[&[&str]], cases: &[(&str, &str)]) {
    for (program, expected) in cases {
        for arguments in ways {
            let text = evlis(Path::new("."), arguments, &format!("{program}\n"));
            let hint = text.lines().find_map(|line| line.strip_prefix("  help: "));
            assert!(
                hint.is_some_and(|it| it.contains(expected)),
                "{program} {arguments:?}\n{text}"
            );
        }
    }
}

const RUNNING: &[&[&str]] = &[&["--jit", "off", "-"], &["--jit", "eager", "-"], &[]];
const ALSO_CHECKING: &[&[&str]] = &[&["-"], &[], &["check", "-"]];

#[test]
fn arguments_in_the_wrong_order() {
    assert_hints(
        RUNNING,
        &[
            ("(map '(1 2) car)", "wrong order: write (map car '(1 2))"),
            ("(filter (list 1) (lambda (x) x))", "write (filter (lambda (x) x) (list 1))"),
            ("(apply '(1 2) +)", "write (apply + '(1 2))"),
            ("(fold-left 0 + '(1))", "wrong order: call it as (fold-left combine initial"),
            ("(define (g l f) (map l f)) (g '(1) car)", "check the order"),
            ("(define (each f l) (f l)) (each '(1) car)", "calls to (each f l)"),
            ("(fold-left + '(1) 0)", "call it as (fold-left combine initial list"),
            ("(map nil car)", "write (map car nil)"),
            ("(define (g l) (map l (lambda (x) x))) (g '(1))", "write (map (lambda (x) x) l)"),
            ("(list-ref 0 '(1))", "call it as (list-ref list index)"),
            ("(string-ref 0 \"a\")", "call it as (string-ref string index)"),
            ("(assq '((a . 1)) 'a)", "call it as (assq "),
            // These are in the right order.
            ("(filter 5 nil)", "call it as (filter keep?"),
            ("(define (items) '(1)) (map car items)", "to use what a procedure returns, call it"),
            ("(map 'car '((1)))", "write car without the quote"),
            ("(map (+ 1) '(1))", "passes the result of (+ 1)"),
        ],
    );
}

#[test]
fn operands_that_are_no_numbers() {
    assert_hints(
        RUNNING,
        &[
            ("(+ \"a\" \"b\")", "`string-append` joins"),
            ("(>= \"a\" \"b\")", "`string>=?` compares"),
            ("(- \"12\" 1)", "`string->number`"),
            ("(< #\\a #\\b)", "`char<?` compares"),
            ("(max '(1 2))", "write (apply max '(1 2))"),
            ("(string-append '(\"a\"))", "write (apply string-append '(\"a\"))"),
            ("(string-append \"a\" #\\b)", "`string` makes a string"),
            ("(+ '(a))", "`car` takes the first item"),
            ("(+ 1 (floor/ 7 2))", "let-values"),
            ("(let-values (((a) (values 1 2))) a)", "one variable for each value"),
        ],
    );
}

#[test]
fn a_search_that_found_nothing() {
    assert_hints(
        RUNNING,
        &[
            ("(cdr (assoc 1 '()))", "`assoc` gives #f when it finds nothing"),
            ("(let ((rest (memq 'a '()))) (cadr rest))", "`memq` gives #f"),
            ("(+ 1 (string->number \"x\"))", "`string->number` gives #f"),
            ("(car (odd? 2))", "if this came from one"),
        ],
    );
}

#[test]
fn an_operator_between_its_operands() {
    assert_hints(
        RUNNING,
        &[
            ("(define x 2) (x = 1)", "write (= x 1); to change the variable, write (set! x 1)"),
            ("(1 - 2 - 3 * 4)", "write (- 1 2 (* 3 4))"),
            ("(1 - 2 + 3)", "write (+ (- 1 2) 3)"),
            ("(define (f a b) (a eq? b)) (f 1 2)", "write (eq? a b)"),
            ("(define n 2) (n -1)", "write (- n 1)"),
            ("(display 1 + 2)", "write (display (+ 1 2))"),
            ("(* 2 3 + 1)", "parentheses of its own"),
        ],
    );
    assert_hints(
        ALSO_CHECKING,
        &[
            ("(x = 1)", "write (define x 1)"),
            ("x = 1", "write (define x 1)"),
            ("(define x 1) (x += 2)", "write (set! x (+ x 2))"),
            ("(define x 1) (x != 2)", "write (not (equal? x 2))"),
            ("(define x 1) (if x > 1 2 3)", "write (> x 1)"),
            // An operator can also be an argument.
            ("(reduse + 0 '(1))", "did you mean `reduce`?"),
            ("(repeated * 2)", "if it is a number, the operator comes first"),
            ("(map % '(1))", "use `modulo`"),
        ],
    );
}

#[test]
fn malformed_definitions_and_assignments() {
    assert_hints(
        ALSO_CHECKING,
        &[
            ("(define (f x))", "has no body"),
            ("(define x)", "as in (define x 0)"),
            ("(define x = 1)", "write (define x 1)"),
            ("(let ((x = 1)) x)", "write (x 1)"),
            ("(define l 1) (if null? l 0 1)", "write (null? l)"),
            ("(define n 1) (if < n 2 0 1)", "write (< n 2)"),
            ("(define done? #t) (if done? 1 2 3)", "wrap them in (begin …)"),
            ("(set! (car l) 5)", "write (set-car! l 5)"),
            ("(set! (caddr l) 'a)", "write (set-car! (cddr l) 'a)"),
            ("(set! (vector-ref v 0) 5)", "write (vector-set! v 0 5)"),
            ("(set! (point-x p) 5)", "to change what `point-x` reads"),
        ],
    );
}

#[test]
fn cs61a_gives_hints_under_its_own_messages() {
    assert_hints(
        &[&["--lang", "cs61a", "--jit", "off", "-"], &["--lang", "cs61a", "--jit", "eager", "-"]],
        &[
            ("(define (f x) x) (map '(1 2) f)", "write (map f '(1 2))"),
            ("(+ \"a\" \"b\")", "cannot join strings"),
            ("(+ '(1 2))", "write (apply + '(1 2))"),
            ("(car nil)", "the list has run out"),
            ("(1 + 2)", "write (+ 1 2)"),
            ("(define x 1) (x = 2)", "write (= x 2)"),
            ("(define (f x))", "has no body"),
            ("(if null? l 0 1)", "write (null? l)"),
            ("(set! (car l) 5)", "write (set-car! l 5)"),
        ],
    );
    let run = |arguments: &[&str], text| evlis(Path::new("."), arguments, text);
    // The language has neither `assoc` nor `string->list`.
    for program in ["(car #f)", "(car \"a\")"] {
        assert!(!run(&["--lang", "cs61a", "-"], program).contains("help:"), "{program}");
    }
    assert_eq!(
        run(&["--lang", "cs61a"], "(1 + 2)\n"),
        "scm> Error: int is not callable: 1\nscm> \n"
    );
}

#[test]
fn check_warns_of_a_literal_where_a_procedure_belongs() {
    assert_hints(
        &[&["check", "-"]],
        &[
            ("(define (f x) x) (map '(1 2) f)", "write (map f '(1 2))"),
            ("(define (f x) (1 + x))", "write (+ 1 x)"),
            ("(define x 1) (x = 2)", "write (set! x 2)"),
        ],
    );
    for right in [
        "(sort '(2 1) <)",
        "(define (map items f) (f items)) (map '(1) car)",
        "(define f 1) (set! f car) (f '(1))",
        "(define hook #f) (when hook (hook))",
        "(guard (e (#t 0)) (1 2))",
    ] {
        assert_eq!(evlis(Path::new("."), &["check", "-"], right), "", "{right}");
    }
}

#[test]
fn the_comments_of_other_languages() {
    let comments = ["# a", "#todo", "// a", "//a", "/** a */", "-- a", "% a", "(* a *)"];
    assert_hints(ALSO_CHECKING, &comments.map(|text| (text, "a comment starts with `;`")));
    assert_hints(ALSO_CHECKING, &[("(// 7 2)", "use `quotient`")]);
    for typo in ["#fals", "#b102"] {
        assert!(!evlis(Path::new("."), &["-"], typo).contains("comment"), "{typo}");
    }
}

#[test]
fn the_commands_of_other_prompts() {
    assert_hints(&[&[]], &["help", "(help)", "quit", "exit", ":q"].map(|it| (it, "type (exit)")));
    assert_hints(&[&["-"]], &[("help", "define `help`")]);
    let own = evlis(Path::new("."), &[], "(define help 1) (define quit 2) help quit");
    assert_eq!(own, "> > > 1\n> 2\n> \n");
}

#[test]
fn a_trace_shows_what_a_hash_table_holds() {
    for table in ["(make-equal-hash-table)", "(make-key-weak-eqv-hash-table)"] {
        let program = format!("(define t {table}) (hash-table-set! t 'key (* 111 111)) 0");
        let trace = evlis(Path::new("."), &["trace", "--format", "json", "-"], &program);
        let object = trace.lines().rfind(|line| line.contains("\"title\":\"hash-table\"")).unwrap();
        assert!(object.contains("key") && object.contains("12321"), "{object}");
    }
}

#[test]
fn help_is_a_command_unless_a_file_has_that_name() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &[&str]| evlis(folder.path(), arguments, "");
    assert!(run(&["help"]).starts_with("Runs Scheme programs\n\nUsage: evlis"));
    assert_eq!(run(&["help", "trace"]), run(&["trace", "--help"]));
    assert!(run(&["help", "nothing"]).starts_with("error: unrecognized subcommand 'nothing'"));
    assert_eq!(run(&["-e", "(cdr (command-line))", "help"]), "(\"help\")\n");
    std::fs::write(folder.path().join("help"), "(write (cdr (command-line)))").unwrap();
    assert_eq!(run(&["help", "trace"]), "(\"trace\")");
}

#[test]
fn the_manual_page_has_the_options_of_every_command() {
    let run = |arguments: &[&str]| evlis(Path::new("."), arguments, "");
    let (page, help) = (run(&["man"]).replace("\\-", "-"), run(&["--help"]));
    let shared = page.split(".SH COMMANDS").next().unwrap();
    let listed = help.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap();
    for command in listed.lines().filter_map(|line| line.split_whitespace().next()) {
        let section = page.split(".SS evlis ").find(|it| it.starts_with(command)).unwrap();
        for line in run(&["help", command]).lines().filter(|it| it.trim_start().starts_with('-')) {
            let option = line.split_whitespace().find(|word| word.starts_with("--"));
            assert!(option.is_none_or(|it| section.contains(it) || shared.contains(it)), "{line}");
        }
    }
}
