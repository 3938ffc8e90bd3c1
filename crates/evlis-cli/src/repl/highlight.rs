//! Colour, and the marking of matching brackets.

use std::borrow::Cow;

use annotate_snippets::renderer::{AnsiColor, Style};
use evlis_analysis::layout::keywords;
use evlis_syntax::outline::{Piece, PieceKind, pieces};
use rustyline::highlight::{CmdKind, Highlighter};

use super::editing::Editing;

const KEYWORD: Style = AnsiColor::Magenta.on_default();
const STRING: Style = AnsiColor::Green.on_default();
const CONSTANT: Style = AnsiColor::Cyan.on_default();
const COMMENT: Style = Style::new().dimmed();
const MATCHING: Style = Style::new().invert();
const UNMATCHED: Style = AnsiColor::Red.on_default().bold();

/// For each piece that is a bracket, the index of its partner.
fn partners(pieces: &[Piece]) -> Vec<Option<usize>> {
    let (mut partners, mut open) = (vec![None; pieces.len()], Vec::new());
    for (index, piece) in pieces.iter().enumerate() {
        match piece.kind {
            PieceKind::Open => open.push(index),
            PieceKind::Close if let Some(opener) = open.pop() => {
                (partners[index], partners[opener]) = (Some(opener), Some(index))
            }
            _ => {}
        }
    }
    partners
}

impl Highlighter for Editing {
    fn highlight<'line>(&self, line: &'line str, cursor: usize) -> Cow<'line, str> {
        let pieces: Vec<_> = pieces(line, self.config).collect();
        let partners = partners(&pieces);
        let is_at_cursor = |piece: &Piece| match piece.kind {
            PieceKind::Close => piece.range.end == cursor,
            kind => kind == PieceKind::Open && piece.range.start == cursor,
        };
        let marked = pieces
            .iter()
            .position(is_at_cursor)
            .and_then(|index| partners[index])
            // The last drawing stays on the screen, so it has no mark.
            .filter(|_| !self.keys.is_collecting());
        let paint = |text: &str, style: Style| {
            if text.trim().is_empty() { text.to_owned() } else { format!("{style}{text}{style:#}") }
        };
        let (mut painted, mut copied) = (String::new(), 0);
        for (index, piece) in pieces.iter().enumerate() {
            let word = &line[piece.range.clone()];
            let style = match piece.kind {
                _ if marked == Some(index) => MATCHING,
                PieceKind::Close if partners[index].is_none() => UNMATCHED,
                PieceKind::Symbol if keywords().any(|name| name == word) => KEYWORD,
                PieceKind::Constant => CONSTANT,
                _ if word.starts_with('"') => STRING,
                _ => Style::new(),
            };
            painted += &(paint(&line[copied..piece.range.start], COMMENT) + &paint(word, style));
            copied = piece.range.end;
        }
        (painted + &paint(&line[copied..], COMMENT)).into()
    }

    fn highlight_char(&self, _: &str, _: usize, _: CmdKind) -> bool {
        true
    }
}
