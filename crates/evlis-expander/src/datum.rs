//! Between syntax and run-time data, for `quote` and `eval`.

use evlis_compiler::core::{Constant, Kind};
use evlis_runtime::cycles::is_cyclic;
use evlis_runtime::datum::{ValueBuilder, copy_with_sharing};
use evlis_runtime::printer::{self, Style};
use evlis_runtime::{Runtime, Value, number};
use evlis_syntax::{Builder, Datum, Span, Syntax, recurse};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::scope::Scope;

type SpanOf<'a> = &'a dyn Fn(Value) -> Span;

/// The state of converting one datum into syntax.
struct Conversion<'a> {
    span_of: SpanOf<'a>,
    /// Where the code is going to be expanded.
    scope: Scope,
    quote: Value,
    /// Syntax cannot be cyclic, so in a cyclic datum the operands of `quote` stay run-time objects.
    is_cyclic: bool,
    /// Data that is shared becomes syntax that is shared.
    converted: FxHashMap<Value, Syntax>,
    /// The operands of `quote`.
    quoted: Vec<(Syntax, Value)>,
    has_alias: bool,
}

struct Quoter<'a> {
    builder: ValueBuilder<'a>,
    /// The labels that have been used and not yet defined, each with the place of its first use.
    unresolved: FxHashMap<u32, Span>,
    labels: FxHashSet<u32>,
    nodes: usize,
}

impl Quoter<'_> {
    fn value(&mut self, syntax: &Syntax, parts: &[Value]) -> Result<Value> {
        let span = syntax.span;
        self.nodes += 1;
        Ok(match &syntax.datum {
            Datum::Boolean(truth) => Value::boolean(*truth),
            Datum::Character(c) => Value::character(*c),
            Datum::Number(number) => self.builder.heap.number(number),
            Datum::String(text) => self.builder.heap.string(text),
            Datum::Numbers(element, bytes) => self.builder.heap.numbers_of(*element, bytes),
            Datum::Identifier(identifier) => Value::symbol(identifier.name),
            Datum::Object(id) => self.builder.heap.constant_numbered(*id).value.get(),
            Datum::List(_) => self.builder.list(parts, None, span),
            Datum::Dotted(_) => {
                self.builder.list(&parts[..parts.len() - 1], parts.last().copied(), span)
            }
            Datum::Vector(_) => self.builder.vector(parts, span),
            Datum::Labelled(label, _) => {
                self.unresolved.remove(label);
                self.labels.insert(*label);
                self.builder.label(*label, parts[0], span)
            }
            Datum::LabelReference(label) => {
                if !self.labels.contains(label) {
                    self.unresolved.entry(*label).or_insert(span);
                }
                self.builder.reference(*label, span)
            }
        })
    }
}

