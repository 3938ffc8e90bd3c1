//! Listing the files in a folder that someone else has filled.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

/// A folder may hold a whole repository, so only so many of its entries are looked at.
const MAX_ENTRIES: usize = 5000;

#[derive(Clone)]
pub struct File {
    /// The path by which a program names it.
    pub name: PathBuf,
    pub path: PathBuf,
}

pub fn is_hidden(entry: &std::fs::DirEntry) -> bool {
    let name = entry.file_name();
    name.as_encoded_bytes().starts_with(b".") || name == "__MACOSX"
}

/// A folder's own files and subfolders, in order. Hidden ones are left out, and so are symbolic
/// links, which could lead to the tests.
pub fn entries(folder: &Path) -> (Vec<PathBuf>, Vec<PathBuf>) {
    let (mut files, mut folders) = (Vec::new(), Vec::new());
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        match entry.file_type() {
            _ if is_hidden(&entry) => {}
            Ok(kind) if kind.is_file() => files.push(entry.path()),
            Ok(kind) if kind.is_dir() => folders.push(entry.path()),
            _ => {}
        }
    }
    files.sort();
    folders.sort();
    (files, folders)
}

/// The files in and below a folder, the shallowest first, named as if the folder were `prefix`.
pub fn below(folder: &Path, prefix: &Path) -> Vec<File> {
    let (mut found, mut pending) = (Vec::new(), VecDeque::from([folder.to_owned()]));
    for _ in 0..MAX_ENTRIES {
        let Some(next) = pending.pop_front().filter(|_| found.len() < MAX_ENTRIES) else { break };
        let (files, folders) = entries(&next);
        found.extend(files.into_iter().filter_map(|path| {
            Some(File { name: prefix.join(path.strip_prefix(folder).ok()?), path })
        }));
        pending.extend(folders);
    }
    found.truncate(MAX_ENTRIES);
    found
}

/// Whether the last parts of the paths are the same, as they would be on Windows or macOS.
pub fn have_same_name(a: &Path, b: &Path) -> bool {
    a.file_name().zip(b.file_name()).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
}

pub fn is_inside(path: &Path, folder: &Path) -> bool {
    let whole = |path: &Path| Path::new(".").join(path).canonicalize().ok();
    whole(path).zip(whole(folder)).is_some_and(|(path, folder)| path.starts_with(folder))
}
