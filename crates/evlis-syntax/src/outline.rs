//! The shape of text that need not be well formed, for editors and for explaining mistakes.

mod scan;

use std::ops::Range;

pub use scan::DatumScan;

use crate::lexer::{Lexer, Token};
use crate::{Atom, ReaderConfig, TextCursor};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PieceKind {
    Open,
    Close,
    Symbol,
    String,
    /// A number, a character or a boolean.
    Constant,
    /// A quotation mark, a dot or a label.
    Mark,
    Invalid,
}

/// A token. What lies between two is white space and comments.
#[derive(Clone, Debug)]
pub struct Piece {
    pub kind: PieceKind,
    pub range: Range<usize>,
    /// From zero, with tab stops eight apart.
    pub column: usize,
    pub starts_line: bool,
}

pub fn pieces(text: &str, config: ReaderConfig) -> impl Iterator<Item = Piece> {
    let mut lexer = Lexer::new(TextCursor::new(text, Some(0)), config);
    let (mut counted, mut column, mut previous_end) = (0, 0, 0);
    std::iter::from_fn(move || {
        let (kind, span) = match lexer.next_token() {
            Ok((token, span)) => (kind_of(&token)?, span),
            Err(error) => (PieceKind::Invalid, error.span),
        };
        let range = span.start as usize..span.end as usize;
        for c in text[std::mem::replace(&mut counted, range.start)..range.start].chars() {
            column = match c {
                '\n' => 0,
                '\t' => column / 8 * 8 + 8,
                _ => column + 1,
            };
        }
        let gap = &text[previous_end..range.start];
        let starts_line =
            std::mem::replace(&mut previous_end, range.end) == 0 || gap.contains('\n');
        Some(Piece { kind, range, column, starts_line })
    })
}

fn kind_of(token: &Token<'_>) -> Option<PieceKind> {
    Some(match token {
        Token::End => return None,
        Token::Open(_) | Token::OpenVector | Token::OpenNumbers(_) => PieceKind::Open,
        Token::Close(_) => PieceKind::Close,
        Token::Atom(Atom::Symbol(_)) => PieceKind::Symbol,
        Token::Atom(Atom::String(_)) => PieceKind::String,
        Token::Atom(_) | Token::LabelReference(_) => PieceKind::Constant,
        Token::Dot | Token::Abbreviation(_) | Token::DatumComment | Token::Label(_) => {
            PieceKind::Mark
        }
    })
}

/// Breaks a printed value into lines of about `width` characters. A list that does not fit has
/// each inner list on a line of its own, and as many atoms on a line as fit.
pub fn lay_out(text: &str, width: usize) -> String {
    let pieces: Vec<_> = pieces(text, ReaderConfig::STANDARD).collect();
    // For each piece, where the datum that it starts ends.
    let (mut ends, mut open) = (vec![text.len(); pieces.len()], Vec::new());
    for (index, piece) in pieces.iter().enumerate().rev() {
        ends[index] = match piece.kind {
            PieceKind::Close => *open.push_mut(piece.range.end),
            PieceKind::Open => open.pop().unwrap_or(text.len()),
            PieceKind::Mark => ends.get(index + 1).copied().unwrap_or(text.len()),
            _ => piece.range.end,
        };
    }
    let (mut out, mut column, mut copied, mut previous) = (String::new(), 0, 0, PieceKind::Open);
    // For each list in progress, its items' column and whether it fits on its line.
    let mut lists = Vec::<(usize, bool)>::new();
    for (piece, end) in pieces.iter().zip(ends) {
        let gap = &text[copied..piece.range.start];
        let fits = |column: usize| {
            text[piece.range.start..end].chars().nth(width.saturating_sub(column)).is_none()
        };
        let is_by_list = piece.kind == PieceKind::Open || previous == PieceKind::Close;
        match lists.last() {
            Some(&(indent, false))
                if gap == " "
                    && previous != PieceKind::Mark
                    && (is_by_list || !fits(column + 1)) =>
            {
                column = indent.min(width / 2);
                out += &format!("\n{:column$}", "");
            }
            _ => {
                out += gap;
                column += gap.len();
            }
        }
        match piece.kind {
            PieceKind::Open => lists.push((column + piece.range.len(), fits(column))),
            PieceKind::Close => drop(lists.pop()),
            _ => {}
        }
        out += &text[piece.range.clone()];
        column += text[piece.range.clone()].chars().count();
        (copied, previous) = (piece.range.end, piece.kind);
    }
    out + &text[copied..]
}
