//! Decodes a textual port's input into whole UTF-8 characters.
//!
//! Bytes are held back only while they may yet form a character, a mark or a line ending, so a line
//! that has been typed is never kept waiting. Invalid bytes are left alone until they come first,
//! so that what precedes them is read before any exception, and so that they can be read as bytes.

use evlis_syntax::notation::{LINE_SEPARATOR, NEXT_LINE};

use super::transcoding::{Codec, OnError, Transcoder};
use crate::utf8;

type Mark = (&'static [u8], Codec);

const MARKS: [Mark; 3] = [
    (b"\xEF\xBB\xBF", Codec::Utf8),
    (b"\xFE\xFF", Codec::Utf16Big),
    (b"\xFF\xFE", Codec::Utf16Little),
];

pub(super) struct Decoder {
    pub transcoder: Transcoder,
    /// The byte-order marks that the input may start with. One is dropped, and chooses the codec.
    marks: &'static [Mark],
    pub is_at_start: bool,
    /// For each place in the output that came from an unusual number of bytes, such as a carriage
    /// return and a line feed, how many more there were. Positions are worked out from these.
    surpluses: Vec<(usize, isize)>,
}

/// This many bytes are no character, and the transcoder asks for an exception.
pub(super) struct Invalid(pub usize);

/// What some bytes start with.
enum Next {
    /// A character, and how many bytes it takes.
    Character(char, usize),
    Invalid(usize),
    Incomplete,
}

impl Decoder {
    /// Decodes UTF-8, or UTF-16 after its byte-order mark, and replaces invalid bytes with U+FFFD.
    pub fn standard() -> Self {
        let transcoder =
            Transcoder { codec: Codec::Utf8, line_ending: None, on_error: OnError::Replace };
        Self { marks: &MARKS, ..Self::new(transcoder) }
    }

    pub fn new(transcoder: Transcoder) -> Self {
        let marks = match transcoder.codec {
            Codec::Latin1 => &[],
            Codec::Utf8 => &MARKS[..1],
            Codec::Utf16Big | Codec::Utf16Little => &MARKS[1..],
        };
        Self { transcoder, marks, is_at_start: true, surpluses: Vec::new() }
    }

    /// Decodes some of `bytes` onto the end of `out`, and returns how many. That is none only if
    /// more are needed. `is_end` says that no more will come.
    pub fn decode(
        &mut self,
        bytes: &[u8],
        is_end: bool,
        out: &mut Vec<u8>,
    ) -> Result<usize, Invalid> {
        if self.is_at_start {
            let found = self.marks.iter().find(|(mark, _)| bytes.starts_with(mark));
            let may_come = |(mark, _): &Mark| mark.starts_with(bytes);
            if found.is_none() && !is_end && self.marks.iter().any(may_come) {
                return Ok(0);
            }
            self.is_at_start = false;
            if let Some(&(mark, codec)) = found {
                self.transcoder.codec = codec;
                return Ok(mark.len());
            }
        }
        let used = self.decode_valid(bytes, is_end, out);
        let length = match next(self.transcoder.codec, bytes) {
            Next::Invalid(length) => length,
            Next::Incomplete if is_end && !bytes.is_empty() => bytes.len(),
            _ => return Ok(used),
        };
        match self.transcoder.on_error {
            OnError::Ignore => self.note_surplus(out.len(), length as isize),
            OnError::Raise => return Err(Invalid(length)),
            OnError::Replace => self.push(char::REPLACEMENT_CHARACTER, length, out),
        }
        Ok(length)
    }

    fn decode_valid(&mut self, bytes: &[u8], is_end: bool, out: &mut Vec<u8>) -> usize {
        let (codec, translates) = (self.transcoder.codec, self.transcoder.line_ending.is_some());
        let copyable = match codec {
            Codec::Utf8 => &bytes[..encoding_rs::Encoding::utf8_valid_up_to(bytes)],
            _ => &[],
        };
        let mut used = 0;
        loop {
            if let Some(rest) = copyable.get(used..) {
                // These are the first bytes of the line endings.
                let stop = translates.then(|| memchr::memchr3(b'\r', 0xC2, 0xE2, rest)).flatten();
                let plain = &rest[..stop.unwrap_or(rest.len())];
                out.extend_from_slice(plain);
                used += plain.len();
            }
            let Next::Character(c, length) = next(codec, &bytes[used..]) else { return used };
            let (c, length) = match c {
                '\r' if translates => match next(codec, &bytes[used + length..]) {
                    Next::Character('\n' | NEXT_LINE, more) => ('\n', length + more),
                    Next::Incomplete if !is_end => return used,
                    _ => ('\n', length),
                },
                NEXT_LINE | LINE_SEPARATOR if translates => ('\n', length),
                _ => (c, length),
            };
            self.push(c, length, out);
            used += length;
        }
    }

    /// Appends a character that has come from `length` bytes.
    #[inline]
    fn push(&mut self, c: char, length: usize, out: &mut Vec<u8>) {
        let surplus = length as isize - self.transcoder.codec.width(c) as isize;
        if surplus != 0 {
            self.note_surplus(out.len(), surplus);
        }
        match u8::try_from(c) {
            Ok(byte) if byte.is_ascii() => out.push(byte),
            _ => out.extend(c.encode_utf8(&mut [0; 4]).bytes()),
        }
    }

    fn note_surplus(&mut self, place: usize, surplus: isize) {
        match self.surpluses.last_mut() {
            Some(last) if last.0 == place => last.1 += surplus,
            _ => self.surpluses.push((place, surplus)),
        }
    }

    /// Notes that the first `count` bytes of the output have been removed.
    pub fn forget(&mut self, count: usize) {
        if count > 0 {
            self.surpluses.retain(|&(place, _)| place >= count);
            self.surpluses.iter_mut().for_each(|(place, _)| *place -= count);
        }
    }

    /// Starts afresh, with an empty output.
    pub fn restart(&mut self, is_at_start: bool) {
        self.surpluses.clear();
        self.is_at_start = is_at_start;
    }

    /// How many bytes were decoded to make the output from `start` on.
    pub fn bytes_behind(&self, out: &[u8], start: usize) -> usize {
        let text = &out[start..];
        let usual = match self.transcoder.codec {
            Codec::Utf8 => text.len(),
            codec => String::from_utf8_lossy(text).chars().map(|c| codec.width(c)).sum(),
        };
        let later = self.surpluses.iter().rev().take_while(|&&(place, _)| place >= start);
        usual.saturating_add_signed(later.map(|&(_, surplus)| surplus).sum())
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.surpluses)
    }
}

