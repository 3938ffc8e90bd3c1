//! The indented log.

use std::fmt::Write;

use crate::text::clip;
use crate::trace::{Expansion, StepKind, Trace};

/// Steps deeper than this show their depth as a number, so that lines stay short.
const MAX_INDENT: usize = 24;

impl Trace {
    /// Writes an expansion, and then those of its inner uses that no step will come to.
    fn log_expansion(&self, log: &mut String, margin: &str, index: usize, done: &mut [bool]) {
        let mut waiting = vec![index];
        while let Some(index) = waiting.pop() {
            if std::mem::replace(&mut done[index], true) {
                continue;
            }
            let Expansion { form, text, inner, .. } = &self.expansions[index];
            let _ = writeln!(log, "{margin}macro: `{form}` expands to");
            log.extend(text.lines().map(|line| format!("{margin}  {line}\n")));
            waiting.extend(inner.iter().rev().filter(|&&it| self.expansions[it].step.is_none()));
        }
    }

    /// One line for each step and each line of output, and the expansions of macros.
    pub fn to_text(&self) -> String {
        let (mut log, digits) = (String::new(), self.steps.len().to_string().len());
        let due = self.expansions.iter().enumerate().filter_map(|(at, it)| Some((it.step?, at)));
        let mut due: Vec<_> = due.collect();
        due.sort_unstable_by(|a, b| b.cmp(a));
        let mut done = vec![false; self.expansions.len()];
        for (index, (step, output)) in self.steps_with_output().enumerate() {
            let depth = self.depth(step).saturating_sub(1);
            let mut indent = "  ".repeat(depth.min(MAX_INDENT));
            if depth > MAX_INDENT {
                let _ = write!(indent, "[{depth}] ");
            }
            let lines = output.split_inclusive('\n').map(|line| clip(line, usize::MAX));
            let output = lines.map(|line| format!("{:digits$}  {indent}output: {line}\n", ""));
            let mut parts = [
                output.collect(),
                format!("{:digits$}  {indent}{}\n", index + 1, self.sentence(step)),
            ];
            // Output is listed before its step, unless that step describes the call that wrote it.
            if matches!(step.kind, StepKind::BuiltIn | StepKind::Value) {
                parts.reverse();
            }
            log.extend(parts);
            while let Some((_, expansion)) = due.pop_if(|it| it.0 == index) {
                let margin = format!("{:digits$}  {indent}", "");
                self.log_expansion(&mut log, &margin, expansion, &mut done);
            }
        }
        log
    }
}
