//! Recording and drawing how a program runs, for `evlis trace`.
//!
//! Internal to Evlis, with no stable API.
