//! `syntax-rules`: each rule is compiled once, to a pattern and a template.

use std::ops::Range;
use std::sync::Arc;

use evlis_library::{BUILT_IN, Help};
use evlis_syntax::{Identifier, Items, Span, Syntax};

use crate::pattern::{self, Pattern};
use crate::template::{Occurrence, Template};

use crate::collect::Collection;
use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::scope::{Binding, Scope};
use crate::specials::Use;
use crate::splicing::Run;

/// Bounds the recursion over patterns and templates.
const MAX_RULE_DEPTH: usize = 200;
/// Each use costs this many extra steps, so that a macro that only calls itself soon stops.
const STEPS_PER_USE: usize = 20;
const MAX_SHAPES_SHOWN: usize = 4;
/// The memory that one node of a compiled pattern or template takes.
const NODE_BYTES: usize = 128;

pub(crate) struct SyntaxRules {
    scope: Scope,
    rules: Vec<Rule>,
    /// The literals and the rules as they were written, which hold all that `rules` refers to.
    source: Syntax,
    /// The size of `rules`.
    bytes: usize,
}

struct Rule {
    /// The pattern as it was written.
    shape: Syntax,
    pattern: Pattern,
    template: Template,
    variables: usize,
    occurrences: Vec<Occurrence>,
}

/// What a pattern variable matched: a sequence once for each ellipsis that it is under.
#[derive(Clone)]
pub(crate) enum Match {
    One(Syntax),
    /// The items of a list, for a variable that stands alone before an ellipsis.
    Run(Items, Range<usize>),
    Many(Vec<Match>),
}

/// The state of compiling one rule.
pub(crate) struct RuleCompiler<'a, 's> {
    pub expander: &'a mut Expander<'s>,
    pub scope: Scope,
    pub literals: &'a [Identifier],
    /// The ellipsis that the macro names, or `None` for `...`.
    pub ellipsis: Option<Identifier>,
    /// Each pattern variable, with the number of ellipses that it is under.
    pub variables: Vec<(Identifier, usize)>,
    /// Each place where the template uses one.
    pub occurrences: Vec<Occurrence>,
    pub nesting: usize,
    pub nodes: usize,
}

impl RuleCompiler<'_, '_> {
    pub fn is_ellipsis(&self, syntax: &Syntax) -> bool {
        match (syntax.identifier(), self.ellipsis) {
            (Some(identifier), _) if self.literals.contains(&identifier) => false,
            (identifier, Some(_)) => identifier == self.ellipsis,
            _ => self.expander.is_keyword(syntax, "...", self.scope),
        }
    }

    pub fn nested<T>(
        &mut self,
        span: Span,
        step: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.nesting >= MAX_RULE_DEPTH {
            return Err(Failure::limit(
                span,
                format!("a macro rule is nested more than {MAX_RULE_DEPTH} deep"),
            ));
        }
        self.nodes += 1;
        self.expander.count_expressions(1);
        self.expander.spend(1, span)?;
        self.nesting += 1;
        let result = evlis_syntax::recurse(|| step(self));
        self.nesting -= 1;
        result
    }
}

pub(crate) fn make(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Binding> {
    expander.flatten(form.operands)?;
    let ellipsis = form.operands.first().and_then(Syntax::identifier);
    let [literals, rules @ ..] = &form.operands[usize::from(ellipsis.is_some())..] else {
        return Err(form.malformed());
    };
    let literals: Option<Vec<_>> =
        literals.items().and_then(|items| items.iter().map(Syntax::identifier).collect());
    let (literals, scope) = (&literals.ok_or_else(|| form.malformed())?, form.scope);
    let mut nodes = 0;
    let rules = rules.iter().map(|rule| {
        let Some([pattern, template]) = rule.items() else {
            return Err(form.malformed_at(rule.span));
        };
        let ([_, items @ ..], tail) = pattern.spine() else {
            return Err(form.malformed_at(pattern.span));
        };
        let mut compiler = RuleCompiler {
            expander,
            scope,
            literals,
            ellipsis,
            variables: Vec::new(),
            occurrences: Vec::new(),
            nesting: 0,
            nodes: 0,
        };
        let (shape, pattern) = (pattern.clone(), compiler.list_pattern(items, tail, 0)?);
        let template = compiler.template(template, 0, false)?;
        nodes += compiler.nodes + 1;
        Ok(Rule {
            shape,
            pattern,
            template,
            variables: compiler.variables.len(),
            occurrences: compiler.occurrences,
        })
    });
    let rules = rules.collect::<Result<_>>()?;
    let source = Syntax::list(form.operands, form.span);
    let bytes = size_of::<SyntaxRules>() + nodes * NODE_BYTES;
    expander.runtime_mut().heap.note_external(bytes);
    Ok(Binding::Macro(Arc::new(SyntaxRules { scope, rules, source, bytes })))
}

impl SyntaxRules {
    pub(crate) fn trace(self: &Arc<Self>, collection: &mut Collection<'_>) {
        if collection.is_first_visit(Arc::as_ptr(self).addr()) {
            collection.bytes += self.bytes;
            collection.scope(self.scope);
            collection.syntax(&self.source);
        }
    }

    pub fn expand(
        &self,
        expander: &mut Expander<'_>,
        form: &Syntax,
        scope: Scope,
    ) -> Result<Syntax> {
        expander.spend(STEPS_PER_USE, form.span)?;
        let operands = Run::of_list(form).map(|whole| whole.after(1));
        for rule in &self.rules {
            let matches = vec![Match::Many(Vec::new()); rule.variables];
            let mut matcher =
                pattern::Matcher { expander, macro_scope: self.scope, scope, matches, matched: 0 };
            if let Some(operands) = operands
                && matcher.sequence(&rule.pattern, operands, form.span)?
            {
                let matches = matcher.matches;
                let matches = rule.occurrences.iter().map(|it| &matches[it.variable]);
                let output = rule.template.instantiate(expander, matches, self.scope, form.span)?;
                expander.report_expansion(self.scope, form, &output);
                return Ok(output);
            }
        }
        let name =
            form.head().map(|keyword| expander.show(keyword)).transpose()?.unwrap_or_default();
        // A built-in macro's patterns are hard to read, so its help's signature is shown instead.
        let shapes: Vec<_> = match self.scope {
            Scope::SYSTEM => Help::in_comments(BUILT_IN.source)
                .into_iter()
                .filter(|help| help.name() == name)
                .take(1)
                .map(|help| help.signature)
                .collect(),
            _ => self
                .rules
                .iter()
                .take(MAX_SHAPES_SHOWN)
                .map(|rule| expander.show(&rule.shape))
                .collect::<Result<_>>()?,
        };
        let hint = (!shapes.is_empty()).then(|| {
            format!(
                "`{name}` is used as {}",
                shapes.join(" or ").replace("(_", &format!("({name}"))
            )
        });
        Err(Failure::error(
            form.span,
            format!("no rule of this macro matches {}", expander.show(form)?),
        )
        .with_hint(hint))
    }
}
