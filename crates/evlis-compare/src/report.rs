//! The text of findings and of the summary.

use std::collections::BTreeSet;
use std::fmt;

use evlis_engine::tools::{self, Printable};

use crate::judging::{Ending, Fault, MAX_OUTPUT};
use crate::search::Tally;
use crate::{Finding, Generator, Summary};

const MAX_LINES: usize = 6;
const MAX_COLUMNS: usize = 160;

impl Finding {
    pub fn describe(&self, generator: &Generator) -> String {
        let (case, run) = (&self.case, &self.disagreement.run);
        let mut text = format!("{}. {}: {}\n", self.number, case.feature, self.headline());
        let mut field = |label: &str, value: &str| {
            text += &format!("{label:>11}: {}\n", value.replace('\n', &format!("\n{:13}", "")));
        };
        field("program", case.text.trim_end());
        match &case.expected.error {
            Some(message) => field("expected", &format!("an error, such as: {message}")),
            None => field("expected", &excerpt(&case.expected.output)),
        }
        field("actual", &excerpt(&run.output));
        if !run.errors.trim().is_empty() {
            field("stderr", &excerpt(&run.errors));
        }
        let program = quoted(&case.tree.to_string());
        field("explain", &format!("echo {program} | evlis trace --lang {} -", generator.language));
        if let Some(hint) = self.hint(generator) {
            field("help", hint);
        }
        text + "\n"
    }

    fn headline(&self) -> String {
        match (self.disagreement.run.ending, self.disagreement.fault) {
            (Ending::Hung(limit), _) => format!("it hangs (timed out after {limit:.1?})"),
            (Ending::Flooded, _) => format!("it floods its output (over {} MB)", MAX_OUTPUT >> 20),
            (Ending::LeftProcess, _) => "it leaves a process running".into(),
            (Ending::Exited(status), Fault::Crash) => format!("it crashes ({status})"),
            (Ending::Exited(status), _) if !status.success() => format!("it fails ({status})"),
            (_, Fault::UnexpectedError) => "it reports an error".into(),
            (_, Fault::MissingError) => "it reports no error".into(),
            _ => "the output is wrong".into(),
        }
    }

    /// Advice for when the trouble may be in how the command is run.
    fn hint(&self, generator: &Generator) -> Option<&'static str> {
        let (run, expected) = (&self.disagreement.run, &self.case.expected.output);
        let prompt = tools::describe(generator.language).prompt.first;
        let packed = |text: &str| String::from_iter(text.split_whitespace());
        let is_simplest = self.case.text == generator.simplest().text;
        Some(match run.ending {
            Ending::Exited(_)
                if self.disagreement.fault == Fault::WrongOutput
                    && packed(&run.output) == packed(expected) =>
            {
                "only the spacing differs, which --ignore-space allows"
            }
            _ if !is_simplest => return None,
            Ending::Hung(_) | Ending::Flooded => {
                "it must stop at the end of its input; if it is only slow, raise --timeout"
            }
            Ending::LeftProcess => return None,
            _ if run.output.contains(prompt) && !generator.is_for_prompt => {
                "it prints a prompt, so add --prompt"
            }
            _ if !run.output.contains(prompt)
                && generator.is_for_prompt
                && !run.output.is_empty() =>
            {
                "it does not print the course's prompt, so leave out --prompt"
            }
            _ if packed(&run.output).contains(&packed(expected)) && !run.output.is_empty() => {
                "--ignore REGEX leaves out extra text, such as a banner"
            }
            // A backtrace says more than a guess would.
            _ if run.errors.lines().count() > 2 => return None,
            _ => "the program is on standard input, or in a file where an argument is {}",
        })
    }
}

/// The start and the end of an output, with nothing in it that a terminal would obey.
fn excerpt(text: &str) -> String {
    let mut lines = Vec::from_iter(text.trim_end().lines());
    if lines.is_empty() {
        return "(no output)".into();
    } else if lines.len() > MAX_LINES {
        lines.splice(MAX_LINES / 2..lines.len() - MAX_LINES / 2 + 1, ["…"]);
    }
    let cut = |line: &&str| match line.char_indices().nth(MAX_COLUMNS) {
        Some((end, _)) => format!("{}…", Printable(&line[..end])),
        None => Printable(line).to_string(),
    };
    Vec::from_iter(lines.iter().map(cut)).join("\n")
}

/// The text as one word of a POSIX shell.
fn quoted(text: &str) -> String {
    if text.contains('\'') && !text.contains(['"', '`', '$', '!', '\\']) {
        return format!("\"{text}\"");
    }
    format!("'{}'", text.replace('\'', r"'\''"))
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { agreed, differed, skipped, .. } = self;
        if self.is_absent {
            return f.write_str("left out: it is optional, and seems not to be implemented");
        }
        let counts = [
            (agreed + differed > 0).then(|| format!("{agreed} of {} agree", agreed + differed)),
            (*skipped > 0).then(|| format!("{skipped} not run")),
        ];
        f.write_str(&Vec::from_iter(counts.into_iter().flatten()).join(", "))?;
        for (index, number) in BTreeSet::from_iter(&self.findings).into_iter().enumerate() {
            write!(f, "{}{number}", if index == 0 { ": see " } else { ", " })?;
        }
        if *differed > 0 && self.findings.is_empty() {
            f.write_str(": mend the findings first, or use --only")?;
        }
        Ok(())
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_hopeless {
            return writeln!(f, "1 finding, in the simplest program, so no others were run");
        }
        let width = self.tallies.iter().map(|tally| tally.feature.len()).max().unwrap_or(0);
        for tally in &self.tallies {
            writeln!(f, "{:width$}  {tally}", tally.feature)?;
        }
        let programs: usize = self.tallies.iter().map(|it| it.agreed + it.differed).sum();
        let counted = |count, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let findings = match self.findings.len() {
            0 => "no findings".into(),
            count => counted(count, "finding"),
        };
        writeln!(f, "\n{}, {findings}", counted(programs, "program"))
    }
}
