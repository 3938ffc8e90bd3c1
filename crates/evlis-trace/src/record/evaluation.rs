//! The steps that begin and end the evaluation of an expression, and the forcing of a promise.

use evlis_runtime::Value;
use evlis_session::{Model, Session, View};
use evlis_syntax::Span;

use super::frames::{BUILT_IN, GLOBAL, MAX_NAME_COLUMNS};
use super::objects::Note;
use super::stack::{MAX_PENDING_COLUMNS, Node, Task};
use super::{Recorder, Remark};
use crate::pass::{Expression, ExpressionKind, Position, keyword, source_text};
use crate::text::{clip, code, excerpt};
use crate::trace::{Key, StepKind};

pub fn quotation(session: &Session, span: Span) -> String {
    code(&excerpt(source_text(session, span).chars(), MAX_PENDING_COLUMNS))
}

fn reason(expression: Expression) -> &'static str {
    match expression.after_test {
        Some(true) => "the test is true, so ",
        Some(false) => "the test is false, so ",
        None => "",
    }
}

impl Recorder {
    pub(super) fn open(
        &mut self,
        session: &mut Session,
        expression: Expression,
        environment: Value,
    ) -> usize {
        self.announce(session);
        if self.stack.top.is_none() {
            self.camera.clear_faded();
            self.frames.addresses = 0;
        }
        let frame = self.frame_of(session, environment);
        let replaces = expression.position == Position::Tail
            && matches!(self.stack.top().map(|top| &top.task), Some(Task::Evaluate(_)));
        let token = self.stack.push(Task::Evaluate(expression), expression.span, frame);
        if replaces {
            self.stack.collapse();
        }
        if expression.kind == ExpressionKind::Compound {
            self.announce(session);
        }
        token
    }

    /// Adds a step for the start of the top node, unless it has one. A task that may need only one
    /// step is not announced until something happens inside it.
    pub(super) fn announce(&mut self, session: &mut Session) {
        let Some(top) = self.stack.top_mut().filter(|top| !top.is_announced) else { return };
        top.is_announced = true;
        let Node { task, span, frame, .. } = top.clone();
        let remark = match task {
            Task::Evaluate(expression) => {
                let is_promise =
                    |value| matches!(session.view(value, 0), Some(View::Promise(None)));
                let found = self.lookup(session, expression, frame, is_promise);
                let (what, place) = (quotation(session, span), self.frame_name(frame));
                let sentence = format!("{}evaluate {what} in {place}", reason(expression));
                Remark {
                    kind: StepKind::Evaluate,
                    ..found.unwrap_or(Remark::new(StepKind::Evaluate, sentence, span, frame))
                }
            }
            Task::BuiltIn(call) => {
                let sentence = format!("apply {} to {}", code(&call.name), call.arguments);
                Remark::new(StepKind::Apply, sentence, span, frame)
            }
            Task::Apply(_) | Task::Force(_) => return,
        };
        self.step(session, remark);
    }

    /// The lookup step for a variable, if it has a binding whose value `fits`.
    fn lookup(
        &self,
        session: &Session,
        expression: Expression,
        frame: usize,
        fits: impl Fn(Value) -> bool,
    ) -> Option<Remark> {
        let text = Some(source_text(session, expression.span))
            .filter(|_| expression.kind == ExpressionKind::Variable)?;
        // Some languages fold case, so case is ignored. `fits` tells apart names that then clash.
        let is_named = |name| {
            session.vm.runtime.symbols.name(name).eq_ignore_ascii_case(text.trim_matches('|'))
        };
        let (home, position, value) =
            self.search(session, frame, |name, value| is_named(name) && fits(value))?;
        let (name, what) = (clip(text, MAX_NAME_COLUMNS), self.phrase(session, value));
        let [start, place] = [frame, home].map(|frame| self.frame_name(frame));
        let path = if home == frame {
            format!("in {place}")
        } else {
            format!("from {start} and find it in {place}")
        };
        let sentence = match self.trace.model {
            Model::Store => {
                let address = code(&self.frames[home].address(&name, position));
                format!("look up {} {path}: its address {address} holds {what}", code(&name))
            }
            Model::AssociationList if home == GLOBAL => {
                format!("look up the definition of {}", code(&name))
            }
            Model::AssociationList => {
                format!(
                    "look up {} in the association list, where {place} put it: {what}",
                    code(&name)
                )
            }
            _ => format!("look up {} {path}: {what}", code(&name)),
        };
        let remark = Remark::new(
            StepKind::LookUp,
            reason(expression).to_owned() + &sentence,
            expression.span,
            frame,
        );
        Some(Remark { binding: Some((home, Key::Field(position))), ..remark })
    }

