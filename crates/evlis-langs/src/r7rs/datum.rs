//! Between syntax and run-time data, for `quote` and `eval`.

use evlis_compiler::core::{Constant, Kind};
use evlis_runtime::datum::ValueBuilder;
use evlis_runtime::printer::{self, Style};
use evlis_runtime::{Root, Runtime, Value, number};
use evlis_syntax::{Builder, Datum, Span, Syntax, recurse};
use rustc_hash::{FxHashMap, FxHashSet};

use super::expander::Expander;
use crate::Failure;
use crate::failure::Result;

/// Macros can build a datum of exponential size out of shared parts.
const MAX_QUOTED_NODES: usize = 20_000_000;

type SpanOf<'a> = &'a dyn Fn(Value) -> Span;

struct Quoter<'a> {
    builder: ValueBuilder<'a>,
    objects: &'a [Root],
    /// The labels that have been used and not yet given, each with the place of its first use.
    unresolved: FxHashMap<u32, Span>,
    labels: FxHashSet<u32>,
    nodes: usize,
}

impl Quoter<'_> {
    fn value(&mut self, syntax: &Syntax, parts: &[Value]) -> Result<Value> {
        let span = syntax.span;
        self.nodes += 1;
        if self.nodes > MAX_QUOTED_NODES {
            return Err(Failure::limit(span, "this quoted datum is too large"));
        }
        Ok(match &syntax.datum {
            Datum::Boolean(truth) => Value::boolean(*truth),
            Datum::Character(c) => Value::character(*c),
            Datum::Number(number) => self.builder.heap.number(number),
            Datum::String(text) => self.builder.heap.string(text),
            Datum::Bytevector(bytes) => self.builder.heap.array_of(bytes),
            Datum::Identifier(identifier) => Value::symbol(identifier.name),
            Datum::Object(index) => self.objects[*index as usize].get(),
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
    pub(crate) fn value_of(&mut self, syntax: &Syntax) -> Result<Value> {
        let Runtime { heap, symbols, .. } = &mut self.session.vm.runtime;
        let (builder, objects) = (ValueBuilder::new(heap, symbols), &self.session.r7rs.objects);
        let mut quoter = Quoter {
            builder,
            objects,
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
        let (nodes, value) = (quoter.nodes, quoter.builder.finish(value));
        self.spend(nodes, syntax.span).map(|()| value)
    }

    pub(crate) fn quoted(&mut self, syntax: &Syntax) -> Result<Kind> {
        let value = self.value_of(syntax)?;
        Ok(Kind::Constant(Constant::new(value, &mut self.session.vm.runtime.heap)))
    }

    /// The syntax as text, for a message.
    pub(crate) fn show(&mut self, syntax: &Syntax) -> Result<String> {
        let value = self.value_of(syntax)?;
        Ok(printer::abbreviate(&self.session.vm.runtime, value, Style::Write))
    }

    /// Data as code. Only quoted parts of it may be circular.
    pub(crate) fn code_of(&mut self, value: Value) -> Result<Syntax> {
        self.located_code_of(value, &|_| Span::NONE)
    }

    /// `span_of` gives the place of each list.
    pub(super) fn located_code_of(&mut self, value: Value, span_of: SpanOf<'_>) -> Result<Syntax> {
        let quote =
            printer::is_cyclic(value).then(|| Value::symbol(self.symbols().intern("quote")));
        self.syntax_of(value, quote, span_of)
    }

    /// The operand of `opaque_after` is kept as it is.
    fn syntax_of(
        &mut self,
        value: Value,
        opaque_after: Option<Value>,
        span_of: SpanOf<'_>,
    ) -> Result<Syntax> {
        self.spend(1, Span::NONE)?;
        let descend = |this: &mut Self, item| match opaque_after {
            Some(_) => this.nested(Span::NONE, |this| this.syntax_of(item, opaque_after, span_of)),
            None => recurse(|| this.syntax_of(item, None, span_of)),
        };
        let datum = if let Some(first) = value.as_pair() {
            if opaque_after.is_some() && evlis_runtime::last_cdr(value).is_none() {
                return Err(Failure::error(Span::NONE, "code cannot be a circular list"));
            }
            let (mut items, mut rest) = (Vec::new(), value);
            while let Some(pair) = rest.as_pair() {
                let is_opaque = items.len() == 1 && Some(first.car()) == opaque_after;
                items.push(if is_opaque {
                    self.object(pair.car())
                } else {
                    descend(self, pair.car())?
                });
                rest = pair.cdr();
            }
            return Ok(Syntax::dotted(&items, descend(self, rest)?, span_of(value)));
        } else if let Some(vector) = value.as_vector().filter(|_| opaque_after.is_none()) {
            Datum::Vector(vector.iter().map(|item| descend(self, item)).collect::<Result<_>>()?)
        } else if value == Value::NULL {
            Datum::List([].into())
        } else if let Some(name) = value.as_symbol() {
            Datum::Identifier(self.session.r7rs.procedural.identifier(name))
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

    fn object(&mut self, value: Value) -> Syntax {
        let objects = &mut self.session.r7rs.objects;
        objects.push(self.session.vm.runtime.heap.root(value));
        Syntax { datum: Datum::Object(objects.len() as u32 - 1), span: Span::NONE }
    }
}
