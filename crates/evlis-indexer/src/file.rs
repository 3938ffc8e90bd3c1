//! A Scheme source that has been read.

use std::ops::Range;
use std::path::{Path, PathBuf};

use evlis_syntax::{Datum, Reader, ReaderConfig, Span, Symbols, Syntax, SyntaxBuilder, TextCursor};

use crate::shorten::shorten;

/// The span of a file's first byte. Zero is kept for code that has no place.
const BASE: u32 = 1;

pub struct File {
    pub path: PathBuf,
    pub text: String,
    symbols: Symbols,
    pub forms: Vec<Syntax>,
}

impl File {
    pub fn read(path: &Path) -> Self {
        let text = std::fs::read_to_string(path)
            .unwrap_or_else(|error| panic!("cannot read {}: {error}", path.display()));
        let file = Self::of_text(path, text);
        if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
            return Self::of_text(path, shorten(&file.text, &file.atoms_with_line_breaks()));
        }
        file
    }

    fn atoms_with_line_breaks(&self) -> Vec<Range<usize>> {
        let (mut pending, mut found) = (Vec::from_iter(&self.forms), Vec::new());
        while let Some(form) = pending.pop() {
            let range = self.offset(form)..(form.span.end - BASE) as usize;
            match &form.datum {
                Datum::List(items) | Datum::Dotted(items) => pending.extend(items.iter()),
                _ if self.text[range.clone()].contains('\n') => found.push(range),
                _ => {}
            }
        }
        found
    }

    fn of_text(path: &Path, text: String) -> Self {
        let mut file = Self { path: path.into(), text, symbols: Symbols::default(), forms: vec![] };
        let forms = Reader::new(TextCursor::new(&file.text, Some(BASE)), ReaderConfig::STANDARD)
            .read_all(&mut SyntaxBuilder(&mut file.symbols));
        file.forms = forms.unwrap_or_else(|error| file.refuse(error.span, &error.message));
        file
    }

    pub fn refuse(&self, span: Span, complaint: &str) -> ! {
        let before = &self.text[..span.start.saturating_sub(BASE) as usize];
        panic!("{}:{}: {complaint}", self.path.display(), before.matches('\n').count() + 1)
    }

    /// Where a form starts in the text.
    pub fn offset(&self, form: &Syntax) -> usize {
        (form.span.start - BASE) as usize
    }

    pub fn expect_word(&self, syntax: &Syntax) -> &str {
        self.word(syntax).unwrap_or_else(|| self.refuse(syntax.span, "expected a name"))
    }

    pub fn word(&self, syntax: &Syntax) -> Option<&str> {
        Some(self.symbols.name(syntax.identifier()?.name))
    }

    /// The operands of `form`, if it starts with `keyword`.
    pub fn operands<'a>(&self, form: &'a Syntax, keyword: &str) -> Option<&'a [Syntax]> {
        let (head, operands) = form.items()?.split_first()?;
        (self.word(head)? == keyword).then_some(operands)
    }

    /// The name that a form defines, and whether that is a macro.
    pub fn definition(&self, form: &Syntax) -> Option<(&str, bool)> {
        if let Some([name, _]) = self.operands(form, "define-syntax") {
            return Some((self.word(name)?, true));
        }
        let target = self.operands(form, "define")?.first()?;
        Some((self.word(target.head().unwrap_or(target))?, false))
    }

    /// The words and numbers in a library's name.
    pub fn name_parts(&self, name: &Syntax) -> Vec<String> {
        let part = |part: &Syntax| match (&part.datum, self.word(part)) {
            (Datum::Number(number), _) => number.to_string(),
            (_, Some(word)) => word.into(),
            _ => self.refuse(part.span, "expected a word or a number"),
        };
        name.spine().0.iter().map(part).collect()
    }

    /// A library's name, as it is written with single spaces.
    pub fn library_name(&self, name: &Syntax) -> String {
        format!("({})", self.name_parts(name).join(" "))
    }
}
