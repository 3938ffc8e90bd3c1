//! Files, folders and paths.

use std::path::Path;

use crate::platform::lacks_descriptors;
use crate::port::describe_io_error;
use crate::{ConditionKind, Error, Result, Value};

/// Runs `action` on the path in `name`, and names the file in any error.
pub(super) fn with_file<T>(
    name: Value,
    action: impl FnOnce(&Path) -> std::io::Result<T>,
) -> Result<T> {
    action(Path::new(&name.to::<String>()?)).map_err(|error| {
        if let Some(limit) = crate::limits::limit_behind(&error) {
            return limit;
        }
        let joint = if crate::is_denial(&error) { "" } else { ":" };
        let failure =
            Error::of_kind(ConditionKind::File, describe_io_error(&error) + joint, &[name]);
        if lacks_descriptors(&error) { failure.into_shortage() } else { failure }
    })
}

#[evlis_macros::primitives]
pub(super) mod table {
    use std::ffi::OsStr;
    use std::io::ErrorKind;
    use std::path::{Path, PathBuf};

    use super::with_file;
    use crate::authority::from_root;
    use crate::platform::files::canonical;
    use crate::{Result, Runtime, Value};

    fn text(name: &OsStr) -> String {
        name.to_string_lossy().into_owned()
    }

    /// `(file-exists? path)`: Whether there is a file or a directory at `path`.
    #[primitive("file-exists?", needs = Files)]
    fn file_exists(runtime: &Runtime, path: Value) -> Result<bool> {
        Ok(with_file(path, |path| runtime.authority.facts(path))?.is_some())
    }

    /// `(directory-exists? path)`: Whether there is a directory at `path`.
    #[primitive("directory-exists?", needs = Files)]
    fn directory_exists(runtime: &Runtime, path: Value) -> Result<bool> {
        Ok(with_file(path, |path| runtime.authority.facts(path))?
            .is_some_and(|facts| facts.is_folder))
    }

    /// `(file-size path)`: The size of a file, in bytes.
    #[primitive(needs = Files)]
    fn file_size(runtime: &Runtime, path: Value) -> Result<u64> {
        let facts = with_file(path, |path| {
            runtime.authority.facts(path)?.ok_or(ErrorKind::NotFound.into())
        });
        Ok(facts?.bytes)
    }

    /// `(delete-file path)`: Deletes a file.
    #[primitive(needs = Files)]
    fn delete_file(runtime: &Runtime, path: Value) -> Result<()> {
        with_file(path, |path| runtime.authority.remove_file(path))
    }

    /// `(rename-file old new)`: Moves a file or a directory, replacing any file at `new`.
    #[primitive(needs = Files)]
    fn rename_file(runtime: &Runtime, old: Value, new: String) -> Result<()> {
        with_file(old, |old| runtime.authority.rename(old, Path::new(&new)))
    }

    /// `(directory-list path)`: The names in a directory, in order, without `.` and `..`.
    #[primitive(needs = Files)]
    fn directory_list(runtime: &mut Runtime, path: Value) -> Result<Vec<String>> {
        with_file(path, |path| runtime.authority.list(path))
    }

    /// `(create-directory path)`: Makes a directory and any above it, unless they exist.
    #[primitive(needs = Files)]
    fn create_directory(runtime: &Runtime, path: Value) -> Result<()> {
        with_file(path, |path| runtime.authority.create_folders(path))
    }

    /// `(delete-directory path)`: Deletes an empty directory.
    #[primitive(needs = Files)]
    fn delete_directory(runtime: &Runtime, path: Value) -> Result<()> {
        with_file(path, |path| runtime.authority.remove_folder(path))
    }

    /// `(current-directory)`: The directory from which relative paths start.
    #[primitive(needs = Environment)]
    fn current_directory(runtime: &Runtime) -> Result<String> {
        Ok(text(from_root(&runtime.authority.working_folder)?.as_os_str()))
    }

    #[primitive("%set-current-directory!", needs = Environment)]
    fn set_current_directory(runtime: &mut Runtime, path: Value) -> Result<()> {
        let authority = &mut runtime.authority;
        authority.working_folder = with_file(path, |path| match authority.facts(path)? {
            Some(facts) if facts.is_folder => canonical(&authority.working_folder.join(path)),
            Some(_) => Err(ErrorKind::NotADirectory.into()),
            None => Err(std::io::Error::new(ErrorKind::NotFound, "no such directory")),
        })?;
        Ok(())
    }

    /// It is empty if the program has not changed its directory.
    #[primitive("%working-folder")]
    fn working_folder(runtime: &Runtime) -> String {
        text(runtime.authority.working_folder.as_os_str())
    }

    /// A relative path is taken from the directory in which the program started.
    #[primitive("%absolute-path", needs = Environment)]
    fn absolute_path(path: String) -> Result<String> {
        Ok(text(from_root(Path::new(&path))?.as_os_str()))
    }

    /// `(path-join path part ...)`: The parts joined into one path. An absolute part starts afresh.
    #[primitive]
    fn path_join(runtime: &Runtime, path: String, parts: &[Value]) -> Result<String> {
        let mut joined = PathBuf::from(path);
        for part in parts {
            joined.push(part.to::<String>()?);
            runtime.heap.check_request(joined.as_os_str().len(), size_of::<char>())?;
        }
        Ok(text(joined.as_os_str()))
    }

    /// `(path-parent path)`: The path without its last part, or `#f` for the root.
    #[primitive]
    fn path_parent(path: String) -> Option<String> {
        let parent = Path::new(&path).parent()?.as_os_str();
        Some(if parent.is_empty() { ".".into() } else { text(parent) })
    }

    /// `(path-name path)`: The last part of the path, or `#f` if it has none.
    #[primitive]
    fn path_name(path: String) -> Option<String> {
        Path::new(&path).file_name().map(text)
    }

    /// `(path-extension path)`: What follows the last dot in the file's name, or `#f`.
    #[primitive]
    fn path_extension(path: String) -> Option<String> {
        Path::new(&path).extension().map(text)
    }
}
