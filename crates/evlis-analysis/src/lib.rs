//! What can be said of a program without running it: its mistakes, its warnings, its names, its
//! expansion, its indentation, the help for what it uses, and advice on its errors.
//!
//! Internal to Evlis, with no stable API.

mod advice;
mod check;
mod help;
pub mod layout;
mod listing;
mod loads;
mod names;
mod survey;
mod text;
mod warnings;

pub use advice::Guesses;
pub use check::{Analysis, analyse, find_mistakes};
pub use evlis_library::Help;
pub use help::{help, help_for, reference};
pub use listing::{Stage, list};
pub use names::Name;
pub use warnings::{Warning, WarningKind};
