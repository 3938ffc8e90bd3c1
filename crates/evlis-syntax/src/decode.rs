//! From the bytes of a source file to text.

use encoding_rs::WINDOWS_1252;

/// The most that one source file may hold.
pub const MAX_SOURCE_BYTES: usize = 256 << 20;

/// Why a file is not a program's text.
#[derive(Debug)]
pub struct Undecodable {
    /// The text before the trouble, which locates it.
    pub before: String,
    pub cause: &'static str,
}

/// How other kinds of file begin.
const SIGNATURES: [(&[u8], &str); 5] = [
    (b"#reader(lib\"read.ss\"\"wxme\")", DRRACKET),
    (b"WXME", DRRACKET),
    (b"{\\rtf", "this is a rich text (RTF) file: save it as plain text"),
    (b"%PDF-", "this is a PDF file: copy the program into a plain text file"),
    (b"PK\x03\x04", "this is a zip archive or a Word document: save the program as plain text"),
];

const DRRACKET: &str = "this is DrRacket's binary format, which it uses once a file has an image or \
    a comment box: choose File > Save Other > Save Definitions As Text";

/// Decodes UTF-8, UTF-16 or Windows-1252, and makes every line end a line feed.
pub fn decode(bytes: &[u8]) -> Result<String, Undecodable> {
    let refusal = SIGNATURES.iter().find(|entry| bytes.starts_with(entry.0)).map(|entry| entry.1);
    let too_long =
        (bytes.len() > MAX_SOURCE_BYTES).then_some("a source file can hold 256 MB at most");
    if let Some(cause) = refusal.or(too_long) {
        return Err(Undecodable { before: String::new(), cause });
    }
    let (mut text, is_complete) = match bytes {
        [0xFF, 0xFE, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
        // A program starts with an ASCII character, so UTF-16 shows even without its mark.
        [1..=127, 0, ..] => decode_utf16(bytes, u16::from_le_bytes),
        [0, 1..=127, ..] => decode_utf16(bytes, u16::from_be_bytes),
        _ => decode_bytes(bytes),
    };
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // Old Windows editors end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    let cause = "this is not text in any one encoding: save the file as UTF-8";
    if is_complete { Ok(text) } else { Err(Undecodable { before: text, cause }) }
}

/// Text that is partly UTF-8 is damaged, and guessing at the rest would hide that.
fn decode_bytes(bytes: &[u8]) -> (String, bool) {
    let body = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    match str::from_utf8(body) {
        Ok(text) => (text.into(), true),
        Err(_)
            if !bytes.contains(&0) && bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii()) =>
        {
            (WINDOWS_1252.decode_without_bom_handling(bytes).0.into(), true)
        }
        Err(error) => (String::from_utf8_lossy(&body[..error.valid_up_to()]).into(), false),
    }
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, bool) {
    let (units, odd_byte) = bytes.as_chunks();
    let text: String =
        char::decode_utf16(units.iter().copied().map(unit)).map_while(Result::ok).collect();
    let complete = odd_byte.is_empty() && text.encode_utf16().count() == units.len();
    (text, complete)
}
