//! Serves the playground's requests. Requests, replies and events are all JSON text.
//!
//! Internal to Evlis, with no stable API.

mod server;

pub use server::Server;
