//! The steps of applying a procedure, returning from one, and jumping.

use std::sync::Arc;

use evlis_runtime::Value;
use evlis_session::Session;

use super::frames::{MAX_NAME_COLUMNS, name_of};
use super::objects::{Note, is_continuation};
use super::stack::{Application, MAX_PENDING_COLUMNS, Node, Task};
use super::words::library_name;
use super::{Recorder, Remark};
use crate::pass::{Call, Procedure, keyword, source_text};
use crate::text::{clip, code, listing};
use crate::trace::{Key, StepKind};

/// How many of a built-in's arguments are kept in the picture while it runs.
const MAX_HELD: usize = 8;

pub struct Calling {
    /// `None` if `apply` is about to call its argument.
    procedure: Option<Arc<Procedure>>,
    is_tail: bool,
    /// The name by which the call's source text refers to the procedure.
    name: Option<String>,
}

impl Recorder {
    fn application(&self, session: &Session, name: String, arguments: &[Value]) -> Application {
        let mut call = format!("({name}");
        for &argument in arguments {
            if call.len() <= 4 * MAX_PENDING_COLUMNS {
                call = format!("{call} {}", self.operand(session, argument));
            }
        }
        // After "the built-in `car`", a bare `cdr` would be read as another built-in.
        let phrases = arguments.iter().enumerate().map(|(index, &argument)| {
            let is_in_doubt = argument.as_symbol().is_some()
                && arguments[..index].iter().any(|earlier| earlier.as_closure().is_some());
            let kind = if is_in_doubt { "the symbol " } else { "" };
            kind.to_owned() + &self.phrase(session, argument)
        });
        Application { name, arguments: listing(phrases), call: call + ")" }
    }

    pub(super) fn call(
        &mut self,
        session: &mut Session,
        call: Call,
        operator: Value,
        arguments: &[Value],
    ) {
        let word = Some(keyword(source_text(session, call.operator)))
            .filter(|word| call.is_written && !word.is_empty());

        let name = word.map(|word| clip(word, MAX_NAME_COLUMNS));
        match self.objects.note_on(operator) {
            Note::Closure(procedure, _) if procedure.has_frame => {
                let procedure = Some(procedure.clone());
                return self.calling = Some(Calling { procedure, is_tail: call.is_tail, name });
            }
            &Note::Continuation(target) => {
                return self.jump(session, call, operator, target, arguments);
            }
            _ => {}
        }
        let is_on_top = self.stack.top().is_some_and(|top| matches!(top.task, Task::Evaluate(_)));
        if !(call.is_written && call.is_tail && is_on_top && operator.as_closure().is_some()) {
            return;
        }
        // A variable such as `f` says less than the name of the built-in that it holds.
        let is_direct = !self.names_variable(session, word);
        let own = library_name(session, operator);
        let name = if is_direct { name.or(own) } else { own.or(name) };
        let name = name.unwrap_or_else(|| "the procedure".into());
        if name == "apply" {
            self.calling = Some(Calling { procedure: None, is_tail: true, name: None });
        }
        let task = Task::BuiltIn(self.application(session, name, arguments));
        let held = arguments.iter().filter(|it| it.is_pointer()).take(MAX_HELD);
        let held = held.map(|&argument| session.vm.runtime.heap.root(argument)).collect();
        self.stack.revise(|top| (top.task, top.held, top.is_announced) = (task, held, false));
    }

    fn names_variable(&self, session: &Session, word: Option<&str>) -> bool {
        let is_named = |name, _| Some(session.vm.runtime.symbols.name(name)) == word;
        self.search(session, self.stack.frame(), is_named).is_some()
    }

    fn jump(
        &mut self,
        session: &mut Session,
        call: Call,
        continuation: Value,
        target: Option<usize>,
        arguments: &[Value],
    ) {
        let values = listing(arguments.iter().map(|&argument| self.phrase(session, argument)));
        let sentence = format!(
            "call the continuation with {values}: drop what is pending, and go on with {}",
            self.errands_phrase(target)
        );
        let remark = Remark::new(StepKind::Jump, sentence, call.span, self.stack.frame());
        self.step(session, remark.showing(continuation));
        self.stack.top = target;
    }

