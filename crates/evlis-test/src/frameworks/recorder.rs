//! Records the tests that a library reports, and gives each one limits of its own.
//!
//! When a test begins, the recorder keeps the program's continuation. If a limit stops the test, the
//! program is resumed from there, and the library goes on to the next test.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use evlis::{Engine, Limits};
use evlis_engine::tools;
use evlis_runtime::heap::Handle;
use evlis_runtime::platform::Instant;
use evlis_runtime::printer::Style;
use evlis_runtime::{HostObject, List, Runtime, Value};
use evlis_session::{Failure, FailureKind, Result, Resumed, Session, TestRunner};
use evlis_syntax::Span;

use crate::{Verdict, blame};

/// Each test renews the time limit, so these bounds are what ends an endless loop of tests.
const MAX_TESTS: usize = 1_000_000;
const MAX_LIMITS_AT_ONE_LINE: usize = 50;
/// So much of a test's text is kept.
const MAX_CODE_BYTES: usize = 400;

#[derive(Clone, Default)]
pub struct Test {
    /// The source in which it was written, which is empty for a result that is not a test's.
    pub file: String,
    pub line: usize,
    /// For a test that is known by the call of a helper, the line in the helper that makes it.
    pub inner_line: Option<usize>,
    pub code: String,
    pub name: String,
    /// The groups that it is in, outermost first.
    pub groups: Vec<String>,
    pub is_expected_to_fail: bool,
    pub time: Duration,
    /// It has none if the program jumped out of it.
    pub verdict: Option<Verdict>,
    /// In a test of several checks, the line of the one that failed.
    pub failing_line: Option<usize>,
    /// Where its error was raised, if that was in another file.
    pub origin: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Handling {
    Counted,
    /// It is recorded, but shares the limits of the code around it.
    CountedInPassing,
    Ignored,
    /// It does not run.
    LeftOut,
}

pub trait Policy: Send + 'static {
    /// Whether the program may discard results, and end the run from inside a test.
    const TRUSTS_PROGRAM: bool;

    fn handle(&mut self, test: &Test) -> Handling;

    /// Whether the test decides a grade. Only its place is known.
    fn is_graded(&self, _: &Test) -> bool {
        false
    }
}

#[derive(Default)]
pub struct Record {
    pub tests: Vec<Test>,
    /// Whether an SRFI 64 runner has come to the end of its outermost group.
    pub has_summary: bool,
}

pub struct Recorder<P> {
    pub policy: P,
    test_file: String,
    limits: Limits,
    record: Record,
    /// The ticket of `record`'s first test. Tickets are never used twice.
    first_ticket: usize,
    running: Option<Running>,
    limits_by_line: HashMap<usize, usize>,
}

struct Running {
    ticket: usize,
    started: Instant,
    /// The program as it was when the test began, if the test has limits of its own.
    program: Option<Handle>,
}

/// What `(here)` gives.
struct Place(Span);

impl Test {
    pub fn is_failure(&self) -> bool {
        matches!(self.verdict, Some(Verdict::Failed(_)))
    }

    fn at(session: &Session, place: Value) -> Self {
        let object = session.vm.runtime.host_objects.peek(place);
        let span = object.and_then(|it| it.contents.downcast_ref::<Place>()).map(|place| place.0);
        let located = span.and_then(|span| {
            let (file, text, base) = session.sources.source_of(span)?;
            let code =
                text.get((span.start - base) as usize..span.end.checked_sub(base)? as usize)?;
            let (file, code) =
                (file.into(), code[..code.floor_char_boundary(MAX_CODE_BYTES)].into());
            Some(Self { file, line: session.sources.locate(span)?.line, code, ..Self::default() })
        });
        located.unwrap_or(Self { line: 1, ..Self::default() })
    }
}

fn symbol(session: &mut Session, name: &str) -> Value {
    Value::symbol(session.vm.runtime.symbols.intern(name))
}

fn text(session: &Session, value: Value) -> String {
    value.to().unwrap_or_else(|_| session.show_in(value, Style::Display, &|_| None))
}

/// The newest place in the program's own code.
fn newest_span(session: &Session) -> Span {
    session.vm.backtrace().map(|frame| frame.1).find(|span| span.is_known()).unwrap_or(Span::NONE)
}

impl<P: Policy> Recorder<P> {
    pub fn install(engine: &mut Engine, test_file: &str, policy: P) {
        let (test_file, limits) = (test_file.into(), engine.limits());
        let (record, first_ticket, running, limits_by_line) = Default::default();
        let recorder =
            Self { policy, test_file, limits, record, first_ticket, running, limits_by_line };
        tools::session(engine).set_test_runner(recorder);
    }

    pub fn of(engine: &mut Engine) -> &mut Self {
        tools::session(engine).test_runner().expect("it has been installed")
    }

    /// What has been recorded since the last call.
    pub fn take(engine: &mut Engine) -> Record {
        let recorder = Self::of(engine);
        recorder.first_ticket += recorder.record.tests.len();
        recorder.running = None;
        std::mem::take(&mut recorder.record)
    }

