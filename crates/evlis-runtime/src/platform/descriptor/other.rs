//! The fallback for systems that cannot tell whether a call would block. Every call here may block.

use std::io::{self, Write};
use std::time::Duration;

use super::{Descriptor, Stream};

impl Descriptor {
    pub(crate) fn never_blocks(&self) -> bool {
        *self.never_blocks.get_or_init(|| true)
    }

    pub(crate) fn is_readable_within(&self, _: Duration) -> bool {
        true
    }

    pub(crate) fn is_writable_within(&self, _: Duration) -> bool {
        true
    }

    pub(crate) fn write(&self, bytes: &[u8]) -> io::Result<usize> {
        match &self.stream {
            Stream::Output(output) => {
                let mut output = output.lock();
                output.write_all(bytes).and_then(|()| output.flush()).map(|()| bytes.len())
            }
            Stream::Errors(errors) => errors.lock().write(bytes),
            Stream::File(file) => (&*file).write(bytes),
        }
    }

    pub(crate) fn write_at_once(&self, bytes: &[u8]) -> io::Result<usize> {
        self.write(bytes)
    }

    pub(crate) fn write_piece(&self, bytes: &[u8]) -> io::Result<usize> {
        self.write(bytes)
    }
}
