//! From the bytes of a source file to text.

mod common;
mod doubt;
mod encoding;
mod guess;
mod runs;
mod western;

pub use doubt::Guess;
pub use encoding::Encoding;
use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use guess::Verdict;

/// The most that one source file may hold.
pub const MAX_SOURCE_BYTES: usize = 256 << 20;

/// A browser's editor gives only Unicode, so the playground's download leaves out the large tables
/// of the other encodings.
const KNOWS_LEGACY_ENCODINGS: bool = !cfg!(target_family = "wasm");

/// Why a file is not a program's text.
#[derive(Debug)]
pub struct Undecodable {
    /// The text before the bad bytes, which locates them.
    pub before: String,
    pub cause: String,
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

/// Decodes a source with no default encoding, and drops any warning about a guess.
pub fn decode(bytes: &[u8]) -> Result<String, Undecodable> {
    decode_as(bytes, None).map(|decoded| decoded.0)
}

/// Decodes a source, and makes every line end a line feed.
///
/// Unicode is tried first, because it can be recognised, and a file that has been converted to
/// UTF-8 often keeps its old `coding:` comment. Next come that comment, then `usual`, then a guess.
pub fn decode_as(
    bytes: &[u8],
    usual: Option<Encoding>,
) -> Result<(String, Option<Guess>), Undecodable> {
    let refusal = SIGNATURES.iter().find(|entry| bytes.starts_with(entry.0)).map(|entry| entry.1);
    let too_long =
        (bytes.len() > MAX_SOURCE_BYTES).then_some("a source file can hold 256 MB at most");
    if let Some(cause) = refusal.or(too_long) {
        return Err(Undecodable { before: String::new(), cause: cause.into() });
    }
    if !KNOWS_LEGACY_ENCODINGS {
        let body = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let text = str::from_utf8(body).map_err(|_| damaged_utf8(body))?;
        return Ok((tidy(text.into()), None));
    }
    let (body, encoding) = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => (rest, UTF_8),
        [0xFF, 0xFE, rest @ ..] => (rest, UTF_16LE),
        [0xFE, 0xFF, rest @ ..] => (rest, UTF_16BE),
        // A program starts with an ASCII character, which reveals UTF-16 without a byte-order mark.
        [1..=127, 0, ..] => (bytes, UTF_16LE),
        [0, 1..=127, ..] => (bytes, UTF_16BE),
        _ => {
            return match str::from_utf8(bytes) {
                Ok(text) if text.is_ascii() => Ok((tidy(text.into()), None)),
                Ok(text) => Ok((decode_apparent_utf8(text, usual), None)),
                Err(_) => decode_legacy(bytes, usual),
            };
        }
    };
    convert(body, encoding).map(|text| (text, None)).map_err(damaged)
}

/// Decodes valid UTF-8. A word or two of GBK can be valid UTF-8 by chance, so in that case a
/// declared or default encoding wins.
fn decode_apparent_utf8(text: &str, usual: Option<Encoding>) -> String {
    Encoding::declared_in(text.as_bytes())
        .or(usual)
        .filter(|named| guess::may_be_chance(text, named.0))
        .and_then(|named| convert(text.as_bytes(), named.0).ok())
        .unwrap_or_else(|| tidy(text.into()))
}

#[cold]
fn decode_legacy(
    bytes: &[u8],
    usual: Option<Encoding>,
) -> Result<(String, Option<Guess>), Undecodable> {
    let declared = Encoding::declared_in(bytes);
    // The text is not UTF-8, so ignore a comment that says it is. Templates often include one.
    let is_misdeclared = declared == Some(Encoding(UTF_8));
    if let Some(named) = declared.filter(|_| !is_misdeclared).or(usual) {
        return convert(bytes, named.0).map(|text| (text, None)).map_err(|before| Undecodable {
            before,
            cause: format!("this is not {} text: save the file as UTF-8", named.name()),
        });
    }
    let bytewise = || tidy(WINDOWS_1252.decode_without_bom_handling(bytes).0.into());
    let encoding = match guess::judge(bytes) {
        Verdict::Western if !is_misdeclared => return Ok((bytewise(), None)),
        Verdict::Western => WINDOWS_1252,
        Verdict::Likely(encoding) => encoding,
        Verdict::Damaged => return Err(damaged_utf8(bytes)),
    };
    let text = convert(bytes, encoding).map_err(damaged)?;
    Ok((text, Some(Guess { encoding: Encoding(encoding), bytewise: bytewise() })))
}

fn damaged_utf8(bytes: &[u8]) -> Undecodable {
    damaged(tidy(bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()).into()))
}

fn damaged(before: String) -> Undecodable {
    let cause = "this is not text in any one encoding: save the file as UTF-8";
    Undecodable { before, cause: cause.into() }
}

/// Fails with the text before the first bytes that are not in the encoding.
fn convert(mut bytes: &[u8], encoding: &'static encoding_rs::Encoding) -> Result<String, String> {
    /// Room for any one character, so that each iteration makes progress.
    const SLACK: usize = 16;
    let (mut decoder, mut text) = (encoding.new_decoder_without_bom_handling(), String::new());
    loop {
        text.reserve(bytes.len() + SLACK);
        match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
            (DecoderResult::InputEmpty, _) => return Ok(tidy(text)),
            (DecoderResult::Malformed(..), _) => return Err(tidy(text)),
            (DecoderResult::OutputFull, read) => bytes = &bytes[read..],
        }
    }
}

fn tidy(mut text: String) -> String {
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // Old Windows editors end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    text
}
