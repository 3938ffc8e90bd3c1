//! The command line's grammar.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::settings::Settings;

const EXAMPLES: &str = "\
Examples:
  evlis                            Start the REPL
  evlis program.scm one two        Run a program with two arguments
  evlis -e '(expt 2 100)'          Print the value of an expression
  evlis - < program.scm            Run standard input
  evlis --lang cs61a -i hw07.scm   Load a file in a course's language, then prompt
  evlis check program.scm          Find mistakes without running it
  evlis trace program.scm -o trace.html
                                   Draw how it runs
  evlis test hw07                  Run a folder's tests
  evlis grade hw1-tests.scm class/* --csv grades.csv
                                   Grade each student's folder or file
  evlis compare --lang cis352 -- racket mine.rkt
                                   Find the bugs in your own interpreter

Exit status: 1 for an error in the program, 2 for wrong usage, 3 for a limit, else what `exit` gave.";

/// Runs Scheme programs.
#[derive(Default, Parser)]
#[command(name = "evlis", version, after_help = EXAMPLES)]
#[command(disable_help_subcommand = true)]
#[command(
    override_usage = "evlis [OPTIONS] FILE [ARGS]...\n       evlis [OPTIONS] -e TEXT [ARGS]...\n       evlis [OPTIONS] [-i [FILE]]\n       evlis [OPTIONS] COMMAND PATH\n       evlis help [COMMAND]"
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,

    /// Evaluate TEXT and write its last value
    #[arg(short = 'e', long = "eval", value_name = "TEXT", allow_hyphen_values = true)]
    pub text: Option<String>,

    /// Start the REPL after any FILE or TEXT
    #[arg(short, long)]
    pub interactive: bool,

    /// Write the value of each top-level expression [default: only in sicp, at a terminal]
    #[arg(long)]
    pub print_values: bool,

    /// Afterwards, show on standard error where the program spent its time
    #[arg(long)]
    pub profile: bool,

    #[command(flatten)]
    pub settings: Settings,

    /// The program, or - for standard input, and then its arguments
    #[arg(value_name = "FILE [ARGS]", trailing_var_arg = true)]
    pub words: Vec<OsString>,
}

impl Arguments {
    pub fn of_process() -> Self {
        let words: Vec<_> = std::env::args_os().skip(1).collect();
        // Building the parser takes longer than running a short script, which usually needs none.
        let is_file =
            |word: &[u8]| !word.starts_with(b"-") && word.iter().any(|byte| b"./".contains(byte));
        match words.first() {
            Some(first) if is_file(first.as_encoded_bytes()) => Self { words, ..Self::default() },
            _ => Self::parse_beside_programs(&words).unless_asking_for_help(),
        }
    }

    /// A program that has the name of one of the newer commands is still run by that name.
    fn parse_beside_programs(words: &[OsString]) -> Self {
        let names = ["compare", "grade"].into_iter();
        let programs =
            names.filter(|name| words.iter().any(|word| word == name) && is_program(name));
        let grammar = programs.fold(Self::command(), |grammar, name| {
            grammar.mut_subcommand(name, |command| command.name(" ").hide(true))
        });
        Self::from_arg_matches(&grammar.get_matches()).unwrap_or_else(|error| error.exit())
    }

    /// `help` is no command of the grammar, because a program may have that name.
    fn unless_asking_for_help(self) -> Self {
        let is_file = |name| std::fs::metadata(name).is_ok_and(|found| !found.is_dir());
        if self.text.is_none() && self.words.first().is_some_and(|it| it == "help" && !is_file(it))
        {
            let words = ["evlis".into()].into_iter().chain(self.words.iter().cloned());
            // This prints the help, or says that there is no such command, and exits.
            Self::command().disable_help_subcommand(false).get_matches_from(words);
        }
        self
    }
}

/// Whether the file starts as Scheme does. One called `grade` may well be a shell script.
fn is_program(name: &str) -> bool {
    let bytes =
        std::fs::metadata(name).is_ok_and(|found| found.is_file()).then(|| std::fs::read(name));
    let text = bytes.and_then(|bytes| evlis_syntax::decode(&bytes.ok()?).ok()).unwrap_or_default();
    let start = text.trim_start().lines().next().unwrap_or_default();
    ["(", ";", "#lang", "#|", "#!r6rs"].iter().any(|it| start.starts_with(it))
        || (start.starts_with("#!") && start.contains("evlis"))
}

#[derive(Subcommand)]
pub enum Command {
    /// Run files with `; expect` comments, SRFI 64 or 78, RackUnit, or CS 61A's tests
    Test(crate::test::Arguments),
    /// Run tests on each student's submission, in the sandbox, and give the grades
    Grade(crate::grade::Arguments),
    /// Report errors and likely mistakes in files or folders, without running anything
    Check {
        #[arg(value_name = "PATH", required = true)]
        paths: Vec<PathBuf>,
    },
    /// Find the smallest programs on which your interpreter for a course's language is wrong
    Compare(crate::compare::Arguments),
    /// Draw how a program runs, step by step
    Trace(crate::trace::Arguments),
    /// Show a program with its macros expanded
    Expand { file: PathBuf },
    /// Show a program's bytecode
    Disasm { file: PathBuf },
    /// Write a shell's completion script
    Completions { shell: clap_complete::Shell },
    /// Write the manual page
    Man,
}
