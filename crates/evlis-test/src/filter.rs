//! Choosing cases by name.

use std::path::PathBuf;

use crate::Case;
use crate::discover::read_text;
use crate::labels::Labels;

/// The default chooses every case.
#[derive(Clone, Default)]
pub struct Filter {
    text: String,
    /// Whether the text is a whole name. Then `q1` does not also choose `q10`.
    is_whole: bool,
}

impl Filter {
    pub fn new(text: Option<&str>, files: &[PathBuf]) -> Self {
        let Some(text) = text else { return Self::default() };
        let is_named_in = |source: String| {
            let places = ["(test-", "'name': ", "\"name\": "];
            let is_name = |line: &str| {
                places.iter().any(|place| line.contains(place))
                    && ['"', '\'']
                        .iter()
                        .any(|quote| line.contains(&format!(" {quote}{text}{quote}")))
            };
            Labels::of(&source).question_names().any(|name| name == text)
                || source.lines().any(is_name)
        };
        let is_whole = files.iter().any(|file| {
            file.file_stem().is_some_and(|stem| stem == text)
                || read_text(file).is_some_and(is_named_in)
        });
        Self { text: text.into(), is_whole }
    }

    pub fn chooses_all(&self) -> bool {
        self.text.is_empty()
    }

    /// Whether to run a case, given its own name, those of what it belongs to, and its code.
    pub(crate) fn chooses<'a>(&self, names: impl IntoIterator<Item = &'a str>, code: &str) -> bool {
        if self.is_whole {
            return names.into_iter().any(|name| name == self.text);
        }
        code.contains(&self.text) || names.into_iter().any(|name| name.contains(&self.text))
    }

    /// `stem` is that of the case's file.
    pub(crate) fn chooses_case(&self, case: &Case, stem: &str) -> bool {
        self.chooses([&*case.name, &case.question, stem], &case.code)
    }
}
