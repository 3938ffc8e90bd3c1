//! The prompt for a person at a terminal.

mod commands;
mod editing;
mod highlight;

use std::io::IsTerminal;
use std::path::PathBuf;

use editing::{Editing, NewLine};
use evlis::{Engine, Error, ErrorKind};
use evlis_engine::tools;
use evlis_session::{Results, Source};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{
    ColorMode, CompletionType, Config, Editor, EventHandler, KeyCode, KeyEvent, Modifiers,
};

use crate::{PROGRAM_ERROR, Stop, print, report};

const HISTORY_ENTRIES: usize = 5000;

/// Whether lines can be edited. Emacs gives a program a terminal, but calls it dumb.
pub fn is_at_terminal() -> bool {
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb" || name == "emacs");
    std::io::stdin().is_terminal() && std::io::stdout().is_terminal() && !is_dumb
}

/// Makes Ctrl-C stop the running computation, if there is a person to press it.
pub fn catch_interrupts(engine: &mut Engine) {
    if std::io::stdin().is_terminal() {
        let handle = engine.interrupt_handle();
        // If this fails, Ctrl-C ends the process as it usually does.
        let _ = ctrlc::set_handler(move || handle.interrupt());
    }
}

/// Shows an error and returns it, so that the REPL can go on. Only `exit` stops the REPL.
pub fn survive(result: Result<(), Error>) -> Result<Option<Error>, Stop> {
    match result {
        Err(error) if matches!(error.kind(), ErrorKind::Exit(_)) => Err(error.into()),
        result => Ok(result.err().inspect(|error| report::show(&report::describe(error)))),
    }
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

struct Repl<'a> {
    engine: &'a mut Engine,
    /// How many inputs there have been.
    inputs: usize,
    width: usize,
    last_error: Option<Error>,
}

pub fn run(engine: &mut Engine, last_error: Option<Error>) -> Result<(), Stop> {
    if !is_at_terminal() {
        return Ok(engine.interact()?);
    }
    // This loads the language's library, whose names can then be completed.
    tools::run(engine, Source::piece("", b""), Results::None)?;
    let mut editor = editor(engine).map_err(unusable)?;
    let history = history_file();
    if let Some(file) = &history {
        let _ = file.parent().map(std::fs::create_dir_all);
        let _ = editor.load_history(file);
    }
    let language = engine.language();
    print(&format!(
        "Evlis {}, {language}. Type ,help for help, and Ctrl-D to leave.\n",
        env!("CARGO_PKG_VERSION")
    ))?;
    let mut repl = Repl { engine, inputs: 0, width: 80, last_error };
    loop {
        let session = tools::session(repl.engine);
        editor.set_helper(Some(Editing::new(session.reader(), session.bound_names())));
        let input = match editor.readline(session.prompt_text()) {
            Ok(input) if !input.trim().is_empty() => input,
            Ok(_) | Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                report::show("\nerror: the terminal sent text that is not UTF-8");
                continue;
            }
            Err(error) => return Err(unusable(error)),
        };
        // The history is saved at once, in case the input ends the process.
        let _ = editor.add_history_entry(&input);
        let _ = history.as_ref().map(|file| editor.append_history(file));
        repl.width =
            editor.dimensions().map_or(80, |(columns, _)| usize::from(columns).clamp(20, 100) - 1);
        repl.engine.interrupt_handle().withdraw();
        match input.trim().strip_prefix(',') {
            Some(command) => repl.command(command)?,
            None => repl.evaluate(&input)?,
        }
    }
}

fn editor(engine: &mut Engine) -> rustyline::Result<Editor<Editing, FileHistory>> {
    let has_colour =
        anstream::AutoStream::choice(&std::io::stdout()) != anstream::ColorChoice::Never;
    let config = Config::builder()
        .max_history_size(HISTORY_ENTRIES)?
        .completion_type(CompletionType::List)
        .color_mode(if has_colour { ColorMode::Enabled } else { ColorMode::Disabled });
    let mut editor = Editor::with_config(config.build())?;
    let session = tools::session(engine);
    for (key, modifiers) in [
        (KeyCode::Enter, Modifiers::NONE),
        (KeyCode::Char('J'), Modifiers::CTRL),
        (KeyCode::Enter, Modifiers::ALT),
    ] {
        let handler = NewLine {
            config: session.reader(),
            prompt_width: session.prompt_text().len(),
            always: modifiers == Modifiers::ALT,
        };
        editor
            .bind_sequence(KeyEvent(key, modifiers), EventHandler::Conditional(Box::new(handler)));
    }
    Ok(editor)
}

fn unusable(error: ReadlineError) -> Stop {
    Stop::saying(PROGRAM_ERROR, format!("cannot use the terminal: {error}"))
}

impl Repl<'_> {
    fn next_name(&mut self) -> String {
        self.inputs += 1;
        format!("<input {}>", self.inputs)
    }

    fn evaluate(&mut self, text: &str) -> Result<(), Stop> {
        let name = self.next_name();
        let source = Source::piece(&name, text.as_bytes());
        let result = tools::run(self.engine, source, Results::OfTerminal(self.width)).map(drop);
        self.conclude(result)
    }

    fn conclude(&mut self, result: Result<(), Error>) -> Result<(), Stop> {
        // The editor would draw over an unfinished line, such as the terminal's own `^C`.
        if !tools::session(self.engine).end_line()
            && result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Interrupted)
        {
            print("\n")?;
        }
        self.last_error = survive(result)?.or(self.last_error.take());
        Ok(())
    }
}