    fn variable_remark(
        &mut self,
        session: &mut Session,
        expression: Expression,
        frame: usize,
        value: Value,
    ) -> Option<Remark> {
        let find = |this: &Self, session: &Session| {
            this.lookup(session, expression, frame, |bound| {
                bound == value || matches!(session.view(bound, 0), Some(View::Promise(Some(it))) if it == value)
            })
        };
        let found = find(self, session);
        if found.is_some() || self.trace.model != Model::BuiltInFrame {
            return found;
        }
        let name = source_text(session, expression.span).to_lowercase();
        let name = session.vm.runtime.symbols.intern(&name);
        self.reveal_built_in(session, name, value);
        find(self, session)
            .filter(|found| found.binding.is_some_and(|binding| binding.0 == BUILT_IN))
    }

    fn value_remark(
        &mut self,
        session: &mut Session,
        node: &Node,
        expression: Expression,
        value: Value,
    ) -> Option<Remark> {
        let Node { span, frame, is_announced, .. } = *node;
        if node.told_at == Some(self.trace.steps.len()) {
            return None;
        }
        if expression.kind == ExpressionKind::Variable && !is_announced {
            let found = self.variable_remark(session, expression, frame, value);
            // Looking up a built-in gets no step: nearly every call would have one, to no purpose.
            if found.is_some()
                || (self.is_built_in(session, value) && expression.position == Position::Operand)
            {
                return found;
            }
        }
        let (text, what) = (quotation(session, span), self.phrase(session, value));
        let sentence = match (expression.kind, self.objects.note_on(value)) {
            (ExpressionKind::Constant, _) => format!("the value is {what}"),
            _ if self.trace.model == Model::AssociationList && value.as_closure().is_some() => {
                return None;
            }
            (_, Note::Closure(procedure, home)) if procedure.span == span => {
                format!("make a closure of {text} and the environment {}", self.frame_name(*home))
            }
            _ if session.is_silent(value) && is_announced => format!("{text} is done"),
            _ if session.is_silent(value) => format!("evaluate {text}"),
            _ => format!("{text} gives {what}"),
        };
        let reason = if is_announced { "" } else { reason(expression) };
        Some(Remark::new(StepKind::Value, reason.to_owned() + &sentence, span, frame))
    }

    pub(super) fn close(&mut self, session: &mut Session, token: usize, value: Value) {
        let Some(node) = self.stack.return_to(token) else { return };
        let remark = match &node.task {
            Task::Evaluate(expression) => self.value_remark(session, &node, *expression, value),
            Task::BuiltIn(call) => Some(self.built_in_remark(session, &node, call, value)),
            Task::Apply(call) => Some(self.return_remark(session, &node, call, value)),
            Task::Force(promise) => Some(self.fulfil(session, &node, *promise, value)),
        };
        if let Some(remark) = remark {
            self.step(session, Remark { value: remark.value.or(Some(value)), ..remark });
        }
        if matches!(node.task, Task::Apply(_))
            && keyword(source_text(session, node.span)) == "define-macro"
        {
            let span = self.stack.from(node.below).next().map_or(Span::NONE, |call| call.span);
            self.keep_macro_result(session, span, value);
        }
        // A macro takes the operand itself, so `(swap! x y)` must not turn into `(swap! 1 y)`.
        let is_in_macro = self.stack.from(node.below).take(1).any(|it| self.macros.is_use(it.span));
        let operand = (node.hole.is_some()
            && !is_in_macro
            && value.as_closure().is_none()
            && !self.is_built_in(session, value))
        .then(|| self.operand(session, value));
        let held = self.objects.find(value).filter(|_| node.hole.is_some());
        self.stack.pop(operand, held.map(|_| session.vm.runtime.heap.root(value)));
    }

    fn promise_value(&self, promise: usize) -> Option<Value> {
        self.objects.promises[promise].object.map(|object| self.objects.value(object))
    }

    pub(super) fn force(&mut self, session: &mut Session, number: usize) -> usize {
        self.announce(session);
        let promise = &mut self.objects.promises[number];
        promise.is_being_forced = true;
        let (span, frame) = (promise.span, promise.frame);
        let token = self.stack.push(Task::Force(number), span, frame);
        let (what, place) = (quotation(session, span), self.frame_name(frame));
        let sentence = format!("force the promise of {what}, in {place}, where it was made");
        let value = self.promise_value(number);
        self.step(session, Remark { value, ..Remark::new(StepKind::Force, sentence, span, frame) });
        token
    }

    fn fulfil(
        &mut self,
        session: &mut Session,
        node: &Node,
        number: usize,
        value: Value,
    ) -> Remark {
        let (text, what) = (quotation(session, node.span), self.phrase(session, value));
        let promise = &mut self.objects.promises[number];
        (promise.is_being_forced, promise.result) =
            (false, Some(session.vm.runtime.heap.root(value)));
        let sentence = format!("the promise of {text} is now forced, and keeps {what}");
        Remark {
            value: self.promise_value(number),
            ..Remark::new(StepKind::Fulfil, sentence, node.span, node.frame)
        }
    }
}
