//! Input ports.

use std::io::Read;
use std::sync::Arc;

use evlis_syntax::{CharSource, ReaderConfig};

use super::decoding::Decoder;
use super::demand::Progress;
use super::supply::{Origin, Supply};
use super::transcoding::Codec;
use super::{Buffering, Contents, Demand, Source, Transcoder};
use crate::limits::Alarm;
use crate::{Error, Halt, Result, utf8};

pub struct InputPort {
    /// What the buffer holds. Standard input changes this to suit each read.
    pub(crate) contents: Contents,
    pub(crate) is_open: bool,
    /// Output is flushed before this port waits, so that prompts appear.
    pub(crate) is_console: bool,
    /// The reader's settings, which directives such as `#!fold-case` change.
    pub(crate) reader_config: ReaderConfig,
    /// With none, the buffer holds all of the input.
    supply: Option<Box<Supply>>,
    /// How many more bytes may come from the supply for the datum that is being read.
    pub(crate) allowance: usize,
    pub(super) unread: Unread,
}

/// A port's buffer, of which the bytes from `position` on have yet to be read.
#[derive(Default)]
pub(crate) struct Unread {
    /// In a textual port, always whole characters of UTF-8.
    pub(super) buffer: Vec<u8>,
    pub(super) position: usize,
}

impl Unread {
    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        self.buffer.get(self.position..).unwrap_or_default()
    }

    #[inline(always)]
    pub fn consume(&mut self, bytes: usize) {
        self.position += bytes;
    }
}

impl InputPort {
    pub fn from_bytes(buffer: Vec<u8>, contents: Contents) -> Self {
        Self {
            contents,
            is_open: true,
            is_console: false,
            reader_config: ReaderConfig::default(),
            supply: None,
            allowance: usize::MAX,
            unread: Unread { buffer, position: 0 },
        }
    }

    fn supplied(origin: Origin, decoder: Option<Decoder>, contents: Contents) -> Self {
        Self {
            supply: Some(Supply::new(origin, decoder)),
            ..Self::from_bytes(Vec::new(), contents)
        }
    }

    pub(super) fn of_console(reader: Box<dyn Read + Send>, alarm: Arc<Alarm>) -> Self {
        let origin = Origin::Console(reader, alarm);
        Self {
            is_console: true,
            ..Self::supplied(origin, Some(Decoder::standard()), Contents::Text)
        }
    }

    pub(crate) fn of_file(file: Source, contents: Contents, buffering: Buffering) -> Self {
        let decoder = (contents == Contents::Text).then(Decoder::standard);
        Self::supplied(Origin::File(file, buffering != Buffering::None), decoder, contents)
    }

    pub(crate) fn custom(contents: Contents) -> Self {
        Self::supplied(Origin::Custom(Progress::default()), None, contents)
    }

    /// Closes this binary port, and returns a textual one that goes on from where it was.
    pub(crate) fn transcoded(&mut self, transcoder: Transcoder) -> Self {
        let unread = std::mem::take(&mut self.unread);
        let mut supply = match self.supply.take() {
            Some(mut supply) => {
                supply.surround(unread.bytes(), &[]);
                supply
            }
            None => Supply::in_memory(unread.buffer, unread.position),
        };
        supply.decoder = Some(Decoder::new(transcoder));
        let is_open = self.is_open;
        self.close();
        Self { supply: Some(supply), is_open, ..Self::from_bytes(Vec::new(), Contents::Text) }
    }

    /// Has standard input go on as text or as bytes. Any other port stays as it is.
    #[cold]
    pub(crate) fn adapt(&mut self, contents: Contents) {
        if let Some(supply) = self.supply.as_mut().filter(|_| self.is_console)
            && self.contents != contents
        {
            // Only text at the very start can have a byte-order mark.
            let mut decoder = Decoder::standard();
            decoder.is_at_start = false;
            supply.surround(std::mem::take(&mut self.unread).bytes(), &[]);
            supply.decoder = (contents == Contents::Text).then_some(decoder);
            self.contents = contents;
        }
    }

    pub(crate) fn close(&mut self) {
        let contents = if self.is_console { Contents::Text } else { self.contents };
        *self = Self { is_open: false, ..Self::from_bytes(Vec::new(), contents) };
    }

    pub(crate) fn buffer_bytes(&self) -> usize {
        self.unread.buffer.len() + self.supply.as_ref().map_or(0, |supply| supply.bytes())
    }

    #[inline]
    fn origin(&self) -> Option<&Origin> {
        self.supply.as_ref().map(|supply| &supply.origin)
    }

    pub(super) fn has_source(&self) -> bool {
        matches!(self.origin(), Some(Origin::Console(..) | Origin::File(..)))
    }

    #[inline]
    pub(crate) fn is_custom(&self) -> bool {
        matches!(self.origin(), Some(Origin::Custom(_)))
    }

    /// Whether what the port is fed goes into its buffer as text, and so must be valid UTF-8.
    pub(crate) fn passes_on_text(&self) -> bool {
        self.contents == Contents::Text
            && self.supply.as_ref().is_some_and(|it| it.decoder.is_none())
    }

