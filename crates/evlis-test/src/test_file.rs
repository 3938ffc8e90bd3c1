//! A test file that has been read, with its kind and its language.

use std::path::{Path, PathBuf};

use evlis::{Engine, Language};
use evlis_engine::tools;
use evlis_runtime::platform::read_file;
use evlis_session::{Results, Source};

use crate::frameworks::Framework;
use crate::labels::Labels;
use crate::outline::Outline;
use crate::{Problem, Settings, expectations, ok};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Expectations,
    Ok,
    Framework(Framework),
}

pub struct TestFile {
    pub path: PathBuf,
    pub text: String,
    pub kind: Kind,
    pub language: Language,
    pub labels: Labels,
}

impl TestFile {
    pub fn read(path: &Path, settings: &Settings<'_>) -> Result<Self, Problem> {
        let bytes = read_file(path).map_err(|it| (1, format!("cannot read the file: {it}")))?;
        let text = tools::decode((settings.engine)(), &path.to_string_lossy(), &bytes);
        Self::of_text(path, text.map_err(|cause| (1, cause))?, settings)
    }

    pub fn of_text(path: &Path, text: String, settings: &Settings<'_>) -> Result<Self, Problem> {
        let kind = if path.extension().is_some_and(|extension| extension == "py") {
            Kind::Ok
        } else if expectations::are_in(&text) {
            Kind::Expectations
        } else {
            Kind::Framework(
                Framework::of(&text).ok_or((1, "the file has no `; expect` comments".into()))?,
            )
        };
        let is_coursework = || path.ends_with("tests.scm") || ok::is_in_assignment(path);
        let implied = match kind {
            Kind::Ok => Some(ok::language()),
            Kind::Expectations => settings.language.or_else(|| is_coursework().then(ok::language)),
            Kind::Framework(Framework::RackUnit) => settings.language.or("racket".parse().ok()),
            Kind::Framework(_) => None,
        };
        let named = Language::of_source(&text).map_err(|error| (1, error.to_string()))?;
        let (language, labels) = (named.or(implied).unwrap_or_default(), Labels::of(&text));
        Ok(Self { path: path.to_owned(), text, kind, language, labels })
    }

    pub fn name(&self) -> String {
        self.path.to_string_lossy().into_owned()
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    /// The question of a case for which the file names none.
    pub fn stem(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn max_heap(&self) -> Option<usize> {
        let megabytes = self.text.lines().find_map(|line| {
            line.strip_prefix(";; max-heap: ")?.strip_suffix('M')?.parse::<u16>().ok()
        });
        megabytes.map(|megabytes| usize::from(megabytes) << 20)
    }

    /// A text that starts with the file's first line, as the engine should run it.
    ///
    /// An R7RS program does not see what `load` defines, and a test that loads a file means to. So
    /// such a test runs as a script, once an empty source has told the engine where the file is.
    pub fn opening<'a>(&self, engine: &mut Engine, name: &'a str, text: &'a str) -> Source<'a> {
        let has_both = text.contains("(import") && text.contains("(load");
        let outline = has_both.then(|| Outline::read(text, 1, self.language).ok()).flatten();
        let loads = outline.is_some_and(|it| {
            it.forms.iter().any(|form| form.head() == Some("load") && form.parts().len() == 2)
        });
        if loads && tools::run(engine, Source::whole(name, b""), Results::None).is_ok() {
            Source::piece(name, text.as_bytes())
        } else {
            Source::whole(name, text.as_bytes())
        }
    }
}

/// Adds a byte order mark, so that a `coding:` comment cannot make the engine decode
/// the text again.
pub fn as_utf8(text: &str) -> String {
    format!("\u{feff}{text}")
}
