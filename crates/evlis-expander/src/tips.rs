//! Hints for a malformed form that depend on what was written in it.

use evlis_syntax::Syntax;

use crate::expander::Expander;
use crate::failure::Failure;
use crate::specials::Use;
use crate::standard_names::is_public_name;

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

const COMPARISONS: [&str; 5] = ["=", "<", ">", "<=", ">="];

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

    /// The hint for the operands of an `if` whose test has lost its parentheses.
    pub fn tip_for_test(&mut self, operands: &[Syntax]) -> Option<String> {
        let [first, second, third, _, ..] = operands else { return None };
        if self.spelling_of(second).is_some_and(|name| COMPARISONS.contains(&name)) {
            let test = self.quote_briefly(&[second, first, third].map(Syntax::clone));
            return Some(format!("the test is one call, with the operator first: write ({test})"));
        }
        // A name of the program's own, such as `done?`, may well hold a boolean.
        let name = self.spelling_of(first).filter(|name| is_public_name(name))?;
        let is_predicate = name.ends_with('?') || name == "not" || COMPARISONS.contains(&name);
        let takes_two = name.starts_with("eq") || name.contains(['=', '<', '>']);
        let call = &operands[..if takes_two { 3 } else { 2 }];
        is_predicate
            .then(|| format!("a call needs parentheses: write ({})", self.quote_briefly(call)))
    }

    /// The hint for a `define` that has nothing after its name or header.
    pub fn tip_for_bare_definition(&mut self, target: &Syntax) -> Option<String> {
        if let Some(name) = self.spelling_of(target) {
            return Some(format!("give the variable a value, as in (define {name} 0)"));
        }
        target.head()?;
        let header = self.quote_briefly(std::slice::from_ref(target));
        Some(format!(
            "the procedure has no body: write what it gives after {header}, before the last `)`"
        ))
    }

    /// `wrong` is the binding that has the wrong shape, if the fault is not in the whole form.
    pub(crate) fn malformed_with_tip(&mut self, form: Use<'_>, wrong: Option<&Syntax>) -> Failure {
        let failure = form.malformed_at(wrong.map_or(form.span, |list| list.span));
        let keyword = form.special.spelling();
        let tip = match (wrong, form.operands) {
            (Some(list), _) => self.tip_for_equals("", list.parts()),
            (None, parts) if keyword == "if" => self.tip_for_test(parts),
            (None, parts) if let Some(tip) = self.tip_for_equals(&format!("{keyword} "), parts) => {
                Some(tip)
            }
            _ if keyword != "define" => None,
            (None, [target]) => self.tip_for_bare_definition(target),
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
    pub fn tip_for_place(&mut self, place: &Syntax, value: &Syntax) -> Option<String> {
        let [accessor, operands @ ..] = place.items().filter(|items| items.len() > 1)? else {
            return None;
        };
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
