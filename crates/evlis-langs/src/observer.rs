//! The hook through which a tool watches programs run.

use evlis_compiler::core::Form;
use evlis_runtime::Value;

use crate::{Failure, Session};

pub trait Observer: std::any::Any + Send {
    /// May rewrite a form that is about to be compiled.
    fn instrument(&mut self, session: &mut Session, form: &mut Form);

    /// Answers a `%request` that it has put in the code; `None` if this is not one.
    fn serve(&mut self, session: &mut Session, request: &[Value])
    -> Option<Result<Value, Failure>>;
}

impl Session {
    pub(crate) fn observe<T>(
        &mut self,
        action: impl FnOnce(&mut dyn Observer, &mut Self) -> T,
    ) -> Option<T> {
        let mut observer = self.observer.take()?;
        let result = action(&mut *observer, self);
        self.observer = Some(observer);
        Some(result)
    }

    /// The procedure of no arguments that runs `form`.
    pub(crate) fn compile(&mut self, mut form: Form) -> Result<Value, Failure> {
        self.observe(|observer, session| observer.instrument(session, &mut form));
        Ok(self.vm.compile(form)?)
    }
}
