//! Short descriptions of values. The time that they take does not grow with the size of the data.

use evlis_runtime::Value;
use evlis_runtime::printer::{Style, describe_raised};
use evlis_runtime::value::layout::Kind;
use evlis_session::{Model, Session, View};
use evlis_syntax::notation;

use super::Recorder;
use super::evaluation::quotation;
use super::frames::{MAX_NAME_COLUMNS, name_of};
use super::objects::{Note, is_continuation};
use crate::pass::source_text;
use crate::text::{clip, code, columns, excerpt};

const MAX_PHRASE_COLUMNS: usize = 40;
const MAX_LISTED_FIELDS: usize = 24;
/// An integer of more machine words than this is too slow to convert to decimal at every step.
const MAX_SPELLED_WORDS: usize = 200;

/// The name of a procedure that the program did not write, unless the library keeps it private.
pub fn library_name(session: &Session, procedure: Value) -> Option<String> {
    let name = session.vm.runtime.symbols.name(procedure.as_closure()?.info().name?);
    let name = name.strip_prefix('%').map_or(Some(name), |name| Some(name.split_once(':')?.1))?;
    Some(clip(name, MAX_NAME_COLUMNS))
}

/// A value that has no parts to draw, in the language's notation.
fn atom(session: &Session, value: Value, limit: usize) -> String {
    let bignum = value.as_object(Kind::PositiveBignum).or(value.as_object(Kind::NegativeBignum));
    let text = if let Some(text) = value.as_text() {
        let mut quoted = String::new();
        notation::write_quoted(&mut quoted, text.iter().take(limit), '"');
        quoted
    } else if let Some(numbers) = value.as_numbers() {
        let texts: Vec<_> = numbers.texts().take(limit).collect();
        format!("#{}({})", numbers.element_type().name(), texts.join(" "))
    } else if let Some(words) =
        bignum.map(|n| n.header().words()).filter(|&n| n > MAX_SPELLED_WORDS)
    {
        format!("≈{} digits", (words as f64 * 64.0 * 2f64.log10()) as usize)
    } else {
        session.show(value, Style::Write).replace('\n', " ")
    };
    // A long number is cut in the middle, because its last digits matter too.
    match text.len().checked_sub(limit / 3).filter(|_| bignum.is_some() && columns(&text) > limit) {
        Some(end) if text.is_ascii() => clip(&text, limit - limit / 3) + &text[end..],
        _ => clip(&text, limit),
    }
}

struct Writer<'a> {
    recorder: &'a Recorder,
    session: &'a Session,
    text: String,
    limit: usize,
    /// The objects that are being written, so that a cycle shows as one.
    open: Vec<Value>,
}

