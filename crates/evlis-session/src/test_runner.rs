//! The hook through which SRFI 64, SRFI 78 and RackUnit report to a test runner.
//!
//! The reports do not go through the program's output, which a program could imitate.

use std::any::Any;

use evlis_expander::{Failure, Result};
use evlis_runtime::Value;
use evlis_vm::Outcome;

use crate::session::Session;

pub trait TestRunner: Any + Send {
    /// Answers a call of `%tell-runner`. `library/private/test-runner.sld` lists the calls.
    fn serve(&mut self, session: &mut Session, arguments: &[Value]) -> Result<Value>;

    /// May go on with the program after the test that `failure` has ended.
    fn recover(&mut self, session: &mut Session, failure: &Failure) -> Option<Resumed>;
}

/// A program that [`Vm::pack`](evlis_vm::Vm::pack) has packed, and the value to resume it with.
pub struct Resumed {
    pub program: Value,
    pub value: Value,
}

impl Session {
    pub fn set_test_runner(&mut self, runner: impl TestRunner) {
        self.test_runner = Some(Box::new(runner));
    }

    pub fn test_runner<R: TestRunner>(&mut self) -> Option<&mut R> {
        (self.test_runner.as_deref_mut()? as &mut dyn Any).downcast_mut()
    }

    fn with_test_runner<T>(
        &mut self,
        action: impl FnOnce(&mut dyn TestRunner, &mut Self) -> T,
    ) -> Option<T> {
        let mut runner = self.test_runner.take()?;
        let result = action(&mut *runner, self);
        self.test_runner = Some(runner);
        Some(result)
    }

    pub(crate) fn tell_runner(&mut self, arguments: &[Value]) -> Result<Value> {
        let answer = self.with_test_runner(|runner, session| runner.serve(session, arguments));
        answer.unwrap_or(Ok(Value::FALSE))
    }

    /// Goes on after the test that has failed, or else gives the failure back.
    pub(crate) fn recover_from_test(&mut self, failure: Failure) -> Result<Outcome> {
        let resumed = self.with_test_runner(|runner, session| runner.recover(session, &failure));
        let Some(Resumed { program, value }) = resumed.flatten() else { return Err(failure) };
        let program = self.vm.unpack(program);
        Ok(self.vm.resume(program, evlis_vm::Resumption::Return(value)))
    }
}
