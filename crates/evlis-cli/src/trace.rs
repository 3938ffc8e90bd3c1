//! `evlis trace`.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use evlis_trace::{Ending, Lists, Marks, Trace, Tracer};

use crate::settings::Settings;
use crate::{PROGRAM_ERROR, Stop, print, read_source};

/// The shortest trace has only a start and an end.
const MIN_STEPS: u32 = 2;
const MAX_STEPS: u32 = 1_000_000;
/// The default fuel. A loop inside the library makes no steps, so only fuel can stop it.
const FUEL: u64 = 30_000_000;

#[derive(clap::Args)]
pub struct Arguments {
    /// The program, or - for standard input
    file: PathBuf,

    /// Write the trace to FILE, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// What to write [default: as FILE's extension says, or else html; text without FILE]
    #[arg(long, value_name = "FORMAT")]
    format: Option<Format>,

    /// With svg, the step to draw [default: the last]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    step: Option<u32>,

    /// With svg, draw lists as text and not as boxes
    #[arg(long)]
    printed_lists: bool,

    /// Stop the program after N steps
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    #[arg(value_parser = clap::value_parser!(u32).range(i64::from(MIN_STEPS)..=i64::from(MAX_STEPS)))]
    max_steps: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// A page to step through, which needs no server
    Html,
    /// An indented log
    Text,
    /// The steps and objects, for other programs
    Json,
    /// One step's diagram
    Svg,
    /// The substitution model: each expression, rewritten one reduction at a time
    Steps,
}

impl Arguments {
    fn format(&self) -> Format {
        let of_file = |file: &PathBuf| match file.extension().and_then(|it| it.to_str()) {
            Some("txt") => Format::Text,
            extension => {
                extension.and_then(|it| Format::from_str(it, true).ok()).unwrap_or(Format::Html)
            }
        };
        self.format.or(self.output.as_ref().map(of_file)).unwrap_or(Format::Text)
    }

    fn marks(&self) -> Marks {
        let choice = anstream::AutoStream::choice(&std::io::stdout());
        let has_colour = self.output.is_none() && choice != anstream::ColorChoice::Never;
        if has_colour { Marks::Colour } else { Marks::Plain }
    }

    fn render(&self, trace: &Trace) -> Result<String, Stop> {
        let count = trace.step_count();
        let lists = if self.printed_lists { Lists::Printed } else { Lists::Boxes };
        Ok(match (self.format(), self.step.map_or(count, |step| step as usize)) {
            (Format::Html, _) => trace.to_html(),
            (Format::Text, _) => trace.to_text(),
            (Format::Steps, _) => trace.to_steps(self.marks()),
            (Format::Json, _) => trace.to_json(),
            (Format::Svg, step) => trace.to_svg(step, lists).ok_or_else(|| {
                Stop::wrong_usage(format!("there is no step {step}: the last is {count}"))
            })?,
        })
    }
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Result<(), Stop> {
    let file = arguments.output.as_deref();
    if arguments.step.is_some() && arguments.format() != Format::Svg {
        return Err(Stop::wrong_usage("--step needs --format svg".into()));
    } else if arguments.printed_lists && arguments.format() != Format::Svg {
        return Err(Stop::wrong_usage("--printed-lists needs --format svg".into()));
    } else if file.is_some_and(|file| is_same_file(file, &arguments.file)) {
        return Err(Stop::wrong_usage("the trace would replace the program itself".into()));
    }
    let (name, source) = read_source(&arguments.file)?;
    // The program's output is echoed only when the trace goes to a file, so the two never mix.
    let echo: Box<dyn Write + Send> =
        if file.is_some() { Box::new(std::io::stdout()) } else { Box::new(std::io::sink()) };
    let builder =
        settings.try_builder()?.fuel(settings.fuel.unwrap_or(FUEL)).command_line([name.clone()]);
    let mut tracer = Tracer::new(builder, arguments.max_steps as usize, echo);
    let result = tracer.run(|engine| engine.run_program(&name, source));
    let trace = tracer.finish();
    let text = arguments.render(&trace)?;
    match file {
        None => print(&text)?,
        Some(file) => std::fs::write(file, text).map_err(|error| {
            Stop::saying(PROGRAM_ERROR, format!("cannot write {}: {error}", file.display()))
        })?,
    }
    if trace.ending() == Ending::OutOfSteps {
        let message = format!(
            "note: the trace stops after {} steps; --max-steps allows more",
            trace.step_count()
        );
        return Err(Stop { status: 0, message: Some(message) });
    }
    Ok(result?)
}
