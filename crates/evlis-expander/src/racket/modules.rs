//! Expanding a module, which happens whole before any of it runs.

use evlis_compiler::core::{Form, Kind};
use evlis_syntax::{Datum, Identifier, Span, Syntax};
use rustc_hash::FxHashSet;

use super::{Module, submodule_key};
use crate::body::Item;
use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::library::Exports;
use crate::scope::{Nesting, Rules, Scope};
use crate::specials::Use;

/// A language that exports this procedure has it called with the value of each expression.
const PRINTER: &str = "#%print-values";

/// What the first pass over a module's forms finds.
#[derive(Default)]
struct Contents {
    prints_values: bool,
    items: Vec<Item>,
    defined: FxHashSet<(Identifier, Scope)>,
    provided: Vec<Syntax>,
    /// The `module+` and `module*` forms, without their keywords.
    submodules: Vec<Vec<Syntax>>,
}

/// For the forms that [`Expander::scan_racket`] takes out.
pub(crate) fn out_of_module(_: &mut Expander<'_>, form: Use<'_>) -> Result<Kind> {
    Err(form.error("belongs at the top level of a module"))
}

/// `(module name language form …)`, which sees nothing of the module around it.
pub(crate) fn submodule(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Vec<Syntax>> {
    let [name, language, body @ ..] = form.operands else {
        return Err(form.malformed());
    };
    let identifier = expander.expect_identifier(name)?;
    let spelling = expander.name(identifier.name).to_owned();
    let key = submodule_key(&spelling, expander.state().racket.open_file());
    expander.declare_module(key, language, body, form.span)?;
    let is_in_program = matches!(&expander.state().racket.open[..], [(key, _)] if key.is_empty());
    if !is_in_program || spelling != expander.chosen_submodule() {
        return Ok(Vec::new());
    }
    let mark = expander.system_mark();
    let [later, run] = ["%racket:module+", "%racket:run"].map(|it| expander.introduce(it, mark));
    let run = Syntax::list([run, name.clone()], form.span);
    Ok(vec![Syntax::list([later, name.clone(), run], form.span)])
}

impl Expander<'_> {
    fn chosen_submodule(&self) -> &'static str {
        if self.state().racket.is_testing { "test" } else { "main" }
    }

    pub(super) fn module_path(&mut self, language: &str, span: Span) -> Syntax {
        Syntax { datum: Datum::Identifier(self.symbols().intern(language).into()), span }
    }

    fn scope_with(&mut self, language: &Syntax) -> Result<Scope> {
        let scope = self.scopes().top_level(Rules::Program);
        self.require_into(language, scope).map(|()| scope)
    }

    /// Makes the interaction environment that of a Racket language, whose names are `collection`'s.
    pub fn use_racket_language(&mut self, collection: &str) -> Result<()> {
        let scope = match self.state().racket.top_levels.get(collection) {
            Some(&scope) => scope,
            None => {
                let language = self.module_path(collection, Span::NONE);
                self.scope_with(&language)?
            }
        };
        self.interact_in(collection, scope);
        Ok(())
    }

    fn interact_in(&mut self, collection: &str, scope: Scope) {
        self.state_mut().racket.top_levels.insert(collection.into(), scope);
        self.state_mut().interaction = scope;
    }

    /// Expands the module that is run as the program. Later forms are evaluated inside it.
    pub fn racket_program(mut self, collection: &str, forms: &[Syntax]) -> Result<Form> {
        let own = self.module_path(collection, Span::NONE);
        let (language, body) = self.module_in_file(forms)?;
        let scope = self.scope_with(&language.unwrap_or(own))?;
        self.interact_in(collection, scope);
        Ok(self.expand_module(String::new(), scope, body)?.0)
    }

    /// The language that a file's `#lang` line or sole `module` form names, and the module's forms.
    pub(super) fn module_in_file<'a>(
        &mut self,
        forms: &'a [Syntax],
    ) -> Result<(Option<Syntax>, &'a [Syntax])> {
        let span = forms.first().map_or(Span::NONE, |form| form.span);
        if let Some(name) = self.host.language_line(span).map(str::to_owned) {
            let name = if name == "planet neil/sicp" { "sicp" } else { &name };
            return Ok((Some(self.module_path(name, span)), forms));
        }
        Ok(match self.sole_racket_module(forms) {
            Some([language, body @ ..]) => (Some(language.clone()), body),
            _ => (None, forms),
        })
    }

    /// If the forms are just `(module name language form …)`, the parts after the name.
    pub fn sole_racket_module<'a>(&self, forms: &'a [Syntax]) -> Option<&'a [Syntax]> {
        let [form] = forms else { return None };
        let is_module = crate::library::keyword(&self.runtime().symbols, form) == Some("module");
        form.items()?.get(2..).filter(|rest| is_module && !rest.is_empty())
    }

    /// Expands a module, to be run when it is first required.
    pub(super) fn declare_module(
        &mut self,
        key: String,
        language: &Syntax,
        forms: &[Syntax],
        span: Span,
    ) -> Result<()> {
        let (form, exports) = self.nested(span, |this| {
            let scope = this.scope_with(language)?;
            Expander::new(this.host).expand_module(key.clone(), scope, forms)
        })?;
        let body = self.host.compile_library(form)?.map(|it| self.runtime_mut().heap.constant(it));
        self.state_mut().racket.modules.insert(key, Module { exports, body });
        Ok(())
    }

    /// The program itself has an empty `key`.
    fn expand_module(
        mut self,
        key: String,
        scope: Scope,
        forms: &[Syntax],
    ) -> Result<(Form, Exports)> {
        let is_program = key.is_empty();
        self.state_mut().racket.open.push((key, scope));
        let expanded = self
            .module_items(forms, scope, is_program)
            .and_then(|(items, exports)| Ok((self.top_level_sequence(items, forms)?, exports)));
        self.state_mut().racket.open.pop();
        let (body, exports) = expanded?;
        self.spend(0, body.span)?;
        Ok((self.finish(body)?, exports))
    }

    fn module_items(
        &mut self,
        forms: &[Syntax],
        scope: Scope,
        is_program: bool,
    ) -> Result<(Vec<Item>, Exports)> {
        let printer = self.symbols().intern(PRINTER).into();
        let prints_values = self.scopes().entry(scope, printer).is_some();
        let mut contents = Contents { prints_values, ..Contents::default() };
        self.scan_racket(forms, scope, &mut contents)?;
        let mut exports = Vec::new();
        while let Some(spec) = contents.provided.pop() {
            let mut definitions = Vec::new();
            let provided = self.provided(&spec, scope, &mut definitions);
            exports.extend(self.recover(provided, spec.span)?.unwrap_or_default());
            self.scan_racket(&definitions, scope, &mut contents)?;
        }
        let is_chosen = |it: &Syntax| {
            it.identifier().is_some_and(|it| self.name(it.name) == self.chosen_submodule())
        };
        let chosen = contents.submodules.iter().filter(|it| is_program && is_chosen(&it[0]));
        let chosen: Vec<_> = chosen.flat_map(|it| it[1..].to_vec()).collect();
        let inside = self.scopes().nested(scope, Nesting::Module);
        self.scan_racket(&chosen, inside, &mut contents)?;
        Ok((contents.items, exports))
    }

    fn scan_racket(
        &mut self,
        forms: &[Syntax],
        scope: Scope,
        contents: &mut Contents,
    ) -> Result<()> {
        let mut items = Vec::new();
        self.scan_into(&mut items, forms, scope)?;
        let printer = contents.prints_values.then(|| self.hook("print-values"));
        for item in items {
            if let Item::Definition { name, scope, span, .. } = item
                && !contents.defined.insert((name, scope))
                && contents.prints_values
            {
                let message = format!("module: `{}` is already defined", self.name(name.name));
                self.recover::<()>(Err(Failure::error(span, message)), span)?;
            }
            let Item::Expression(mut form, scope) = item else {
                contents.items.push(item);
                continue;
            };
            let special = self.expand_head(&mut form, scope)?.map(|special| special.name);
            match (special, form.items().and_then(|items| items.get(1..)).unwrap_or_default()) {
                (Some("%racket:provide"), specs) => contents.provided.extend_from_slice(specs),
                (Some("%racket:module+"), all @ [_, ..]) => contents.submodules.push(all.to_vec()),
                (Some("%racket:run"), [name]) => {
                    let key = submodule_key(&self.show(name)?, "");
                    let body =
                        self.state_mut().racket.modules.get_mut(&key).and_then(|it| it.body.take());
                    let body =
                        body.map(|it| Syntax { datum: Datum::Object(it.id), span: form.span });
                    contents.items.extend(
                        body.map(|it| Item::Expression(Syntax::list([it], form.span), scope)),
                    );
                }
                _ => {
                    let printed =
                        printer.clone().map(|it| Syntax::list([it, form.clone()], Span::NONE));
                    let delimited = [self.hook("with-prompt"), printed.unwrap_or(form)];
                    let delimited = Syntax::list(delimited, Span::NONE);
                    contents.items.push(Item::Expression(delimited, scope));
                }
            }
        }
        Ok(())
    }
}
