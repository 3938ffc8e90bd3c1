//! What a continuation will do, in the program's own words.

use evlis_runtime::Value;
use evlis_session::Session;
use evlis_syntax::Span;

use super::Recorder;
use super::objects::Note;
use super::stack::{Node, Task};
use crate::pass::{keyword, source_text};
use crate::text::{clip, code, columns, excerpt};

const HOLE: char = '□';
const MAX_ERRANDS: usize = 3;
const MAX_SPOKEN_ERRANDS: usize = 2;
const MAX_SEARCHED_NODES: usize = 60;
const MAX_COLUMNS: usize = 32;
/// How much of a form is searched for its hole.
const MAX_FORM_COLUMNS: usize = 2000;
/// The built-ins that only hand on the value of the procedure that they call.
const GO_BETWEENS: [&str; 3] = ["apply", "call/cc", "call-with-current-continuation"];
const FORMS_WITH_BODIES: [&str; 5] = ["define", "lambda", "let", "mu", "named-lambda"];

/// One thing that a continuation has to do.
pub struct Errand {
    /// Whether it is work in progress that has no place to show for the value, such as a `map`.
    is_remainder: bool,
    text: String,
}

/// The form's text, cut so that its hole still shows.
fn around_hole(form: &str) -> String {
    let Some((before, after)) = form.split_once(HOLE) else { return clip(form, MAX_COLUMNS) };
    if columns(before) <= MAX_COLUMNS - 6 {
        return clip(form, MAX_COLUMNS);
    }
    // The nearest list that is open at the hole says most about it, as `(b □)` does in a `let`.
    let nearest = before.rfind(['(', ')']).map(|at| &before[at..]);
    let nearest = nearest.filter(|it| it.starts_with('(') && columns(it) <= MAX_COLUMNS / 3);
    let start = format!("({} … {}", keyword(form), nearest.unwrap_or_default());
    clip(&format!("{start}{HOLE}{after}"), MAX_COLUMNS.max(columns(&start) + 4))
}

/// What `node` has left to do once `inner` has its value, unless that is only to hand it on.
fn errand(session: &Session, node: &Node, inner: &Node) -> Option<Errand> {
    let remainder = |text: &str| Errand { is_remainder: true, text: clip(text, MAX_COLUMNS) };
    let (form, hole) = (node.span, inner.place);
    let text = match &node.task {
        Task::BuiltIn(call) if GO_BETWEENS.contains(&&*call.name) => return None,
        Task::BuiltIn(call) => return Some(remainder(&call.call)),
        Task::Force(_) => format!("{{{}}}", node.source(session, Some(hole), MAX_FORM_COLUMNS)),
        Task::Apply(_) if inner.ends_body => return None,
        _ if hole == form || hole.start < form.start || form.end < hole.end => {
            return Some(remainder(&node.source(session, None, MAX_COLUMNS)));
        }
        Task::Apply(_) if let Some(text) = rest_of_body(session, form, hole) => text,
        _ => node.source(session, Some(hole), MAX_FORM_COLUMNS),
    };
    Some(Errand { is_remainder: false, text: around_hole(&text) })
}

/// The forms that follow `statement` in the body of the procedure at `form`.
fn rest_of_body(session: &Session, form: Span, statement: Span) -> Option<String> {
    let rest = source_text(session, Span { start: statement.end, end: form.end - 1 });
    let rest = excerpt(rest.chars(), MAX_COLUMNS);
    let has_body = FORMS_WITH_BODIES.contains(&keyword(source_text(session, form)));
    (has_body && !rest.is_empty() && !rest.starts_with([')', ']'])).then_some(rest)
}

impl Recorder {
    /// Notes that `continuation` stands for what is pending now.
    pub(super) fn capture(&mut self, session: &mut Session, continuation: Value) {
        let top = self.stack.top;
        self.objects.note(session, continuation, Note::Continuation(top));
        let pairs = self.stack.from(top).skip(1).zip(self.stack.from(top));
        let pairs = pairs.take(MAX_SEARCHED_NODES);
        let errands = pairs.filter_map(|(node, inner)| errand(session, node, inner));
        self.objects.errands.insert(top, errands.take(MAX_ERRANDS + 1).collect());
    }

    /// The rows of a continuation's box, each with its label.
    pub(super) fn errand_lines(&self, top: Option<usize>) -> Vec<(&'static str, String)> {
        let errands = self.objects.errands.get(&top).map_or(&[][..], |errands| errands);
        if errands.is_empty() {
            return vec![("next", "the top level".into())];
        }
        let lines = errands.iter().enumerate().map(|(index, errand)| {
            let text = match errand.is_remainder {
                _ if index == MAX_ERRANDS => "…".into(),
                true => format!("rest of {}", errand.text),
                false => errand.text.clone(),
            };
            (if index == 0 { "next" } else { "then" }, text)
        });
        lines.collect()
    }

    /// "`(+ 1 □)`, then `(display □)`", for the continuation of the stack at `top`.
    pub(super) fn errands_phrase(&self, top: Option<usize>) -> String {
        let errands = &self.objects.errands[&top];
        let spoken = errands.iter().take(MAX_SPOKEN_ERRANDS).map(|errand| {
            format!(
                "{}{}",
                if errand.is_remainder { "the rest of " } else { "" },
                code(&errand.text)
            )
        });
        let more = (errands.len() > MAX_SPOKEN_ERRANDS).then(|| "more".into());
        match spoken.chain(more).collect::<Vec<_>>().join(", then ") {
            nothing if nothing.is_empty() => "the top level".into(),
            words => words,
        }
    }
}
