//! Grading by `; expect` comments and ok tests, whose cases are plain from the text.

use evlis::{Error, ErrorKind};
use evlis_engine::tools;
use evlis_runtime::platform::Instant;

use super::Attempt;
use super::cutting;
use super::piece::{Piece, Role};
use super::survey::Survey;
use super::trial::{Conditions, Trial};
use crate::expectations::{self, Step, prompt_line};
use crate::ok::{self, Exchange};
use crate::outline::Outline;
use crate::test_file::{Kind, TestFile};
use crate::{Case, Problem, Verdict, blame, excerpt};

/// A wrong value is shown up to this size, or to that of the expected text if it is longer.
const MAX_SHOWN_BYTES: usize = 1000;

/// Each case, with the checks that it must pass.
pub struct Checks(Vec<(Case, Vec<Check>)>);

struct Check {
    pieces: Vec<Piece>,
    expectation: Expectation,
    counts_output: bool,
}

enum Expectation {
    Comment(Step),
    Ok(Exchange),
}

impl Checks {
    pub fn of_expectations(file: &TestFile, survey: &mut Survey) -> Self {
        let steps = expectations::steps(&file.text);
        let cases = expectations::cases(file, &steps);
        let outlines: Vec<_> = steps.iter().map(|step| step.outline(file)).collect();
        outlines.iter().flatten().for_each(|outline| survey.add(outline, file));
        let is_transcript = tools::describe(file.language).expects_transcripts;
        let (mut checks, mut previous) = (Vec::new(), 0);
        for ((step, case), outline) in steps.into_iter().zip(cases).zip(outlines) {
            let forms = outline.as_ref().map_or(&[][..], |it| &it.forms);
            if case.is_skipped()
                || (is_transcript && forms.iter().any(|it| it.head() == Some("exit")))
            {
                break;
            }
            let prints = file.labels.prints_at(previous, case.line)
                || forms.iter().any(|form| form.defined_name().is_none() && survey.prints(form))
                || (is_transcript && step.expected.iter().any(|line| line.contains(';')));
            let whole = Piece::plain(&step.source, step.first_line);
            previous = case.line;
            let check =
                Check::new(file, survey, outline.ok_or(whole), Expectation::Comment(step), prints);
            let expects_error = check.expectation.is_error();
            checks.push((Case { expects_error, ..case }, vec![check]));
        }
        Self(checks)
    }

    pub fn of_ok(file: &TestFile, survey: &mut Survey) -> Result<Self, Problem> {
        let outline = |it: &Exchange| Outline::read(&it.code, it.line, file.language).ok();
        let cases = ok::cases(file)?;
        // Many ok tests are about the language itself, and mean to load nothing.
        survey.loads = true;
        cases.iter().flat_map(|it| &it.1).filter_map(outline).for_each(|it| survey.add(&it, file));
        let checks = cases.into_iter().map(|(case, exchanges)| {
            let check = |exchange: Exchange| {
                let (outline, whole) =
                    (outline(&exchange), Piece::plain(&exchange.code, exchange.line));
                let prints =
                    outline.iter().flat_map(|it| &it.forms).any(|form| survey.prints(form));
                Check::new(file, survey, outline.ok_or(whole), Expectation::Ok(exchange), prints)
            };
            let checks: Vec<_> = exchanges.into_iter().map(check).collect();
            let expects_error = checks.iter().any(|check| check.expectation.is_error());
            (Case { expects_error, ..case }, checks)
        });
        Ok(Self(checks.collect()))
    }

    pub fn run(&self, conditions: &Conditions<'_>) -> Attempt {
        let mut attempt = Attempt::default();
        let per_engine = if conditions.file.kind == Kind::Ok { 1 } else { usize::MAX };
        for together in self.0.chunks(per_engine) {
            let mut trial = Trial::start(conditions);
            let run = |(case, checks): &(Case, Vec<Check>)| {
                let (started, mut case) = (Instant::now(), case.clone());
                for check in checks.iter().filter(|_| !together[0].0.is_skipped()) {
                    case.verdict = check.run(&mut trial, conditions.file);
                    if case.has_passed() {
                        continue;
                    } else if let Expectation::Ok(exchange) = &check.expectation {
                        (case.line, case.code) = (exchange.line, exchange.code.trim().into());
                    }
                    break;
                }
                Case { time: started.elapsed(), ..case }
            };
            let cases: Vec<_> = together.iter().map(run).collect();
            trial.finish(cases, &mut attempt);
        }
        attempt
    }
}

