//! The tokens that only R6RS and Chez Scheme have.

use super::{CharSource, Lexer, Result, scalar_value};

impl<S: CharSource> Lexer<S> {
    /// Reads the rest of a name that has R6RS's `\x41;` in it. A word has ended at each `;`.
    pub(super) fn finish_escaped_name(&mut self) -> Result<()> {
        let mut decoded = 0;
        while let Some(start) = self.text[decoded..].find('\\') {
            let escape = self.text.split_off(decoded + start);
            match escape.strip_prefix("\\x").and_then(scalar_value) {
                Some(c) if self.eat(';') => self.text.push(c),
                _ => return self.error("a `\\` in a name starts a Unicode value, as in `\\x3bb;`"),
            }
            decoded = self.text.len();
            self.collect_word();
        }
        Ok(())
    }

    /// Chez Scheme's `#{name unique-name}`, which is read as a symbol of that whole spelling.
    pub(super) fn unique_name(&mut self) -> Result<()> {
        self.text.push_str("#{");
        self.collect_while(|c| c != '}' && c != '\n');
        if !self.eat('}') {
            return self.error("this `#{` is never closed by `}`");
        }
        self.text.push('}');
        Ok(())
    }

    /// Skips the `|53` of `1.5|53`. R6RS lets a number have more bits than that asks for.
    pub(super) fn skip_mantissa_widths(&mut self) {
        while self.text.ends_with(|c: char| c.is_ascii_digit()) && self.eat('|') {
            let before = self.text.trim_end_matches(|c: char| c.is_ascii_digit());
            if !before.trim_end_matches(['+', '-']).ends_with(['.', 'e', 'E']) {
                self.text.push('.');
            }
            self.skip_while(|c| c.is_ascii_digit());
            self.collect_word();
        }
    }
}
