//! Finding the file that holds a library.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use evlis_library::Library as Embedded;
use evlis_runtime::is_denial;
use evlis_syntax::{ReaderConfig, Span, Syntax};

use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::library::keyword;
use crate::library_name::LibraryName;
use crate::state::State;

/// In the order in which they are tried. Evlis has enough of `(chezscheme)` to run most libraries
/// that have no portable version.
const ENDINGS: [&str; 8] =
    [".sld", ".evlis.sls", ".sls", "/main.sls", ".chezscheme.sls", ".ss", ".scm", ".sch"];
/// A file with one of these endings may as well be a script, and is then passed over.
const ENDINGS_OF_SCRIPTS: [&str; 3] = [".ss", ".scm", ".sch"];
/// Where Akku installs a project's packages.
const AKKU_FOLDER: &str = ".akku/lib";
/// Where Snow's packages are by custom: in the project, and where `snow-chibi` installs them.
const SNOW_FOLDERS: [&str; 2] = ["lib", "/usr/local/share/snow"];

/// No file replaces these. A program may have brought its own copy of any other SRFI, from before
/// Evlis had it, and must keep that copy. So nothing is ever added here.
const RESERVED_SRFIS: [u8; 26] = [
    1, 2, 6, 8, 9, 11, 13, 14, 16, 23, 26, 27, 28, 31, 39, 41, 64, 69, 111, 125, 128, 132, 133,
    151, 158, 216,
];

fn is_reserved(library: Embedded) -> bool {
    match library.name().trim_matches(['(', ')']).split_once(' ') {
        Some(("scheme" | "evlis", _)) => true,
        Some(("srfi", number)) => number.parse().is_ok_and(|it| RESERVED_SRFIS.contains(&it)),
        _ => false,
    }
}

/// The name as R6RS systems spell it in a path, where `:1` is `%3a1`.
fn percent_encoded(name: &LibraryName) -> String {
    let mut path = String::new();
    for byte in name.0.join("/").bytes() {
        if byte.is_ascii_alphanumeric() || b"/-+_.~".contains(&byte) {
            path.push(char::from(byte));
        } else {
            let _ = write!(path, "%{byte:02x}");
        }
    }
    path
}

impl Expander<'_> {
    /// The program's own folder, and those that the host has named.
    fn named_folders(&self) -> Vec<PathBuf> {
        let State { home, library_path, libraries, .. } = self.state();
        let mut folders: Vec<_> = std::iter::once(home).chain(library_path).cloned().collect();
        // A student's own file must not take the place of the language that a grader has given.
        folders.rotate_left(usize::from(libraries.is_loading_language));
        folders
    }

    /// The folders in which libraries are sought, in order.
    pub fn library_folders(&self) -> Vec<PathBuf> {
        let mut folders = self.named_folders();
        let home = std::path::absolute(self.state().home.join(".")).unwrap_or_default();
        let mut projects = home.ancestors().chain([Path::new("")]).map(|it| it.join(AKKU_FOLDER));
        folders.extend(
            projects.find(|path| matches!(self.runtime().authority.facts(path), Ok(Some(_)))),
        );
        folders.push(PathBuf::new());
        folders.push(self.state().home.join(SNOW_FOLDERS[0]));
        folders.extend(SNOW_FOLDERS.map(PathBuf::from));
        folders
    }

    /// Whether the program has a `.sld` file of its own in place of a built-in library.
    pub(crate) fn is_replaced(&self, name: &LibraryName, library: Embedded) -> bool {
        let has_file = |folder: &PathBuf| {
            self.runtime().authority.is_file(&folder.join(name.0.join("/") + ".sld"))
        };
        !is_reserved(library) && self.named_folders().iter().any(has_file)
    }

    /// The files that are there and may hold a library, each with its ending.
    fn library_files(&self, name: &LibraryName) -> Vec<(PathBuf, &'static str)> {
        let mut stems = vec![name.0.join("/"), percent_encoded(name)];
        stems.dedup();
        let mut files = Vec::new();
        for folder in self.library_folders() {
            let paths = ENDINGS.iter().flat_map(|&ending| {
                let folder = &folder;
                stems.iter().map(move |stem| (folder.join(format!("{stem}{ending}")), ending))
            });
            let found: Vec<_> =
                paths.filter(|it| self.runtime().authority.is_file(&it.0)).collect();
            let is_certain = found.iter().any(|it| !ENDINGS_OF_SCRIPTS.contains(&it.1));
            files.extend(found);
            if is_certain {
                break;
            }
        }
        files
    }

    pub(crate) fn has_library_file(&mut self, name: &LibraryName, span: Span) -> Result<bool> {
        let is_certain =
            self.library_files(name).iter().any(|it| !ENDINGS_OF_SCRIPTS.contains(&it.1));
        Ok(is_certain || self.read_library_file(name, span)?.is_some())
    }

    /// The forms in a library's file, if it has one.
    pub(crate) fn read_library_file(
        &mut self,
        name: &LibraryName,
        span: Span,
    ) -> Result<Option<Vec<Syntax>>> {
        for (path, ending) in self.library_files(name) {
            let forms = self.host.read_file(&path, ReaderConfig::default(), span)?;
            let first = forms.first().and_then(|first| keyword(self.symbols(), first));
            if matches!(first, Some("define-library" | "library"))
                || !ENDINGS_OF_SCRIPTS.contains(&ending)
            {
                return Ok(Some(forms));
            }
        }
        Ok(None)
    }

    /// `ending` is the usual one in the standard that the importer follows.
    pub(crate) fn missing_library(&self, name: &LibraryName, ending: &str, span: Span) -> Failure {
        let describe = |folder: &PathBuf| {
            let path = folder.join(name.0.join("/") + ending);
            let is_denied = self.runtime().authority.facts(&path).is_err_and(|it| is_denial(&it));
            let note = if is_denied { " (permission denied by the sandbox)" } else { "" };
            format!("{}{note}", path.display())
        };
        let tried: Vec<_> = self.named_folders().iter().map(describe).collect();
        let message = format!("cannot find the library {name}; looked for {}", tried.join(", "));
        let spelling = name.to_string();
        let similar = Embedded::all().map(Embedded::name).find(|other| {
            !other.starts_with("(srfi ") && strsim::osa_distance(other, &spelling) <= 2
        });
        Failure::error(span, message).with_hint(similar.map(|it| format!("did you mean {it}?")))
    }
}
