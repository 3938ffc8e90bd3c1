//! Characters to tokens, with one character of lookahead so that ports can be read in place.

mod r6rs;
mod racket;

use evlis_numbers::ElementType;
use evlis_numbers::Number;
pub use racket::LITERAL_PREFIX;

use crate::notation::{
    CHARACTER_NAMES, ESCAPES, NEXT_LINE, OTHER_CHARACTER_NAMES, PARAGRAPH_SEPARATOR, ends_line,
    is_delimiter, is_space_separator, may_be_number,
};
use crate::{ReaderConfig, Span, SyntaxError};

/// Where the reader gets its characters.
pub trait CharSource {
    fn peek(&mut self) -> Option<char>;
    /// Steps past `c`, which `peek` just gave.
    fn advance(&mut self, c: char);
    /// The position for spans; a source with no place in the source map stays at zero.
    fn offset(&self) -> u32 {
        0
    }
}

/// A [`CharSource`] over text in memory.
pub struct TextCursor<'a> {
    rest: &'a str,
    /// The offset just past the text, when it is in the source map.
    end: Option<u32>,
}

impl<'a> TextCursor<'a> {
    pub fn new(text: &'a str, base: Option<u32>) -> Self {
        Self { rest: text, end: base.map(|base| base + text.len() as u32) }
    }
    /// What has not been read.
    pub fn rest(&self) -> &'a str {
        self.rest
    }
}

impl CharSource for TextCursor<'_> {
    fn peek(&mut self) -> Option<char> {
        self.rest.chars().next()
    }

    fn advance(&mut self, c: char) {
        self.rest = &self.rest[c.len_utf8()..];
    }

    fn offset(&self) -> u32 {
        self.end.map_or(0, |end| end - self.rest.len() as u32)
    }
}

