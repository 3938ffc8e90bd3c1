//! Guesses at what a person meant, to go with an error. None of this runs until something fails.

mod brackets;
mod calls;
mod names;

use std::ops::Range;

pub(crate) use calls::{header_of, how_to_call};
use evlis_runtime::{Condition, ConditionKind};
use evlis_syntax::outline::{self, Piece, PieceKind};
use evlis_syntax::{ReaderConfig, Span};

use crate::Session;
use crate::failure::Advice;

/// A stretch of source text, with its place in the source map.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    pub text: &'a str,
    pub base: u32,
    pub config: ReaderConfig,
}

impl<'a> Text<'a> {
    fn at(session: &'a Session, span: Span) -> Option<Self> {
        let (_, file, base) = session.sources.source_of(span)?;
        let text = file.get((span.start - base) as usize..span.end.checked_sub(base)? as usize)?;
        Some(Self { text, base: span.start, config: session.language.reader })
    }

    /// The whole file that `span` is in.
    fn around(session: &'a Session, span: Span) -> Option<Self> {
        let (_, text, base) = session.sources.source_of(span)?;
        Some(Self { text, base, config: session.language.reader })
    }

    pub fn span(self, range: Range<usize>) -> Span {
        Span { start: self.base + range.start as u32, end: self.base + range.end as u32 }
    }

    /// The text before `span`, which is in this text.
    fn before(self, span: Span) -> Self {
        self.part(0..(span.start - self.base) as usize)
    }

    fn part(self, range: Range<usize>) -> Self {
        Self { base: self.base + range.start as u32, text: &self.text[range], ..self }
    }

    fn whole(self) -> Span {
        self.span(0..self.text.len())
    }

    fn pieces(self) -> impl Iterator<Item = Piece> {
        outline::pieces(self.text, self.config)
    }

    /// The items as they were written, if this is a list.
    fn items(self) -> Vec<Self> {
        let mut pieces = self.pieces();
        if pieces.next().is_none_or(|first| first.kind != PieceKind::Open) {
            return Vec::new();
        }
        let (mut items, mut depth, mut start) = (Vec::new(), 0, None);
        for Piece { kind, range, .. } in pieces {
            let first = *start.get_or_insert(range.start);
            match kind {
                PieceKind::Open => depth += 1,
                PieceKind::Close if depth == 0 => break,
                PieceKind::Close => depth -= 1,
                _ => {}
            }
            if depth == 0 && kind != PieceKind::Mark {
                items.push(self.part(first..range.end));
                start = None;
            }
        }
        items
    }

    /// The text on one line, or an ellipsis if it is too long to quote.
    fn brief(self) -> String {
        let words: Vec<_> = self.text.split_whitespace().take(60).collect();
        Some(words.join(" ")).filter(|line| line.len() <= 60).unwrap_or_else(|| "…".into())
    }
}

impl From<Option<String>> for Advice {
    fn from(hint: Option<String>) -> Self {
        Self { hint, related: None }
    }
}

pub(crate) fn on_condition(session: &Session, condition: &Condition, span: Span) -> Advice {
    let culprit = condition.irritants.iter().chain(&condition.call).next().copied();
    match (condition.kind, culprit) {
        (ConditionKind::Unbound, Some(name)) if let Some(name) = name.as_symbol() => {
            names::on_unbound(session, session.vm.runtime.symbols.name(name), span)
        }
        (ConditionKind::NotProcedure, _) => calls::on_non_procedure(session, span).into(),
        (ConditionKind::WrongCount, Some(procedure)) => {
            calls::on_wrong_count(session, procedure, span)
        }
        (ConditionKind::WrongType, Some(found)) => {
            calls::on_wrong_type(&condition.message, found).into()
        }
        _ => calls::on_other(&condition.message).into(),
    }
}

pub(crate) fn on_limit(message: &str) -> Option<String> {
    let hint = "check that there is a case that stops the recursion, and that each call comes closer to it";
    message.starts_with("recursion too deep").then(|| hint.into())
}
