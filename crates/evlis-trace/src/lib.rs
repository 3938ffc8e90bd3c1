//! Recording and drawing how a program runs, for `evlis trace`.
//!
//! Internal to Evlis, with no stable API.
//!
//! The work goes one way. `pass` puts requests into the core language. The engine runs that, and
//! `record` turns the requests into a [`Trace`]. `layout` turns the trace into shapes that each
//! last for some steps, and `render` writes the formats.

mod layout;
mod pass;
mod record;
mod render;
mod text;
mod trace;
mod tracer;

pub use trace::{Ending, Trace};
pub use tracer::Tracer;
