//! The registry of languages.

use evlis_syntax::ReaderConfig;

use crate::course::Course;

pub struct Language {
    pub name: &'static str,
    pub reader: ReaderConfig,
    /// `None` for R7RS, on which the others' libraries are built.
    pub(crate) course: Option<&'static Course>,
}

static LANGUAGES: [&Language; 8] = [
    Language::DEFAULT,
    &crate::cis352::LANGUAGE,
    &crate::cs61a::LANGUAGE,
    &crate::csc4101::LANGUAGE,
    &crate::lisp15::LANGUAGE,
    &crate::scheme_minus_minus::LANGUAGE,
    Language::SICP,
    &crate::wyas::LANGUAGE,
];

impl Language {
    pub const DEFAULT: &Self = &Self { name: "r7rs", reader: ReaderConfig::STANDARD, course: None };

    /// The default language, but for `runtime`, which counts microseconds.
    pub(crate) const SICP: &Self = &Self { name: "sicp", ..*Self::DEFAULT };

    /// The error lists the known names.
    pub fn named(name: &str) -> Result<&'static Self, String> {
        // This is how SICP's language was once named in DrRacket.
        let name = if name == "planet neil/sicp" { "sicp" } else { name };
        LANGUAGES.into_iter().find(|language| language.name == name).ok_or_else(|| {
            if name.contains("racket") || name.starts_with("htdp/") || name == "scheme" {
                return format!(
                    "`#lang {name}` is Racket, which is another language: Evlis runs R7RS Scheme. \
                     Delete this line to try the program as Scheme, or write `#lang sicp`"
                );
            }
            let known = LANGUAGES.map(|language| language.name).join(", ");
            format!("unknown language `{name}`; the languages are {known}")
        })
    }

    /// The name on a `#lang` line, which only a `#!` line and comments may come before, and where
    /// that line is.
    pub fn line_in(text: &str) -> Option<(&str, std::ops::Range<usize>)> {
        let is_preamble = |line: &&str| {
            line.starts_with("#!") || line.trim_start().chars().next().is_none_or(|c| c == ';')
        };
        let start: usize = text.split_inclusive('\n').take_while(is_preamble).map(str::len).sum();
        let line = text[start..].lines().next()?;
        let name = line
            .trim_start()
            .strip_prefix("#lang")
            .filter(|rest| rest.starts_with(char::is_whitespace))?;
        Some((name.split(';').next()?.trim(), start..start + line.len()))
    }
}
