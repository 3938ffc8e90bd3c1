//! The file system: all of it, or the part that is inside one folder.

use std::ffi::OsString;
pub use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use cap_std::fs::Dir;

use crate::authority::{Facts, Writing};
use crate::platform::FileKind;

/// Whether a FIFO can be opened before its other end is.
pub const OPENS_WITHOUT_WAITING: bool = cfg!(unix);

/// An open folder. A path inside it cannot escape by `..` or by a symbolic link.
pub struct Folder(Dir);

impl Folder {
    pub fn open(path: &Path) -> io::Result<Self> {
        Dir::open_ambient_dir(path, cap_std::ambient_authority()).map(Self)
    }
}

/// Where a file is.
#[derive(Clone, Copy)]
pub enum Place<'a> {
    Anywhere(&'a Path),
    Inside(&'a Folder, &'a Path),
}

use Place::{Anywhere, Inside};

impl Place<'_> {
    /// Opens the file for reading, unless `writing` is given. Unless it `waits`, the file is in
    /// non-blocking mode.
    pub fn open(self, writing: Option<Writing>, _waits: bool) -> io::Result<File> {
        let Writing { creates, must_be_new, truncates, reads } =
            writing.unwrap_or(Writing { reads: true, ..Writing::default() });
        // The two kinds of options have the same methods, but no trait in common.
        macro_rules! options {
            ($type:ty, $extension:path) => {{
                let mut options = <$type>::new();
                options.read(reads).write(writing.is_some()).truncate(truncates);
                options.create(creates).create_new(must_be_new);
                #[cfg(unix)]
                if !_waits {
                    use $extension as _;
                    options.custom_flags(rustix::fs::OFlags::NONBLOCK.bits() as i32);
                }
                options
            }};
        }
        match self {
            Anywhere(path) => {
                options!(std::fs::OpenOptions, std::os::unix::fs::OpenOptionsExt).open(path)
            }
            Inside(folder, path) => {
                let options = options!(cap_std::fs::OpenOptions, cap_std::fs::OpenOptionsExt);
                Ok(folder.0.open_with(path, &options)?.into_std())
            }
        }
    }

    pub fn facts(self) -> io::Result<Facts> {
        let (is_folder, bytes) = match self {
            Anywhere(path) => path.metadata().map(|it| (it.is_dir(), it.len())),
            Inside(folder, path) => folder.0.metadata(path).map(|it| (it.is_dir(), it.len())),
        }?;
        Ok(Facts { is_folder, bytes })
    }

    /// Fails if the place is outside its folder, or is in it and holds nothing. A symbolic link
    /// there is not followed.
    pub fn check_entry(self) -> io::Result<()> {
        match self {
            Anywhere(_) => Ok(()),
            Inside(folder, path) => folder.0.symlink_metadata(path).map(drop),
        }
    }

    /// Whether the error from opening this means that it is a FIFO that nothing reads yet.
    #[cfg(unix)]
    pub fn lacks_peer(self, error: &io::Error) -> bool {
        use std::os::unix::fs::FileTypeExt as _;

        use cap_std::fs::FileTypeExt as _;
        use rustix::io::Errno;

        Errno::from_io_error(error) == Some(Errno::NXIO)
            && match self {
                Anywhere(path) => path.metadata().is_ok_and(|it| it.file_type().is_fifo()),
                Inside(folder, path) => {
                    folder.0.metadata(path).is_ok_and(|it| it.file_type().is_fifo())
                }
            }
    }

    #[cfg(not(unix))]
    pub fn lacks_peer(self, _: &io::Error) -> bool {
        false
    }

    pub fn list(self) -> io::Result<Vec<OsString>> {
        match self {
            Anywhere(path) => path.read_dir()?.map(|it| Ok(it?.file_name())).collect(),
            Inside(folder, path) => {
                folder.0.read_dir(path)?.map(|it| Ok(it?.file_name())).collect()
            }
        }
    }

    pub fn remove_file(self) -> io::Result<()> {
        match self {
            Anywhere(path) => std::fs::remove_file(path),
            Inside(folder, path) => folder.0.remove_file(path),
        }
    }

    pub fn create_folders(self) -> io::Result<()> {
        match self {
            Anywhere(path) => std::fs::create_dir_all(path),
            Inside(folder, path) => folder.0.create_dir_all(path),
        }
    }

    pub fn remove_folder(self) -> io::Result<()> {
        match self {
            Anywhere(path) => std::fs::remove_dir(path),
            Inside(folder, path) => folder.0.remove_dir(path),
        }
    }

    /// Both places must be of the same kind.
    pub fn rename(self, to: Place<'_>) -> io::Result<()> {
        match (self, to) {
            (Anywhere(from), Anywhere(to)) => std::fs::rename(from, to),
            (Inside(old, from), Inside(new, to)) => old.0.rename(from, &new.0, to),
            _ => Err(io::ErrorKind::Unsupported.into()),
        }
    }
}

pub fn kind_of(file: &File) -> io::Result<FileKind> {
    Ok(match file.metadata()?.file_type() {
        kind if kind.is_file() => FileKind::Plain,
        kind if kind.is_dir() => FileKind::Folder,
        #[cfg(unix)]
        kind if std::os::unix::fs::FileTypeExt::is_fifo(&kind) => FileKind::Fifo,
        _ => FileKind::Other,
    })
}

/// The contents of a file that the host has chosen.
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    std::fs::read(path)
}

pub fn canonical(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize()
}

pub fn current_folder() -> io::Result<PathBuf> {
    std::env::current_dir()
}

/// Whether there are too many open files, which a collection may cure by closing forgotten ports.
pub fn lacks_descriptors(_error: &std::io::Error) -> bool {
    #[cfg(unix)]
    {
        use rustix::io::Errno;
        matches!(Errno::from_io_error(_error), Some(Errno::MFILE | Errno::NFILE))
    }
    #[cfg(not(unix))]
    false
}
