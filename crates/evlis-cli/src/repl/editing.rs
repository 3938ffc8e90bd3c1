//! Completion, and indentation.

use evlis_syntax::ReaderConfig;
use evlis_syntax::outline::{Piece, PieceKind, pieces};
use rustyline::completion::{Completer, FilenameCompleter, longest_common_prefix};

use super::commands::COMMANDS;
use super::keys::Keys;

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

pub struct Editing {
    pub config: ReaderConfig,
    pub names: Vec<String>,
    pub keys: Keys,
}

impl Editing {
    /// Extends the word that the text ends in, as far as its completions agree. Gives whether that
    /// added anything.
    pub fn complete_in_place(&self, text: &mut String) -> bool {
        let history = rustyline::history::MemHistory::new();
        let found = self.complete(text, text.len(), &rustyline::Context::new(&history));
        let Ok((start, candidates)) = found else { return false };
        let longer = longest_common_prefix(&candidates).filter(|it| it.len() > text.len() - start);
        longer
            .filter(|_| start < text.len())
            .map(|word| text.replace_range(start.., word))
            .is_some()
    }
}

impl rustyline::Helper for Editing {}

impl rustyline::validate::Validator for Editing {}

impl rustyline::hint::Hinter for Editing {
    type Hint = String;
}

impl Completer for Editing {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let before = &line[..cursor];
        let last = pieces(before, self.config).last().filter(|piece| piece.range.end == cursor);
        let is_in_string = last.as_ref().is_some_and(|piece| {
            piece.kind == PieceKind::Invalid && before[piece.range.clone()].starts_with('"')
        });
        if is_in_string || before.starts_with(",load ") {
            let (start, files) = FilenameCompleter::new().complete_path(line, cursor)?;
            return Ok((start, files.into_iter().map(|file| file.replacement).collect()));
        }
        if let Some(word) = before.strip_prefix(',').filter(|word| !word.contains(' ')) {
            let commands = COMMANDS.iter().filter(|command| command.0.starts_with(word));
            return Ok((1, commands.map(|command| command.0.to_owned()).collect()));
        }
        let Some(word) = last.filter(|piece| piece.kind == PieceKind::Symbol) else {
            return Ok((cursor, vec!["  ".into()]));
        };
        let prefix = self.config.fold(&before[word.range.clone()]);
        Ok((
            word.range.start,
            self.names.iter().filter(|name| name.starts_with(&*prefix)).cloned().collect(),
        ))
    }
}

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
