//! `evlis compare`, as a shell sees it.

#[cfg(unix)]
mod commands;
mod options;
mod planted;

use std::process::{Command, Stdio};

const EVLIS: &str = env!("CARGO_BIN_EXE_evlis");
const INTERPRETER: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/tests/compare/interpreter/main.scm");
const LANGUAGES: [&str; 6] = ["cis352", "cs61a", "csc4101", "lisp15", "scheme--", "wyas"];

struct Report {
    status: i32,
    /// Standard output, and then standard error.
    text: String,
}

impl Report {
    /// What each finding has under a label.
    fn fields(&self, label: &str) -> Vec<String> {
        let text = self.text.replace(&format!("\n{:13}", ""), " ");
        let values = text.lines().filter_map(|line| line.trim_start().strip_prefix(label));
        values.filter_map(|rest| rest.strip_prefix(": ")).map(String::from).collect()
    }

    #[track_caller]
    fn expect(&self, status: i32, part: &str) -> &Self {
        assert!(
            self.status == status && self.text.contains(part),
            "{}\n{}",
            self.status,
            self.text
        );
        self
    }
}

fn evlis(arguments: &[&str]) -> Report {
    let result = Command::new(EVLIS).args(arguments).stdin(Stdio::null()).output().unwrap();
    let text = String::from_utf8([result.stdout, result.stderr].concat()).unwrap();
    Report { status: result.status.code().expect("no signal"), text }
}

/// The timeout is long unless `options` has one, so that a busy machine makes no finding.
fn compare(language: &str, options: &[&str], command: &[&str]) -> Report {
    let timeout: &[&str] = if options.contains(&"--timeout") { &[] } else { &["--timeout", "60s"] };
    evlis(&[&["compare", "--lang", language], timeout, options, &["--"], command].concat())
}
