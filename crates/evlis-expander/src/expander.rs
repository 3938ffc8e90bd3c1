//! From syntax to the core language: identifiers, macro uses and calls.

use evlis_compiler::core::{Expr, Form, Kind, Variable, Variables};
use evlis_runtime::{ConstantRef, Runtime};
use evlis_syntax::{
    Datum, Identifier, Mark, Span, Symbol, Symbols, Syntax, TOO_DEEP, is_too_deep, recurse,
};
use rustc_hash::FxHashMap;

use crate::failure::{Failure, Result};
use crate::host::Host;
use crate::ledger::Ledger;
use crate::recovery::BROKEN_MACRO;
use crate::scope::{Binding, Scope, Scopes};
use crate::specials::{Handler, Special, Use};
use crate::state::State;

/// How deeply expressions may nest, macro uses included.
const MAX_DEPTH: usize = 10_000;
/// How much work one top-level form may take beyond its own size, so that a macro cannot hang us.
const MAX_STEPS: usize = 30_000_000;
/// The memory that one expression takes, in the core language and then as bytecode.
const EXPRESSION_BYTES: usize = 128;

/// Expands one top-level form, or one whole program or library.
pub struct Expander<'h> {
    pub host: &'h mut dyn Host,
    pub variables: Variables,
    depth: usize,
    steps: usize,
    expressions: usize,
    pub(crate) ledger: Ledger,
    /// The quoted data in code given to `eval`, by the address of the syntax that stands for it.
    /// Holding that syntax keeps the address from being used again.
    pub(crate) quoted_data: FxHashMap<usize, (Syntax, ConstantRef)>,
    /// Whether the code contains a run-time object with no written form, such as a procedure.
    pub has_met_object: bool,
}

impl<'h> Expander<'h> {
    pub fn new(host: &'h mut dyn Host) -> Self {
        let ledger = Ledger::new(host.parts().1.ropes.clone());
        let (variables, quoted_data, has_met_object) = Default::default();
        let (depth, steps, expressions) = (0, 0, 0);
        Self { host, variables, depth, steps, expressions, ledger, quoted_data, has_met_object }
    }

    pub(crate) fn into_form(mut self, forms: &[Syntax], scope: Scope) -> Result<Form> {
        let body = self.top_level_body(forms, scope)?;
        self.spend(0, body.span)?;
        self.finish(body)
    }

    pub fn finish(self, body: Expr) -> Result<Form> {
        check_height(&body)?;
        Ok(Form { body, variables: self.variables })
    }

    pub fn runtime(&self) -> &Runtime {
        &self.host.parts().0.runtime
    }

    pub fn runtime_mut(&mut self) -> &mut Runtime {
        &mut self.host.parts_mut().0.runtime
    }

    pub(crate) fn state(&self) -> &State {
        self.host.parts().1
    }

    pub(crate) fn state_mut(&mut self) -> &mut State {
        self.host.parts_mut().1
    }

