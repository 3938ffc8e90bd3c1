//! The core language, the passes over it, and the bytecode that comes out.
//!
//! Internal to Evlis, with no stable API. Nothing here asks which language is running.

pub mod bytecode;
mod codegen;
pub mod core;
mod disassemble;
mod height;
mod liveness;
mod passes;
mod unparse;

pub use disassemble::disassemble;
use evlis_runtime::{Error, Fault, Halt, Heap};
use evlis_syntax::SyntaxError;
pub use liveness::Liveness;
pub use passes::check_initialised;
pub use unparse::unparse;

#[derive(Debug)]
pub enum CompileError {
    Syntax(SyntaxError),
    Limit(Halt, String),
}

impl From<Error> for CompileError {
    fn from(error: Error) -> Self {
        let Fault::Limit(halt, message) = *error.0 else { unreachable!("only a limit is checked") };
        Self::Limit(halt, message)
    }
}

/// Compiles a top-level form to a procedure of no arguments, which is the unit's first function.
pub fn compile(mut form: core::Form, heap: &mut Heap) -> Result<bytecode::Unit, CompileError> {
    if !form.body.fits_stack() {
        return Err(CompileError::Limit(Halt::Size, evlis_syntax::TOO_DEEP.into()));
    }
    passes::run(&mut form, heap)?;
    codegen::generate(&form, heap).map_err(CompileError::Syntax)
}
