//! Where an input port gets more from, once its buffer has been read.

use std::io::{ErrorKind, Read, SeekFrom};
use std::sync::Arc;

use super::decoding::{Decoder, Invalid};
use super::demand::Progress;
use super::{BUFFER_BYTES, Source};
use crate::limits::Alarm;
use crate::{Error, Result};

/// The size of a file's reads until one has been filled, so that a small file is cheap to open.
const FIRST_READ_BYTES: usize = 4 << 10;

pub(super) enum Origin {
    /// Standard input, with the alarm that interrupts a blocked or endless read.
    Console(Box<dyn Read + Send>, Arc<Alarm>),
    /// A file, and whether more of it may be read than is needed.
    File(Source, bool),
    /// A bytevector, all of which is in the supply from the start.
    Memory,
    /// A custom port, which the library feeds.
    Custom(Progress),
}

pub(super) struct Supply {
    pub origin: Origin,
    /// The bytes from `start` up to `end` have yet to be passed on. The rest are room to read into,
    /// which is kept so that it need not be cleared for each read.
    incoming: Vec<u8>,
    start: usize,
    end: usize,
    /// Whether the origin has given an end of file that the program has yet to meet.
    pub has_ended: bool,
    /// With none, bytes are passed on as they are.
    pub decoder: Option<Decoder>,
    /// Set when a read has failed because the decoder asked for an exception.
    pub has_met_invalid_bytes: bool,
}

impl Supply {
    pub fn new(origin: Origin, decoder: Option<Decoder>) -> Box<Self> {
        let (incoming, start, end, has_ended, has_met_invalid_bytes) = Default::default();
        Box::new(Self { origin, incoming, start, end, has_ended, decoder, has_met_invalid_bytes })
    }

    pub fn in_memory(bytes: Vec<u8>, start: usize) -> Box<Self> {
        let mut supply = Self::new(Origin::Memory, None);
        (supply.start, supply.end, supply.incoming) = (start, bytes.len(), bytes);
        supply
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.incoming.len() + self.decoder.as_ref().map_or(0, Decoder::bytes)
    }

    /// How many bytes have come from the origin and have not been passed on.
    pub fn pending(&self) -> usize {
        self.end - self.start
    }

    /// Moves bytes to the port's buffer until it grows, without asking the origin for more. Returns
    /// whether it grew. Invalid bytes are left where they are.
    pub fn pass_on(&mut self, buffer: &mut Vec<u8>) -> std::result::Result<bool, Invalid> {
        let before = buffer.len();
        while buffer.len() == before {
            let pending = &self.incoming[self.start..self.end];
            let used = if let Some(decoder) = &mut self.decoder {
                let piece = &pending[..pending.len().min(BUFFER_BYTES)];
                decoder.decode(piece, self.has_ended && piece.len() == pending.len(), buffer)?
            } else {
                buffer.extend_from_slice(pending);
                pending.len()
            };
            if used == 0 {
                return Ok(false);
            }
            self.start += used;
        }
        Ok(true)
    }

    /// Adds to the port's buffer, which needs `wanted` more bytes. Returns false at an end of file.
    pub fn extend(&mut self, buffer: &mut Vec<u8>, wanted: usize) -> Result<bool> {
        loop {
            match self.pass_on(buffer) {
                Ok(true) => return Ok(true),
                // A terminal or a custom port can go on after an end of file.
                Ok(false) if std::mem::take(&mut self.has_ended) => return Ok(false),
                Ok(false) if matches!(self.origin, Origin::Custom(_)) => return Ok(false),
                Ok(false) => self.has_ended = self.read(wanted)? == 0,
                Err(Invalid(length)) => {
                    self.start += length;
                    self.has_met_invalid_bytes = true;
                    return Err(Error::new("the input is not in the port's encoding", &[]));
                }
            }
        }
    }

    fn read(&mut self, wanted: usize) -> Result<usize> {
        let (reader, alarm, first_size, most): (&mut dyn Read, _, _, _) = match &mut self.origin {
            // Rust buffers a small read of standard input, where a poll would not see the rest.
            Origin::Console(reader, alarm) => (reader, Some(&*alarm), BUFFER_BYTES, usize::MAX),
            Origin::File(file, true) => (file, None, FIRST_READ_BYTES, usize::MAX),
            Origin::File(file, false) => (file, None, FIRST_READ_BYTES, wanted.max(1)),
            Origin::Memory | Origin::Custom(_) => return Ok(0),
        };
        self.incoming.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        self.incoming.resize(self.incoming.len().max(first_size), 0);
        let room = &mut self.incoming[self.end..];
        let most = most.min(room.len());
        let count = loop {
            alarm.map_or(Ok(()), |alarm| alarm.check())?;
            match reader.read(&mut room[..most]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result?.min(most),
            }
        };
        self.end += count;
        if self.end == self.incoming.len() {
            self.incoming.resize(BUFFER_BYTES.max(self.end), 0);
        }
        Ok(count)
    }

    /// Puts `before` and `after` on either side of the pending bytes.
    pub fn surround(&mut self, before: &[u8], after: &[u8]) {
        self.incoming = [before, &self.incoming[self.start..self.end], after].concat();
        (self.start, self.end) = (0, self.incoming.len());
    }

    /// How far into the origin the next pending byte is. A custom port's position is the library's
    /// to find, so for one of those the count is from there.
    pub fn position(&mut self) -> Option<i64> {
        let fetched = match &mut self.origin {
            Origin::Console(..) => return None,
            Origin::File(file, _) => file.seek(SeekFrom::Current(0)).ok()? as i64,
            Origin::Memory => self.end as i64,
            Origin::Custom(_) => 0,
        };
        Some(fetched - self.pending() as i64)
    }

    /// Moves to a position, unless it is invalid. The caller must then empty the port's buffer.
    pub fn set_position(&mut self, position: usize) -> Option<()> {
        match &mut self.origin {
            Origin::Console(..) => return None,
            Origin::File(file, _) => _ = file.seek(SeekFrom::Start(position as u64)).ok()?,
            Origin::Memory => (position <= self.end).then_some(())?,
            Origin::Custom(progress) => *progress = Progress::default(),
        }
        self.start = if matches!(self.origin, Origin::Memory) { position } else { self.end };
        self.has_ended = false;
        if let Some(decoder) = &mut self.decoder {
            decoder.restart(position == 0);
        }
        Some(())
    }
}