    pub(super) fn enter(
        &mut self,
        session: &mut Session,
        procedure: &Arc<Procedure>,
        calling: Option<Calling>,
        environment: Value,
        arguments: &[Value],
    ) -> usize {
        self.announce(session);
        for &argument in arguments {
            if is_continuation(argument)
                && !matches!(self.objects.note_on(argument), Note::Continuation(_))
            {
                self.capture(session, argument);
            }
        }
        if procedure.keyword == "guard" && procedure.is_binding_form {
            self.stack.unwind_to(procedure.span);
        }
        let calling =
            calling.filter(|it| it.procedure.as_ref().is_none_or(|it| Arc::ptr_eq(it, procedure)));
        let name = match procedure.name {
            _ if procedure.is_binding_form => Some(clip(&procedure.keyword, MAX_NAME_COLUMNS)),
            Some(name) => Some(name_of(session, name)),
            None => calling.as_ref().and_then(|calling| calling.name.clone()),
        };
        let application = self.application(session, name.unwrap_or_else(|| "λ".into()), arguments);
        let frame = self.frame_of(session, environment);
        self.frames[frame].title = self.trace.texts.add(&application.name);
        let mut sentence =
            match (&*procedure.keyword, code(&application.name), &application.arguments) {
                _ if procedure.is_binding_form => self.binding_sentence(session, frame),
                ("define-macro", name, operands) => {
                    format!(
                        "apply the macro {name} to {operands} in {}",
                        self.new_frame_phrase(frame)
                    )
                }
                ("mu", name, arguments) => {
                    format!(
                        "apply {name} to {arguments} in {}: the caller's frame, as it is a mu",
                        self.new_frame_phrase(frame)
                    )
                }
                (_, name, arguments) => {
                    format!("apply {name} to {arguments} in {}", self.new_frame_phrase(frame))
                }
            };
        let token = self.stack.push(Task::Apply(application), procedure.span, frame);
        let replaced =
            calling.filter(|calling| calling.is_tail).and_then(|_| self.take_callers_place());
        if let Some(caller) = replaced {
            self.frames[frame].is_tail = true;
            sentence +=
                &format!("; this is a tail call, so {} is not waiting", self.frame_name(caller));
        }
        let kind = if replaced.is_some() { StepKind::TailCall } else { StepKind::Apply };
        self.step(session, Remark::new(kind, sentence, procedure.span, frame));
        token
    }

    /// Lets the application on top replace the call expression below it. In a tail call it also
    /// replaces the caller's application, and then the caller's frame is returned.
    fn take_callers_place(&mut self) -> Option<usize> {
        let below = |this: &Self| this.stack.from(this.stack.top).nth(1).cloned();
        let mut caller = below(self)?;
        if matches!(caller.task, Task::Evaluate(_) | Task::BuiltIn(_)) {
            self.stack.collapse();
            caller = below(self).filter(|_| caller.ends_body)?;
        }
        matches!(caller.task, Task::Apply(_)).then(|| {
            self.stack.collapse();
            caller.frame
        })
    }

    pub(super) fn built_in_remark(
        &self,
        session: &Session,
        node: &Node,
        call: &Application,
        value: Value,
    ) -> Remark {
        let (name, what) = (code(&call.name), self.phrase(session, value));
        let sentence = match (node.is_announced, session.is_silent(value)) {
            (true, true) => format!("{name} is done"),
            (true, false) => format!("{name} gives {what}"),
            (false, true) => format!("apply {name} to {}", call.arguments),
            (false, false) => format!("apply {name} to {}, which gives {what}", call.arguments),
        };
        Remark::new(StepKind::BuiltIn, sentence, node.span, node.frame)
    }

    pub(super) fn return_remark(
        &mut self,
        session: &mut Session,
        node: &Node,
        call: &Application,
        value: Value,
    ) -> Remark {
        let (name, place) = (code(&call.name), self.frame_name(node.frame));
        if session.is_silent(value) {
            return Remark::new(
                StepKind::Return,
                format!("{name} returns from {place}"),
                node.span,
                node.frame,
            );
        }
        let sentence = format!("{name} returns {} from {place}", self.phrase(session, value));
        self.frames[node.frame].result = Some(session.vm.runtime.heap.root(value));
        let binding = Some((node.frame, Key::Result));
        Remark { binding, ..Remark::new(StepKind::Return, sentence, node.span, node.frame) }
    }
}
