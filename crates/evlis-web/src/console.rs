//! A program's standard streams, as events for the page.
//!
//! SVG that a program prints becomes a drawing. The limits keep an endless printer from filling the
//! page.

use std::io::{self, Cursor, Read, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use evlis::Builder;
use serde_json::{Value, json};

const MAX_LINES: usize = 10_000;
const MAX_TEXT_BYTES: usize = 300_000;
const TOO_MUCH_TEXT: &str =
    "too much output: the playground shows 10,000 lines or 300 KB of text at most";
const MAX_DRAWINGS: usize = 100;
const MAX_DRAWING_BYTES: usize = 16 << 20;
const TOO_MANY_DRAWINGS: &str =
    "too much output: the playground shows 100 drawings or 16 MB of them at most";

const SVG_START: &str = "<svg ";
const SVG_END: &str = "</svg>";
const SVG_NAMESPACE: &str = "http://www.w3.org/2000/svg";

#[derive(Clone, Default)]
pub struct Console(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    /// Standard output that is not yet in an event. It may end in part of a drawing.
    held: Vec<u8>,
    /// Standard error that is not yet in an event.
    errors: Vec<u8>,
    events: Vec<Value>,
    lines: usize,
    text_bytes: usize,
    drawings: usize,
    drawing_bytes: usize,
    /// The message of the limit that has been passed. Nothing more is shown.
    excess: Option<&'static str>,
    has_met_end_of_input: bool,
}

struct Input(Cursor<String>, Console);
struct Output(Console);
struct Errors(Console);

impl Console {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn attach(&self, builder: Builder, input: Cursor<String>) -> Builder {
        let builder = builder.input(Input(input, self.clone()));
        builder.output(Output(self.clone())).errors(Errors(self.clone()))
    }

    /// Starts counting against the limits again.
    pub fn renew(&self) {
        *self.state() = State::default();
    }

    /// Makes events of what has been printed, but for a drawing that is not complete.
    pub fn sort_out(&self) {
        self.state().sort_out(false);
    }

    /// Makes events of all that has been printed.
    pub fn finish(&self) {
        self.state().sort_out(true);
    }

    pub fn draw(&self, svg: &str) {
        self.state().draw(svg);
    }

    pub fn excess(&self) -> Option<&'static str> {
        self.state().excess
    }

    pub fn take_events(&self) -> Vec<Value> {
        std::mem::take(&mut self.state().events)
    }
}

impl State {
    fn sort_out(&mut self, is_last: bool) {
        self.pass_on_errors();
        let held = std::mem::take(&mut self.held);
        // A port's buffer can end inside a character.
        let whole = match str::from_utf8(&held) {
            Err(error) if error.error_len().is_none() && !is_last => error.valid_up_to(),
            _ => held.len(),
        };
        let text = String::from_utf8_lossy(&held[..whole]);
        let mut rest = &*text;
        while let Some(start) = start_of_drawing(rest)
            && let Some(length) = rest[start..].find(SVG_END)
        {
            let (before, after) = rest.split_at(start + length + SVG_END.len());
            if before[start..].contains(SVG_NAMESPACE) {
                self.print("output", &before[..start]);
                self.draw(&before[start..]);
                rest = after.strip_prefix('\n').unwrap_or(after);
            } else {
                self.print("output", before);
                rest = after;
            }
        }
        let begun = (1..SVG_START.len()).find(|&length| rest.ends_with(&SVG_START[..length]));
        let kept = start_of_drawing(rest).or(begun.map(|length| rest.len() - length));
        let (shown, kept) = rest.split_at(kept.filter(|_| !is_last).unwrap_or(rest.len()));
        self.print("output", shown);
        self.held = [kept.as_bytes(), &held[whole..]].concat();
    }

    fn pass_on_errors(&mut self) {
        let errors = std::mem::take(&mut self.errors);
        self.print("errors", &String::from_utf8_lossy(&errors));
    }

    fn print(&mut self, stream: &str, text: &str) {
        if text.is_empty() || self.excess.is_some() {
            return;
        }
        let fitting = &text[..text.floor_char_boundary(MAX_TEXT_BYTES - self.text_bytes)];
        let lines = fitting.split_inclusive('\n').take(MAX_LINES - self.lines);
        let shown = &text[..lines.map(str::len).sum()];
        // A change of stream costs the page as much as a line does.
        let is_change = self.events.last().is_some_and(|last| last["stream"] != stream);
        let lines = shown.matches('\n').count().max(is_change.into());
        self.lines = MAX_LINES.min(self.lines + lines);
        self.text_bytes += shown.len();
        self.events.push(json!({ "type": "output", "stream": stream, "text": shown }));
        self.excess = (shown.len() < text.len()).then_some(TOO_MUCH_TEXT);
    }

    fn draw(&mut self, svg: &str) {
        self.drawings += 1;
        self.drawing_bytes = self.drawing_bytes.saturating_add(svg.len());
        if self.drawings > MAX_DRAWINGS || self.drawing_bytes > MAX_DRAWING_BYTES {
            self.excess.get_or_insert(TOO_MANY_DRAWINGS);
        } else if self.excess.is_none() {
            self.events.push(json!({ "type": "drawing", "svg": svg }));
        }
    }
}

/// SVG that follows a quotation mark is a string that has been written, and stays text.
fn start_of_drawing(text: &str) -> Option<usize> {
    text.match_indices(SVG_START).map(|found| found.0).find(|&at| !text[..at].ends_with('"'))
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (count, mut state) = (self.0.read(buffer)?, self.1.state());
        if count == 0 && !std::mem::replace(&mut state.has_met_end_of_input, true) {
            state.sort_out(false);
            state.events.push(json!({ "type": "end-of-input" }));
        }
        Ok(count)
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut state = self.0.state();
        state.pass_on_errors();
        if state.excess.is_none() {
            state.held.extend_from_slice(bytes);
        }
        if state.held.len() > MAX_DRAWING_BYTES {
            state.sort_out(false);
        }
        if state.held.len() > MAX_DRAWING_BYTES {
            state.held.clear();
            state.excess.get_or_insert(TOO_MANY_DRAWINGS);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Write for Errors {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut state = self.0.state();
        // Earlier output comes first.
        if state.errors.is_empty() || state.errors.len() > MAX_TEXT_BYTES {
            state.sort_out(false);
        }
        state.errors.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
