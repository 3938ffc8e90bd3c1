//! The formats. Each adds a method to [`Trace`](crate::Trace).

mod assets;
mod films;
mod html;
mod json;
mod log;
mod svg;

use crate::text::CODE_MARK;
use crate::trace::{Step, Trace};

impl Trace {
    /// The step's sentence, with its code between backquotes.
    fn sentence(&self, step: &Step) -> String {
        self.texts[step.sentence].replace(CODE_MARK, "`")
    }

    /// The program's output between two byte offsets.
    pub(crate) fn written(&self, from: usize, to: usize) -> &str {
        let [from, to] = [from, to].map(|at| self.output.floor_char_boundary(at));
        &self.output[from..to]
    }

    /// Each step, with what the program has written since the one before.
    fn steps_with_output(&self) -> impl Iterator<Item = (&Step, &str)> {
        let before = [0].into_iter().chain(self.steps.iter().map(|step| step.written));
        self.steps
            .iter()
            .zip(before)
            .map(|(step, before)| (step, self.written(before, step.written)))
    }
}
