//! Input/output ports, whose two sides share one position.

use super::{InputPort, OutputPort, Port};
use crate::Result;

/// At most one side has anything buffered, if the port has a position. So the paths that go
/// straight to a buffer do not apply to such a port.
pub struct Duplex {
    pub(super) input: InputPort,
    pub(super) output: OutputPort,
}

impl Duplex {
    pub(crate) fn join(input: InputPort, output: OutputPort) -> Port {
        Port::Both(Box::new(Self { input, output }))
    }

    pub(crate) fn for_reading(&mut self) -> Result<&mut InputPort> {
        self.output.flush().map(|()| &mut self.input)
    }

    /// Gives back to a file what has been read ahead. For a custom port, the library does that.
    pub(crate) fn for_writing(&mut self) -> &mut OutputPort {
        let Self { input, output } = self;
        if input.has_read_ahead()
            && !input.is_custom()
            && let Some(position) = input.position().and_then(|it| usize::try_from(it).ok())
        {
            input.set_position(position).and_then(|()| output.set_position(position));
        }
        // What has been read decides the byte order, and a second mark would be a character.
        if let Some((encoder, codec)) = output.encoder.as_mut().zip(input.settled_codec()) {
            (encoder.transcoder.codec, encoder.is_at_start) = (codec, false);
        }
        output
    }
}
