//! This process and the clock.

/// The identifiers that `cond-expand` takes as true, other than those of SRFIs.
pub fn features() -> impl Iterator<Item = &'static str> {
    use std::env::consts::{ARCH, FAMILY};
    let system = crate::platform::SYSTEM_NAME;
    let processor = if ARCH == "x86_64" { "x86-64" } else { ARCH };
    let byte_order = if cfg!(target_endian = "little") { "little-endian" } else { "big-endian" };
    ["r7rs", "exact-closed", "exact-complex", "ieee-float", "full-unicode", "ratios", "evlis"]
        .into_iter()
        .chain([concat!("evlis-", env!("CARGO_PKG_VERSION")), system, processor, byte_order])
        .chain(["unix", "posix"].into_iter().filter(|_| FAMILY == "unix"))
}

#[evlis_macros::primitives]
pub(super) mod table {
    use crate::{Fault, Result, Runtime, Value, platform};

    /// `(command-line)`: The program's name and its arguments, as a list of strings.
    #[primitive]
    fn command_line(runtime: &Runtime) -> Vec<String> {
        runtime.command_line.clone()
    }

    /// A seed that tells a program nothing about the world.
    #[primitive("%entropy")]
    fn entropy() -> i64 {
        platform::entropy()
    }

    /// `(emergency-exit [status])`: Ends the program without running `dynamic-wind` thunks.
    #[primitive(needs = Exit)]
    fn emergency_exit(status: Option<Value>) -> Result {
        let code = match status {
            None | Some(Value::TRUE) => 0,
            Some(status) => match status.as_fixnum() {
                Some(0) => 0,
                // A process has 8 bits of status, and a failure must not wrap round to success.
                n => n.map_or(1, |n| (n & 0xFF).max(1)),
            },
        };
        Err(Fault::Exit(code as i32).into())
    }

    /// `(get-environment-variable name)`: The value of an environment variable, or `#f`.
    #[primitive(needs = Environment)]
    fn get_environment_variable(name: String) -> Option<String> {
        std::env::var_os(name).map(|value| value.to_string_lossy().into_owned())
    }

    /// `(get-environment-variables)`: All environment variables, as an association list.
    #[primitive(needs = Environment)]
    fn get_environment_variables(runtime: &mut Runtime) -> Value {
        let heap = &mut runtime.heap;
        let entries: Vec<_> = platform::environment()
            .map(|(name, value)| {
                let [name, value] = [name, value].map(|text| heap.string(&text.to_string_lossy()));
                heap.cons(name, value)
            })
            .collect();
        heap.list(&entries)
    }

    /// `(current-second)`: The seconds since the start of 1970, as a float.
    #[primitive(needs = Clock)]
    fn current_second() -> f64 {
        platform::clock::unix_time()
    }

    /// `(current-jiffy)`: The microseconds since the program started.
    #[primitive(needs = Clock)]
    fn current_jiffy(runtime: &Runtime) -> i64 {
        runtime.started.elapsed().as_micros() as i64
    }

    /// `(jiffies-per-second)`: How many units of `current-jiffy` make a second: a million.
    #[primitive]
    fn jiffies_per_second() -> i64 {
        1_000_000
    }

    /// Whether the last character that was written to the port was anything but a newline.
    #[primitive("%mid-line?")]
    fn is_in_mid_line(runtime: &mut Runtime, port: Value) -> bool {
        runtime.ports.output(port).is_some_and(|output| output.is_in_mid_line())
    }
}
