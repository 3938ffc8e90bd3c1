//! The index of the libraries that come with Evlis.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::file::File;
use crate::library::{Exports, Library, Meaning, Origin};
use crate::{append, entries, files};

/// A library's source, and what it is called.
struct Listed {
    /// Its name and its second name, which are the same if it has only one.
    names: [String; 2],
    file: File,
}

/// The exports of the libraries that have been indexed, by their places in the catalogue.
type Known = RefCell<HashMap<usize, Exports>>;

/// Indexes a library. `importers` are those that are waiting for it, which it may not import.
fn index(listed: &[Listed], number: usize, importers: &[usize], known: &Known) -> Library {
    let importers = [importers, &[number]].concat();
    let library = Library::index(&listed[number].file, number, &|name| {
        let other = listed.iter().position(|other| other.names.iter().any(|it| it == name))?;
        let exports = known.borrow().get(&other).cloned();
        let index = || index(listed, other, &importers, known).exports;
        (!importers.contains(&other)).then(|| exports.unwrap_or_else(index))
    });
    known.borrow_mut().insert(number, library.exports.clone());
    library
}

/// The parts of a `Catalogue`. Each row of its tables is Rust text.
#[derive(Default)]
struct Tables {
    words: String,
    /// Where each word ends in `words`.
    ends: Vec<usize>,
    numbers: HashMap<String, usize>,
    sources: String,
    libraries: Vec<String>,
    exports: Vec<String>,
    names: Vec<String>,
}

impl Tables {
    fn word(&mut self, word: &str) -> usize {
        *self.numbers.entry(word.into()).or_insert_with(|| {
            self.words.push_str(word);
            self.ends.push(self.words.len());
            self.ends.len()
        })
    }

    fn origin(&mut self, Origin { library, name }: &Origin) -> String {
        format!("OriginRow {{ library: {library:?}, name: {} }}", self.word(name))
    }

    fn add(&mut self, Listed { names, file }: &Listed, library: &Library) {
        let (first_export, first_name) = (self.exports.len(), self.names.len());
        for (name, origin) in &library.exports {
            let row = format!("({}, {})", self.word(name), self.origin(origin));
            self.exports.push(row);
        }
        for (name, meaning) in &library.names {
            let meaning = match meaning {
                Meaning::Imported(origin) => format!("Imported({})", self.origin(origin)),
                Meaning::Variable(offset) => format!("Variable({offset})"),
                Meaning::Form(offset) => format!("Form({offset})"),
            };
            let own = Origin { library: Some(self.libraries.len()), name: name.clone() };
            let is_exported = library.exports.iter().any(|(_, origin)| *origin == own);
            let row = format!(
                "NameRow {{ name: {}, meaning: MeaningRow::{meaning}, is_exported: {is_exported} }}",
                self.word(name)
            );
            self.names.push(row);
        }
        let [name, second_name] = names.each_ref().map(|name| self.word(name));
        let source = append(&mut self.sources, &file.text);
        let (exports, names) = (first_export..self.exports.len(), first_name..self.names.len());
        let Library { sees_system, is_built_in, .. } = library;
        self.libraries.push(format!(
            "LibraryRow {{ name: {name}, second_name: {second_name}, source: {source}, \
             exports: {exports:?}, names: {names:?}, sees_system: {sees_system}, \
             is_built_in: {is_built_in} }}"
        ));
    }
}

/// The `.sld` files in a folder and in those below it.
fn library_files(folder: &Path) -> Vec<PathBuf> {
    let below = entries(folder).into_iter().filter(|path| path.is_dir());
    let below = below.flat_map(|path| library_files(&path));
    files(folder, "sld").into_iter().chain(below).collect()
}

/// The libraries in a folder: first those that its `catalogue.scm` lists, and then the rest.
fn libraries_in(folder: &Path) -> Vec<Listed> {
    let (list, mut listed) = (File::read(&folder.join("catalogue.scm")), Vec::new());
    for entry in &list.forms {
        let (own, second) = match entry.items() {
            Some([own]) => (own, own),
            Some([own, second]) => (own, second),
            _ => list.refuse(entry.span, "expected a library's name, and perhaps a second one"),
        };
        let file = File::read(&folder.join(list.name_parts(own).join("/") + ".sld"));
        listed.push(Listed { names: [own, second].map(|name| list.library_name(name)), file });
    }
    for path in library_files(folder) {
        if listed.iter().all(|library| library.file.path != path) {
            let stem = path.strip_prefix(folder).unwrap_or(&path).with_extension("");
            let parts: Vec<_> = stem.iter().map(|part| part.to_string_lossy()).collect();
            let name = format!("({})", parts.join(" "));
            listed.push(Listed { names: [name.clone(), name], file: File::read(&path) });
        }
    }
    listed
}

/// The `Catalogue` of the libraries in this folder.
pub fn catalogue(folder: &Path) -> String {
    let listed = libraries_in(folder);
    let (mut tables, known) = (Tables::default(), Known::default());
    // The libraries' names go first and together, because every import searches them.
    listed.iter().flat_map(|library| &library.names).for_each(|name| _ = tables.word(name));
    for (number, library) in listed.iter().enumerate() {
        tables.add(library, &index(&listed, number, &[], &known));
    }
    let Tables { words, ends, sources, libraries, exports, names, .. } = tables;
    let [libraries, exports, names] = [libraries, exports, names].map(|rows| rows.join(",\n"));
    let ends = [vec![0], ends].concat();
    format!(
        "Catalogue {{ words: {words:?}, ends: &{ends:?}, sources: {sources:?}, \
         libraries: &[{libraries}], exports: &[{exports}], names: &[{names}] }}"
    )
}
