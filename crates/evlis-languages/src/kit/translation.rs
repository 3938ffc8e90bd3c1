//! The tools with which a course language builds core expressions.

use evlis_compiler::core::{Clause, Constant, Expr, Kind, Role, Variable};
use evlis_runtime::printer::Style;
use evlis_runtime::{Global, Value, primitives};
use evlis_syntax::{Datum, Span, Symbol, Syntax};

use evlis_expander::{Expander, Notes};
use evlis_session::{Failure, FailureKind, Result, Session};

use super::state::State;

pub(crate) type Translate = fn(&mut Translation<'_>, &Syntax) -> Result<Expr>;

/// The translation of one top-level form.
pub(crate) struct Translation<'s> {
    pub expander: Expander<'s>,
    /// The variables in scope, innermost last.
    pub scope: Vec<Local>,
    /// The span of the form being translated, which new expressions are given.
    pub span: Span,
    /// Whether the program is being traced. If so, optimisations that would show must be left out.
    pub is_observed: bool,
}

#[derive(Clone)]
pub(crate) struct Local {
    pub name: Symbol,
    pub variable: Variable,
    /// Anything more that the language knows about the variable. Each gives this its own meaning.
    pub detail: Option<Syntax>,
}

pub(crate) fn symbol_of(syntax: &Syntax) -> Option<Symbol> {
    syntax.identifier().map(|identifier| identifier.name)
}

/// The letters between `c` and `r` in a name such as `cadr` or `CADR`, if there are two or more.
pub(crate) fn pair_path(name: &str) -> Option<&str> {
    let path = name.strip_prefix(['c', 'C'])?.strip_suffix(['r', 'R'])?;
    (path.len() > 1 && path.chars().all(|letter| "adAD".contains(letter))).then_some(path)
}

impl<'s> Translation<'s> {
    pub fn new(session: &'s mut Session) -> Self {
        let is_observed = session.is_observed();
        Self { expander: session.expand(), scope: Vec::new(), span: Span::NONE, is_observed }
    }

    pub fn session(&mut self) -> &mut Session {
        Session::hosting(&mut self.expander)
    }

    pub fn state(&mut self) -> &mut State {
        State::of(self.session())
    }

    /// The notes for `evlis check`, or `None` if the program is not being checked.
    pub fn notes(&mut self) -> Option<&mut Notes> {
        self.expander.notes()
    }

    /// The identifier's spelling, or nothing for other syntax.
    pub fn word(&self, syntax: &Syntax) -> String {
        symbol_of(syntax).map(|name| self.expander.name(name).to_owned()).unwrap_or_default()
    }

    /// Translates a form in a scope of its own. A mistake in the form is *deferred*: it becomes
    /// code that raises the error if it is reached.
    pub fn deferring(&mut self, form: &Syntax, translate: Translate) -> Result<Expr> {
        if !self.is_observed {
            return self.deferring_at(form.span, |this| translate(this, form));
        }
        let form = &self.located(form)?;
        let expr = self.deferring_at(form.span, |this| translate(this, form))?;
        // The tracer needs an expression with this form's span, even if it reduces to a subform.
        Ok(if expr.span == form.span { expr } else { Kind::Sequence(vec![expr]).at(form.span) })
    }

    /// Gives a source text to code that the program has made from data, so that a
    /// trace can show it.
    fn located(&mut self, form: &Syntax) -> Result<Syntax> {
        if form.span.is_known() || self.span.is_known() || self.session().is_loading_language {
            return Ok(form.clone());
        }
        let mut text = String::new();
        self.spell(form, &mut text, 0)?;
        match self.session().sources.add("<made while running>", text) {
            Some((_, base)) => self.spell(form, &mut String::new(), base),
            None => Ok(form.clone()),
        }
    }

    /// Appends the form to `text`, which starts at `base`, and returns a copy with
    /// spans in that text.
    fn spell(&mut self, form: &Syntax, text: &mut String, base: u32) -> Result<Syntax> {
        self.expander.spend(0, form.span)?;
        let (start, mut datum) = (base + text.len() as u32, form.datum.clone());
        if let Some(items) = form.items().filter(|items| !items.is_empty()) {
            let items = items.iter().enumerate().map(|(index, item)| {
                text.push(if index == 0 { '(' } else { ' ' });
                evlis_syntax::recurse(|| self.spell(item, text, base))
            });
            datum = Datum::List(items.collect::<Result<_>>()?);
            text.push(')');
        } else {
            *text += &self.mention(form)?;
        }
        Ok(Syntax { datum, span: Span { start, end: base + text.len() as u32 } })
    }

