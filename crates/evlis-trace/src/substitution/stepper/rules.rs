//! The rules of the forms that choose and sequence. No test is looked at: each rule is applied
//! because the engine has moved on to code that only this rule leads to.

use evlis_syntax::{Span, Syntax};

use super::Stepper;
use crate::substitution::code::{Form, contains, ends_in_unquote, first_word};
use crate::substitution::terms::{Brackets, Term};
use crate::substitution::{Result, Run};

pub enum Found {
    /// The expression on top has been reduced to it.
    Whole,
    /// It is the next part to be evaluated, at this path.
    Part(Vec<usize>),
    Elsewhere,
}

fn index_of(syntax: &Syntax, target: Span) -> Option<usize> {
    syntax.parts().iter().position(|part| contains(part.span, target))
}

/// The path to `target`, if it is at most `depth` lists down.
fn path_to(run: Run<'_>, mut syntax: &Syntax, target: Span, depth: usize) -> Found {
    let mut path = Vec::new();
    while let Some(index) = index_of(syntax, target).filter(|_| path.len() < depth) {
        // A term has more in it than the syntax: a dot, a prefix after one, or a vector's `#`.
        let is_tail = syntax.spine().1.is_some() && index + 1 == syntax.parts().len();
        match syntax.head() {
            Some(_) if ends_in_unquote(run, syntax) && index + 1 == syntax.parts().len() => {
                path.extend([index, 1]);
            }
            Some(_) => path.push(index + usize::from(is_tail)),
            None => path.extend([1, index]),
        }
        syntax = &syntax.parts()[index];
        if syntax.span == target {
            return Found::Part(path);
        }
    }
    Found::Elsewhere
}

/// A copy of the list without its item at `index`.
pub fn without(list: &Syntax, index: usize) -> Syntax {
    let items = list.parts();
    Syntax::list([&items[..index], &items[index + 1..]].concat(), list.span)
}

impl Stepper {
    /// Reduces the expression on top until the code at `target` is all of it, or its next part.
    pub(super) fn find(&mut self, run: Run<'_>, target: Span) -> Result<Found> {
        loop {
            let syntax = self.top().syntax.clone();
            if syntax.span == target {
                return Ok(Found::Whole);
            } else if self.top().built_in.is_some() || self.top().form == Form::Macro {
                return Ok(Found::Elsewhere);
            } else if !self.approach(run, target)? {
                let depth = match self.top().form {
                    Form::Quasiquote => usize::MAX,
                    Form::Let | Form::LetStar | Form::Letrec | Form::Local | Form::Do => 3,
                    Form::Cond | Form::Block => 2,
                    Form::Lambda | Form::Delay | Form::NamedLet | Form::Constant => 0,
                    _ => 1,
                };
                return Ok(match path_to(run, &syntax, target, depth) {
                    // A `do` variable with no step is its own next value.
                    Found::Part(path)
                        if let (Form::Do, &[1, at, 0]) = (self.top().form, &path[..]) =>
                    {
                        Found::Part(vec![1, at, 1])
                    }
                    Found::Part(path) if self.is_place_of_operand(run, &path) => Found::Part(path),
                    _ => Found::Elsewhere,
                });
            }
        }
    }

    /// A macro's use that the engine has not reported as a whole is not entered.
    fn is_place_of_operand(&self, run: Run<'_>, path: &[usize]) -> bool {
        let top = self.top();
        match (top.form, path) {
            (Form::Block, &[index, _]) => {
                self.writer.code.form(run, &top.syntax.parts()[index]) == Form::Define
            }
            _ => true,
        }
    }

