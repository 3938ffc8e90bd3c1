//! Using an engine with state lent to it, or from inside a host procedure.

use std::any::Any;

use evlis_runtime::Halt;
use evlis_session::{Failure, Lent, Results, Session, Source};
use evlis_syntax::Span;
use smallvec::SmallVec;

use crate::convert::{from_scheme, gather, into_scheme};
use crate::value::type_name;
use crate::{Arguments, Error, FromScheme, IntoScheme, Limits, Result, Value};

/// The name of text that has no file.
pub(crate) const TEXT_NAME: &str = "<eval>";

/// An engine, with any state that the host has lent to it.
///
/// [`Engine::lend`](crate::Engine::lend) gives one, and a [`Procedure`](crate::Procedure) can take
/// one as its first parameter, to reach that state or to call back into Scheme.
///
/// ```
/// # use evlis::{Context, Engine, Result};
/// let mut engine = Engine::new();
/// engine.register("log!", |context: &mut Context, line: String| -> Result<()> {
///     context.state::<Vec<String>>()?.push(line);
///     Ok(())
/// })?;
/// let mut lines = Vec::<String>::new();
/// engine.lend(&mut lines).eval::<()>(r#"(for-each log! '("one" "two"))"#)?;
/// assert_eq!(lines, ["one", "two"]);
/// # Ok::<(), evlis::Error>(())
/// ```
///
/// # Calling back
///
/// A call from a host procedure runs within the limits of the outer call, with the caller's
/// parameters and ports. An exception in it comes back as an `Err`; if the procedure returns that,
/// the same object is raised in its caller. A continuation cannot jump into or out of such a call:
/// trying to is an error.
///
/// # Borrowed state cannot escape
///
/// Not out of the procedure:
///
/// ```compile_fail,E0521
/// # use evlis::{Context, Engine};
/// static KEPT: std::sync::Mutex<Option<&'static mut u32>> = std::sync::Mutex::new(None);
/// Engine::new().register("keep", |context: &mut Context| {
///     *KEPT.lock().unwrap() = context.state::<u32>().ok();
/// });
/// ```
///
/// Not across a call back, which could borrow it again:
///
/// ```compile_fail,E0499
/// # use evlis::{Context, Engine};
/// Engine::new().register("twice", |context: &mut Context| {
///     let count = context.state::<u32>().unwrap();
///     context.eval::<()>("(twice)").unwrap();
///     *count += 1;
/// });
/// ```
///
/// And not past the end of its own life:
///
/// ```compile_fail,E0597
/// let mut engine = evlis::Engine::new();
/// let mut context = {
///     let mut count = 0u32;
///     engine.lend(&mut count)
/// };
/// context.eval::<()>("1");
/// ```
pub struct Context<'a> {
    pub(crate) session: &'a mut Session,
    pub(crate) lent: Lent<'a>,
    /// `None` inside a host procedure, where the outer call's limits are already in force.
    pub(crate) limits: Option<Limits>,
}

/// What can be called: a global variable's name, or a [`Value`].
pub trait Callee: AsCallee {}

impl Callee for &str {}

impl Callee for &Value {}

/// Seals [`Callee`]: no other crate can name this trait, so none can implement it.
pub trait AsCallee {
    fn as_callee(&self) -> Called<'_>;
}

pub enum Called<'a> {
    Name(&'a str),
    Value(&'a Value),
}

impl AsCallee for &str {
    fn as_callee(&self) -> Called<'_> {
        Called::Name(self)
    }
}

impl AsCallee for &Value {
    fn as_callee(&self) -> Called<'_> {
        Called::Value(self)
    }
}

/// Why a piece of work failed: a `Failure` from the session, or an `Error` from this crate.
pub(crate) enum Stopped {
    Failure(Box<Failure>),
    Error(Error),
}

impl From<Failure> for Stopped {
    fn from(failure: Failure) -> Self {
        Self::Failure(failure.into())
    }
}

impl From<Error> for Stopped {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl Called<'_> {
    #[inline]
    pub(crate) fn find(
        self,
        session: &mut Session,
    ) -> std::result::Result<evlis_runtime::Value, Stopped> {
        Ok(match self {
            Self::Name(name) => session.get(name)?,
            Self::Value(value) => value.in_runtime(&session.vm.runtime)?,
        })
    }
}

/// Puts the limits in force.
#[inline]
pub(crate) fn begin_call(
    session: &mut Session,
    limits: Limits,
    may_pause: bool,
) -> std::result::Result<(), Stopped> {
    if session.vm.runtime.heap.was_over_limit() {
        // The data of a program that ran out of memory could leave no room even to expand the next.
        session.collect_everything();
    }
    let meter = &mut session.vm.runtime.heap.meter;
    let started = evlis_vm::check_machine_stack()
        .and_then(|()| meter.start(limits.fuel, may_pause, limits.time));
    started.map_err(|error| session.failure(error, Span::NONE).into())
}

