//! `evlis grade`: runs one set of tests on each student's submission.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use evlis_engine::tools::Printable;
use evlis_grade::{Assignment, Grade, reports};
use evlis_test::Filter;

use crate::settings::Settings;
use crate::test::{discover, runner_settings, write};
use crate::{Stop, parallel, print, report};

/// Shorter than a test's, since a class may have hundreds of cases that never end.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(2);

#[derive(Args)]
pub struct Arguments {
    /// A test file, or a folder to search for them
    #[arg(value_name = "TESTS")]
    tests: PathBuf,
    /// One student's folder or file, or a folder that holds the whole class
    #[arg(value_name = "SUBMISSION", required = true)]
    submissions: Vec<PathBuf>,
    /// Grade only the question called NAME, or else the cases that mention it
    #[arg(long, value_name = "NAME")]
    filter: Option<String>,
    /// Also write the grades to FILE, for a spreadsheet
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Also write one submission's results to FILE, as Gradescope's results.json
    #[arg(long, value_name = "FILE")]
    gradescope: Option<PathBuf>,
    /// Also write a report for each student in DIR
    #[arg(long, value_name = "DIR")]
    feedback: Option<PathBuf>,
}

fn warn(warning: &str) {
    report::show(&format!("warning: {}", Printable(warning)));
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Result<(), Stop> {
    let Arguments { tests, submissions, gradescope, .. } = arguments;
    if gradescope.is_some() && submissions.len() > 1 {
        return Err(Stop::wrong_usage(
            "Gradescope's results are for one submission; use --csv for a class".into(),
        ));
    }
    for path in submissions {
        path.metadata().map_err(|error| {
            Stop::wrong_usage(format!("cannot read {}: {error}", path.display()))
        })?;
    }
    let mut given = HashSet::new();
    if let Some(path) = submissions.iter().find(|path| !given.insert(*path)) {
        return Err(Stop::wrong_usage(format!("{} is given twice", path.display())));
    }
    let (settings, files) = (settings.for_grading()?, discover(tests)?);
    let (engine, filter) =
        (|| settings.builder(), Filter::new(arguments.filter.as_deref(), &files));
    let own = runner_settings(&settings, &engine, DEFAULT_TIMEOUT, filter);
    let assignment = Assignment::new(files, tests, submissions, gradescope.is_none(), &own)
        .map_err(Stop::wrong_usage)?;
    settings
        .allow_read
        .iter()
        .try_for_each(|folder| assignment.check_grant(folder))
        .map_err(Stop::wrong_usage)?;
    assignment.warnings.iter().for_each(|warning| warn(warning));

    let grades = parallel::map(&assignment.submissions, |it| assignment.grade(it, &own));
    let grades = grades.into_iter().collect::<Result<Vec<_>, _>>().map_err(Stop::wrong_usage)?;
    print(&reports::table(&grades))?;
    reports::doubtful_case(&grades).inspect(|warning| warn(warning));
    // One file that cannot be written should not cost the others.
    let written = [
        arguments.csv.as_ref().map(|path| write(path, reports::spreadsheet(&grades))),
        gradescope.as_ref().map(|path| write(path, reports::gradescope(&grades[0]))),
        arguments.feedback.as_ref().map(|folder| write_feedback(folder, &grades)),
    ];
    written.into_iter().flatten().collect()
}

fn write_feedback(folder: &Path, grades: &[Grade]) -> Result<(), Stop> {
    std::fs::create_dir_all(folder).map_err(|error| {
        Stop::wrong_usage(format!("cannot create {}: {error}", folder.display()))
    })?;
    let mut reports = reports::feedback_file_names(grades).into_iter().zip(grades);
    reports.try_for_each(|(name, grade)| write(&folder.join(name), reports::feedback(grade)))
}
