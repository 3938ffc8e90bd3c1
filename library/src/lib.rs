//! The libraries that are written in Scheme, and the index of them that the build script makes.
//!
//! Internal to Evlis, with no stable API.
//!
//! An index holds offsets into a few long strings. A table of pointers would have to be adjusted by
//! the loader at every start.

mod catalogue;
mod definitions;
mod help;

pub use catalogue::{Library, Meaning, Origin};
pub use definitions::{BUILT_IN, Definition, Definitions};
pub use help::Help;

/// The names that Racket's main collections export, separated by spaces, after comment lines.
pub const RACKET_NAMES: &str = include_str!("../racket/names.txt");
