//! Output ports.

use std::io::{ErrorKind, Write};

use super::{BUFFER_BYTES, Contents};
use crate::{Fault, Result};

/// What a shell reports for a process that a closed pipe has ended.
const BROKEN_PIPE_STATUS: i32 = 141;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Buffering {
    Block,
    Line,
    None,
}

pub struct OutputPort {
    pub(crate) contents: Contents,
    pub(crate) is_open: bool,
    pub(crate) buffering: Buffering,
    /// Without one, the port accumulates everything for `get-output-string`.
    sink: Option<Box<dyn Write + Send>>,
    buffer: Vec<u8>,
    last_flushed: Option<u8>,
}

impl OutputPort {
    pub fn in_memory(contents: Contents) -> Self {
        Self {
            contents,
            is_open: true,
            buffering: Buffering::Block,
            sink: None,
            last_flushed: None,
            buffer: Vec::new(),
        }
    }

    pub fn to_writer(
        sink: Box<dyn Write + Send>,
        contents: Contents,
        buffering: Buffering,
    ) -> Self {
        Self {
            contents,
            is_open: true,
            buffering,
            sink: Some(sink),
            last_flushed: None,
            buffer: Vec::new(),
        }
    }

    pub(crate) fn is_in_memory(&self) -> bool {
        self.sink.is_none()
    }

    #[inline]
    pub fn has_buffered(&self) -> bool {
        !self.buffer.is_empty()
    }

    pub fn is_in_mid_line(&self) -> bool {
        self.buffer.last().copied().or(self.last_flushed).is_some_and(|byte| byte != b'\n')
    }

    pub(crate) fn written(&self) -> &[u8] {
        &self.buffer
    }

    /// Adds a byte if that needs neither a flush nor more memory.
    #[inline]
    pub(crate) fn try_push(&mut self, byte: u8) -> bool {
        let fits = self.buffering == Buffering::Block && self.buffer.len() < self.buffer.capacity();
        if fits {
            self.buffer.push(byte);
        }
        fits
    }

    /// Gives how many bytes the port's memory grew by.
    pub fn write(&mut self, bytes: &[u8]) -> Result<usize> {
        if self.buffer.len() + bytes.len() > BUFFER_BYTES {
            self.flush()?;
        }
        let capacity = self.buffer.capacity();
        self.buffer.extend_from_slice(bytes);
        match self.buffering {
            Buffering::Line if bytes.contains(&b'\n') => self.flush()?,
            Buffering::None => self.flush()?,
            _ => {}
        }
        Ok(self.buffer.capacity() - capacity)
    }

    pub fn flush(&mut self) -> Result<()> {
        let Some(sink) = self.sink.as_mut().filter(|_| !self.buffer.is_empty()) else {
            return Ok(());
        };
        let result = sink.write_all(&self.buffer).and_then(|()| sink.flush());
        self.last_flushed = self.buffer.last().copied();
        self.buffer.clear();
        result.map_err(|error| match error.kind() {
            ErrorKind::BrokenPipe => Fault::Exit(BROKEN_PIPE_STATUS).into(),
            _ => error.into(),
        })
    }

    pub(crate) fn close(&mut self) -> Result<()> {
        self.is_open = false;
        let flushed = self.flush();
        if let Some(sink) = &mut self.sink {
            *sink = Box::new(std::io::sink());
            self.buffer = Vec::new();
        }
        flushed
    }
}

impl Drop for OutputPort {
    fn drop(&mut self) {
        // The port is unreachable, so there is no one left to tell about a failure.
        let _ = self.flush();
    }
}
