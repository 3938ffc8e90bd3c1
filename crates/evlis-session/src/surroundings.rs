//! The services that tell a program where its files are, and what Evlis has.

use std::path::Path;

use evlis_expander::State;

use crate::{Service, service};

#[rustfmt::skip]
pub(crate) static SERVICES: &[Service] = &[
    service!("%main-file", |session| {
        Some(session.main_source.clone()).filter(|name| !name.is_empty() && !name.starts_with('<'))
    }),
    service!("%find-source", |session, file: String, loader: String| {
        session.loadable_from(Path::new(&file), &loader).to_string_lossy().into_owned()
    }),
    service!("%feature-names", |_session| State::features().collect::<Vec<_>>()),
];
