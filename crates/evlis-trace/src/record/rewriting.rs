//! Passing the events on to the substitution model, with what the recorder knows of them.

use evlis::Error;
use evlis_runtime::Value;
use evlis_session::Session;
use evlis_syntax::{Span, Symbol};

use super::frames::BUILT_IN;
use super::objects::Note;
use super::words::library_name;
use super::{MAX_MESSAGE_COLUMNS, Recorder};
use crate::pass::{Event, Position, Target};
use crate::substitution::{Observations, Report, Suspended};
use crate::text::clip;
use crate::trace::Ending;

impl Observations for Recorder {
    fn bindings(&self, session: &Session, frame: usize) -> Vec<(Symbol, Value)> {
        let bindings = self.frames[frame].bindings(session).into_iter();
        bindings.map(|(_, name, value)| (name, value)).collect()
    }

    fn parent(&self, frame: usize) -> Option<usize> {
        self.frames[frame].parent
    }

    fn is_top_level(&self, frame: usize) -> bool {
        frame <= BUILT_IN
    }

    fn closure(&self, value: Value) -> Option<Suspended> {
        match self.objects.note_on(value) {
            Note::Closure(procedure, frame) => Some((procedure.span, *frame)),
            _ => None,
        }
    }

    fn promise(&self, value: Value) -> Option<Suspended> {
        match self.objects.note_on(value) {
            &Note::Promise(number) => Some(self.suspended(number)),
            _ => None,
        }
    }

    fn is_built_in(&self, session: &Session, value: Value) -> bool {
        Recorder::is_built_in(self, session, value)
    }

    fn built_in_name(&self, session: &Session, value: Value) -> Option<String> {
        library_name(session, value)
    }

    fn spelling(&self, session: &Session, value: Value, limit: usize) -> String {
        self.brief(session, value, limit)
    }
}

impl Recorder {
    fn suspended(&self, promise: usize) -> Suspended {
        (self.objects.promises[promise].span, self.objects.promises[promise].frame)
    }

    /// The latest step, and the bytes of output so far.
    fn progress(&self) -> (usize, usize) {
        (self.trace.steps.len() - 1, self.output.length())
    }

    /// Reports an event that has been handled, and has given `answer`.
    pub(super) fn rewrite(
        &mut self,
        session: &mut Session,
        event: &Event,
        operands: &[Value],
        answer: Value,
    ) -> Option<()> {
        self.stepper.as_ref().filter(|stepper| stepper.is_following())?;
        let ((&first, rest), token) = (operands.split_first()?, answer.to().unwrap_or_default());
        let report = match event {
            Event::Open(expression) => {
                let (span, is_tail) = (expression.span, expression.position == Position::Tail);
                Report::Open { token, span, frame: self.frame_of(session, first), is_tail }
            }
            Event::Close => Report::Close { token: first.to().ok()?, value: answer },
            Event::Call(call) => {
                Report::Call { is_tail: call.is_tail, operator: first, arguments: rest }
            }
            Event::Enter(procedure) => {
                let frame = self.frame_of(session, first);
                Report::Enter { token, span: procedure.span, frame, arguments: rest }
            }
            Event::Force => Report::Force { token, promise: self.suspended(first.to().ok()?) },
            &Event::Bind(span) => Report::Bind { span, frame: self.frame_of(session, first) },
            Event::Change(change) => {
                let (home, global) = match change.target {
                    Target::Global(global) => (first, Some(global)),
                    Target::Local(_) => (*rest.first()?, None),
                    Target::InFrameObject => (first, None),
                };
                let alias = global.and_then(|global| self.renaming.globals.get(&global).copied());
                let (name, global) =
                    (alias.unwrap_or(change.name), global.map(|it| it.value.get()));
                let (span, defines) = (change.span, change.defines);
                Report::Change { name, span, frame: self.frame_of(session, home), defines, global }
            }
            _ => return None,
        };
        // As in a step, a failure is left for the program's next write to report.
        let _ = session.vm.runtime.flush_console();
        let mut stepper = self.stepper.take()?;
        stepper.follow(session, self, report, self.progress());
        self.stepper = Some(stepper);
        Some(())
    }

    /// `span` is where the error is, if the program has failed.
    pub(super) fn finish_rewriting(
        &mut self,
        session: &Session,
        span: Span,
        error: Option<&Error>,
    ) {
        let Some(stepper) = self.stepper.take() else { return };
        let error = error.filter(|_| self.trace.ending == Ending::Failed);
        let message = error.map(|error| clip(error.message(), MAX_MESSAGE_COLUMNS));
        let failure = message.as_deref().map(|message| (span, message));
        let is_cut = self.trace.ending == Ending::OutOfSteps;
        self.trace.substitution = stepper.finish(session, self.progress(), is_cut, failure);
    }
}
