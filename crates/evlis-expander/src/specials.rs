//! The special forms that are written in Rust. The rest are macros in `library/built-in/`.

use evlis_compiler::core::Kind;
use evlis_library::Help;
use evlis_runtime::printer::MAX_IRRITANTS_SHOWN;
use evlis_syntax::{Datum, Span, Syntax};

use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::scope::{Binding, Scope};
use crate::{
    binding_forms, conditionals, import, include, library, procedural, quasiquote, racket, records,
    syntax_rules,
};

pub(crate) struct Special {
    pub name: &'static str,
    /// The right shape, for the message about a wrong one.
    shape: &'static str,
    pub handler: Handler,
    help: &'static str,
}

impl Special {
    /// For a form that the expander binds by itself, and that is in no table.
    pub const fn nameless(handler: Handler) -> Self {
        special("", "", handler, "")
    }

    /// Programs know `%prefix:name` as `name`.
    pub fn spelling(&self) -> &'static str {
        self.name.split_once(':').map_or(self.name, |parts| parts.1)
    }

    /// The usual way to get the form wrong.
    pub fn tip(&self) -> Option<String> {
        let tip = match self.name {
            "if" => {
                "`if` takes a test and one or two branches, with no `else`; to do several things in a branch, wrap them in (begin …)"
            }
            "let" | "let*" | "letrec" | "letrec*" => {
                "the bindings are a list of pairs, so even one has two sets of parentheses, as in ((x 1))"
            }
            "define" => {
                "a procedure's name goes inside the parentheses, with the body after them, as in (define (double x) (* 2 x))"
            }
            "cond" => {
                "each clause is a test and its result, in parentheses of its own, as in ((< x 0) 'negative)"
            }
            "lambda" => {
                "the parameters go in parentheses, with the body after them, as in (lambda (x) (* 2 x))"
            }
            "else" => {
                "`else` starts the last clause of `cond` or `case`, as in (else 0); `if` has none. Check too that the clause before it is closed"
            }
            "unquote" | "unquote-splicing" => {
                "a comma has a meaning only after a backquote; separate arguments with spaces"
            }
            _ => return None,
        };
        Some(tip.into())
    }
}

pub fn special_help() -> impl Iterator<Item = Help> {
    SPECIALS.iter().map(|&Special { name, shape, help, .. }| Help {
        signature: if shape.is_empty() { name.into() } else { format!("({name} {shape})") },
        text: help.into(),
        libraries: Vec::new(),
    })
}

type Expand<T> = fn(&mut Expander<'_>, Use<'_>) -> Result<T>;

#[derive(Clone, Copy)]
pub(crate) enum Handler {
    Expression(Expand<Kind>),
    /// Acts as a macro.
    Rewrite(Expand<Syntax>),
    /// Stands for a sequence of forms, which may be definitions.
    Splice(Expand<Vec<Syntax>>),
    /// Allowed only at top level.
    Declaration(Expand<()>),
    /// Describes a macro.
    Transformer(Expand<Binding>),
    Define,
    DefineSyntax,
    Module,
    /// Has a meaning only inside other forms.
    Auxiliary,
}

/// One occurrence of a special form.
#[derive(Clone, Copy)]
pub(crate) struct Use<'a> {
    pub special: &'static Special,
    pub keyword: &'a Syntax,
    pub operands: &'a [Syntax],
    pub span: Span,
    pub scope: Scope,
}

impl<'a> Use<'a> {
    pub fn of(special: &'static Special, form: &'a Syntax, scope: Scope) -> Result<Self> {
        let (items, tail) = form.spine();
        let parts =
            Self { special, keyword: &items[0], operands: &items[1..], span: form.span, scope };
        tail.map_or(Ok(parts), |_| Err(parts.malformed()))
    }

    pub fn malformed(&self) -> Failure {
        self.malformed_at(self.span)
    }

    pub fn malformed_at(&self, span: Span) -> Failure {
        let (name, shape) = (self.special.spelling(), self.special.shape);
        Failure::error(span.or(self.span), format!("malformed `{name}`: expected ({name} {shape})"))
            .with_hint(self.special.tip())
    }

    pub fn error(&self, complaint: &str) -> Failure {
        Failure::error(self.span, format!("`{}` {complaint}", self.special.spelling()))
    }
}

const fn special(
    name: &'static str,
    shape: &'static str,
    handler: Handler,
    help: &'static str,
) -> Special {
    Special { name, shape, handler, help }
}

use Handler::*;

