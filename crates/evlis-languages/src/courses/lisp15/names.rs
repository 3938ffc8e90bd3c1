//! What an atom means, as a variable and as a function.
//!
//! The manual's `eval` knows only five functions, `QUOTE` and `COND`. Every other built-in name is
//! an *extra*, which gives way to the program's own use of the name. The association list is
//! searched for an extra only once the program has bound one.

use evlis_compiler::core::{Expr, Kind, Role};
use evlis_runtime::{Global, Value};
use evlis_session::{Result, Session};
use evlis_syntax::{Symbol, Syntax};

use super::alist;
use crate::kit::{Translation, pair_path, symbol_of};

const ELEMENTARY: [&str; 5] = ["CAR", "CDR", "CONS", "ATOM", "EQ"];
const CONSTANTS: [&str; 3] = ["T", "F", "NIL"];
const EXTRA_FORMS: [&str; 3] = ["AND", "OR", "FUNCTION"];

/// The atom's name. `NIL` has been read as `()`.
pub fn of_atom(t: &mut Translation<'_>, syntax: &Syntax) -> Option<Symbol> {
    match syntax.items() {
        Some([]) => Some(t.expander.symbols().intern("NIL")),
        _ => symbol_of(syntax),
    }
}

/// The atom as a value, which is its key in the association list.
pub fn key(t: &mut Translation<'_>, name: Symbol) -> Expr {
    if t.expander.name(name) == "NIL" { t.constant(Value::NULL) } else { t.symbol(name) }
}

/// The library's name for an extra function.
fn extra_function(t: &mut Translation<'_>, name: Symbol) -> Option<String> {
    let spelling = t.expander.name(name).to_owned();
    let built_in = format!("%lisp15:{spelling}");
    let is_built_in = t.session().expander.system.defines(&built_in);
    (is_built_in && !ELEMENTARY.contains(&&*spelling)).then_some(built_in)
}

fn is_extra(t: &mut Translation<'_>, name: Symbol) -> bool {
    let spelling = t.expander.name(name);
    CONSTANTS.contains(&spelling)
        || EXTRA_FORMS.contains(&spelling)
        || pair_path(spelling).is_some()
        || extra_function(t, name).is_some()
}

/// Evaluates `body`, having noted it if any of the `names` that are being bound is an extra.
pub fn binding(t: &mut Translation<'_>, names: &[Symbol], body: Expr) -> Expr {
    if !names.iter().any(|&name| is_extra(t, name)) {
        return body;
    }
    let noted = t.call_library("%lisp15-note-shadowing!", []).in_role(Role::Scaffold);
    t.sequence([noted, body]).in_role(Role::Scaffold)
}

/// Calls `search` on the name and the association list if any extra has been bound.
fn if_shadowing(t: &mut Translation<'_>, search: &str, name: Symbol, otherwise: Expr) -> Expr {
    let (flag, operands) = (t.library("%lisp15-shadowing"), [key(t, name), alist(t)]);
    let found = t.call_library(search, operands);
    t.choose(flag, found, otherwise)
}

/// The function that the association list has in place of an extra, or `#f`.
fn shadow(t: &mut Translation<'_>, name: Symbol) -> Expr {
    let none = t.constant(Value::FALSE);
    if_shadowing(t, "%lisp15-shadow", name, none)
}

pub fn variable(t: &mut Translation<'_>, name: Symbol) -> Expr {
    if let Some(local) = t.find(name) {
        return t.local(local.variable);
    }
    let atom = key(t, name);
    if CONSTANTS.contains(&t.expander.name(name)) {
        return if_shadowing(t, "%lisp15-constant", name, atom).in_role(Role::Scaffold);
    }
    let operands = [atom, alist(t)];
    t.call_library("%lisp15:%value", operands)
}

/// The global that holds the function of this name, or `#f` if there is none.
pub fn function_cell(t: &mut Translation<'_>, name: Symbol) -> Global {
    let global = t.global(name);
    if global.value.get() == Value::UNBOUND && !global.deferred.get() {
        global.value.set(Value::FALSE);
    }
    global
}

/// Whether the name is that of a built-in or `DEFINE`d function.
pub fn is_function(session: &mut Session, name: Symbol) -> bool {
    let mut t = Translation::new(session);
    function_cell(&mut t, name).value.get() != Value::FALSE
        || pair_path(t.expander.name(name)).is_some()
}

pub fn function(t: &mut Translation<'_>, name: Symbol) -> Expr {
    let (cell, spelling) = (function_cell(t, name), t.expander.name(name).to_owned());
    let defined = Kind::Global(cell).at(t.span);
    let meaning = if let Some(built_in) = extra_function(t, name) {
        let operands = [t.symbol(name), alist(t), defined.clone(), t.library(&built_in)];
        let searched = t.call_library("%lisp15-extra-function", operands);
        let flag = t.library("%lisp15-shadowing");
        t.choose(flag, searched, defined)
    } else if let Some(path) = pair_path(&spelling) {
        let [list, pair] = [(); 2].map(|()| t.expander.temporary());
        let body = t.follow(path, pair, |t, _| {
            let operands = [t.symbol(name), t.local(pair)];
            t.call_library("%lisp15-no-part", operands)
        });
        let made = t.procedure(Some(name), vec![list, pair], false, body).in_role(Role::Scaffold);
        let bound = shadow(t, name);
        let otherwise = t.either(bound, made);
        t.either(defined, otherwise)
    } else {
        let operands = [key(t, name), alist(t)];
        let bound = t.call_library("%lisp15-bound-function", operands);
        t.either(defined, bound)
    };
    Kind::Likely(cell, meaning.into()).at(t.span)
}

/// An extra special form, which is a call instead if the program has a function of that name.
pub fn unless_function(
    t: &mut Translation<'_>,
    keyword: &str,
    operands: &[Syntax],
    special: Expr,
) -> Result<Expr> {
    let name = t.expander.symbols().intern(keyword);
    let (cell, bound) = (function_cell(t, name), shadow(t, name));
    let own = t.either(Kind::Global(cell).at(t.span), bound);
    t.holding(own, |t, own| {
        // Translating the operands a second time would take exponential time when these nest.
        let parts = [t.local(own), t.quoted(&Syntax::list(operands, t.span))?, alist(t)];
        let call = t.call_library("%lisp15-apply-to-forms", parts);
        Ok(t.choose(t.local(own), call, special))
    })
}
