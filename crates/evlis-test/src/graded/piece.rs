//! A part of a test file that is run by itself.

#[derive(Clone)]
pub struct Piece {
    pub text: String,
    pub line: usize,
    pub role: Role,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// It runs other files, whose output and errors belong to no case.
    Loads,
    /// It imports one library, and otherwise counts as `Loads`.
    Imports,
    /// It defines a procedure or a macro, which the submission cannot replace.
    DefinesSealed(String),
    /// It defines a variable that the tests never assign.
    DefinesConstant(String),
    Defines(String),
}

impl Piece {
    pub fn plain(text: &str, line: usize) -> Self {
        Self { text: text.into(), line, role: Role::Plain }
    }
}
