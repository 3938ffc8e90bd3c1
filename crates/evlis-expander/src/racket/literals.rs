//! Turning what the reader makes of `#:name`, `#hash(…)` and the like into objects.

use evlis_runtime::Value;
use evlis_runtime::value::layout::Kind;
use evlis_syntax::{Datum, LITERAL_PREFIX, Syntax};

use crate::expander::Expander;
use crate::failure::{Failure, Result};

/// The record type of `library/racket/keywords.sld`.
const KEYWORD_TYPE: &str = "%keyword";

impl Expander<'_> {
    /// The form with each literal as a constant, which is what macros and `quote` then see.
    pub fn with_racket_literals(&mut self, form: &Syntax) -> Result<Syntax> {
        let changed = form.fold(|node, changes: &[Option<Syntax>]| {
            let ends_in_literal = matches!(node.items(), Some([.., it, _]) if self.is_marker(it));
            if !ends_in_literal && changes.iter().all(Option::is_none) {
                return Ok::<_, Failure>(None);
            }
            let parts = changes.iter().zip(node.parts());
            let parts: Vec<_> =
                parts.map(|(new, old)| new.as_ref().unwrap_or(old).clone()).collect();
            let span = node.span;
            Ok(Some(match (&node.datum, &parts[..]) {
                // After a dot, the literal's list has become the end of the list around it.
                (_, [before @ .., marker, operand]) if ends_in_literal => {
                    let object = self.literal(marker, operand);
                    let datum = object.map_err(|it| Failure { span, ..it })?;
                    Syntax::dotted(before, Syntax { datum, span }, span)
                }
                (Datum::Dotted(_), [items @ .., tail]) => Syntax::dotted(items, tail.clone(), span),
                (Datum::Vector(_), _) => Syntax { datum: Datum::Vector(parts.into()), span },
                (&Datum::Labelled(label, _), [inner]) => {
                    Syntax { datum: Datum::Labelled(label, inner.clone().into()), span }
                }
                _ => Syntax::list(parts, span),
            }))
        })?;
        Ok(changed.unwrap_or_else(|| form.clone()))
    }

    fn is_marker(&self, syntax: &Syntax) -> bool {
        syntax.identifier().is_some_and(|it| self.name(it.name).starts_with(LITERAL_PREFIX))
    }

    fn literal(&mut self, marker: &Syntax, operand: &Syntax) -> Result<Datum> {
        let make = self.racket_procedure("make-literal")?;
        let arguments = [self.value_of(marker)?, self.value_of(operand)?];
        let object = self.host.call(make, &arguments)?;
        Ok(Datum::Object(self.runtime_mut().heap.constant(object).id))
    }

    pub(super) fn is_racket_keyword(&self, syntax: &Syntax) -> bool {
        let Datum::Object(id) = syntax.datum else { return false };
        let object: Value = self.runtime().heap.constant_numbered(id).value.get();
        let record = object.as_object(Kind::Record);
        record.is_some_and(|it| self.runtime().record_type_name(it.header()) == KEYWORD_TYPE)
    }
}
