//! The manual page, which is made from the command line's grammar.

use std::io::Result;

use clap::{Command, CommandFactory};
use clap_mangen::Man;

use crate::arguments::Arguments;

pub fn page() -> String {
    let evlis = Arguments::command();
    let man = Man::new(evlis.clone());
    let mut page = rendered(|out| {
        man.render_title(out)?;
        man.render_name_section(out)
    });
    page += ".SH SYNOPSIS\n";
    page += &verbatim(&usage(&mut evlis.clone()));
    page += &rendered(|out| {
        man.render_description_section(out)?;
        man.render_options_section(out)
    });
    page += ".SH COMMANDS\n";
    page.extend(evlis.get_subcommands().filter(|it| !it.is_hide_set()).map(section));
    page += ".SH EXAMPLES\n";
    page += &verbatim(after_help(&evlis).trim_start_matches("Examples:\n"));
    page + &rendered(|out| man.render_version_section(out))
}

/// A command with its own options. Those that all commands share are listed once, above.
fn section(command: &Command) -> String {
    let name = format!("evlis {}", command.get_name());
    let mut command = command.clone().bin_name(&name).disable_help_flag(true);
    let man = Man::new(command.clone());
    let details = rendered(|out| {
        man.render_description_section(out)?;
        man.render_options_section(out)
    });
    let lines = details.lines().filter(|line| !line.starts_with(".SH"));
    let details: String = lines.flat_map(|line| [line, "\n"]).collect();
    let (usage, notes) = (verbatim(&usage(&mut command)), verbatim(&after_help(&command)));
    format!(".SS {name}\n{usage}.PP\n{details}{notes}")
}

fn rendered(render: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> String {
    let mut text = Vec::new();
    render(&mut text).expect("writing to memory does not fail");
    String::from_utf8_lossy(&text).into_owned()
}

fn usage(command: &mut Command) -> String {
    let text = command.render_usage().to_string();
    text.trim_start_matches("Usage:").lines().map(str::trim).collect::<Vec<_>>().join("\n")
}

fn after_help(command: &Command) -> String {
    let text = command.get_after_long_help().or(command.get_after_help());
    text.map(ToString::to_string).unwrap_or_default()
}

/// Keeps the lines as they are.
fn verbatim(text: &str) -> String {
    let escaped = text.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq");
    let lines: String = escaped.lines().map(|line| format!("\\&{line}\n")).collect();
    if lines.is_empty() { lines } else { format!(".PP\n.nf\n{lines}.fi\n") }
}
