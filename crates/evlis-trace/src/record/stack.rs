//! The stack of pending evaluations. It is a linked list whose older nodes are shared, so a
//! continuation can keep a stack by keeping its top node.

use evlis_runtime::Root;
use evlis_session::Session;
use evlis_syntax::Span;

use super::frames::{Frames, GLOBAL};
use crate::pass::{Expression, Position, source_text};
use crate::text::{clip, excerpt};
use crate::trace::{Pending, Trace};

pub const MAX_PENDING_COLUMNS: usize = 56;
/// How many operand values a node keeps. Any more would be clipped from its text anyway.
const MAX_OPERANDS: usize = 16;

#[derive(Clone)]
pub enum Task {
    Evaluate(Expression),
    /// A call to a procedure that is not traced. It replaces the node of the call expression.
    BuiltIn(Application),
    Apply(Application),
    /// An index into the promises.
    Force(usize),
}

#[derive(Clone)]
pub struct Application {
    pub name: String,
    /// The arguments, worded for use in a sentence.
    pub arguments: String,
    /// The text of the call, with values in place of its operands.
    pub call: String,
}

#[derive(Clone)]
pub struct Node {
    pub task: Task,
    pub span: Span,
    pub frame: usize,
    pub below: Option<usize>,
    /// The index of this node's first version. It identifies the node across revisions.
    pub token: usize,
    /// The part of the expression below that is waiting for this value.
    pub hole: Option<Span>,
    /// The expression that this began as, before any in tail position took its place.
    pub place: Span,
    /// Whether this is in tail position in the body of the application below.
    pub ends_body: bool,
    /// Whether a step has reported the start of this task.
    pub is_announced: bool,
    /// The number of steps just after one reported this task's effect. If no step has been added
    /// since, the task's end needs no step of its own.
    pub told_at: Option<usize>,
    /// Whether something in tail position has taken its place.
    is_replaced: bool,
    operands: Vec<(Span, String)>,
    /// The objects among the operands, which may have no other holder.
    pub held: Vec<Root>,
    published: Option<usize>,
}

#[derive(Default)]
pub struct Stack {
    nodes: Vec<Node>,
    pub top: Option<usize>,
}

impl Node {
    /// The text of the call if this is an application, and otherwise [`Self::source`].
    pub fn text(&self, session: &Session, hole: Option<Span>) -> String {
        match &self.task {
            Task::BuiltIn(call) | Task::Apply(call) => clip(&call.call, MAX_PENDING_COLUMNS),
            _ => self.source(session, hole, MAX_PENDING_COLUMNS),
        }
    }

    /// The node's source text, with known operands replaced by their values and `hole` by `□`.
    pub fn source(&self, session: &Session, hole: Option<Span>, limit: usize) -> String {
        let known = self.operands.iter().map(|(span, text)| (*span, &**text));
        let (mut parts, mut at) = (Vec::new(), self.span.start);
        for (span, text) in known.chain(hole.map(|hole| (hole, "□"))) {
            if at <= span.start && span.end <= self.span.end {
                parts.extend([source_text(session, Span { start: at, end: span.start }), text]);
                at = span.end;
            }
        }
        parts.push(source_text(session, Span { start: at, end: self.span.end }));
        excerpt(parts.into_iter().flat_map(str::chars), limit)
    }
}

impl Stack {
    pub fn top(&self) -> Option<&Node> {
        self.top.map(|top| &self.nodes[top])
    }

    pub fn top_mut(&mut self) -> Option<&mut Node> {
        self.top.map(|top| &mut self.nodes[top])
    }

    /// The node and those below it.
    pub fn from(&self, node: Option<usize>) -> impl Iterator<Item = &Node> {
        std::iter::successors(node, |&node| self.nodes[node].below).map(|node| &self.nodes[node])
    }

    pub fn frame(&self) -> usize {
        self.top().map_or(GLOBAL, |top| top.frame)
    }

