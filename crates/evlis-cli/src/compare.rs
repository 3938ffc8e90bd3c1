//! `evlis compare`.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use evlis_compare::{Generator, Judge, Leeway, Plan, Problem};

use crate::settings::Settings;
use crate::{PROGRAM_ERROR, Stop, parallel, print};

const DEFAULT_COUNT: usize = 200;

#[derive(clap::Args)]
#[command(override_usage = "evlis compare --lang NAME [OPTIONS] -- COMMAND...")]
pub struct Arguments {
    /// Compare the transcript of the course's prompt, not a program's output
    #[arg(long)]
    prompt: bool,

    /// Ignore all white space in the output
    #[arg(long)]
    ignore_space: bool,

    /// Ignore whatever matches REGEX in the output
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    ignore: Vec<String>,

    /// Try only FEATURE, such as closures, shadowing, assignment, order, laziness or errors
    #[arg(long, value_name = "FEATURE", value_delimiter = ',')]
    only: Vec<String>,

    /// Choose the programs by N
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,

    /// Try N programs [default: 200, or fewer after a finding]
    #[arg(long, value_name = "N")]
    count: Option<NonZeroUsize>,

    /// Run N copies of the command at a time [default: one for each processor]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// Write the programs and their expected output to DIR
    #[arg(long, value_name = "DIR")]
    save: Option<PathBuf>,

    /// The interpreter, which gets each program on standard input, or as a file in place of {}
    #[arg(value_name = "COMMAND", last = true, required_unless_present = "save")]
    command: Vec<OsString>,
}

impl Arguments {
    fn generator(&self, settings: &Settings) -> Result<Generator, Stop> {
        let generator = settings.lang.and_then(|language| Generator::new(language, self.prompt));
        generator.ok_or_else(|| {
            let names = Vec::from_iter(Generator::languages().iter().map(ToString::to_string));
            let cause = match settings.lang {
                Some(language) => format!("compare cannot generate programs in {language}"),
                None => "compare needs a language".into(),
            };
            Stop::wrong_usage(format!("{cause}; give --lang one of {}", names.join(", ")))
        })
    }

    fn plan(&self, generator: &Generator) -> Result<Plan, Stop> {
        let feature = |name: &String| {
            generator.feature_named(name).ok_or_else(|| {
                let known = Vec::from_iter(generator.features()).join(", ");
                let language = generator.language;
                Stop::wrong_usage(format!(
                    "{language} has no feature `{name}`; its features are: {known}"
                ))
            })
        };
        let only = self.only.iter().map(feature).collect::<Result<_, _>>()?;
        Ok(Plan { seed: self.seed, count: self.count.map_or(DEFAULT_COUNT, usize::from), only })
    }

    fn stop(&self, problem: Problem) -> Stop {
        let name = self.command[0].display();
        let is_several_words = self.command.len() == 1 && name.to_string().contains(' ');
        match problem {
            Problem::CannotStart(error) if is_several_words => Stop::wrong_usage(format!(
                "cannot start `{name}`: {error}; leave out the quotation marks, or use sh -c"
            )),
            Problem::CannotStart(error) => {
                Stop::wrong_usage(format!("cannot start {name}: {error}"))
            }
            Problem::System(error) => Stop::wrong_usage(format!("cannot run {name}: {error}")),
            Problem::Signal(number) => Stop::silently(128 + number),
        }
    }
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Result<(), Stop> {
    if settings.is_sandboxed() {
        return Err(Stop::wrong_usage("compare cannot put another command in the sandbox".into()));
    } else if settings.fuel.is_some() || settings.max_heap.is_some() {
        return Err(Stop::wrong_usage(
            "compare can limit another command only by --timeout".into(),
        ));
    } else if settings.store || settings.init.is_some() {
        return Err(Stop::wrong_usage("compare does not take --store or --init".into()));
    }
    let generator = arguments.generator(settings)?;
    let plan = arguments.plan(&generator)?;
    let leeway = Leeway::new(arguments.ignore_space, &arguments.ignore)
        .map_err(|cause| Stop::wrong_usage(format!("--ignore: {cause}")))?;
    if let Some(folder) = &arguments.save {
        let count = evlis_compare::save(&generator, &plan, folder).map_err(|error| {
            Stop::wrong_usage(format!("cannot write {}: {error}", folder.display()))
        })?;
        print(&format!("saved {count} programs in {}\n", folder.display()))?;
    }
    if arguments.command.is_empty() {
        return Ok(());
    }
    let jobs = arguments.jobs.map_or_else(parallel::cores, usize::from);
    let summary = Judge::new(arguments.command.clone(), settings.timeout, jobs, leeway)
        .and_then(|judge| {
            // If the output cannot be written, printing the summary says so.
            evlis_compare::search(&generator, &judge, &plan, arguments.count.is_some(), &mut |it| {
                drop(print(&it.describe(&generator)))
            })
        })
        .map_err(|problem| arguments.stop(problem))?;
    print(&summary.to_string())?;
    if summary.agrees() { Ok(()) } else { Err(Stop::silently(PROGRAM_ERROR)) }
}
