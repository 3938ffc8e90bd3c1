//! A macro's input or output as a small tree, and its text, indented as a person would write it.

use evlis_runtime::Value;
use evlis_session::Session;
use evlis_syntax::{Datum, Identifier, Span, Syntax, notation};

use super::Recorder;
use crate::text::{clip, columns};

const WIDTH: usize = 44;
const MAX_INDENT: usize = 30;
const MAX_ATOM_COLUMNS: usize = 48;
const ABBREVIATIONS: [(&str, &str); 4] =
    [("quote", "'"), ("quasiquote", "`"), ("unquote", ","), ("unquote-splicing", ",@")];

pub enum Code {
    Atom(String),
    Name(Identifier),
    /// With what opens it, such as `#(`.
    List(&'static str, Vec<Code>, Span),
}

/// Copies code, and writes `…` for what is left when its room runs out.
pub struct Copier<'a> {
    pub recorder: &'a Recorder,
    pub session: &'a mut Session,
    /// How many more nodes it may make.
    pub room: usize,
}

impl Copier<'_> {
    fn items<T>(
        &mut self,
        parts: impl Iterator<Item = T>,
        copy: impl Fn(&mut Self, T) -> Code,
    ) -> Vec<Code> {
        let mut items = Vec::new();
        for part in parts {
            if self.room == 0 {
                items.push(Code::Atom("…".into()));
                break;
            }
            self.room -= 1;
            items.push(copy(self, part));
        }
        items
    }

    pub fn syntax(&mut self, syntax: &Syntax) -> Code {
        let heap = &mut self.session.vm.runtime.heap;
        let value = match &syntax.datum {
            Datum::Identifier(identifier) => return Code::Name(*identifier),
            Datum::List(parts) | Datum::Dotted(parts) | Datum::Vector(parts) => {
                // Going by index leaves a rope as it is, however long.
                let each = (0..parts.len()).map(|index| parts.item(index));
                let mut items = self.items(each, Self::syntax);
                if matches!(syntax.datum, Datum::Dotted(_)) && items.len() == parts.len() {
                    items.insert(items.len() - 1, Code::Atom(".".into()));
                }
                let opener = if matches!(syntax.datum, Datum::Vector(_)) { "#(" } else { "(" };
                return Code::List(opener, items, syntax.span);
            }
            Datum::Labelled(label, _) | Datum::LabelReference(label) => {
                return Code::Atom(format!("#{label}#"));
            }
            Datum::Boolean(truth) => Value::boolean(*truth),
            Datum::Character(c) => Value::character(*c),
            Datum::Number(number) => heap.number(number),
            Datum::String(text) => {
                heap.string(&text[..text.floor_char_boundary(4 * MAX_ATOM_COLUMNS)])
            }
            Datum::Numbers(element, _) => return Code::Atom(format!("#{}(…)", element.name())),
            Datum::Object(id) => heap.constant_numbered(*id).value.get(),
        };
        self.atom(value)
    }

    pub fn value(&mut self, value: Value) -> Code {
        if let Some(name) = value.as_symbol() {
            return Code::Name(name.into());
        } else if value.as_pair().is_none() {
            return self.atom(value);
        }
        let (mut pairs, mut tail) = (Some(value), Value::NULL);
        let cars = std::iter::from_fn(|| {
            tail = pairs?;
            let pair = tail.as_pair()?;
            pairs = Some(pair.cdr());
            Some(pair.car())
        });
        let mut items = self.items(cars, Self::value);
        if tail != Value::NULL && tail.as_pair().is_none() {
            items.extend([Code::Atom(".".into()), self.value(tail)]);
        }
        Code::List("(", items, Span::NONE)
    }

    fn atom(&self, value: Value) -> Code {
        Code::Atom(self.recorder.brief(self.session, value, MAX_ATOM_COLUMNS))
    }
}

pub fn spelling(session: &Session, identifier: Identifier) -> String {
    let mut text = String::new();
    notation::write_symbol(&mut text, session.vm.runtime.symbols.name(identifier.name));
    clip(&text, MAX_ATOM_COLUMNS)
}

impl Code {
    /// The node and all those inside it, in the order of the text.
    pub fn nodes(&self) -> impl Iterator<Item = &Self> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let node = waiting.pop()?;
            if let Self::List(_, items, _) = node {
                waiting.extend(items.iter().rev());
            }
            Some(node)
        })
    }

    /// Takes the marks off the names that are data, as `quote` does. `depth` counts the quasiquotes
    /// around the code.
    pub fn unmark_data(&mut self, session: &Session, depth: usize) {
        match self {
            Self::Name(name) if depth > 0 => *name = name.name.into(),
            Self::List(_, items, _) => {
                let keyword = match items[..] {
                    [Self::Name(keyword), _] => session.vm.runtime.symbols.name(keyword.name),
                    _ => "",
                };
                let depth = match keyword {
                    "quote" if depth == 0 => usize::MAX,
                    "quasiquote" => depth.saturating_add(1),
                    "unquote" | "unquote-splicing" => depth.saturating_sub(1),
                    _ => depth,
                };
                items.iter_mut().for_each(|item| item.unmark_data(session, depth));
            }
            _ => {}
        }
    }

    pub fn names(&self) -> impl Iterator<Item = Identifier> {
        self.nodes().filter_map(|node| if let Self::Name(name) = node { Some(*name) } else { None })
    }
}

