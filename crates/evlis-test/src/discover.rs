//! Finding the test files in a folder.

use std::path::{Path, PathBuf};

use crate::frameworks::Framework;
use crate::{expectations, ok};

/// Whether the file's name is that of a program's source.
pub fn is_source(path: &Path) -> bool {
    let endings = ["scm", "sps", "ss", "rkt", "lisp"];
    path.extension().is_some_and(|own| endings.iter().any(|it| own.eq_ignore_ascii_case(it)))
}

/// The test files at `path`. In a folder, those are the Scheme files with `; expect` comments or
/// tests of SRFI 64, SRFI 78 or RackUnit, and the ok tests in any `tests` folder. Folders named
/// `support` hold files that tests load.
pub fn discover(path: &Path) -> std::io::Result<Vec<PathBuf>> {
    if !path.metadata()?.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut entries = path.read_dir()?.collect::<Result<Vec<_>, _>>()?;
    entries.sort_by_key(std::fs::DirEntry::path);
    let mut found = Vec::new();
    for entry in entries {
        let path = entry.path();
        if entry.file_type()?.is_dir() {
            if !path.ends_with("support") && !entry.file_name().as_encoded_bytes().starts_with(b".")
            {
                found.extend(discover(&path)?);
            }
        } else if ok::is_test_file(&path) || (is_source(&path) && may_have_tests(&path)) {
            found.push(path);
        }
    }
    Ok(found)
}

/// A file that cannot be read is run all the same, so that it is reported.
fn may_have_tests(path: &Path) -> bool {
    read_text(path).is_none_or(|text| expectations::are_in(&text) || Framework::of(&text).is_some())
}

/// Decodes a file without knowing its language, which is enough to tell whether it holds tests.
pub(crate) fn read_text(path: &Path) -> Option<String> {
    evlis_syntax::decode(&std::fs::read(path).ok()?).ok()
}
