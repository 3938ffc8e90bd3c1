//! Serves the playground's requests. Requests, replies and events are all JSON text.
//!
//! Internal to Evlis, with no stable API.

#[cfg(target_family = "wasm")]
mod abi;
mod checking;
mod console;
mod errors;
mod program;
mod repl;
mod request;
mod server;
mod testing;
mod tracing;

pub use server::Server;
