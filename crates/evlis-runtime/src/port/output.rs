//! Output ports.

use std::borrow::Cow;
use std::cell::Cell;
use std::io::{self, ErrorKind, SeekFrom, Write};
use std::sync::Arc;

use super::transcoding::Encoder;
use super::{BUFFER_BYTES, Contents, Transcoder, channel};
use crate::limits::{Alarm, Mirror};
use crate::platform::descriptor::Descriptor;
use crate::{Dynamic, Fault, Result, utf8};

/// What a shell reports for a process that a closed pipe has ended.
const BROKEN_PIPE_STATUS: i32 = 141;

/// A buffer starts at this size, so that a short text does not make it grow several times.
const FIRST_BUFFER_BYTES: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Buffering {
    Block,
    Line,
    None,
}

/// Where a port's bytes go.
pub enum Sink {
    /// A writer that the host supplied. The alarm cannot interrupt it.
    Host(Box<dyn Write + Send>),
    System(Arc<Descriptor>),
}

/// Where a port that has no buffer passes each write. So it holds nothing to lose at exit.
#[derive(Clone, Copy)]
pub(crate) enum Relay {
    /// To a custom port's procedure, which takes these contents.
    Custom(Contents),
    /// To the port of standard output or standard error.
    Console(Dynamic),
}

pub struct OutputPort {
    pub(crate) contents: Contents,
    pub(crate) is_open: bool,
    pub(crate) buffering: Buffering,
    /// A standard stream is textual, but takes bytes too.
    pub(super) is_console: bool,
    /// A bit for each kind of contents that may go straight into the buffer. It lets a write make
    /// all its checks at once.
    direct: u8,
    pub(crate) relay: Option<Relay>,
    pub(super) encoder: Option<Encoder>,
    /// Where the bytes go. With `None` and no relay, the port accumulates them.
    sink: Option<(Sink, Arc<Alarm>)>,
    /// The first `length` bytes have been written, and the rest are room for more. With a sink, its
    /// size never passes [`BUFFER_BYTES`].
    buffer: Vec<u8>,
    length: usize,
    /// In memory, `length` is the position. This is the length from before it was last set.
    end: usize,
    mirror: Option<Mirror>,
    last_flushed: Option<u8>,
}

impl OutputPort {
    pub fn in_memory(contents: Contents) -> Self {
        Self {
            contents,
            is_open: true,
            buffering: Buffering::Block,
            is_console: false,
            direct: contents.bit(),
            relay: None,
            encoder: None,
            sink: None,
            mirror: None,
            last_flushed: None,
            buffer: Vec::new(),
            length: 0,
            end: 0,
        }
    }

    pub fn to_sink(
        sink: Sink,
        contents: Contents,
        buffering: Buffering,
        alarm: Arc<Alarm>,
    ) -> Self {
        let mut port = Self::in_memory(contents);
        (port.buffering, port.sink) = (buffering, Some((sink, alarm)));
        port.update_direct();
        port
    }

    pub(super) fn of_console(sink: Sink, buffering: Buffering, alarm: Arc<Alarm>) -> Self {
        let mut port = Self::to_sink(sink, Contents::Text, buffering, alarm);
        port.is_console = true;
        port.update_direct();
        port
    }

    pub(crate) fn relayed(relay: Relay, contents: Contents) -> Self {
        let mut port = Self::in_memory(contents);
        (port.relay, port.buffering) = (Some(relay), Buffering::None);
        port.update_direct();
        port
    }

    /// Closes this binary port, and returns a textual one that goes on from where it was.
    pub(crate) fn transcoded(&mut self, transcoder: Transcoder) -> Self {
        let mut port = std::mem::replace(self, Self::in_memory(Contents::Binary));
        (self.is_open, self.direct) = (false, 0);
        (port.contents, port.encoder) = (Contents::Text, Encoder::new(transcoder));
        port.update_direct();
        port
    }

    fn update_direct(&mut self) {
        let is_direct = self.is_open
            && self.buffering == Buffering::Block
            && self.encoder.is_none()
            && !self.is_overwriting_text();
        let bytes = if self.is_console { Contents::Binary.bit() } else { 0 };
        self.direct = if is_direct { self.contents.bit() | bytes } else { 0 };
    }

    fn is_overwriting_text(&self) -> bool {
        self.length < self.end && self.holds_text()
    }

