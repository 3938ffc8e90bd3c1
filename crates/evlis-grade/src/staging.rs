//! Copying a submission to a temporary folder, with the files that come with the tests.
//!
//! That folder is all that the sandbox grants. So a program cannot reach the tests, a model answer or
//! another student's work, however the teacher's folders are laid out.

use std::io;
use std::path::{Component, Path, PathBuf};

use evlis_test::graded::Workspace;
use evlis_test::is_source;
use tempfile::TempDir;

use crate::files::File;

const MAX_FILE_BYTES: u64 = 16 << 20;
const MAX_TOTAL_BYTES: u64 = 64 << 20;

pub struct Stage {
    pub workspace: Workspace,
    /// The submission's source files that could not be copied, and why.
    pub notes: Vec<String>,
    _folder: TempDir,
}

fn levels_up(name: &Path) -> usize {
    name.components().take_while(|part| *part == Component::ParentDir).count()
}

/// Copies the contents alone, so that no permission comes with them.
fn copy(file: &File, start: &Path) -> io::Result<()> {
    let target = start.join(&file.name);
    target.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    io::copy(&mut std::fs::File::open(&file.path)?, &mut std::fs::File::create(target)?).map(drop)
}

impl Stage {
    /// Each name must be relative and normalised. A `given` file takes the place of one of the `own`.
    pub fn new(own: &[File], given: &[File]) -> io::Result<Self> {
        let folder = tempfile::Builder::new().prefix("evlis-").tempdir()?;
        let depth = own.iter().chain(given).map(|file| levels_up(&file.name)).max().unwrap_or(0);
        let root = folder.path().canonicalize()?;
        let start = root.join(std::iter::repeat_n("_", depth).collect::<PathBuf>());
        std::fs::create_dir_all(&start)?;
        given.iter().try_for_each(|file| copy(file, &start))?;

        let (mut sources, mut notes, mut room) = (Vec::new(), Vec::new(), MAX_TOTAL_BYTES);
        let (first, rest): (Vec<_>, Vec<_>) = own.iter().partition(|file| is_source(&file.name));
        for file in first.into_iter().chain(rest).filter(|file| !start.join(&file.name).exists()) {
            let bytes = file.path.metadata().map_or(0, |about| about.len());
            let copied = if bytes > room.min(MAX_FILE_BYTES) {
                Err(io::ErrorKind::FileTooLarge.into())
            } else {
                copy(file, &start)
            };
            match copied {
                Ok(()) => {
                    room -= bytes;
                    sources.extend(
                        Some(file.name.clone())
                            .filter(|it| is_source(it) && it.iter().count() == 1),
                    );
                }
                // That is no fault of the student's.
                Err(error) if error.kind() == io::ErrorKind::StorageFull => return Err(error),
                Err(error) if is_source(&file.name) => {
                    notes.push(format!("{} was left out: {error}", file.name.display()));
                }
                Err(_) => {}
            }
        }
        let given = given.iter().map(|file| file.name.clone()).collect();
        Ok(Self { workspace: Workspace { root, start, sources, given }, notes, _folder: folder })
    }
}
