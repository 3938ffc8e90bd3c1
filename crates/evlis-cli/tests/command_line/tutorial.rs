//! Follows `docs/tutorial.md` as a reader would.
//!
//! A `scheme` block is a new program, and a `scheme continued` block adds to the last one. A
//! `console` block is a command to run on that program, or more of one session at the REPL.

use std::path::Path;

use super::{command, evlis, finish, folder};

fn document(name: &str) -> String {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs");
    std::fs::read_to_string(docs.join(name)).unwrap()
}

/// All that the command prints, with the program as `lesson.scm`.
fn printed(program: &str, line: &str) -> String {
    let arguments: Vec<_> = line.split(' ').collect();
    let run = evlis(&[("lesson.scm", program.as_bytes())], &arguments);
    run.output + &run.errors
}

fn check_session(session: &str) {
    let inputs = session.lines().filter_map(|line| line.strip_prefix("> "));
    let inputs: String = inputs.flat_map(|input| [input, "\n"]).collect();
    let run = finish(&mut command(folder(&[]).path(), &[]), &inputs);
    // What is typed is not echoed, so each answer follows its prompt directly.
    let answers =
        session.split_inclusive('\n').map(|it| if it.starts_with("> ") { "> " } else { it });
    assert_eq!((run.output, &*run.errors), (answers.collect::<String>() + "> \n", ""));
}

#[test]
fn every_example_gives_what_the_tutorial_shows() {
    let text = document("tutorial.md");
    let blocks = text.split("```").skip(1).step_by(2).map(|it| it.split_once('\n').unwrap());
    let (mut program, mut session, mut blocks) = (String::new(), String::new(), blocks.peekable());
    while let Some((kind, block)) = blocks.next() {
        match (kind, block.strip_prefix("$ evlis ")) {
            ("scheme", _) => program = block.into(),
            ("scheme continued", _) => program += block,
            ("console", None) => session += block,
            ("console", Some(transcript)) => {
                let (line, shown) = transcript.split_once('\n').unwrap();
                assert_eq!(printed(&program, line).trim_end(), shown.trim_end(), "{program}");
            }
            _ => panic!("no test runs a `{kind}` block"),
        }
        if kind != "console" && blocks.peek().is_none_or(|next| next.0 != "console") {
            let passes = format!("{} passed, 0 failed\n", program.matches("; expect").count());
            assert_eq!(printed(&program, "test lesson.scm"), passes, "{program}");
        }
    }
    assert!(session.starts_with("> (+ 1 2)\n"));
    check_session(&session);
}

#[test]
fn the_figure_is_the_step_that_the_tutorial_quotes() {
    let [text, program] = ["tutorial.md", "tutorial/adders.scm"].map(document);
    assert!(text.contains(&format!("```scheme\n{program}```")));
    let (step, rest) = text.split_once("come to step ").unwrap().1.split_once(":\n\n> ").unwrap();
    let log = printed(&program, "trace lesson.scm");
    let sentence = log.lines().find_map(|line| line.strip_prefix(step)).map(str::trim);
    assert_eq!(sentence, rest.lines().next());
    let figure = printed(&program, &format!("trace lesson.scm --format svg --step {step}"));
    assert!(figure == document("tutorial/adders.svg"), "draw step {step} of adders.scm again");
}
