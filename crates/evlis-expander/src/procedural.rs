//! Macros that are procedures. `macros.scm` and `syntax-case.scm` in `library/built-in/` build on
//! this.
//!
//! A transformer gets its form as plain data. A marked identifier appears there as an alias: an
//! uninterned symbol with the same spelling. A macro can keep an alias and use it out of its scope,
//! so once one of these macros exists, each use of a local variable is checked.
//!
//! An R6RS macro may also keep an identifier for a macro in another library to use. So it gets an
//! alias for every identifier, with one more mark that leads back to the library or program where
//! the identifier was written. That *home mark* is taken off if the identifier is used there.

use evlis_compiler::core::{Form, Kind};
use evlis_runtime::value::layout;
use evlis_runtime::{ConstantRef, Root, Value};
use evlis_syntax::{Datum, Identifier, Mark, Reached, Span, Symbol, Syntax, recurse};
use rustc_hash::FxHashMap;

use crate::collect::Collection;
use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::recovery::BROKEN_MACRO;
use crate::scope::{Binding, Scope};
use crate::specials::Use;

/// How many transformers may be running at once, through `eval`.
const MAX_NESTED_USES: usize = 100;
/// Each use costs this many extra steps, so that a macro that only calls itself soon stops.
const STEPS_PER_USE: usize = 100;
/// The memory that one alias takes in the two tables of [`State`].
const ALIAS_BYTES: usize = 64;
/// The name of the library's transformer for the styles of macro that expect plain symbols.
const ON_SYMBOLS: &str = "%on-symbols";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Transformer {
    procedure: ConstantRef,
    scope: Scope,
    /// It was made by `make-variable-transformer`, and so also rewrites `(set! name value)`.
    pub takes_assignments: bool,
    /// Its identifiers get home marks.
    pub is_r6rs: bool,
}

impl Transformer {
    pub(crate) fn procedure(self) -> Value {
        self.procedure.value.get()
    }

    pub(crate) fn trace(self, collection: &mut Collection<'_>) {
        collection.tracer.constant(self.procedure);
        collection.scope(self.scope);
    }
}

/// The parts of a form that have become data, by the address of the syntax. Syntax that is shared
/// becomes data that is shared.
type Exposed = FxHashMap<usize, Value>;

#[derive(Default)]
pub(crate) struct State {
    aliases: FxHashMap<Identifier, Symbol>,
    identifiers: FxHashMap<Symbol, Identifier>,
    /// The home mark for each top-level scope and the mark underneath.
    homes: FxHashMap<(Scope, Mark), Mark>,
    /// The transformers that are running, innermost last.
    pub uses: Vec<MacroUse>,
    pub fresh_names: usize,
}

pub(crate) struct MacroUse {
    pub definition: Scope,
    pub site: Scope,
    pub is_r6rs: bool,
    pub span: Span,
    /// Each list in the form with its span, which is restored if the list is in the macro's output.
    pub lists: Vec<(Root, Span)>,
    /// The mark that this use gives to each kind of identifier that it introduces.
    pub marks: FxHashMap<(Scope, Mark), Mark>,
}

impl MacroUse {
    fn new(definition: Scope, site: Scope, is_r6rs: bool, span: Span) -> Self {
        Self { definition, site, is_r6rs, span, lists: Vec::new(), marks: FxHashMap::default() }
    }
}

impl State {
    pub fn identifier(&self, symbol: Symbol) -> Identifier {
        self.identifiers.get(&symbol).copied().unwrap_or(symbol.into())
    }

    pub fn trace(&self, collection: &mut Collection<'_>) {
        for MacroUse { definition, site, marks, .. } in &self.uses {
            collection.scope(*definition);
            collection.scope(*site);
            collection.marks.extend(marks.values().map(|mark| mark.0));
        }
    }

    /// Forgets the aliases that have not been reached, and gives the size of the rest.
    pub fn sweep(&mut self, symbols: &Reached, marks: &Reached) -> usize {
        self.homes.retain(|_, mark| marks.contains(mark.0));
        self.aliases.retain(|_, alias| symbols.contains(alias.0));
        self.identifiers.retain(|alias, _| symbols.contains(alias.0));
        self.aliases.shrink_to(2 * self.aliases.len());
        self.identifiers.shrink_to(2 * self.identifiers.len());
        (self.aliases.len() + self.homes.len()) * ALIAS_BYTES
    }
}

impl crate::State {
    pub fn is_running_r6rs_macro(&self) -> bool {
        self.procedural.uses.last().is_some_and(|current| current.is_r6rs)
    }
}

