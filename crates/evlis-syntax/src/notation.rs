//! How characters, strings and symbols are spelled, for the reader and the printers alike.

use std::fmt::Write;

use evlis_numbers::Number;

pub(crate) const CHARACTER_NAMES: [(&str, char); 9] = [
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("delete", '\x7f'),
    ("escape", '\x1b'),
    ("newline", '\n'),
    ("null", '\0'),
    ("return", '\r'),
    ("space", ' '),
    ("tab", '\t'),
];

/// Names from R6RS, which are read and never written.
pub(crate) const OTHER_CHARACTER_NAMES: [(&str, char); 6] = [
    ("esc", '\x1b'),
    ("linefeed", '\n'),
    ("nul", '\0'),
    ("page", '\x0c'),
    ("rubout", '\x7f'),
    ("vtab", '\x0b'),
];

pub(crate) const ESCAPES: [(char, char); 5] =
    [('a', '\x07'), ('b', '\x08'), ('t', '\t'), ('n', '\n'), ('r', '\r')];

pub const NEXT_LINE: char = '\u{85}';
pub const LINE_SEPARATOR: char = '\u{2028}';
pub(crate) const PARAGRAPH_SEPARATOR: char = '\u{2029}';

/// Whether a line ending starts with `c`. R6RS has two more of those than R7RS.
pub(crate) fn ends_line(c: char, r6rs: bool) -> bool {
    matches!(c, '\n' | '\r') || (r6rs && matches!(c, NEXT_LINE | LINE_SEPARATOR))
}

/// Whether `c` is in Unicode's category Zs.
pub(crate) fn is_space_separator(c: char) -> bool {
    c.is_whitespace() && !c.is_control() && !matches!(c, LINE_SEPARATOR | PARAGRAPH_SEPARATOR)
}

pub(crate) fn is_delimiter(c: char) -> bool {
    matches!(c, '(' | ')' | '[' | ']' | '"' | ';' | '|') || c.is_whitespace()
}

pub fn write_character(out: &mut String, c: char) {
    out.push_str("#\\");
    if let Some((name, _)) = CHARACTER_NAMES.iter().find(|entry| entry.1 == c) {
        out.push_str(name);
    } else if c.is_control() || c.is_whitespace() {
        let _ = write!(out, "x{:x}", u32::from(c));
    } else {
        out.push(c);
    }
}

/// Writes `text` between two `quote` characters, with escapes.
pub fn write_quoted(out: &mut String, text: impl Iterator<Item = char>, quote: char) {
    out.push(quote);
    for c in text {
        if c == quote || c == '\\' {
            out.extend(['\\', c]);
        } else if !c.is_control() {
            out.push(c);
        } else if let Some(&(letter, _)) = ESCAPES.iter().find(|entry| entry.1 == c) {
            out.extend(['\\', letter]);
        } else {
            let _ = write!(out, "\\x{:x};", u32::from(c));
        }
    }
    out.push(quote);
}

/// Writes a symbol, between bars if it would not read back without them.
pub fn write_symbol(out: &mut String, name: &str) {
    let is_special = |c: char| is_delimiter(c) || c.is_control() || "'`,\\".contains(c);
    let starts_like = |prefix: &str| {
        name.get(1..=prefix.len()).is_some_and(|rest| rest.eq_ignore_ascii_case(prefix))
    };
    let needs_bars = matches!(name, "" | ".")
        || name.starts_with('#')
        || name.contains(is_special)
        || (name.starts_with(['+', '-']) && (starts_like("inf.0") || starts_like("nan.0")))
        || (may_be_number(name) && Number::parse(name, 10).is_some());
    if needs_bars { write_quoted(out, name.chars(), '|') } else { out.push_str(name) }
}

pub(crate) fn may_be_number(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '+' | '-' | '.'))
}