impl Expectation {
    fn lines(&self) -> &[String] {
        match self {
            Self::Comment(step) => &step.expected,
            Self::Ok(exchange) => &exchange.expected,
        }
    }

    fn is_error(&self) -> bool {
        let errors = ["error", "Error", "SchemeError", "limit:"];
        self.lines().iter().any(|line| errors.iter().any(|start| line.starts_with(start)))
    }

    /// Whether the text could be that of a value or an error, with nothing printed before it.
    fn could_be_result(&self, file: &TestFile) -> bool {
        let is_datum =
            |it| Outline::read(it, 1, file.language).map_or(true, |it| it.forms.len() <= 1);
        match (self, self.lines()) {
            (Self::Ok(_), _) if self.is_error() => true,
            (_, [line]) => self.is_error() || line.starts_with('#') || is_datum(line),
            (_, lines) => lines.is_empty(),
        }
    }
}

impl Check {
    /// A text that has no outline is run as one piece.
    fn new(
        file: &TestFile,
        survey: &mut Survey,
        code: Result<Outline, Piece>,
        expectation: Expectation,
        prints: bool,
    ) -> Self {
        let pieces = code
            .map_or_else(|whole| vec![whole], |it| cutting::of_outline(&it, file.language, survey));
        let runs_program = pieces.last().is_some_and(|last| last.role == Role::Loads);
        let counts_output = prints || runs_program || !expectation.could_be_result(file);
        Self { pieces, expectation, counts_output }
    }

    fn run(&self, trial: &mut Trial<'_>, file: &TestFile) -> Verdict {
        let expected = self.expectation.lines().join("\n");
        let is_transcript = tools::describe(file.language).expects_transcripts;
        let (mut printed, mut transcript) = (String::new(), String::new());
        let mut result = Ok::<_, Error>(String::new());
        for (number, piece) in (1..).zip(&self.pieces) {
            if piece.role == Role::Imports
                || (piece.role == Role::Loads
                    && (number < self.pieces.len() || expected.is_empty()))
            {
                trial.load(piece);
                continue;
            }
            let (output, own) = trial.run(piece, MAX_SHOWN_BYTES.max(expected.len() + 1));
            transcript += if self.counts_output { &output } else { "" };
            let line = own.as_ref().map_or_else(prompt_line, String::clone);
            transcript.extend([&line, "\n"].into_iter().filter(|_| !line.is_empty()));
            printed += &output;
            // The later forms still run, since later cases may need them.
            if result.is_ok() || is_transcript {
                result = own;
            }
        }
        let (counted, ignored) =
            if self.counts_output { (printed, String::new()) } else { (String::new(), printed) };
        let mut verdict = match &self.expectation {
            Expectation::Comment(step) if is_transcript => {
                step.judge_transcript(&transcript, false)
            }
            Expectation::Comment(step) => step.judge(counted, &result),
            Expectation::Ok(exchange) => exchange.judge(counted, &result),
        };
        // To loop or to exit is not to raise the error that a case expects.
        match result.as_ref().map_err(|error| (error.kind(), error)) {
            Err((ErrorKind::Limit, error)) if !expected.starts_with("limit") => {
                verdict = Verdict::failed(&expected, &prompt_line(error));
            }
            Err((ErrorKind::Exit(_), _)) => {
                verdict = Verdict::failed(&expected, "a call of `exit`")
            }
            _ => {}
        }
        if let Verdict::Failed(mismatch) = &mut verdict {
            mismatch.printed = excerpt(ignored.trim_end());
            if mismatch.actual.is_empty() {
                mismatch.actual = "no value".into();
            }
        }
        verdict.with_origin(result.err().and_then(|error| blame::of_error(&error, &trial.name)))
    }
}