/// `(%pattern-variable holder depth)`, where the variable `holder` has what was matched.
pub(crate) fn pattern_variable(_: &mut Expander<'_>, form: Use<'_>) -> Result<Binding> {
    let [holder, depth] = form.operands else { return Err(form.malformed()) };
    let parts = holder.identifier().zip(depth.items());
    let (holder, depth) = parts.ok_or_else(|| form.malformed())?;
    Ok(Binding::PatternVariable { holder: holder.name, depth: depth.len() })
}

impl Expander<'_> {
    pub(crate) fn procedural(&mut self) -> &mut State {
        &mut self.state_mut().procedural
    }

    /// The scope that a home mark leads to, and the mark underneath it.
    pub(crate) fn home_of(&self, mark: Mark) -> Option<(Scope, Mark)> {
        let (homes, scopes) = (&self.state().procedural.homes, &self.state().scopes);
        Some(scopes.meaning_of(mark)).filter(|meaning| homes.get(meaning) == Some(&mark))
    }

    /// The identifier with a home mark for the library or program around `scope`, unless it has one.
    pub(crate) fn at_home_in(&mut self, scope: Scope, identifier: Identifier) -> Identifier {
        if self.home_of(identifier.mark).is_some() {
            return identifier;
        }
        let crate::State { procedural, scopes, .. } = self.state_mut();
        let (home, under) = (scopes.top_of(scope), identifier.mark);
        let mark =
            procedural.homes.entry((home, under)).or_insert_with(|| scopes.mark(home, under));
        Identifier { mark: *mark, ..identifier }
    }

    /// The identifier that a symbol stands for, as it is to be looked up in `scope`.
    pub(crate) fn identifier_in(&self, symbol: Symbol, scope: Scope) -> Identifier {
        let identifier = self.state().procedural.identifier(symbol);
        match self.home_of(identifier.mark) {
            Some((home, mark)) if home == self.state().scopes.top_of(scope) => {
                Identifier { mark, ..identifier }
            }
            _ => identifier,
        }
    }

    /// The symbol that stands for an identifier in the running macro.
    pub(crate) fn alias(&mut self, mut identifier: Identifier) -> Value {
        if let Some(&MacroUse { is_r6rs: true, site, .. }) = self.procedural().uses.last() {
            identifier = self.at_home_in(site, identifier);
        }
        if identifier.mark == Mark::NONE {
            return Value::symbol(identifier.name);
        }
        let (vm, state) = self.host.parts_mut();
        let (state, symbols) = (&mut state.procedural, &mut vm.runtime.symbols);
        Value::symbol(*state.aliases.entry(identifier).or_insert_with(|| {
            let spelling = symbols.name(identifier.name).to_owned();
            let alias = symbols.uninterned(&spelling);
            state.identifiers.insert(alias, identifier);
            alias
        }))
    }

    pub(crate) fn evaluate_transformer(&mut self, form: &Syntax, scope: Scope) -> Result<Binding> {
        let inside = self.scopes().for_transformer(scope);
        let mistakes = self.mistake_count();
        let body = self.expression(form, inside)?;
        if self.mistake_count() > mistakes {
            return Ok(Binding::Special(&BROKEN_MACRO));
        }
        let code = Form { body, variables: self.variables.clone() };
        let thunk = self.host.parts_mut().0.compile(code)?;
        let is_r6rs = self.scopes().r6rs_origin(scope).is_some();
        let current = MacroUse::new(scope, scope, is_r6rs, form.span);
        let procedure = self.during(current, |this| this.call_transformer(thunk, &[])).0?;
        // `make-variable-transformer` boxes a procedure, and `make-compile-time-value` a pair.
        let boxed = procedure.as_object(layout::Kind::Box).map(|wrapper| wrapper.get(0));
        if let Some(pair) = boxed.and_then(Value::as_pair) {
            return Ok(Binding::Value(self.runtime_mut().heap.constant(pair.car())));
        }
        let procedure = boxed.unwrap_or(procedure);
        let Some(closure) = procedure.as_closure() else {
            let message = "expected a transformer, such as `(syntax-rules …)`";
            return Err(Failure::error(form.span, message));
        };
        let is_r6rs = is_r6rs && closure.info().name.is_none_or(|it| self.name(it) != ON_SYMBOLS);
        let procedure = self.runtime_mut().heap.constant(procedure);
        let takes_assignments = boxed.is_some();
        let binding =
            Binding::Transformer(Transformer { procedure, scope, takes_assignments, is_r6rs });
        self.note_templates(&binding, form);
        Ok(binding)
    }

    pub(crate) fn transform_assignment(
        &mut self,
        transformer: Transformer,
        form: Use<'_>,
    ) -> Result<Kind> {
        let items = [std::slice::from_ref(form.keyword), form.operands].concat();
        let whole = Syntax::list(items, form.span);
        let expansion = self.transform(transformer, &whole, form.scope)?;
        Ok(self.expression(&expansion, form.scope)?.take_kind())
    }

    pub(crate) fn transform(
        &mut self,
        transformer: Transformer,
        form: &Syntax,
        scope: Scope,
    ) -> Result<Syntax> {
        self.spend(STEPS_PER_USE, form.span)?;
        let current = MacroUse::new(transformer.scope, scope, transformer.is_r6rs, form.span);
        let (output, lists) = self.during(current, |this| {
            let input = this.exposed(form, &mut Exposed::default())?;
            let output = this.call_transformer(transformer.procedure(), &[input])?;
            // As in Chez Scheme, a macro that gives a procedure is asking to look names up.
            if transformer.is_r6rs && output.as_closure().is_some() {
                return this.call_with_lookup(output);
            }
            Ok(output)
        });
        let heap = &mut self.runtime_mut().heap;
        let spans: FxHashMap<_, _> =
            lists.into_iter().map(|(list, span)| (heap.release(list).bits(), span)).collect();
        let span_of = |list: Value| spans.get(&list.bits()).copied().unwrap_or(form.span);
        let output = self.located_code_of(output?, scope, &span_of)?;
        let output = self.relocate(&Binding::Transformer(transformer), form, output, scope);
        self.report_expansion(transformer.scope, form, &output);
        Ok(output)
    }

    fn call_with_lookup(&mut self, procedure: Value) -> Result<Value> {
        let procedure = self.runtime_mut().heap.root(procedure);
        let lookup = self.library_variable("%compile-time-value");
        let lookup = self.define_deferred(lookup);
        let procedure = self.runtime_mut().heap.release(procedure);
        self.call_transformer(procedure, &[lookup?])
    }

    /// Does the work of one use of a macro. Also gives the lists that the macro was shown.
    fn during(
        &mut self,
        current: MacroUse,
        work: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> (Result<Value>, Vec<(Root, Span)>) {
        let span = current.span;
        if self.procedural().uses.len() >= MAX_NESTED_USES {
            return (Err(Failure::limit(span, "macro expansion does not seem to end")), Vec::new());
        }
        self.procedural().uses.push(current);
        let result = work(self).map_err(|it| Failure { span: span.or(it.span), ..it });
        (result, self.procedural().uses.pop().map(|it| it.lists).unwrap_or_default())
    }

    fn call_transformer(&mut self, procedure: Value, arguments: &[Value]) -> Result<Value> {
        let working_bytes = self.working_bytes();
        self.runtime_mut().heap.working_bytes += working_bytes;
        let result = recurse(|| self.host.call(procedure, arguments));
        self.runtime_mut().heap.working_bytes -= working_bytes;
        result
    }

    /// The form as data.
    fn exposed(&mut self, form: &Syntax, exposure: &mut Exposed) -> Result<Value> {
        let address = form.shared_address();
        if let Some(&known) = address.and_then(|address| exposure.get(&address)) {
            return Ok(known);
        }
        let value = self.newly_exposed(form, exposure)?;
        exposure.extend(address.map(|address| (address, value)));
        Ok(value)
    }

    fn newly_exposed(&mut self, form: &Syntax, exposure: &mut Exposed) -> Result<Value> {
        let items = match &form.datum {
            Datum::Identifier(identifier) => return Ok(self.alias(*identifier)),
            Datum::List(items) | Datum::Dotted(items) | Datum::Vector(items) => items,
            _ => return self.value_of(form),
        };
        self.spend(items.len(), form.span)?;
        let mut items: Vec<_> = recurse(|| {
            items.iter().map(|item| self.exposed(item, exposure)).collect::<Result<_>>()
        })?;
        let heap = &mut self.runtime_mut().heap;
        if matches!(form.datum, Datum::Vector(_)) {
            return Ok(heap.array_of(&items));
        }
        let tail = form.spine().1.and_then(|_| items.pop()).unwrap_or(Value::NULL);
        let list = heap.prepend(items.into_iter(), tail);
        let (vm, state) = self.host.parts_mut();
        if let Some(current) = state.procedural.uses.last_mut().filter(|_| form.span.is_known()) {
            current.lists.push((vm.runtime.heap.root(list), form.span));
        }
        Ok(list)
    }
}