    /// The codec, once any byte-order mark has been read.
    pub(super) fn settled_codec(&self) -> Option<Codec> {
        let decoder = self.supply.as_ref()?.decoder.as_ref()?;
        (!decoder.is_at_start).then_some(decoder.transcoder.codec)
    }

    /// Whether the last read failed on bytes for which the transcoder asks for an exception.
    pub(crate) fn take_decoding_error(&mut self) -> bool {
        self.supply.as_mut().is_some_and(|supply| std::mem::take(&mut supply.has_met_invalid_bytes))
    }

    /// The settings for reading a datum. With `as_r6rs` they are R6RS's, unless a directive has
    /// chosen a dialect of it.
    pub(crate) fn config_for(&self, as_r6rs: bool) -> ReaderConfig {
        let mut config = self.reader_config;
        if as_r6rs && !config.r6rs {
            (config.r6rs, config.strict_delimiters) = (true, true);
        }
        config
    }

    /// Whether a custom port can serve a read without being fed.
    pub(crate) fn can_meet(&mut self, demand: Demand) -> bool {
        let config = self.config_for(matches!(demand, Demand::Datum { as_r6rs: true, .. }));
        let Some(supply) = &mut self.supply else { return true };
        let Origin::Custom(progress) = &mut supply.origin else { return true };
        let mut progress = std::mem::take(progress);
        // The read must not meet the end of the buffer before it meets invalid bytes.
        let is_stuck = loop {
            match supply.pass_on(&mut self.unread.buffer) {
                Ok(true) => {}
                Ok(false) => break supply.has_ended,
                Err(_) => break true,
            }
        };
        let is_met =
            is_stuck || progress.finds(demand, self.unread.bytes(), self.unread.position, config);
        if !is_met {
            supply.origin = Origin::Custom(progress);
        }
        is_met
    }

    /// Removes all that has been fetched and not yet read.
    pub fn take_read_ahead(&mut self) -> Vec<u8> {
        let Some(supply) = &mut self.supply else { return Vec::new() };
        while let Ok(true) = supply.pass_on(&mut self.unread.buffer) {}
        let bytes = self.buffered().to_vec();
        self.consume(bytes.len());
        bytes
    }

    /// Puts bytes before those that have yet to be fetched. Gives whether the port took them.
    pub fn offer(&mut self, bytes: &[u8]) -> bool {
        self.drop_consumed();
        self.supply.as_mut().map(|supply| supply.surround(&[], bytes)).is_some()
    }

    /// Gives a custom port more input. No bytes mean an end of file.
    pub(crate) fn feed(&mut self, bytes: &[u8]) {
        self.drop_consumed();
        if let Some(supply) = &mut self.supply {
            supply.surround(&[], bytes);
            supply.has_ended = bytes.is_empty();
        }
    }

    /// Leaves for the next read the end of file that a look at a custom port has just met.
    pub(crate) fn put_back_end(&mut self) {
        if self.is_custom() {
            self.feed(&[]);
        }
    }

    /// Whether anything has been fetched that the program has not read.
    pub(super) fn has_read_ahead(&self) -> bool {
        !self.buffered().is_empty() || self.supply.as_ref().is_some_and(|it| it.pending() > 0)
    }

    /// The position in bytes, if the port has one. A custom port gives minus what it has read ahead.
    pub(crate) fn position(&mut self) -> Option<i64> {
        let Unread { buffer, position } = &self.unread;
        let Some(supply) = &mut self.supply else { return Some(*position as i64) };
        let unread = match &supply.decoder {
            Some(decoder) => decoder.bytes_behind(buffer, *position),
            None => buffer.len() - position,
        };
        Some(supply.position()? - unread as i64)
    }

    /// Moves to a position, unless it is invalid. A custom port only drops what it has read ahead.
    pub(crate) fn set_position(&mut self, position: usize) -> Option<()> {
        if let Some(supply) = &mut self.supply {
            return supply.set_position(position).map(|()| self.unread = Unread::default());
        }
        let rest = self.unread.buffer.get(position..)?;
        let splits = self.contents == Contents::Text && rest.first().is_some_and(utf8::continues);
        (!splits).then(|| self.unread.position = position)
    }

    #[inline]
    pub(crate) fn buffered(&self) -> &[u8] {
        self.unread.bytes()
    }

    #[inline]
    pub(crate) fn consume(&mut self, bytes: usize) {
        self.unread.consume(bytes);
    }

    /// Whether a read is sure not to wait for console input.
    pub(crate) fn is_ready(&mut self) -> bool {
        !self.is_console
            || !self.buffered().is_empty()
            || self.supply.as_mut().is_some_and(|supply| {
                supply.pass_on(&mut self.unread.buffer).is_ok_and(|has_grown| has_grown)
            })
    }

    /// Returns the buffered bytes, of which there are `wanted` or more unless the input has ended.
    #[inline]
    pub(crate) fn fill(&mut self, wanted: usize) -> Result<&[u8]> {
        while self.buffered().len() < wanted && self.read_more(wanted)? {}
        Ok(self.buffered())
    }

