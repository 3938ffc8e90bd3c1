//! `evlis trace`.

use std::path::PathBuf;

use crate::arguments::Settings;
use crate::{Stop, WRONG_USAGE};

#[derive(clap::Args)]
pub struct Arguments {
    file: PathBuf,
}

pub fn run(arguments: &Arguments, _: &Settings) -> Result<(), Stop> {
    Err(Stop::saying(WRONG_USAGE, format!("cannot trace {} yet", arguments.file.display())))
}
