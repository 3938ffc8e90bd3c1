//! Running the command once, within limits, and leaving nothing of it behind.

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::time::{Duration, Instant};

use process_wrap::std::{ChildWrapper, CommandWrap};

use super::Problem;

pub const MAX_OUTPUT: usize = 1 << 20;
/// How long the output may stay open after the command has ended, as it does while a filter drains.
const LINGER: Duration = Duration::from_secs(1);
const POLL: Duration = Duration::from_millis(20);
const EXIT_POLL: Duration = Duration::from_micros(300);

#[derive(Clone, Copy)]
pub enum Ending {
    Exited(ExitStatus),
    Hung(Duration),
    Flooded,
    /// It ended, but a process that it started kept its output open.
    LeftProcess,
}

pub struct Run {
    pub output: String,
    pub errors: String,
    pub ending: Ending,
    pub time: Duration,
}

/// A command with all that it starts: a process group, or on Windows a job.
struct Group(Box<dyn ChildWrapper>);

impl Drop for Group {
    fn drop(&mut self) {
        let _ = self.0.start_kill();
        // The command may have moved itself to another group.
        let _ = self.0.inner_mut().start_kill();
        let _ = self.0.wait();
    }
}

/// Gives `program` to the command. Stops early once `signal` holds a signal's number.
pub fn run(
    words: &[OsString],
    program: &str,
    limit: Duration,
    signal: &AtomicUsize,
) -> Result<Run, Problem> {
    let mut file = tempfile::Builder::new().suffix(".scm").tempfile().map_err(Problem::System)?;
    file.write_all(program.as_bytes()).map_err(Problem::System)?;
    let path = file.into_temp_path();
    let mut command = Command::new(&words[0]);
    command.args(words[1..].iter().map(|it| if it == "{}" { path.as_os_str() } else { it }));
    // With a file as its input, a command that never reads cannot block us.
    command.stdin(match words[1..].iter().any(|word| word == "{}") {
        true => Stdio::null(),
        false => std::fs::File::open(&path).map_err(Problem::System)?.into(),
    });
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut command = CommandWrap::from(command);
    #[cfg(unix)]
    command.wrap(process_wrap::std::ProcessGroup::leader());
    #[cfg(windows)]
    command.wrap(process_wrap::std::JobObject);
    let mut group = Group(command.spawn().map_err(Problem::CannotStart)?);

    let (sender, chunks) = mpsc::sync_channel(4);
    forward(group.0.stdout().take(), 0, sender.clone()).map_err(Problem::System)?;
    forward(group.0.stderr().take(), 1, sender).map_err(Problem::System)?;
    watch(&mut group, &chunks, limit, signal)
}

/// Sends on what comes from a pipe. The thread is not joined, since a process that has escaped the
/// group could keep the pipe open for ever.
fn forward(
    pipe: Option<impl Read + Send + 'static>,
    stream: usize,
    sender: SyncSender<(usize, Vec<u8>)>,
) -> io::Result<()> {
    let Some(mut pipe) = pipe else { return Ok(()) };
    let work = move || {
        let mut buffer = [0; 8192];
        while let Ok(count @ 1..) = pipe.read(&mut buffer)
            && sender.send((stream, buffer[..count].to_vec())).is_ok()
        {}
    };
    std::thread::Builder::new().spawn(work).map(drop)
}

fn watch(
    group: &mut Group,
    chunks: &Receiver<(usize, Vec<u8>)>,
    limit: Duration,
    signal: &AtomicUsize,
) -> Result<Run, Problem> {
    let (started, mut streams, mut exit) = (Instant::now(), [Vec::new(), Vec::new()], None);
    let ending = loop {
        if let number @ 1.. = signal.load(Ordering::Relaxed) {
            return Err(Problem::Signal(number as u8));
        }
        let received = chunks.recv_timeout(POLL);
        let is_closed = received == Err(RecvTimeoutError::Disconnected);
        if let Ok((stream, bytes)) = received {
            streams[stream].extend(bytes);
        }
        if exit.is_none() {
            exit = group.0.try_wait().map_err(Problem::System)?.map(|it| (it, Instant::now()));
        }
        match exit {
            _ if streams.iter().any(|bytes| bytes.len() > MAX_OUTPUT) => break Ending::Flooded,
            Some((status, _)) if is_closed => break Ending::Exited(status),
            Some((_, at)) if at.elapsed() > LINGER => break Ending::LeftProcess,
            None if started.elapsed() > limit => break Ending::Hung(limit),
            None if is_closed => std::thread::sleep(EXIT_POLL),
            _ => {}
        }
    };
    let [output, errors] = streams.map(|it| String::from_utf8_lossy(&it).replace("\r\n", "\n"));
    Ok(Run { output, errors, ending, time: started.elapsed() })
}
