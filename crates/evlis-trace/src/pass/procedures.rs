//! The requests that report closures, calls and promises.

use std::sync::Arc;

use evlis_compiler::core::{Clause, Expr, Kind, Role, Variable};
use evlis_syntax::{Span, Symbol};

use super::{
    Call, Context, Event, Pass, Position, Procedure, bind, keyword, local, sequence, source_text,
};
use crate::text::excerpt;

const MAX_CODE_COLUMNS: usize = 60;

/// The forms in which the program itself writes a procedure.
const PROCEDURE_FORMS: [&str; 7] =
    ["lambda", "case-lambda", "named-lambda", "define", "define-macro", "mu", "let"];

/// The forms whose procedures have no code of the program's, and so are called as built-ins are.
const RECORD_FORMS: [&str; 2] = ["struct", "define-struct"];

/// The first datum of some well-formed source text, and the rest.
fn split_datum(text: &str) -> (&str, &str) {
    let (text, mut depth) = (text.trim_start(), 0usize);
    let end = text.find(|c: char| {
        let has_ended = depth == 0 && (c.is_whitespace() || c == ')' || c == ']');
        depth =
            (depth + usize::from("([".contains(c))).saturating_sub(usize::from(")]".contains(c)));
        has_ended
    });
    text.split_at(end.unwrap_or(text.len()))
}

fn inside_parentheses(text: &str) -> &str {
    let inside = text.strip_prefix(['(', '[']);
    inside.map_or(text, |inside| inside.strip_suffix([')', ']']).unwrap_or(inside))
}

/// The parameters and the body of the procedure that a form makes, as they are written.
fn written_parts(form: &str) -> Option<(String, String)> {
    let (word, rest) = split_datum(inside_parentheses(form));
    let (header, body) = split_datum(rest);
    let parameters = match &*word.to_lowercase() {
        "lambda" | "mu" if !header.starts_with(['(', '[']) => format!(". {header}"),
        "lambda" | "mu" => inside_parentheses(header).into(),
        // A curried definition makes several procedures.
        "define" if header.starts_with("((") => return None,
        "define" | "define-macro" | "named-lambda" => {
            split_datum(inside_parentheses(header)).1.into()
        }
        _ => return None,
    };
    Some((parameters.trim().into(), body.trim().into()))
}

/// The text of what the program wrote inside `expr`. A `begin` has left only its operands there.
fn written_within(expr: &Expr, context: &Context) -> Span {
    let mut found = Span::NONE;
    expr.for_children(|child| {
        let span =
            if context.is_written(child) { child.span } else { written_within(child, context) };
        found = match found.is_known() && span.is_known() {
            true => Span { start: found.start.min(span.start), end: found.end.max(span.end) },
            false => found.or(span),
        };
    });
    found
}

