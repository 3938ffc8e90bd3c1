//! Sequences of definitions and expressions: bodies, programs and libraries.
//!
//! A first pass finds the definitions, expanding only as much as that takes. The second expands
//! the rest, when every name that the sequence binds is known.

use evlis_compiler::core::{Expr, Kind, Role, Variable};
use evlis_runtime::Global;
use evlis_syntax::{Datum, Identifier, Mark, Span, Syntax};

use crate::binding_forms::bind_local_macros;
use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::library::keyword;
use crate::recovery::BROKEN_MACRO;
use crate::scope::{Binding, Nesting, Rules, Scope};
use crate::specials::{Handler, Use};
use crate::splicing::ITEMS_PER_STEP;

#[derive(Clone, Copy)]
pub(crate) enum Defined {
    Local(Variable),
    Global(Global),
}

pub(crate) enum Item {
    /// Expanded early, because a macro that it may use has been redefined since.
    Expanded(Option<Defined>, Expr, Span),
    Expression(Syntax, Scope),
    Definition {
        scope: Scope,
        target: Defined,
        name: Identifier,
        value: Syntax,
        span: Span,
    },
}

impl Expander<'_> {
    pub(crate) fn top_level_body(&mut self, forms: &[Syntax], scope: Scope) -> Result<Expr> {
        let items = self.scan(forms, scope)?;
        self.top_level_sequence(items, forms)
    }

    /// The second pass, over the items that the first has found in `forms`.
    pub(crate) fn top_level_sequence(
        &mut self,
        items: Vec<Item>,
        forms: &[Syntax],
    ) -> Result<Expr> {
        let items = items.into_iter().map(|item| {
            let is_made_up =
                matches!(item, Item::Definition { name, .. } if name.mark != Mark::NONE && !self.is_shown_renamed(name));
            let role = if is_made_up { Role::Scaffold } else { Role::Plain };
            let (target, value, span) = self.item(item)?;
            Ok(match target {
                Some(Defined::Global(global)) => {
                    Kind::Define(global, value.into()).at(span).in_role(role)
                }
                _ => value,
            })
        });
        let items: Vec<_> = items.collect::<Result<_>>()?;
        let [first, last] =
            [forms.first(), forms.last()].map(|form| form.map_or(Span::NONE, |form| form.span));
        let is_made_up = items.is_empty() || (forms.len() > 1 && items.len() > 1);
        let whole = Expr::sequence(items, Span { start: first.start, end: last.end });
        Ok(if is_made_up { whole.in_role(Role::Scaffold) } else { whole })
    }

    /// Binds the names that a top-level form defines, and gives each variable with the expression
    /// for its value, which has not been expanded.
    pub(crate) fn scan_definitions(
        &mut self,
        form: &Syntax,
        scope: Scope,
    ) -> Result<Vec<(Global, Syntax)>> {
        let items = self.scan(std::slice::from_ref(form), scope)?.into_iter();
        let definitions = items.filter_map(|item| match item {
            Item::Definition { target: Defined::Global(global), value, .. } => {
                Some((global, value))
            }
            _ => None,
        });
        Ok(definitions.collect())
    }

    /// Binds a variable, and lets a trace show it unless a built-in macro introduced its name.
    pub(crate) fn bind_written(
        &mut self,
        name: &Syntax,
        scope: Scope,
        origin: Span,
    ) -> Result<Variable> {
        let variable = self.bind_local(name, scope)?;
        let identifier = self.expect_identifier(name)?;
        let alias = self.report_binding(identifier, None);
        alias.inspect(|&alias| self.variables.set_alias(variable, alias));
        if identifier.mark == Mark::NONE || alias.is_some() {
            self.variables.reveal(variable, origin);
        }
        Ok(variable)
    }

    /// Expands the body of the form at `span`, in a new scope inside `outer`.
    pub(crate) fn body(&mut self, forms: &[Syntax], outer: Scope, span: Span) -> Result<Expr> {
        let scope = self.scopes().child(outer);
        let items = self.scan(forms, scope)?;
        if items.is_empty() {
            return Err(Failure::error(span, "this body needs at least one expression"));
        }
        let (mut bindings, mut expressions) = (Vec::new(), Vec::new());
        for item in items {
            match self.item(item)? {
                (Some(Defined::Local(variable)), value, _) => {
                    // Expressions among the definitions keep their place in the order.
                    if !expressions.is_empty() {
                        bindings.push((
                            self.temporary(),
                            Expr::sequence(std::mem::take(&mut expressions), span),
                        ));
                    }
                    bindings.push((variable, value));
                }
                (_, expression, _) => expressions.push(expression),
            }
        }
        let body = Expr::sequence(expressions, span);
        Ok(if bindings.is_empty() {
            body
        } else {
            Kind::Letrec(bindings, body.into()).at(span).in_role(Role::Definitions)
        })
    }

    fn item(&mut self, item: Item) -> Result<(Option<Defined>, Expr, Span)> {
        Ok(match item {
            Item::Expanded(target, value, span) => (target, value, span),
            Item::Expression(form, scope) => (None, self.expression(&form, scope)?, form.span),
            Item::Definition { scope, target, name, value, span } => {
                (Some(target), self.named_expression(name.name, &value, scope)?, span)
            }
        })
    }

    #[inline(never)]
    fn scan(&mut self, forms: &[Syntax], scope: Scope) -> Result<Vec<Item>> {
        let mut items = Vec::new();
        self.scan_into(&mut items, forms, scope).map(|()| items)
    }

    pub(crate) fn scan_into(
        &mut self,
        items: &mut Vec<Item>,
        forms: &[Syntax],
        scope: Scope,
    ) -> Result<()> {
        let mut pending: Vec<_> = forms.iter().rev().cloned().collect();
        while let Some(form) = pending.pop() {
            let scanned = self.scan_form(&form, scope, items, &mut pending);
            if self.recover(scanned, form.span)?.is_none() {
                self.excuse_names(&form);
                items.push(Item::Expanded(None, self.stand_in(form.span), form.span));
            }
            if self.has_lost_its_imports(scope, pending.last()) {
                items.clear();
                break;
            }
        }
        Ok(())
    }

    /// Whether a failed import has left a program without even `define`. Every form after the
    /// imports would then look wrong, so there is no use in going on.
    fn has_lost_its_imports(&mut self, scope: Scope, next: Option<&Syntax>) -> bool {
        if self.notes().is_none_or(|notes| !notes.is_incomplete) {
            return false;
        }
        let define = self.symbols().intern("define").into();
        let (scopes, symbols) = (&self.state().scopes, &self.runtime().symbols);
        let next = next.and_then(|next| keyword(symbols, next));
        scopes.rules(scope) == Some(Rules::Program)
            && !matches!(next, Some("import" | "define-library" | "library"))
            && scopes.entry(scope, define).is_none_or(|entry| !entry.imported)
    }

    /// Adds what one form comes to, either to `items` or to the forms that are `pending`.
    fn scan_form(
        &mut self,
        form: &Syntax,
        scope: Scope,
        items: &mut Vec<Item>,
        pending: &mut Vec<Syntax>,
    ) -> Result<()> {
        let mut form = form.clone();
        let Some(special) = self.expand_head(&mut form, scope)? else {
            if self.is_r6rs_library(&form, scope)? {
                return self.define_library(&form);
            }
            // An R6RS macro's name, standing alone, may expand into definitions too.
            let binding = form.identifier().and_then(|it| self.state().scopes.binding(it, scope));
            if let Some(&Binding::Transformer(transformer)) = binding
                && transformer.is_r6rs
            {
                self.note_use(&form, scope);
                pending.push(self.transform(transformer, &form, scope)?);
                return Ok(());
            }
            items.push(Item::Expression(form, scope));
            return Ok(());
        };
        let parts = Use::of(special, &form, scope)?;
        let is_top_level = self.scopes().rules(scope).is_some();
        let is_r6rs = self.is_r6rs(parts);
        if is_top_level && self.redefines_macro(parts) {
            let expanded = std::mem::take(items).into_iter().map(|item| {
                self.item(item).map(|(target, value, span)| Item::Expanded(target, value, span))
            });
            *items = expanded.collect::<Result<_>>()?;
        }
        match special.handler {
            Handler::Splice(splice) => {
                let forms = splice(self, parts)?;
                self.spend(forms.len() + 1, form.span)?;
                pending.extend(forms.into_iter().rev());
            }
            Handler::Define => items.push(self.definition(parts)?),
            Handler::DefineSyntax => {
                let [name, transformer] = parts.operands else { return Err(parts.malformed()) };
                let home = self.scopes().of_definitions(scope);
                self.bind_macro(name, transformer, scope, home)?;
            }
            Handler::Module => self.nested(form.span, |this| this.scan_module(parts, items))?,
            _ if matches!(special.name, "%r6rs:let-syntax" | "%r6rs:letrec-syntax") => {
                let inside = self.scopes().nested(scope, Nesting::Spliced);
                let body = bind_local_macros(self, parts, inside)?;
                self.nested(form.span, |this| this.scan_into(items, body, inside))?;
            }
            Handler::Declaration(declare) if is_top_level || is_r6rs => declare(self, parts)?,
            Handler::Declaration(_) => return Err(parts.error("belongs at the top level")),
            _ => items.push(Item::Expression(form.clone(), scope)),
        }
        Ok(())
    }

    /// Whether the form was written in code that follows R6RS.
    pub(crate) fn is_r6rs(&self, form: Use<'_>) -> bool {
        let keyword = form.keyword.identifier();
        keyword.is_some_and(|keyword| self.state().scopes.is_r6rs_keyword(keyword, form.scope))
    }

    fn redefines_macro(&mut self, form: Use<'_>) -> bool {
        let name =
            form.operands.first().and_then(|target| target.head().unwrap_or(target).identifier());
        let entry = name.and_then(|name| self.state().scopes.entry(form.scope, name));
        matches!(form.special.handler, Handler::Define | Handler::DefineSyntax)
            && entry.is_some_and(|entry| {
                !entry.imported
                    && matches!(entry.binding, Binding::Macro(_) | Binding::Transformer(_))
            })
    }

    fn definition(&mut self, form: Use<'_>) -> Result<Item> {
        let (mut name, mut rest) = match form.operands {
            [name, rest @ ..] => (name.clone(), rest.to_vec()),
            [] => return Err(form.malformed()),
        };
        // `(define (f . formals) body …)` is `(define f (lambda formals body …))`, to any depth.
        while let Some((head, formals)) = name.clone().split_head() {
            if rest.is_empty() {
                return Err(self.malformed_with_tip(form, None));
            }
            // The formals are a copy, and a few small ropes can stand for many long ones.
            let formals = self.ledger.enter(formals);
            self.spend(formals.parts().len() / ITEMS_PER_STEP, form.span)?;
            let mark = self.system_mark();
            rest.splice(..0, [self.introduce("lambda", mark), formals]);
            (name, rest) = (head.clone(), vec![Syntax::list(rest, form.span)]);
        }
        if rest.is_empty() && self.is_r6rs(form) {
            rest.push(Syntax { datum: Datum::Boolean(false), span: form.span });
        }
        let [value] = <[_; 1]>::try_from(rest).map_err(|_| self.malformed_with_tip(form, None))?;
        let identifier = self.expect_identifier(&name)?;
        let (scope, home) = (form.scope, self.scopes().of_definitions(form.scope));
        let target = if self.scopes().is_top_level(home) {
            let global = self.declare_global(identifier, home)?;
            // Generated code, such as a record accessor's, has no line of its own, so an error in
            // it is reported at its caller.
            global.keeps_caller.set(name.span.is_known() && !value.span.is_known());
            self.note_definition(&name, home);
            self.report_binding(identifier, Some(global));
            Defined::Global(global)
        } else {
            Defined::Local(self.bind_written(&name, home, form.span)?)
        };
        Ok(Item::Definition { scope, target, name: identifier, value, span: form.span })
    }

    /// Binds `name` in `scope` to the macro that `transformer` describes in `defining_scope`.
    pub(crate) fn bind_macro(
        &mut self,
        name: &Syntax,
        transformer: &Syntax,
        defining_scope: Scope,
        scope: Scope,
    ) -> Result<()> {
        let identifier = self.expect_identifier(name)?;
        let binding = self.transformer(transformer, defining_scope);
        let binding = self.recover(binding, transformer.span)?;
        let binding = binding.unwrap_or(Binding::Special(&BROKEN_MACRO));
        self.scopes().bind(scope, identifier, binding, false);
        self.note_definition(name, scope);
        Ok(())
    }

    pub(crate) fn transformer(&mut self, transformer: &Syntax, scope: Scope) -> Result<Binding> {
        let mut form = transformer.clone();
        if let Some(special) = self.expand_head(&mut form, scope)?
            && let Handler::Transformer(make) = special.handler
        {
            return make(self, Use::of(special, &form, scope)?);
        }
        match form.identifier().map(|alias| self.resolve(alias, scope)).transpose()? {
            Some(syntax) if syntax.is_syntax() => Ok(syntax),
            _ => self.evaluate_transformer(&form, scope),
        }
    }
}
