//! Cases and their results.

use std::path::PathBuf;
use std::time::Duration;

/// A case's code serves as its name, up to this many characters.
const MAX_TITLE: usize = 60;
const MAX_LINE: usize = 300;
const MAX_EXCERPT_BYTES: usize = 2000;

pub struct Report {
    pub path: PathBuf,
    pub cases: Vec<Case>,
    pub time: Duration,
}

#[derive(Clone)]
pub struct Case {
    pub line: usize,
    /// It is empty unless the test file gives one.
    pub name: String,
    pub question: String,
    /// The text of the expression that is tested.
    pub code: String,
    pub points: f64,
    /// Cases of a file that share this number earn their points only if they all pass.
    pub suite: Option<usize>,
    /// Whether a student is to see nothing of it.
    pub is_hidden: bool,
    /// Whether an expectation beside its code is of an error.
    pub expects_error: bool,
    pub time: Duration,
    pub verdict: Verdict,
}

#[derive(Clone)]
pub enum Verdict {
    Passed,
    Skipped(&'static str),
    Failed(Mismatch),
}

/// Its texts are [excerpts](excerpt).
#[derive(Clone)]
pub struct Mismatch {
    pub expected: String,
    pub actual: String,
    /// What was printed by a case in which only the value counts.
    pub printed: String,
    /// Where to look in the code under test, if that is in another file.
    pub origin: String,
}

impl Default for Case {
    fn default() -> Self {
        let (name, question, code) = Default::default();
        let (points, suite, is_hidden, time) = (1.0, None, false, Duration::ZERO);
        Self {
            line: 1,
            name,
            question,
            code,
            points,
            suite,
            is_hidden,
            expects_error: false,
            time,
            verdict: Verdict::Passed,
        }
    }
}

impl Case {
    pub fn has_passed(&self) -> bool {
        matches!(self.verdict, Verdict::Passed)
    }

    pub fn is_skipped(&self) -> bool {
        matches!(self.verdict, Verdict::Skipped(_))
    }

    pub fn mismatch(&self) -> Option<&Mismatch> {
        if let Verdict::Failed(mismatch) = &self.verdict { Some(mismatch) } else { None }
    }

    /// One line: its name, or else the start of its code.
    pub fn title(&self) -> String {
        let title = if self.name.is_empty() {
            one_line(&self.code, MAX_TITLE)
        } else {
            one_line(&self.name, MAX_LINE)
        };
        if title.is_empty() { format!("line {}", self.line) } else { title }
    }

    pub fn one_line_of_code(&self) -> String {
        one_line(&self.code, MAX_LINE)
    }
}

fn one_line(text: &str, max_characters: usize) -> String {
    let mut line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    if let Some((end, _)) = line.char_indices().nth(max_characters) {
        line.replace_range(end.., "…");
    }
    excerpt(&line)
}

impl Verdict {
    pub(crate) fn failed(expected: &str, actual: &str) -> Self {
        let (printed, origin) = Default::default();
        Self::Failed(Mismatch {
            expected: excerpt(expected),
            actual: excerpt(actual),
            printed,
            origin,
        })
    }

    pub(crate) fn of(holds: bool, expected: &str, actual: &str) -> Self {
        if holds { Self::Passed } else { Self::failed(expected, actual) }
    }

    pub(crate) fn with_origin(self, origin: Option<String>) -> Self {
        match (self, origin) {
            (Self::Failed(it), Some(origin)) => {
                Self::Failed(Mismatch { origin: excerpt(&origin), ..it })
            }
            (verdict, _) => verdict,
        }
    }
}

impl Mismatch {
    /// Its parts on indented lines, each under a label.
    pub fn describe(&self) -> String {
        let required = [("expected", &self.expected), ("actual", &self.actual)];
        let optional = [("printed", &self.printed), ("see", &self.origin)];
        let parts = required.into_iter().chain(optional.into_iter().filter(|it| !it.1.is_empty()));
        let lines = parts
            .map(|(label, text)| format!("{label:>10}: {}", text.replace('\n', "\n            ")));
        lines.collect::<Vec<_>>().join("\n")
    }
}

impl Report {
    /// One paragraph for each failure.
    pub fn failures(&self) -> impl Iterator<Item = String> {
        let file = excerpt(&self.path.to_string_lossy());
        self.cases.iter().filter_map(move |case| {
            let details = case.mismatch()?.describe();
            let name =
                if case.name.is_empty() { String::new() } else { format!(": {}", case.title()) };
            Some(format!("{file}:{}: failed{name}\n{details}", case.line))
        })
    }
}

/// The end of a text, with control characters escaped so that it stays text wherever it is shown.
pub fn excerpt(text: &str) -> String {
    let start = text.ceil_char_boundary(text.len().saturating_sub(MAX_EXCERPT_BYTES));
    let is_unsafe = |c: char| (c.is_control() && c != '\n') || matches!(c, '\u{FFFE}' | '\u{FFFF}');
    let shown = text[start..]
        .chars()
        .map(|c| if is_unsafe(c) { c.escape_default().to_string() } else { c.into() });
    (start > 0).then(|| "…".into()).into_iter().chain(shown).collect()
}
