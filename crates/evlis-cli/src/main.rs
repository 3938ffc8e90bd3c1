//! The `evlis` command.

mod arguments;
mod test;
mod trace;

use std::io::{ErrorKind as IoErrorKind, Read, Write};
use std::mem::ManuallyDrop;
use std::path::Path;
use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;
use evlis::{Engine, ErrorKind};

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
        Self { status, message: Some(format!("error: {cause}")) }
    }
}

impl From<evlis::Error> for Stop {
    fn from(error: evlis::Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Exit(status) => return Self { status: status as u8, message: None },
            ErrorKind::Limit => LIMIT,
            _ => PROGRAM_ERROR,
        };
        // A lone call would only repeat the location.
        let calls = Some(error.backtrace()).filter(|calls| calls.len() > 1).unwrap_or_default();
        let message =
            calls.iter().fold(error.to_string(), |text, call| format!("{text}\n  {call}"));
        Self { status, message: Some(message) }
    }
}

fn main() -> ExitCode {
    let Err(Stop { status, message }) = run(&Arguments::parse()) else { return ExitCode::SUCCESS };
    if let Some(message) = message {
        let _ = writeln!(std::io::stderr(), "{message}");
    }
    status.into()
}

fn run(arguments: &Arguments) -> Result<(), Stop> {
    let words = arguments.words.iter().map(|word| word.to_string_lossy().into_owned());
    let has_no_file = arguments.text.is_some() || arguments.words.is_empty();
    let builder = arguments
        .settings
        .builder()
        .command_line(has_no_file.then(|| "evlis".into()).into_iter().chain(words));
    // The process is about to end, so freeing the engine piece by piece would only take time.
    let mut engine = ManuallyDrop::new(builder.build());
    if arguments.profile {
        engine
            .start_profiling()
            .map_err(|error| Stop::saying(LIMIT, format!("cannot start the profiler: {error}")))?;
    }
    let result = perform(&mut engine, arguments);
    if let Some(profile) = engine.stop_profiling() {
        let _ = write!(std::io::stderr(), "{profile}");
    }
    result
}

fn perform(engine: &mut Engine, arguments: &Arguments) -> Result<(), Stop> {
    match (&arguments.command, &arguments.text, arguments.words.first()) {
        (Some(Command::Test { paths, junit }), ..) => {
            test::run(paths, junit.as_deref(), &arguments.settings)?
        }
        (Some(Command::Trace(request)), ..) => trace::run(request, &arguments.settings)?,
        (Some(Command::Expand { file }), ..) => {
            let (name, source) = read_source(file)?;
            print(&engine.expand(&name, source)?)?;
        }
        (Some(Command::Disasm { file }), ..) => {
            let (name, source) = read_source(file)?;
            print(&engine.disassemble(&name, source)?)?;
        }
        (None, Some(text), _) => match engine.run("<command line>", text)? {
            value if value.is_unspecified() => {}
            value => print(&format!("{value}\n"))?,
        },
        (None, None, Some(file)) => {
            let (name, source) = read_source(Path::new(file))?;
            engine.run_program(&name, source)?;
        }
        (None, None, None) => {}
    }
    if arguments.interactive {
        engine.interact()?;
    }
    Ok(())
}

/// The name to show for a source, and its bytes.
fn read_source(path: &Path) -> Result<(String, Vec<u8>), Stop> {
    let (name, bytes) = if path == "-" {
        let mut bytes = Vec::new();
        ("<stdin>".into(), std::io::stdin().read_to_end(&mut bytes).map(|_| bytes))
    } else {
        (path.to_string_lossy().into_owned(), std::fs::read(path))
    };
    match bytes {
        Ok(bytes) => Ok((name, bytes)),
        Err(error) => Err(Stop::saying(WRONG_USAGE, format!("cannot read {name}: {error}"))),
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