    /// Whether the buffer holds UTF-8.
    pub(crate) fn holds_text(&self) -> bool {
        self.contents == Contents::Text && self.encoder.is_none()
    }

    pub(crate) fn takes(&self, contents: Contents) -> bool {
        self.contents == contents || self.is_console
    }

    /// Whether [`Self::write`] is all that a write needs.
    #[inline]
    pub(crate) fn is_plain(&self) -> bool {
        self.encoder.is_none() && self.relay.is_none()
    }

    /// Encodes UTF-8 as the transcoder says. If an exception is due for a character, the bytes stop
    /// there, and it comes with them.
    pub(crate) fn encode<'a>(&mut self, bytes: &'a [u8]) -> (Cow<'a, [u8]>, Option<char>) {
        let Some(encoder) = &mut self.encoder else { return (bytes.into(), None) };
        let mut encoded = Vec::with_capacity(bytes.len());
        let refused = encoder.encode(&String::from_utf8_lossy(bytes), &mut encoded);
        (encoded.into(), refused)
    }

    pub(crate) fn is_in_memory(&self) -> bool {
        self.sink.is_none() && self.relay.is_none()
    }

    pub(super) fn has_sink(&self) -> bool {
        self.sink.is_some()
    }

    /// The position, if the port has one: in characters for text in memory, and otherwise in bytes.
    /// A custom port gives zero.
    pub(crate) fn position(&self) -> Option<i64> {
        let position = match (&self.sink, self.relay) {
            (Some((Sink::System(file), _)), _) => {
                file.seek(SeekFrom::Current(0)).ok()? as usize + self.length
            }
            (Some(_), _) | (_, Some(Relay::Console(_))) => return None,
            _ if self.holds_text() => utf8::prefix(&self.buffer[..self.length], usize::MAX).1,
            _ => self.length,
        };
        Some(position as i64)
    }

    /// Moves to a position, unless it is invalid. The port must have been flushed.
    pub(crate) fn set_position(&mut self, position: usize) -> Option<()> {
        match (&self.sink, self.relay) {
            (Some((Sink::System(file), _)), _) => {
                file.seek(SeekFrom::Start(position as u64)).ok()?;
            }
            (Some(_), _) | (_, Some(Relay::Console(_))) => return None,
            (_, Some(Relay::Custom(_))) => {}
            _ => {
                let written = self.written();
                let (length, reached) = match self.holds_text() {
                    true => utf8::prefix(written, position),
                    false => (position, position.min(written.len())),
                };
                (self.end, self.length) =
                    (reached == position).then_some((written.len(), length))?;
            }
        }
        if let Some(encoder) = &mut self.encoder {
            encoder.is_at_start = position == 0;
        }
        self.update_direct();
        Some(())
    }

    /// Empties a port that accumulates its output.
    pub(crate) fn reset(&mut self) {
        self.set_position(0);
        (self.buffer, self.end) = (Vec::new(), 0);
        self.update_direct();
    }

    #[inline]
    pub fn has_buffered(&self) -> bool {
        self.length > 0
    }

    pub fn is_in_mid_line(&self) -> bool {
        self.written().last().copied().or(self.last_flushed).is_some_and(|byte| byte != b'\n')
    }

    pub(crate) fn written(&self) -> &[u8] {
        &self.buffer[..self.length.max(self.end)]
    }

    pub(super) fn buffer_bytes(&self) -> usize {
        let mirror = self.mirror.as_ref().map_or(0, |_| BUFFER_BYTES);
        self.buffer.len() + mirror
    }

    /// Lets `fill` put `count` bytes straight into the buffer, unless that needs an error, a flush or
    /// more memory. If that or `fill` gives `None`, nothing has been written.
    #[inline(always)]
    fn try_fill(
        &mut self,
        contents: Contents,
        count: usize,
        fill: impl FnOnce(&mut [u8]) -> Option<()>,
    ) -> Option<()> {
        (self.direct & contents.bit() != 0).then_some(())?;
        let start = self.length;
        let room = self.buffer.get_mut(start..)?.get_mut(..count)?;
        fill(room)?;
        self.length = start + count;
        if let Some(mirror) = &self.mirror {
            mirror.extend(start, room);
        }
        Some(())
    }

    /// Writes the bytes if the buffer can simply take them.
    #[inline(always)]
    pub(crate) fn try_write(&mut self, contents: Contents, bytes: &[u8]) -> Option<()> {
        self.try_fill(contents, bytes.len(), |room| {
            room.copy_from_slice(bytes);
            Some(())
        })
    }

    /// Writes the characters if they are ASCII and the buffer can simply take them.
    #[inline(always)]
    pub(crate) fn try_write_ascii(&mut self, text: &[Cell<char>]) -> Option<()> {
        self.try_fill(Contents::Text, text.len(), |room| utf8::narrow(text, room).then_some(()))
    }

    /// Writes the bytes, and returns how much the port's buffer grew.
    pub fn write(&mut self, bytes: &[u8]) -> Result<usize> {
        let size = self.buffer.len();
        if self.is_overwriting_text() {
            self.overwrite_text(bytes);
            return Ok(self.buffer.len().saturating_sub(size));
        }
        if self.length + bytes.len() > size {
            if !self.is_in_memory() {
                if self.length + bytes.len() > BUFFER_BYTES {
                    self.flush()?;
                }
                if bytes.len() > BUFFER_BYTES || self.buffering == Buffering::None {
                    self.last_flushed = bytes.last().copied();
                    return send(&mut self.sink, bytes, None).map(|()| 0);
                }
            }
            self.make_room(bytes.len());
        }
        self.buffer[self.length..][..bytes.len()].copy_from_slice(bytes);
        self.mirror.as_ref().inspect(|mirror| mirror.extend(self.length, bytes));
        self.length += bytes.len();
        if self.buffering == Buffering::Line && bytes.contains(&b'\n') {
            self.flush()?;
        }
        Ok(self.buffer.len() - size)
    }

    /// Replaces as many characters as there are in `bytes`, whatever their widths.
    #[cold]
    fn overwrite_text(&mut self, bytes: &[u8]) {
        let count = utf8::prefix(bytes, usize::MAX).1;
        let replaced = utf8::prefix(&self.buffer[self.length..self.end], count).0;
        self.buffer.splice(self.length..self.length + replaced, bytes.iter().copied());
        (self.length, self.end) = (self.length + bytes.len(), self.end - replaced + bytes.len());
        self.update_direct();
    }

    fn make_room(&mut self, more: usize) {
        // Room is memory in use, so a large buffer takes up its spare capacity a piece at a time.
        let needed = (self.length + more).max(FIRST_BUFFER_BYTES);
        let size = needed.next_power_of_two().min(needed.next_multiple_of(BUFFER_BYTES));
        self.buffer.resize(size.max(self.buffer.len()), 0);
        if let (None, Some((Sink::System(descriptor), alarm))) = (&self.mirror, &self.sink) {
            self.mirror = alarm.rescue().map(|rescue| Mirror::new(rescue, descriptor));
            self.mirror.as_ref().inspect(|mirror| mirror.extend(0, self.written()));
        }
    }

    pub fn flush(&mut self) -> Result<()> {
        if self.sink.is_none() || self.length == 0 {
            return Ok(());
        }
        let result = send(&mut self.sink, &self.buffer[..self.length], self.mirror.as_ref());
        self.last_flushed = self.written().last().copied();
        self.length = 0;
        self.mirror.as_ref().inspect(|mirror| mirror.clear());
        result
    }

    pub(crate) fn close(&mut self) -> Result<()> {
        (self.is_open, self.direct) = (false, 0);
        let flushed = self.flush();
        if let Some((sink, _)) = &mut self.sink {
            *sink = Sink::Host(Box::new(io::sink()));
            (self.buffer, self.mirror) = (Vec::new(), None);
        }
        flushed
    }
}

/// Writes the bytes to the sink. `mirror` is given if it holds the same bytes.
fn send(
    sink: &mut Option<(Sink, Arc<Alarm>)>,
    bytes: &[u8],
    mirror: Option<&Mirror>,
) -> Result<()> {
    let result = match sink {
        None => Ok(()),
        Some((Sink::Host(writer), _)) => writer.write_all(bytes).and_then(|()| writer.flush()),
        Some((Sink::System(descriptor), alarm)) => {
            channel::send(descriptor, alarm, bytes, |write| {
                mirror.map_or_else(write, |mirror| mirror.sending(write))
            })
        }
    };
    result.map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Fault::Exit(BROKEN_PIPE_STATUS).into(),
        _ => error.into(),
    })
}

impl Drop for OutputPort {
    fn drop(&mut self) {
        // The port is unreachable, so there is no one left to tell about a failure.
        let _ = self.flush();
    }
}
