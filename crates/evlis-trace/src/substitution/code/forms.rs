//! The forms that have rules of their own. A form is given its kind only if it has the right shape,
//! so code that knows the kind can index its items freely.

use evlis_syntax::{Datum, LITERAL_PREFIX, Symbol, Syntax};

use super::{Code, first_word, is_word, symbol_of};
use crate::substitution::Run;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Constant,
    Variable,
    Quasiquote,
    Lambda,
    Define,
    Set,
    If,
    Cond,
    Case,
    And,
    Or,
    /// `when` or `unless`.
    When,
    Begin,
    /// `(let () …)`, which may have definitions.
    Block,
    Let,
    NamedLet,
    LetStar,
    Letrec,
    Local,
    Do,
    Delay,
    ConsStream,
    Call,
    /// Any other syntax. Its parts that the engine evaluates are rewritten in asides.
    Macro,
}

/// A definition in a [`Form::Block`], a [`Form::Local`] or a [`Form::Letrec`].
pub struct Definition {
    pub name: Symbol,
    pub syntax: Syntax,
    /// The indices that lead to it from the form.
    pub path: Vec<usize>,
}

/// The parts of the form that makes a procedure.
pub struct Procedure {
    pub parameters: Vec<Symbol>,
    pub has_rest: bool,
    pub body: Vec<Syntax>,
}

fn are_names(formals: &Syntax) -> bool {
    let (required, rest) = formals.spine();
    required.iter().chain(rest).all(|it| it.identifier().is_some())
}

/// Whether it is a list of lists, each a name and then from one to `most` expressions.
fn are_bindings(list: &Syntax, most: usize) -> bool {
    let is_binding = |binding: &Syntax| match binding.items() {
        Some([name, rest @ ..]) => name.identifier().is_some() && (1..=most).contains(&rest.len()),
        _ => false,
    };
    list.items().is_some_and(|bindings| bindings.iter().all(is_binding))
}

fn are_clauses(clauses: &[Syntax], fewest: usize) -> bool {
    clauses.iter().all(|clause| clause.items().is_some_and(|items| items.len() >= fewest))
}

/// The names that a list of bindings binds.
pub fn bound_names(bindings: &Syntax) -> Vec<Symbol> {
    bindings.parts().iter().filter_map(|binding| symbol_of(binding.head()?)).collect()
}

impl Code {
    /// Whether it is that keyword, and not a variable that shadows it.
    fn is_auxiliary(&self, run: Run<'_>, syntax: &Syntax, word: &str) -> bool {
        is_word(run, syntax, word) && self.facts.about(syntax.span).is_empty()
    }

    pub fn is_else(&self, run: Run<'_>, clause: &Syntax) -> bool {
        self.is_auxiliary(run, &clause.parts()[0], "else")
    }

    pub fn has_receiver(&self, run: Run<'_>, clause: &Syntax) -> bool {
        matches!(clause.parts(), [_, arrow, _] if self.is_auxiliary(run, arrow, "=>"))
    }

