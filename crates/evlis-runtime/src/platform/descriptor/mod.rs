//! System calls on an open file, in blocking and non-blocking forms.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(not(unix), path = "other.rs")]
mod system;

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::OnceLock;

use super::files::File;

/// The size of a file's buffer.
pub(crate) const BUFFER_BYTES: usize = 32 << 10;

pub struct Descriptor {
    stream: Stream,
    /// Whether a plain call can never block on another process. It is found out when first needed.
    never_blocks: OnceLock<bool>,
    /// Set once the system has rejected a non-blocking write, so that writes must go in small
    /// pieces.
    #[cfg(target_os = "linux")]
    needs_pieces: std::sync::atomic::AtomicBool,
}

enum Stream {
    Output(io::Stdout),
    Errors(io::Stderr),
    File(File),
}

impl Descriptor {
    fn new(stream: Stream, never_blocks: OnceLock<bool>) -> Self {
        Self {
            stream,
            never_blocks,
            #[cfg(target_os = "linux")]
            needs_pieces: false.into(),
        }
    }

    pub(crate) fn standard_output() -> Self {
        Self::new(Stream::Output(io::stdout()), OnceLock::new())
    }

    pub(crate) fn standard_error() -> Self {
        Self::new(Stream::Errors(io::stderr()), OnceLock::new())
    }

    pub(crate) fn of_file(file: File, is_known_prompt: bool) -> Self {
        Self::new(Stream::File(file), if is_known_prompt { true.into() } else { OnceLock::new() })
    }

    /// Flushes Rust's own standard output, so that what the host has printed comes first.
    pub(crate) fn follow_host(&self) -> io::Result<()> {
        match &self.stream {
            Stream::Output(output) => output.lock().flush(),
            _ => Ok(()),
        }
    }

    pub(crate) fn seek(&self, position: SeekFrom) -> io::Result<u64> {
        match &self.stream {
            Stream::File(file) => (&*file).seek(position),
            _ => Err(io::ErrorKind::Unsupported.into()),
        }
    }

    pub(crate) fn read(&self, buffer: &mut [u8]) -> io::Result<usize> {
        match &self.stream {
            Stream::File(file) => (&*file).read(buffer),
            _ => Err(io::ErrorKind::Unsupported.into()),
        }
    }
}

/// Whether the same call is worth making again.
pub(crate) fn is_temporary(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted)
}
