//! Non-blocking I/O on Unix. The standard streams are shared with other processes, so their flags
//! are never changed.
//!
//! Nothing here allocates or waits for a lock, so a signal handler may write.

use std::io;
use std::os::fd::{AsFd, BorrowedFd};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;

use super::{Descriptor, Stream};

/// A pipe that polls as writable accepts this many bytes without blocking.
const PIPE_BUF: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };

impl Descriptor {
    fn fd(&self) -> BorrowedFd<'_> {
        match &self.stream {
            Stream::Output(output) => output.as_fd(),
            Stream::Errors(errors) => errors.as_fd(),
            Stream::File(file) => file.as_fd(),
        }
    }

    fn is_regular_file(&self) -> bool {
        rustix::fs::fstat(self.fd())
            .is_ok_and(|about| rustix::fs::FileType::from_raw_mode(about.st_mode).is_file())
    }

    pub(crate) fn never_blocks(&self) -> bool {
        *self.never_blocks.get_or_init(|| self.is_regular_file())
    }

    /// A failure counts as ready, since the call that follows will explain it.
    fn is_ready_within(&self, event: PollFlags, timeout: Duration) -> bool {
        let timeout = Timespec::try_from(timeout).unwrap_or_default();
        let ready = poll(&mut [PollFd::new(&self.fd(), event)], Some(&timeout));
        !matches!(ready, Ok(0) | Err(Errno::INTR))
    }

    pub(crate) fn is_readable_within(&self, timeout: Duration) -> bool {
        self.is_ready_within(PollFlags::IN, timeout)
    }

    pub(crate) fn is_writable_within(&self, timeout: Duration) -> bool {
        self.is_ready_within(PollFlags::OUT, timeout)
    }

    pub(crate) fn write(&self, bytes: &[u8]) -> io::Result<usize> {
        Ok(rustix::io::write(self.fd(), bytes)?)
    }

    /// Writes what there is room for, or fails with `WouldBlock`.
    pub(crate) fn write_at_once(&self, bytes: &[u8]) -> io::Result<usize> {
        if self.never_blocks() {
            return self.write(bytes);
        }
        #[cfg(target_os = "linux")]
        {
            use std::sync::atomic::Ordering::Relaxed;

            use rustix::io::{ReadWriteFlags, pwritev2};
            const AT_ITS_POSITION: u64 = u64::MAX;
            if !self.needs_pieces.load(Relaxed) {
                let bytes = [io::IoSlice::new(bytes)];
                match pwritev2(self.fd(), &bytes, AT_ITS_POSITION, ReadWriteFlags::NOWAIT) {
                    result @ (Ok(_) | Err(Errno::AGAIN | Errno::INTR)) => return Ok(result?),
                    Err(_) => self.needs_pieces.store(true, Relaxed),
                }
            }
        }
        self.write_piece(bytes)
    }

    /// Like [`Self::write_at_once`], but polls and writes at most `PIPE_BUF` bytes. It needs no
    /// set-up.
    pub(crate) fn write_piece(&self, bytes: &[u8]) -> io::Result<usize> {
        if !self.is_writable_within(Duration::ZERO) {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        self.write(&bytes[..bytes.len().min(PIPE_BUF)])
    }
}
