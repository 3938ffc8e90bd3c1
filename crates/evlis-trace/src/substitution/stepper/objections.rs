//! Noticing where substitution stops being a true account of the program.

use evlis_runtime::Value;
use evlis_session::Model;
use evlis_syntax::Span;

use super::Stepper;
use super::rules::marked;
use crate::pass::source_text;
use crate::substitution::code::{Fact, Form, Procedure, contains, first_word};
use crate::substitution::writer::spelled;
use crate::substitution::{Result, Run, raise_objection};
use crate::text::{clip, code};

const MAX_NAME_COLUMNS: usize = 60;
const MUTATES: &str = "changes an object, of which substitution has made copies";

/// The procedures and forms that act on their continuation.
const CONTROL: [&str; 16] = [
    "call/cc",
    "call-with-current-continuation",
    "call/ec",
    "call/1cc",
    "call-with-escape-continuation",
    "call-with-composable-continuation",
    "within-continuation",
    "let/cc",
    "let/ec",
    "shift",
    "reset",
    "guard",
    "with-handlers",
    "with-exception-handler",
    "parallel-execute",
    "amb",
];

/// The start of the first source that an engine reads.
const PROGRAM: Span = Span { start: 1, end: 1 };

pub fn check_language(run: Run<'_>) -> Result<()> {
    let language = run.session.description();
    let reason = if language.model == Model::AssociationList {
        "has dynamic scope, so a variable's value depends on the caller, and not on the text"
    } else if language.name == "scheme--" {
        "passes arguments by need, so their uses share one evaluation, which copies cannot show"
    } else {
        return Ok(());
    };
    raise_objection(PROGRAM, format!("{} {reason}", code(language.name)))
}

/// Objects to a built-in procedure or form whose name shows that it is outside the model.
fn check_name(name: &str, span: Span) -> Result<()> {
    let reason = match name {
        "set!" => return Ok(()),
        "fluid-let" | "parameterize" => "changes what a name means while its body runs",
        "mu" => "has dynamic scope, so its variables' values depend on the caller",
        _ if name.ends_with('!') => MUTATES,
        _ if CONTROL.contains(&name) => "lets control jump, which no rewriting in place can show",
        _ => return Ok(()),
    };
    raise_objection(span, format!("{} {reason}", code(&clip(name, MAX_NAME_COLUMNS))))
}

impl Stepper {
    /// Checks the expression on top, which the engine has just started on.
    pub(super) fn check_form(&self, run: Run<'_>) -> Result<()> {
        let (syntax, span) = (&self.top().syntax, self.top().syntax.span);
        if self.top().form != Form::Macro || self.writer.code.is_definition(run, syntax) {
            return Ok(());
        } else if !self.writer.code.is_own_macro(syntax) {
            check_name(first_word(run, syntax), span)?;
        }
        // The calls in the template of one of the program's macros make no events.
        self.writer.code.facts.about(span).iter().try_for_each(|&fact| match fact {
            Fact::ReadsGlobal(name, place)
                if !contains(span, place)
                    && source_text(run.session, place) == run.name(name)
                    && !self.writer.code.top_level_names.contains(run.name(name)) =>
            {
                check_name(run.name(name), span)
            }
            _ => Ok(()),
        })
    }

    /// Checks a call of a built-in, which has these names.
    pub(super) fn check_call(
        &self,
        run: Run<'_>,
        names: [&str; 2],
        arguments: &[Value],
    ) -> Result<()> {
        let (span, frame) = (self.top().syntax.span, self.top().frame);
        names.into_iter().try_for_each(|name| check_name(name, span))?;
        if self.writer.code.modifiers.contains(names[0]) {
            return raise_objection(span, format!("{} {MUTATES}", code(names[0])));
        }
        let has_frame_objects = run.session.description().name == "cs61a";
        if names.contains(&"eval") && has_frame_objects && !run.seen.is_top_level(frame) {
            return raise_objection(
                span,
                marked("`eval` can read variables that have been substituted away"),
            );
        }
        // As in `(for-each set-car! pairs values)`.
        let passed = arguments.iter().filter(|&&it| run.seen.closure(it).is_none());
        let mut passed = passed.filter_map(|&it| run.seen.built_in_name(run.session, it));
        passed.try_for_each(|name| check_name(&name, span))
    }

    /// Where definitions are made as a body runs, a second one of a name assigns it.
    pub(super) fn check_body(&self, run: Run<'_>, procedure: &Procedure) -> Result<()> {
        let mut names = procedure.parameters.clone();
        for form in procedure.body.iter().filter(|_| run.session.description().binds_names_late) {
            for name in self.writer.code.defined_in(run, std::slice::from_ref(form)) {
                if names.contains(&name) {
                    let name = code(&spelled(run, name));
                    return raise_objection(form.span, format!("defining {name} again assigns it"));
                }
                names.push(name);
            }
        }
        Ok(())
    }
}
