//! The libraries that a program can import without any file.
//!
//! Their imports and exports have been followed to the definitions, so using one name needs no
//! look at any other.

use std::ops::Range;

struct Catalogue {
    /// The libraries' names and the names in them, end to end.
    words: &'static str,
    /// Where each word ends, after a zero for where the first starts.
    ends: &'static [u32],
    sources: &'static str,
    libraries: &'static [LibraryRow],
    exports: &'static [(Word, OriginRow)],
    /// What each library imports and defines, sorted by name within the library.
    names: &'static [NameRow],
}

/// The number of a word in [`Catalogue::words`], from 1.
type Word = u16;

struct LibraryRow {
    name: Word,
    /// The same as `name` if it has no other.
    second_name: Word,
    source: Range<usize>,
    exports: Range<usize>,
    names: Range<usize>,
    sees_system: bool,
    is_built_in: bool,
}

#[derive(PartialEq)]
struct OriginRow {
    library: Option<u16>,
    name: Word,
}

struct NameRow {
    name: Word,
    meaning: MeaningRow,
    is_exported: bool,
}

/// As [`Meaning`], with offsets into the library's source.
#[derive(PartialEq)]
enum MeaningRow {
    Imported(OriginRow),
    Variable(u32),
    Form(u32),
}

static CATALOGUE: Catalogue = include!(concat!(env!("OUT_DIR"), "/catalogue.rs"));

fn spelling(word: &Word) -> &'static str {
    let end = |number: Word| CATALOGUE.ends[usize::from(number)] as usize;
    &CATALOGUE.words[end(word - 1)..end(*word)]
}

/// Where a name is defined, and its spelling there.
#[derive(Clone, Copy, PartialEq)]
pub struct Origin {
    /// `None` for a built-in name.
    pub library: Option<Library>,
    pub name: &'static str,
}

impl OriginRow {
    fn origin(&self) -> Origin {
        Origin { library: self.library.map(Library), name: spelling(&self.name) }
    }
}

/// What a name means inside a library. Each text starts with a form, and goes on after it.
#[derive(Clone, Copy)]
pub enum Meaning {
    Imported(Origin),
    /// It has a `define` form of its own.
    Variable(&'static str),
    /// Some other form defines it, perhaps along with more names. It may be a macro.
    Form(&'static str),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Library(u16);

impl Library {
    /// Those that are meant for a Scheme program to import, in the order of `catalogue.scm`.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::importable().filter(|it| !it.name().starts_with("(racket "))
    }

    fn importable() -> impl Iterator<Item = Self> {
        Self::with_private().filter(|it| !it.name().starts_with("(private "))
    }

    /// As [`Self::all`], and also the libraries that only the others may import.
    pub fn with_private() -> impl Iterator<Item = Self> {
        (0..).take(CATALOGUE.libraries.len()).map(Self)
    }

    /// `name` is written with single spaces, as in `(scheme base)`.
    pub fn named(name: &str) -> Option<Self> {
        Self::importable().find(|it| it.name() == name || spelling(&it.row().second_name) == name)
    }

    fn row(self) -> &'static LibraryRow {
        &CATALOGUE.libraries[usize::from(self.0)]
    }

    pub fn name(self) -> &'static str {
        spelling(&self.row().name)
    }

    pub fn exports(self) -> impl Iterator<Item = &'static str> {
        self.origins().map(|(name, _)| name)
    }

    /// Each export, with what it stands for.
    pub fn origins(self) -> impl ExactSizeIterator<Item = (&'static str, Origin)> {
        let rows = CATALOGUE.exports[self.row().exports.clone()].iter();
        rows.map(|(name, origin)| (spelling(name), origin.origin()))
    }

    pub fn source(self) -> &'static str {
        &CATALOGUE.sources[self.row().source.clone()]
    }

    /// Whether it only exports built-in names, each under its own spelling.
    pub fn is_built_in(self) -> bool {
        self.row().is_built_in
    }

    /// Whether it imports `(%system)`. If so, a name with no [`Meaning`] may be a built-in one.
    pub fn sees_system(self) -> bool {
        self.row().sees_system
    }

    fn names(self) -> &'static [NameRow] {
        &CATALOGUE.names[self.row().names.clone()]
    }

    /// Every name that it imports or defines.
    pub fn visible_names(self) -> impl Iterator<Item = &'static str> {
        self.names().iter().map(|row| spelling(&row.name))
    }

    fn find(self, name: &str) -> Option<&'static NameRow> {
        let index = self.names().binary_search_by(|row| spelling(&row.name).cmp(name)).ok()?;
        Some(&self.names()[index])
    }

    /// Whether it exports, under any spelling, its own definition of `name`.
    pub fn is_exported(self, name: &str) -> bool {
        self.find(name).is_some_and(|row| row.is_exported)
    }

    pub fn meaning(self, name: &str) -> Option<Meaning> {
        Some(match self.find(name)?.meaning {
            MeaningRow::Imported(ref origin) => Meaning::Imported(origin.origin()),
            MeaningRow::Variable(start) => Meaning::Variable(&self.source()[start as usize..]),
            MeaningRow::Form(start) => Meaning::Form(&self.source()[start as usize..]),
        })
    }

    /// The names that are defined by the same form as `name`, which is one of them.
    pub fn defined_with(self, name: &str) -> impl Iterator<Item = &'static str> + use<> {
        let meaning = self.find(name).map(|row| &row.meaning);
        let rows = self.names().iter().filter(move |row| Some(&row.meaning) == meaning);
        rows.map(|row| spelling(&row.name))
    }
}