/// A datum with no data inside it.
pub enum Atom<'a> {
    Boolean(bool),
    Character(char),
    Number(Number),
    String(&'a str),
    Symbol(&'a str),
    /// A bytevector or another homogeneous vector, with the bytes of its elements.
    Numbers(ElementType, &'a [u8]),
}

pub(crate) enum Token<'a> {
    Atom(Atom<'a>),
    /// An opening bracket, with the character that closes it.
    Open(char),
    OpenVector,
    OpenNumbers(ElementType),
    Close(char),
    Dot,
    /// A prefix such as `'`, with the symbol that it stands for.
    Abbreviation(&'static str),
    DatumComment,
    Label(u32),
    LabelReference(u32),
    End,
}

pub(crate) struct Lexer<S> {
    pub source: S,
    pub config: ReaderConfig,
    pub max_digits: usize,
    text: String,
    start: u32,
}

type Result<T> = std::result::Result<T, SyntaxError>;

impl<S: CharSource> Lexer<S> {
    pub fn new(source: S, config: ReaderConfig) -> Self {
        Self { source, config, max_digits: usize::MAX, text: String::new(), start: 0 }
    }

    fn span(&self) -> Span {
        Span { start: self.start, end: self.source.offset() }
    }

    fn error<T>(&self, message: impl Into<String>) -> Result<T> {
        Err(SyntaxError::new(self.span(), message))
    }

    fn next_char(&mut self) -> Option<char> {
        self.source.peek().inspect(|&c| self.source.advance(c))
    }

    fn next_if(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        self.source.peek().filter(|&c| wanted(c)).inspect(|&c| self.source.advance(c))
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.next_if(|c| c == wanted).is_some()
    }

    fn skip_while(&mut self, skipped: impl Fn(char) -> bool) {
        while self.next_if(&skipped).is_some() {}
    }

    fn collect_while(&mut self, wanted: impl Fn(char) -> bool) {
        while let Some(c) = self.next_if(&wanted) {
            self.text.push(c);
        }
    }

    fn collect_word(&mut self) {
        let ReaderConfig { lisp15, racket, strict_delimiters, .. } = self.config;
        let ends_in_dialect = |c| {
            (lisp15 && matches!(c, '.' | ','))
                || (racket && racket::ends_word(c))
                || (strict_delimiters && c == '#')
        };
        self.collect_while(|c| {
            c.is_ascii_alphanumeric() || !(is_delimiter(c) || ends_in_dialect(c))
        });
    }

    fn fold_case(&mut self) {
        if let std::borrow::Cow::Owned(folded) = self.config.fold(&self.text) {
            self.text = folded;
        }
    }

    pub fn next_token(&mut self) -> Result<(Token<'_>, Span)> {
        let token = loop {
            self.skip_while(char::is_whitespace);
            self.start = self.source.offset();
            self.text.clear();
            let Some(first) = self.next_char() else { break Token::End };
            if self.config.racket
                && let Some(found) = self.racket_token(first)?
            {
                break found.with_text(&self.text);
            }
            break match first {
                ';' => {
                    let r6rs = self.config.r6rs;
                    self.skip_while(|c| {
                        !(ends_line(c, r6rs) || (r6rs && c == PARAGRAPH_SEPARATOR))
                    });
                    continue;
                }
                ',' if self.config.lisp15 => continue,
                '.' if self.config.lisp15 => Token::Dot,
                '{' if self.config.brace_comments && self.eat('-') => {
                    self.skip_block_comment(['{', '-', '}'])?;
                    continue;
                }
                '#' if self.eat('|') => {
                    self.skip_block_comment(['#', '|', '#'])?;
                    continue;
                }
                '#' if self.eat('!') => {
                    if self.directive()? {
                        continue;
                    }
                    self.text.insert_str(0, "#!");
                    Token::Atom(Atom::Symbol(&self.text))
                }
                // Racket's `#%require`.
                '#' if self.eat('%') => {
                    self.text.push_str("#%");
                    self.collect_word();
                    Token::Atom(Atom::Symbol(&self.text))
                }
                '#' if self.eat('{') => {
                    self.unique_name()?;
                    Token::Atom(Atom::Symbol(&self.text))
                }
                '#' => self.hash_token()?,
                '(' => Token::Open(')'),
                '[' => Token::Open(']'),
                ')' | ']' => Token::Close(first),
                '\'' => Token::Abbreviation("quote"),
                '`' => Token::Abbreviation("quasiquote"),
                ',' if self.eat('@') => Token::Abbreviation("unquote-splicing"),
                ',' => Token::Abbreviation("unquote"),
                '"' => {
                    self.collect_quoted('"')?;
                    Token::Atom(Atom::String(&self.text))
                }
                '|' => {
                    self.collect_quoted('|')?;
                    Token::Atom(Atom::Symbol(&self.text))
                }
                _ => {
                    self.text.push(first);
                    self.collect_word();
                    if self.config.r6rs && self.text.contains('\\') {
                        self.finish_escaped_name()?;
                        Token::Atom(Atom::Symbol(&self.text))
                    } else if self.text == "." {
                        Token::Dot
                    } else if may_be_number(&self.text)
                        && let Some(number) = self.number()?
                    {
                        number
                    } else {
                        self.fold_case();
                        Token::Atom(Atom::Symbol(&self.text))
                    }
                }
            };
        };
        Ok((token, self.span()))
    }

    fn number(&mut self) -> Result<Option<Token<'static>>> {
        if self.config.r6rs {
            self.skip_mantissa_widths();
        }
        if self.text.len() > self.max_digits {
            return self.error("this number has too many digits for the heap");
        }
        match Number::parse(&self.text, 10).transpose() {
            Ok(number) => Ok(number.map(|number| Token::Atom(Atom::Number(number)))),
            Err(error) => self.error(format!("`{}` has no value: {error}", self.text)),
        }
    }

    fn skip_block_comment(&mut self, [open, inner, close]: [char; 3]) -> Result<()> {
        let mut depth = 1usize;
        while depth > 0 {
            match self.next_char() {
                Some(c) if c == inner && self.eat(close) => depth -= 1,
                Some(c) if c == open && self.eat(inner) => depth += 1,
                Some(_) => {}
                None => {
                    return self.error(format!(
                        "this `{open}{inner}` comment is never closed by `{inner}{close}`"
                    ));
                }
            }
        }
        Ok(())
    }

    /// Acts on what follows `#!`. Returns false for `#!optional` and `#!rest`, which are symbols.
    fn directive(&mut self) -> Result<bool> {
        if self.next_if(|c| c == '/' || c == ' ').is_some() {
            self.skip_while(|c| c != '\n');
            return Ok(true);
        }
        self.collect_word();
        match self.text.to_ascii_lowercase().as_str() {
            "fold-case" => self.config.fold_case = true,
            "no-fold-case" => self.config.fold_case = false,
            name @ ("r6rs" | "chezscheme" | "r7rs") => {
                (self.config.r6rs, self.config.strict_delimiters) =
                    (name != "r7rs", name == "r6rs");
            }
            "optional" | "rest" => return Ok(false),
            _ => return self.error(format!("unknown directive `#!{}`", self.text)),
        }
        Ok(true)
    }

    fn hash_token(&mut self) -> Result<Token<'static>> {
        if self.eat('(') {
            return Ok(Token::OpenVector);
        } else if self.eat(';') {
            return Ok(Token::DatumComment);
        } else if self.eat('\'') {
            return Ok(Token::Abbreviation("syntax"));
        } else if self.eat('`') {
            return Ok(Token::Abbreviation("quasisyntax"));
        } else if self.eat(',') {
            return Ok(Token::Abbreviation(if self.eat('@') {
                "unsyntax-splicing"
            } else {
                "unsyntax"
            }));
        } else if self.eat('\\') {
            return self.character().map(|c| Token::Atom(Atom::Character(c)));
        }
        self.text.push('#');
        self.collect_while(|c| c.is_ascii_digit());
        if let Ok(label) = self.text[1..].parse() {
            if self.eat('=') {
                return Ok(Token::Label(label));
            } else if self.eat('#') {
                return Ok(Token::LabelReference(label));
            }
        }
        self.collect_word();
        // A number may have two prefixes, as `#e#x10` has.
        if self.text.len() == 2
            && self.text.ends_with(|c| "bodxeiBODXEI".contains(c))
            && self.eat('#')
        {
            self.text.push('#');
            self.collect_word();
        }
        match self.text.to_ascii_lowercase().as_str() {
            "#t" | "#true" => Ok(Token::Atom(Atom::Boolean(true))),
            "#f" | "#false" => Ok(Token::Atom(Atom::Boolean(false))),
            "#vu8" if self.eat('(') => Ok(Token::OpenNumbers(ElementType::U8)),
            word if let Some(element) = ElementType::named(&word[1..])
                && self.eat('(') =>
            {
                Ok(Token::OpenNumbers(element))
            }
            _ => match self.number()? {
                Some(number) => Ok(number),
                None => self.error(format!("`{}` is not valid syntax", self.text)),
            },
        }
    }

    fn character(&mut self) -> Result<char> {
        let Some(first) = self.next_char() else {
            return self.error("`#\\` needs a character after it");
        };
        self.text.push(first);
        if !is_delimiter(first) || self.config.strict_delimiters {
            self.collect_word();
        }
        if self.text.len() == first.len_utf8() {
            return Ok(first);
        }
        self.fold_case();
        let mut names = CHARACTER_NAMES.iter().chain(&OTHER_CHARACTER_NAMES);
        let named = names.find(|entry| entry.0 == self.text).map(|entry| entry.1);
        let named = named.or_else(|| self.racket_character());
        match named.or_else(|| scalar_value(self.text.strip_prefix(['x', 'X'])?)) {
            Some(c) => Ok(c),
            None => self.error(format!("unknown character `#\\{}`", self.text)),
        }
    }

    fn collect_quoted(&mut self, quote: char) -> Result<()> {
        loop {
            match self.next_char() {
                Some(c) if c == quote => return Ok(()),
                Some('\\') => self.escape()?,
                Some(c) if ends_line(c, self.config.r6rs) => {
                    self.finish_line_ending(c);
                    self.text.push('\n');
                }
                Some(c) => self.text.push(c),
                None => return self.error(format!("this `{quote}` is never closed")),
            }
        }
    }

    /// Skips the second character of a line ending that starts with `first`, if it has one.
    fn finish_line_ending(&mut self, first: char) {
        let r6rs = self.config.r6rs;
        if first == '\r' {
            self.next_if(|c| c == '\n' || (r6rs && c == NEXT_LINE));
        }
    }

    fn escape(&mut self) -> Result<()> {
        let r6rs = self.config.r6rs;
        let is_blank = |c| c == ' ' || c == '\t' || (r6rs && is_space_separator(c));
        let Some(c) = self.source.peek() else { return Ok(()) };
        if is_blank(c) || ends_line(c, r6rs) {
            self.skip_while(is_blank);
            let Some(first) = self.next_if(|c| ends_line(c, r6rs)) else {
                return self.error("a `\\` before spaces must be the last thing on its line");
            };
            self.finish_line_ending(first);
            self.skip_while(is_blank);
            return Ok(());
        }
        self.source.advance(c);
        let in_racket = if self.config.racket { self.racket_escape(c)? } else { None };
        let meaning = match c {
            _ if let Some(meaning) = in_racket => meaning,
            '"' | '\\' | '|' => c,
            'v' => '\x0b',
            'f' => '\x0c',
            'x' | 'X' => {
                let start = self.text.len();
                self.collect_while(|c| c.is_ascii_hexdigit());
                let digits = self.text.split_off(start);
                match scalar_value(&digits) {
                    Some(c) if self.eat(';') => c,
                    _ => return self.error("`\\x` needs a Unicode value and `;`, as in `\\x3bb;`"),
                }
            }
            _ => match ESCAPES.iter().find(|entry| entry.0 == c) {
                Some(entry) => entry.1,
                None => return self.error(format!("unknown escape `\\{c}`")),
            },
        };
        self.text.push(meaning);
        Ok(())
    }
}

fn scalar_value(hex: &str) -> Option<char> {
    let only_digits = hex.bytes().all(|b| b.is_ascii_hexdigit());
    char::from_u32(u32::from_str_radix(hex, 16).ok().filter(|_| only_digits)?)
}