#[inline]
fn next(codec: Codec, bytes: &[u8]) -> Next {
    match codec {
        Codec::Latin1 => bytes.first().map_or(Next::Incomplete, |&b| Next::Character(b.into(), 1)),
        Codec::Utf8 => next_in_utf8(bytes),
        Codec::Utf16Big => next_in_utf16(bytes, u16::from_be_bytes),
        Codec::Utf16Little => next_in_utf16(bytes, u16::from_le_bytes),
    }
}

fn next_in_utf8(bytes: &[u8]) -> Next {
    match str::from_utf8(&bytes[..bytes.len().min(char::MAX_LEN_UTF8)]) {
        Err(error) if error.valid_up_to() == 0 => {
            error.error_len().map_or(Next::Incomplete, Next::Invalid)
        }
        _ => utf8::first_char(bytes).map_or(Next::Incomplete, |(c, n)| Next::Character(c, n)),
    }
}

#[inline]
fn next_in_utf16(bytes: &[u8], unit: impl Fn([u8; 2]) -> u16) -> Next {
    let units = bytes.as_chunks().0;
    match char::decode_utf16(units.iter().map(|&pair| unit(pair))).next() {
        Some(Ok(c)) => Next::Character(c, 2 * c.len_utf16()),
        Some(Err(error)) if units.len() > 1 || error.unpaired_surrogate() >= 0xDC00 => {
            Next::Invalid(2)
        }
        _ => Next::Incomplete,
    }
}
