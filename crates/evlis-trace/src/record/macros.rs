//! The uses of the program's own macros, each with one step of its expansion.
//!
//! They are written out only when the run has ended. Which of a macro's identifiers are variables
//! of its own, and which of its lists are further uses, is not known until those are expanded.

use evlis_runtime::Value;
use evlis_session::Session;
use evlis_syntax::{Identifier, Mark, Span, Syntax};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Recorder;
use super::code::{Code, Copier, Printer, spelling};
use super::stack::MAX_PENDING_COLUMNS;
use crate::pass::{keyword, source_text};
use crate::text::{clip, excerpt};
use crate::trace::Expansion;

const MAX_NODES: usize = 400;
/// The last half is kept for the uses in the program's text, so one runaway macro leaves room.
const MAX_NODES_IN_ALL: usize = 24_000;
/// How much of a use's text is compared, to find it in the expansion that made it.
const FINGERPRINT_BYTES: usize = 100;

type Fingerprint = (Span, String);

struct Use {
    /// Unknown if the use is not in a source, but was made by another macro.
    span: Span,
    form: Form,
    output: Code,
}

enum Form {
    Expanded(Code),
    /// A macro that is a procedure at run time was called by this code, and returned at this step.
    Called(Span, usize),
}

#[derive(Default)]
pub struct Macros {
    uses: Vec<Use>,
    nodes: usize,
    seen: FxHashSet<Span>,
}

fn fingerprint(span: Span, text: &str) -> Fingerprint {
    (span, text[..text.floor_char_boundary(FINGERPRINT_BYTES)].into())
}

/// With marks, and otherwise as the source of code that is made at run time would have it.
fn fingerprint_of(session: &Session, code: &Code) -> Fingerprint {
    let spell = |name: Identifier| match name.mark {
        Mark::NONE => spelling(session, name),
        Mark(mark) => format!("{}|{mark}", spelling(session, name)),
    };
    let span = if let Code::List(.., span) = code { *span } else { Span::NONE };
    fingerprint(span, &Printer { spell, abbreviates: false }.line(code, FINGERPRINT_BYTES))
}

impl Macros {
    pub fn is_use(&self, span: Span) -> bool {
        self.seen.contains(&span)
    }

    fn has_room(&self, is_written: bool) -> bool {
        self.nodes < if is_written { MAX_NODES_IN_ALL } else { MAX_NODES_IN_ALL / 2 }
    }

    fn add(&mut self, span: Span, form: Form, output: Code) {
        self.nodes += output.nodes().count() + MAX_PENDING_COLUMNS / 2;
        self.uses.push(Use { span, form, output });
    }

    /// For each use, those that are in its expansion.
    fn inner_uses(&self, session: &Session) -> Vec<Vec<usize>> {
        let mut places = FxHashMap::<_, Vec<_>>::default();
        for (index, Use { form, .. }) in self.uses.iter().enumerate() {
            let print = match form {
                Form::Expanded(code) => fingerprint_of(session, code),
                Form::Called(span, _) => fingerprint(Span::NONE, source_text(session, *span)),
            };
            places.entry(print).or_default().push(index);
        }
        let inner = |(outer, Use { output, .. }): (usize, &Use)| {
            // A macro may copy an operand, and each copy is then expanded in its turn.
            let mut copies = FxHashMap::<_, usize>::default();
            let found = output.nodes().filter_map(|node| {
                let (print, uses) = places.get_key_value(&fingerprint_of(session, node))?;
                let copy = copies.entry(print).or_default();
                *copy += 1;
                uses.iter().copied().filter(|&index| index > outer).nth(*copy - 1)
            });
            found.collect()
        };
        self.uses.iter().enumerate().map(inner).collect()
    }
}

impl Recorder {
    pub(super) fn keep_expansion(&mut self, session: &mut Session, form: &Syntax, output: &Syntax) {
        let Some(name) = form.head().unwrap_or(form).identifier() else { return };
        let word = keyword(source_text(session, form.span));
        let is_written = name.mark == Mark::NONE
            && word.eq_ignore_ascii_case(&spelling(session, name))
            && self.macros.seen.insert(form.span);
        if !self.macros.has_room(is_written) {
            return;
        }
        self.objects.follow_moves(&session.vm.runtime);
        let [mut copy, mut output] = [(form, FINGERPRINT_BYTES), (output, MAX_NODES)]
            .map(|(syntax, room)| Copier { recorder: self, session, room }.syntax(syntax));
        // A built-in form may define a macro for the program, but its expansion is the library's.
        // That of a Racket constructor only calls a procedure with a generated name.
        let is_generated = |name: Identifier| !session.vm.runtime.symbols.is_interned(name.name);
        if output.names().take(1).any(is_generated)
            || output.names().any(|name| session.expander.is_from_library(name))
        {
            if is_written {
                self.macros.seen.remove(&form.span);
            }
        } else {
            [&mut copy, &mut output].into_iter().for_each(|code| code.unmark_data(session, 0));
            let span = if is_written { form.span } else { Span::NONE };
            self.macros.add(span, Form::Expanded(copy), output);
        }
    }

    /// A macro that is a procedure at run time has just returned `output`, for the use at `span`.
    pub(super) fn keep_macro_result(&mut self, session: &mut Session, span: Span, output: Value) {
        if self.macros.seen.insert(span) && self.macros.has_room(true) {
            let output = Copier { recorder: self, session, room: MAX_NODES }.value(output);
            self.macros.add(span, Form::Called(span, self.trace.steps.len() - 1), output);
        }
    }

    pub(super) fn write_expansions(&mut self, session: &Session) {
        let Self { macros, renaming, trace, .. } = self;
        if macros.uses.is_empty() {
            return;
        }
        let renamed = |name| {
            renaming
                .identifiers
                .get(&name)
                .map(|&it| session.vm.runtime.symbols.name(it).to_owned())
        };
        let spell = |name| renamed(name).unwrap_or_else(|| spelling(session, name));
        let printer = Printer { spell, abbreviates: true };
        let mut seen = FxHashSet::default();
        let spans = trace.steps.iter().map(|step| step.span).enumerate();
        let arrivals: Vec<_> = spans.filter(|it| it.1.is_known() && seen.insert(it.1)).collect();
        let inner = macros.inner_uses(session);
        let nested: FxHashSet<_> = inner.iter().flatten().copied().collect();
        for (index, (Use { span, form, output }, inner)) in
            macros.uses.iter().zip(inner).enumerate()
        {
            let is_inside = |it: &&(usize, Span)| span.start <= it.1.start && it.1.end <= span.end;
            let (form, span, step) = match form {
                Form::Expanded(code) => {
                    let line = printer.line(code, 4 * MAX_PENDING_COLUMNS);
                    let step = arrivals.iter().find(is_inside).map(|it| it.0);
                    (clip(&line, MAX_PENDING_COLUMNS), *span, step)
                }
                Form::Called(_, step) => {
                    let text = excerpt(source_text(session, *span).chars(), MAX_PENDING_COLUMNS);
                    let is_made = nested.contains(&index)
                        && session.sources.source_of(*span).is_some_and(|it| it.0.starts_with('<'));
                    (text, if is_made { Span::NONE } else { *span }, Some(*step))
                }
            };
            let mut seen = FxHashSet::default();
            let renamed = output.names().filter(|&name| seen.insert(name)).filter_map(renamed);
            let (renamed, text) = (renamed.collect(), printer.lines(output));
            trace.expansions.push(Expansion { span, step, form, text, renamed, inner });
        }
    }
}
