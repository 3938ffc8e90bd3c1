//! I/O on files, pipes and terminals, which may block.
//!
//! While a deadline or an interrupt is possible, no call here blocks for long without checking the
//! alarm. Otherwise each is a plain blocking system call.

use std::io::{self, ErrorKind, Read, SeekFrom};
use std::sync::Arc;
use std::time::Duration;

use crate::limits::{ALARM_CHECK_INTERVAL, Alarm};
use crate::platform::FileKind;
use crate::platform::descriptor::{Descriptor, is_temporary};
use crate::platform::files::{File, kind_of};

/// How long output may still block after the alarm, so that a reader that keeps up gets all of it.
const GRACE: Duration = Duration::from_millis(100);

/// A file that is open for reading.
pub struct Source {
    descriptor: Arc<Descriptor>,
    alarm: Arc<Alarm>,
    /// A byte that was consumed while checking whether a FIFO has a writer.
    first_byte: Option<u8>,
}

impl Source {
    /// If the file is a FIFO that was opened in non-blocking mode, this first waits for a writer,
    /// as a blocking open would have.
    pub(crate) fn new(file: File, alarm: &Arc<Alarm>, has_waited: bool) -> io::Result<Self> {
        let kind = kind_of(&file)?;
        if kind == FileKind::Folder {
            return Err(ErrorKind::IsADirectory.into());
        }
        let descriptor = Descriptor::of_file(file, !has_waited || kind == FileKind::Plain).into();
        let mut source = Self { descriptor, alarm: alarm.clone(), first_byte: None };
        if !has_waited && kind == FileKind::Fifo {
            source.await_writer()?;
        }
        Ok(source)
    }

    /// Reads the file that an input/output port writes.
    pub(crate) fn sharing(descriptor: &Arc<Descriptor>, alarm: &Arc<Alarm>) -> Self {
        Self { descriptor: descriptor.clone(), alarm: alarm.clone(), first_byte: None }
    }

    pub(super) fn seek(&self, position: SeekFrom) -> io::Result<u64> {
        self.descriptor.seek(position)
    }

    /// Waits for a writer. A read returns zero bytes while there is none, and `WouldBlock` once
    /// there is one that has not written yet.
    fn await_writer(&mut self) -> io::Result<()> {
        let mut byte = [0];
        loop {
            match self.descriptor.read(&mut byte) {
                Ok(0) if self.descriptor.is_readable_within(ALARM_CHECK_INTERVAL) => return Ok(()),
                Ok(0) => self.alarm.check_io()?,
                Ok(_) => break,
                Err(error) if is_temporary(&error) => return Ok(()),
                Err(error) => return Err(error),
            }
        }
        self.first_byte = Some(byte[0]);
        Ok(())
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(first) = buffer.first_mut()
            && let Some(byte) = self.first_byte.take()
        {
            *first = byte;
            return Ok(1);
        }
        let mut must_ask = self.alarm.is_watched() && !self.descriptor.never_blocks();
        loop {
            self.alarm.check_io()?;
            if !must_ask || self.descriptor.is_readable_within(ALARM_CHECK_INTERVAL) {
                match self.descriptor.read(buffer) {
                    Err(error) if is_temporary(&error) => must_ask = true,
                    result => return result,
                }
            }
        }
    }
}

/// Writes all of `bytes`. Each system call that writes is made through `around`.
pub(super) fn send(
    descriptor: &Descriptor,
    alarm: &Alarm,
    mut bytes: &[u8],
    around: impl Fn(&dyn Fn() -> io::Result<usize>) -> io::Result<usize>,
) -> io::Result<()> {
    descriptor.follow_host()?;
    while !bytes.is_empty() {
        let write = || match alarm.is_watched() {
            true => descriptor.write_at_once(bytes),
            false => descriptor.write(bytes),
        };
        match around(&write) {
            Ok(0) => return Err(ErrorKind::WriteZero.into()),
            Ok(count) => bytes = &bytes[count..],
            Err(error) if !is_temporary(&error) => return Err(error),
            Err(_) if alarm.has_rung_for(GRACE) => alarm.check_io()?,
            Err(_) => _ = descriptor.is_writable_within(ALARM_CHECK_INTERVAL),
        }
    }
    Ok(())
}
