//! Indexes Scheme sources for build scripts, so that start-up has nothing to read or search.
//!
//! Internal to Evlis, with no stable API.
//!
//! Each function reads files with the real reader, and gives the Rust text of a value whose type is
//! in `evlis-library`. A mistake in a file panics, which fails the build with its place.

mod catalogue;
mod defined;
mod file;
mod library;
mod rules;
mod shorten;

use std::fmt::Write;
use std::path::{Path, PathBuf};

pub use catalogue::catalogue;
use file::File;

/// Adds `more` to `text`, and gives the Rust for the range that it takes there.
fn append(text: &mut String, more: &str) -> String {
    let start = text.len();
    text.push_str(more);
    format!("{start}..{}", text.len())
}

/// What is in a folder, in order. Cargo builds again when any of it changes.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    println!("cargo::rerun-if-changed={}", folder.display());
    let paths = folder.read_dir().and_then(|all| all.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<_> =
        paths.unwrap_or_else(|error| panic!("cannot list {}: {error}", folder.display()));
    paths.sort();
    paths
}

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut paths = entries(folder);
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths
}

/// The `Definitions` in a folder's `.scm` files, which may hold nothing else.
pub fn definitions(folder: &Path) -> String {
    let (mut source, mut sorted) = (String::new(), std::collections::BTreeMap::new());
    for file in files(folder, "scm").iter().map(|path| File::read(path)) {
        for form in &file.forms {
            let Some((name, is_macro)) = file.definition(form) else {
                file.refuse(form.span, "expected `define` or `define-syntax`");
            };
            let start = source.len() + file.offset(form);
            if sorted.insert(name.to_owned(), (start, is_macro)).is_some() {
                file.refuse(form.span, &format!("`{name}` is defined twice"));
            }
        }
        source.extend([&file.text, "\n"]);
    }
    let (mut names, mut rows) = (String::new(), String::new());
    for (name, (start, is_macro)) in sorted {
        let _ = writeln!(rows, "({}, {start}, {is_macro}),", append(&mut names, &name));
    }
    format!("Definitions::new({source:?}, {names:?}, &[{rows}])")
}

/// Writes a file that the crate being built can `include!` from `OUT_DIR`.
pub fn emit(name: &str, rust: &str) {
    let folder = std::env::var_os("OUT_DIR").expect("Cargo sets this for a build script");
    std::fs::write(Path::new(&folder).join(name), rust).expect("the build folder is writable");
}
