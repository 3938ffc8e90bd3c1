//! Text that has come from the terminal ahead of its turn, as a paste does.

use evlis_runtime::port::InputPort;

use super::editing::Editing;
use super::layout::Layout;

#[derive(Default)]
pub struct Typeahead {
    text: String,
    /// How much of the text has been used.
    used: usize,
    /// Whether the text came as several lines at once, so that it cannot have been typed.
    is_pasted: bool,
    /// The unfinished input that the text continues, before and after the cursor.
    pub draft: (String, String),
}

/// What the text makes of the draft.
pub enum Replayed {
    Input(String),
    End,
    /// The text has run out, and the draft is left for the editor.
    Unfinished,
}

impl Typeahead {
    pub fn of(text: String, draft: (String, String)) -> Self {
        let is_pasted = text.trim_end().contains('\n') || draft.0.contains('\n');
        Self { text, used: 0, is_pasted, draft }
    }

    fn rest(&self) -> &str {
        &self.text[self.used..]
    }

    /// Adds text to the draft until a line ends in a complete input.
    pub fn replay(&mut self, layout: Layout, editing: &Editing) -> Replayed {
        while let Some(key) = self.rest().chars().next() {
            self.used += key.len_utf8();
            let next = self.rest().chars().next();
            let (before, after) = &mut self.draft;
            match key {
                '\n' if layout.is_complete(&format!("{before}{after}")) => {
                    let (before, after) = std::mem::take(&mut self.draft);
                    return Replayed::Input(before + &after);
                }
                // A line that brings its own indentation gets no other.
                '\n' if matches!(next, Some(' ' | '\t' | '\n')) => before.push(key),
                '\n' => *before += &layout.line_break(before),
                // On a slow line, the keys that a person types after Tab may arrive with it.
                '\t' if !self.is_pasted
                    && next
                        .is_none_or(|next| matches!(next, ' ' | ')') && !before.contains('"'))
                    && editing.complete_in_place(before) => {}
                '\x7f' => drop(before.pop()),
                // Editors send Ctrl-U before their text, to erase the line.
                '\x15' => before.truncate(before.rfind('\n').map_or(0, |end| end + 1)),
                '\x03' => self.draft = Default::default(),
                '\x04' if before.is_empty() && after.is_empty() => return Replayed::End,
                '\x04' => {}
                _ => before.push(key),
            }
        }
        Replayed::Unfinished
    }

    /// Lets a program read the text as its standard input. Gives whether there is any to reclaim.
    pub fn lend(&self, console: &mut InputPort) -> bool {
        !self.rest().is_empty() && console.offer(self.rest().as_bytes())
    }

    /// Takes back the lines that the program has not begun to read.
    pub fn reclaim(&mut self, console: &mut InputPort) {
        let (unread, rest) = (console.take_read_ahead(), self.rest());
        let mut starts = [0].into_iter().chain(rest.match_indices('\n').map(|(at, _)| at + 1));
        let start = starts.find(|&start| unread.ends_with(&rest.as_bytes()[start..]));
        let start = start.unwrap_or(rest.len());
        // The end of a line that has been begun is left for the program's next read.
        let begun = &unread[..unread.len() - (rest.len() - start)];
        if !begun.trim_ascii().is_empty() {
            console.offer(begun);
        }
        self.used += start;
    }
}
