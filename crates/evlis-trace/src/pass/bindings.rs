//! The requests that report frames and changes to variables.

use evlis_compiler::core::{Expr, Kind, Role, Variable};
use evlis_runtime::Value;
use evlis_syntax::{Span, Symbol};

use super::{Change, Context, Event, Names, Pass, Position, Target, bind, local, sequence};

fn is_placeholder(value: &Expr) -> bool {
    matches!(value.kind, Kind::Constant(constant) if constant.value() == Value::UNBOUND)
}

impl Pass<'_> {
    pub(super) fn shown_name(&self, variable: Variable) -> Symbol {
        self.variables.alias(variable).unwrap_or(self.variables.name(variable))
    }

    /// Keeps only the variables that the program binds, dropping those that built-in macros add.
    pub(super) fn revealed(&self, variables: impl Iterator<Item = Variable>) -> Vec<Variable> {
        variables.filter(|&variable| self.variables.origin(variable).is_some()).collect()
    }

    /// Returns a variable to hold a new environment, and the request that gives it its value.
    pub(super) fn extension(
        &mut self,
        event: fn(Names) -> Event,
        parent: Expr,
        variables: &[Variable],
    ) -> (Variable, Expr) {
        let frame = self.temporary();
        self.frames.extend(variables.iter().map(|&variable| (variable, frame)));
        let names = variables.iter().map(|&variable| (variable, self.shown_name(variable)));
        let event = event(names.collect());
        (
            frame,
            self.request(event, [parent].into_iter().chain(variables.iter().copied().map(local))),
        )
    }

    pub(super) fn body(&mut self, body: &mut Expr, frame: Variable, context: Context) {
        let inside =
            Context { environment: Some(frame), is_body: true, after_test: None, ..context };
        self.expression(body, inside);
    }

    pub(super) fn parallel_bindings(&mut self, expr: &mut Expr, context: Context) {
        let (span, role) = (expr.span, expr.role);
        let Kind::Let(bindings, body) = &mut expr.kind else { return };
        if role == Role::Definitions {
            return self.recursive_bindings(expr, context);
        }
        // A top-level form is wrapped in `(let ((x form)) x)` only to keep it out of tail position,
        // so that its errors have a location. The wrapper is not shown.
        if let [(variable, value)] = &mut bindings[..]
            && matches!(body.kind, Kind::Local(result) if result == *variable)
            && self.variables.origin(*variable).is_none()
        {
            return self.expression(value, context);
        }
        let mut after_test = context.after_test;
        for (_, value) in bindings.iter_mut() {
            self.expression(
                value,
                Context { after_test: after_test.take(), ..context.at(Position::Operand) },
            );
        }
        let variables = self.revealed(bindings.iter().map(|binding| binding.0));
        let (frame, making) = match bindings.first() {
            Some(&(frame, _)) if role == Role::NewFrame => (frame, None),
            _ if variables.is_empty() || !span.is_known() => {
                let is_body = context.is_body && !bindings.is_empty();
                return self.expression(body, Context { is_body, after_test, ..context });
            }
            _ => {
                let (frame, making) =
                    self.extension(Event::Extend, context.environment(), &variables);
                (frame, Some(making))
            }
        };
        self.body(body, frame, context);
        if span.is_known() {
            self.written += 1;
            **body = sequence([self.request(Event::Bind(span), [local(frame)]), body.take()]);
        }
        if let Some(making) = making {
            **body = bind(frame, making, body.take());
        }
    }

    /// Traces a `letrec` or internal definitions. The frame is made first, and each variable is
    /// added to it when it gets its value.
    pub(super) fn recursive_bindings(&mut self, expr: &mut Expr, context: Context) {
        let (span, role) = (expr.span, expr.role);
        let (Kind::Let(bindings, body) | Kind::Letrec(bindings, body)) = &mut expr.kind else {
            return;
        };
        let variables = self.revealed(bindings.iter().map(|binding| binding.0));
        let joins = role == Role::Definitions && context.is_body;
        let needs_frame = span.is_known() && !variables.is_empty() && !joins;
        let made = needs_frame.then(|| self.extension(Event::Extend, context.environment(), &[]));
        let environment = made.as_ref().map(|made| made.0).or(context.environment);
        let inside = Context { environment, is_body: needs_frame || context.is_body, ..context };
        if let Some(frame) = environment.filter(|_| span.is_known()) {
            self.frames.extend(variables.iter().map(|&variable| (variable, frame)));
        }
        for (variable, mut value) in std::mem::take(bindings) {
            let is_ready = !is_placeholder(&value);
            let mut reports = Vec::new();
            // The compiler allows a forward reference to a binding only if it is a bare lambda, so
            // the lambda is not wrapped. Its closure is reported afterwards.
            if matches!(value.kind, Kind::Lambda(_)) {
                let is_own = self.frames.contains_key(&variable);
                if let Some(event) =
                    self.lambda(&mut value, inside, is_own, self.variables.alias(variable))
                {
                    reports.push(self.request(event, [inside.environment(), local(variable)]));
                }
            } else {
                self.expression(&mut value, inside.at(Position::Other));
            }
            let origin = self.variables.origin(variable).filter(|_| is_ready);
            reports.extend(
                origin.and_then(|origin| self.local_change(variable, true, origin, inside)),
            );
            bindings.push((variable, value));
            bindings.extend((!reports.is_empty()).then(|| (self.temporary(), sequence(reports))));
        }
        self.expression(body, Context { after_test: None, ..inside });
        if let Some((frame, making)) = made {
            self.written += 1;
            let report = self.request(Event::Bind(span), [local(frame)]);
            *expr = bind(frame, making, sequence([report, expr.take()]));
        }
    }

    fn local_change(
        &mut self,
        variable: Variable,
        defines: bool,
        span: Span,
        context: Context,
    ) -> Option<Expr> {
        let (frame, name) = (*self.frames.get(&variable)?, self.shown_name(variable));
        let event = Event::Change(Change { target: Target::Local(variable), name, defines, span });
        Some(self.request(event, [context.environment(), local(frame), local(variable)]))
    }

    pub(super) fn assignment(&mut self, expr: &mut Expr, context: Context) {
        let (span, defines) = (expr.span, matches!(expr.kind, Kind::Define(..)));
        let is_local =
            matches!(expr.kind, Kind::SetLocal(variable, _) if self.frames.contains_key(&variable));
        // A lambda that is being defined gets no step of its own, as the definition's covers it.
        expr.for_children_mut(|value| {
            let is_definition = defines || (is_local && value.span == span);
            if !(is_definition && matches!(value.kind, Kind::Lambda(_))) {
                self.expression(value, context.at(Position::Operand));
            } else if let Some(event) = self.lambda(value, context, true, None) {
                *value = self.request(event, [context.environment(), value.take()]);
            }
        });
        let report = match expr.kind {
            Kind::SetLocal(variable, _) => self.local_change(variable, false, span, context),
            _ if expr.role == Role::Scaffold || !span.is_known() => None,
            Kind::Define(global, _) | Kind::SetGlobal(global, _) => {
                let change =
                    Change { target: Target::Global(global), name: global.name, defines, span };
                Some(self.request(Event::Change(change), [context.environment()]))
            }
            _ => None,
        };
        report.into_iter().for_each(|report| self.follow(expr, report));
    }

    pub(super) fn frame_object_change(&mut self, expr: &mut Expr, context: Context) {
        let (Role::Defines(name) | Role::Assigns(name)) = expr.role else { return };
        let (defines, span) = (matches!(expr.role, Role::Defines(_)), expr.span);
        if span.is_known() {
            let event =
                Event::Change(Change { target: Target::InFrameObject, name, defines, span });
            let report = self.request(event, [context.environment()]);
            self.follow(expr, report);
        }
    }

    /// Makes `report` run after `expr`, which still gives the value.
    fn follow(&mut self, expr: &mut Expr, report: Expr) {
        let result = self.temporary();
        *expr = bind(result, expr.take(), sequence([report, local(result)]));
    }
}
