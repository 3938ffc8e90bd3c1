//! Where an input ends, and indentation.

use evlis_analysis::layout::{indentations, is_complete};
use evlis_syntax::ReaderConfig;

/// Tells where an input ends, and how to indent its lines.
#[derive(Clone, Copy)]
pub struct Layout {
    pub config: ReaderConfig,
    pub prompt_width: usize,
}

impl Layout {
    pub fn is_complete(&self, text: &str) -> bool {
        is_complete(text, self.config)
    }

    /// A line feed, and the indentation for the line that follows `before`.
    pub fn line_break(&self, before: &str) -> String {
        // The first line comes after the prompt.
        let text = format!("{}{before}\n", " ".repeat(self.prompt_width));
        let wanted = indentations(&text, self.config, text.matches('\n').count());
        format!("\n{}", " ".repeat(wanted[0].unwrap_or(0)))
    }
}
