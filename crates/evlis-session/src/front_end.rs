//! All that a session, or a tool, can know of a language.

use std::any::Any;

use evlis_compiler::core::Form;
use evlis_expander::{Collection, Failure, Result};
use evlis_runtime::printer::Style;
use evlis_runtime::{Condition, Global, Value};
use evlis_syntax::{ReaderConfig, Span, Symbol, Syntax};

use crate::backlog::Unit;
use crate::prompt::Prompt;
use crate::session::Session;

/// A front end translates its language to the core language, and never evaluates anything itself.
pub trait FrontEnd: Sync {
    fn description(&self) -> &Description;

    /// Gets the session ready for this language. It is called before every piece of work, so it must
    /// be quick after the first time.
    fn start(&self, session: &mut Session) -> Result<()>;

    /// Divides a source into units. `is_whole` is false for a piece of one, as typed at a prompt.
    fn units(&self, session: &mut Session, forms: Vec<Syntax>, is_whole: bool)
    -> Result<Vec<Unit>>;

    /// Makes one unit of the forms that have been typed so far, or gives `None` if it needs more.
    fn group(&self, _: &mut Session, forms: &[Syntax]) -> Option<Syntax> {
        forms.first().cloned()
    }

    fn translate(&self, session: &mut Session, unit: &Unit) -> Result<Form>;

    /// A top-level variable. With `declares`, it is the one that a definition of the name would set.
    fn variable(&self, session: &mut Session, name: Symbol, declares: bool) -> Result<Global>;

    /// The names that a program could use at top level now.
    fn bound_names(&self, session: &Session) -> Vec<String>;

    /// Whether reading the variable now would give a value.
    fn has_value(&self, _: &Session, global: Global) -> bool {
        !global.is_unset()
    }

    /// The Scheme sources whose comments are the help for its built-ins, if it has its own.
    fn help_sources(&self) -> Option<Vec<&'static str>> {
        None
    }

    /// The value in the language's notation.
    fn show(&self, session: &Session, value: Value, style: Style) -> String {
        session.show_in(value, style, &|_| None)
    }

    /// The procedure that prints a top-level value and ends the line, if the language has one.
    fn printer(&self, _: &mut Session) -> Result<Option<Value>> {
        Ok(None)
    }

    /// What the program has drawn, as SVG, if that has changed since the last call.
    fn new_drawing(&self, _: &mut Session) -> Result<Option<String>> {
        Ok(None)
    }

    /// Puts an error from the engine in the language's words, if it has any of its own.
    fn describe(&self, session: &Session, condition: &Condition, span: Span) -> Option<Failure>;

    /// What a value is to a program, for a tool that draws it. It lists `max_fields` at most.
    fn view(&self, session: &Session, value: Value, max_fields: usize) -> Option<View>;

    /// The contents of a frame, in a language whose frames are objects.
    fn view_of_frame(&self, _: Value) -> Option<FrameView> {
        None
    }
}

/// The plain facts about a language.
pub struct Description {
    pub name: &'static str,
    pub reader: ReaderConfig,
    pub prints: Prints,
    pub prompt: Prompt,
    pub model: Model,
    /// Whether a program can import libraries, so that it makes sense to suggest one.
    pub can_import: bool,
    /// Whether a name may be sought in several places at run time. A check must then accept a name
    /// that is bound anywhere.
    pub binds_names_late: bool,
    /// Whether an `; expect` comment gives the last lines that the prompt would print.
    pub expects_transcripts: bool,
    /// Its part of the program generator, as text so that it costs nothing at start-up.
    pub programs: Option<&'static str>,
}

impl Description {
    /// A language that has no habits of its own.
    pub const fn named(name: &'static str) -> Self {
        Self {
            name,
            reader: ReaderConfig::STANDARD,
            prints: Prints::None,
            prompt: Prompt::PLAIN,
            model: Model::Frames,
            can_import: false,
            binds_names_late: false,
            expects_transcripts: false,
            programs: None,
        }
    }
}

/// Which of its top-level values a program prints.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prints {
    None,
    Each,
    /// Each, but only if the output is a terminal.
    EachAtTerminal,
    Last,
}

/// What a front end keeps in a session, and its part in a major collection.
pub trait FrontEndState: Any + Send {
    fn trace_roots(&mut self, collection: &mut Collection<'_>);

    /// Forgets what has not been reached, and gives the size of the rest.
    fn sweep(&mut self, collection: &Collection<'_>) -> usize;
}

/// What a value is to a program, where its representation does not say.
pub enum View {
    /// It has a value once it has been forced.
    Promise(Option<Value>),
    /// Code that has no environment of its own, and runs in its caller's.
    Code { kind: String, source: Value },
    /// Fields or entries, each under a key.
    Object { name: String, fields: Vec<(Value, Value)> },
    /// Its parts are the library's business.
    Opaque,
}

/// A frame object, in a language that has them.
pub struct FrameView {
    /// Another frame object, or `#f` for the global frame.
    pub parent: Value,
    /// A name that is not yet defined has [`Value::UNBOUND`].
    pub bindings: Vec<(Symbol, Value)>,
}

/// How a language explains its variables, and so how a diagram shows them.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Model {
    #[default]
    Frames,
    /// A frame gives a variable's address, and the store its value.
    Store,
    /// The global frame has a parent, which holds the built-ins.
    BuiltInFrame,
    /// A call extends its caller's association list.
    AssociationList,
}