#[rustfmt::skip]
pub(crate) static SPECIALS: &[Special] = &[
    special("quote", "datum", Expression(quote),
        "The datum itself, not evaluated. It is also written `'datum`."),
    special("quasiquote", "template", Expression(quasiquote::quasiquote),
        "Like `quote`, but the parts after `,` are evaluated, and those after `,@` are spliced in."),
    special("lambda", "(parameter ...) body ...", Expression(binding_forms::lambda),
        "A procedure that binds the parameters to its arguments and evaluates the body."),
    special("case-lambda", "((parameter ...) body ...) ...", Expression(binding_forms::case_lambda),
        "A procedure that runs the first clause that suits the number of its arguments."),
    special("set!", "name value", Expression(binding_forms::assign),
        "Gives an existing variable a new value."),
    special("let", "[name] ((variable value) ...) body ...", Expression(binding_forms::parallel),
        "Evaluates the body with new variables. With a name, the body can call itself to loop."),
    special("let*", "((variable value) ...) body ...", Expression(binding_forms::sequential),
        "Like `let`, but each value can use the variables before it."),
    special("letrec", "((variable value) ...) body ...", Expression(binding_forms::letrec),
        "Like `let`, but the values can be procedures that call each other."),
    special("letrec*", "((variable value) ...) body ...", Expression(binding_forms::letrec_star),
        "Like `letrec`, but the values are computed in order and can use earlier ones."),
    special("do", "((variable first [next]) ...) (test result ...) body ...", Expression(binding_forms::iterate),
        "Repeats the body and steps the variables until the test is true, then gives the result."),
    special("let-syntax", "((name transformer) ...) body ...", Expression(binding_forms::local_macros),
        "Evaluates the body with new macros."),
    special("letrec-syntax", "((name transformer) ...) body ...", Expression(binding_forms::local_macros),
        "Like `let-syntax`, but the macros can use each other."),
    special("if", "test consequent [alternative]", Expression(conditionals::branch),
        "Evaluates the consequent unless the test gives `#f`, and else the alternative."),
    special("when", "test expression ...", Expression(conditionals::one_armed),
        "Evaluates the expressions unless the test gives `#f`."),
    special("unless", "test expression ...", Expression(conditionals::one_armed),
        "Evaluates the expressions only if the test gives `#f`."),
    special("and", "test ...", Expression(conditionals::and),
        "Evaluates the tests until one gives `#f`, and gives the last value."),
    special("or", "test ...", Expression(conditionals::or),
        "Evaluates the tests until one is true, and gives its value."),
    special("cond", "(test expression ...) ... [(else expression ...)]", Expression(conditionals::cond),
        "Evaluates the expressions of the first clause whose test is true."),
    special("case", "key ((datum ...) expression ...) ... [(else expression ...)]", Expression(conditionals::case),
        "Evaluates the expressions of the first clause that lists the key's value."),
    special("syntax-error", "\"message\" irritant ...", Rewrite(syntax_error),
        "Reports a mistake as soon as it is expanded."),
    special("define-record-type", "name (constructor field ...) predicate (field accessor [modifier]) ...", Rewrite(records::define_record_type),
        "Defines a new type with named fields, and the procedures for it."),
    special("begin", "form ...", Splice(|_, form| Ok(form.operands.to_vec())),
        "Evaluates the forms in order, and gives the last value."),
    special("include", "\"file\" ...", Splice(|expander, form| include::read_files(expander, form.operands, false)),
        "Stands for the forms in the files, which are sought beside this one."),
    special("include-ci", "\"file\" ...", Splice(|expander, form| include::read_files(expander, form.operands, true)),
        "Like `include`, but names are folded to lower case."),
    special("cond-expand", "(requirement form ...) ...", Splice(|expander, form| include::choose_clause(expander, form.operands)),
        "Stands for the forms of the first clause whose features or libraries are present."),
    special("define", "name value) or (define (name parameter ...) body ...", Define,
        "Makes a variable, or a procedure."),
    special("define-syntax", "name transformer", DefineSyntax,
        "Makes a macro."),
    special("syntax-rules", "[ellipsis] (literal ...) (pattern template) ...", Transformer(syntax_rules::make),
        "A macro that rewrites a form by the first rule whose pattern matches it."),
    special("%pattern-variable", "holder (ellipsis ...)", Transformer(procedural::pattern_variable), ""),
    special("%define-generated", "name value", Rewrite(records::define_generated), ""),
    special("%r6rs:let-syntax", "((name transformer) ...) form ...", Expression(binding_forms::local_macros), ""),
    special("%r6rs:letrec-syntax", "((name transformer) ...) form ...", Expression(binding_forms::local_macros), ""),
    special("%module", "[name] (export ...) form ...", Module, ""),
    special("%racket:define", "name value", Rewrite(racket::define), ""),
    special("%racket:lambda", "(parameter ...) body ...", Rewrite(racket::lambda), ""),
    special("%racket:require", "specification ...", Splice(racket::require), ""),
    special("%racket:module", "name language form ...", Splice(racket::submodule), ""),
    special("%racket:module+", "name form ...", Expression(racket::out_of_module), ""),
    special("%racket:provide", "specification ...", Expression(racket::out_of_module), ""),
    special("%racket:run", "name", Expression(racket::out_of_module), ""),
    special("import", "import-set ...", Declaration(import::import),
        "Makes the names of libraries available."),
    special("define-library", "(name ...) declaration ...", Declaration(library::define_library),
        "Defines a library from `export`, `import`, `begin` and `include` declarations."),
    special("else", "", Auxiliary,
        "Starts the clause that is taken when no other is."),
    special("=>", "", Auxiliary,
        "In a clause, passes the value of the test to the procedure after it."),
    special("_", "", Auxiliary,
        "In a pattern, matches anything."),
    special("...", "", Auxiliary,
        "In a pattern or a template, repeats what comes before it."),
    special("unsyntax", "expression", Auxiliary,
        "Inside `quasisyntax`, is replaced by the value. It is also written `#,`."),
    special("unsyntax-splicing", "expression", Auxiliary,
        "Inside `quasisyntax`, is replaced by the items of the value. It is also written `#,@`."),
    special("unquote", "expression", Auxiliary,
        "Inside `quasiquote`, is replaced by the value. It is also written `,`."),
    special("unquote-splicing", "expression", Auxiliary,
        "Inside `quasiquote`, is replaced by the items of the value. It is also written `,@`."),
];

fn quote(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Kind> {
    let [datum] = form.operands else { return Err(form.malformed()) };
    expander.quoted(datum)
}

fn syntax_error(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Syntax> {
    let [Syntax { datum: Datum::String(message), .. }, irritants @ ..] = form.operands else {
        return Err(form.malformed());
    };
    let mut message = message.to_string();
    for irritant in irritants.iter().take(MAX_IRRITANTS_SHOWN) {
        message = message + " " + &expander.show(irritant)?;
    }
    Err(Failure::error(form.span, message))
}
