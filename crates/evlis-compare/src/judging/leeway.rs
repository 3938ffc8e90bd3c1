//! The differences in output that do not count.

use regex_automata::meta::Regex;
use regex_automata::util::syntax;

pub struct Leeway {
    ignores_space: bool,
    ignored: Vec<Regex>,
}

impl Leeway {
    /// The error says what is wrong with a pattern.
    pub fn new(ignores_space: bool, patterns: &[String]) -> Result<Self, String> {
        let compile = |pattern: &String| {
            let built =
                Regex::builder().syntax(syntax::Config::new().multi_line(true)).build(pattern);
            built.map_err(|error| match error.syntax_error() {
                Some(cause) => cause.to_string(),
                None => format!("{pattern}: {error}"),
            })
        };
        Ok(Self { ignores_space, ignored: patterns.iter().map(compile).collect::<Result<_, _>>()? })
    }

    /// The text without the matches of the patterns.
    pub(crate) fn visible(&self, text: &str) -> String {
        let without =
            |text: String, regex: &Regex| regex.split(&text).map(|at| &text[at.range()]).collect();
        self.ignored.iter().fold(text.into(), without)
    }

    /// What counts in the text. Space at the end of a line, or of the text, never does.
    pub(crate) fn essence(&self, text: &str) -> String {
        let text = self.visible(text);
        if self.ignores_space {
            return text.split_whitespace().collect();
        }
        // A pattern for a whole line, such as a banner, need not match the line's end too.
        let counts = |line: &&str| self.ignored.is_empty() || !line.is_empty();
        Vec::from_iter(text.trim_end().lines().map(str::trim_end).filter(counts)).join("\n")
    }
}