impl Expander<'_> {
    pub fn value_of(&mut self, syntax: &Syntax) -> Result<Value> {
        let known = syntax.sharing().and_then(|(address, _)| self.quoted_data.get(&address));
        if let Some((_, datum)) = known {
            return Ok(datum.value.get());
        }
        self.flatten(std::slice::from_ref(syntax))?;
        let Runtime { heap, symbols, .. } = self.runtime_mut();
        let mut quoter = Quoter {
            builder: ValueBuilder::new(heap, symbols),
            unresolved: FxHashMap::default(),
            labels: FxHashSet::default(),
            nodes: 0,
        };
        let value = syntax.fold(|node, parts| quoter.value(node, parts))?;
        if let Some(&span) = quoter.unresolved.values().min_by_key(|span| span.start) {
            return Err(Failure::error(
                span,
                "a label and its uses must be inside one quoted datum",
            ));
        }
        let limit = quoter.builder.take_limit();
        let (nodes, value) = (quoter.nodes, quoter.builder.finish(value));
        limit.map_err(|limit| Failure::of_limit(limit, syntax.span))?;
        self.spend(nodes, syntax.span).map(|()| value)
    }

    pub fn quoted(&mut self, syntax: &Syntax) -> Result<Kind> {
        self.count_expressions(1);
        let value = self.value_of(syntax)?;
        Ok(Kind::Constant(Constant::new(value, &mut self.runtime_mut().heap)))
    }

    /// The syntax as text, for a message.
    pub(crate) fn show(&mut self, syntax: &Syntax) -> Result<String> {
        let value = self.value_of(syntax)?;
        Ok(printer::abbreviate(self.runtime(), value, Style::Write))
    }

    /// Converts a datum to syntax. Only its quoted parts may be circular.
    pub fn code_of(&mut self, value: Value) -> Result<Syntax> {
        self.located_code_of(value, self.state().interaction, &|_| Span::NONE)
    }

    /// `span_of` gives the place of each list.
    pub(crate) fn located_code_of(
        &mut self,
        value: Value,
        scope: Scope,
        span_of: SpanOf<'_>,
    ) -> Result<Syntax> {
        let mut conversion = self.conversion_of(value, scope, span_of)?;
        self.syntax_of(value, &mut conversion)
    }

    /// As [`Self::code_of`], but quoted data keeps even its shared tails, which syntax cannot hold.
    pub(crate) fn code_for_eval(&mut self, value: Value) -> Result<Syntax> {
        let mut conversion =
            self.conversion_of(value, self.state().interaction, &|_| Span::NONE)?;
        let code = self.syntax_of(value, &mut conversion)?;
        let mut copies = FxHashMap::default();
        // A datum with an alias in it is not copied, because quoting must turn the alias back into
        // its plain symbol.
        for (syntax, datum) in conversion.quoted.into_iter().filter(|_| !conversion.has_alias) {
            if let Some((address, _)) = syntax.sharing() {
                let copy = copy_with_sharing(&mut self.runtime_mut().heap, datum, &mut copies)
                    .map_err(|limit| Failure::of_limit(limit, Span::NONE))?;
                let datum = self.runtime_mut().heap.constant(copy);
                self.quoted_data.insert(address, (syntax, datum));
            }
        }
        Ok(code)
    }

    fn conversion_of<'a>(
        &mut self,
        value: Value,
        scope: Scope,
        span_of: SpanOf<'a>,
    ) -> Result<Conversion<'a>> {
        let is_cyclic = is_cyclic(&self.runtime().heap, value)
            .map_err(|limit| Failure::of_limit(limit, Span::NONE))?;
        let quote = Value::symbol(self.symbols().intern("quote"));
        let (converted, quoted, has_alias) = Default::default();
        Ok(Conversion { span_of, scope, quote, is_cyclic, converted, quoted, has_alias })
    }

    fn syntax_of(&mut self, value: Value, conversion: &mut Conversion<'_>) -> Result<Syntax> {
        self.spend(1, Span::NONE)?;
        if let Some(known) = conversion.converted.get(&value) {
            return Ok(known.clone());
        }
        let syntax = match conversion.is_cyclic {
            true => self.nested(Span::NONE, |this| this.new_syntax_of(value, conversion)),
            false if value.is_pointer() => recurse(|| self.new_syntax_of(value, conversion)),
            false => self.new_syntax_of(value, conversion),
        };
        let syntax = self.ledger.enter(syntax?);
        if value.is_pointer() {
            conversion.converted.insert(value, syntax.clone());
        }
        Ok(syntax)
    }

    fn new_syntax_of(&mut self, value: Value, conversion: &mut Conversion<'_>) -> Result<Syntax> {
        let datum = if value.as_pair().is_some() {
            return self.list_of(value, conversion);
        } else if let Some(vector) = value.as_vector().filter(|_| !conversion.is_cyclic) {
            self.check_room_for_items(vector.length())?;
            let items = vector.iter().map(|item| self.syntax_of(item, conversion));
            Datum::Vector(items.collect::<Result<_>>()?)
        } else if value == Value::NULL {
            Datum::List([].into())
        } else if let Some(name) = value.as_symbol() {
            let identifier = self.identifier_in(name, conversion.scope);
            conversion.has_alias |= identifier.name != name;
            Datum::Identifier(identifier)
        } else if let Some(number) = number::to_number(value) {
            Datum::Number(number.into())
        } else if let Some(c) = value.as_character() {
            Datum::Character(c)
        } else if let Some(text) = value.as_text() {
            Datum::String(text.to_string().into())
        } else if let Value::TRUE | Value::FALSE = value {
            Datum::Boolean(value.is_true())
        } else {
            return Ok(self.object(value));
        };
        Ok(Syntax { datum, span: Span::NONE })
    }

    fn list_of(&mut self, list: Value, conversion: &mut Conversion<'_>) -> Result<Syntax> {
        let Some(tail) = evlis_runtime::last_cdr(list) else {
            return Err(Failure::error(Span::NONE, "code cannot be a circular list"));
        };
        let pairs = || std::iter::successors(list.as_pair(), |pair| pair.cdr().as_pair());
        self.check_room_for_items(pairs().count())?;
        let is_quotation = pairs().next().is_some_and(|first| first.car() == conversion.quote);
        let mut items = Vec::new();
        for item in pairs().map(|pair| pair.car()) {
            let is_quoted = is_quotation && items.len() == 1;
            let syntax = match is_quoted && conversion.is_cyclic {
                true => self.object(item),
                false => self.syntax_of(item, conversion)?,
            };
            conversion.quoted.extend(is_quoted.then(|| (syntax.clone(), item)));
            items.push(syntax);
        }
        let span = (conversion.span_of)(list);
        Ok(match tail {
            Value::NULL => Syntax::list(items, span),
            _ => Syntax::dotted(&items, self.syntax_of(tail, conversion)?, span),
        })
    }

    /// Checks for room for a list of syntax, whose items are in memory twice while it is built.
    pub(crate) fn check_room_for_items(&self, count: usize) -> Result<()> {
        let checked = self.runtime().heap.check_request(count, 2 * size_of::<Syntax>());
        checked.map_err(|limit| Failure::of_limit(limit, Span::NONE))
    }

    fn object(&mut self, value: Value) -> Syntax {
        self.has_met_object = true;
        let id = self.runtime_mut().heap.constant(value).id;
        Syntax { datum: Datum::Object(id), span: Span::NONE }
    }
}