impl Pass<'_> {
    /// Instruments a lambda's bodies, and returns the event that reports its closures, if they are
    /// to be shown. `is_own` says that the program wrote or named the lambda, and `alias` is its
    /// name if a macro has renamed it.
    pub(super) fn lambda(
        &mut self,
        expr: &mut Expr,
        context: Context,
        is_own: bool,
        alias: Option<Symbol>,
    ) -> Option<Event> {
        let (span, role, written) = (expr.span, expr.role, self.written);
        // A lambda in a definition has not been through `expression`.
        let within = if context.is_written(expr) { span } else { context.within };
        let Kind::Lambda(lambda) = &mut expr.kind else { return None };
        let hidden =
            Context { within, is_conditional: false, promise: None, ..context.at(Position::Other) };
        let first = &mut lambda.clauses[0];
        let event = if let Some(number) = context.promise {
            self.expression(&mut first.body, hidden.at(Position::Tail));
            let opening = self.request(Event::Force, [local(number)]);
            first.body = self.enclosed(opening, first.body.take());
            None
        } else if role == Role::InFrame {
            self.expression(
                &mut first.body,
                Context { environment: first.parameters.first().copied(), ..hidden },
            );
            None
        } else if !span.is_known() || role == Role::Scaffold {
            lambda.clauses.iter_mut().for_each(|clause| self.expression(&mut clause.body, hidden));
            None
        } else {
            let procedure =
                Arc::new(self.describe(within.or(span), alias.or(lambda.name), first, is_own));
            for clause in &mut lambda.clauses {
                if procedure.has_frame {
                    self.clause(clause, &procedure, hidden.at(Position::Tail));
                } else {
                    self.expression(&mut clause.body, hidden);
                }
            }
            Some(Event::Closure(procedure))
        };
        self.written = written;
        event
    }

    fn describe(
        &self,
        span: Span,
        name: Option<Symbol>,
        clause: &Clause,
        is_own: bool,
    ) -> Procedure {
        let (text, symbols) = (source_text(self.session, span), &self.session.vm.runtime.symbols);
        let variables = self.revealed(clause.parameters.iter().copied());
        let form = excerpt(text.chars(), 4 * MAX_CODE_COLUMNS);
        let (parameters, body) = written_parts(&form).unwrap_or_else(|| {
            let names = variables.iter().map(|&variable| symbols.name(self.shown_name(variable)));
            let body = source_text(self.session, clause.body.span.or(span));
            (names.collect::<Vec<_>>().join(" "), excerpt(body.chars(), MAX_CODE_COLUMNS))
        });
        let word = keyword(&form);
        let is_procedure =
            is_own || PROCEDURE_FORMS.iter().any(|form| form.eq_ignore_ascii_case(word));
        Procedure {
            span,
            name,
            parameters: excerpt(parameters.chars(), MAX_CODE_COLUMNS),
            body,
            has_frame: (is_own && !RECORD_FORMS.contains(&word))
                || !variables.is_empty()
                || matches!(clause.body.role, Role::NewFrame | Role::AssociationList),
            keyword: word.to_lowercase(),
            is_binding_form: !is_procedure,
        }
    }

    fn clause(&mut self, clause: &mut Clause, procedure: &Arc<Procedure>, context: Context) {
        let own = self.revealed(clause.parameters.iter().copied());
        let role = clause.body.role;
        let is_prepared = matches!(role, Role::NewFrame | Role::AssociationList)
            && !context.is_written(&clause.body);
        let (body, prepared) = match &mut clause.body {
            Expr { kind: Kind::Let(bindings, body), .. } if is_prepared => {
                (&mut **body, bindings.first().map(|binding| binding.0))
            }
            body => (body, None),
        };
        let made = |(frame, making)| (frame, Some(making), &own[..]);
        let (frame, making, arguments): (_, _, &[Variable]) = match prepared {
            Some(frame) if role == Role::NewFrame => (frame, None, &clause.parameters),
            Some(list) => made(self.extension(Event::ExtendList, local(list), &own)),
            None => made(self.extension(Event::Extend, context.environment(), &own)),
        };
        self.body(body, frame, context);
        let operands = [frame].into_iter().chain(arguments.iter().copied()).map(local);
        let opening = self.request(Event::Enter(procedure.clone()), operands);
        *body = self.enclosed(opening, body.take());
        if let Some(making) = making {
            *body = bind(frame, making, body.take());
        }
    }

    pub(super) fn call(&mut self, expr: &mut Expr, context: Context) {
        let (span, role) = (expr.span, expr.role);
        let Kind::Call(items) = &mut expr.kind else { return };
        let (is_written, implicit) = match role {
            Role::Application { implicit } => (true, usize::from(implicit)),
            _ => (
                context.is_written(&items[0])
                    && !matches!(role, Role::Defines(_) | Role::Assigns(_)),
                0,
            ),
        };
        let operator = match context.is_written(&items[0]) {
            true if source_text(self.session, items[0].span).starts_with(['(', '[']) => Span::NONE,
            true => items[0].span,
            false => span,
        };
        let is_of_library = !is_written && matches!(items[0].kind, Kind::Global(_));
        let library_name = match items[0].kind {
            Kind::Global(global) if global.keeps_caller.get() => Some(global),
            _ => None,
        };
        let mut after_test = context.after_test;
        for item in items.iter_mut() {
            self.expression(
                item,
                Context { after_test: after_test.take(), ..context.at(Position::Operand) },
            );
        }
        if is_of_library || !span.is_known() {
            return;
        }
        self.written += usize::from(is_written);
        let values: Vec<_> = items.iter_mut().map(|item| (self.temporary(), item.take())).collect();
        *items = values.iter().map(|value| local(value.0)).collect();
        let event = Event::Call(Call {
            is_tail: context.position == Position::Tail,
            is_written,
            span,
            operator,
        });
        let operands = values[..1].iter().chain(values.iter().skip(1 + implicit));
        let report = self.request(event, operands.map(|value| local(value.0)));
        let mut call = expr.take_kind().at(span);
        // An error in a library procedure gives the name that it was called by, if there was one.
        if let Some(global) = library_name {
            let (name, operands) = (|| Kind::Global(global).at(span), &values[1..]);
            let by_name = [name()].into_iter().chain(operands.iter().map(|it| local(it.0)));
            let same = evlis_runtime::primitives::find("eq?").expect("a primitive");
            let is_unchanged = Kind::primitive(same, vec![local(values[0].0), name()]).at(span);
            call = Kind::conditional(is_unchanged, Kind::Call(by_name.collect()).at(span), call)
                .at(span);
        }
        expr.kind = Kind::Let(values, sequence([report, call]).into());
    }

    pub(super) fn promise(&mut self, expr: &mut Expr, context: Context) {
        let (number, delayed) = (self.temporary(), written_within(expr, &context).or(expr.span));
        let inside = Context { promise: Some(number), ..context.at(Position::Other) };
        expr.for_children_mut(|part| self.expression(part, inside));
        let numbering = self.request(Event::Delay(delayed), [context.environment()]);
        *expr = bind(number, numbering, self.request(Event::Delayed, [local(number), expr.take()]));
    }
}
