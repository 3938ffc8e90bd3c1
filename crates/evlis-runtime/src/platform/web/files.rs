//! There is no file system. The host may offer a few files by name, which can only be read.

use std::ffi::OsString;
use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::Mutex;

use crate::authority::{Facts, Writing};
use crate::limits::lock;
use crate::platform::FileKind;

pub const OPENS_WITHOUT_WAITING: bool = false;

const FOLDER: isize = -2;

#[link(wasm_import_module = "platform")]
unsafe extern "C" {
    /// Copies the start of a file into the buffer, and gives the file's whole size, or [`FOLDER`], or
    /// -1 if there is nothing at the path.
    fn copy_file(path: *const u8, path_length: usize, buffer: *mut u8, capacity: usize) -> isize;
}

fn copy_into(buffer: &mut [u8], path: &Path) -> io::Result<usize> {
    let path = path.as_os_str().as_encoded_bytes();
    // SAFETY: the host reads and writes only within the two slices that it is given.
    let size = unsafe { copy_file(path.as_ptr(), path.len(), buffer.as_mut_ptr(), buffer.len()) };
    if size == FOLDER {
        return Err(ErrorKind::IsADirectory.into());
    }
    size.try_into().map_err(|_| io::Error::new(ErrorKind::NotFound, "no such file or directory"))
}

/// The contents of a file that the host has chosen.
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; copy_into(&mut [], path)?];
    copy_into(&mut bytes, path)?;
    Ok(bytes)
}

fn unsupported<T>() -> io::Result<T> {
    Err(io::Error::new(ErrorKind::Unsupported, "a browser has no file system"))
}

pub struct File(Mutex<Cursor<Vec<u8>>>);

impl Read for &File {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        lock(&self.0).read(buffer)
    }
}

impl Seek for &File {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        lock(&self.0).seek(position)
    }
}

impl Write for &File {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        unsupported()
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub enum Folder {}

impl Folder {
    pub fn open(_: &Path) -> io::Result<Self> {
        unsupported()
    }
}

/// Where a file is.
#[derive(Clone, Copy)]
pub enum Place<'a> {
    Anywhere(&'a Path),
    Inside(&'a Folder, &'a Path),
}

impl<'a> Place<'a> {
    fn path(self) -> &'a Path {
        match self {
            Self::Anywhere(path) => path,
            Self::Inside(folder, _path) => match *folder {},
        }
    }

    pub fn open(self, writing: Option<Writing>, _waits: bool) -> io::Result<File> {
        let bytes = if writing.is_some() { unsupported() } else { read_file(self.path()) }?;
        Ok(File(Mutex::new(Cursor::new(bytes))))
    }

    pub fn facts(self) -> io::Result<Facts> {
        match copy_into(&mut [], self.path()) {
            Err(error) if error.kind() == ErrorKind::IsADirectory => {
                Ok(Facts { is_folder: true, bytes: 0 })
            }
            size => Ok(Facts { is_folder: false, bytes: size? as u64 }),
        }
    }

    pub fn check_entry(self) -> io::Result<()> {
        Ok(())
    }

    pub fn lacks_peer(self, _: &io::Error) -> bool {
        false
    }

    pub fn list(self) -> io::Result<Vec<OsString>> {
        unsupported()
    }

    pub fn remove_file(self) -> io::Result<()> {
        unsupported()
    }

    pub fn create_folders(self) -> io::Result<()> {
        unsupported()
    }

    pub fn remove_folder(self) -> io::Result<()> {
        unsupported()
    }

    pub fn rename(self, _to: Place<'_>) -> io::Result<()> {
        unsupported()
    }
}

pub fn kind_of(_: &File) -> io::Result<FileKind> {
    Ok(FileKind::Plain)
}

pub fn current_folder() -> io::Result<PathBuf> {
    Ok("/".into())
}

/// There are no symbolic links, so the path's text decides.
pub fn canonical(path: &Path) -> io::Result<PathBuf> {
    let mut whole = current_folder()?;
    for part in path.components() {
        match part {
            Component::ParentDir => _ = whole.pop(),
            Component::CurDir => {}
            part => whole.push(part),
        }
    }
    Ok(whole)
}

pub fn lacks_descriptors(_: &io::Error) -> bool {
    false
}