    /// Gives the new node's token.
    pub fn push(&mut self, task: Task, span: Span, frame: usize) -> usize {
        let (token, below) = (self.nodes.len(), self.top);
        let position = if let Task::Evaluate(it) = task { it.position } else { Position::Other };
        self.nodes.push(Node {
            task,
            span,
            frame,
            below,
            token,
            hole: (position == Position::Operand).then_some(span),
            place: span,
            ends_body: position == Position::Tail
                && matches!(self.top().map(|top| &top.task), Some(Task::Apply(_))),
            is_announced: false,
            told_at: None,
            is_replaced: false,
            operands: Vec::new(),
            held: Vec::new(),
            published: None,
        });
        self.top = Some(token);
        token
    }

    /// Lets the top node replace the one below it, as an expression in tail position does.
    pub fn collapse(&mut self) {
        let Some((top, below)) = self.top.zip(self.top().and_then(|top| top.below)) else { return };
        let Node { below, token, hole, place, ends_body, .. } = self.nodes[below];
        self.nodes[token].is_replaced = true;
        let top = &mut self.nodes[top];
        (top.below, top.hole, top.place, top.ends_body) = (below, hole, place, ends_body);
    }

    /// Changes the top node, and leaves the stacks that share it as they were.
    pub fn revise(&mut self, change: impl FnOnce(&mut Node)) {
        let Some(mut node) = self.top().cloned() else { return };
        node.published = None;
        change(&mut node);
        self.top = Some(self.nodes.len());
        self.nodes.push(node);
    }

    /// Moves the expression on top into a frame that it has just made.
    pub fn move_to(&mut self, frame: usize) {
        if matches!(self.top().map(|top| &top.task), Some(Task::Evaluate(_))) {
            self.revise(|top| top.frame = frame);
        }
    }

    /// Drops what is above the evaluation of the form at `span`, after a jump that the library made.
    pub fn unwind_to(&mut self, span: Span) {
        let mut chain = std::iter::successors(self.top, |&node| self.nodes[node].below);
        self.top = chain.find(|&node| self.nodes[node].span == span).or(self.top);
    }

    pub fn mark_told(&mut self, steps: usize) {
        self.top_mut().into_iter().for_each(|top| top.told_at = Some(steps));
    }

    /// Makes the token's node the top. It already is, unless there has been a jump. Returns `None`
    /// if a tail call has replaced the node, since its value has then been reported already.
    pub fn return_to(&mut self, token: usize) -> Option<Node> {
        if self.top().is_none_or(|top| top.token != token) {
            self.nodes.get(token).filter(|node| !node.is_replaced)?;
            self.top = Some(token);
        }
        self.top().cloned()
    }

    /// Pops the top node. `operand` is its value's text, to show in the expression that waits for
    /// it, and `held` keeps that value in the diagram.
    pub fn pop(&mut self, operand: Option<String>, held: Option<Root>) {
        let Some(&Node { below, hole, .. }) = self.top() else { return };
        self.top = below;
        if let Some(hole) = hole
            && self.top().is_some_and(|top| top.operands.len().max(top.held.len()) < MAX_OPERANDS)
            && (operand.is_some() || held.is_some())
        {
            self.revise(|waiting| {
                waiting.operands.extend(operand.map(|text| (hole, text)));
                waiting.held.extend(held);
            });
        }
    }

    /// Copies the nodes that are not yet in the trace into it, and returns the top's index there.
    pub fn publish(
        &mut self,
        session: &Session,
        frames: &Frames,
        trace: &mut Trace,
    ) -> Option<usize> {
        let chain = std::iter::successors(self.top, |&node| self.nodes[node].below);
        let fresh: Vec<_> =
            chain.take_while(|&node| self.nodes[node].published.is_none()).collect();
        for &index in fresh.iter().rev() {
            let node = &self.nodes[index];
            let below = node.below.and_then(|below| self.nodes[below].published);
            let pending = Pending {
                below,
                depth: below.map_or(0, |below| trace.pending[below].depth) + 1,
                verb: match node.task {
                    Task::Evaluate(_) => "eval",
                    Task::BuiltIn(_) | Task::Apply(_) => "apply",
                    Task::Force(_) => "force",
                },
                text: trace.texts.add(&node.text(session, None)),
                frame: frames[node.frame].name,
                span: node.span,
            };
            self.nodes[index].published = Some(trace.pending.len());
            trace.pending.push(pending);
        }
        self.top()?.published
    }
}
