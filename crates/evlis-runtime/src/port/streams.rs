//! What the standard ports are connected to.

use std::io::{self, IsTerminal, Read, Write};

use super::{Buffering, InputPort, OutputPort, Port, Sink};
use crate::denial::denial;
use crate::platform::descriptor::Descriptor;

pub struct Streams {
    pub input: Box<dyn Read + Send>,
    pub output: Sink,
    pub error: Sink,
    /// How standard output is buffered.
    pub buffering: Buffering,
}

impl Streams {
    pub fn of_process() -> Self {
        Self {
            input: Box::new(StandardInput),
            output: Sink::System(Descriptor::standard_output().into()),
            error: Sink::System(Descriptor::standard_error().into()),
            // A person who is watching should see each line as it is written.
            buffering: if io::stdout().is_terminal() { Buffering::Line } else { Buffering::Block },
        }
    }

    pub fn denied() -> Self {
        Self {
            input: Box::new(Denied),
            output: Sink::Host(Box::new(Denied)),
            error: Sink::Host(Box::new(Denied)),
            buffering: Buffering::None,
        }
    }

    pub(crate) fn into_ports(self, alarm: std::sync::Arc<crate::limits::Alarm>) -> [Port; 3] {
        [
            Port::Input(InputPort::of_console(self.input, alarm.clone())),
            Port::Output(OutputPort::of_console(self.output, self.buffering, alarm.clone())),
            Port::Output(OutputPort::of_console(self.error, Buffering::None, alarm)),
        ]
    }
}

/// Standard input, with reads that time out so that its port can check the alarm.
struct StandardInput;

impl Read for StandardInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut input = io::stdin();
        #[cfg(unix)]
        {
            use rustix::event::{PollFd, PollFlags, Timespec, poll};
            let timeout = Timespec { tv_sec: 0, tv_nsec: 50_000_000 };
            if poll(&mut [PollFd::new(&input, PollFlags::IN)], Some(&timeout))? == 0 {
                return Err(io::ErrorKind::Interrupted.into());
            }
        }
        input.read(buffer)
    }
}

struct Denied;

impl Read for Denied {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(denial("reading standard input"))
    }
}

impl Write for Denied {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(denial("writing to the standard streams"))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