    /// The form's keyword, or nothing if it is a call or a use of one of the program's macros.
    fn keyword<'a>(&self, run: Run<'a>, form: &Syntax) -> &'a str {
        let Some((head, name)) = form.head().and_then(|it| Some((it, symbol_of(it)?))) else {
            return "";
        };
        let is_taken = self.macros.contains(&name) || self.facts.is_call(form.span, head.span);
        if is_taken && head.span.is_known() { "" } else { run.name(name) }
    }

    pub fn is_definition(&self, run: Run<'_>, form: &Syntax) -> bool {
        let word = self.keyword(run, form);
        word.starts_with("define") || word == "struct"
    }

    /// Whether the forms end in an expression, and have only definitions that can be lifted.
    fn is_body(&self, run: Run<'_>, forms: &[Syntax]) -> bool {
        forms.last().is_some_and(|last| !self.is_definition(run, last))
            && self.are_liftable(run, forms)
    }

    /// This looks no deeper than each definition's header, so it takes no recursion.
    fn are_liftable(&self, run: Run<'_>, forms: &[Syntax]) -> bool {
        let mut definitions = forms.iter().filter(|form| self.is_definition(run, form));
        definitions.all(|form| first_word(run, form) == "define" && is_plain_definition(run, form))
    }

    pub fn form(&self, run: Run<'_>, syntax: &Syntax) -> Form {
        let (head, operands) = match &syntax.datum {
            Datum::Identifier(it) if !is_literal(run, it.name) => return Form::Variable,
            Datum::List(items) if !items.is_empty() => (&items[0], &items[1..]),
            Datum::Dotted(_) | Datum::Labelled(..) => return Form::Macro,
            _ => return Form::Constant,
        };
        let Some(name) = symbol_of(head) else { return Form::Call };
        let is_body = |forms: &[Syntax]| self.is_body(run, forms);
        let are_bodies = |clauses: &[Syntax]| {
            clauses.iter().all(|it| it.parts().len() == 1 || is_body(&it.parts()[1..]))
        };
        match (self.keyword(run, syntax), operands) {
            ("", _) if self.macros.contains(&name) => Form::Macro,
            ("", _) => Form::Call,
            _ if self.structures.contains(&name) => Form::Call,
            _ if is_literal(run, name) => Form::Constant,
            ("quote", [_]) => Form::Constant,
            ("quasiquote", [_]) => Form::Quasiquote,
            ("lambda" | "λ", [formals, body @ ..]) if is_plain(run, formals) && is_body(body) => {
                Form::Lambda
            }
            ("define", [target, body @ ..])
                if is_plain_definition(run, syntax)
                    && (target.head().is_none() || is_body(body)) =>
            {
                Form::Define
            }
            ("set!", [name, _]) if name.identifier().is_some() => Form::Set,
            ("if", [_, _] | [_, _, _]) => Form::If,
            ("cond", clauses) if are_clauses(clauses, 1) && are_bodies(clauses) => Form::Cond,
            ("case", [_, clauses @ ..]) if are_clauses(clauses, 2) && are_bodies(clauses) => {
                Form::Case
            }
            ("and", _) => Form::And,
            ("or", _) => Form::Or,
            ("when" | "unless", [_, body @ ..]) if is_body(body) => Form::When,
            ("begin", [_, ..]) => Form::Begin,
            ("let", [name, bindings, body @ ..])
                if name.identifier().is_some() && are_bindings(bindings, 1) && is_body(body) =>
            {
                Form::NamedLet
            }
            (word @ ("let" | "let*" | "letrec" | "letrec*"), [bindings, body @ ..])
                if are_bindings(bindings, 1) && is_body(body) =>
            {
                match word {
                    _ if bindings.parts().is_empty() => Form::Block,
                    "let" => Form::Let,
                    "let*" => Form::LetStar,
                    _ => Form::Letrec,
                }
            }
            ("local", [definitions, body @ ..])
                if let Some(forms) = definitions.items()
                    && forms.iter().all(|form| self.is_definition(run, form))
                    && self.are_liftable(run, forms)
                    && is_body(body) =>
            {
                Form::Local
            }
            ("do", [specs, ending, ..])
                if are_bindings(specs, 2) && ending.items().is_some_and(|it| !it.is_empty()) =>
            {
                Form::Do
            }
            ("delay", [_]) => Form::Delay,
            ("cons-stream", [_, _]) => Form::ConsStream,
            _ => Form::Macro,
        }
    }

    /// The names that the definitions among the forms define.
    pub fn defined_in(&self, run: Run<'_>, forms: &[Syntax]) -> Vec<Symbol> {
        let definitions = forms.iter().filter(|form| self.is_definition(run, form));
        definitions.filter_map(|form| super::defined_name(form.parts().get(1)?)).collect()
    }

    pub fn definitions(&self, run: Run<'_>, form: Form, syntax: &Syntax) -> Vec<Definition> {
        let (items, start) = match form {
            Form::Block => (syntax.parts(), &[][..]),
            Form::Local | Form::Letrec => (syntax.parts()[1].parts(), &[1][..]),
            _ => return Vec::new(),
        };
        let definitions = items.iter().enumerate().filter_map(|(index, item)| {
            let name = match form {
                Form::Letrec => symbol_of(item.head()?)?,
                _ => self.defined_in(run, std::slice::from_ref(item)).pop()?,
            };
            Some(Definition { name, syntax: item.clone(), path: [start, &[index]].concat() })
        });
        definitions.collect()
    }

    /// The procedure that the form makes, if it is one with plain parameters.
    pub fn procedure(&self, run: Run<'_>, syntax: &Syntax) -> Option<Procedure> {
        let items = syntax.parts();
        let (required, rest, body) = match self.form(run, syntax) {
            Form::Lambda => (items[1].spine().0, items[1].spine().1, &items[2..]),
            Form::Define => (items[1].spine().0.get(1..)?, items[1].spine().1, &items[2..]),
            Form::NamedLet => {
                let (parameters, body) = (bound_names(&items[2]), items[3..].to_vec());
                return Some(Procedure { parameters, has_rest: false, body });
            }
            _ => return None,
        };
        let parameters = required.iter().chain(rest).filter_map(symbol_of).collect();
        Some(Procedure { parameters, has_rest: rest.is_some(), body: body.to_vec() })
    }
}

/// Whether the reader has made the name up, for one of Racket's literals.
pub fn is_literal(run: Run<'_>, name: Symbol) -> bool {
    run.name(name).starts_with(LITERAL_PREFIX)
}

/// Whether the parameters are all names, with none that is optional or a keyword.
fn is_plain(run: Run<'_>, formals: &Syntax) -> bool {
    let is_marker = |name| run.name(name).starts_with('#') || is_literal(run, name);
    are_names(formals) && !formals.parts().iter().filter_map(symbol_of).any(is_marker)
}

fn is_plain_definition(run: Run<'_>, form: &Syntax) -> bool {
    match form.parts() {
        [_, name, _] if name.identifier().is_some() => true,
        [_, header, _, ..] => header.head().is_some() && is_plain(run, header),
        _ => false,
    }
}
