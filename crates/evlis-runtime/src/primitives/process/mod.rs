//! Running other programs.

mod capture;
mod child;

#[evlis_macros::primitives]
pub(super) mod table {
    use std::process::Stdio;

    use super::capture::Capture;
    use super::child::Running;
    use crate::{Result, Runtime, Value};

    /// `(run-process command)`: Runs a list of a program and its arguments, with no shell, on this
    /// process's own input and output, and gives its exit status.
    #[primitive(needs = Processes)]
    fn run_process(runtime: &mut Runtime, command: Value) -> Result<i64> {
        runtime.flush_all()?;
        let (heap, folder) = (&mut runtime.heap, &runtime.authority.working_folder);
        Running::start(heap, command, folder, Stdio::inherit)?.0.finish(&heap.meter, || Ok(true))
    }

    /// `(capture-process command [input])`: Runs a list of a program and its arguments on the
    /// string `input`, and gives three values: its exit status, its output and its error output.
    #[primitive(needs = Processes)]
    fn capture_process(runtime: &mut Runtime, command: Value, input: Option<String>) -> Result {
        runtime.flush_all()?;
        let (heap, folder) = (&mut runtime.heap, &runtime.authority.working_folder);
        let (child, pipes) = Running::start(heap, command, folder, Stdio::piped)?;
        let mut capture = Capture::start(pipes, input.unwrap_or_default(), heap)?;
        let status = child.finish(&heap.meter, || capture.has_ended(heap))?;
        let [output, errors] = capture.into_strings(heap)?;
        Ok(heap.values(&[Value::fixnum(status), output, errors]))
    }
}
