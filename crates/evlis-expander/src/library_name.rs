//! The names of libraries, and R6RS's versions.

use evlis_library::Library as Embedded;
use evlis_syntax::{Datum, Syntax};

use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::library::keyword;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct LibraryName(pub Vec<String>);

pub(crate) type Version = Vec<u64>;

impl std::fmt::Display for LibraryName {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "({})", self.0.join(" "))
    }
}

impl LibraryName {
    /// The library of this name that comes with Evlis.
    pub fn embedded(&self) -> Option<Embedded> {
        // SRFI 97 names a SRFI for R6RS, as in `(srfi :1 lists)`.
        if let [first, second, rest @ ..] = &self.0[..]
            && let ("srfi", Some(number)) = (first.as_str(), second.strip_prefix(':'))
        {
            let named = |part: &str| Embedded::named(&format!("(srfi {number}{part})"));
            // A longer name is for a part of the SRFI, or else for some package's own helper.
            let is_whole = rest.len() <= 1 || number == "41";
            let part = rest.last().and_then(|it| named(&format!(" {it}")));
            return part.or_else(|| named("").filter(|_| is_whole));
        }
        Embedded::named(&self.to_string())
    }

    /// Whether code that imports this library is written for R6RS.
    pub fn is_r6rs(&self) -> bool {
        matches!(self.0[0].as_str(), "rnrs" | "chezscheme") || self.0 == ["scheme"]
    }
}

fn natural(syntax: &Syntax) -> Option<String> {
    let Datum::Number(number) = &syntax.datum else { return None };
    Some(number.to_string()).filter(|text| text.bytes().all(|b| b.is_ascii_digit()))
}

fn bad_version(syntax: &Syntax) -> Failure {
    Failure::error(syntax.span, "expected a version, such as (1 2)")
}

fn subversion(syntax: &Syntax) -> Result<u64> {
    natural(syntax).and_then(|text| text.parse().ok()).ok_or_else(|| bad_version(syntax))
}

pub(crate) fn version(syntax: &Syntax) -> Result<Version> {
    syntax.parts().iter().map(subversion).collect()
}

type Test<'a> = &'a dyn Fn(&mut Expander<'_>, &Syntax) -> Result<bool>;

impl Expander<'_> {
    /// A library's name, and the version or version reference at its end.
    pub(crate) fn library_name<'a>(
        &self,
        syntax: &'a Syntax,
    ) -> Result<(LibraryName, Option<&'a Syntax>)> {
        let (parts, version) = match syntax.items().unwrap_or_default() {
            [parts @ .., last] if last.items().is_some() => (parts, Some(last)),
            parts => (parts, None),
        };
        let part = |part: &Syntax| match part.identifier() {
            Some(identifier) => Some(self.name(identifier.name).to_owned()),
            None => natural(part),
        };
        match parts.iter().map(part).collect::<Option<Vec<_>>>() {
            Some(parts) if !parts.is_empty() => Ok((LibraryName(parts), version)),
            _ => Err(Failure::error(syntax.span, "expected a library name, such as (scheme base)")),
        }
    }

    /// Whether a version is one of those that `reference` asks for.
    pub(crate) fn accepts_version(&mut self, reference: &Syntax, version: &[u64]) -> Result<bool> {
        self.holds(reference, &|this, reference| {
            let wanted = reference.items().ok_or_else(|| bad_version(reference))?;
            let mut accepts = wanted.len() <= version.len();
            for (wanted, &found) in wanted.iter().zip(version) {
                accepts &= this.holds(wanted, &|this, it| this.accepts_subversion(it, found))?;
            }
            Ok(accepts)
        })
    }

    fn accepts_subversion(&mut self, reference: &Syntax, found: u64) -> Result<bool> {
        Ok(match (keyword(self.symbols(), reference), reference.items()) {
            (Some(">="), Some([_, least])) => found >= subversion(least)?,
            (Some("<="), Some([_, most])) => found <= subversion(most)?,
            _ => found == subversion(reference)?,
        })
    }

    /// Evaluates a formula of `and`, `or` and `not`, whose other parts are for `test` to decide.
    pub(crate) fn holds(&mut self, formula: &Syntax, test: Test<'_>) -> Result<bool> {
        let operands = formula.spine().0.get(1..).unwrap_or_default();
        let count = |this: &mut Self| {
            let each = operands.iter().map(|it| this.nested(it.span, |this| this.holds(it, test)));
            each.map(|holds| holds.map(usize::from)).sum::<Result<usize>>()
        };
        match (keyword(self.symbols(), formula), operands) {
            (Some("and"), _) => Ok(count(self)? == operands.len()),
            (Some("or"), _) => Ok(count(self)? > 0),
            (Some("not"), [_]) => Ok(count(self)? == 0),
            _ => test(self, formula),
        }
    }
}