/// Flushes the program's output, and only then lifts the limits, because the flush may block.
#[inline]
pub(crate) fn end_call<T>(
    session: &mut Session,
    result: std::result::Result<T, Stopped>,
) -> Result<T> {
    let flushed = session.vm.runtime.flush_all();
    session.vm.runtime.heap.meter.stop();
    let result = result.map_err(|stopped| stopped.into_error(session));
    match (flushed, result) {
        (_, Err(error)) if error.halt() == Some(Halt::Interrupt) => {
            session.vm.runtime.heap.meter.alarm.withdraw_interrupt();
            Err(error)
        }
        // A failed flush is reported in place of success or `exit`, but not of another error.
        (Err(error), result) if result.as_ref().err().is_none_or(Error::is_exit) => {
            if matches!(*error.0, evlis_runtime::Fault::Limit(Halt::Interrupt, _)) {
                session.vm.runtime.heap.meter.alarm.withdraw_interrupt();
            }
            Err(Stopped::from(session.failure(error.within("writing the output"), Span::NONE))
                .into_error(session))
        }
        (_, result) => result,
    }
}

impl Stopped {
    #[cold]
    fn into_error(self, session: &Session) -> Error {
        match self {
            Self::Failure(failure) => Error::of(*failure, &session.sources),
            Self::Error(error) => error,
        }
    }
}

impl Context<'_> {
    /// Does one piece of work for the host, applying the limits unless an outer call already has.
    #[inline]
    pub(crate) fn enter<T>(
        &mut self,
        may_pause: bool,
        work: impl FnOnce(&mut Session, Lent<'_>) -> std::result::Result<T, Stopped>,
    ) -> Result<T> {
        let (session, lent) = (&mut *self.session, self.lent.as_deref_mut());
        let Some(limits) = self.limits else {
            return work(session, lent).map_err(|stopped| stopped.into_error(session));
        };
        let result = begin_call(session, limits, may_pause).and_then(|()| work(session, lent));
        end_call(session, result)
    }

    pub(crate) fn run<T: FromScheme>(
        &mut self,
        name: &str,
        source: &[u8],
        results: Results,
    ) -> Result<T> {
        self.enter(false, |session, lent| {
            let value = session.run_source(Source::whole(name, source), results, lent)?;
            Ok(from_scheme(&mut session.vm.runtime, value)?)
        })
    }

    /// The state that was lent, if it is a `T`.
    ///
    /// There is none while a macro is being expanded or a library's body is being run.
    pub fn state<T: Any>(&mut self) -> Result<&mut T> {
        let state = self.lent.as_deref_mut().and_then(<dyn Any>::downcast_mut);
        state.ok_or_else(|| {
            Error::new(format!("the host has lent no {} to this call", type_name::<T>()))
        })
    }

    /// See [`Engine::eval`](crate::Engine::eval).
    pub fn eval<T: FromScheme>(&mut self, text: &str) -> Result<T> {
        self.run(TEXT_NAME, text.as_bytes(), Results::None)
    }

    /// See [`Engine::call`](crate::Engine::call).
    #[inline]
    pub fn call<T: FromScheme>(
        &mut self,
        callee: impl Callee,
        arguments: impl Arguments,
    ) -> Result<T> {
        self.enter(false, |session, lent| {
            let procedure = callee.as_callee().find(session)?;
            let mut values = SmallVec::new();
            gather(&mut session.vm.runtime, arguments, &mut values)?;
            let value = session.call_lending(procedure, &values, lent)?;
            Ok(from_scheme(&mut session.vm.runtime, value)?)
        })
    }

    /// See [`Engine::get`](crate::Engine::get).
    pub fn get<T: FromScheme>(&mut self, name: &str) -> Result<T> {
        self.enter(false, |session, _| {
            let value = session.get(name)?;
            Ok(from_scheme(&mut session.vm.runtime, value)?)
        })
    }

    /// See [`Engine::set`](crate::Engine::set).
    pub fn set(&mut self, name: &str, value: impl IntoScheme) -> Result<()> {
        self.enter(false, |session, _| {
            session.set(name, |session| Ok(into_scheme(&mut session.vm.runtime, value)?))
        })
    }

    /// See [`Engine::convert`](crate::Engine::convert).
    pub fn convert<T: FromScheme>(&mut self, value: impl IntoScheme) -> Result<T> {
        let runtime = &mut self.session.vm.runtime;
        into_scheme(runtime, value).and_then(|value| from_scheme(runtime, value))
    }

    /// See [`Engine::show`](crate::Engine::show).
    pub fn show(&mut self, value: &Value) -> Result<String> {
        self.enter(false, |session, _| {
            let text = session
                .show(value.in_runtime(&session.vm.runtime)?, evlis_runtime::printer::Style::Write);
            session.vm.runtime.heap.meter.check().map_err(Error::of_runtime)?;
            Ok(text)
        })
    }
}
