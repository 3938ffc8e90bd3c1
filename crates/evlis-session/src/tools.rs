//! The hooks through which tools watch a program, examine it, or explain its errors.

use std::any::Any;

use evlis_compiler::core::Form;
use evlis_expander::{Advice, Failure, MacroEvent, Result};
use evlis_runtime::{Condition, Runtime, Value};
use evlis_syntax::{Pinned, ReaderConfig, Span, Symbol, SyntaxError};

use crate::session::Session;

/// Watches programs run.
pub trait Observer: Any + Send {
    /// May rewrite a form that is about to be compiled, so that it calls the service `%observe`.
    fn instrument(&mut self, session: &mut Session, form: &mut Form);

    /// Answers such a call.
    fn serve(&mut self, session: &mut Session, arguments: &[Value]) -> Result<Value>;

    /// Hears of the program's own macros, before the form that uses them is instrumented.
    fn on_macro(&mut self, session: &mut Session, event: MacroEvent<'_>) -> Option<Symbol>;
}

/// Takes a program's forms in place of the VM.
pub trait Inspector: Any + Send {
    /// Gives any part of the form that is to be run all the same.
    fn inspect(&mut self, form: Form, runtime: &mut Runtime) -> Result<Option<Form>>;
}

/// Guesses what a person meant. `base` is the span at which `text` starts.
pub trait Adviser: Sync {
    /// Refuses a text that could be read, but surely not as it was meant.
    fn check_text(&self, text: &str, base: u32, config: ReaderConfig) -> Result<()>;

    fn on_read_error(
        &self,
        text: &str,
        base: u32,
        config: ReaderConfig,
        error: SyntaxError,
    ) -> Failure;

    fn on_condition(&self, session: &Session, condition: &Condition, span: Span) -> Advice;

    /// A hint to follow a value that a prompt has printed.
    fn on_value(&self, session: &Session, value: Value) -> Option<String>;

    fn on_limit(&self, message: &str) -> Option<String>;
}

impl Session {
    /// An observer may hold any code or name, so none is freed from now on.
    pub fn set_observer(&mut self, observer: Box<dyn Observer>) {
        (self.observer, self.pinned) = (Some(observer), Pinned::EVERYTHING);
    }

    pub fn take_observer(&mut self) -> Option<Box<dyn Observer>> {
        self.observer.take()
    }

    pub fn observer(&mut self) -> Option<&mut dyn Observer> {
        self.observer.as_deref_mut()
    }

    pub fn is_observed(&self) -> bool {
        self.observer.is_some()
    }

    pub(crate) fn observe<T>(
        &mut self,
        action: impl FnOnce(&mut dyn Observer, &mut Self) -> T,
    ) -> Option<T> {
        let mut observer = self.observer.take()?;
        let result = action(&mut *observer, self);
        self.observer = Some(observer);
        Some(result)
    }

    /// Does `work` with forms going to `inspector`, and then gives that back.
    pub fn inspecting<I: Inspector, T>(
        &mut self,
        inspector: I,
        work: impl FnOnce(&mut Self) -> T,
    ) -> (I, T) {
        let outer = self.inspector.replace(Box::new(inspector));
        let result = work(self);
        let own = std::mem::replace(&mut self.inspector, outer);
        let own = own.and_then(|own| (own as Box<dyn Any>).downcast().ok());
        (*own.expect("whoever takes the inspector puts it back"), result)
    }

    pub fn inspector<I: Inspector>(&mut self) -> Option<&mut I> {
        (self.inspector.as_deref_mut()? as &mut dyn Any).downcast_mut()
    }

    /// Loads part of a language. Its code runs even during an inspection, since a program's macros
    /// may need it, and an observer can tell that it is not the program's.
    pub fn loading_language<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let inspector = self.inspector.take();
        let was_loading = std::mem::replace(&mut self.is_loading_language, true);
        let result = work(self);
        (self.inspector, self.is_loading_language) = (inspector, was_loading);
        result
    }

    /// Does work that has to run even during an inspection, and is no part of it.
    pub fn uninspected<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let paused = (self.inspector.take(), self.expander.notes.take());
        let result = work(self);
        (self.inspector, self.expander.notes) = paused;
        result
    }
}