    fn test(&mut self, ticket: usize) -> Option<&mut Test> {
        self.record.tests.get_mut(ticket.checked_sub(self.first_ticket)?)
    }

    fn begin(&mut self, session: &mut Session, mut test: Test) -> Result<Value> {
        let handling = self.policy.handle(&test);
        if handling == Handling::LeftOut {
            return Ok(symbol(session, "skip"));
        } else if handling == Handling::Ignored {
            return Ok(Value::FALSE);
        }
        let ticket = self.first_ticket + self.record.tests.len();
        if ticket >= MAX_TESTS {
            self.running = None;
            return Err(Failure::limit(
                Span::NONE,
                format!("more than {MAX_TESTS} tests have run"),
            ));
        }
        let program = (handling == Handling::Counted).then(|| {
            tools::renew_limits(session, self.limits);
            let suspended = session.vm.suspend();
            let packed = session.vm.pack(suspended);
            session.vm.runtime.heap.hold(packed)
        });
        if !test.file.is_empty() && test.file != self.test_file {
            test.origin = Some(format!("{}:{}", test.file, std::mem::replace(&mut test.line, 1)));
        }
        self.running = Some(Running { ticket, started: Instant::now(), program });
        self.record.tests.push(test);
        Ok(Value::fixnum(ticket as i64))
    }

    fn end(&mut self, session: &mut Session, ticket: usize, verdict: Verdict) -> Option<&mut Test> {
        let running = self.running.take_if(|running| running.ticket == ticket);
        if running.as_ref().is_some_and(|running| running.program.is_some()) {
            tools::renew_limits(session, self.limits);
        }
        let test = self.test(ticket)?;
        test.time = running.map_or(test.time, |running| running.started.elapsed());
        // A continuation may return to a test that has ended, and must not get a second try.
        if !test.is_failure() {
            test.verdict = Some(verdict.with_origin(test.origin.clone()));
        }
        Some(test)
    }

    fn note_origin(&mut self, session: &Session, span: Span) {
        let origin = blame::of_span(session, span, &self.test_file);
        if let Some(test) = self.running.as_ref().map(|it| it.ticket).and_then(|it| self.test(it)) {
            test.origin = origin.or(test.origin.take());
        }
    }
}

impl<P: Policy> TestRunner for Recorder<P> {
    fn serve(&mut self, session: &mut Session, arguments: &[Value]) -> Result<Value> {
        match (&*text(session, arguments[0]), &arguments[1..]) {
            ("place", []) => {
                let object = HostObject {
                    type_name: "place",
                    contents: Arc::new(Place(newest_span(session))),
                };
                let Runtime { heap, host_objects, .. } = &mut session.vm.runtime;
                return Ok(host_objects.adopt(heap, object));
            }
            ("graded?", &[place]) => {
                return Ok(Value::boolean(self.policy.is_graded(&Test::at(session, place))));
            }
            ("begin", &[place, name, groups]) => {
                let groups =
                    session.argument::<List>(groups)?.iter().map(|it| text(session, it)).collect();
                let test = Test { name: text(session, name), groups, ..Test::at(session, place) };
                return self.begin(session, test);
            }
            ("end", &[ticket, kind, expected, actual, line]) => {
                let [kind, expected, actual] = [kind, expected, actual].map(|it| text(session, it));
                let verdict = match &*kind {
                    "pass" | "xfail" => Verdict::Passed,
                    "skip" => Verdict::Skipped("the file skips it"),
                    _ => Verdict::failed(&expected, actual.trim_end()),
                };
                let ticket = session.argument(ticket)?;
                if let Some(test) = self.end(session, ticket, verdict) {
                    (test.is_expected_to_fail, test.failing_line) =
                        (kind.starts_with('x'), line.to().ok());
                }
            }
            ("raise", []) => self.note_origin(session, newest_span(session)),
            ("summary", []) => self.record.has_summary = true,
            ("reset", []) if P::TRUSTS_PROGRAM => {
                self.first_ticket += std::mem::take(&mut self.record.tests).len();
            }
            _ => {}
        }
        Ok(Value::FALSE)
    }

    fn recover(&mut self, session: &mut Session, failure: &Failure) -> Option<Resumed> {
        let Running { ticket, program, .. } = self.running.as_ref()?;
        let (ticket, program) = (*ticket, session.vm.runtime.heap.held(program.as_ref()?)?);
        let test = self.test(ticket)?.clone();
        let actual = match failure.kind {
            FailureKind::Limit => {
                let count = self.limits_by_line.entry(test.line).or_default();
                *count += 1;
                (*count <= MAX_LIMITS_AT_ONE_LINE).then(|| format!("limit: {}", failure.message))?
            }
            FailureKind::Exit(_) if P::TRUSTS_PROGRAM => return None,
            FailureKind::Exit(_) => "a call of `exit`".into(),
            FailureKind::Error(_) => format!("error: {}", failure.message),
        };
        self.note_origin(session, failure.span);
        self.end(session, ticket, Verdict::failed("a pass", &actual));
        Some(Resumed { program, value: symbol(session, "fail") })
    }
}
