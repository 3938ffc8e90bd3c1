//! The `evlis` command.

mod arguments;
mod check;
mod compare;
#[cfg(unix)]
mod ending;
mod grade;
mod manual;
mod parallel;
mod repl;
mod report;
mod settings;
mod test;
mod trace;

/// Elsewhere the system ends the process in its own way.
#[cfg(not(unix))]
mod ending {
    pub fn prepare(_: &mut evlis::Engine) {}
    pub fn allow(_: Option<std::time::Duration>) {}
}

use std::io::{ErrorKind as IoErrorKind, IsTerminal, Write};
use std::mem::ManuallyDrop;
use std::path::Path;
use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::CommandFactory;
use evlis::{Engine, ErrorKind};
use evlis_engine::tools::{self, Printable};
use evlis_session::{Results, Source, read_source_bytes};

const PROGRAM_ERROR: u8 = 1;
const WRONG_USAGE: u8 = 2;
const LIMIT: u8 = 3;

/// An early end, with what to say about it.
struct Stop {
    status: u8,
    message: Option<String>,
}

impl Stop {
    fn saying(status: u8, cause: String) -> Self {
        Self { status, message: Some(format!("error: {}", Printable(&cause))) }
    }

    fn wrong_usage(cause: String) -> Self {
        Self::saying(WRONG_USAGE, cause)
    }

    fn silently(status: u8) -> Self {
        Self { status, message: None }
    }
}

impl From<evlis::Error> for Stop {
    fn from(error: evlis::Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Exit(status) => return Self::silently(status as u8),
            ErrorKind::Limit => LIMIT,
            _ => PROGRAM_ERROR,
        };
        Self { status, message: Some(report::describe(&error)) }
    }
}

fn main() -> ExitCode {
    evlis_runtime::platform::find_main_stack();
    let Err(Stop { status, message }) = run(&Arguments::of_process()) else {
        return ExitCode::SUCCESS;
    };
    message.inspect(|message| report::show(message));
    status.into()
}

fn run(arguments: &Arguments) -> Result<(), Stop> {
    let Some(command) = &arguments.command else {
        return with_engine(arguments, |engine| run_program(engine, arguments));
    };
    match command {
        Command::Test(request) => test::run(request, &arguments.settings),
        Command::Grade(request) => grade::run(request, &arguments.settings),
        Command::Compare(request) => compare::run(request, &arguments.settings),
        Command::Trace(request) => trace::run(request, &arguments.settings),
        Command::Check { paths } => check::run(paths, &arguments.settings),
        Command::Expand { file } => with_engine(arguments, |engine| {
            let (name, source) = read_source(file)?;
            print(&engine.expand(&name, source)?)
        }),
        Command::Disasm { file } => with_engine(arguments, |engine| {
            let (name, source) = read_source(file)?;
            print(&engine.disassemble(&name, source)?)
        }),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "evlis", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
        Command::Man => print(&manual::page()),
    }
}

fn with_engine(
    arguments: &Arguments,
    work: impl FnOnce(&mut Engine) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let words = arguments.words.iter().map(|word| word.to_string_lossy().into_owned());
    let has_no_file = arguments.text.is_some() || arguments.words.is_empty();
    let command_line = has_no_file.then(|| "evlis".into()).into_iter().chain(words);
    let builder = arguments.settings.try_builder()?;
    // The process is about to end, so freeing the engine piece by piece would only take time.
    let mut engine = ManuallyDrop::new(builder.command_line(command_line).build());
    if arguments.profile {
        engine
            .start_profiling()
            .map_err(|error| Stop::saying(LIMIT, format!("cannot start the profiler: {error}")))?;
    }
    let result = work(&mut engine);
    if let Some(profile) = engine.stop_profiling() {
        let _ = write!(std::io::stderr(), "{profile}");
    }
    result
}

fn run_program(engine: &mut Engine, arguments: &Arguments) -> Result<(), Stop> {
    let prompts = arguments.interactive || (arguments.text.is_none() && arguments.words.is_empty());
    ending::prepare(engine);
    if prompts {
        repl::catch_interrupts(engine);
    }
    // At a terminal's prompt the timeout ends an input, and not the process.
    let time = arguments.settings.timeout.filter(|_| !(prompts && repl::is_at_terminal()));
    let result = match (&arguments.text, arguments.words.first()) {
        (Some(text), _) => {
            ending::allow(time);
            let results = if arguments.print_values { Results::Each } else { Results::Last };
            tools::run(engine, Source::whole("<command line>", text.as_bytes()), results).map(drop)
        }
        (None, Some(file)) => {
            // The file may be a FIFO. Standard input may be a person, who is given all day.
            ending::allow(time.filter(|_| file != "-"));
            let (name, source) = read_source(Path::new(file))?;
            ending::allow(time);
            let results = if arguments.print_values {
                Results::Each
            } else if std::io::stdout().is_terminal() {
                Results::OfProgramAtTerminal
            } else {
                Results::OfProgram
            };
            tools::run(engine, Source::whole(&name, &source), results).map(drop)
        }
        (None, None) => Ok(()),
    };
    if !prompts {
        return Ok(result?);
    }
    ending::allow(time);
    repl::run(engine, repl::survive(result)?)
}

/// The name to show for a source, and its bytes.
fn read_source(path: &Path) -> Result<(String, Vec<u8>), Stop> {
    let (name, bytes) = if path == "-" {
        ("<stdin>".into(), read_source_bytes(std::io::stdin()))
    } else {
        (path.to_string_lossy().into_owned(), std::fs::File::open(path).and_then(read_source_bytes))
    };
    match bytes {
        Ok(bytes) => Ok((name, bytes)),
        Err(error) => Err(Stop::wrong_usage(format!("cannot read {name}: {error}"))),
    }
}

fn print(text: &str) -> Result<(), Stop> {
    let mut output = std::io::stdout();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Err(error) if error.kind() != IoErrorKind::BrokenPipe => {
            Err(Stop::saying(PROGRAM_ERROR, format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}
