//! Quasiquotation. Parts with nothing to evaluate stay constants.

use evlis_compiler::core::{Expr, Kind, Role};
use evlis_runtime::primitives;
use evlis_syntax::{Datum, Span, Syntax};

use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::scope::Scope;
use crate::specials::Use;

pub fn quasiquote(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Kind> {
    let [template] = form.operands else { return Err(form.malformed()) };
    let mut walk = Walk { is_r6rs: expander.is_r6rs(form), expander, scope: form.scope };
    let built = walk.template(template, 0)?;
    Ok(walk.or_quoted(built, template)?.take_kind())
}

struct Walk<'a, 's> {
    expander: &'a mut Expander<'s>,
    scope: Scope,
    /// R6RS lets `unquote` and `unquote-splicing` have any number of operands.
    is_r6rs: bool,
}

enum Part {
    One(Option<Expr>),
    Spliced(Expr),
}

fn apply(primitive: &str, operands: Vec<Expr>, span: Span) -> Expr {
    Kind::primitive(primitives::named(primitive), operands).at(span).in_role(Role::Scaffold)
}

impl Walk<'_, '_> {
    fn or_quoted(&mut self, built: Option<Expr>, template: &Syntax) -> Result<Expr> {
        built.map_or_else(|| Ok(self.expander.quoted(template)?.at(template.span)), Ok)
    }

    /// The operand, if `items` is a use of `keyword`.
    fn operand_of<'t>(&self, keyword: &str, items: &'t [Syntax]) -> Option<&'t Syntax> {
        match items {
            [head, operand] if self.expander.is_keyword(head, keyword, self.scope) => Some(operand),
            _ => None,
        }
    }

    fn is_unquoting(&self, items: &[Syntax]) -> bool {
        let is = |keyword, head| self.expander.is_keyword(head, keyword, self.scope);
        items.first().is_some_and(|head| is("unquote", head) || is("unquote-splicing", head))
    }

    /// The items, with each `(unquote a b)` made into `(unquote a) (unquote b)`.
    fn with_single_operands(&self, items: &[Syntax]) -> Vec<Syntax> {
        let separate = |item: &Syntax| match item.items() {
            Some(all @ [head, operands @ ..]) if self.is_unquoting(all) => {
                let single = |it: &Syntax| Syntax::list([head.clone(), it.clone()], item.span);
                operands.iter().map(single).collect()
            }
            _ => vec![item.clone()],
        };
        items.iter().flat_map(separate).collect()
    }

    /// Code that builds the template, or `None` if it is constant. `level` counts the quasiquotes
    /// around it, beyond the outermost.
    fn template(&mut self, template: &Syntax, level: usize) -> Result<Option<Expr>> {
        let (scope, is_r6rs, span) = (self.scope, self.is_r6rs, template.span);
        self.expander.nested(span, |expander| {
            let mut walk = Walk { expander, scope, is_r6rs };
            match &template.datum {
                Datum::List(_) | Datum::Dotted(_) => walk.list(template, level),
                Datum::Vector(items) => {
                    let list = walk.sequence(items, &Syntax::list([], span), level)?;
                    Ok(list.map(|list| apply("list->vector", vec![list], span)))
                }
                _ => Ok(None),
            }
        })
    }

    fn list(&mut self, template: &Syntax, level: usize) -> Result<Option<Expr>> {
        let (span, empty) = (template.span, Syntax::list([], template.span));
        let (items, None) = template.spine() else {
            let (items, tail) = template.spine();
            return self.sequence(items, tail.unwrap_or(&empty), level);
        };
        if self.is_r6rs && level > 0 && items.len() != 2 && self.is_unquoting(items) {
            return self.sequence(items, &empty, level - 1);
        }
        // `(a . ,b)` is read as `(a unquote b)`, so a keyword may come last but one.
        let (front, end) = items.split_at(items.len().saturating_sub(2));
        for keyword in ["unquote", "unquote-splicing", "quasiquote"] {
            let Some(operand) = self.operand_of(keyword, end) else { continue };
            return match (keyword, level) {
                _ if !front.is_empty() => self.sequence(front, &Syntax::list(end, span), level),
                ("quasiquote", _) => self.sequence(items, &empty, level + 1),
                ("unquote", 0) => self.expander.expression(operand, self.scope).map(Some),
                (_, 0) => Err(Failure::error(span, "`,@` needs a list around it to splice into")),
                _ => self.sequence(items, &empty, level - 1),
            };
        }
        self.sequence(items, &empty, level)
    }

    fn sequence(&mut self, items: &[Syntax], tail: &Syntax, level: usize) -> Result<Option<Expr>> {
        let separated = (self.is_r6rs && level == 0).then(|| self.with_single_operands(items));
        let has_lost_items = separated.as_ref().is_some_and(|it| it.len() < items.len());
        let (items, mut parts) = (separated.as_deref().unwrap_or(items), Vec::new());
        for item in items {
            parts.push(
                match self.operand_of("unquote-splicing", item.items().unwrap_or_default()) {
                    Some(operand) if level == 0 => {
                        Part::Spliced(self.expander.expression(operand, self.scope)?)
                    }
                    _ => Part::One(self.template(item, level)?),
                },
            );
        }
        let ends_properly = tail.items().is_some_and(<[_]>::is_empty);
        let mut rest = if ends_properly { None } else { self.template(tail, level)? };
        if has_lost_items {
            rest = Some(self.or_quoted(rest, tail)?);
        }
        for (index, part) in parts.into_iter().enumerate().rev() {
            let (item, span) = (&items[index], items[index].span);
            let (primitive, first) = match part {
                Part::One(None) if rest.is_none() => continue,
                Part::One(built) => ("cons", self.or_quoted(built, item)?),
                Part::Spliced(list) if ends_properly && index + 1 == items.len() => {
                    rest = Some(list);
                    continue;
                }
                Part::Spliced(list) => ("append", list),
            };
            let after = match rest {
                Some(after) => after,
                None => {
                    self.or_quoted(None, &Syntax::dotted(&items[index + 1..], tail.clone(), span))?
                }
            };
            rest = Some(apply(primitive, vec![first, after], span));
        }
        Ok(rest)
    }
}