    /// Makes one reduction that must come before the code at `target` runs, if there is one.
    pub(super) fn approach(&mut self, run: Run<'_>, target: Span) -> Result<bool> {
        let (syntax, form) = (self.top().syntax.clone(), self.top().form);
        let Some(index) = index_of(&syntax, target) else { return Ok(false) };
        let items = syntax.parts();
        match (form, index) {
            _ if self.unwrap(run) => {}
            (Form::If, 2) => self.keep(run, &[], 2..3, "the test is true"),
            (Form::If, 3) => self.keep(run, &[], 3..4, "the test is false"),
            (Form::When, 2..) => {
                let is_when = first_word(run, &syntax) == "when";
                let rule = if is_when { "the test is true" } else { "the test is false" };
                self.keep(run, &[], 2..items.len(), rule);
            }
            (Form::Cond, 2..) => self.drop_item(run, 1, "a false clause drops out"),
            (Form::Cond, 1) if index_of(&items[1], target) != Some(0) => {
                self.take_clause(run, 1, &[1, 0], "the test is true");
            }
            (Form::Case, 2..) => {
                let is_else = self.writer.code.is_else(run, &items[index]);
                let rule = if is_else { "only `else` matches" } else { "a clause matches" };
                self.take_clause(run, index, &[1], &marked(rule));
            }
            (Form::And, 2..) => {
                self.drop_operand(run, 1, &marked("a true operand of `and` drops out"))
            }
            (Form::Or, 2..) => {
                self.drop_operand(run, 1, &marked("a false operand of `or` drops out"))
            }
            (Form::Begin, 2..) => self.drop_operand(run, 1, "go on to the next expression"),
            (Form::Block, 3..) if !self.writer.code.is_definition(run, &items[2]) => {
                self.drop_operand(run, 2, "go on to the next expression");
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Reduces a form that has only its body left. The engine may not report that as a step.
    pub(super) fn unwrap(&mut self, run: Run<'_>) -> bool {
        let (syntax, form) = (self.top().syntax.clone(), self.top().form);
        let items = syntax.parts();
        match form {
            Form::And | Form::Or | Form::Begin if items.len() == 2 => {
                self.keep(run, &[], 1..2, "only one expression is left");
            }
            Form::Cond if items.len() > 1 && self.writer.code.is_else(run, &items[1]) => {
                let length = items[1].parts().len();
                if length == 1 {
                    return false;
                }
                self.keep(run, &[1], 1..length, &marked("take the `else` clause"));
            }
            Form::Block | Form::Local
                if self.writer.code.definitions(run, form, &syntax).is_empty() =>
            {
                self.keep(run, &[], 2..items.len(), "there is nothing to bind");
            }
            _ => return false,
        }
        true
    }

    /// The forms as one expression, with the term of each.
    pub(super) fn sequence(&self, run: Run<'_>, forms: &[Syntax]) -> Syntax {
        let span = Span { start: forms[0].span.start, end: forms[forms.len() - 1].span.end };
        match forms {
            [only] => only.clone(),
            _ if self.writer.code.defined_in(run, forms).is_empty() => {
                self.keywords().begin(forms, span)
            }
            _ => self.keywords().block(forms, span),
        }
    }

    /// The term of a [`Self::sequence`], given those of its forms.
    pub(super) fn sequence_term(&mut self, sequence: &Syntax, forms: &[Term]) -> Term {
        let terms = &mut self.writer.terms;
        match forms {
            [only] => *only,
            _ if sequence.parts().len() == forms.len() + 1 => terms.call("begin", forms),
            _ => {
                let bindings = terms.list(Brackets::Round, &[]);
                terms.call("let", &[&[bindings], forms].concat())
            }
        }
    }

    /// Reduces the expression on top to some items of its list at `path`.
    fn keep(&mut self, run: Run<'_>, path: &[usize], range: std::ops::Range<usize>, rule: &str) {
        let top = self.top();
        let list = path.iter().fold(&top.syntax, |list, &index| &list.parts()[index]);
        let sequence = self.sequence(run, &list.parts()[range.clone()]);
        let terms: Vec<_> = self.writer.terms.items(self.writer.terms.at(top.term, path)).collect();
        let term = self.sequence_term(&sequence, &terms[range]);
        self.rewrite(run, sequence, term, rule);
    }

    fn drop_item(&mut self, run: Run<'_>, index: usize, rule: &str) {
        let (syntax, term) = (without(&self.top().syntax, index), self.top().term);
        let term = self.writer.terms.edit(term, &[], |items| _ = items.remove(index));
        let has_names = self.top().has_names;
        self.rewrite(run, syntax, term, rule);
        self.top_mut().has_names = has_names;
    }

    /// Drops the first operand, and the form around the others too if only one is left.
    fn drop_operand(&mut self, run: Run<'_>, index: usize, rule: &str) {
        if self.top().syntax.parts().len() == index + 2 {
            self.keep(run, &[], index + 1..index + 2, rule);
        } else {
            self.drop_item(run, index, rule);
        }
    }

    /// `subject` is the path to the value that a `=>` clause passes on.
    fn take_clause(&mut self, run: Run<'_>, index: usize, subject: &[usize], rule: &str) {
        let (syntax, term) = (self.top().syntax.clone(), self.top().term);
        let clause = &syntax.parts()[index];
        if !self.writer.code.has_receiver(run, clause) {
            return self.keep(run, &[index], 1..clause.parts().len(), rule);
        }
        let parts = [&[index, 2], subject].map(|path| self.writer.terms.at(term, path));
        let call = self.writer.terms.list(Brackets::Round, &parts);
        let operands = [clause.parts()[2].clone(), Syntax::list([], Span::NONE)];
        self.reduce(call, &marked(&format!("{rule}, and `=>` passes its value on")), Vec::new());
        self.continue_with_call(Syntax::list(operands, clause.span));
    }

    /// Goes on with a call that the program did not write.
    pub(super) fn continue_with_call(&mut self, call: Syntax) {
        let top = self.top_mut();
        (top.syntax, top.form, top.built_in) = (call, Form::Call, None);
    }
}

/// The sentence, with what is between backquotes marked as code.
pub fn marked(sentence: &str) -> String {
    sentence.replace('`', crate::text::CODE_MARK.encode_utf8(&mut [0; 4]))
}
