//! Between a string's characters and UTF-8. Text that is all ASCII is converted in bulk.

use std::cell::Cell;

use crate::{Heap, Result};

/// A text of no more characters than this is encoded on the stack.
pub(crate) const SHORT_CHARS: usize = 64;

#[inline]
pub(crate) fn is_ascii(text: &[Cell<char>]) -> bool {
    // A loop with no early exit can use vector instructions.
    text.iter().fold(0, |bits, c| bits | u32::from(c.get())) < 0x80
}

/// Fills `bytes` from as many characters, and returns whether they were all ASCII. If they were not,
/// the bytes are meaningless.
#[inline(always)]
pub(crate) fn narrow(text: &[Cell<char>], bytes: &mut [u8]) -> bool {
    let mut bits = 0;
    for (byte, c) in bytes.iter_mut().zip(text) {
        bits |= u32::from(c.get());
        *byte = c.get() as u8;
    }
    bits < 0x80
}

pub(crate) fn encode(text: &[Cell<char>]) -> Vec<u8> {
    if is_ascii(text) {
        return text.iter().map(|c| c.get() as u8).collect();
    }
    let mut bytes = vec![0; text.iter().map(|c| c.get().len_utf8()).sum()];
    encode_into(text, &mut bytes);
    bytes
}

/// Returns how many bytes it has used. There must be enough.
#[inline]
fn encode_into(text: &[Cell<char>], bytes: &mut [u8]) -> usize {
    text.iter().fold(0, |used, c| used + c.get().encode_utf8(&mut bytes[used..]).len())
}

/// Calls `receive` with the characters as UTF-8, with no allocation for a short text.
#[inline]
pub(crate) fn with_bytes<T>(text: &[Cell<char>], receive: impl FnOnce(&[u8]) -> T) -> T {
    if text.len() > SHORT_CHARS {
        return receive(&encode(text));
    }
    let mut buffer = [0; SHORT_CHARS * char::MAX_LEN_UTF8];
    let length = encode_into(text, &mut buffer);
    receive(&buffer[..length])
}

/// As [`with_bytes`], for a `str`.
#[inline]
pub(crate) fn with_str<T>(text: &[Cell<char>], receive: impl FnOnce(&str) -> T) -> T {
    with_bytes(text, |bytes| receive(str::from_utf8(bytes).unwrap_or_default()))
}

/// A new string of the characters in a textual port's bytes, if the heap has room for it.
#[inline]
pub(crate) fn decode(heap: &mut Heap, bytes: &[u8]) -> Result {
    if !bytes.is_ascii() {
        return heap.checked_string(&String::from_utf8_lossy(bytes));
    }
    heap.check_request(bytes.len(), size_of::<char>())?;
    Ok(heap.array(bytes.len(), bytes.iter().map(|&byte| char::from(byte))).value())
}

/// Whether the byte is part of a character that has already begun.
#[inline]
pub(crate) fn continues(byte: &u8) -> bool {
    byte & 0xC0 == 0x80
}

/// How many bytes the first `count` characters take, and how many characters there really are.
pub(crate) fn prefix(bytes: &[u8], count: usize) -> (usize, usize) {
    let most = count.min(bytes.len());
    if bytes[..most].is_ascii() {
        return (most, most);
    }
    let mut starts = (0..bytes.len()).filter(|&index| !continues(&bytes[index]));
    let found = starts.by_ref().take(count).count();
    (starts.next().unwrap_or(bytes.len()), found)
}

/// The character that valid UTF-8 starts with, and its length in bytes. The standard library can
/// decode bytes only by validating them again.
#[inline(always)]
pub(crate) fn first_char(bytes: &[u8]) -> Option<(char, usize)> {
    let first = *bytes.first()?;
    if first.is_ascii() {
        return Some((first.into(), 1));
    }
    std::hint::cold_path();
    let lead = |mask: u8| u32::from(first & mask);
    let add = |code: u32, index: usize| Some(code << 6 | u32::from(bytes.get(index)? & 0x3F));
    let (code, length) = match first {
        ..0xE0 => (add(lead(0x1F), 1)?, 2),
        0xE0..0xF0 => (add(add(lead(0x0F), 1)?, 2)?, 3),
        0xF0.. => (add(add(add(lead(0x07), 1)?, 2)?, 3)?, 4),
    };
    Some((char::from_u32(code)?, length))
}
