//! What one student has handed in.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use evlis_test::is_source;

use crate::files::{self, File, have_same_name};

pub struct Submission {
    pub name: String,
    pub(crate) path: PathBuf,
    pub(crate) files: Vec<File>,
}

impl Submission {
    /// Each is named by as little of its path as tells it from the others.
    pub(crate) fn all_at(paths: &[PathBuf]) -> Vec<Self> {
        let whole = |path: &PathBuf| match path.file_name() {
            Some(_) => std::path::absolute(path),
            None => path.canonicalize(),
        };
        let parts =
            |path: PathBuf| path.iter().map(|it| it.to_string_lossy().into_owned()).collect();
        let mut names: Vec<Vec<String>> =
            paths.iter().map(|path| parts(whole(path).unwrap_or_else(|_| path.clone()))).collect();
        while names.len() > 1
            && names.iter().all(|name| name.len() > 1 && name.last() == names[0].last())
        {
            names.iter_mut().for_each(|name| drop(name.pop()));
        }
        let ending =
            |name: &[String], count: usize| name[name.len().saturating_sub(count)..].join("/");
        let distinct =
            |count| names.iter().map(|name| ending(name, count)).collect::<HashSet<_>>().len();
        let count = (1..).find(|&count| distinct(count) == distinct(usize::MAX)).unwrap_or(1);
        let submission = |(path, name): (&PathBuf, &Vec<String>)| Self {
            name: ending(name, count),
            path: path.clone(),
            files: files_at(path),
        };
        paths.iter().zip(&names).map(submission).collect()
    }

    pub(crate) fn is_one_file(&self) -> bool {
        !self.path.is_dir()
    }

    /// The file that the tests mean by `wanted`. It may be in another folder, or in capitals.
    pub(crate) fn find(&self, wanted: &Path) -> Option<&File> {
        let exact = self.files.iter().find(|file| file.name == wanted);
        exact.or_else(|| self.files.iter().find(|file| have_same_name(&file.name, wanted)))
    }
}

fn files_at(path: &Path) -> Vec<File> {
    if !path.is_dir() {
        let name = path.file_name().unwrap_or_default().into();
        return Vec::from_iter(path.is_file().then(|| File { name, path: path.into() }));
    }
    // An archive often unpacks into a folder of its own.
    match files::entries(path) {
        (files, folders)
            if folders.len() == 1 && !files.iter().any(|it| is_source(it) || is_library(it)) =>
        {
            let inner = files::below(&folders[0], Path::new(""));
            if inner.iter().any(|file| is_source(&file.name)) {
                files_at(&folders[0])
            } else {
                files::below(path, Path::new(""))
            }
        }
        _ => files::below(path, Path::new("")),
    }
}

fn is_library(path: &Path) -> bool {
    path.extension().is_some_and(|it| it == "sld" || it == "sls")
}

/// The submissions in a folder, if it holds a whole class's and not one student's.
pub(crate) fn class_in(
    folder: &Path,
    wanted: &[&Path],
    warnings: &mut Vec<String>,
) -> Option<Vec<PathBuf>> {
    let (mut sources, folders) = files::entries(folder);
    sources.retain(|it| is_source(it));
    if wanted.iter().any(|it| {
        (!it.starts_with("..") && folder.join(it).is_file())
            || sources.iter().any(|own| have_same_name(own, it))
    }) {
        return None;
    }
    let has_work =
        |folder: &&PathBuf| files::below(folder, folder).iter().any(|it| is_source(&it.name));
    let students =
        folders.iter().filter(has_work).count() + if wanted.is_empty() { 0 } else { sources.len() };
    let mut all = [folders, sources.clone()].concat();
    all.sort();
    if students < 2 || (wanted.is_empty() && !sources.is_empty()) {
        return None;
    }
    // A student whose work is in an archive, say, would otherwise go missing without a word.
    let mut others: Vec<_> = (folder.read_dir().into_iter().flatten().flatten())
        .filter(|entry| !files::is_hidden(entry) && !all.contains(&entry.path()))
        .map(|entry| entry.path().display().to_string())
        .collect();
    others.sort();
    if !others.is_empty() {
        let others = others.join(", ");
        warnings.push(format!("only folders and source files are graded, and not {others}"));
    }
    Some(all)
}
