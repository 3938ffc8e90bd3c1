//! The tokens that Racket spells in its own way.
//!
//! The reader makes no hash tables, boxes or the like. So `#&1` is read as `(#%literal-box 1)`,
//! from which the language's library makes the object.

use super::{Atom, CharSource, Lexer, Result, Token, scalar_value};
use crate::notation::{is_delimiter, may_be_number};

/// What the name at the head of each such list starts with.
pub const LITERAL_PREFIX: &str = "#%literal-";

/// Each prefix with what must follow it, and the name that it is read as.
const LITERALS: [(&str, &str, &str); 5] = [
    ("#hash", "([{", "#%literal-hash"),
    ("#hasheq", "([{", "#%literal-hasheq"),
    ("#hasheqv", "([{", "#%literal-hasheqv"),
    ("#rx", "\"#", "#%literal-regexp"),
    ("#px", "\"#", "#%literal-pregexp"),
];

/// A token that does not yet borrow the lexer's text.
pub(super) enum Found {
    Token(Token<'static>),
    Symbol,
    String,
}

impl Found {
    pub fn with_text(self, text: &str) -> Token<'_> {
        match self {
            Self::Token(token) => token,
            Self::Symbol => Token::Atom(Atom::Symbol(text)),
            Self::String => Token::Atom(Atom::String(text)),
        }
    }
}

pub(super) fn ends_word(c: char) -> bool {
    matches!(c, '{' | '}' | '\'' | '`' | ',')
}

impl<S: CharSource> Lexer<S> {
    /// The token that starts with `first`, or `None` if it is spelled as in Scheme.
    pub(super) fn racket_token(&mut self, first: char) -> Result<Option<Found>> {
        let prefix = |name| Found::Token(Token::Abbreviation(name));
        Ok(Some(match first {
            '{' => Found::Token(Token::Open('}')),
            '}' => Found::Token(Token::Close('}')),
            '#' if self.eat(':') => prefix("#%literal-keyword"),
            '#' if self.eat('&') => prefix("#%literal-box"),
            '#' if self.source.peek() == Some('"') => prefix("#%literal-bytes"),
            '#' if self.eat('<') => self.here_string()?,
            '#' if matches!(self.source.peek(), Some('h' | 'r' | 'p')) => {
                self.text.push('#');
                self.collect_while(|c| c.is_ascii_alphabetic());
                let next = self.source.peek().unwrap_or(' ');
                match LITERALS.iter().find(|it| it.0 == self.text && it.1.contains(next)) {
                    Some(literal) => prefix(literal.2),
                    None => return self.error(format!("`{}` is not valid syntax", self.text)),
                }
            }
            '#' | '(' | ')' | '[' | ']' | '"' | ';' | '\'' | '`' | ',' => return Ok(None),
            _ => self.racket_word(first)?,
        }))
    }

    /// Any part of a name may be between bars, and any character after a backslash.
    fn racket_word(&mut self, first: char) -> Result<Found> {
        let (mut next, mut is_quoted) = (Some(first), false);
        while let Some(c) = next {
            is_quoted |= matches!(c, '|' | '\\');
            match c {
                '|' => {
                    self.collect_while(|c| c != '|');
                    if !self.eat('|') {
                        return self.error("this `|` is never closed");
                    }
                }
                '\\' => match self.next_char() {
                    Some(quoted) => self.text.push(quoted),
                    None => return self.error("`\\` needs a character after it"),
                },
                _ => self.text.push(c),
            }
            next = self.next_if(|c| c == '|' || !(is_delimiter(c) || ends_word(c)));
        }
        Ok(match self.text.as_str() {
            _ if is_quoted => Found::Symbol,
            "." => Found::Token(Token::Dot),
            word if may_be_number(word) => self.number()?.map_or(Found::Symbol, Found::Token),
            _ => Found::Symbol,
        })
    }

    /// The lines after `#<<END`, up to one that is just `END`.
    fn here_string(&mut self) -> Result<Found> {
        if !self.eat('<') {
            return self.error("`#<` starts an object that cannot be read");
        }
        self.collect_while(|c| c != '\n');
        let end = std::mem::take(&mut self.text);
        while self.eat('\n') {
            let start = self.text.len();
            self.collect_while(|c| c != '\n');
            if self.text[start..] == end {
                self.text.truncate(start.saturating_sub(1));
                return Ok(Found::String);
            }
            self.text.push('\n');
        }
        self.error(format!("this string is never closed by a line `{end}`"))
    }

    /// The character for the escape that starts with `first`, or `None` if that is as in Scheme.
    pub(super) fn racket_escape(&mut self, first: char) -> Result<Option<char>> {
        let (radix, most_digits, mut digits) = match first {
            'e' => return Ok(Some('\x1b')),
            '\'' => return Ok(Some('\'')),
            '0'..='7' => (8, 3, first.to_string()),
            'x' => (16, 2, String::new()),
            'u' => (16, 4, String::new()),
            'U' => (16, 8, String::new()),
            _ => return Ok(None),
        };
        while digits.len() < most_digits
            && let Some(digit) = self.next_if(|c| c.is_digit(radix))
        {
            digits.push(digit);
        }
        match u32::from_str_radix(&digits, radix).ok().and_then(char::from_u32) {
            None => self.error(format!("`\\{first}` needs a Unicode value after it")),
            found => Ok(found),
        }
    }

    /// The character whose name has been collected, if that is like `u3BB`.
    pub(super) fn racket_character(&self) -> Option<char> {
        scalar_value(self.text.strip_prefix(['u', 'U']).filter(|_| self.config.racket)?)
    }
}
