//! What a program may do outside its heap. It starts with nothing.
//!
//! Every use of the file system on a program's behalf goes through [`Authority`].

use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use crate::denial::{denial, is_denial};
use crate::limits::{ALARM_CHECK_INTERVAL, Alarm};
use crate::platform::descriptor::Descriptor;
use crate::platform::files::{self, File, OPENS_WITHOUT_WAITING, Place};
use crate::port::Source;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Capability {
    /// Access to every file. Without this, a program has only the folders that it was granted.
    Files,
    Environment,
    Processes,
    Clock,
    Exit,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
}

/// How a file is opened for writing.
#[derive(Clone, Copy, Default)]
pub struct Writing {
    pub creates: bool,
    pub must_be_new: bool,
    pub truncates: bool,
    pub reads: bool,
}

impl Writing {
    /// Replaces any file that exists.
    pub const AFRESH: Self =
        Self { creates: true, must_be_new: false, truncates: true, reads: false };
}

#[derive(Default)]
pub struct Authority {
    capabilities: u8,
    /// The shortest paths come first, so that the outermost folder, which allows the most `..`, is
    /// tried first.
    folders: Vec<Folder>,
    /// The folder in which the program starts, if that is not the process's.
    pub start_folder: PathBuf,
    /// Where relative paths start. It is empty until the program moves, and absolute afterwards.
    /// The process's own directory never changes, since other engines share it.
    pub(crate) working_folder: PathBuf,
}

struct Folder {
    /// The path as it was granted, and the same path with symbolic links resolved.
    names: [PathBuf; 2],
    handle: files::Folder,
    access: Access,
}

/// What a program may learn about a file without opening it.
pub struct Facts {
    pub is_folder: bool,
    pub bytes: u64,
}

/// Makes a path absolute. Only a leading `..` can be resolved without looking at symbolic links.
pub(crate) fn from_root(path: &Path) -> io::Result<PathBuf> {
    let mut whole = if path.is_absolute() { PathBuf::new() } else { files::current_folder()? };
    let mut parts = path.components().filter(|part| *part != Component::CurDir).peekable();
    while parts.next_if_eq(&Component::ParentDir).is_some() {
        whole.pop();
    }
    whole.extend(parts);
    Ok(whole)
}

impl Authority {
    /// The host's own authority, for a file that the host has chosen.
    pub fn over_all_files() -> Self {
        let mut authority = Self::default();
        authority.grant(Capability::Files);
        authority
    }

    pub fn grant(&mut self, capability: Capability) {
        self.capabilities |= 1 << capability as u8;
    }

    pub fn grant_folder(&mut self, path: &Path, access: Access) -> io::Result<()> {
        let names = [from_root(path)?, files::canonical(path)?];
        let handle = files::Folder::open(path)?;
        self.folders.push(Folder { names, handle, access });
        self.folders.sort_by_key(|folder| folder.names[1].as_os_str().len());
        Ok(())
    }

    fn has(&self, capability: Capability) -> bool {
        self.capabilities & 1 << capability as u8 != 0
    }

    #[inline]
    pub(crate) fn require(&self, capability: Capability) -> Result<()> {
        let action = match capability {
            _ if self.has(capability) => return Ok(()),
            Capability::Files => "looking at the whole file system",
            Capability::Environment => "reading the environment",
            Capability::Processes => "running a process",
            Capability::Clock => "reading the clock",
            Capability::Exit => "ending the process",
        };
        Err(Error::new(denial(action).to_string(), &[]))
    }

    fn resolved(&self, path: &Path) -> PathBuf {
        self.start_folder.join(&self.working_folder).join(path)
    }

