//! Choosing a course language, and what it prints.

use crate::{command, evlis, finish, folder};

fn transcript(language: &str, input: &str) -> (String, String) {
    let run = finish(&mut command(folder(&[]).path(), &["--lang", language, "-i"]), input);
    assert_eq!(run.status, 0);
    (run.output, run.errors)
}

#[test]
fn a_program_prints_what_its_course_would() {
    for (language, program, output) in [
        ("r7rs", "1 (display 2)", "2"),
        ("csc4101", "1 (display 2)", "2"),
        ("cs61a", "1 (display 2)", "2"),
        ("cis352", "1 (+ 1 1)", "1\n2\n"),
        ("scheme--", "(+ 1 1)))", "2\n"),
        ("wyas", "1 (+ 1 1)", "2\n"),
        ("lisp15", "CAR ((A)) CDR ((A))", "A\nNIL\n"),
    ] {
        assert_eq!(evlis(&[("p", program.as_bytes())], &["--lang", language, "p"]).output, output);
        assert_eq!(
            evlis(&[("p", format!("#lang {language}\n{program}").as_bytes())], &["p"]).output,
            output
        );
    }
}

#[test]
fn an_unknown_language_lists_the_known_ones() {
    let by_flag = evlis(&[], &["--lang", "cobol", "-e", "1"]);
    let by_line = evlis(&[("p", b"#lang cobol\n1")], &["p"]);
    assert_eq!((by_flag.status, by_line.status), (2, 1));
    for run in [by_flag, by_line] {
        assert!(
            run.errors.contains("r7rs, cis352, cs61a, csc4101, lisp15, r5rs, racket, racket/base, scheme--, sicp, wyas"),
            "{}",
            run.errors
        );
    }
}

#[test]
fn an_error_has_the_courses_text_and_a_location() {
    let run = evlis(&[("p", b"#lang cs61a\n(define (f s)\n  (car s))\n(f nil)")], &["p"]);
    assert_eq!(run.status, 1);
    assert!(
        run.errors.starts_with("p:3:3: Error: argument 0 of car has wrong type (nil)\n"),
        "{}",
        run.errors
    );
}

#[test]
fn the_cs61a_prompt() {
    let input = "(define (f x)\n x)\n(f 1) (display 2)\nx\n(1)\n(/ 1 0)\n(if)\n(f)\n(car 1 2)\n(+ 1 'a)\n(error \"no\")\n)\n";
    assert_eq!(
        transcript("cs61a", input).0,
        "scm>      f
scm> 1
2scm> Error: unknown identifier: x
scm> Error: int is not callable: 1
scm> Error: division by zero
scm> Error: too few operands in form
scm> Error: Incorrect number of arguments to function call
scm> Error: incorrect number of arguments: #[car]
scm> Error: operand 1 (a) is not a number
scm> Error: \"no\"
scm> Error: this `)` closes nothing
scm> \n"
    );
}

#[test]
fn the_other_prompts() {
    let (output, errors) =
        transcript("csc4101", "(define x 1)\n(set! x 2) (car x)\n(read) (A\nb)\n");
    assert_eq!(
        (&*output, &*errors),
        ("> > #{Unspecific}\n> > (a b)\n> ", "Error: argument of car is not a pair\n")
    );
    assert_eq!(
        transcript("wyas", "(+ 1 2)\nx\n").0,
        "Repl> 3\nRepl> Error Unbound Variable: x\nRepl> Goodbye.\n"
    );
    assert_eq!(transcript("lisp15", "CONS\n(A B)\n").0, "> (A . B)\n> \n");
    assert_eq!(
        transcript("r7rs", "(define x 1)\n(car x)\nx\n(").0,
        "> > error: car: expected a pair, got 1\n> 1\n> error: this list is never closed: a `)` is missing\n> \n"
    );
}

#[test]
fn the_store_has_an_address_for_each_binding() {
    let run = evlis(
        &[],
        &[
            "--lang",
            "cis352",
            "--store",
            "-e",
            "(let ([x 5]) ((lambda (y) (begin (set! x 12) (+ x y))) 1))",
        ],
    );
    assert_eq!(run.output, "(result 13 #hash((x0 . 12) (y1 . 1)))\n");
}

#[test]
fn a_students_start_up_file_replaces_the_usual_one() {
    let files: &[(&str, &[u8])] = &[("ini.scm", b"(define (second l) (car (cdr l)))")];
    let run = |text| evlis(files, &["--lang", "csc4101", "--init", "ini.scm", "-e", text]);
    assert_eq!(run("(define car 0) (second '(1 2))").output, "2\n");
    assert!(run("(list 1)").errors.contains("undefined variable list"));
}

#[test]
fn the_turtle_draws_an_svg_file() {
    let folder = folder(&[]);
    let draw = |text| finish(&mut command(folder.path(), &["--lang", "cs61a", "-e", text]), "");
    draw(
        r#"(color "red") (fd 100) (rt 90) (pu) (fd 50) (pd) (circle 10 90) (save-to-file "picture")"#,
    );
    let svg = std::fs::read_to_string(folder.path().join("picture.svg")).unwrap();
    let paths: Vec<_> = svg.lines().filter(|line| line.starts_with("<path")).collect();
    assert_eq!(
        paths,
        [
            r#"<path d="M 0 0 L 0 -100" fill="none" stroke="red"/>"#,
            r#"<path d="M 50 -100 A 10 10 0 0 0 60 -110" fill="none" stroke="red"/>"#,
        ]
    );
    assert!(draw(r#"(color "\"/><script>")"#).errors.contains("invalid color"));
}

#[test]
fn wyas_writes_and_reads_files() {
    let run =
        evlis(&[], &["--lang", "wyas", "-e", r#"(put "f" "text") (cons (file? "f") (slurp "f"))"#]);
    assert_eq!(run.output, "(#t \"text\")\n");
}
