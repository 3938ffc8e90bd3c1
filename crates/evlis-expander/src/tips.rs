//! Hints for a malformed form that depend on what was written in it.

use evlis_syntax::Syntax;

use crate::expander::Expander;
use crate::failure::Failure;
use crate::specials::Use;

/// Each accessor with the procedure that changes what it reads.
const MUTATORS: [(&str, &str); 10] = [
    ("car", "set-car!"),
    ("cdr", "set-cdr!"),
    ("list-ref", "list-set!"),
    ("vector-ref", "vector-set!"),
    ("string-ref", "string-set!"),
    ("bytevector-u8-ref", "bytevector-u8-set!"),
    ("hash-table-ref", "hash-table-set!"),
    ("hash-ref", "hash-set!"),
    ("unbox", "set-box!"),
    ("mcar", "set-mcar!"),
];

/// A longer form is not quoted in a hint.
const MAX_QUOTED_BYTES: usize = 40;

impl Expander<'_> {
    fn spelling_of(&self, syntax: &Syntax) -> Option<&str> {
        Some(self.name(syntax.identifier()?.name))
    }

    /// The forms, with spaces between them.
    fn quote_briefly(&mut self, forms: &[Syntax]) -> String {
        let quote = |form| match self.show(form) {
            Ok(text) if text.len() > MAX_QUOTED_BYTES => "…".into(),
            Ok(ref text) if let Some(datum) = text.strip_prefix("(quote ") => {
                format!("'{}", datum.strip_suffix(')').unwrap_or(datum))
            }
            shown => shown.unwrap_or_else(|_| "…".into()),
        };
        forms.iter().take(MAX_QUOTED_BYTES).map(quote).collect::<Vec<_>>().join(" ")
    }

    /// The hint for a name, an equals sign and a value, where the sign does not belong.
    fn tip_for_equals(&mut self, keyword: &str, parts: &[Syntax]) -> Option<String> {
        let [name, sign, value] = parts else { return None };
        matches!(self.spelling_of(sign)?, "=" | ":=").then_some(())?;
        let parts = self.quote_briefly(&[name.clone(), value.clone()]);
        Some(format!("leave out the sign: write ({keyword}{parts})"))
    }

    /// `wrong` is the binding that has the wrong shape, if the fault is not in the whole form.
    pub(crate) fn malformed_with_tip(&mut self, form: Use<'_>, wrong: Option<&Syntax>) -> Failure {
        let failure = form.malformed_at(wrong.map_or(form.span, |list| list.span));
        let keyword = form.special.spelling();
        let tip = match (wrong, form.operands) {
            (Some(list), _) => self.tip_for_equals("", list.parts()),
            (None, [left, sign, right, _, ..]) if keyword == "if" => {
                let is_sign = matches!(self.spelling_of(sign), Some("=" | "<" | ">" | "<=" | ">="));
                is_sign.then(|| {
                    let test = self.quote_briefly(&[sign, left, right].map(Syntax::clone));
                    format!("the test is one call, with the operator first: write ({test})")
                })
            }
            (None, parts) if let Some(tip) = self.tip_for_equals(&format!("{keyword} "), parts) => {
                Some(tip)
            }
            _ if keyword != "define" => None,
            (None, [header]) if header.head().is_some() => Some(format!(
                "the procedure has no body: write what it gives after {}, before the last `)`",
                self.quote_briefly(form.operands)
            )),
            (None, [name]) if let Some(name) = self.spelling_of(name) => {
                Some(format!("give the variable a value, as in (define {name} 0)"))
            }
            (None, [_, first, _, ..])
                if first
                    .items()
                    .is_none_or(|items| items.iter().any(|it| it.identifier().is_none())) =>
            {
                Some("a variable takes one value, so check the parentheses around it".into())
            }
            _ => None,
        };
        if tip.is_some() { failure.with_hint(tip) } else { failure }
    }

    /// The hint for a `set!` whose target is a call, such as `(car items)`.
    pub(crate) fn tip_for_place(&mut self, place: &Syntax, value: &Syntax) -> Option<String> {
        let [accessor, operands @ ..] = place.items()? else { return None };
        let accessor = self.spelling_of(accessor)?.to_owned();
        let value = self.quote_briefly(std::slice::from_ref(value));
        let operands = self.quote_briefly(operands);
        let path = accessor.strip_prefix('c').and_then(|name| name.strip_suffix('r'));
        let path = path.filter(|path| path.len() > 1 && path.chars().all(|c| "ad".contains(c)));
        let remedy = match (MUTATORS.iter().find(|pair| pair.0 == accessor), path) {
            _ if accessor == "quote" => format!("leave out the quote: (set! {operands} {value})"),
            _ if self.state().racket.is_in_module()
                && accessor.starts_with('c')
                && accessor.ends_with('r') =>
            {
                "Racket's pairs cannot be changed, but those that `mcons` makes can".into()
            }
            (Some((_, mutator)), _) => format!("write ({mutator} {operands} {value})"),
            (_, Some(path)) => {
                format!("write (set-c{}r! (c{}r {operands}) {value})", &path[..1], &path[1..])
            }
            _ => format!("to change what `{accessor}` reads, call its mutator, if it has one"),
        };
        Some(format!("`set!` changes only a variable; {remedy}"))
    }
}
