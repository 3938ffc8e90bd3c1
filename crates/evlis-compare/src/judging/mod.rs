//! Deciding whether the command does with a program what Evlis does.

mod leeway;
mod process;

use std::ffi::{OsString, c_int};
use std::io;
use std::process::ExitStatus;
use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use evlis_engine::tools;
pub use leeway::Leeway;
pub(crate) use process::{Ending, MAX_OUTPUT, Run};
use signal_hook::consts;

use crate::Case;

/// The default time for the first program, which shows how long the command takes to start.
const FIRST_LIMIT: Duration = Duration::from_secs(5);
/// The default time for the others, beyond [`SLACK`] times the longest run that ended.
const USUAL_MARGIN: Duration = Duration::from_secs(2);
/// The same, once the command has been seen to hang. More hangs are then likely, and are not news.
const SHORT_MARGIN: Duration = Duration::from_millis(200);
const SLACK: u32 = 3;
/// A command is slow if even its quickest run takes longer than this.
const SLOW: Duration = Duration::from_millis(200);
/// Words that mark an error on standard output. No generated program prints any of them.
const ERROR_WORDS: &str =
    "error exception mismatch unbound undefined unknown invalid illegal wrong cannot expected";

/// Why the comparison cannot go on. A fault of the command is never one of these.
#[derive(Debug)]
pub enum Problem {
    CannotStart(io::Error),
    System(io::Error),
    /// Evlis was asked to stop, by the signal with this number.
    Signal(u8),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fault {
    WrongOutput,
    UnexpectedError,
    MissingError,
    Crash,
    /// It did not end by itself, or not all of it did.
    Runaway,
}

pub(crate) struct Disagreement {
    pub fault: Fault,
    pub run: Run,
}

/// What the runs so far have shown of the command.
#[derive(Default)]
struct Habits {
    shortest: Option<Duration>,
    longest: Option<Duration>,
    has_hung: bool,
    /// What it writes to standard error when nothing is wrong, such as a runtime's warnings.
    noise: Option<String>,
}

pub struct Judge {
    command: Vec<OsString>,
    timeout: Option<Duration>,
    pub(crate) jobs: usize,
    leeway: Leeway,
    habits: Mutex<Habits>,
    signal: Arc<AtomicUsize>,
}

impl Judge {
    /// `command` is a program and its arguments. This takes over the signals that stop a process,
    /// because the command is in a group of its own, which they would not reach.
    pub fn new(
        command: Vec<OsString>,
        timeout: Option<Duration>,
        jobs: usize,
        leeway: Leeway,
    ) -> Result<Self, Problem> {
        let signal = Arc::<AtomicUsize>::default();
        for number in stopping_signals() {
            signal_hook::flag::register_usize(number, signal.clone(), number as usize)
                .map_err(Problem::System)?;
        }
        Ok(Self { command, timeout, jobs, leeway, habits: Mutex::default(), signal })
    }

    fn habits(&self) -> MutexGuard<'_, Habits> {
        self.habits.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether the command takes so long to start that runs are worth saving.
    pub(crate) fn is_slow(&self) -> bool {
        self.habits().shortest.is_some_and(|time| time > SLOW)
    }

    /// How long a run may take before it is reported as a hang.
    fn full_limit(&self) -> Duration {
        let usual = self.habits().longest.map(|longest| longest * SLACK + USUAL_MARGIN);
        self.timeout.or(usual).unwrap_or(FIRST_LIMIT)
    }

    /// How long the next run gets. [`Self::confirm`] makes up for a limit that was too short.
    fn limit(&self) -> Duration {
        let (full, habits) = (self.full_limit(), self.habits());
        let longest = habits.longest.filter(|_| habits.has_hung);
        longest.map_or(full, |longest| full.min(longest * SLACK + SHORT_MARGIN))
    }

    /// Tries a case again if it was taken for a hang after only the short margin.
    pub(crate) fn confirm(
        &self,
        case: &Case,
        found: Disagreement,
    ) -> Result<Option<Disagreement>, Problem> {
        match (found.run.ending, self.full_limit()) {
            (Ending::Hung(limit), full) if limit < self.timeout.unwrap_or(USUAL_MARGIN) => {
                self.try_within(case, full)
            }
            _ => Ok(Some(found)),
        }
    }

    /// Runs the cases side by side, and gives a verdict for each: `None` if it agrees.
    pub(crate) fn try_all(&self, cases: &[Case]) -> Result<Vec<Option<Disagreement>>, Problem> {
        tools::map_in_parallel(cases, self.jobs, |case| self.try_one(case)).into_iter().collect()
    }

    pub(crate) fn try_one(&self, case: &Case) -> Result<Option<Disagreement>, Problem> {
        self.try_within(case, self.limit())
    }

    fn try_within(&self, case: &Case, limit: Duration) -> Result<Option<Disagreement>, Problem> {
        let run = process::run(&self.command, &case.text, limit, &self.signal)?;
        let fault = self.fault(case, &run);
        let mut habits = self.habits();
        match run.ending {
            Ending::Hung(_) => habits.has_hung = true,
            // A run that goes wrong may be slow for that reason, as when it overflows its stack.
            _ if fault.is_some() => {}
            _ => {
                habits.shortest = Some(habits.shortest.unwrap_or(run.time).min(run.time));
                habits.longest = habits.longest.max(Some(run.time));
                habits.noise.get_or_insert_with(|| run.errors.clone());
            }
        }
        Ok(fault.map(|fault| Disagreement { fault, run }))
    }

    fn fault(&self, case: &Case, run: &Run) -> Option<Fault> {
        let Ending::Exited(status) = run.ending else { return Some(Fault::Runaway) };
        let is_same =
            self.leeway.essence(&run.output) == self.leeway.essence(&case.expected.output);
        let has_failed = !status.success() || self.reports_error(run);
        match &case.expected.error {
            _ if is_crash(status) => Some(Fault::Crash),
            Some(message) if has_failed || run.output.contains(message) => None,
            Some(_) => Some(Fault::MissingError),
            None if is_same && status.success() => None,
            None if has_failed => Some(Fault::UnexpectedError),
            None => Some(Fault::WrongOutput),
        }
    }

    fn reports_error(&self, run: &Run) -> bool {
        let noise = self.habits().noise.clone().unwrap_or_default();
        let noise = self.leeway.visible(&noise);
        let is_news = |line: &str| !line.trim().is_empty() && noise.lines().all(|it| it != line);
        let output = self.leeway.visible(&run.output).to_lowercase();
        self.leeway.visible(&run.errors).lines().any(is_news)
            || ERROR_WORDS.split(' ').any(|word| output.contains(word))
    }
}

fn stopping_signals() -> Vec<c_int> {
    #[cfg(unix)]
    let others = {
        // `nohup` takes standard error off the terminal, and a handler would undo its work.
        let is_on_terminal = io::IsTerminal::is_terminal(&io::stderr());
        is_on_terminal.then_some(consts::SIGHUP).into_iter().chain([consts::SIGQUIT])
    };
    #[cfg(not(unix))]
    let others = [];
    [consts::SIGINT, consts::SIGTERM].into_iter().chain(others).collect()
}

/// Death by a signal, a shell's status for that, or one of Windows's exception codes.
fn is_crash(status: ExitStatus) -> bool {
    !matches!(status.code(), Some(0..=128 | 160..))
}
