//! Finding and running test files, for `evlis test`, `evlis grade` and Evlis's own language tests.
//!
//! Internal to Evlis, with no stable API.

mod blame;
mod discover;
mod expectations;
mod filter;
mod frameworks;
pub mod graded;
mod junit;
mod labels;
mod ok;
mod outline;
mod python;
mod report;
mod test_file;

use std::path::Path;
use std::time::Duration;

pub use discover::{discover, is_source};
use evlis::{Builder, Engine, Language};
use evlis_engine::tools::{self, Captured};
use evlis_runtime::platform::Instant;
pub use filter::Filter;
pub use junit::junit_xml;
pub use report::{Case, Mismatch, Report, Verdict, excerpt};
pub use test_file::as_utf8;
use test_file::{Kind, TestFile};

/// How to make the engines that run the tests.
pub struct Settings<'a> {
    pub engine: &'a (dyn Fn() -> Builder + Sync),
    /// For files that neither name a language nor imply one.
    pub language: Option<Language>,
    pub max_heap: usize,
    /// The time limit for each case.
    pub timeout: Duration,
    pub filter: Filter,
}

/// A line of a test file, and what is wrong there.
pub type Problem = (usize, String);

pub fn run(path: &Path, settings: &Settings<'_>) -> Report {
    let started = Instant::now();
    let cases = TestFile::read(path, settings).and_then(|file| run_file(&file, settings));
    let cases = cases.unwrap_or_else(|(line, actual)| {
        vec![Case { line, verdict: Verdict::failed("a test file", &actual), ..Case::default() }]
    });
    Report { path: path.to_owned(), cases, time: started.elapsed() }
}

/// Runs the tests in a text that is in no file. `name` stands for its path.
pub fn run_text(name: &str, text: &str, settings: &Settings<'_>) -> Result<Vec<Case>, Problem> {
    run_file(&TestFile::of_text(Path::new(name), text.to_owned(), settings)?, settings)
}

fn run_file(file: &TestFile, settings: &Settings<'_>) -> Result<Vec<Case>, Problem> {
    match file.kind {
        Kind::Ok => ok::run(file, settings),
        Kind::Framework(framework) => Ok(frameworks::run(file, framework, settings)),
        Kind::Expectations => Ok(expectations::run(file, settings)),
    }
}

impl Settings<'_> {
    /// An engine with no input, whose course languages `load` from `folder`.
    fn start(&self, file: &TestFile, folder: &Path) -> (Engine, Captured) {
        self.build(tools::working_folder((self.engine)(), folder), file)
    }

    fn build(&self, builder: Builder, file: &TestFile) -> (Engine, Captured) {
        let output = Captured::default();
        let builder = builder
            .language(file.language)
            .command_line(["evlis".to_owned()])
            .max_heap(file.max_heap().map_or(self.max_heap, |own| own.min(self.max_heap)))
            .timeout(self.timeout);
        (
            builder.input(std::io::empty()).output(output.clone()).errors(std::io::sink()).build(),
            output,
        )
    }
}
