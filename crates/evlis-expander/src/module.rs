//! Chez Scheme's `module`: definitions in any body, of which only some names are seen outside.

use evlis_syntax::Syntax;

use crate::body::Item;
use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::scope::{Binding, Nesting};
use crate::specials::Use;

impl Expander<'_> {
    /// Adds a module's definitions and expressions to those of the body that it is in.
    pub(crate) fn scan_module(&mut self, form: Use<'_>, items: &mut Vec<Item>) -> Result<()> {
        let name = form.operands.first().filter(|first| first.identifier().is_some());
        let rest = form.operands[usize::from(name.is_some())..].split_first();
        let Some((Some(exports), body)) = rest.map(|(first, body)| (first.items(), body)) else {
            return Err(Failure::error(
                form.span,
                "expected (module [name] (export ...) form ...)",
            ));
        };
        let inside = self.scopes().nested(form.scope, Nesting::Module);
        self.scan_into(items, body, inside)?;
        let mut outside = self.scopes().of_definitions(form.scope);
        if let Some(name) = name.and_then(Syntax::identifier) {
            let holder = self.scopes().nested(form.scope, Nesting::Module);
            self.scopes().bind(outside, name, Binding::Module(holder), false);
            outside = holder;
        }
        for export in exports {
            // In `(macro helper …)`, the helpers are in reach of the macro without being exported.
            let identifier = self.expect_identifier(export.head().unwrap_or(export))?;
            let entry = self.resolve_entry(identifier, inside)?;
            if matches!(entry.binding, Binding::Global(it) if !it.declared.get() && it.is_unset()) {
                let name = self.name(identifier.name);
                let message = format!("`{name}` is exported but not defined");
                return Err(Failure::error(export.span.or(form.span), message));
            }
            self.scopes().bind(outside, identifier, entry.binding, entry.imported);
        }
        Ok(())
    }
}
