//! Starting a child, and waiting for it within the limits.

use std::io;
use std::path::Path;
use std::process::{Child, ChildStderr, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};
use std::time::Duration;

#[cfg(unix)]
use crate::limits::group::Member;
use crate::limits::{ALARM_CHECK_INTERVAL, Meter};
use crate::platform::lacks_descriptors;
use crate::port::describe_io_error;
use crate::{ConditionKind, Error, Heap, List, Result, Value};

pub(super) type Pipes = (Option<ChildStdin>, Option<ChildStdout>, Option<ChildStderr>);

/// A child that is killed unless it has been waited for.
pub(super) enum Running {
    /// In this process's group, where it shares the terminal and its signals.
    SameGroup(Child),
    #[cfg(unix)]
    OwnGroup(Member),
}

impl Drop for Running {
    fn drop(&mut self) {
        match self {
            Self::SameGroup(child) => {
                let _ = child.kill();
                let _ = child.wait();
            }
            #[cfg(unix)]
            Self::OwnGroup(_) => {}
        }
    }
}

impl Running {
    pub fn start(
        heap: &mut Heap,
        words: Value,
        folder: &Path,
        stream: fn() -> Stdio,
    ) -> Result<(Self, Pipes)> {
        let texts = texts(heap, words)?;
        let (program, arguments) = texts
            .split_first()
            .ok_or_else(|| Error::wrong_type("a program and its arguments", words))?;
        let mut command = Command::new(program);
        command.args(arguments).stdin(stream()).stdout(stream()).stderr(stream());
        if folder.is_absolute() {
            command.current_dir(folder);
        }
        #[cfg(unix)]
        let is_apart = heap.meter.direct_to_group(&mut command);
        let mut child = command.spawn().map_err(|error| {
            let message = format!("cannot run {program}: {}", describe_io_error(&error));
            let failure = Error::of_kind(ConditionKind::File, message, &[]);
            if lacks_descriptors(&error) { failure.into_shortage() } else { failure }
        })?;
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        #[cfg(unix)]
        if is_apart {
            return Ok((Self::OwnGroup(heap.meter.admit(child)), pipes));
        }
        Ok((Self::SameGroup(child), pipes))
    }

    /// Waits for `is_drained` and for the child, and returns the status as a shell would.
    pub fn finish(
        mut self,
        meter: &Meter,
        mut is_drained: impl FnMut() -> Result<bool>,
    ) -> Result<i64> {
        let mut pause = Duration::from_micros(50);
        loop {
            match (is_drained()?, self.status()?) {
                (true, Some(status)) => {
                    #[cfg(unix)]
                    if let Self::OwnGroup(member) = &mut self {
                        member.release();
                    }
                    return Ok(status.into());
                }
                (true, None) => {
                    std::thread::sleep(pause);
                    pause = (pause * 2).min(ALARM_CHECK_INTERVAL);
                }
                // `is_drained` has already waited, so there is no need to sleep.
                (false, _) => {}
            }
            meter.check()?;
        }
    }

    fn status(&mut self) -> io::Result<Option<i32>> {
        match self {
            Self::SameGroup(child) => Ok(child.try_wait()?.map(shell_status)),
            #[cfg(unix)]
            Self::OwnGroup(member) => member.status(),
        }
    }
}

/// Copies the command's words out of the heap. Each counts against the limit, even if they are all
/// the same string.
fn texts(heap: &Heap, words: Value) -> Result<Vec<String>> {
    const COPIES: usize = 2;
    const OVERHEAD: usize = 64;
    let mut bytes = 0;
    let copy = |word: Value| {
        let text = word.to::<String>()?;
        heap.meter.check()?;
        bytes += text.len() + OVERHEAD;
        heap.check_request(bytes, COPIES).map(|()| text)
    };
    words.to::<List>()?.iter().map(copy).collect()
}

fn shell_status(status: ExitStatus) -> i32 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 + signal;
    }
    status.code().unwrap_or(1)
}
