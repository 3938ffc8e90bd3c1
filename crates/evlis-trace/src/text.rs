//! Short texts that are safe to show anywhere: one line, with no control characters.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthChar;

/// Goes on both sides of the code in a sentence. No [`clip`]ped text can contain it.
pub const CODE_MARK: char = '\u{1}';

const MAX_WHOLE_COLUMNS: usize = 48;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Text(u32);

impl Text {
    pub const EMPTY: Self = Self(0);

    /// Its position in [`Texts::iter`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone)]
pub struct Texts {
    numbers: FxHashMap<Arc<str>, Text>,
    texts: Vec<Arc<str>>,
}

impl Default for Texts {
    fn default() -> Self {
        let mut texts = Self { numbers: FxHashMap::default(), texts: Vec::new() };
        texts.add("");
        texts
    }
}

impl Texts {
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.texts.iter().map(|text| &**text)
    }

    pub fn add(&mut self, text: &str) -> Text {
        self.numbers.get(text).copied().unwrap_or_else(|| {
            let number = Text(self.texts.len() as u32);
            self.numbers.insert(self.texts.push_mut(text.into()).clone(), number);
            number
        })
    }
}

impl std::ops::Index<Text> for Texts {
    type Output = str;

    fn index(&self, text: Text) -> &str {
        &self.texts[text.0 as usize]
    }
}

/// Whether the character could drive a terminal, reorder the text around it, or spoil XML.
pub fn is_unsafe(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
}

/// Counting every character as at least one column keeps clipped text short in bytes too.
fn columns_of(c: char) -> usize {
    c.width().unwrap_or(1).max(1)
}

pub fn columns(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.chars().map(columns_of).sum() }
}

/// The text with unsafe characters escaped. It ends early, once it is wider than `limit` columns.
fn escaped(text: &str, limit: usize) -> String {
    let (mut escaped, mut used) = (String::new(), 0);
    for c in text.chars() {
        let start = escaped.len();
        match c {
            '\n' => escaped.push_str("\\n"),
            _ if is_unsafe(c) => escaped.push_str(&format!("\\x{:x};", u32::from(c))),
            _ => escaped.push(c),
        }
        used += columns(&escaped[start..]);
        if used > limit {
            break;
        }
    }
    escaped
}

/// The text with unsafe characters escaped, cut at a space to fit in `limit` columns. A first word
/// that is too long is kept whole all the same if it is a name, up to [`MAX_WHOLE_COLUMNS`].
pub fn clip(text: &str, limit: usize) -> String {
    let text = escaped(text, limit.max(MAX_WHOLE_COLUMNS));
    if columns(&text) <= limit {
        return text;
    }
    let (mut fitting, mut used) = (text.chars(), columns(&text));
    while used >= limit.max(1) {
        used -= fitting.next_back().map_or(used, columns_of);
    }
    let (fitting, first) = (fitting.as_str(), text.split(' ').next().unwrap_or_default());
    let start = first.trim_start_matches(['(', '[', '\'', '-']);
    let is_name = !start.starts_with(|c: char| c == '"' || c.is_ascii_digit());
    match fitting.rfind(' ') {
        Some(space) => format!("{}…", &fitting[..=space]),
        None if !is_name || columns(first) > MAX_WHOLE_COLUMNS => format!("{fitting}…"),
        None if first.len() < text.len() => format!("{first} …"),
        None => text,
    }
}

/// Source text on one line and without its comments, cut to `limit` columns.
pub fn excerpt(source: impl Iterator<Item = char>, limit: usize) -> String {
    let (mut line, mut in_string, mut is_escaped, mut in_comment) =
        (String::new(), false, false, false);
    for c in source {
        in_comment = if in_comment { c != '\n' } else { c == ';' && !in_string && !is_escaped };
        if in_comment {
            continue;
        } else if in_string || is_escaped || !c.is_whitespace() {
            line.push(c);
        } else if !line.is_empty() && !line.ends_with(' ') {
            line.push(' ');
        }
        in_string ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        if line.len() > 4 * limit.max(MAX_WHOLE_COLUMNS) + 4 {
            break;
        }
    }
    clip(line.trim_end(), limit)
}

/// Marks clipped text as code, for a sentence.
pub fn code(text: &str) -> String {
    format!("{CODE_MARK}{text}{CODE_MARK}")
}

/// `a`, `a and b`, `a, b and c`, with a count in place of the end of a long list.
pub fn listing(items: impl ExactSizeIterator<Item = String>) -> String {
    const MAX_ITEMS: usize = 6;
    let count = items.len();
    let mut items: Vec<_> = items.take(MAX_ITEMS).collect();
    items.extend((count > MAX_ITEMS).then(|| format!("{} more", count - MAX_ITEMS)));
    match items.split_last() {
        None => "no arguments".into(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
    }
}

/// The text as the content of an element or a quoted attribute.
pub fn escape_markup(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clipping_counts_columns_and_escapes() {
        assert_eq!(clip("abcdef", 6), "abcdef");
        assert_eq!(clip("1234567", 6), "12345…");
        assert_eq!(clip("\"日本語です\"", 6), "\"日本…");
        assert_eq!(clip("a\u{1b}[m\u{202E}", 40), "a\\x1b;[m\\x202e;");
    }

    #[test]
    fn clipping_keeps_names_whole() {
        assert_eq!(clip("(tree-map square left-branch)", 22), "(tree-map square …");
        assert_eq!(clip("call-with-current-continuation", 12), "call-with-current-continuation");
        assert_eq!(clip("(make-account 100)", 8), "(make-account …");
        assert_eq!(clip(&"x".repeat(100), 4), "xxx…");
    }

    #[test]
    fn an_excerpt_drops_comments_but_not_semicolons_in_data() {
        let source = "(f ; why\n   \"a;  b\" #\\; #\\\" x)";
        assert_eq!(excerpt(source.chars(), 40), "(f \"a;  b\" #\\; #\\\" x)");
    }
}
