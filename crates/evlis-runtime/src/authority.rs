//! What a program may do outside its heap. It starts with nothing.
//!
//! Every use of the file system on a program's behalf goes through [`Authority`].

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use cap_std::fs::Dir;

use crate::denial::{denial, is_denial};
use crate::limits::{ALARM_CHECK_INTERVAL, Alarm};
use crate::platform::descriptor::{self, Descriptor};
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
pub(crate) struct Writing {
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
    handle: Dir,
    access: Access,
}

/// What a program may learn about a file without opening it.
pub struct Facts {
    pub is_folder: bool,
    pub bytes: u64,
}

/// Makes a path absolute. Only a leading `..` can be resolved without looking at symbolic links.
pub(crate) fn from_root(path: &Path) -> io::Result<PathBuf> {
    let mut whole = if path.is_absolute() { PathBuf::new() } else { std::env::current_dir()? };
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
        let names = [from_root(path)?, path.canonicalize()?];
        let handle = Dir::open_ambient_dir(path, cap_std::ambient_authority())?;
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

    /// Calls `anywhere` if the program may use all files. Otherwise calls `inside` with a granted
    /// folder and a relative path, which cannot escape that folder by `..` or by a symbolic link.
    fn at<T>(
        &self,
        path: &Path,
        access: Access,
        anywhere: impl FnOnce(&Path) -> io::Result<T>,
        inside: impl Fn(&Dir, &Path) -> io::Result<T>,
    ) -> io::Result<T> {
        let path = &self.resolved(path);
        if self.has(Capability::Files) {
            return anywhere(path);
        }
        let whole = from_root(path)?;
        let folders = self.folders.iter().filter(|folder| folder.access == access);
        let mut attempts = folders.filter_map(|folder| {
            let rest = folder.names.iter().find_map(|name| whole.strip_prefix(name).ok())?;
            Some(inside(&folder.handle, &Path::new(".").join(rest)))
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
            && let Err(error) = self.at(
                path,
                Access::Read,
                |_| Ok(()),
                |folder, path| folder.metadata(path).map(drop),
            )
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
        let (mut plain, mut confined) = (File::options(), cap_std::fs::OpenOptions::new());
        let writes = writing.is_some();
        let access = if writes { Access::Write } else { Access::Read };
        let Writing { creates, must_be_new, truncates, reads } =
            writing.unwrap_or(Writing { reads: true, ..Writing::default() });
        plain.read(reads).write(writes).create(creates).create_new(must_be_new).truncate(truncates);
        confined
            .read(reads)
            .write(writes)
            .create(creates)
            .create_new(must_be_new)
            .truncate(truncates);
        let waits = !(alarm.is_watched() && descriptor::without_waiting(&mut plain, &mut confined));
        loop {
            let inside =
                |folder: &Dir, path: &Path| Ok(folder.open_with(path, &confined)?.into_std());
            match self.at(path, access, |path| plain.open(path), inside) {
                Err(error) if error.kind() == ErrorKind::WouldBlock && !waits => {}
                Err(error) if descriptor::lacks_peer(&error) && self.is_fifo(path, access) => {}
                result => return Ok((result?, waits)),
            }
            alarm.check_io()?;
            std::thread::sleep(ALARM_CHECK_INTERVAL);
        }
    }

    #[cfg(unix)]
    fn is_fifo(&self, path: &Path, access: Access) -> bool {
        use cap_std::fs::FileTypeExt;
        let anywhere = |path: &Path| Ok(descriptor::is_fifo(path.metadata()?.file_type()));
        let inside = |folder: &Dir, path: &Path| Ok(folder.metadata(path)?.file_type().is_fifo());
        self.at(path, access, anywhere, inside).unwrap_or(false)
    }

    #[cfg(not(unix))]
    fn is_fifo(&self, _: &Path, _: Access) -> bool {
        false
    }

    /// Returns `None` if there is no such file. Either read or write access is enough.
    pub fn facts(&self, path: &Path) -> io::Result<Option<Facts>> {
        let look = |access| {
            self.at(
                path,
                access,
                |path| {
                    path.metadata()
                        .map(|about| Facts { is_folder: about.is_dir(), bytes: about.len() })
                },
                |folder, path| {
                    folder
                        .metadata(path)
                        .map(|about| Facts { is_folder: about.is_dir(), bytes: about.len() })
                },
            )
        };
        // A look-up in a granted folder needs a descriptor, and running out must not read as "no
        // file".
        let found = |facts: io::Result<Facts>| match facts {
            Err(error) if crate::platform::lacks_descriptors(&error) => Err(error),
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
        let names: Vec<OsString> = self.at(
            path,
            Access::Read,
            |path| path.read_dir()?.map(|entry| Ok(entry?.file_name())).collect(),
            |folder, path| folder.read_dir(path)?.map(|entry| Ok(entry?.file_name())).collect(),
        )?;
        let mut names: Vec<_> =
            names.iter().map(|name| name.to_string_lossy().into_owned()).collect();
        names.sort();
        Ok(names)
    }

    pub(crate) fn remove_file(&self, path: &Path) -> io::Result<()> {
        self.at(
            path,
            Access::Write,
            |path| std::fs::remove_file(path),
            |folder, path| folder.remove_file(path),
        )
    }

    pub(crate) fn create_folders(&self, path: &Path) -> io::Result<()> {
        self.at(
            path,
            Access::Write,
            |path| std::fs::create_dir_all(path),
            |folder, path| folder.create_dir_all(path),
        )
    }

    pub(crate) fn remove_folder(&self, path: &Path) -> io::Result<()> {
        self.at(
            path,
            Access::Write,
            |path| std::fs::remove_dir(path),
            |folder, path| folder.remove_dir(path),
        )
    }

    /// Needs read access to the old path too, since the move could put the file where it can be
    /// read.
    pub(crate) fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        self.at(
            from,
            Access::Read,
            |_| Ok(()),
            |folder, path| folder.symlink_metadata(path).map(drop),
        )?;
        self.at(
            from,
            Access::Write,
            |from| std::fs::rename(from, self.resolved(to)),
            |old, from| self.at(to, Access::Write, |_| Ok(()), |new, to| old.rename(from, new, to)),
        )
    }
}
