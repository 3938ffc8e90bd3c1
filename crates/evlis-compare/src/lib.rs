//! Finding where another interpreter differs from Evlis, for `evlis compare`.
//!
//! Internal to Evlis, with no stable API.
//!
//! `programs/` makes programs from a language's `programs.txt`, and `judging/` runs a command on
//! one and compares the result. `search.rs` goes through the programs, and has `shrink.rs` make a
//! finding of each new kind of disagreement.

mod judging;
mod programs;
mod report;
mod save;
mod search;
mod shrink;

pub use judging::{Judge, Leeway, Problem};
pub use programs::{Case, Expected, Generator, Plan};
pub use save::save;
pub use search::{Finding, Summary, search};
