//! Serving the pass's requests: keeping the frames and the stack, and making the steps.

mod calls;
mod camera;
mod code;
mod continuations;
mod evaluation;
mod frames;
mod macros;
mod objects;
mod output;
mod renaming;
mod rewriting;
mod scene;
mod stack;
mod words;

use camera::{Camera, Subject};
use evlis::ErrorKind;
use evlis_compiler::core::Form;
use evlis_runtime::Value;
use evlis_session::{Failure, MacroEvent, Observer, Session};
use evlis_syntax::{Span, Symbol};
use frames::{Frames, GLOBAL};
use macros::Macros;
use objects::Objects;
pub use output::Output;
use renaming::Renaming;
use stack::Stack;

use crate::pass::{self, Event};
use crate::substitution::Stepper;
use crate::text::clip;
use crate::trace::{Ending, Key, Source, Step, StepKind, Trace};

/// A loop that a macro introduces makes requests but no steps, so requests are limited too.
const MAX_REQUESTS_PER_STEP: usize = 50;
const MAX_MESSAGE_COLUMNS: usize = 300;

pub struct Recorder {
    events: Vec<Event>,
    trace: Trace,
    frames: Frames,
    objects: Objects,
    macros: Macros,
    renaming: Renaming,
    stack: Stack,
    camera: Camera,
    output: Output,
    /// It is taken out while it works, so that it can consult the recorder.
    stepper: Option<Box<Stepper>>,
    /// The call that was just reported. It is kept only until its procedure's body starts, or until
    /// some other event comes first.
    calling: Option<calls::Calling>,
    last_step: usize,
    requests_left: usize,
}

/// What a step has to say.
struct Remark {
    kind: StepKind,
    sentence: String,
    span: Span,
    frame: usize,
    /// A value to draw, even if nothing holds it yet.
    value: Option<Value>,
    binding: Option<(usize, Key)>,
}

impl Remark {
    fn new(kind: StepKind, sentence: String, span: Span, frame: usize) -> Self {
        Self { kind, sentence, span, frame, value: None, binding: None }
    }

    fn showing(self, value: Value) -> Self {
        Self { value: Some(value), ..self }
    }
}

impl Observer for Recorder {
    fn instrument(&mut self, session: &mut Session, form: &mut Form) {
        if !session.is_loading_language {
            self.stepper.iter_mut().for_each(|stepper| stepper.study(form));
            pass::instrument(session, form, &mut self.events);
        }
    }

    fn serve(&mut self, session: &mut Session, request: &[Value]) -> Result<Value, Failure> {
        let malformed =
            || Failure::error(Span::NONE, "the tracer has been sent a malformed request");
        let (number, operands) = request.split_first().ok_or_else(malformed)?;
        let event = number.to().ok().and_then(|number: usize| self.events.get(number));
        let event = event.ok_or_else(malformed)?.clone();
        self.prepare(session);
        if self.trace.ending == Ending::OutOfSteps || self.requests_left == 0 {
            self.trace.ending = Ending::OutOfSteps;
            // This is a limit rather than an error, so that the program cannot catch it.
            return Err(Failure::limit(Span::NONE, "out of steps"));
        }
        self.requests_left -= 1;
        let answer = self.handle(session, event.clone(), operands).ok_or_else(malformed)?;
        self.rewrite(session, &event, operands, answer);
        Ok(answer)
    }

    fn on_macro(&mut self, session: &mut Session, event: MacroEvent<'_>) -> Option<Symbol> {
        match event {
            MacroEvent::Bound(name, global) => Some(self.renaming.rename(session, name, global)),
            MacroEvent::Expanded { form, output } => {
                self.keep_expansion(session, form, output);
                None
            }
        }
    }
}

impl Recorder {
    pub fn new(output: Output) -> Self {
        Self {
            events: Vec::new(),
            trace: Trace::default(),
            frames: Frames::default(),
            objects: Objects::default(),
            macros: Macros::default(),
            renaming: Renaming::default(),
            stack: Stack::default(),
            camera: Camera::default(),
            output,
            stepper: Some(Box::default()),
            calling: None,
            last_step: 0,
            requests_left: 0,
        }
    }

    /// Gets ready for a run of `steps` steps, the last of which is kept for [`Self::finish`].
    pub fn allow(&mut self, steps: usize) {
        self.last_step = self.trace.steps.len().saturating_add(steps).saturating_sub(1);
        self.stepper.iter_mut().for_each(|stepper| stepper.allow(steps));
        self.requests_left = steps.saturating_mul(MAX_REQUESTS_PER_STEP);
        (self.trace.ending, self.stack.top) = (Ending::Finished, None);
    }

    fn prepare(&mut self, session: &mut Session) {
        self.objects.follow_moves(&session.vm.runtime);
        if self.trace.steps.is_empty() {
            (self.trace.language, self.trace.model) =
                (session.language.name().to_owned(), session.description().model);
            self.frames.start(self.trace.model, &mut self.trace.texts);
            let sentence = "start in the global environment".into();
            self.add_step(session, Remark::new(StepKind::Start, sentence, Span::NONE, GLOBAL));
        }
    }

