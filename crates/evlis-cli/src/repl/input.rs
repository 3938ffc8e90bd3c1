//! Getting each input, from the line editor or from what was pasted.

use std::io::Write;
use std::path::PathBuf;

use evlis_session::Session;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor, Event, EventHandler};

use super::editing::Editing;
use super::keys::{Collected, Keys};
use super::layout::Layout;
use super::typeahead::{Replayed, Typeahead};

const HISTORY_ENTRIES: usize = 5000;

pub struct Input {
    editor: Editor<Editing, FileHistory>,
    history: Option<PathBuf>,
    layout: Layout,
    pub typeahead: Typeahead,
}

fn history_file() -> Option<PathBuf> {
    let setting = |name| std::env::var_os(name).map(PathBuf::from);
    let folder = setting("XDG_STATE_HOME").filter(|folder| folder.is_absolute());
    let usual = || {
        Some(
            folder
                .or_else(|| Some(std::env::home_dir()?.join(".local/state")))?
                .join("evlis/history"),
        )
    };
    setting("EVLIS_HISTORY").or_else(usual).filter(|file| !file.as_os_str().is_empty())
}

impl Input {
    pub fn new(session: &Session) -> rustyline::Result<Self> {
        let has_colour =
            anstream::AutoStream::choice(&std::io::stdout()) != anstream::ColorChoice::Never;
        let config = Config::builder()
            .max_history_size(HISTORY_ENTRIES)?
            .completion_type(CompletionType::List)
            .color_mode(if has_colour { ColorMode::Enabled } else { ColorMode::Disabled });
        let mut editor = Editor::with_config(config.build())?;
        let layout = Layout { config: session.reader(), prompt_width: session.prompt_text().len() };
        let keys = Keys::new(layout);
        editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(keys.clone())));
        editor.set_helper(Some(Editing { config: layout.config, names: Vec::new(), keys }));
        let history = history_file();
        if let Some(file) = &history {
            let _ = file.parent().map(std::fs::create_dir_all);
            let _ = editor.load_history(file);
        }
        Ok(Self { editor, history, layout, typeahead: Typeahead::default() })
    }

    /// The width to which values are laid out.
    pub fn width(&mut self) -> usize {
        self.editor.dimensions().map_or(80, |(columns, _)| usize::from(columns).clamp(20, 100) - 1)
    }

    pub fn read(&mut self, session: &Session) -> rustyline::Result<String> {
        let input = self.read_line(session)?;
        if !input.trim().is_empty() {
            // The history is saved at once, in case the input ends the process.
            let _ = self.editor.add_history_entry(&input);
            let _ = self.history.as_ref().map(|file| self.editor.append_history(file));
        }
        Ok(input)
    }

    fn read_line(&mut self, session: &Session) -> rustyline::Result<String> {
        let prompt = session.prompt_text();
        loop {
            let editing = self.editor.helper_mut().expect("the editor was given a helper");
            match self.typeahead.replay(self.layout, editing) {
                Replayed::Input(input) => {
                    // No bracket is marked, because the cursor is at none.
                    let painted = editing.highlight(&input, usize::MAX);
                    writeln!(anstream::stdout(), "{prompt}{painted}")?;
                    return Ok(input);
                }
                Replayed::End => return Err(ReadlineError::Eof),
                Replayed::Unfinished => {}
            }
            (editing.config, editing.names) = (session.reader(), session.bound_names());
            let keys = editing.keys.clone();
            let (before, after) = std::mem::take(&mut self.typeahead).draft;
            match (self.editor.readline_with_initial(prompt, (&before, &after)), keys.take()) {
                (Err(ReadlineError::Eof), Some(Collected { mut line, cursor, keys })) => {
                    let Some(cursor) = cursor else {
                        self.typeahead = Typeahead::of(keys, Default::default());
                        return Ok(line);
                    };
                    let after = line.split_off(cursor);
                    self.typeahead = Typeahead::of(keys, (line, after));
                    // The editor has left a bare prompt on the line above.
                    write!(std::io::stdout(), "\x1b[A\r\x1b[K")?;
                    std::io::stdout().flush()?;
                }
                (result, _) => return result,
            }
        }
    }
}