/// For a form whose body is indented by two, how many operands stay beside its keyword.
fn header_length(keyword: &str, first: Option<&Code>) -> Option<usize> {
    match keyword {
        "begin" | "case-lambda" => Some(0),
        "let" if matches!(first, Some(Code::Name(_))) => Some(2),
        "syntax-case" => Some(2),
        "case" | "do" | "fluid-let" | "guard" | "lambda" | "let" | "match" | "mu"
        | "parameterize" | "syntax-rules" | "unless" | "when" => Some(1),
        _ => ["define", "let*", "let-", "letrec"]
            .iter()
            .any(|it| keyword.starts_with(it))
            .then_some(1),
    }
}

/// Writes code with each identifier as `spell` gives it.
pub struct Printer<F> {
    pub spell: F,
    /// Whether `(quote a)` is written `'a`.
    pub abbreviates: bool,
}

impl<F: Fn(Identifier) -> String> Printer<F> {
    fn abbreviation<'c>(&self, code: &'c Code) -> Option<(&'static str, &'c Code)> {
        let Code::List("(", items, _) = code else { return None };
        let [Code::Name(keyword), datum] = &items[..] else { return None };
        let keyword = self.abbreviates.then(|| (self.spell)(*keyword))?;
        ABBREVIATIONS.iter().find(|it| it.0 == keyword).map(|it| (it.1, datum))
    }

    /// The code on one line. Once that is longer than `limit` bytes, the rest may be missing.
    pub fn line(&self, code: &Code, limit: usize) -> String {
        let mut line = String::new();
        self.write_line(&mut line, code, limit);
        line
    }

    fn write_line(&self, line: &mut String, code: &Code, limit: usize) {
        match code {
            _ if let Some((prefix, datum)) = self.abbreviation(code) => {
                *line += prefix;
                self.write_line(line, datum, limit);
            }
            Code::Atom(text) => *line += text,
            Code::Name(name) => *line += &(self.spell)(*name),
            Code::List(opener, items, _) => {
                *line += opener;
                for (index, item) in items.iter().enumerate() {
                    if line.len() > limit {
                        return;
                    }
                    *line += if index == 0 { "" } else { " " };
                    self.write_line(line, item, limit);
                }
                *line += ")";
            }
        }
    }

    pub fn lines(&self, code: &Code) -> String {
        let mut text = String::new();
        self.write_lines(&mut text, code);
        text
    }

    fn header(&self, code: &Code) -> Option<usize> {
        let Code::List("(", items, _) = code else { return None };
        let Some(Code::Name(keyword)) = items.first() else { return None };
        header_length(&(self.spell)(*keyword), items.get(1))
    }

    /// Whether the code fits after `text`. A body of several forms always takes several lines.
    fn fits(&self, text: &str, code: &Code) -> bool {
        let has_long_body = |node: &Code| {
            matches!((node, self.header(node)), (Code::List(_, items, _), Some(header))
                if items.len() > header + 2)
        };
        column(text) + columns(&self.line(code, 4 * WIDTH)) <= WIDTH
            && !code.nodes().any(has_long_body)
    }

    fn write_lines(&self, text: &mut String, code: &Code) {
        if let Some((prefix, datum)) = self.abbreviation(code) {
            *text += prefix;
            return self.write_lines(text, datum);
        }
        let (Code::List(opener, items, _), false) = (code, self.fits(text, code)) else {
            return self.write_line(text, code, usize::MAX);
        };
        let start = column(text);
        let (beside, indent) = match (self.header(code), items.first()) {
            (Some(header), _) => (header, start + 2),
            (None, Some(Code::Name(operator))) if *opener == "(" => {
                let under_operand = start + columns(&(self.spell)(*operator)) + 2;
                if under_operand <= WIDTH / 2 { (1, under_operand) } else { (0, start + 2) }
            }
            _ => (0, start + opener.len()),
        };
        let is_data = items.iter().all(|item| !matches!(item, Code::List(..)));
        *text += opener;
        for (index, item) in items.iter().enumerate() {
            if index > beside && !(is_data && self.fits(text, item)) {
                *text += &format!("\n{:1$}", "", indent.min(MAX_INDENT));
            } else if index > 0 {
                *text += " ";
            }
            self.write_lines(text, item);
        }
        *text += ")";
    }
}

fn column(text: &str) -> usize {
    columns(text.rsplit('\n').next().unwrap_or_default())
}