    /// Reads `count` bytes, or what is left.
    pub(crate) fn take(&mut self, count: usize) -> Result<&[u8]> {
        let count = count.min(self.fill(count)?.len());
        self.consume(count);
        Ok(&self.unread.buffer[self.unread.position - count..self.unread.position])
    }

    fn drop_consumed(&mut self) {
        if let Some(supply) = &mut self.supply {
            let count = std::mem::take(&mut self.unread.position);
            self.unread.buffer.drain(..count);
            if let Some(decoder) = &mut supply.decoder {
                decoder.forget(count);
            }
            if let Origin::Custom(progress) = &mut supply.origin {
                progress.forget(count);
            }
        }
    }

    #[cold]
    fn read_more(&mut self, wanted: usize) -> Result<bool> {
        self.drop_consumed();
        let Some(supply) = &mut self.supply else { return Ok(false) };
        if self.allowance == 0 {
            return Err(Error::halt(
                Halt::Memory,
                "out of memory: the datum is too long for the heap",
            ));
        }
        let before = self.unread.buffer.len();
        let has_grown = supply.extend(&mut self.unread.buffer, wanted - before)?;
        self.allowance = self.allowance.saturating_sub(self.unread.buffer.len() - before);
        Ok(has_grown)
    }

    #[inline]
    pub(crate) fn peek_char(&mut self) -> Result<Option<char>> {
        match self.unread.buffer.get(self.unread.position) {
            Some(byte) if byte.is_ascii() => Ok(Some(char::from(*byte))),
            _ => self.decode_char(),
        }
    }

    #[inline(never)]
    fn decode_char(&mut self) -> Result<Option<char>> {
        Ok(utf8::first_char(self.fill(1)?).map(|(c, _)| c))
    }

    #[inline]
    pub(crate) fn read_char(&mut self) -> Result<Option<char>> {
        Ok(self.peek_char()?.inspect(|c| self.consume(c.len_utf8())))
    }

    /// Reads a line without its ending, if all of it is already buffered.
    #[inline]
    pub(crate) fn take_buffered_line(&mut self) -> Option<&[u8]> {
        let buffered = &self.unread.buffer[self.unread.position..];
        let length = memchr::memchr2(b'\n', b'\r', buffered)?;
        let ending = match buffered[length..] {
            // A line feed may yet follow.
            [b'\r'] => return None,
            [b'\r', b'\n', ..] => 2,
            _ => 1,
        };
        self.unread.position += length + ending;
        Some(&buffered[..length])
    }

    /// Reads `count` characters, or what is left, as UTF-8.
    pub(crate) fn read_chars(&mut self, mut count: usize) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        while count > 0 && !self.fill(1)?.is_empty() {
            let (length, found) = utf8::prefix(self.buffered(), count);
            bytes.extend_from_slice(self.take(length)?);
            count -= found;
        }
        Ok(bytes)
    }

    /// Reads up to a line feed, a carriage return or both, or until `max_bytes` have come.
    pub(crate) fn read_line(&mut self, max_bytes: usize) -> Result<Option<String>> {
        if self.contents != Contents::Text {
            self.adapt(Contents::Text);
        }
        let mut line = String::new();
        while line.len() < max_bytes {
            let buffered = self.buffered();
            let is_plain = |byte: &&u8| byte.is_ascii() && **byte != b'\n' && **byte != b'\r';
            let plain = &buffered[..buffered.iter().take_while(is_plain).count()];
            line.push_str(str::from_utf8(plain).unwrap_or_default());
            self.consume(plain.len());
            match self.read_char()? {
                None if line.is_empty() => return Ok(None),
                None | Some('\n') => break,
                Some('\r') => {
                    if self.fill(1)?.first() == Some(&b'\n') {
                        self.consume(1);
                    }
                    break;
                }
                Some(c) => line.push(c),
            }
        }
        Ok(Some(line))
    }

    /// Reads up to a line feed, or until `max_bytes` have come.
    pub(crate) fn read_to_line_feed(&mut self, max_bytes: usize) -> Result<Option<&[u8]>> {
        let mut length = 0;
        let ending = loop {
            let new = &self.fill(length + 1)?[length..];
            let found = memchr::memchr(b'\n', new);
            length += found.unwrap_or(new.len());
            if found.is_some() || new.is_empty() || length >= max_bytes {
                break usize::from(found.is_some());
            }
        };
        Ok(Some(self.take(length + ending)?).filter(|it| !it.is_empty()).map(|it| &it[..length]))
    }
}

/// A port as the reader sees it. A failure looks like the end of input, and is kept for later.
pub(crate) struct PortSource<'a> {
    pub port: &'a mut InputPort,
    pub failure: &'a mut Option<Error>,
}

impl CharSource for PortSource<'_> {
    #[inline]
    fn peek(&mut self) -> Option<char> {
        self.port.peek_char().unwrap_or_else(|error| {
            *self.failure = Some(error);
            None
        })
    }

    #[inline]
    fn advance(&mut self, c: char) {
        self.port.consume(c.len_utf8());
    }
}
