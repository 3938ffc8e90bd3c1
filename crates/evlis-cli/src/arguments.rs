//! The command line's grammar.

use std::ffi::OsString;
use std::path::PathBuf;

use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use evlis::{Builder, Engine, Jit, Language};

const EXAMPLES: &str = "\
Examples:
  evlis program.scm one two     Run a program with two arguments
  evlis -e '(expt 2 100)'       Print the value of an expression
  evlis - < program.scm         Run standard input
  evlis --lang cs61a -i         Use a course's language at its own prompt
  evlis test hw07               Run a folder's tests

Exit status: 1 for an error in the program, 2 for wrong usage, 3 for a limit, else what `exit` gave.";

/// Runs Scheme programs.
#[derive(Parser)]
#[command(name = "evlis", version, after_help = EXAMPLES)]
#[command(
    arg_required_else_help = true,
    subcommand_negates_reqs = true,
    disable_help_subcommand = true
)]
#[command(
    override_usage = "evlis [OPTIONS] FILE [ARGS]...\n       evlis [OPTIONS] -e TEXT [ARGS]...\n       evlis [OPTIONS] -i [FILE]\n       evlis [OPTIONS] COMMAND PATH"
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,

    /// Evaluate TEXT and write its last value
    #[arg(short = 'e', long = "eval", value_name = "TEXT", allow_hyphen_values = true)]
    pub text: Option<String>,

    /// Run the language's prompt loop on standard input, after any FILE or TEXT
    #[arg(short, long)]
    pub interactive: bool,

    /// Afterwards, show on standard error where the program spent its time
    #[arg(long)]
    pub profile: bool,

    #[command(flatten)]
    pub settings: Settings,

    /// The program, or - for standard input, and then its arguments
    #[arg(value_name = "FILE [ARGS]", trailing_var_arg = true, required_unless_present_any = ["text", "interactive"])]
    pub words: Vec<OsString>,
}

#[derive(Args)]
pub struct Settings {
    /// The language, unless a first line `#lang NAME` gives one: r7rs (the default), cis352,
    /// cs61a, csc4101, lisp15, scheme--, sicp or wyas
    #[arg(long, value_name = "NAME", global = true)]
    pub lang: Option<Language>,

    /// In csc4101, load FILE in place of the usual start-up file
    #[arg(long, value_name = "FILE", global = true)]
    pub init: Option<PathBuf>,

    /// In cis352, show the store with each result
    #[arg(long, global = true)]
    pub store: bool,

    /// Stop the program after TIME, such as 1s or 500ms [default: none; 10s for a test case]
    #[arg(long, value_name = "TIME", value_parser = parse_time, global = true)]
    pub timeout: Option<Duration>,
    /// When to compile to machine code
    #[arg(long, value_name = "MODE", default_value = "auto", global = true)]
    pub jit: JitMode,

    /// Stop the program if its live data passes SIZE, such as 64M [default: 2G; 512M for a test]
    #[arg(long, value_name = "SIZE", value_parser = parse_size, global = true)]
    pub max_heap: Option<usize>,

    /// Also look for libraries in DIR, before the folders in EVLIS_PATH
    #[arg(short = 'I', value_name = "DIR", global = true)]
    pub library_folders: Vec<PathBuf>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run files with `; expect` comments or SRFI 64 tests, and CS 61A's assignment folders
    Test {
        #[arg(value_name = "PATH", required = true)]
        paths: Vec<PathBuf>,
        /// Also write the results to FILE as JUnit XML
        #[arg(long, value_name = "FILE")]
        junit: Option<PathBuf>,
    },
    /// Draw how a program runs, step by step
    Trace(crate::trace::Arguments),
    /// Show a program with its macros expanded
    Expand { file: PathBuf },
    /// Show a program's bytecode
    Disasm { file: PathBuf },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum JitMode {
    /// Compile what runs often
    Auto,
    /// Only interpret
    Off,
    /// Compile everything when it first runs
    Eager,
}

impl Settings {
    pub fn builder(&self) -> Builder {
        let jit = match self.jit {
            JitMode::Auto => Jit::Auto,
            JitMode::Off => Jit::Off,
            JitMode::Eager => Jit::Eager,
        };
        let builder = Engine::builder()
            .jit(jit)
            .language(self.lang.unwrap_or_default())
            .show_store(self.store);
        let builder = self.max_heap.into_iter().fold(builder, Builder::max_heap);
        let builder = self.timeout.into_iter().fold(builder, Builder::timeout);
        let builder = self.init.iter().fold(builder, Builder::start_up_file);
        let search_path = std::env::var_os("EVLIS_PATH");
        let folders = self
            .library_folders
            .iter()
            .cloned()
            .chain(search_path.iter().flat_map(std::env::split_paths));
        folders.fold(builder, Builder::library_folder)
    }
}

fn parse_time(text: &str) -> Result<Duration, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let seconds = [("ms", 0.001), ("s", 1.0), ("", 1.0), ("m", 60.0), ("h", 3600.0)]
        .into_iter()
        .find(|known| known.0 == unit);
    seconds
        .and_then(|(_, seconds)| {
            Duration::try_from_secs_f64(number.parse::<f64>().ok()? * seconds).ok()
        })
        .ok_or_else(|| "expected a time such as 500ms, 1s or 2m".into())
}

fn parse_size(text: &str) -> Result<usize, String> {
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let shift = match unit.to_ascii_uppercase().trim_end_matches('B') {
        "" => Some(0),
        "K" => Some(10),
        "M" => Some(20),
        "G" => Some(30),
        _ => None,
    };
    shift
        .and_then(|shift| digits.parse::<usize>().ok()?.checked_mul(1 << shift))
        .ok_or_else(|| "expected a size such as 512K, 64M or 2G".into())
}
