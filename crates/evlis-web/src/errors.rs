//! Errors and their places, as JSON.

use evlis::{Error, ErrorKind, Limit, Location};
use evlis_engine::tools;
use serde_json::{Value, json};

use crate::program::NAME;

/// `program` is the text that has the name [`NAME`].
pub fn describe(error: &Error, program: &str) -> Value {
    let place = |location| place(location, program);
    // A lone call would only repeat the error's place.
    let calls = match error.backtrace() {
        [call] if call.count == 1 => &[],
        calls => calls,
    };
    let calls = calls.iter().map(|call| {
        json!({ "procedure": call.procedure, "count": call.count, "place": place(&call.location) })
    });
    let related = error.related().map(|(at, label)| json!({ "label": label, "place": place(at) }));
    json!({
        "kind": match error.kind() {
            ErrorKind::Exit(_) => "exit",
            ErrorKind::Limit => "limit",
            _ if tools::is_verbatim(error) => "verbatim",
            _ => "error",
        },
        "message": error.message(),
        "hint": hint(error),
        "place": error.location().map(place),
        "related": related,
        "calls": Vec::from_iter(calls),
    })
}

/// An error that the playground makes, for a limit of its own.
pub fn limit(message: &str) -> Value {
    json!({ "kind": "limit", "message": message, "calls": [] })
}

fn hint(error: &Error) -> Option<&str> {
    match error.limit() {
        Some(Limit::Fuel) => error.hint().or(Some("look for a loop that never ends")),
        Some(Limit::Heap) => error
            .hint()
            .or(Some("look for data that never stops growing; each run starts with an empty heap")),
        _ if error.message().contains("the sandbox does not allow") => {
            Some("a program in the playground has no files, processes or environment variables")
        }
        _ => error.hint(),
    }
}

/// A place in the program has a `range` in it, which stays within one line.
fn place(at: &Location, program: &str) -> Value {
    let (before, marked, after) = (
        &at.excerpt[..at.marked.start],
        &at.excerpt[at.marked.clone()],
        &at.excerpt[at.marked.end..],
    );
    let range = (at.file == NAME).then(|| {
        let mut lines = program.split_inclusive('\n');
        let earlier: usize = lines.by_ref().take(at.line - 1).map(units).sum();
        let on_line = lines.next().unwrap_or_default().chars().take(at.column - 1);
        let from = earlier + on_line.map(char::len_utf16).sum::<usize>();
        [from, from + units(marked)]
    });
    json!({
        "file": at.file,
        "line": at.line,
        "column": at.column,
        "excerpt": [before, marked, after],
        "range": range,
    })
}

/// The length in UTF-16 code units, by which JavaScript indexes strings.
fn units(text: &str) -> usize {
    text.chars().map(char::len_utf16).sum()
}
