//! `evlis test`: runs test files side by side, and reports on them in order.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use evlis::Builder;
use evlis_test::{Filter, Report};

use crate::settings::Settings;
use crate::{PROGRAM_ERROR, Stop, parallel, print};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);
const DEFAULT_MAX_HEAP: usize = 512 << 20;

#[derive(Args)]
pub struct Arguments {
    /// A test file, or a folder to search for them
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Run only the question called NAME, or else the cases that mention it
    #[arg(long, value_name = "NAME")]
    filter: Option<String>,
    /// Also write the results to FILE as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Result<(), Stop> {
    // A folder that cannot be granted is a usage error, and not a failure of every test.
    drop(settings.try_builder()?);
    let files = arguments.paths.iter().map(|path| discover(path));
    let files = files.collect::<Result<Vec<_>, _>>()?.concat();
    let (engine, filter) =
        (|| settings.builder(), Filter::new(arguments.filter.as_deref(), &files));
    let own = runner_settings(settings, &engine, DEFAULT_TIMEOUT, filter);
    let reports = parallel::map(&files, |file| evlis_test::run(file, &own));

    let cases = reports.iter().flat_map(|report| &report.cases);
    if let (Some(name), 0) = (&arguments.filter, cases.clone().count()) {
        return Err(Stop::wrong_usage(format!("no question or case matches `{name}`")));
    }
    let passed = cases.clone().filter(|case| case.has_passed()).count();
    let skipped = cases.filter(|case| case.is_skipped()).count();
    let failures: Vec<_> =
        reports.iter().flat_map(Report::failures).map(|failure| failure + "\n\n").collect();
    let skipped = if skipped > 0 { format!(", {skipped} skipped") } else { String::new() };
    print(&format!("{}{passed} passed, {} failed{skipped}\n", failures.concat(), failures.len()))?;
    if let Some(path) = &arguments.junit {
        write(path, evlis_test::junit_xml(&reports))?;
    }
    if failures.is_empty() { Ok(()) } else { Err(Stop::silently(PROGRAM_ERROR)) }
}

pub fn runner_settings<'a>(
    settings: &Settings,
    engine: &'a (dyn Fn() -> Builder + Sync),
    default_timeout: Duration,
    filter: Filter,
) -> evlis_test::Settings<'a> {
    let max_heap = settings.max_heap.unwrap_or(DEFAULT_MAX_HEAP);
    let timeout = settings.timeout.unwrap_or(default_timeout);
    evlis_test::Settings { engine, language: settings.lang, max_heap, timeout, filter }
}

/// The test files at `path`, of which there must be some.
pub fn discover(path: &Path) -> Result<Vec<PathBuf>, Stop> {
    let cause = match evlis_test::discover(path) {
        Ok(found) if !found.is_empty() => return Ok(found),
        Ok(_) => format!("no tests in {}", path.display()),
        Err(error) => format!("cannot read {}: {error}", path.display()),
    };
    Err(Stop::wrong_usage(cause))
}

pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Stop> {
    std::fs::write(path, contents)
        .map_err(|error| Stop::wrong_usage(format!("cannot write {}: {error}", path.display())))
}
