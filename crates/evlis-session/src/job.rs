//! A source text or a call, on its way to being run. It can be put aside between steps.

use std::path::Path;
use std::sync::Arc;

use evlis_compiler::core::{Form, Kind};
use evlis_runtime::heap::Handle;
use evlis_runtime::printer::Style;
use evlis_runtime::{List, Value};
use evlis_syntax::Span;
use evlis_vm::{Outcome, Resumption};

use crate::backlog::{Backlog, Unit};
use crate::front_end::Prints;
use crate::language::Language;
use crate::reading::Source;
use crate::serving::{Answer, Lent, Promise, Stop};
use crate::session::Session;
use evlis_expander::{Failure, Result};

/// A value at a terminal is cut to this many bytes.
const MAX_SHOWN_AT_TERMINAL: usize = 20_000;

/// What to print of the values of a source's forms.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Results {
    None,
    /// What the language prints when it runs a program.
    OfProgram,
    /// As [`Self::OfProgram`], when the output is a terminal.
    OfProgramAtTerminal,
    /// The value of each top-level expression.
    Each,
    /// The last value.
    Last,
    /// What the language's prompt would print. An error is printed too, and the source goes on.
    OfPrompt,
    /// Each value, laid out for a terminal of this width.
    OfTerminal(usize),
}

pub struct Job {
    backlog: Arc<Backlog>,
    language: Language,
    results: Results,
    stage: Stage,
    /// The value that [`Stage`] describes. The handle also tells which session the job belongs to.
    held: Handle,
    answer: Option<Answer>,
}

#[derive(Clone, Copy)]
enum Stage {
    NotStarted,
    /// Holds a procedure and its arguments.
    Calling,
    /// Holds a packed program and the value to resume it with.
    Suspended,
    Finished,
}

pub enum Progress {
    /// The last value, which is good until the VM runs again.
    Done(Value),
    OutOfFuel,
    /// Give the job the future's [`answer`](Job::answer) before it goes on.
    Waiting(Promise),
}

impl Job {
    /// Which values it prints on lines of their own.
    fn prints(&self) -> Prints {
        match (self.results, self.language.front_end.description().prints) {
            (Results::Each, _) | (Results::OfProgramAtTerminal, Prints::EachAtTerminal) => {
                Prints::Each
            }
            (Results::Last, _) => Prints::Last,
            (Results::OfProgram | Results::OfProgramAtTerminal, own) => own,
            _ => Prints::None,
        }
    }

    fn prints_each(&self) -> bool {
        self.prints() == Prints::Each || matches!(self.results, Results::OfTerminal(_))
    }

    /// Takes out the units that have not been run, in reverse.
    pub fn take_units(&self) -> Vec<Unit> {
        self.backlog.take_all()
    }

    pub fn answer(&mut self, answer: Answer) {
        self.answer = Some(answer);
    }
}

impl Session {
    /// Runs a whole source file, and gives its last value, which is good until the VM runs again.
    pub fn run_source(
        &mut self,
        source: Source<'_>,
        results: Results,
        lent: Lent<'_>,
    ) -> Result<Value> {
        let mut job = self.plan_source(source, results)?;
        match self.advance(&mut job, lent, false)? {
            Progress::Done(value) => Ok(value),
            Progress::OutOfFuel | Progress::Waiting(_) => {
                unreachable!("only a task pauses or waits")
            }
        }
    }

    /// Reads a source. A first line `#lang NAME` changes the session's language.
    pub fn plan_source(&mut self, source: Source<'_>, results: Results) -> Result<Job> {
        let read = self.read_source(source.name, source.bytes, None)?;
        if source.is_whole {
            source.name.clone_into(&mut self.main_source);
            self.expander.home = Path::new(source.name).parent().unwrap_or(Path::new("")).into();
        }
        let before = std::mem::replace(&mut self.language, read.language);
        if let Err(failure) = self.start_language() {
            // A prompt after this source should not be left in a language that cannot be loaded.
            self.language = before;
            return Err(Failure { span: failure.span.or(read.language_line), ..failure });
        }
        let units = self.language.front_end.units(self, read.forms, source.is_whole)?;
        Ok(self.job(units, results, Stage::NotStarted, Value::UNSPECIFIED))
    }

    /// `call` is a procedure and its arguments.
    pub fn plan_call(&mut self, call: &[Value]) -> Job {
        let call = self.vm.runtime.heap.list(call);
        self.job(Vec::new(), Results::None, Stage::Calling, call)
    }

    fn job(&mut self, units: Vec<Unit>, results: Results, stage: Stage, held: Value) -> Job {
        let backlog = self.backlogs.add(units);
        let held = self.vm.runtime.heap.hold(held);
        Job { backlog, language: self.language, results, stage, held, answer: None }
    }