    fn handle(&mut self, session: &mut Session, event: Event, operands: &[Value]) -> Option<Value> {
        let calling = self.calling.take();
        let (&first, rest) = operands.split_first()?;
        let number = match event {
            Event::Open(expression) => self.open(session, expression, first),
            Event::Close => {
                self.close(session, first.to().ok()?, rest[0]);
                return Some(rest[0]);
            }
            Event::Call(call) => {
                self.call(session, call, first, rest);
                0
            }
            Event::Closure(procedure) => {
                let frame = self.frame_of(session, first);
                self.objects.note(session, rest[0], objects::Note::Closure(procedure, frame));
                return Some(rest[0]);
            }
            Event::Extend(variables) => {
                self.calling = calling;
                let parent = self.frame_of(session, first);
                self.extend(session, parent, &variables, rest)
            }
            Event::ExtendList(variables) => {
                self.calling = calling;
                let frame = self.extend(session, self.stack.frame(), &variables, rest);
                self.frames[frame].list = Some(session.vm.runtime.heap.root(first));
                frame
            }
            Event::Enter(procedure) => self.enter(session, &procedure, calling, first, rest),
            Event::Bind(span) => {
                self.bind(session, span, first);
                0
            }
            Event::Change(change) => {
                self.change(session, change, first, rest);
                0
            }
            Event::Delay(span) => {
                let frame = self.frame_of(session, first);
                self.objects.delay(span, frame)
            }
            Event::Delayed => {
                self.objects.attach_promise(session, first.to().ok()?, rest[0]);
                return Some(rest[0]);
            }
            Event::Force => self.force(session, first.to().ok()?),
        };
        Some(Value::fixnum(number as i64))
    }

    fn step(&mut self, session: &mut Session, remark: Remark) {
        if self.trace.steps.len() >= self.last_step {
            self.trace.ending = Ending::OutOfSteps;
        } else {
            self.add_step(session, remark);
        }
    }

    fn add_step(&mut self, session: &mut Session, remark: Remark) {
        // A failure can be ignored here: the program's next write will meet it and report it.
        let _ = session.vm.runtime.flush_console();
        let is_partial = self.photograph(session, &remark);
        let value = remark.value.and_then(|value| self.objects.find(value));
        let value =
            value.and_then(|object| Some((self.camera.thing(Subject::Object(object))?, None)));
        let binding = remark.binding.and_then(|(frame, key)| {
            let thing = self.camera.thing(Subject::Frame(frame))?;
            Some((thing, self.trace.things[thing].slots.iter().position(|slot| slot.key == key)))
        });
        let step = Step {
            kind: remark.kind,
            sentence: self.trace.texts.add(&remark.sentence),
            span: remark.span,
            pending: self.stack.publish(session, &self.frames, &mut self.trace),
            frame: self.camera.thing(Subject::Frame(remark.frame)).unwrap_or_default(),
            focus: binding.into_iter().chain(value).collect(),
            written: self.output.length(),
            is_partial,
        };
        self.trace.steps.push(step);
    }

    pub fn finish(mut self, session: &mut Session, error: Option<&evlis::Error>) -> Trace {
        self.prepare(session);
        let (kind, sentence) = match error.map(|error| (error.kind(), error)) {
            _ if self.trace.ending == Ending::OutOfSteps => {
                let count = self.trace.steps.len() + 1;
                let sentence = format!(
                    "the trace stops here, after {count} steps, but the program has not ended"
                );
                (StepKind::End, sentence)
            }
            None => {
                self.camera.clear_faded();
                (StepKind::End, "the program ends".into())
            }
            Some((ErrorKind::Exit(status), _)) => {
                self.announce(session);
                (StepKind::End, format!("the program exits with status {status}"))
            }
            Some((_, error)) => {
                self.announce(session);
                self.trace.ending = Ending::Failed;
                let message = clip(error.message(), MAX_MESSAGE_COLUMNS);
                (StepKind::Error, format!("the program fails: {message}"))
            }
        };
        let span = self.stack.top().map(|top| top.span);
        let span = span.or_else(|| position_of(session, error?.location()?)).unwrap_or_default();
        self.add_step(session, Remark::new(kind, sentence, span, self.stack.frame()));
        self.finish_rewriting(session, span, error);
        self.trace.output = self.output.text();
        self.write_expansions(session);
        self.keep_sources(session);
        self.trace
    }

    fn keep_sources(&mut self, session: &Session) {
        let spans = self.trace.steps.iter().map(|step| step.span);
        let spans = spans.chain(self.trace.pending.iter().map(|pending| pending.span));
        for span in [PROGRAM].into_iter().chain(spans) {
            if let Some((name, text, base)) = session.sources.source_of(span)
                && self.trace.sources.iter().all(|known| known.base != base)
            {
                let name = clip(name, MAX_MESSAGE_COLUMNS);
                self.trace.sources.push(Source { name, text: text.into(), base });
            }
        }
    }
}

/// The start of the first source that an engine reads.
const PROGRAM: Span = Span { start: 1, end: 1 };

/// The rest of the line from a place in the program, for an error that came with nothing pending.
fn position_of(session: &Session, location: &evlis::Location) -> Option<Span> {
    let (_, text, base) = session.sources.source_of(PROGRAM).filter(|it| it.0 == location.file)?;
    let mut lines = text.split_inclusive('\n');
    let before: usize = lines.by_ref().take(location.line - 1).map(str::len).sum();
    let line = lines.next()?.trim_end();
    let column = line.char_indices().nth(location.column - 1)?.0;
    let [start, end] = [column, line.len()].map(|offset| base + (before + offset) as u32);
    Some(Span { start, end })
}
