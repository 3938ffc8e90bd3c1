//! Reading a request's fields.

use serde_json::Value;

use crate::program::Program;

/// Why a request makes no sense.
pub type Refusal = String;

pub struct Request(Value);

impl Request {
    pub fn parse(text: &str) -> Result<Self, Refusal> {
        let parsed = serde_json::from_str(text);
        parsed.map(Self).map_err(|error| format!("the request is not JSON: {error}"))
    }

    pub fn text(&self, field: &str) -> Result<&str, Refusal> {
        self.0[field].as_str().ok_or_else(|| format!("the request has no `{field}`"))
    }

    pub fn number(&self, field: &str) -> Option<usize> {
        self.0[field].as_u64()?.try_into().ok()
    }

    /// How many characters of a value fit on a line.
    pub fn width(&self) -> usize {
        self.number("width").unwrap_or(80).clamp(20, 1000)
    }

    pub fn program(&self) -> Result<Program<'_>, Refusal> {
        let language = self.text("language").ok().map(str::parse::<evlis::Language>).transpose();
        Ok(Program {
            language: language.map_err(|error| error.to_string())?.unwrap_or_default(),
            source: self.text("source")?,
            input: self.text("input").unwrap_or_default(),
        })
    }
}
