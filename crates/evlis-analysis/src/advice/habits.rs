//! Explaining another language's comments, and another prompt's commands.

use evlis_runtime::Value;
use evlis_session::Session;
use evlis_syntax::Span;

use super::written::Call;
use crate::text::Text;

const LINE_COMMENT: &str = "a comment starts with `;`";
const BLOCK_COMMENT: &str = "a comment starts with `;`, or lies between `#|` and `|#`";

const ASKING: [&str; 7] = ["help", "?", ":h", ":?", ":help", ".help", "man"];
const LEAVING: [&str; 12] =
    ["exit", "quit", "bye", "q", ":q", ":q!", ":wq", ":quit", ":exit", ".exit", ".quit", "\\q"];

/// The hint for an unbound name that opens a comment, or is inside one.
pub(super) fn on_comment(session: &Session, name: &str, span: Span) -> Option<String> {
    let before = Text::around(session, span)?.before(span).text;
    let starts_line = before.rsplit('\n').next()?.trim().is_empty();
    let is_pascals = |list: Call<'_>| {
        list.head.text.starts_with('*') && list.operands.last().is_some_and(|it| it.text == "*")
    };
    let hint = match name {
        _ if before.ends_with('(') => return None,
        _ if ["/*", "<!--", "{-"].iter().any(|start| name.starts_with(start)) => BLOCK_COMMENT,
        _ if name.starts_with("//") || name.starts_with("--") && name.ends_with('-') => {
            LINE_COMMENT
        }
        _ if starts_line && (name.starts_with("--") || name.trim_matches('%').is_empty()) => {
            LINE_COMMENT
        }
        _ if Call::around(session, span).is_some_and(is_pascals) => BLOCK_COMMENT,
        _ => return None,
    };
    Some(hint.into())
}

/// The hint for unreadable text that starts with `#`.
pub(super) fn on_hash(before: &str, text: &str) -> Option<String> {
    let starts_line = before.rsplit('\n').next()?.is_empty();
    let rest = text.strip_prefix('#')?;
    let word = rest.split(|c: char| !c.is_alphanumeric()).next()?;
    // A mistyped number or boolean, such as `#b102` or `#fals`.
    let is_literal = word.chars().nth(1).is_some_and(|second| second.is_ascii_digit())
        || ["true", "false"].iter().any(|boolean| boolean.starts_with(word));
    match rest.chars().next() {
        None | Some(' ' | '\t' | '\r' | '\n' | '#') => Some(format!("{LINE_COMMENT}, not `#`")),
        Some(letter) if starts_line && letter.is_alphabetic() && !is_literal => {
            Some(format!("if this is not meant as code, {LINE_COMMENT}"))
        }
        _ => None,
    }
}

/// The hint for an unbound name that starts an input, and is a command at other prompts.
pub(super) fn on_command(session: &Session, name: &str, span: Span) -> Option<String> {
    let (source, ..) = session.sources.source_of(span)?;
    // Only the inputs at a terminal are numbered.
    let is_at_terminal = source.strip_prefix("<input")? != ">";
    let input = Text::around(session, span)?;
    let is_alone = input.text.trim() == name;
    let is_first = matches!(input.before(span).text.trim(), "" | "(");
    let name = &*name.to_lowercase();
    if !(is_alone || is_first && name.len() > 1) {
        None
    } else if LEAVING.contains(&name) {
        Some(how_to_leave(session))
    } else if !ASKING.contains(&name) {
        None
    } else if is_at_terminal {
        Some("type ,help for the commands, or ,doc NAME to see how to use a name".into())
    } else {
        Some(format!("type an expression to see its value; {}", how_to_leave(session)))
    }
}

/// The hint for the built-in `exit`, when it is named at a prompt and not called.
pub(super) fn on_value(session: &Session, value: Value) -> Option<String> {
    let code = evlis_vm::code_of(value.as_closure()?);
    let name = session.vm.runtime.symbols.name(code.info.name?);
    let is_exit = session.built_in_name(value).unwrap_or(name) == "exit" && !code.span.is_known();
    is_exit.then(|| how_to_leave(session))
}

fn how_to_leave(session: &Session) -> String {
    match session.bound_names().iter().any(|name| name == "exit") {
        true => "to leave, type (exit), with the parentheses, or press Ctrl-D".into(),
        false => "to leave, press Ctrl-D".into(),
    }
}