    pub fn advance(
        &mut self,
        job: &mut Job,
        mut lent: Lent<'_>,
        may_wait: bool,
    ) -> Result<Progress> {
        let misuse = |message| Failure::error(Span::NONE, message);
        let held = |this: &Self| {
            let held = this.vm.runtime.heap.held(&job.held);
            held.ok_or_else(|| misuse("the task belongs to another engine"))
        };
        if self.language != job.language {
            held(self)?;
            self.language = job.language;
            self.start_language()?;
        }
        // Starting a language may run code, and so move the value.
        let held = held(self)?;
        let mut outcome = match std::mem::replace(&mut job.stage, Stage::Finished) {
            Stage::NotStarted => None,
            Stage::Calling => {
                let call: Vec<_> = held.to::<List>().into_iter().flat_map(List::iter).collect();
                Some(self.vm.run(call[0], &call[1..]))
            }
            Stage::Suspended => Some(self.resume(held, job.answer.take())),
            Stage::Finished => return Err(misuse("the task has already ended")),
        };
        let mut last = Value::UNSPECIFIED;
        loop {
            while let Some(stopped) = outcome.take() {
                match self.serve(stopped, lent.as_deref_mut(), may_wait) {
                    Ok(Stop::Returned(value)) => last = self.conclude(job, value)?,
                    Ok(Stop::Paused(value)) => {
                        return Ok(self.put_aside(job, value, Progress::OutOfFuel));
                    }
                    Ok(Stop::Waiting(promise)) => {
                        return Ok(self.put_aside(job, Value::FALSE, Progress::Waiting(promise)));
                    }
                    Err(failure) => outcome = Some(self.recover_from_test(failure)?),
                }
            }
            match job.backlog.take_next() {
                None => return Ok(Progress::Done(last)),
                Some(unit) if job.results == Results::OfPrompt => self.respond(&unit)?,
                Some(unit) => {
                    let mut form = self.translate(&unit)?;
                    if matches!(unit, Unit::Program(_)) && job.prints_each() {
                        self.print_earlier_values(&mut form);
                    }
                    let thunk = self.prepare_located(form)?;
                    drop(unit);
                    self.collect_unpinned();
                    outcome = thunk.map(|thunk| self.vm.run(thunk, &[]))
                }
            }
        }
    }

    pub(crate) fn prepare_unit(&mut self, unit: &Unit) -> Result<Option<Value>> {
        let form = self.translate(unit)?;
        self.prepare_located(form)
    }

    /// Makes a program print the values of its expressions, other than the last, which it returns.
    fn print_earlier_values(&mut self, program: &mut Form) {
        let Kind::Sequence(items) = &mut program.body.kind else { return };
        let print = self.expand().library_variable("%print-value");
        for item in items.iter_mut().rev().skip(1) {
            if !matches!(item.kind, Kind::Define(..)) {
                item.kind = Kind::Call(vec![Kind::Global(print).at(item.span), item.take()]);
            }
        }
    }

    /// Prints a top-level value, and gives it back, since it may have moved.
    pub(crate) fn print_value(&mut self, value: Value, width: Option<usize>) -> Result<Value> {
        if self.is_silent(value) {
            return Ok(value);
        }
        let held = self.vm.runtime.heap.root(value);
        let printed = match self.language.front_end.printer(self) {
            Ok(Some(printer)) => self.call(printer, &[held.get()]).map(drop),
            Ok(None) => self.print_shown(value, width),
            Err(failure) => Err(failure),
        };
        let value = self.vm.runtime.heap.release(held);
        printed.map(|()| value)
    }

    /// `width` is that of the terminal, if the value is for one.
    fn print_shown(&mut self, value: Value, width: Option<usize>) -> Result<()> {
        let Some(width) = width else {
            return self.print(&(self.show(value, Style::Write) + "\n"));
        };
        let text = self.show_briefly(value, MAX_SHOWN_AT_TERMINAL);
        // Text of several lines has already been laid out by the language's own printer.
        let text =
            if text.contains('\n') { text } else { evlis_syntax::outline::lay_out(&text, width) };
        self.end_line();
        self.print(&(text + "\n"))
    }

    fn put_aside(&mut self, job: &mut Job, value: Value, progress: Progress) -> Progress {
        let program = self.vm.suspend();
        let (packed, heap) = (self.vm.pack(program), &mut self.vm.runtime.heap);
        let both = heap.cons(packed, value);
        (job.stage, job.held) = (Stage::Suspended, heap.hold(both));
        progress
    }

    fn resume(&mut self, held: Value, answer: Option<Answer>) -> Outcome {
        let both = held.as_pair().expect("a program and a value");
        let result = answer.map_or(Ok(both.cdr()), |answer| answer(&mut self.vm.runtime));
        let program = self.vm.unpack(both.car());
        self.vm.resume(program, result.map_or_else(Resumption::Fail, Resumption::Return))
    }

    /// Prints a unit's value, if the job calls for that.
    fn conclude(&mut self, job: &Job, value: Value) -> Result<Value> {
        self.vm.keep_state();
        let prints = job.prints();
        match job.results {
            _ if prints == Prints::Each || (prints == Prints::Last && job.backlog.is_empty()) => {
                self.print_value(value, None)
            }
            Results::OfTerminal(width) => self.print_value(value, Some(width)),
            _ => Ok(value),
        }
    }
}
