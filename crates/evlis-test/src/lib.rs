//! Finding and running test files, for `evlis test` and for Evlis's own language tests.
//!
//! Internal to Evlis, with no stable API.

mod expectations;
mod junit;
mod ok;
mod python;
mod rackunit;
mod srfi64;
mod srfi78;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use evlis::{Builder, Engine, Language};
use evlis_engine::tools;
pub use junit::junit_xml;

/// How to make the engines that run the tests.
pub struct Settings<'a> {
    pub engine: &'a (dyn Fn() -> Builder + Sync),
    /// For files that neither name a language nor imply one.
    pub language: Option<Language>,
    pub max_heap: usize,
    /// The time limit for each case.
    pub timeout: Duration,
}

pub struct Report {
    pub path: PathBuf,
    pub cases: Vec<Case>,
    pub time: Duration,
}

pub struct Case {
    pub line: usize,
    pub verdict: Verdict,
}

pub enum Verdict {
    Passed,
    Skipped(&'static str),
    Failed { expected: String, actual: String },
}

impl Report {
    /// One paragraph for each failure.
    pub fn failures(&self) -> impl Iterator<Item = String> {
        self.cases.iter().filter_map(|case| {
            let Verdict::Failed { expected, actual } = &case.verdict else { return None };
            let [expected, actual] =
                [expected, actual].map(|text| excerpt(text).replace('\n', "\n            "));
            Some(format!(
                "{}:{}: failed\n  expected: {expected}\n    actual: {actual}",
                excerpt(&self.path.to_string_lossy()),
                case.line
            ))
        })
    }
}

/// The end of a text, with control characters escaped so that it stays text wherever it is shown.
fn excerpt(text: &str) -> String {
    const MAX_BYTES: usize = 2000;
    let start = text.ceil_char_boundary(text.len().saturating_sub(MAX_BYTES));
    let is_unsafe = |c: char| (c.is_control() && c != '\n') || matches!(c, '\u{FFFE}' | '\u{FFFF}');
    let shown = text[start..]
        .chars()
        .map(|c| if is_unsafe(c) { c.escape_default().to_string() } else { c.into() });
    (start > 0).then(|| "…".into()).into_iter().chain(shown).collect()
}

/// The test files at `path`. In a folder, those are the Scheme files with `; expect` comments or
/// tests of SRFI 64, SRFI 78 or RackUnit, and the ok tests in any `tests` folder. Folders named
/// `support` hold files that tests load.
pub fn discover(path: &Path) -> std::io::Result<Vec<PathBuf>> {
    if !path.metadata()?.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut entries = path.read_dir()?.collect::<Result<Vec<_>, _>>()?;
    entries.sort_by_key(std::fs::DirEntry::path);
    let mut found = Vec::new();
    for entry in entries {
        let path = entry.path();
        let is_test = match path.extension().and_then(|extension| extension.to_str()) {
            _ if entry.file_type()?.is_dir() => {
                let is_skipped = path.ends_with("support")
                    || entry.file_name().as_encoded_bytes().starts_with(b".");
                found.extend(if is_skipped { Vec::new() } else { discover(&path)? });
                false
            }
            Some("scm" | "sps" | "ss" | "rkt" | "lisp") => read_text(&path).map_or(true, |text| {
                [expectations::are_in, srfi64::is_in, srfi78::is_in, rackunit::is_in]
                    .iter()
                    .any(|has_tests| has_tests(&text))
            }),
            Some("py") => ok::is_test_file(&path),
            _ => false,
        };
        found.extend(is_test.then_some(path));
    }
    Ok(found)
}

/// Whether the text has the name of the SRFI's library, as R7RS or R6RS spells it.
fn names_srfi(text: &str, number: u32) -> bool {
    [format!("(srfi {number})"), format!("(srfi :{number})"), format!("(srfi :{number} ")]
        .iter()
        .any(|name| text.contains(name))
}

fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    std::fs::read(path).map_err(|error| format!("cannot read the file: {error}"))
}

/// Decodes a file without knowing its language, which is enough to tell whether it holds tests.
fn read_text(path: &Path) -> Result<String, String> {
    evlis_syntax::decode(&read_bytes(path)?).map_err(|error| error.cause)
}

/// Adds a byte order mark, so that a `coding:` comment cannot make the engine decode
/// the text again.
fn as_utf8(text: &str) -> String {
    format!("\u{feff}{text}")
}

pub fn run(path: &Path, settings: &Settings<'_>) -> Report {
    let started = Instant::now();
    let text = read_bytes(path)
        .and_then(|bytes| tools::decode((settings.engine)(), &path.to_string_lossy(), &bytes));
    let cases = text.map_err(|problem| (1, problem)).and_then(|text| match path.extension() {
        Some(extension) if extension == "py" => ok::run(path, &text, settings),
        _ if srfi64::is_in(&text) && !expectations::are_in(&text) => {
            Ok(srfi64::run(path, &text, settings))
        }
        _ if srfi78::is_in(&text) && !expectations::are_in(&text) => {
            Ok(srfi78::run(path, &text, settings))
        }
        _ if rackunit::is_in(&text) && !expectations::are_in(&text) => {
            Ok(rackunit::run(path, &text, settings))
        }
        _ => expectations::run(path, &text, settings),
    });
    let cases = cases.unwrap_or_else(|(line, actual)| {
        vec![Case { line, verdict: Verdict::Failed { expected: "a test file".into(), actual } }]
    });
    Report { path: path.to_owned(), cases, time: started.elapsed() }
}

/// The last few megabytes that a program has printed, so that endless output takes bounded memory.
#[derive(Clone, Default)]
struct Captured(Arc<Mutex<Vec<u8>>>);

impl Captured {
    const MAX_BYTES: usize = 4 << 20;

    fn bytes(&self) -> std::sync::MutexGuard<'_, Vec<u8>> {
        self.0.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
    }

    fn take(&self) -> String {
        String::from_utf8_lossy(&std::mem::take(&mut *self.bytes())).into_owned()
    }
}

impl Write for Captured {
    fn write(&mut self, more: &[u8]) -> std::io::Result<usize> {
        let mut bytes = self.bytes();
        bytes.extend_from_slice(more);
        if bytes.len() > 2 * Self::MAX_BYTES {
            let excess = bytes.len() - Self::MAX_BYTES;
            bytes.drain(..excess);
        }
        Ok(more.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

impl Settings<'_> {
    /// An engine with no input, whose `load` starts from `folder`.
    fn start(&self, language: Language, folder: &Path, max_heap: usize) -> (Engine, Captured) {
        let output = Captured::default();
        let builder = tools::working_folder((self.engine)(), folder)
            .language(language)
            .command_line(["evlis".to_owned()])
            .max_heap(max_heap)
            .timeout(self.timeout);
        (
            builder.input(std::io::empty()).output(output.clone()).errors(std::io::sink()).build(),
            output,
        )
    }
}