    /// Calls `action` with the path's place. Unless the program may use all files, that is inside a
    /// granted folder.
    fn at<T>(
        &self,
        path: &Path,
        access: Access,
        action: impl Fn(Place<'_>) -> io::Result<T>,
    ) -> io::Result<T> {
        let path = &self.resolved(path);
        if self.has(Capability::Files) {
            return action(Place::Anywhere(path));
        }
        let whole = from_root(path)?;
        let folders = self.folders.iter().filter(|folder| folder.access == access);
        let mut attempts = folders.filter_map(|folder| {
            let rest = folder.names.iter().find_map(|name| whole.strip_prefix(name).ok())?;
            Some(action(Place::Inside(&folder.handle, &Path::new(".").join(rest))))
        });
        // `cap-std` reports an escape from the folder as a denial that has no OS error number.
        let has_left = |error: &io::Error| {
            error.kind() == ErrorKind::PermissionDenied && error.raw_os_error().is_none()
        };
        attempts.find(|attempt| !attempt.as_ref().is_err_and(has_left)).unwrap_or_else(|| {
            Err(denial(if access == Access::Read { "reading" } else { "writing" }))
        })
    }

    /// Opens a file for reading. The alarm interrupts any wait to open it or to read from it.
    pub fn open(&self, path: &Path, alarm: &Arc<Alarm>) -> io::Result<Source> {
        let (file, has_waited) = self.open_for(None, path, alarm)?;
        Source::new(file, alarm, has_waited)
    }

    /// Opens a file for writing. To read it too, the program must be allowed to.
    pub(crate) fn create(
        &self,
        path: &Path,
        writing: Writing,
        alarm: &Alarm,
    ) -> io::Result<Arc<Descriptor>> {
        if writing.reads
            && !self.has(Capability::Files)
            && let Err(error) = self.at(path, Access::Read, |place| place.facts())
            && error.kind() != ErrorKind::NotFound
        {
            return Err(error);
        }
        let (file, has_waited) = self.open_for(Some(writing), path, alarm)?;
        Ok(Descriptor::of_file(file, !has_waited).into())
    }

    /// Opens a file for reading, unless `writing` is given. Also returns whether it was opened in
    /// blocking mode, which waits for a FIFO's other end.
    fn open_for(
        &self,
        writing: Option<Writing>,
        path: &Path,
        alarm: &Alarm,
    ) -> io::Result<(File, bool)> {
        let access = if writing.is_some() { Access::Write } else { Access::Read };
        let waits = !(OPENS_WITHOUT_WAITING && alarm.is_watched());
        let attempt = |place: Place<'_>| match place.open(writing, waits) {
            Err(error) if error.kind() == ErrorKind::WouldBlock && !waits => Ok(None),
            Err(error) if place.lacks_peer(&error) => Ok(None),
            result => result.map(Some),
        };
        loop {
            if let Some(file) = self.at(path, access, attempt)? {
                return Ok((file, waits));
            }
            alarm.check_io()?;
            std::thread::sleep(ALARM_CHECK_INTERVAL);
        }
    }

    /// Returns `None` if there is no such file. Either read or write access is enough.
    pub fn facts(&self, path: &Path) -> io::Result<Option<Facts>> {
        let look = |access| self.at(path, access, |place| place.facts());
        // A look-up in a granted folder needs a descriptor, and running out must not read as "no
        // file".
        let found = |facts: io::Result<Facts>| match facts {
            Err(error) if files::lacks_descriptors(&error) => Err(error),
            facts => Ok(facts.ok()),
        };
        match look(Access::Read) {
            Err(error) if is_denial(&error) => match look(Access::Write) {
                Err(second) if is_denial(&second) => Err(error),
                facts => found(facts),
            },
            facts => found(facts),
        }
    }

    /// Also returns false if the program is not allowed to look at the path.
    pub fn is_file(&self, path: &Path) -> bool {
        matches!(self.facts(path), Ok(Some(Facts { is_folder: false, .. })))
    }

    /// The names in a folder, in order.
    pub fn list(&self, path: &Path) -> io::Result<Vec<String>> {
        let names = self.at(path, Access::Read, |place| place.list())?;
        let mut names: Vec<_> =
            names.iter().map(|name| name.to_string_lossy().into_owned()).collect();
        names.sort();
        Ok(names)
    }

    pub(crate) fn remove_file(&self, path: &Path) -> io::Result<()> {
        self.at(path, Access::Write, |place| place.remove_file())
    }

    pub(crate) fn create_folders(&self, path: &Path) -> io::Result<()> {
        self.at(path, Access::Write, |place| place.create_folders())
    }

    pub(crate) fn remove_folder(&self, path: &Path) -> io::Result<()> {
        self.at(path, Access::Write, |place| place.remove_folder())
    }

    /// Needs read access to the old path too, since the move could put the file where it can be
    /// read.
    pub(crate) fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        self.at(from, Access::Read, |place| place.check_entry())?;
        self.at(from, Access::Write, |from| self.at(to, Access::Write, |to| from.rename(to)))
    }
}
