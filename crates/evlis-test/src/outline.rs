//! The shape of a source, for what can be learnt of it by spelling, without expanding it.

use std::ops::Range;

use evlis::Language;
use evlis_engine::tools;
use evlis_syntax::{Datum, Reader, Symbols, Syntax, SyntaxBuilder, TextCursor};

use crate::Problem;

/// Deeper lists are not looked into, so that a walk may recurse.
const MAX_DEPTH: usize = 100;

pub struct Outline {
    text: String,
    first_line: usize,
    line_feeds: Vec<usize>,
    pub forms: Vec<Node>,
}

pub struct Node {
    /// Its bytes in the text.
    pub range: Range<usize>,
    shape: Shape,
}

enum Shape {
    Word(String),
    String(String),
    List(Vec<Node>),
    Other,
}

impl Outline {
    pub fn read(text: &str, first_line: usize, language: Language) -> Result<Self, Problem> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let line_feeds = text.match_indices('\n').map(|it| it.0).collect();
        let mut outline = Self { text: text.into(), first_line, line_feeds, forms: Vec::new() };
        let start = evlis_session::Language::line_in(text).map_or(0, |line| line.1.end);
        let (cursor, mut symbols) =
            (TextCursor::new(&text[start..], Some(start as u32)), Symbols::default());
        let forms = Reader::new(cursor, tools::describe(language).reader)
            .read_all(&mut SyntaxBuilder(&mut symbols))
            .map_err(|error| (outline.line_at(error.span.start as usize), error.message))?;
        outline.forms = forms.iter().map(|form| Node::of(form, &symbols, 0)).collect();
        Ok(outline)
    }

    pub fn line_at(&self, offset: usize) -> usize {
        self.first_line + self.line_feeds.partition_point(|&at| at < offset)
    }

    pub fn line_of(&self, node: &Node) -> usize {
        self.line_at(node.range.start)
    }

    pub fn text_of(&self, node: &Node) -> &str {
        self.text.get(node.range.clone()).unwrap_or_default()
    }
}

impl Node {
    fn of(syntax: &Syntax, symbols: &Symbols, depth: usize) -> Self {
        let shape = match &syntax.datum {
            Datum::Identifier(identifier) => Shape::Word(symbols.name(identifier.name).into()),
            Datum::String(text) => Shape::String(text.to_string()),
            Datum::List(items) | Datum::Dotted(items) if depth < MAX_DEPTH => {
                Shape::List(items.iter().map(|item| Self::of(item, symbols, depth + 1)).collect())
            }
            _ => Shape::Other,
        };
        Self { range: syntax.span.start as usize..syntax.span.end as usize, shape }
    }

    pub fn word(&self) -> Option<&str> {
        if let Shape::Word(word) = &self.shape { Some(word) } else { None }
    }

    pub fn string(&self) -> Option<&str> {
        if let Shape::String(text) = &self.shape { Some(text) } else { None }
    }

    /// A list's items, or none.
    pub fn parts(&self) -> &[Self] {
        if let Shape::List(items) = &self.shape { items } else { &[] }
    }

    pub fn head(&self) -> Option<&str> {
        self.parts().first()?.word()
    }

    pub fn operands(&self) -> &[Self] {
        self.parts().get(1..).unwrap_or_default()
    }

    /// Itself and all that is inside it, in the order of the text.
    pub fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            pending.pop().inspect(|it| pending.extend(it.parts().iter().rev()))
        })
    }

    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.descendants().filter_map(Self::word)
    }

    /// The name that the form defines, if it is spelled like a definition.
    pub fn defined_name(&self) -> Option<&str> {
        let is_definition = self.head()?.starts_with("define");
        self.operands().first().filter(|_| is_definition)?.words().next()
    }
}

/// The names that `code` calls. It may be only a part of a form.
pub fn called_names(code: &str) -> impl Iterator<Item = &str> {
    let is_end = |c: char| c.is_whitespace() || "()[]\"'".contains(c);
    let names = code
        .split(['(', '['])
        .skip(1)
        .filter_map(move |rest| rest.trim_start().split(is_end).next());
    names.filter(|name| !name.is_empty())
}
