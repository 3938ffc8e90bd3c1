//! What the parts of a `provide` form export.

use evlis_syntax::{Symbol, Syntax};

use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::library::{Exports, keyword};
use crate::scope::{Binding, Scope};

impl Expander<'_> {
    /// A macro such as `contract-out` may instead add `forms` to the end of the module.
    pub(super) fn provided(
        &mut self,
        spec: &Syntax,
        scope: Scope,
        forms: &mut Vec<Syntax>,
    ) -> Result<Exports> {
        let mut spec = spec.clone();
        self.expand_head(&mut spec, scope)?;
        let Some([_, operands @ ..]) = spec.items() else {
            return Ok(vec![self.provided_as(&spec, &spec, scope)?]);
        };
        let mut all = |this: &mut Self, specs: &[Syntax]| -> Result<Exports> {
            let each =
                specs.iter().map(|it| this.nested(it.span, |this| this.provided(it, scope, forms)));
            Ok(each.collect::<Result<Vec<_>>>()?.concat())
        };
        match (keyword(self.symbols(), &spec).unwrap_or_default(), operands) {
            ("combine-out" | "protect-out" | "for-syntax", _) => all(self, operands),
            ("except-out", [whole, unwanted @ ..]) => {
                let (mut exports, unwanted) =
                    (all(self, std::slice::from_ref(whole))?, all(self, unwanted)?);
                exports.retain(|export| unwanted.iter().all(|other| other.0 != export.0));
                Ok(exports)
            }
            ("prefix-out", [prefix, inner]) => {
                let exports = all(self, std::slice::from_ref(inner))?;
                self.with_prefix(prefix, exports)
            }
            ("begin", _) => {
                forms.extend_from_slice(operands);
                Ok(Vec::new())
            }
            ("rename-out", _) => operands
                .iter()
                .map(|pair| match pair.items() {
                    Some([inside, outside]) => self.provided_as(inside, outside, scope),
                    _ => Err(Failure::error(pair.span, "expected [old-name new-name]")),
                })
                .collect(),
            ("all-defined-out", []) => {
                let scopes = &self.state().scopes;
                let entries = scopes
                    .names(scope)
                    .filter_map(|it| Some((it, scopes.entry(scope, it.into())?)));
                Ok(entries
                    .filter(|it| !it.1.imported)
                    .map(|it| (it.0, it.1.binding.clone()))
                    .collect())
            }
            ("all-from-out", _) => {
                let each = operands.iter().map(|path| self.required(path));
                let mut exports = each.collect::<Result<Vec<_>>>()?.concat();
                let scopes = &self.state().scopes;
                exports.retain(|(name, binding)| {
                    scopes.binding((*name).into(), scope) == Some(binding)
                });
                Ok(exports)
            }
            _ => Err(self.outside_subset("provide", &spec)),
        }
    }

    fn provided_as(
        &mut self,
        inside: &Syntax,
        outside: &Syntax,
        scope: Scope,
    ) -> Result<(Symbol, Binding)> {
        let (identifier, name) =
            (self.expect_identifier(inside)?, self.expect_identifier(outside)?.name);
        let binding = self.resolve(identifier, scope)?;
        self.refuse_unbound_in_module(&binding, (identifier, scope), inside.span)?;
        self.note_use(inside, scope);
        Ok((name, binding))
    }
}
