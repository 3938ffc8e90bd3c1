//! Recording and drawing how a program runs, for `evlis trace`.
//!
//! Internal to Evlis, with no stable API.
//!
//! The work goes one way. `pass` puts requests into the core language. The engine runs that, and
//! `record` turns the requests into a [`Trace`]. `layout` turns each step of the trace into a
//! picture, and `render` writes the formats.

mod layout;
mod pass;
mod record;
mod render;
mod substitution;
mod text;
mod trace;
mod tracer;

pub use layout::Lists;
pub use substitution::Marks;
pub use trace::{Ending, Trace};
pub use tracer::Tracer;
