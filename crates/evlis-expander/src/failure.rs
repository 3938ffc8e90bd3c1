//! Why a program did not finish.

use evlis_compiler::CompileError;
use evlis_runtime::heap::Handle;
use evlis_runtime::{ConditionKind, Error, Fault, Halt};
use evlis_syntax::{Span, SyntaxError};

pub type Result<T> = std::result::Result<T, Failure>;

pub struct Failure {
    pub kind: FailureKind,
    pub message: String,
    pub span: Span,
    /// The newest of the user's calls that were in progress.
    pub backtrace: Vec<PendingCall>,
    /// For a limit, which one.
    pub halt: Option<Halt>,
    /// The object that nothing caught.
    pub raised: Option<Handle>,
    pub advice: Option<Box<Advice>>,
}

/// What may help to mend a mistake.
#[derive(Default)]
pub struct Advice {
    pub hint: Option<String>,
    /// Another place that matters, and why.
    pub related: Option<(Span, String)>,
}

impl From<Option<String>> for Advice {
    fn from(hint: Option<String>) -> Self {
        Self { hint, related: None }
    }
}

pub struct PendingCall {
    pub procedure: String,
    pub span: Span,
    /// How many such calls came one after another, or were folded into this one.
    pub count: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FailureKind {
    Error(ConditionKind),
    Limit,
    Exit(i32),
}

impl Failure {
    fn new(kind: FailureKind, span: Span, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            span,
            backtrace: Vec::new(),
            halt: None,
            raised: None,
            advice: None,
        }
    }

    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self::new(FailureKind::Error(ConditionKind::General), span, message)
    }

    /// An error whose message is complete, in a language's own words, and needs no `error:`.
    pub fn verbatim(span: Span, message: impl Into<String>) -> Self {
        Self::new(FailureKind::Error(ConditionKind::Verbatim), span, message)
    }

    /// Whether it is neither a limit nor an exit.
    pub fn is_error(&self) -> bool {
        matches!(self.kind, FailureKind::Error(_))
    }

    pub fn is_verbatim(&self) -> bool {
        self.kind == FailureKind::Error(ConditionKind::Verbatim)
    }

    pub fn limit(span: Span, message: impl Into<String>) -> Self {
        Self { halt: Some(Halt::Size), ..Self::new(FailureKind::Limit, span, message) }
    }

    /// Changes the kind of an error, but not of a limit.
    pub fn of_kind(self, kind: ConditionKind) -> Self {
        match self.kind {
            FailureKind::Error(_) => Self { kind: FailureKind::Error(kind), ..self },
            _ => self,
        }
    }

    /// Marks an error of no special kind as one that was met while expanding.
    pub fn in_syntax(self) -> Self {
        let is_general = self.kind == FailureKind::Error(ConditionKind::General);
        if is_general { self.of_kind(ConditionKind::Syntax) } else { self }
    }

    pub fn with_hint(mut self, hint: impl Into<Option<String>>) -> Self {
        self.advice.get_or_insert_default().hint = hint.into();
        self
    }

    pub fn with_related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.advice.get_or_insert_default().related = Some((span, label.into()));
        self
    }

    /// For the error of a limit, such as a heap that is full. Any other kind of error keeps only its
    /// message, since describing values takes the session.
    pub fn of_limit(error: Error, span: Span) -> Self {
        match *error.0 {
            Fault::Shortage(cause) | Fault::Retry { cause, .. } => Self::of_limit(cause, span),
            Fault::Limit(halt, message) => Self { halt: Some(halt), ..Self::limit(span, message) },
            Fault::Exit(code) => Self::new(FailureKind::Exit(code), span, ""),
            Fault::Condition(condition) => Self::error(span, condition.message),
            Fault::Uncaught(_) => Self::error(span, "uncaught exception"),
            Fault::Callout(_) => Self::error(span, "a custom port cannot be used here"),
        }
    }
}

impl std::fmt::Debug for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?}: {}", self.kind, self.message)
    }
}

impl From<SyntaxError> for Failure {
    fn from(error: SyntaxError) -> Self {
        Self::error(error.span, error.message)
    }
}

impl From<CompileError> for Failure {
    fn from(error: CompileError) -> Self {
        match error {
            CompileError::Syntax(error) => error.into(),
            CompileError::Limit(halt, message) => {
                Self { halt: Some(halt), ..Self::limit(Span::NONE, message) }
            }
        }
    }
}

/// For a failure inside `eval` or `load`, which the calling program gets to see.
impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        match failure.kind {
            FailureKind::Error(kind) => Self::of_kind(kind, failure.message, &[]),
            FailureKind::Limit => Self::halt(failure.halt.unwrap_or(Halt::Size), failure.message),
            FailureKind::Exit(code) => Fault::Exit(code).into(),
        }
    }
}
