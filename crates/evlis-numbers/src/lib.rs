//! The numeric tower as plain Rust values: arithmetic, parsing and printing.
//!
//! Internal to Evlis, with no stable API. Nothing here knows the heap; the runtime keeps its own
//! fast paths for fixnums and floats and comes here for everything else.

pub mod accurate;
mod element;
mod format;
mod number;
mod parse;
mod real;
mod scaled;
mod transcendental;

pub use dashu_int::{IBig, UBig, Word as Limb};
pub use dashu_ratio::RBig;
pub use element::ElementType;
pub use format::{format_float, with_float_text};
pub use number::Number;
pub use real::{Real, Rounding};
pub use transcendental::Function;

/// An operation with no numeric result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberError {
    DivisionByZero,
    NoExactForm,
    TooLarge,
}

impl std::fmt::Display for NumberError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::DivisionByZero => "division by zero",
            Self::NoExactForm => "an infinity or NaN has no exact form",
            Self::TooLarge => "the number is too large",
        })
    }
}
