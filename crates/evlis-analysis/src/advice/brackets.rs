//! Explaining text that cannot be read.

use evlis_syntax::SyntaxError;
use evlis_syntax::outline::{Piece, PieceKind};

use evlis_session::{Failure, Result};

use crate::text::Text;

impl Text<'_> {
    /// Rejects curly quotes. One would be read as part of a name, and fail only much later.
    pub fn refuse_pasted_marks(self) -> Result<()> {
        const CURLY: [char; 6] = ['“', '”', '„', '‘', '’', '´'];
        if self.text.is_ascii() || !self.text.contains(CURLY) {
            return Ok(());
        }
        let Some(word) =
            self.pieces().find(|piece| self.text[piece.range.clone()].starts_with(CURLY))
        else {
            return Ok(());
        };
        let curly = self.text[word.range.clone()].chars().next().unwrap_or_default();
        let straight = if CURLY[..3].contains(&curly) { '"' } else { '\'' };
        let span = self.span(word.range.start..word.range.start + curly.len_utf8());
        Err(Failure::error(
            span,
            format!("`{curly}` is a curly quote, as pasted from a PDF or a word processor"),
        )
        .with_hint(format!("type the straight quote `{straight}` in its place")))
    }

    pub fn explain(self, error: SyntaxError) -> Failure {
        let (at, failure) = ((error.span.start - self.base) as usize, Failure::from(error));
        let rest = &self.text[at..];
        let is_last = failure.span.end == self.whole().end;
        match rest.chars().next() {
            Some('"') if is_last => self.blame_string(failure),
            Some('(' | '[') => self.blame_opener(at, failure),
            Some(')' | ']') => self.blame_closer(at, failure),
            _ if rest.starts_with("#reader") => failure.with_hint(
                "DrRacket wrote this line for one of its teaching languages, which Evlis does not run; \
                 delete it to run the rest as Scheme".to_owned(),
            ),
            _ if rest.starts_with("#lang") => failure.with_hint("a `#lang` line must come before any code".to_owned()),
            _ if let Some(hint) = super::habits::on_hash(&self.text[..at], rest)
                && failure.message.ends_with("is not valid syntax") =>
            {
                failure.with_hint(hint)
            }
            _ => failure,
        }
    }

    /// A missing `"` swaps strings and code from there on, so the first string that spans
    /// lines is blamed.
    fn blame_string(self, failure: Failure) -> Failure {
        let is_odd = |piece: &Piece| {
            piece.kind == PieceKind::String && self.text[piece.range.clone()].contains('\n')
        };
        let start =
            self.pieces().find(is_odd).map_or(failure.span.start, |odd| self.span(odd.range).start);
        let span = evlis_syntax::Span { start, end: start + 1 };
        Failure { span, ..failure }.with_hint("end the string with another `\"`".to_owned())
    }

    /// Guesses from the indentation where a `)` is missing: just before the first line that is
    /// indented no further than the list that it is inside.
    fn blame_opener(self, unclosed: usize, failure: Failure) -> Failure {
        let (mut open, mut previous_end, mut suspect) = (Vec::<Piece>::new(), 0, None);
        for piece in self.pieces() {
            if suspect.is_none()
                && piece.starts_line
                && piece.kind != PieceKind::Close
                && let Some(list) = open.last().filter(|list| piece.column <= list.column)
            {
                suspect = Some((list.range.clone(), previous_end));
            }
            previous_end = piece.range.end;
            match piece.kind {
                PieceKind::Open => open.push(piece),
                PieceKind::Close => drop(open.pop()),
                _ => {}
            }
            // A form that is balanced may be indented however its author likes.
            suspect = suspect.filter(|_| !open.is_empty());
        }
        let Some(innermost) = open.last().filter(|list| list.range.start == unclosed) else {
            return failure;
        };
        let (opener, end) = suspect.unwrap_or((innermost.range.clone(), previous_end));
        let closer = if self.text[opener.clone()].ends_with('[') { ']' } else { ')' };
        let count =
            (open.len() > 1).then(|| format!("{} closing brackets are missing in all", open.len()));
        Failure::error(
            self.span(opener),
            format!("this list is never closed: a `{closer}` is missing"),
        )
        .with_related(
            self.span(end..end),
            format!("by the indentation, the `{closer}` belongs here"),
        )
        .with_hint(count)
    }

    fn blame_closer(self, closer: usize, failure: Failure) -> Failure {
        let (mut open, mut previous, mut early) = (Vec::new(), None, None);
        for piece in self.pieces().take_while(|piece| piece.range.start < closer) {
            if piece.starts_line && open.is_empty() {
                early = if piece.column == 0 { None } else { early.or(previous.clone()) };
            }
            previous = (piece.kind == PieceKind::Close).then(|| piece.range.clone());
            match piece.kind {
                PieceKind::Open => open.push(piece.range),
                PieceKind::Close => drop(open.pop()),
                _ => {}
            }
        }
        match (open.pop(), early) {
            (Some(opener), _) => failure.with_related(self.span(opener), "it would close this"),
            (None, Some(early)) => failure.with_related(
                self.span(early),
                "by the indentation, this one ends the form too early",
            ),
            (None, None) => {
                failure.with_hint("delete it, or add the `(` that is missing before it".to_owned())
            }
        }
    }
}
