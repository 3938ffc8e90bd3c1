//! Where an input ends, and how to indent it. The text need not be well formed.

use evlis_syntax::ReaderConfig;
use evlis_syntax::outline::{Piece, PieceKind, pieces};

/// The forms whose bodies are indented by two, and not under their first operand.
const BLOCKS: &str = "begin case case-lambda class def define define-library define-macro \
    define-record-type define-struct define-syntax define-syntax-rule define-values do fluid-let \
    for for* for*/list for/and for/fold for/list for/or for/sum for/vector guard lambda let let* \
    let*-values let-syntax let-values letrec letrec* letrec-syntax library match match-lambda \
    match-let module module+ mu named-lambda parameterize receive struct syntax-case syntax-rules \
    test-case test-group unless val when with-handlers with-syntax λ";

const OTHER_KEYWORDS: &str = "and cond cons-stream delay if import or quote require set!";

/// The names that an editor shows as keywords.
pub fn keywords() -> impl Iterator<Item = &'static str> {
    BLOCKS.split(' ').chain(OTHER_KEYWORDS.split(' '))
}

/// A list that has not been closed, with the first pieces of its first two items.
struct Unclosed {
    opener: Piece,
    items: Vec<Piece>,
}

/// What is open after some pieces of a text.
#[derive(Default)]
struct Nesting {
    open: Vec<Unclosed>,
    /// How many top-level forms have begun.
    forms: usize,
    /// Whether the last piece is a prefix, such as `'`.
    is_after_mark: bool,
}

impl Nesting {
    fn take(&mut self, piece: Piece) {
        let kind = piece.kind;
        match self.open.last_mut() {
            _ if kind == PieceKind::Close || self.is_after_mark => {}
            Some(list) if list.items.len() < 2 => list.items.push(piece.clone()),
            Some(_) => {}
            None => self.forms += 1,
        }
        match kind {
            PieceKind::Open => self.open.push(Unclosed { opener: piece, items: Vec::new() }),
            PieceKind::Close => drop(self.open.pop()),
            _ => {}
        }
        self.is_after_mark = kind == PieceKind::Mark;
    }

    /// The column for a line that starts here.
    fn indentation(&self, text: &str) -> usize {
        let Some(Unclosed { opener, items }) = self.open.last() else { return 0 };
        match &items[..] {
            [head, ..] if BLOCKS.split(' ').any(|name| name == &text[head.range.clone()]) => {
                opener.column + 2
            }
            [head, operand] if head.kind == PieceKind::Symbol => operand.column,
            _ => opener.column + opener.range.len(),
        }
    }
}

/// Whether the piece is a string, a name in bars or a comment that the text ends in.
fn is_unterminated(piece: &Piece, text: &str) -> bool {
    piece.kind == PieceKind::Invalid
        && piece.range.end == text.len()
        && ["\"", "|", "#|", "{-"].iter().any(|start| text[piece.range.clone()].starts_with(start))
}

/// Whether a prompt can evaluate the text, or else should wait for another line.
pub fn is_complete(text: &str, config: ReaderConfig) -> bool {
    let mut nesting = Nesting::default();
    for piece in pieces(text, config) {
        if is_unterminated(&piece, text) {
            return false;
        }
        nesting.take(piece);
    }
    // A Lisp 1.5 input is a *doublet*: a function, and then a list of its arguments.
    let is_half_a_doublet = config.lisp15 && nesting.forms % 2 == 1;
    let is_command = text.trim_start().starts_with(',');
    nesting.open.is_empty() && (is_command || !(nesting.is_after_mark || is_half_a_doublet))
}

/// The indentation of each line from `first_line` on, which is counted from 0. Each assumes that
/// those before it have been applied. A line that starts in a string or a block comment has none.
pub fn indentations(text: &str, config: ReaderConfig, first_line: usize) -> Vec<Option<usize>> {
    let (mut nesting, mut found) = (Nesting::default(), Vec::new());
    let mut rest = pieces(text, config).peekable();
    // Where the line starts, and how far the pieces that have been taken reach.
    let (mut start, mut reached) = (0, 0);
    for (index, line) in text.split('\n').enumerate() {
        // How the line's own indentation changes, which moves each of its pieces.
        let (mut old, mut new) = (0, 0);
        if index >= first_line {
            let is_inside = reached > start || ends_in_comment(&text[reached..start], config);
            let wanted = (!is_inside).then(|| nesting.indentation(text));
            (old, new) = wanted.map_or((0, 0), |wanted| (width_of_margin(line), wanted));
            found.push(wanted);
        }
        start += line.len() + 1;
        while let Some(piece) = rest.next_if(|piece| piece.range.start < start) {
            reached = if is_unterminated(&piece, text) { usize::MAX } else { piece.range.end };
            nesting.take(Piece { column: piece.column.saturating_sub(old) + new, ..piece });
        }
    }
    found
}

/// `gap` lies between two pieces, so it holds only white space and comments.
fn ends_in_comment(gap: &str, config: ReaderConfig) -> bool {
    pieces(gap, config).next().is_some()
}

fn width_of_margin(line: &str) -> usize {
    let margin = line.chars().take_while(|&c| c == ' ' || c == '\t');
    margin.fold(0, |column, c| if c == '\t' { column / 8 * 8 + 8 } else { column + 1 })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn indented(text: &str) -> String {
        let wanted = indentations(text, ReaderConfig::STANDARD, 0);
        let lines = text.split('\n').zip(wanted).map(|(line, wanted)| match wanted {
            Some(width) => " ".repeat(width) + line.trim_start(),
            None => line.to_owned(),
        });
        lines.collect::<Vec<_>>().join("\n")
    }

    #[test]
    fn each_line_follows_the_new_places_of_those_before_it() {
        let tidy = "(define (f x)\n  ; why\n  (if (g x\n         '(1\n           2))\n      x))\n";
        assert_eq!(indented(&tidy.replace("  ", "").replace("\n ", "\n")), tidy);
        assert_eq!(indented(&tidy.replace("\n ", "\n\t  ")), tidy);
    }

    #[test]
    fn strings_and_block_comments_keep_their_lines() {
        assert_eq!(
            indented("(f \"a\n b\"\n#| c\n d |#\ne)"),
            "(f \"a\n b\"\n   #| c\n d |#\n   e)"
        );
        assert_eq!(indentations("(f \"a\n", ReaderConfig::STANDARD, 1), [None]);
    }

    #[test]
    fn earlier_lines_stay_where_they_are() {
        assert_eq!(indentations("    (let ((x 1))\n", ReaderConfig::STANDARD, 1), [Some(6)]);
    }
}
