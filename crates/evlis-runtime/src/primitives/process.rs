//! Running other programs.

use std::io::{Read, Write};
use std::process::{Child, Command, ExitStatus};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use crate::limits::PATIENCE;
use crate::port::describe_io_error;
use crate::{ConditionKind, Error, List, Result, Runtime, Value};

/// A child that is killed unless it has been waited for.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Running {
    fn start(words: Value, configure: impl FnOnce(&mut Command) -> &mut Command) -> Result<Self> {
        let texts = words.to::<List>()?.iter().map(Value::to).collect::<Result<Vec<String>>>()?;
        let (program, arguments) = texts
            .split_first()
            .ok_or_else(|| Error::wrong_type("a program and its arguments", words))?;
        configure(Command::new(program).args(arguments)).spawn().map(Self).map_err(|error| {
            let message = format!("cannot run {program}: {}", describe_io_error(&error));
            Error::of_kind(ConditionKind::File, message, &[])
        })
    }

    /// Waits, and gives the status as a shell would.
    fn finish(&mut self, runtime: &Runtime) -> Result<i64> {
        let mut pause = Duration::from_micros(50);
        loop {
            if let Some(status) = self.0.try_wait()? {
                return Ok(shell_status(status).into());
            }
            runtime.heap.meter.check()?;
            std::thread::sleep(pause);
            pause = (pause * 2).min(PATIENCE);
        }
    }
}

fn shell_status(status: ExitStatus) -> i32 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 + signal;
    }
    status.code().unwrap_or(1)
}

/// Each pipe has a thread, so that the child never waits on one while we wait on another.
fn drain(pipe: Option<impl Read + Send + 'static>, most: usize) -> Result<Receiver<Vec<u8>>> {
    let (finished, result) = channel();
    std::thread::Builder::new().spawn(move || {
        let mut bytes = Vec::new();
        let _ = pipe.map(|pipe| pipe.take(most as u64 + 1).read_to_end(&mut bytes));
        finished.send(bytes)
    })?;
    Ok(result)
}

fn feed(pipe: Option<impl Write + Send + 'static>, text: String) -> Result<()> {
    // A child need not read all of its input.
    std::thread::Builder::new()
        .spawn(move || pipe.map(|mut pipe| pipe.write_all(text.as_bytes())))?;
    Ok(())
}

fn drained_text(runtime: &mut Runtime, pipe: &Receiver<Vec<u8>>) -> Result {
    let bytes = loop {
        match pipe.recv_timeout(PATIENCE) {
            Err(RecvTimeoutError::Timeout) => runtime.heap.meter.check()?,
            result => break result.unwrap_or_default(),
        }
    };
    runtime.heap.check_request(bytes.len(), size_of::<char>())?;
    let text =
        str::from_utf8(&bytes).map_err(|_| Error::new("the program's output is not UTF-8", &[]))?;
    Ok(runtime.heap.string(text))
}

#[evlis_macros::primitives]
pub(super) mod table {
    use std::process::Stdio;

    use super::{Running, drain, drained_text, feed};
    use crate::{Result, Runtime, Value};

    /// `(run-process command)`: Runs a list of a program and its arguments, with no shell, on this
    /// process's own input and output, and gives its exit status.
    #[primitive(needs = Processes)]
    fn run_process(runtime: &mut Runtime, command: Value) -> Result<i64> {
        runtime.flush_all()?;
        Running::start(command, |command| command)?.finish(runtime)
    }

    /// `(capture-process command [input])`: Runs a list of a program and its arguments on the
    /// string `input`, and gives three values: its exit status, its output and its error output.
    #[primitive(needs = Processes)]
    fn capture_process(runtime: &mut Runtime, command: Value, input: Option<String>) -> Result {
        runtime.flush_all()?;
        let mut child = Running::start(command, |command| {
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped())
        })?;
        let most = runtime.heap.limit() / size_of::<char>();
        feed(child.0.stdin.take(), input.unwrap_or_default())?;
        let (output, errors) =
            (drain(child.0.stdout.take(), most)?, drain(child.0.stderr.take(), most)?);
        let (output, errors) = (drained_text(runtime, &output)?, drained_text(runtime, &errors)?);
        let status = Value::fixnum(child.finish(runtime)?);
        Ok(runtime.heap.values(&[status, output, errors]))
    }
}
