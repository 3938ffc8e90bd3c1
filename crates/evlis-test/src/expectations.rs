//! Source files with `; expect` comments.

use evlis::{Engine, Error, ErrorKind};
use evlis_engine::tools;
use evlis_runtime::platform::Instant;
use evlis_session::{Results, Source};

use crate::outline::Outline;
use crate::test_file::{TestFile, as_utf8};
use crate::{Case, Settings, Verdict, blame};

/// Source text up to an expectation.
pub struct Step {
    pub source: String,
    pub first_line: usize,
    /// The line of its first expectation.
    line: usize,
    pub expected: Vec<String>,
}

/// The code on a line, and what a comment there expects.
fn split(line: &str) -> (&str, Option<&str>) {
    let expectation = line.match_indices(';').find_map(|(at, _)| {
        let text = line[at + 1..]
            .trim_start()
            .strip_prefix("expect")
            .filter(|text| text.is_empty() || text.starts_with(' '))?;
        let is_in_comment = line[..at].trim_start().starts_with(';');
        (!is_in_comment).then(|| (&line[..at], Some(text.strip_prefix(' ').unwrap_or(text))))
    });
    expectation.unwrap_or((line, None))
}

pub fn are_in(text: &str) -> bool {
    text.lines().any(|line| split(line).1.is_some())
}

pub fn steps(text: &str) -> Vec<Step> {
    let mut steps = Vec::<Step>::new();
    for (line, text) in (1..).zip(text.lines()) {
        let (code, expected) = split(text);
        let continues = expected.is_some() && code.trim().is_empty();
        let step = match steps.last_mut() {
            Some(step) if step.expected.is_empty() || continues => step,
            _ => steps.push_mut(Step {
                source: String::new(),
                first_line: line,
                line,
                expected: Vec::new(),
            }),
        };
        step.source.extend([code, "\n"]);
        if step.expected.is_empty() {
            step.line = line;
        }
        step.expected.extend(expected.map(str::to_owned));
    }
    steps
}

/// A text as the engine should get it, padded so that its lines keep their numbers.
pub fn placed(text: &str, first_line: usize) -> String {
    as_utf8(&("\n".repeat(first_line - 1) + text))
}

/// A case for each step, before it has run. A step that expects nothing is worth nothing.
pub fn cases(file: &TestFile, steps: &[Step]) -> Vec<Case> {
    let case = |step: &Step| {
        let outline = step.outline(file);
        let last = outline.as_ref().and_then(|it| Some(it.text_of(it.forms.last()?)));
        let verdict = if step.expected.is_empty() { Verdict::Skipped("") } else { Verdict::Passed };
        let (code, question) = (last.unwrap_or(step.source.trim()).into(), file.stem());
        Case { line: step.line, code, question, verdict, ..Case::default() }
    };
    let mut cases: Vec<_> = steps.iter().map(case).collect();
    file.labels.apply(&mut cases);
    cases
}

pub fn run(file: &TestFile, settings: &Settings<'_>) -> Vec<Case> {
    let (steps, stem, name) = (steps(&file.text), file.stem(), file.name());
    let planned = cases(file, &steps);
    let is_chosen = |case: &Case| settings.filter.chooses_case(case, &stem);
    let chosen = planned.iter().filter(|case| is_chosen(case));
    let mut questions: Vec<_> = chosen.map(|case| case.question.clone()).collect();
    let count = planned.iter().rposition(is_chosen).map_or(0, |last| last + 1);
    questions.dedup();

    let (mut engine, output) = settings.start(file, file.folder());
    let has_programs = file.text.lines().any(|line| line == ";; separate programs");
    let mut cases = Vec::new();
    for (index, (step, mut case)) in steps.iter().zip(planned).take(count).enumerate() {
        // A case may depend on earlier ones of its question, but only on the set-up of others.
        let is_needed = questions.contains(&case.question);
        let text = placed(
            &if is_needed { step.source.clone() } else { step.set_up(file) },
            step.first_line,
        );
        let started = Instant::now();
        case.verdict = if tools::describe(file.language).expects_transcripts {
            let source = Source::piece(&name, text.as_bytes());
            let error = tools::run(&mut engine, source, Results::OfPrompt).err();
            if error.as_ref().is_some_and(|error| matches!(error.kind(), ErrorKind::Exit(_))) {
                break;
            }
            let transcript = output.take() + &error.as_ref().map(prompt_line).unwrap_or_default();
            step.judge_transcript(&transcript, error.is_some())
                .with_origin(error.and_then(|error| blame::of_error(&error, &name)))
        } else {
            let source = if index > 0 && !has_programs {
                Source::piece(&name, text.as_bytes())
            } else {
                file.opening(&mut engine, &name, &text)
            };
            let result = value_of(&mut engine, source, usize::MAX);
            step.judge(output.take(), &result)
                .with_origin(result.err().and_then(|error| blame::of_error(&error, &name)))
        };
        case.time = started.elapsed();
        if is_chosen(&case) && (!step.expected.is_empty() || !case.has_passed()) {
            blame::add_definition(&mut engine, &mut case, &name);
            cases.push(case);
        }
    }
    cases
}