    /// Sets up something built in, in an expander of its own. That costs the program no fuel, and
    /// no notes are taken of it.
    pub(crate) fn for_free<T>(&mut self, work: impl FnOnce(Expander<'_>) -> T) -> T {
        let (exemption, notes) =
            (self.runtime_mut().heap.meter.exempt(), self.state_mut().notes.take());
        let result = work(Expander::new(self.host));
        self.state_mut().notes = notes;
        self.runtime_mut().heap.meter.end_exemption(exemption);
        result
    }

    pub(crate) fn scopes(&mut self) -> &mut Scopes {
        &mut self.state_mut().scopes
    }

    pub fn symbols(&mut self) -> &mut Symbols {
        &mut self.runtime_mut().symbols
    }

    pub fn name(&self, name: Symbol) -> &str {
        self.runtime().symbols.name(name)
    }

    /// The memory that the expansion itself holds.
    pub(crate) fn working_bytes(&self) -> usize {
        let notes = self.state().notes.as_ref().map_or(0, |notes| notes.bytes());
        self.expressions * EXPRESSION_BYTES + self.ledger.bytes() + notes
    }

    /// Counts expressions that are made without a [`descend`](Self::descend) for each.
    pub fn count_expressions(&mut self, count: usize) {
        self.expressions += count;
    }

    /// Counts work, and fails if the expansion has met any limit.
    pub fn spend(&mut self, steps: usize, span: Span) -> Result<()> {
        if is_too_deep() {
            return Err(Failure::limit(span, TOO_DEEP));
        }
        self.steps += steps;
        let (working_bytes, (vm, state)) = (self.working_bytes(), self.host.parts_mut());
        let Runtime { heap, symbols, .. } = &mut vm.runtime;
        heap.note_external(state.scopes.take_new_bytes() + symbols.take_new_bytes());
        heap.meter.spend(steps);
        if let Err(limit) = heap.meter.check().and_then(|()| heap.check_growth(working_bytes)) {
            return Err(Failure::of_limit(limit, span));
        } else if self.steps > MAX_STEPS {
            return Err(Failure::limit(span, "macro expansion does not seem to end"));
        }
        Ok(())
    }

    /// Runs one level of a recursive walk over code.
    pub(crate) fn nested<T>(
        &mut self,
        span: Span,
        step: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.descend(span)?;
        let result = recurse(|| step(self));
        self.ascend();
        result
    }

    pub fn descend(&mut self, span: Span) -> Result<()> {
        if self.depth >= MAX_DEPTH {
            return Err(Failure::limit(span, format!("code is nested more than {MAX_DEPTH} deep")));
        }
        self.depth += 1;
        self.expressions += 1;
        self.spend(1, span)
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// Binds a new local variable in `scope`.
    pub(crate) fn bind_local(&mut self, name: &Syntax, scope: Scope) -> Result<Variable> {
        let identifier = self.expect_identifier(name)?;
        if self.scopes().entry(scope, identifier).is_some() {
            let message = format!("`{}` is bound twice here", self.name(identifier.name));
            return Err(Failure::error(name.span, message));
        }
        let variable = self.variables.fresh(identifier.name);
        self.scopes().bind(scope, identifier, Binding::Local(variable), false);
        self.note_definition(name, scope);
        Ok(variable)
    }

    pub(crate) fn check_reach(
        &mut self,
        local: Identifier,
        scope: Scope,
        span: Span,
    ) -> Result<()> {
        if self.scopes().can_reach(local, scope) {
            return Ok(());
        }
        let name = self.name(local.name);
        Err(Failure::error(
            span,
            format!("the variable `{name}` does not exist when this code runs"),
        ))
    }

    pub(crate) fn expect_identifier(&mut self, syntax: &Syntax) -> Result<Identifier> {
        match syntax.identifier() {
            Some(identifier) => Ok(identifier),
            None => Err(Failure::error(
                syntax.span,
                format!("expected a name, got {}", self.show(syntax)?),
            )),
        }
    }

    /// A variable that no program text can name.
    pub fn temporary(&mut self) -> Variable {
        let name = self.symbols().intern("temporary");
        self.variables.fresh(name)
    }

    /// The built-in meaning of `name`, under a mark made by [`Self::system_mark`].
    pub(crate) fn introduce(&mut self, name: &str, mark: Mark) -> Syntax {
        let name = self.symbols().intern(name);
        Syntax { datum: Datum::Identifier(Identifier { name, mark }), span: Span::NONE }
    }

    pub(crate) fn system_mark(&mut self) -> Mark {
        self.scopes().mark(Scope::SYSTEM, Mark::NONE)
    }

    /// Expands macro uses at the head of `form` until it is something else, and gives the special
    /// form that it then is, if any.
    pub(crate) fn expand_head(
        &mut self,
        form: &mut Syntax,
        scope: Scope,
    ) -> Result<Option<&'static Special>> {
        loop {
            let Some(head) = form.head() else { return Ok(None) };
            let Some(operator) = head.identifier() else { return Ok(None) };
            let binding = self.resolve(operator, scope)?;
            if binding.is_syntax() {
                self.note_use(head, scope);
            }
            *form = match binding {
                Binding::Macro(rules) => rules.expand(self, form, scope)?,
                Binding::Transformer(transformer) => self.transform(transformer, form, scope)?,
                Binding::Special(special) => match special.handler {
                    Handler::Rewrite(rewrite) => rewrite(self, Use::of(special, form, scope)?)?,
                    _ => return Ok(Some(special)),
                },
                _ => return Ok(None),
            };
        }
    }

    /// Its helpers are not inlined, because its frame limits the nesting where stacks cannot grow.
    pub(crate) fn expression(&mut self, form: &Syntax, scope: Scope) -> Result<Expr> {
        let expr = self.nested(form.span, |this| {
            let mut form = form.clone();
            let kind = match this.expand_head(&mut form, scope)? {
                Some(special) => this.special_expression(Use::of(special, &form, scope)?)?,
                None => this.plain_expression(&form, scope)?,
            };
            Ok(kind.at(form.span))
        });
        // An identifier that has been through a procedural macro has no place of its own.
        let expr = expr.map_err(|it| Failure { span: it.span.or(form.span), ..it });
        Ok(self.recover(expr, form.span)?.unwrap_or_else(|| self.stand_in(form.span)))
    }

    pub(crate) fn expressions(&mut self, forms: &[Syntax], scope: Scope) -> Result<Vec<Expr>> {
        forms.iter().map(|form| self.expression(form, scope)).collect()
    }

    /// Expands an expression that is being bound to `name`. If it is a lambda, it takes that name.
    pub(crate) fn named_expression(
        &mut self,
        name: Symbol,
        form: &Syntax,
        scope: Scope,
    ) -> Result<Expr> {
        let mut expr = self.expression(form, scope)?;
        if let Kind::Lambda(lambda) = &mut expr.kind {
            lambda.name.get_or_insert(name);
        }
        Ok(expr)
    }

    #[inline(never)]
    fn special_expression(&mut self, form: Use<'_>) -> Result<Kind> {
        match form.special.handler {
            Handler::Expression(expand) => expand(self, form),
            Handler::Splice(splice) => {
                let forms = splice(self, form)?;
                Ok(Expr::sequence(self.expressions(&forms, form.scope)?, form.span).take_kind())
            }
            Handler::Transformer(_)
                if form.special.name == "syntax-rules" && self.is_r6rs(form) =>
            {
                let mark = self.system_mark();
                let items = [&[self.introduce("%rules-procedure", mark)], form.operands].concat();
                Ok(self.expression(&Syntax::list(items, form.span), form.scope)?.take_kind())
            }
            Handler::Auxiliary => {
                Err(form.error("is out of place here").with_hint(form.special.tip()))
            }
            _ => {
                let hint = "to choose between values, put the choice inside, as in (define x (if …)); check too that the form before this one is closed";
                Err(form
                    .error(
                        "belongs at the top level or at the start of a body, not in an expression",
                    )
                    .with_hint((form.special.name == "define").then(|| hint.into())))
            }
        }
    }

    #[inline(never)]
    fn plain_expression(&mut self, form: &Syntax, scope: Scope) -> Result<Kind> {
        let fail = |message: &str| Err(Failure::error(form.span, message));
        match &form.datum {
            Datum::Identifier(identifier) => self.reference(*identifier, form, scope),
            Datum::List(items) if items.is_empty() => {
                fail("`()` is not an expression: the empty list is `'()`")
            }
            Datum::List(items) => {
                // If the operator is a keyword that is left out, the operands are no expressions.
                if let Some(operator) = items[0].identifier() {
                    self.refuse_left_out_keyword(operator, scope, items[0].span).inspect_err(
                        |_| {
                            self.excuse_names(form);
                        },
                    )?;
                }
                match self.racket_call(form, scope) {
                    Some(call) => Ok(self.expression(&call, scope)?.take_kind()),
                    None => Ok(Kind::Call(self.expressions(items, scope)?)),
                }
            }
            Datum::Dotted(_) => fail("a call cannot have a `.` in it"),
            Datum::Labelled(_, inner) if matches!(inner.datum, Datum::List(_)) => {
                Ok(self.expression(inner, scope)?.take_kind())
            }
            _ => self.quoted(form),
        }
    }

    /// Expands `form`, which is `identifier` standing alone.
    #[inline(never)]
    fn reference(&mut self, identifier: Identifier, form: &Syntax, scope: Scope) -> Result<Kind> {
        let binding = self.resolve(identifier, scope)?;
        self.refuse_unbound_in_module(&binding, (identifier, scope), form.span)?;
        self.note_use(form, scope);
        let hint = match binding {
            Binding::Local(variable) => {
                return self
                    .check_reach(identifier, scope, form.span)
                    .map(|()| Kind::Local(variable));
            }
            Binding::Global(global) => {
                self.refuse_left_out_keyword(identifier, scope, form.span)?;
                return Ok(Kind::Global(global));
            }
            Binding::Transformer(transformer) => {
                let expansion = self.transform(transformer, form, scope)?;
                return Ok(self.expression(&expansion, scope)?.take_kind());
            }
            Binding::PatternVariable { .. } => {
                let name = self.name(identifier.name);
                let message =
                    format!("`{name}` is a pattern variable, so it belongs in a `syntax` template");
                return Err(Failure::error(form.span, message));
            }
            // Its mistake has been reported, and it may have been meant as an identifier macro.
            Binding::Special(special) if std::ptr::eq(special, &BROKEN_MACRO) => {
                return Ok(Kind::UNSPECIFIED);
            }
            Binding::Special(special) if matches!(special.handler, Handler::Auxiliary) => {
                special.tip()
            }
            _ => Some(format!(
                "it can come only just after a `(`, as in ({} …); to pass it on, wrap that in a `lambda`",
                self.name(identifier.name)
            )),
        };
        let message = format!("`{}` is syntax, and has no value", self.name(identifier.name));
        Err(Failure::error(form.span, message).with_hint(hint))
    }
}

/// Checks that there is stack for walks over an expression. A long `cond`, for one, is expanded by a
/// loop but makes a deep one.
pub(crate) fn check_height(expr: &Expr) -> Result<()> {
    if expr.fits_stack() { Ok(()) } else { Err(Failure::limit(expr.span, TOO_DEEP)) }
}
