//! Just enough of Python's literals to read an ok test without running it.

const MAX_DEPTH: usize = 50;

pub enum Literal {
    Boolean(bool),
    /// `line` is where the text starts in the file.
    Text {
        text: String,
        line: usize,
    },
    List(Vec<Literal>),
    /// Keys and values in turn.
    Dictionary(Vec<Literal>),
    Number(f64),
    None,
}

impl Literal {
    pub fn is_text(&self, wanted: &str) -> bool {
        matches!(self, Self::Text { text, .. } if text == wanted)
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        let Self::Dictionary(entries) = self else { return None };
        entries.as_chunks().0.iter().find(|[name, _]| name.is_text(key)).map(|[_, value]| value)
    }

    pub fn items(&self, key: &str) -> &[Self] {
        if let Some(Self::List(items)) = self.get(key) { items } else { &[] }
    }
}

/// A line number and what is wrong there.
type Result<T> = std::result::Result<T, (usize, String)>;

/// Reads a file that consists of `name = literal`.
pub fn assigned_literal(source: &str, name: &str) -> Result<Literal> {
    let mut parser = Parser { rest: source, line: 1 };
    if !(parser.eat(name) && parser.eat("=")) {
        return parser.expected(&format!("`{name} = …`"));
    }
    let literal = parser.literal(0)?;
    parser.skip_blanks();
    if parser.rest.is_empty() { Ok(literal) } else { parser.expected("the end of the file") }
}

struct Parser<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Parser<'a> {
    fn expected<T>(&self, what: &str) -> Result<T> {
        Err((self.line, format!("expected {what}; an ok test must be a plain Python literal")))
    }

    fn advance(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.line += taken.matches('\n').count();
        self.rest = rest;
        taken
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.advance(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()))
    }

    fn skip_blanks(&mut self) {
        self.take_while(char::is_whitespace);
        while self.rest.starts_with('#') {
            self.take_while(|c| c != '\n');
            self.take_while(char::is_whitespace);
        }
    }

    fn eat(&mut self, token: &str) -> bool {
        self.skip_blanks();
        self.rest.starts_with(token) && !self.advance(token.len()).is_empty()
    }

    fn literal(&mut self, depth: usize) -> Result<Literal> {
        if depth > MAX_DEPTH {
            self.expected("less nesting")
        } else if self.eat("{") {
            self.sequence("}", &[":", ","], depth).map(Literal::Dictionary)
        } else if self.eat("[") {
            self.sequence("]", &[","], depth).map(Literal::List)
        } else if self.eat("(") {
            self.sequence(")", &[","], depth).map(Literal::List)
        } else {
            match self.take_while(|c| c.is_ascii_alphanumeric() || "+-._".contains(c)) {
                word @ ("" | "r" | "R" | "u") if self.rest.starts_with(['"', '\'']) => {
                    self.text(word.eq_ignore_ascii_case("r"))
                }
                word @ ("True" | "False") => Ok(Literal::Boolean(word == "True")),
                "None" => Ok(Literal::None),
                word if let Ok(number) = word.parse() => Ok(Literal::Number(number)),
                _ => self.expected("a value"),
            }
        }
    }

    fn sequence(&mut self, close: &str, separators: &[&str], depth: usize) -> Result<Vec<Literal>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            let separator = separators[items.len() % separators.len()];
            items.push(self.literal(depth + 1)?);
            if !self.eat(separator) && !self.rest.starts_with(close) {
                return self.expected(&format!("`{separator}` or `{close}`"));
            }
        }
        Ok(items)
    }

    fn text(&mut self, is_raw: bool) -> Result<Literal> {
        let is_long = self.rest.starts_with("'''") || self.rest.starts_with("\"\"\"");
        let (quote, line, mut text) =
            (self.advance(if is_long { 3 } else { 1 }), self.line, String::new());
        while !self.rest.starts_with(quote) {
            let mut characters = self.rest.chars();
            match (characters.next(), characters.next()) {
                (Some('\\'), Some(escaped)) => {
                    let written = self.advance(1 + escaped.len_utf8());
                    text += match escaped {
                        _ if is_raw => written,
                        'n' => "\n",
                        't' => "\t",
                        '\n' => "",
                        '\\' | '\'' | '"' => &written[1..],
                        _ => written,
                    };
                }
                (Some(c), _) => text += self.advance(c.len_utf8()),
                (None, _) => return Err((line, "this string is never closed".into())),
            }
        }
        self.advance(quote.len());
        Ok(Literal::Text { text, line })
    }
}
