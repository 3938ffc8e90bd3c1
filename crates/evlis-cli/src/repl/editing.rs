//! Completion.

use evlis_syntax::ReaderConfig;
use evlis_syntax::outline::{PieceKind, pieces};
use rustyline::completion::{Completer, FilenameCompleter, longest_common_prefix};

use super::commands::COMMANDS;
use super::keys::Keys;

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
