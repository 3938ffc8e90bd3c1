//! Ports: buffered bytes, which textual ports read and write as UTF-8 unless they have a
//! transcoder.

mod channel;
mod decoding;
mod demand;
mod duplex;
mod input;
mod output;
mod streams;
mod supply;
mod table;
mod transcoding;

pub use channel::Source;
pub(crate) use demand::Demand;
pub use duplex::Duplex;
pub use input::InputPort;
pub(crate) use input::PortSource;
pub(crate) use output::Relay;
pub use output::{Buffering, OutputPort, Sink};
pub use streams::Streams;
pub use table::Loan;
pub(crate) use table::{Ports, attachment};
pub(crate) use transcoding::{Codec, OnError, Transcoder};

pub(crate) use crate::platform::descriptor::BUFFER_BYTES;
use crate::{ConditionKind, Error};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Contents {
    Text,
    Binary,
}

impl Contents {
    #[inline(always)]
    fn bit(self) -> u8 {
        1 << self as u8
    }
}

pub enum Port {
    Input(InputPort),
    Output(OutputPort),
    Both(Box<Duplex>),
}

impl Port {
    #[inline]
    pub(crate) fn as_input(&mut self) -> Option<&mut InputPort> {
        match self {
            Self::Input(port) => Some(port),
            Self::Output(_) => None,
            Self::Both(both) => Some(&mut both.input),
        }
    }

    #[inline]
    pub(crate) fn as_output(&mut self) -> Option<&mut OutputPort> {
        match self {
            Self::Input(_) => None,
            Self::Output(port) => Some(port),
            Self::Both(both) => Some(&mut both.output),
        }
    }

    /// What the port has buffered, if it is an input port with these contents.
    #[inline]
    fn unread(&mut self, contents: Contents) -> Option<&mut input::Unread> {
        match self {
            Self::Input(port) if port.contents == contents => Some(&mut port.unread),
            _ => None,
        }
    }

    pub(crate) fn contents(&self) -> Contents {
        match self {
            Self::Input(port) if port.is_console => Contents::Text,
            Self::Input(port) => port.contents,
            Self::Output(port) => port.contents,
            Self::Both(both) => both.output.contents,
        }
    }

    pub(crate) fn is_open(&mut self) -> bool {
        self.as_input().is_some_and(|port| port.is_open)
            || self.as_output().is_some_and(|port| port.is_open)
    }

    /// Whether the port is open, and has a file or a stream behind it.
    pub(crate) fn is_connected(&mut self) -> bool {
        self.as_input().is_some_and(|port| port.has_source())
            || self.as_output().is_some_and(|port| port.is_open && port.has_sink())
    }

    /// Whether the port is open, and has a program's procedures behind it.
    pub(crate) fn is_custom(&mut self) -> bool {
        let is_custom = |port: &mut OutputPort| matches!(port.relay, Some(Relay::Custom(_)));
        self.as_input().is_some_and(|port| port.is_custom())
            || self.as_output().is_some_and(|port| port.is_open && is_custom(port))
    }

    pub(crate) fn buffer_bytes(&self) -> usize {
        match self {
            Self::Input(port) => port.buffer_bytes(),
            Self::Output(port) => port.buffer_bytes(),
            Self::Both(both) => {
                size_of::<Duplex>() + both.input.buffer_bytes() + both.output.buffer_bytes()
            }
        }
    }

    /// Closes this binary port, and returns a textual one that goes on from where it was.
    pub(crate) fn transcoded(&mut self, transcoder: Transcoder) -> Self {
        match self {
            Self::Input(port) => Self::Input(port.transcoded(transcoder)),
            Self::Output(port) => Self::Output(port.transcoded(transcoder)),
            Self::Both(both) => {
                Duplex::join(both.input.transcoded(transcoder), both.output.transcoded(transcoder))
            }
        }
    }

    pub(crate) fn position(&mut self) -> Option<i64> {
        match self {
            Self::Input(port) => port.position(),
            Self::Output(port) => port.position(),
            Self::Both(both) if both.input.has_read_ahead() || !both.output.is_open => {
                both.input.position()
            }
            Self::Both(both) => both.output.position(),
        }
    }

    /// Flushes the port, and moves to a position. Returns whether that was valid.
    pub(crate) fn set_position(&mut self, position: usize) -> crate::Result<bool> {
        self.as_output().map_or(Ok(()), OutputPort::flush)?;
        let input = self.as_input().filter(|port| port.is_open);
        Ok(input.is_none_or(|port| port.set_position(position).is_some())
            && self
                .as_output()
                .is_none_or(|port| !port.is_open || port.set_position(position).is_some()))
    }
}

/// What the port carries and in which direction, what is behind it, and whether it is closed.
impl std::fmt::Display for Port {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (contents, memory) = match self.contents() {
            Contents::Text => ("textual", "string"),
            Contents::Binary => ("binary", "bytevector"),
        };
        let (direction, input, output) = match self {
            Self::Input(port) => ("input", Some(port), None),
            Self::Output(port) => ("output", None, Some(port)),
            Self::Both(both) => ("input/output", Some(&both.input), Some(&both.output)),
        };
        let behind = match (input.filter(|it| it.is_open), output.filter(|it| it.is_open)) {
            (None, None) => "closed",
            (Some(port), _) if port.is_console => "console",
            (Some(port), _) if port.is_custom() => "custom",
            (Some(port), _) if port.has_source() => "file",
            (_, Some(port)) => match port.relay {
                Some(Relay::Console(_)) => "console",
                Some(Relay::Custom(_)) => "custom",
                None if port.is_console => "console",
                None if port.has_sink() => "file",
                None => memory,
            },
            _ => memory,
        };
        write!(f, "{contents}-{direction}-port {behind}")
    }
}

/// The system's explanation, without its error number.
pub fn describe_io_error(error: &std::io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}

impl From<std::io::Error> for Error {
    #[cold]
    fn from(error: std::io::Error) -> Self {
        crate::limits::limit_behind(&error)
            .unwrap_or_else(|| Self::of_kind(ConditionKind::File, describe_io_error(&error), &[]))
    }
}