impl Writer<'_> {
    fn is_full(&self) -> bool {
        self.text.len() > self.limit && self.text.chars().count() > self.limit
    }

    fn items(&mut self, start: &str, items: impl Iterator<Item = Value>, end: &str) {
        self.text += start;
        for (index, item) in items.take(self.limit).enumerate() {
            self.text += if index == 0 { "" } else { " " };
            self.value(item);
        }
        self.text += end;
    }

    fn list(&mut self, mut rest: Value) {
        let mut separator = "(";
        while let Some(pair) =
            rest.as_pair().filter(|_| !self.is_full() && !self.open.contains(&rest))
        {
            self.text += std::mem::replace(&mut separator, " ");
            self.open.push(rest);
            self.value(pair.car());
            rest = pair.cdr();
        }
        if rest != Value::NULL {
            self.text += if rest.as_pair().is_some() { " " } else { " . " };
            self.value(rest);
        }
        self.text += ")";
    }

    /// Each level adds text before it goes down, so the limit bounds the recursion.
    fn value(&mut self, value: Value) {
        if self.is_full() || self.open.contains(&value) {
            return self.text.push('…');
        }
        let (session, depth) = (self.session, self.open.len());
        self.open.extend(value.as_pair().is_none().then_some(value));
        match (session.view(value, MAX_LISTED_FIELDS), self.recorder.objects.note_on(value)) {
            (Some(View::Promise(Some(result))), _) => self.items("{", [result].into_iter(), "}"),
            (Some(View::Promise(None)), &Note::Promise(promise)) => {
                let source = source_text(session, self.recorder.objects.promises[promise].span);
                self.text += &format!("{{{}}}", excerpt(source.chars(), self.limit));
            }
            (Some(View::Promise(None)), _) => self.text += "{…}",
            (Some(View::Code { source, .. }), _) => self.value(source),
            (Some(View::Object { name, fields }), _) => {
                let start = format!("#<{name}{}", if fields.is_empty() { "" } else { " " });
                self.items(&start, fields.into_iter().map(|field| field.1), ">");
            }
            (Some(View::Opaque), _) => self.text += &atom(session, value, self.limit + 1),
            (None, Note::Closure(procedure, _)) => match procedure.name {
                // Among data, a bare name would be taken for a symbol.
                Some(name) if depth > 0 => {
                    self.text += &format!("#<closure {}>", name_of(session, name));
                }
                Some(name) => self.text += &name_of(session, name),
                None => self.text += &format!("λ({})", procedure.parameters),
            },
            _ if is_continuation(value) => self.text += "#<continuation>",
            _ if value.as_closure().is_some() => match library_name(session, value) {
                Some(name) => self.text += &format!("#<built-in {name}>"),
                None => self.text += "#<procedure>",
            },
            _ if value.as_pair().is_some() => self.list(value),
            _ if let Some(vector) = value.as_vector() => self.items("#(", vector.iter(), ")"),
            _ if let Some(values) = value.as_object(Kind::Values) => {
                self.items("(values ", values.fields().iter().map(|field| field.get()), ")");
            }
            _ if value.as_object(Kind::Condition).is_some() => {
                self.text += &format!("#<error {}>", describe_raised(&session.vm.runtime, value));
            }
            _ => self.text += &atom(session, value, self.limit),
        }
        self.open.truncate(depth);
    }
}

impl Recorder {
    pub(super) fn brief(&self, session: &Session, value: Value, limit: usize) -> String {
        let mut writer =
            Writer { recorder: self, session, text: String::new(), limit, open: Vec::new() };
        writer.value(value);
        clip(&writer.text, limit)
    }

    /// The value as it would be written in a call, which for a list or a symbol takes a quotation.
    pub(super) fn operand(&self, session: &Session, value: Value) -> String {
        let text = self.brief(session, value, MAX_NAME_COLUMNS);
        let is_data =
            value == Value::NULL || value.as_pair().is_some() || value.as_symbol().is_some();
        match self.trace.model {
            _ if !is_data || session.view(value, 0).is_some() => text,
            Model::AssociationList if matches!(&*text, "T" | "NIL") => text,
            Model::AssociationList => format!("(QUOTE {text})"),
            _ => format!("'{text}"),
        }
    }

    /// Whether the value is a procedure that the program did not write.
    pub(super) fn is_built_in(&self, session: &Session, value: Value) -> bool {
        let is_procedure = value.as_closure().is_some() && !is_continuation(value);
        (is_procedure && !matches!(self.objects.note_on(value), Note::Closure(..)))
            || (value.as_vector().is_some() && matches!(session.view(value, 0), Some(View::Opaque)))
    }

    /// The value as a part of a sentence.
    pub(super) fn phrase(&self, session: &Session, value: Value) -> String {
        let brief = |value| code(&self.brief(session, value, MAX_PHRASE_COLUMNS));
        match (session.view(value, 0), self.objects.note_on(value)) {
            (Some(View::Promise(Some(result))), _) => {
                format!("a forced promise that keeps {}", brief(result))
            }
            (Some(View::Promise(None)), &Note::Promise(promise)) => {
                format!("a promise of {}", quotation(session, self.objects.promises[promise].span))
            }
            (Some(View::Promise(None)), _) => "a promise".into(),
            (Some(View::Code { kind, .. }), _) => format!("a {kind}"),
            (_, Note::Closure(..)) if self.trace.model == Model::AssociationList => {
                format!("the function {}", brief(value))
            }
            (_, Note::Closure(..)) => format!("the closure {}", brief(value)),
            (_, &Note::Continuation(top)) => {
                format!("a continuation (next: {})", self.errands_phrase(top))
            }
            _ if is_continuation(value) => "a continuation".into(),
            _ if let Some(name) = library_name(session, value) => {
                format!("the built-in {}", code(&name))
            }
            _ if value.as_closure().is_some() => "a procedure".into(),
            _ => brief(value),
        }
    }
}
