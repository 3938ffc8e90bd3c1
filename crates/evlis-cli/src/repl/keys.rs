//! What Enter does, and how the keys that arrive behind it are saved.
//!
//! The line editor reads the terminal a block at a time, and drops the rest of the block when it
//! returns a line. So Enter does not make it return. It makes reads from the terminal stop waiting,
//! and every further key is *collected*, until the editor finds nothing more and reports an end of
//! file. The same is done at a Tab or an Enter in the middle of a paste, which `Typeahead` then
//! treats as text.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rustyline::{
    Cmd, ConditionalEventHandler, Event, EventContext, KeyCode, KeyEvent, Modifiers, Movement,
    RepeatCount,
};

use super::layout::Layout;

/// A key that follows another this closely was probably not pressed by a person.
const PASTING_PACE: Duration = Duration::from_millis(40);

/// An input whose editing was ended so that the keys behind it could be collected.
pub struct Collected {
    pub line: String,
    /// Where the cursor was, if the line is not finished. It has then been taken off the screen.
    pub cursor: Option<usize>,
    /// The keys as text, in which a line ends in one line feed.
    pub keys: String,
}

#[derive(Default)]
struct State {
    previous: Option<(KeyEvent, Instant)>,
    collected: Option<Collected>,
    is_pasting: bool,
}

#[derive(Clone)]
pub struct Keys {
    layout: Layout,
    state: Arc<Mutex<State>>,
}

impl Keys {
    pub fn new(layout: Layout) -> Self {
        Self { layout, state: Arc::default() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether the input has been submitted, so that it is being drawn for the last time.
    pub fn is_collecting(&self) -> bool {
        self.state().collected.is_some()
    }

    /// What was collected while the editor last ran.
    pub fn take(&self) -> Option<Collected> {
        let mut state = self.state();
        state.is_pasting = false;
        state.collected.take()
    }
}

/// The character that a key stands for. Keys that move the cursor have none.
fn character(key: KeyEvent) -> Option<char> {
    match (key.0, key.1) {
        (KeyCode::Enter, _) | (KeyCode::Char('J'), Modifiers::CTRL) => Some('\n'),
        (KeyCode::Tab, _) => Some('\t'),
        (KeyCode::Backspace, Modifiers::NONE) => Some('\x7f'),
        (KeyCode::Char(c), Modifiers::NONE) => Some(c),
        (KeyCode::Char(c @ ('C' | 'D' | 'L' | 'U')), Modifiers::CTRL) => {
            Some((c as u8 - b'@').into())
        }
        _ => None,
    }
}

/// Makes a read from the terminal give nothing after this many tenths of a second. The editor puts
/// the terminal's settings back when it returns.
#[cfg(unix)]
fn limit_waiting(tenths: u8) -> bool {
    use rustix::termios::{OptionalActions, SpecialCodeIndex, tcgetattr, tcsetattr};
    let changed = tcgetattr(std::io::stdin()).and_then(|mut settings| {
        settings.special_codes[SpecialCodeIndex::VMIN] = 0;
        settings.special_codes[SpecialCodeIndex::VTIME] = tenths;
        tcsetattr(std::io::stdin(), OptionalActions::Now, &settings)
    });
    changed.is_ok()
}

/// Elsewhere the editor does not read ahead.
#[cfg(not(unix))]
fn limit_waiting(_: u8) -> bool {
    false
}

impl ConditionalEventHandler for Keys {
    fn handle(
        &self,
        event: &Event,
        _: RepeatCount,
        _: bool,
        input: &EventContext<'_>,
    ) -> Option<Cmd> {
        let (key, state) = (*event.get(0)?, &mut *self.state());
        let previous = state.previous.replace((key, Instant::now()));
        let previous = previous.filter(|it| it.1.elapsed() < PASTING_PACE || state.is_pasting);
        let typed = character(key);
        if key == KeyEvent::ctrl('J') && previous.is_some_and(|it| it.0.0 == KeyCode::Enter) {
            return Some(Cmd::Noop);
        }
        if let Some(collected) = &mut state.collected {
            // The rest of a paste may still be on its way. After a lone Enter there is no delay.
            state.is_pasting = state.is_pasting || limit_waiting(1);
            collected.keys.extend(typed);
            return Some(Cmd::Noop);
        }
        let (line, cursor) = (input.line(), input.pos());
        let typed = typed.filter(|c| matches!(c, '\n' | '\t'))?;
        let is_plain = key.1 != Modifiers::ALT;
        if typed == '\n' && is_plain && self.layout.is_complete(line) {
            if !limit_waiting(0) {
                return Some(Cmd::AcceptLine);
            }
            state.collected = Some(Collected { line: line.into(), cursor: None, keys: "".into() });
            Some(if cursor == line.len() { Cmd::Repaint } else { Cmd::Move(Movement::EndOfBuffer) })
        } else if is_plain && previous.is_some() && limit_waiting(0) {
            let (line, cursor) = (line.into(), Some(cursor));
            state.collected = Some(Collected { line, cursor, keys: typed.into() });
            Some(Cmd::Kill(Movement::WholeBuffer))
        } else {
            (typed == '\n').then(|| Cmd::Insert(1, self.layout.line_break(&line[..cursor])))
        }
    }
}
