//! Where an input ends, and indentation.

use evlis_syntax::ReaderConfig;
use evlis_syntax::outline::{Piece, PieceKind, pieces};

/// The forms whose bodies are indented by two, and not under their first operand.
pub const BLOCKS: [&str; 27] = [
    "begin",
    "case",
    "case-lambda",
    "define",
    "define-library",
    "define-macro",
    "define-record-type",
    "define-syntax",
    "define-values",
    "do",
    "fluid-let",
    "guard",
    "lambda",
    "let",
    "let*",
    "let*-values",
    "let-syntax",
    "let-values",
    "letrec",
    "letrec*",
    "match",
    "mu",
    "parameterize",
    "syntax-case",
    "syntax-rules",
    "unless",
    "when",
];

/// Tells where an input ends, and how to indent its lines.
#[derive(Clone, Copy)]
pub struct Layout {
    pub config: ReaderConfig,
    pub prompt_width: usize,
}

/// A list that has not been closed, with the first pieces of its first two items.
struct Unclosed {
    opener: Piece,
    items: Vec<Piece>,
}

enum Ending {
    Complete,
    /// Inside a string or a comment, or after a prefix such as `'`.
    InToken,
    InList(Unclosed),
}

impl Layout {
    pub fn is_complete(&self, text: &str) -> bool {
        matches!(self.ending(text), Ending::Complete)
    }

    /// A line feed, and the indentation for the line that follows `before`.
    pub fn line_break(&self, before: &str) -> String {
        format!("\n{}", " ".repeat(self.indentation(before)))
    }

    fn ending(&self, text: &str) -> Ending {
        let (mut open, mut forms, mut previous) =
            (Vec::<Unclosed>::new(), 0usize, PieceKind::Close);
        for piece in pieces(text, self.config) {
            let (kind, word) = (piece.kind, &text[piece.range.clone()]);
            if kind == PieceKind::Invalid
                && piece.range.end == text.len()
                && ["\"", "|", "#|", "{-"].iter().any(|start| word.starts_with(start))
            {
                return Ending::InToken;
            }
            match open.last_mut() {
                _ if kind == PieceKind::Close || previous == PieceKind::Mark => {}
                Some(list) if list.items.len() < 2 => list.items.push(piece.clone()),
                Some(_) => {}
                None => forms += 1,
            }
            match kind {
                PieceKind::Open => open.push(Unclosed { opener: piece, items: Vec::new() }),
                PieceKind::Close => drop(open.pop()),
                _ => {}
            }
            previous = kind;
        }
        // A Lisp 1.5 input is a *doublet*: a function, and then a list of its arguments.
        let is_half_a_doublet = self.config.lisp15 && forms % 2 == 1;
        match open.pop() {
            Some(list) => Ending::InList(list),
            None if text.trim_start().starts_with(',') => Ending::Complete,
            None if previous == PieceKind::Mark || is_half_a_doublet => Ending::InToken,
            None => Ending::Complete,
        }
    }

    fn indentation(&self, before: &str) -> usize {
        // The first line comes after the prompt.
        let text = " ".repeat(self.prompt_width) + before;
        let Ending::InList(Unclosed { opener, items }) = self.ending(&text) else { return 0 };
        match &items[..] {
            [head, ..] if BLOCKS.contains(&&text[head.range.clone()]) => opener.column + 2,
            [head, operand] if head.kind == PieceKind::Symbol => operand.column,
            _ => opener.column + opener.range.len(),
        }
    }
}