    /// Like [`Self::deferring`], for a part of a form that is no expression, such as a clause.
    pub fn deferring_with(
        &mut self,
        span: Span,
        translate: impl FnOnce(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        let part = self.deferring_at(span, translate)?;
        let is_scaffold = span != self.span && part.span == span && part.role == Role::Plain;
        Ok(if is_scaffold { part.in_role(Role::Scaffold) } else { part })
    }

    fn deferring_at(
        &mut self,
        span: Span,
        translate: impl FnOnce(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        let (outer_span, outer_scope) = (std::mem::replace(&mut self.span, span), self.scope.len());
        self.expander.descend(span)?;
        let result = match evlis_syntax::recurse(|| translate(self)) {
            Err(mistake @ Failure { kind: FailureKind::Error(_), .. }) => {
                let report = match mistake.advice.as_ref().and_then(|it| it.hint.as_ref()) {
                    Some(hint) => {
                        let operands = [self.string(&mistake.message), self.string(hint)];
                        self.primitive("%fail-with-hint", operands)
                    }
                    None => self.failing(&mistake.message),
                };
                if let Some(notes) = self.notes() {
                    notes.mistakes.push(mistake);
                }
                Ok(report)
            }
            result => result,
        };
        self.expander.ascend();
        self.span = outer_span;
        self.scope.truncate(outer_scope);
        result
    }

    pub fn each(&mut self, forms: &[Syntax], translate: Translate) -> Result<Vec<Expr>> {
        forms.iter().map(|form| self.deferring(form, translate)).collect()
    }

    /// A mistake in the form being translated, in the course's own words.
    pub fn mistake<T>(&self, message: impl Into<String>) -> Result<T> {
        Err(Failure::verbatim(self.span, message))
    }

    /// The syntax in the language's notation.
    pub fn mention(&mut self, syntax: &Syntax) -> Result<String> {
        let value = self.expander.value_of(syntax)?;
        Ok(self.session().mention(value))
    }

    pub fn written(&mut self, syntax: &Syntax) -> Result<String> {
        let value = self.expander.value_of(syntax)?;
        Ok(self.session().show(value, Style::Write))
    }

    // Expressions.

    pub fn constant(&mut self, value: Value) -> Expr {
        Kind::Constant(Constant::new(value, &mut self.session().vm.runtime.heap)).at(self.span)
    }

    pub fn symbol(&mut self, name: Symbol) -> Expr {
        self.constant(Value::symbol(name))
    }

    pub fn index(&mut self, index: usize) -> Expr {
        self.constant(Value::fixnum(index as i64))
    }

    pub fn string(&mut self, text: &str) -> Expr {
        let text = self.session().vm.runtime.heap.string(text);
        self.constant(text)
    }

    pub fn quoted(&mut self, syntax: &Syntax) -> Result<Expr> {
        Ok(self.expander.quoted(syntax)?.at(self.span))
    }

    pub fn failing(&mut self, message: &str) -> Expr {
        let message = self.string(message);
        self.primitive("%fail", [message])
    }

    pub fn primitive(&self, name: &str, operands: impl Into<Vec<Expr>>) -> Expr {
        Kind::primitive(primitives::named(name), operands.into()).at(self.span)
    }

    pub fn call(&self, operator: Expr, operands: impl IntoIterator<Item = Expr>) -> Expr {
        Kind::Call([operator].into_iter().chain(operands).collect()).at(self.span)
    }

    /// A variable of the library that is written in Scheme.
    pub fn library(&mut self, name: &str) -> Expr {
        Kind::Global(self.expander.library_variable(name)).at(self.span)
    }

    pub fn call_library(&mut self, name: &str, operands: impl IntoIterator<Item = Expr>) -> Expr {
        let operator = self.library(name);
        self.call(operator, operands)
    }

    /// Applies one of the language's built-ins, which the program has named.
    pub fn apply_built_in(&mut self, name: &str, operands: Vec<Expr>) -> Expr {
        self.call_library(name, operands).in_role(Role::Application { implicit: 0 })
    }

    pub fn local(&self, variable: Variable) -> Expr {
        Kind::Local(variable).at(self.span)
    }

    pub fn choose(&self, test: Expr, consequent: Expr, alternative: Expr) -> Expr {
        Kind::conditional(test, consequent, alternative).at(self.span)
    }

    pub fn sequence(&self, items: impl Into<Vec<Expr>>) -> Expr {
        Expr::sequence(items.into(), self.span)
    }

    pub fn bind(
        &self,
        variables: impl IntoIterator<Item = Variable>,
        values: impl IntoIterator<Item = Expr>,
        body: Expr,
    ) -> Expr {
        Kind::Let(variables.into_iter().zip(values).collect(), body.into()).at(self.span)
    }

    /// Evaluates `value` once, for a body that may use it many times.
    pub fn holding(
        &mut self,
        value: Expr,
        body: impl FnOnce(&mut Self, Variable) -> Result<Expr>,
    ) -> Result<Expr> {
        let variable = self.expander.temporary();
        let body = body(self, variable)?;
        Ok(self.bind([variable], [value], body))
    }

    /// `first` unless it is `#f`, and then `second`.
    pub fn either(&mut self, first: Expr, second: Expr) -> Expr {
        let held = self.expander.temporary();
        self.bind([held], [first], self.choose(self.local(held), self.local(held), second))
    }

    pub fn procedure(
        &self,
        name: Option<Symbol>,
        parameters: Vec<Variable>,
        has_rest: bool,
        body: Expr,
    ) -> Expr {
        Kind::lambda(name, vec![Clause { parameters, has_rest, body }]).at(self.span)
    }

    /// Gives a lambda the name that it is being bound to, for backtraces.
    pub fn naming(&self, name: Symbol, mut value: Expr) -> Expr {
        if let Kind::Lambda(lambda) = &mut value.kind {
            lambda.name.get_or_insert(name);
        }
        value
    }

    /// Lets a lambda's closures print as `(keyword . parts)`.
    pub fn noting_source(
        &mut self,
        mut procedure: Expr,
        keyword: &str,
        parts: &[Syntax],
    ) -> Result<Expr> {
        let source = self.headed(keyword, parts);
        if let (Kind::Lambda(lambda), Kind::Constant(source)) =
            (&mut procedure.kind, self.expander.quoted(&source)?)
        {
            lambda.note = Some(source);
        }
        Ok(procedure)
    }

    pub fn headed(&mut self, keyword: &str, parts: &[Syntax]) -> Syntax {
        let head = Syntax {
            datum: Datum::Identifier(self.expander.symbols().intern(keyword).into()),
            span: self.span,
        };
        Syntax::list([&[head], parts].concat(), self.span)
    }

    // Variables.

    pub fn declare(&mut self, name: Symbol) -> Variable {
        self.note_local(name);
        let variable = self.declare_unseen(name);
        self.expander.variables.reveal(variable, self.span);
        variable
    }

    /// Tells a check that the name is bound somewhere, since a course may find it only at run time.
    pub fn note_local(&mut self, name: Symbol) {
        if let Some(notes) = self.notes() {
            notes.maybe_bound.insert(name);
        }
    }

    /// Declares a variable that the program did not write, and that a trace does not show.
    pub fn declare_unseen(&mut self, name: Symbol) -> Variable {
        let variable = self.expander.variables.fresh(name);
        self.scope.push(Local { name, variable, detail: None });
        variable
    }

    pub fn find(&self, name: Symbol) -> Option<&Local> {
        self.scope.iter().rfind(|local| local.name == name)
    }

    /// The language's top-level variable `name`, which starts as the built-in if there is one.
    pub fn global(&mut self, name: Symbol) -> Global {
        let language = self.session().description().name;
        self.global_in(language, name)
    }

    /// The variable `name` of the top-level frame `frame`.
    pub fn global_in(&mut self, frame: &'static str, name: Symbol) -> Global {
        if let Some(&known) = self.state().globals.get(&(frame, name)) {
            return known;
        }
        let built_in = format!("%{frame}:{}", self.expander.name(name));
        let global = if self.session().expander.system.defines(&built_in) {
            let original = self.expander.library_variable(&built_in);
            self.expander.copy_of(original, name)
        } else {
            self.expander.runtime_mut().heap.global(name)
        };
        self.state().order.push((frame, name));
        *self.state().globals.entry((frame, name)).or_insert(global)
    }

    /// Takes the `car` and `cdr` of `start` along a [`pair_path`]. At anything that is no pair, the
    /// result is that of `stuck`, which is given the variable that holds it.
    pub fn follow(
        &mut self,
        path: &str,
        start: Variable,
        stuck: impl Fn(&mut Self, Variable) -> Expr,
    ) -> Expr {
        path.chars().rfold(self.local(start), |whole, letter| {
            let held = self.expander.temporary();
            let [is_pair, part] = ["pair?", if "aA".contains(letter) { "car" } else { "cdr" }]
                .map(|name| self.primitive(name, [self.local(held)]));
            let otherwise = stuck(self, held);
            self.bind([held], [whole], self.choose(is_pair, part, otherwise))
        })
    }

    /// An integer literal, for the languages that have no other numbers.
    pub fn integer(&mut self, syntax: &Syntax, bits: Option<u32>, complaint: &str) -> Result<Expr> {
        let value = self.expander.value_of(syntax)?;
        let fits = match bits {
            Some(bits) => value.as_fixnum().is_some_and(|n| n >> (bits - 1) == n >> 63),
            None => evlis_runtime::Types::EXACT_INTEGER.admits(value),
        };
        if !fits {
            let shown = self.mention(syntax)?;
            return self.mistake(format!("{complaint}{shown}"));
        }
        Ok(self.constant(value))
    }
}
