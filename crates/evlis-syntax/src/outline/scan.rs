//! Finding where a datum ends in text that arrives in pieces, without reading each piece again.

use crate::lexer::{Lexer, Token};
use crate::{CharSource, ReaderConfig};

pub struct DatumScan {
    config: ReaderConfig,
    max_digits: usize,
    /// Where the first token starts that has not been seen whole.
    offset: usize,
    /// How long the text was at the last try.
    seen: usize,
    depth: usize,
    /// How many data outside any brackets are yet to be skipped for a `#;`.
    comments: usize,
}

/// Valid UTF-8 that notes when the lexer has looked past its end.
struct Piece<'a> {
    rest: &'a [u8],
    has_run_out: bool,
}

impl CharSource for Piece<'_> {
    fn peek(&mut self) -> Option<char> {
        let first = &self.rest[..self.rest.len().min(char::MAX_LEN_UTF8)];
        self.has_run_out |= first.is_empty();
        first.utf8_chunks().next()?.valid().chars().next()
    }

    fn advance(&mut self, c: char) {
        self.rest = &self.rest[c.len_utf8()..];
    }
}

impl DatumScan {
    pub fn new(config: ReaderConfig, max_digits: usize) -> Self {
        Self { config, max_digits, offset: 0, seen: 0, depth: 0, comments: 0 }
    }

    /// Whether the reader would find a datum or a mistake in `text` without looking past its end.
    /// Each call's text must start with the last one's.
    pub fn finds_end(&mut self, text: &[u8]) -> bool {
        let new = &text[std::mem::replace(&mut self.seen, text.len())..];
        let rest = &text[self.offset..];
        // A long string would otherwise be lexed again for each piece of it.
        if rest.trim_ascii_start().starts_with(b"\"") && !new.contains(&b'"') {
            return false;
        }
        let mut lexer = Lexer::new(Piece { rest, has_run_out: false }, self.config);
        lexer.max_digits = self.max_digits;
        loop {
            let (depth, comments) = (self.depth, self.comments);
            let after = match lexer.next_token().map(|(token, _)| token) {
                Ok(Token::Open(_) | Token::OpenVector | Token::OpenNumbers(_)) => {
                    Some((depth + 1, comments))
                }
                Ok(Token::DatumComment) => Some((depth, comments + usize::from(depth == 0))),
                Ok(Token::Abbreviation(_) | Token::Label(_)) => Some((depth, comments)),
                Ok(Token::Close(_)) if depth > 1 => Some((depth - 1, comments)),
                Ok(Token::Close(_)) => comments.checked_sub(1).map(|comments| (0, comments)),
                Ok(Token::End) | Err(_) => None,
                Ok(_) if depth > 0 => Some((depth, comments)),
                Ok(_) => comments.checked_sub(1).map(|comments| (0, comments)),
            };
            if lexer.source.has_run_out {
                return false;
            }
            let Some(after) = after else { return true };
            (self.depth, self.comments) = after;
            (self.offset, self.config) = (text.len() - lexer.source.rest.len(), lexer.config);
        }
    }
}
