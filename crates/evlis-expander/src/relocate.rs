//! Giving the identifiers in a procedural macro's output their places. That is done while notes are
//! taken, and in a Racket module, where an unbound name is an error that needs a place.
//!
//! The macro works on plain data, in which a symbol has no place. A list that it passes on whole is
//! known by its address, and so are the identifiers in that list. Any other identifier is matched,
//! in order, with the equal ones in the macro's use, or else with those in the macro's own code.

use std::convert::Infallible;

use evlis_syntax::{Datum, Identifier, Span, Syntax};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::expander::Expander;
use crate::scope::{Binding, Scope};

/// Visits each part of the syntax, with identifiers in the order in which they are written.
pub(crate) fn visit(whole: &Syntax, mut action: impl FnMut(&Syntax)) {
    let Ok(()) = whole.fold(|syntax, _| {
        action(syntax);
        Ok::<_, Infallible>(())
    });
}

/// Restores the places in the lists that have been passed on whole, and adds them to `placed`.
fn restore_lists(input: &Syntax, output: &Syntax, placed: &mut FxHashSet<Span>) -> Syntax {
    let mut originals = FxHashMap::default();
    visit(input, |part| {
        if part.span != input.span && !part.parts().is_empty() {
            originals.insert(part.span, part.clone());
        }
    });
    let Ok(copy) = output.fold(|list, items: &[Syntax]| {
        let mut items = items.to_vec();
        let originals = originals.get(&list.span).map_or(&[][..], Syntax::parts);
        for (item, original) in items.iter_mut().zip(originals) {
            if item.identifier().is_some_and(|it| Some(it) == original.identifier()) {
                item.span = original.span;
                placed.insert(original.span);
            }
        }
        Ok::<_, Infallible>(with_parts(list, &items))
    });
    copy
}

/// Gives each identifier that has no place the one that `place_of` has for its nth such occurrence.
fn place_rest(output: &Syntax, place_of: impl Fn(Identifier, usize) -> Option<Span>) -> Syntax {
    let mut counts = FxHashMap::<Identifier, usize>::default();
    let Ok(copy) = output.fold(|syntax, parts: &[Syntax]| {
        let mut copy = with_parts(syntax, parts);
        if let Some(identifier) = syntax.identifier().filter(|_| !syntax.span.is_known()) {
            let count = counts.entry(identifier).or_default();
            copy.span = place_of(identifier, *count).unwrap_or(Span::NONE);
            *count += 1;
        }
        Ok::<_, Infallible>(copy)
    });
    copy
}

/// The same list or vector, with other parts.
fn with_parts(syntax: &Syntax, parts: &[Syntax]) -> Syntax {
    let datum = match &syntax.datum {
        Datum::List(_) => Datum::List(parts.into()),
        Datum::Dotted(_) => Datum::Dotted(parts.into()),
        Datum::Vector(_) => Datum::Vector(parts.into()),
        other => other.clone(),
    };
    Syntax { datum, span: syntax.span }
}

impl Expander<'_> {
    /// Remembers where a macro's code has identifiers that are not variables of that code.
    pub(crate) fn note_templates(&mut self, binding: &Binding, code: &Syntax) {
        let Some(notes) = self.notes() else { return };
        let mut places = FxHashMap::<_, Vec<_>>::default();
        visit(code, |part| {
            if let Some(identifier) = part.identifier()
                && part.span.is_known()
                && !notes.noted.contains(&part.span)
            {
                places.entry(identifier.name).or_default().push(part.span);
            }
        });
        for spans in places.values().filter(|spans| spans.len() > 1) {
            notes.twins.insert(spans[0], spans[1..].to_vec());
        }
        notes.templates.insert(binding.clone(), places);
    }

    /// `output` is what the macro `binding` made of `input` in `scope`.
    pub(crate) fn relocate(
        &mut self,
        binding: &Binding,
        input: &Syntax,
        output: Syntax,
        scope: Scope,
    ) -> Syntax {
        if self.notes().is_none() && !self.state().racket.is_in_module() {
            return output;
        }
        let mut placed = FxHashSet::default();
        placed.extend(input.spine().0.first().map(|keyword| keyword.span));
        let output = restore_lists(input, &output, &mut placed);
        let mut loose = FxHashMap::<Identifier, Vec<Span>>::default();
        visit(input, |part| {
            if let Some(identifier) = part.identifier().filter(|_| !placed.contains(&part.span)) {
                loose.entry(identifier).or_default().push(part.span);
                // A template is compiled to a procedure, so its variables are not in the output.
                let meaning = self.state().scopes.binding(identifier, scope);
                if matches!(meaning, Some(Binding::PatternVariable { .. })) {
                    self.note_use(part, scope);
                }
            }
        });
        let templates = self.notes().and_then(|notes| notes.templates.get(binding));
        place_rest(&output, |identifier, count| match loose.get(&identifier) {
            Some(spans) => Some(spans[count % spans.len()]),
            None => templates?.get(&identifier.name)?.first().copied(),
        })
    }
}
