//! The front end of each language, and the registry that finds one by name.
//!
//! Internal to Evlis, with no stable API.
//!
//! `r7rs/` is Scheme itself, `racket/` has Racket's languages, and `courses/` has a folder for each
//! course's language. Those are built with the kit in `kit/`.

mod courses;
mod kit;
mod r7rs;
mod racket;

use evlis_session::{FrontEnd, Language};
pub use kit::CourseOptions;

pub const DEFAULT: Language = Language::new(&r7rs::R7RS);

/// The languages that are built in: the default, and then the others by name.
pub fn all() -> Vec<Language> {
    let courses = courses::ALL.iter().map(|&course| course as &dyn FrontEnd);
    let racket = racket::ALL.iter().map(|language| language as &dyn FrontEnd);
    let mut others: Vec<_> =
        courses.chain(racket).chain([&r7rs::SICP as _]).map(Language::new).collect();
    others.sort_by(|a, b| a.name().cmp(b.name()));
    [vec![DEFAULT], others].concat()
}

/// Finds a language by the name that `#lang` or `--lang` gives. The error lists the known names.
pub fn find(name: &str) -> Result<Language, String> {
    if name.starts_with('(') {
        return r7rs::library_language(name);
    }
    // This is how SICP's language was once named in DrRacket.
    let name = if name == "planet neil/sicp" { "sicp" } else { name };
    let known = all();
    known.iter().copied().find(|language| language.name() == name).ok_or_else(|| {
        if name.contains("racket") || name.starts_with("htdp/") || name == "scheme" {
            return format!(
                "`#lang {name}` is outside the subset of Racket that Evlis runs, \
                 which has `racket`, `racket/base`, `r5rs` and `sicp`"
            );
        }
        let names: Vec<_> = known.iter().map(Language::name).collect();
        format!("unknown language `{name}`; the languages are {}", names.join(", "))
    })
}
