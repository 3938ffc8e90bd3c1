//! R6RS's transcoders, and how they turn a textual port's output into bytes.

#[derive(Clone, Copy)]
pub(crate) struct Transcoder {
    pub codec: Codec,
    /// What a line feed is written as. If there is one, every line ending is read as a line feed.
    pub line_ending: Option<&'static str>,
    pub on_error: OnError,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Codec {
    Latin1,
    Utf8,
    Utf16Big,
    Utf16Little,
}

/// What to do with bytes that are no character, or a character that has no bytes.
#[derive(Clone, Copy)]
pub(crate) enum OnError {
    Ignore,
    Raise,
    Replace,
}

const BYTE_ORDER_MARK: char = '\u{feff}';

impl Codec {
    /// How many bytes encode the character.
    pub(super) fn width(self, c: char) -> usize {
        match self {
            Self::Latin1 => 1,
            Self::Utf8 => c.len_utf8(),
            Self::Utf16Big | Self::Utf16Little => 2 * c.len_utf16(),
        }
    }

    /// Appends the character's bytes, unless it has none.
    fn encode(self, c: char, out: &mut Vec<u8>) -> Option<()> {
        let mut units = [0; 2];
        let units = c.encode_utf16(&mut units).iter();
        match self {
            Self::Latin1 => out.push(c.try_into().ok()?),
            Self::Utf8 => out.extend(c.encode_utf8(&mut [0; 4]).bytes()),
            Self::Utf16Big => out.extend(units.flat_map(|unit| unit.to_be_bytes())),
            Self::Utf16Little => out.extend(units.flat_map(|unit| unit.to_le_bytes())),
        }
        Some(())
    }
}

pub(super) struct Encoder {
    pub transcoder: Transcoder,
    /// UTF-16 starts with a byte-order mark.
    pub is_at_start: bool,
}

impl Encoder {
    /// Returns `None` if the transcoder leaves UTF-8 as it is.
    pub fn new(transcoder: Transcoder) -> Option<Self> {
        let is_plain = transcoder.codec == Codec::Utf8
            && transcoder.line_ending.is_none_or(|ending| ending == "\n");
        (!is_plain).then_some(Self { transcoder, is_at_start: true })
    }

    /// Appends the text's bytes. Stops at a character for which an exception is due, and returns it.
    pub fn encode(&mut self, text: &str, out: &mut Vec<u8>) -> Option<char> {
        let Transcoder { codec, line_ending, on_error } = self.transcoder;
        if !text.is_empty()
            && std::mem::take(&mut self.is_at_start)
            && matches!(codec, Codec::Utf16Big | Codec::Utf16Little)
        {
            codec.encode(BYTE_ORDER_MARK, out);
        }
        let mut is_refused = |c: &char| match (codec.encode(*c, out), on_error) {
            (Some(()), _) | (None, OnError::Ignore) => false,
            (None, OnError::Replace) => codec.encode('?', out).is_none(),
            (None, OnError::Raise) => true,
        };
        text.chars().find_map(|c| match line_ending {
            Some(ending) if c == '\n' => ending.chars().find(&mut is_refused),
            _ => Some(c).filter(&mut is_refused),
        })
    }
}
