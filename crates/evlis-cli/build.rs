//! Links the command so that it starts quickly on Linux.

use std::env;
use std::path::PathBuf;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed=start-up.ld");
    if setting("CARGO_CFG_TARGET_OS") != "linux" {
        return;
    }
    // Loading the unwinder as a shared library would slow every start-up.
    if setting("CARGO_CFG_TARGET_ENV") == "gnu" {
        println!("cargo::rustc-link-lib=static:-bundle=gcc_eh");
    }
    // The script puts the functions that start-up runs side by side, so that fewer pages are mapped.
    let script = format!("-T{}/start-up.ld", setting("CARGO_MANIFEST_DIR"));
    if setting("PROFILE") == "release" && linker_accepts(&script) {
        println!("cargo::rustc-link-arg-bins={script}");
    }
}

fn setting(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

/// Tries it on an empty program, because mold and gold cannot read such a script.
fn linker_accepts(argument: &str) -> bool {
    let source = PathBuf::from(setting("OUT_DIR")).join("probe.rs");
    let mut rustc = Command::new(setting("RUSTC"));
    rustc.arg(&source).args(["--out-dir", &setting("OUT_DIR"), "--target", &setting("TARGET")]);
    rustc.args(setting("CARGO_ENCODED_RUSTFLAGS").split('\x1f').filter(|flag| !flag.is_empty()));
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    rustc.arg(format!("-Clink-arg={argument}"));
    std::fs::write(source, "fn main() {}").is_ok()
        && rustc.output().is_ok_and(|output| output.status.success())
}
