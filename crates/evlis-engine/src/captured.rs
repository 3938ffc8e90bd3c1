//! What a program prints, for a tool that judges it.

use std::io::Write;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The last few megabytes that a program has printed, so that endless output takes bounded memory.
#[derive(Clone, Default)]
pub struct Captured(Arc<Mutex<Vec<u8>>>);

impl Captured {
    const MAX_BYTES: usize = 4 << 20;

    fn bytes(&self) -> MutexGuard<'_, Vec<u8>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What has been printed since the last call.
    pub fn take(&self) -> String {
        String::from_utf8_lossy(&std::mem::take(&mut *self.bytes())).into_owned()
    }
}

impl Write for Captured {
    fn write(&mut self, more: &[u8]) -> std::io::Result<usize> {
        let mut bytes = self.bytes();
        bytes.extend_from_slice(more);
        if bytes.len() > 2 * Self::MAX_BYTES {
            let excess = bytes.len() - Self::MAX_BYTES;
            bytes.drain(..excess);
        }
        Ok(more.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