/// Runs a source, and gives the text of its last value, which is empty if there is none to show.
pub fn value_of(
    engine: &mut Engine,
    source: Source<'_>,
    max_bytes: usize,
) -> Result<String, Error> {
    let value = tools::run(engine, source, Results::None)?;
    Ok(if value.is_unspecified() {
        String::new()
    } else if max_bytes == usize::MAX {
        value.to_string()
    } else {
        tools::show_briefly(&value, max_bytes)
    })
}

/// An error as a line of a transcript.
pub fn prompt_line(error: &Error) -> String {
    let prefix = match error.kind() {
        ErrorKind::Limit => "limit: ",
        _ if tools::is_verbatim(error) => "",
        _ => "Error: ",
    };
    format!("{prefix}{}", error.message())
}

impl Step {
    /// It has none if it tests the reader with a text that cannot be read.
    pub fn outline(&self, file: &TestFile) -> Option<Outline> {
        Outline::read(&self.source, self.first_line, file.language).ok()
    }

    /// Its text with the tested expression blanked out, unless that may change what later code sees.
    fn set_up(&self, file: &TestFile) -> String {
        let outline = self.outline(file);
        let tested = outline.as_ref().and_then(|it| it.forms.last()).filter(|form| {
            form.defined_name().is_none()
                && !matches!(form.head(), Some("load" | "import" | "require" | "set!"))
        });
        self.source[..tested.map_or(self.source.len(), |form| form.range.start)].into()
    }

    /// CS 61A's rule: the expected items are the last lines that the REPL would print.
    pub fn judge_transcript(&self, transcript: &str, was_cut_short: bool) -> Verdict {
        let items: Vec<_> =
            self.expected.iter().flat_map(|line| line.split(';')).map(str::trim).collect();
        let mut lines = transcript.lines().rev().map(str::trim).chain(std::iter::repeat(""));
        let matches = |item: &str, line: &str| {
            item == line || (item.starts_with("Error") && line.starts_with("Error"))
        };
        let holds =
            items.iter().rev().all(|item| lines.next().is_some_and(|line| matches(item, line)));
        Verdict::of(
            holds && !(was_cut_short && items.is_empty()),
            &items.join("\n"),
            transcript.trim_end(),
        )
    }

    /// The usual rule: the expected lines are all that the code prints, followed by its last value
    /// or its error.
    pub fn judge(&self, printed: String, result: &Result<String, Error>) -> Verdict {
        let expected = self.expected.join("\n");
        let actual =
            printed + &result.as_ref().map_or_else(|error| self.describe(error), String::clone);
        let actual = actual.trim_end();
        let holds = match expected.strip_suffix('…') {
            _ if self.expected.is_empty() => result.is_ok(),
            _ if expected == "Error" => result.is_err(),
            Some(start) => actual.starts_with(start),
            None => actual == expected.trim_end(),
        };
        Verdict::of(holds, &expected, actual)
    }

    fn describe(&self, error: &Error) -> String {
        let wants_place = self.expected.iter().any(|line| line.contains("error at "));
        // Lines count back from the last line of code, so that a case survives edits above it.
        let last_line = (self.first_line - 1 + self.source.trim_end().lines().count()) as isize;
        match (error.kind(), error.location().filter(|_| wants_place)) {
            (ErrorKind::Limit, _) => format!("limit: {}", error.message()),
            (_, Some(at)) => {
                format!(
                    "error at {}:{}: {}",
                    at.line as isize - last_line,
                    at.column,
                    error.message()
                )
            }
            _ if tools::is_verbatim(error) => error.message().into(),
            _ => format!("error: {}", error.message()),
        }
    }
}
