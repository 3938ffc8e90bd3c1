//! What a running procedural macro can ask about identifiers, each of which it holds as a symbol.

use evlis_runtime::Value;
use evlis_syntax::{Identifier, Mark, Span, Symbol};

use crate::expander::Expander;
use crate::failure::Result;
use crate::scope::{Binding, Rules, Scope};
use crate::state::State;

impl Expander<'_> {
    fn identifier_of(&self, symbol: Symbol) -> Identifier {
        self.identifier_in(symbol, self.use_scope())
    }

    /// The symbol that stands for `identifier`. It may be new, and so counts towards the limits.
    fn symbol_for(&mut self, identifier: Identifier) -> Result<Value> {
        let alias = self.alias(identifier);
        self.spend(0, Span::NONE).map(|()| alias)
    }

    /// Where the running macro is used.
    fn use_scope(&self) -> Scope {
        let state = self.state();
        state.procedural.uses.last().map_or(state.interaction, |current| current.site)
    }

    /// Where the running macro was defined.
    pub fn definition_scope(&self) -> Scope {
        let current = self.state().procedural.uses.last();
        current.map_or(self.use_scope(), |current| current.definition)
    }

    /// Where the identifiers of the template that is being expanded have their meaning.
    pub fn template_scope(&self) -> Scope {
        self.state().scopes.of_templates(self.use_scope())
    }

    /// The identifier as the running macro introduces it, with its meaning in `scope`, or else where
    /// the macro was defined.
    pub fn rename(&mut self, name: Symbol, scope: Option<Scope>) -> Result<Value> {
        let mut identifier = self.identifier_of(name);
        let scope = scope.filter(|&scope| !self.is_as_in_macro(identifier, scope));
        let State { procedural, scopes, .. } = self.state_mut();
        if let Some(current) = procedural.uses.last_mut() {
            let (scope, under) = (scope.unwrap_or(current.definition), identifier.mark);
            identifier.mark =
                *current.marks.entry((scope, under)).or_insert_with(|| scopes.mark(scope, under));
        } else if let Some(scope) = scope.filter(|&scope| scopes.r6rs_origin(scope).is_some()) {
            identifier = self.at_home_in(scope, identifier);
        }
        self.symbol_for(identifier)
    }

    /// Whether an identifier in an R6RS helper's template can be taken as written in the running
    /// macro. R6RS has one bind the other, which takes one mark for both.
    fn is_as_in_macro(&self, identifier: Identifier, helper: Scope) -> bool {
        let State { procedural, scopes, .. } = self.state();
        let Some(current) = procedural.uses.last() else { return false };
        if !current.is_r6rs || helper == current.definition || scopes.r6rs_origin(helper).is_none()
        {
            return false;
        }
        let meaning = |scope| {
            let is_unbound = |it: &&Binding| matches!(it, Binding::Global(it) if !it.declared.get() && it.is_unset());
            scopes.binding(identifier, scope).filter(|it| !is_unbound(it))
        };
        let is_bound_by_default = || scopes.rules(scopes.top_of(helper)) != Some(Rules::Program);
        match (meaning(helper), meaning(current.definition)) {
            (None, None) => !is_bound_by_default(),
            // In code that is still being expanded, a later definition may yet hide the binding.
            (a, b) => a == b && scopes.top_of(current.definition) != scopes.top_of(current.site),
        }
    }

    /// The plain symbol with the identifier's spelling.
    pub fn unmark(&self, name: Symbol) -> Symbol {
        self.identifier_of(name).name
    }

    /// `name`, as if it had been written beside `context`.
    pub fn mark_like(&mut self, context: Symbol, name: Symbol) -> Result<Value> {
        let [context, mut identifier] =
            [context, name].map(|symbol| self.state().procedural.identifier(symbol));
        // A built-in macro's identifier must not be a key to the library's own scopes.
        if identifier.mark == Mark::NONE && !self.scopes().leads_to_built_in(context.mark) {
            identifier.mark = context.mark;
        }
        self.symbol_for(identifier)
    }

    /// Whether R6RS takes the symbol for an identifier. A plain one is, only to a macro that follows
    /// another standard.
    pub fn is_identifier(&self, symbol: Symbol) -> bool {
        let procedural = &self.state().procedural;
        procedural.identifier(symbol).mark != Mark::NONE
            || procedural.uses.last().is_some_and(|current| !current.is_r6rs)
    }

    /// The symbol as an identifier that is written where the running macro is used.
    pub fn make_identifier(&mut self, symbol: Symbol) -> Result<Value> {
        let identifier = self.at_home_in(self.use_scope(), self.identifier_of(symbol));
        self.symbol_for(identifier)
    }

    /// What `define-syntax` has given the name, where the running macro is used.
    pub fn compile_time_value(&mut self, name: Symbol) -> Result<Option<Value>> {
        Ok(match self.resolve(self.identifier_of(name), self.use_scope())? {
            Binding::Value(value) => Some(value.value.get()),
            Binding::Transformer(transformer) => Some(transformer.procedure()),
            _ => None,
        })
    }

    pub fn is_bound_to_syntax(&mut self, name: Symbol) -> Result<bool> {
        Ok(self.resolve(self.identifier_of(name), self.use_scope())?.is_syntax())
    }

    /// Where a part of the running macro's form is written. An identifier has no place of its own,
    /// so it is given that of the form, or else of its library.
    pub fn place_of(&self, part: Value) -> Option<Span> {
        let current = self.state().procedural.uses.last();
        let Some(symbol) = part.as_symbol() else {
            return current?.lists.iter().find(|list| list.0.get() == part).map(|list| list.1);
        };
        let (home, _) = self.home_of(self.state().procedural.identifier(symbol).mark)?;
        let form = current.map(|current| current.span).filter(|span| span.is_known());
        form.or_else(|| self.state().scopes.r6rs_origin(home))
    }

    pub fn fresh_name(&mut self) -> Result<Value> {
        self.procedural().fresh_names += 1;
        let spelling = format!("g{}", self.procedural().fresh_names);
        let name = self.symbols().uninterned(&spelling);
        self.symbol_for(name.into())
    }

    /// Whether two identifiers mean the same where the running macro is used.
    pub fn mean_the_same(&mut self, a: Symbol, b: Symbol) -> Result<bool> {
        let [a, b] = [a, b].map(|name| (self.identifier_of(name), self.use_scope()));
        self.same_meaning(a, b)
    }

    /// For a pattern variable, the variable that holds what it matched, and its number of ellipses.
    pub fn pattern_variable(&self, name: Symbol) -> Option<(Symbol, usize)> {
        match self.state().scopes.binding(self.identifier_of(name), self.use_scope())? {
            &Binding::PatternVariable { holder, depth } => Some((holder, depth)),
            _ => None,
        }
    }
}
