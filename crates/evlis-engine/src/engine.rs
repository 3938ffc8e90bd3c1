//! Running programs.

use std::any::Any;
use std::fmt;
use std::path::Path;

use evlis_runtime::port::describe_io_error;
use evlis_runtime::printer::Style;
use evlis_session::{Results, Session, Source};

use crate::{
    Arguments, Builder, Callee, Context, Error, FromScheme, InterruptHandle, IntoScheme, Limits,
    Procedure, Result, Value, procedure,
};

/// A Scheme system with a heap and definitions of its own. Engines share nothing, and each can be
/// sent to another thread.
pub struct Engine {
    pub(crate) session: Session,
    pub(crate) limits: Limits,
}

/// The value of a program's last form. It displays in its language's notation.
pub struct Evaluated<'engine> {
    pub(crate) session: &'engine Session,
    pub(crate) value: evlis_runtime::Value,
}

impl Engine {
    /// An R7RS engine that can do nothing but compute.
    pub fn new() -> Self {
        Self::builder().build()
    }

    /// Starts configuring an engine.
    pub fn builder() -> Builder {
        Builder::new()
    }

    #[inline]
    pub(crate) fn context(&mut self) -> Context<'_> {
        Context { session: &mut self.session, lent: None, limits: Some(self.limits) }
    }

    /// Evaluates text, and converts its last value. Its definitions remain.
    ///
    /// Text that starts with `import` is an R7RS program, and sees only what it imports. Each call
    /// compiles its text, so for repeated work define a procedure once and [`call`](Self::call) it.
    pub fn eval<T: FromScheme>(&mut self, text: &str) -> Result<T> {
        self.context().eval(text)
    }

    /// Evaluates a file, as [`eval`](Self::eval) does text. The host reads it, so it needs no
    /// grant; whatever it includes, imports or loads does.
    pub fn eval_file<T: FromScheme>(&mut self, path: impl AsRef<Path>) -> Result<T> {
        let name = path.as_ref().to_string_lossy();
        let bytes = std::fs::File::open(&path).and_then(evlis_session::read_source_bytes);
        let bytes = bytes.map_err(|error| {
            Error::new(format!("cannot read {name}: {}", describe_io_error(&error)))
        })?;
        self.context().run(&name, &bytes, Results::None)
    }

    /// Evaluates a source in any encoding that a file may have, and gives its value for display.
    ///
    /// `name` is the source's path: errors show it, and libraries and included files are sought
    /// beside it.
    pub fn run(&mut self, name: &str, source: impl AsRef<[u8]>) -> Result<Evaluated<'_>> {
        self.evaluate(Source::whole(name, source.as_ref()), Results::None)
    }

    pub(crate) fn evaluate(
        &mut self,
        source: Source<'_>,
        results: Results,
    ) -> Result<Evaluated<'_>> {
        let value = self
            .context()
            .enter(false, |session, _| Ok(session.run_source(source, results, None)?))?;
        Ok(Evaluated { session: &self.session, value })
    }

    /// Like [`run`](Self::run), but a language whose programs are expressions prints their results.
    pub fn run_program(&mut self, name: &str, source: impl AsRef<[u8]>) -> Result<()> {
        self.context().run(name, source.as_ref(), Results::OfProgram)
    }

    /// Calls a procedure, by its global name or by a handle, and converts its result.
    ///
    /// ```
    /// let sum: i32 = evlis::Engine::new().call("+", (1, 2, 3))?;
    /// assert_eq!(sum, 6);
    /// # Ok::<(), evlis::Error>(())
    /// ```
    #[inline]
    pub fn call<T: FromScheme>(
        &mut self,
        callee: impl Callee,
        arguments: impl Arguments,
    ) -> Result<T> {
        self.context().call(callee, arguments)
    }

    /// Converts the value of a global variable.
    pub fn get<T: FromScheme>(&mut self, name: &str) -> Result<T> {
        self.context().get(name)
    }

    /// Defines a global variable, or gives it a new value.
    pub fn set(&mut self, name: &str, value: impl IntoScheme) -> Result<()> {
        self.context().set(name, value)
    }

    /// Defines a global variable as a Rust closure. See [`Procedure`].
    pub fn register<Kind>(&mut self, name: &str, body: impl Procedure<Kind>) -> Result<()> {
        self.context().enter(false, |session, _| {
            session.set(name, |session| Ok(procedure::install(session, name, body)))
        })
    }

    /// Converts by way of Scheme: from a [`Value`] to a Rust type, or from a Rust type to a `Value`.
    ///
    /// ```
    /// let mut engine = evlis::Engine::new();
    /// let list: evlis::Value = engine.convert(vec![1, 2])?;
    /// assert_eq!(engine.convert::<(u8, f64)>(&list)?, (1, 2.0));
    /// # Ok::<(), evlis::Error>(())
    /// ```
    pub fn convert<T: FromScheme>(&mut self, value: impl IntoScheme) -> Result<T> {
        self.context().convert(value)
    }

    /// The value as `write` would print it.
    pub fn show(&mut self, value: &Value) -> Result<String> {
        self.context().show(value)
    }

    /// Lends state to host procedures, for the calls that are made through the result.
    pub fn lend<'a>(&'a mut self, state: &'a mut (impl Any + 'static)) -> Context<'a> {
        Context { lent: Some(state), ..self.context() }
    }

    /// Sets the limits for each call from now on.
    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
        self.session.vm.runtime.heap.set_limit(limits.heap);
    }

    /// The limits that each call has.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// A way to stop this engine from another thread.
    pub fn interrupt_handle(&mut self) -> InterruptHandle {
        InterruptHandle(self.session.vm.runtime.heap.meter.share_alarm())
    }

    /// Frees all that is unreachable now, which drops any [`Opaque`](crate::Opaque) values among it.
    pub fn collect_garbage(&mut self) {
        self.session.collect_everything();
    }
}

impl Default for Engine {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Engine").field("limits", &self.limits).finish_non_exhaustive()
    }
}

impl Evaluated<'_> {
    /// Whether there is nothing to show: an unspecified value, as from `define`, or zero values.
    pub fn is_unspecified(&self) -> bool {
        self.session.is_silent(self.value)
    }
}

impl fmt::Display for Evaluated<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.session.show(self.value, Style::Write))
    }
}

impl fmt::Debug for Evaluated<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
