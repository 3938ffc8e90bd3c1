//! Explaining calls that have gone wrong.

use evlis_runtime::Value;
use evlis_syntax::Span;
use evlis_syntax::outline::PieceKind;

use evlis_session::{Advice, Session};

use super::written::{Call, Local};
use super::{infix, order};
use crate::help;
use crate::text::{Text, header_of};

pub(super) fn on_non_procedure(session: &Session, span: Span) -> Option<String> {
    let call = Text::at(session, span)?;
    let items = call.items();
    let (first, head) = (items.first()?, items.first()?.brief());
    let written = Call::at(session, span)?;
    let before = Text::around(session, span)?.before(span);
    let touching = before
        .pieces()
        .last()
        .filter(|piece| piece.kind == PieceKind::Symbol && piece.range.end == before.text.len());
    Some(match (&items[1..], first.pieces().next()?.kind) {
        _ if let Some(name) = touching => {
            format!(
                "the name goes inside the parentheses: write ({} {}",
                &before.text[name.range],
                call.brief().trim_start_matches('(')
            )
        }
        _ if let Some(hint) = infix::on_call(&written, true) => hint,
        ([], _) => format!(
            "parentheses always mean a call; for the value itself, write {head} without them"
        ),
        (_, PieceKind::Constant | PieceKind::String) => {
            format!("parentheses always mean a call; for a list, quote it: '{}", call.brief())
        }
        (_, PieceKind::Open) => format!(
            "the outer parentheses call the result of {head}; to do several things in turn, use `begin`"
        ),
        (_, PieceKind::Symbol)
            if !evlis_expander::is_public_name(&head)
                && let Some(hint) = order::on_parameter(&written, &head) =>
        {
            format!("`{head}` is not a procedure here; {hint}")
        }
        (_, PieceKind::Symbol)
            if matches!(written.local(&head), Some(Local::Value(_)))
                && !session.bound_names().contains(&head) =>
        {
            format!("`{head}` is not a procedure here; to make a list, write (list {head} …)")
        }
        (_, PieceKind::Symbol)
            if super::names::names_in_form(before).contains(&first.text)
                && session.bound_names().contains(&head) =>
        {
            format!(
                "if `{head}` is also the name of a variable here, that hides the procedure; rename the variable"
            )
        }
        // The operator may be fine: a course's `map` fails like this when given a non-procedure.
        (_, PieceKind::Symbol) => {
            format!("`{head}`, or something that it was given to call, is not a procedure here")
        }
        _ => return None,
    })
}

/// A record's constructor has no source of its own, so its header is sought in the caller's file.
fn constructor_header(file: Text<'_>, name: &str) -> Option<(String, Span)> {
    let definitions = file
        .text
        .match_indices("(define-record-type")
        .map(|(at, _)| file.part(at..file.text.len()));
    let mut headers = definitions.filter_map(|definition| definition.items().get(2).copied());
    let header =
        headers.find(|header| header.items().first().is_some_and(|first| first.text == name))?;
    Some((header.brief(), header.whole()))
}

/// The hint for a header that [`header_of`] made with this name, or with none.
pub(crate) fn how_to_call(name: Option<&str>, header: &str) -> String {
    match name {
        Some(_) => format!("call it as {header}"),
        None => format!(
            "its parameters are {}, so it needs one argument for each",
            header.replace("( ", "(")
        ),
    }
}

pub(super) fn on_wrong_count(session: &Session, procedure: Value, call: Span) -> Advice {
    let Some(code) = procedure.as_closure().map(evlis_vm::code_of) else {
        return Advice::default();
    };
    if evlis_vm::Vm::clause_for(code, 1).is_some()
        && let Some(hint) = Call::at(session, call).and_then(|call| infix::on_operands(&call))
    {
        return Some(hint).into();
    }
    let name = session
        .built_in_name(procedure)
        .or(code.info.name.map(|name| session.vm.runtime.symbols.name(name)));
    let spelling = name.unwrap_or_default();
    let written = header_of(session, spelling, code.span)
        .or_else(|| constructor_header(Text::around(session, call)?, spelling));
    let (header, related) = match written {
        Some((header, span)) => (Some(header), Some((span, "its parameters are here".to_owned()))),
        None if code.span.is_known() || matches!(code.kind, evlis_vm::CodeKind::Host(_)) => {
            (None, None)
        }
        None => (help::signature_of(session, spelling, code.arity), None),
    };
    Advice { hint: header.map(|header| how_to_call(name, &header)), related }
}

pub(super) fn on_other(message: &str) -> Option<String> {
    if message.contains("is out of range for length") {
        Some("indices start at 0, so the last is one less than the length".into())
    } else if message.contains("used before its definition") {
        Some("the definitions in a body run in order; move this one's above its use".into())
    } else {
        None
    }
}
