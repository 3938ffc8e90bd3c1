//! Racket's procedures, calls and unbound names. A form that is also Scheme's stays as it is, so
//! only optional and keyword arguments cost anything.

use evlis_library::RACKET_NAMES;
use evlis_runtime::ConditionKind;
use evlis_syntax::{Datum, Identifier, Mark, Span, Syntax};

use super::require::racket_collection;
use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::scope::{Binding, Lookup, Scope};
use crate::specials::Use;

/// The name of the macro, if one is imported, that gives calls their meaning.
pub(super) const CALL_MACRO: &str = "#%app";

/// The collections that are suggested for a name, in order.
const USUAL_COLLECTIONS: [&str; 3] = ["racket", "rackunit", "rackunit/text-ui"];

fn are_plain(parameters: &[Syntax]) -> bool {
    parameters.iter().all(|it| !matches!(it.datum, Datum::List(_) | Datum::Object(_)))
}

/// The form, with Scheme's keyword or a hook in place of its own.
fn handed_on(expander: &mut Expander<'_>, form: Use<'_>, to: &str, is_plain: bool) -> Syntax {
    let head = if is_plain {
        let mark = expander.system_mark();
        expander.introduce(to, mark)
    } else {
        expander.hook(to)
    };
    Syntax::list([&[head], form.operands].concat(), form.span)
}

pub(crate) fn lambda(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Syntax> {
    let is_plain = form.operands.first().is_none_or(|formals| are_plain(formals.spine().0));
    Ok(handed_on(expander, form, "lambda", is_plain))
}

pub(crate) fn define(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Syntax> {
    let mut headers = std::iter::successors(form.operands.first(), |header| header.head());
    let is_plain = headers.all(|header| are_plain(header.spine().0.get(1..).unwrap_or_default()));
    Ok(handed_on(expander, form, "define", is_plain))
}

/// The collection to require for `name`, if Evlis has it.
fn collection_with(name: &str) -> Option<&'static str> {
    USUAL_COLLECTIONS.into_iter().find(|collection| {
        racket_collection(collection).is_some_and(|it| it.exports().any(|export| export == name))
    })
}

/// The error for an unbound name, if it is one of Racket's. R5RS has no plain `require`.
pub fn explain_racket_name(name: &str, span: Span, has_require: bool) -> Option<Failure> {
    if let Some(collection) = collection_with(name) {
        let failure = Failure::error(span, format!("{name}: unbound identifier"));
        let prefix = if has_require { "" } else { "#%" };
        return Some(failure.with_hint(format!("add ({prefix}require {collection})")));
    }
    let message = format!("`{name}` is a Racket name outside the subset that Evlis runs");
    let mut names = RACKET_NAMES.lines().filter(|line| !line.starts_with(';'));
    names.any(|line| line.split(' ').any(|it| it == name)).then(|| Failure::error(span, message))
}

impl Expander<'_> {
    /// The macro use that a call stands for, if it has keywords or its module has a `#%app`.
    pub(crate) fn racket_call(&mut self, form: &Syntax, scope: Scope) -> Option<Syntax> {
        let items = form.items()?;
        let head = if items[1..].iter().any(|item| self.is_racket_keyword(item)) {
            self.hook("keyword-call")
        } else if self.state().racket.has_custom_calls {
            // A list has no mark, so its operator tells who wrote it.
            let mark = items[0].identifier().map_or(Mark::NONE, |it| it.mark);
            let head = self.introduce(CALL_MACRO, mark);
            let binding = self.state().scopes.binding(head.identifier()?, scope);
            binding.filter(|it| !matches!(it, Binding::Global(_))).map(|_| head)?
        } else {
            return None;
        };
        Some(Syntax::list([&[head], items].concat(), form.span))
    }

    /// In a module, a name that nothing binds is a mistake even if its code never runs.
    pub(crate) fn refuse_unbound_in_module(
        &mut self,
        binding: &Binding,
        (identifier, scope): (Identifier, Scope),
        span: Span,
    ) -> Result<()> {
        let state = self.state();
        if !state.racket.is_in_module() || !binding.is_undefined() {
            return Ok(());
        }
        let is_excused = state.notes.as_ref().is_some_and(|notes| {
            notes.is_incomplete || notes.maybe_bound.contains(&identifier.name)
        });
        let owner = match state.scopes.lookup(identifier, scope) {
            Lookup::Found(_, owner) if state.racket.is_open(owner) && !is_excused => owner,
            _ => return Ok(()),
        };
        let name = self.name(identifier.name);
        let has_require = state.scopes.names(owner).any(|it| self.name(it) == "require");
        let failure = explain_racket_name(name, span, has_require).unwrap_or_else(|| {
            let scopes = std::iter::successors(Some(scope), |&it| state.scopes.parent(it));
            let known = scopes.chain([owner]).flat_map(|it| state.scopes.names(it));
            let distances =
                known.map(|it| self.name(it)).map(|it| (strsim::osa_distance(it, name), it));
            let similar = distances.min().filter(|it| it.0 <= name.len() / 4);
            Failure::error(span, format!("{name}: unbound identifier"))
                .with_hint(similar.map(|it| format!("did you mean `{}`?", it.1)))
        });
        Err(failure.of_kind(ConditionKind::Syntax))
    }
}
