//! The reductions as text, for `--format steps`.

use super::layout::{self, REDEX, RESULT, Shown};
use super::{Reduction, Substitution};
use crate::text::{CODE_MARK, Text, clip, columns};
use crate::trace::Trace;

const WIDTH: usize = 76;
/// A rule goes in this column, if its expression ends before it.
const RULE_COLUMN: usize = 52;
/// A rule that would end beyond this column gets a line of its own.
const MAX_COLUMNS: usize = 110;
/// Asides that are deeper than this show their depth as a number.
const MAX_MARGINS: usize = 6;
/// The room that the text may take for each step of the trace, and in any trace.
const BYTES_PER_STEP: usize = 500;
const LEAST_BYTES: usize = 5_000_000;

/// How the redex and the last result are marked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Marks {
    /// `«redex»` and `‹result›`.
    Plain,
    /// A terminal's colours and underlining.
    Colour,
}

struct Writer<'a> {
    trace: &'a Trace,
    model: &'a Substitution,
    marks: Marks,
    text: String,
    /// How many bytes of the program's output have been shown.
    written: usize,
}

impl Writer<'_> {
    fn mark_width(&self) -> usize {
        if self.marks == Marks::Plain { 2 } else { 0 }
    }

    fn words(&self, text: Text) -> String {
        self.model.terms.texts[text].replace(CODE_MARK, "")
    }

    fn margin(&self, derivation: usize) -> String {
        match self.model.derivations[derivation].depth {
            depth @ ..=MAX_MARGINS => "  │ ".repeat(depth),
            depth => format!("{}[{depth}] ", "  │ ".repeat(MAX_MARGINS)),
        }
    }

    fn comment(&self, words: &str) -> String {
        match self.marks {
            Marks::Plain => format!("; {words}"),
            Marks::Colour => format!("\x1b[2m; {words}\x1b[0m"),
        }
    }

    fn remark(&mut self, margin: &str, words: &str) {
        self.text += &format!("{margin}{}\n", self.comment(words));
    }

    fn output(&mut self, margin: &str, written: usize) {
        let from = self.written.min(written);
        for line in self.trace.written(from, written).split_inclusive('\n') {
            self.text += &format!("{margin}; output: {}\n", clip(line, usize::MAX));
        }
        self.written = self.written.max(written);
    }

    /// `inside` says whether the line starts in the redex and in the result, and is kept up to date.
    fn paint(&mut self, line: &str, inside: &mut [bool; 2]) {
        let style = |inside: &[bool; 2]| match inside {
            [true, true] => "\x1b[0;1;4;32m",
            [true, false] => "\x1b[0;1;4;35m",
            [false, true] => "\x1b[0;32m",
            [false, false] => "\x1b[0m",
        };
        let (is_plain, code) = (self.marks == Marks::Plain, line.trim_start_matches(' '));
        self.text += &line[..line.len() - code.len()];
        self.text.extend((!is_plain && inside.contains(&true)).then(|| style(inside)));
        for c in code.chars() {
            match [REDEX, RESULT].as_flattened().iter().position(|&mark| mark == c) {
                None => self.text.push(c),
                Some(mark) if is_plain => self.text.push(['«', '»', '‹', '›'][mark]),
                Some(mark) => {
                    inside[mark / 2] = mark % 2 == 0;
                    self.text += style(inside);
                }
            }
        }
        self.text.extend((!is_plain && inside.contains(&true)).then_some("\x1b[0m"));
    }

    fn expression(&mut self, margin: &str, lead: &str, shown: &Shown<'_>, rule: &str) {
        let lines = layout::lines(shown, WIDTH - columns(margin), self.mark_width());
        let (mut inside, mut used) = ([false; 2], 0);
        for (index, line) in lines.split('\n').enumerate() {
            self.text.extend([if index == 0 { "" } else { "\n" }, margin]);
            self.text += &if index == 0 { lead.into() } else { " ".repeat(columns(lead)) };
            self.paint(line, &mut inside);
            let unseen = line.matches(char::is_control).count() * (1 - self.mark_width() / 2);
            used = columns(margin) + columns(lead) + columns(line) - unseen;
        }
        if !rule.is_empty() {
            if used.max(RULE_COLUMN - 2) + 4 + columns(rule) > MAX_COLUMNS {
                self.text.extend(["\n", margin]);
                used = columns(margin);
            }
            self.text += &" ".repeat(RULE_COLUMN.saturating_sub(used).max(2));
            self.text += &self.comment(rule);
        }
        self.text.push('\n');
    }

    fn start(&mut self, number: usize, first: Option<&Reduction>) {
        let (model, margin) = (self.model, self.margin(number));
        let derivation = &model.derivations[number];
        let outer = derivation.parent.map(|parent| self.margin(parent)).unwrap_or_default();
        self.output(&(outer + "  "), derivation.written);
        if derivation.parent.is_none() && !self.text.is_empty() {
            self.text.push('\n');
        }
        self.remark(&margin, &self.words(derivation.title));
        let shown = model.between(None, first, self.mark_width());
        let shown = shown.unwrap_or_else(|| layout::whole(&model.terms, derivation.start));
        self.expression(&margin, "  ", &shown, "");
    }

    fn reduction(&mut self, reduction: &Reduction, next: Option<&Reduction>) {
        let (model, margin) = (self.model, self.margin(reduction.derivation));
        let shown = model.between(Some(reduction), next, self.mark_width());
        let Some(shown) = shown else { return };
        for &definition in &reduction.lifted {
            self.expression(&margin, "+ ", &layout::whole(&model.terms, definition), "");
        }
        self.expression(&margin, "→ ", &shown, &self.words(reduction.rule));
        self.output(&(margin + "  "), reduction.written);
    }

    fn all(&mut self) {
        let (model, reductions) = (self.model, &self.model.reductions);
        // For each reduction, the next of its derivation; and for each derivation, its first.
        let (mut next, mut first) = (Vec::new(), vec![None; model.derivations.len()]);
        for reduction in reductions.iter().rev() {
            next.push(first[reduction.derivation].replace(reduction));
        }
        let mut has_started = vec![false; first.len()];
        let room = LEAST_BYTES.max(BYTES_PER_STEP.saturating_mul(self.trace.steps.len()));
        for (reduction, next) in reductions.iter().zip(next.into_iter().rev()) {
            if self.text.len() > room {
                let size = room / 1_000_000;
                return self.remark("", &format!("the text stops here, at its limit of {size} MB"));
            }
            let parent = |&number: &usize| model.derivations[number].parent;
            let outwards = std::iter::successors(Some(reduction.derivation), parent);
            let new: Vec<_> = outwards.take_while(|&number| !has_started[number]).collect();
            for number in new.into_iter().rev() {
                has_started[number] = true;
                self.start(number, first[number]);
            }
            self.reduction(reduction, next);
        }
        self.output("  ", model.stop.as_ref().map_or(self.trace.output.len(), |it| it.written));
        match &model.stop {
            Some(stop) => self.text += &format!("; {}\n", stop.message.replace(CODE_MARK, "`")),
            None if reductions.is_empty() => self.remark("", "the program has nothing to rewrite"),
            None => {}
        }
    }
}

impl Trace {
    /// The substitution model: each top-level expression, rewritten one reduction at a time.
    pub fn to_steps(&self, marks: Marks) -> String {
        let model = &self.substitution;
        let mut writer = Writer { trace: self, model, marks, text: String::new(), written: 0 };
        writer.all();
        writer.text
    }
}
