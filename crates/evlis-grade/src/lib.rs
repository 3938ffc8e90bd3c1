//! Grading a class: finding each submission's files, scoring its cases, and writing the results.
//!
//! Internal to Evlis, with no stable API. The cases themselves are run by [`evlis_test::graded`].

mod assignment;
mod files;
mod grade;
pub mod reports;
mod staging;
mod submission;

pub use assignment::Assignment;
pub use grade::Grade;
pub use submission::Submission;
