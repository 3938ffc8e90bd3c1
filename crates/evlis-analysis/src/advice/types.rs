//! Explaining an argument of the wrong type.

use evlis_runtime::{Condition, List, Types, Value};
use evlis_session::Session;
use evlis_syntax::Span;

use super::written::{Call, Local, definition, spell};
use super::{OPERATORS, order};

const COMPARISONS: [&str; 5] = ["=", "<", ">", "<=", ">="];

/// The procedures that people expect to take a list, and that take its items.
const VARIADIC: [&str; 10] =
    ["+", "*", "max", "min", "gcd", "lcm", "<", ">", "string-append", "vector-append"];

/// The procedures that take a sequence and then an index.
const INDEXERS: [&str; 6] =
    ["list-ref", "list-tail", "list-head", "vector-ref", "string-ref", "substring"];

/// The procedures that give `#f` when they find nothing.
const SEARCHES: [&str; 15] = [
    "assoc",
    "assq",
    "assv",
    "assp",
    "assf",
    "member",
    "memq",
    "memv",
    "memp",
    "memf",
    "find",
    "find-tail",
    "list-index",
    "string-index",
    "string-search-forward",
];

pub(super) const TOO_MANY_VALUES: &str = "several values were returned where one is wanted; name each of them, as in (let-values (((a b) …)) …)";

struct Mistake<'a> {
    session: &'a Session,
    who: &'a str,
    /// What was expected, from the article to the end of the message.
    expected: &'a str,
    found: Value,
    /// The call of `who`, unless that was made by a procedure to which it was passed.
    call: Option<Call<'a>>,
}

pub(super) fn on_wrong_type(
    session: &Session,
    condition: &Condition,
    found: Value,
    span: Span,
) -> Option<String> {
    let (who, complaint) = condition.blame().unwrap_or(("", &condition.message));
    let call = Call::at(session, span).filter(|call| call.head.text.eq_ignore_ascii_case(who));
    Mistake { session, who, expected: complaint.strip_prefix("expected ")?, found, call }.hint()
}

/// The hint for an error in a course's own words. `complaint` is what a primitive would have said,
/// though it leaves out the name of an arithmetic operator.
pub(super) fn on_course_complaint(
    session: &Session,
    complaint: &str,
    found: Value,
    span: Span,
) -> Option<String> {
    let call = Call::at(session, span);
    let operator = call.as_ref().map(|call| call.head.text).filter(|it| OPERATORS.contains(it));
    let (who, complaint) =
        complaint.split_once(": ").unwrap_or((operator.unwrap_or(""), complaint));
    let call = call.filter(|call| call.head.text.eq_ignore_ascii_case(who));
    let mistake =
        Mistake { session, who, expected: complaint.strip_prefix("expected ")?, found, call };
    mistake.hint().or_else(|| {
        let hint = "`+` is for numbers, and this language cannot join strings; `display` can print each in turn";
        (who == "+" && Types::STRING.admits(found)).then(|| hint.into())
    })
}

impl Mistake<'_> {
    fn wants(&self, what: &str) -> bool {
        self.expected.starts_with(what)
    }

    /// A course language may lack the procedure that a hint would name.
    fn has(&self, name: &str) -> bool {
        self.session.description().can_import
            || self.session.bound_names().iter().any(|bound| bound == name)
    }

    fn hint(&self) -> Option<String> {
        let Self { session, who, found, .. } = *self;
        let wants = |what: &str| self.wants(what);
        let wants_number = wants("a number") || wants("a real") || wants("an integer");
        let hint = match Types::of(found) {
            Types::VALUES => return Some(self.on_values()),
            _ if found == Value::UNSPECIFIED => {
                "this is what `display`, `set!`, and an `if` or `cond` with no case that applies give; check that every case returns a value"
            }
            _ if wants("a procedure") => {
                return order::on_data(session, who, self.call.as_ref(), found);
            }
            Types::PROCEDURE => {
                return Some(order::on_procedure(session, who, self.call.as_ref(), found));
            }
            Types::FALSE if let Some(hint) = self.on_failed_search() => return Some(hint),
            Types::FALSE if wants("a pair") && self.has("assoc") => {
                "searches such as `assoc` and `member` give #f when they find nothing; if this came from one, test it before taking it apart"
            }
            Types::TRUE | Types::FALSE if who == "=" => {
                "`=` compares numbers; use `eq?`, or use the boolean itself as the test"
            }
            Types::NULL if wants("a pair") => {
                "the list has run out; test it with `null?` before taking it apart"
            }
            Types::STRING if wants_number => return self.on_string(),
            Types::CHARACTER if wants_number && COMPARISONS.contains(&who) => {
                return self.use_instead(&format!("char{who}?"), "compares characters");
            }
            Types::CHARACTER if wants_number && self.has("digit-value") => {
                "`digit-value` gives the number that a digit stands for, and `char->integer` a character's code"
            }
            Types::SYMBOL if wants_number => {
                "a quoted name is a symbol, not a variable's value; compare symbols with `eq?`"
            }
            Types::PAIR | Types::NULL if let Some(hint) = self.on_list_of_arguments() => {
                return Some(hint);
            }
            Types::PAIR | Types::NULL if who == "=" => {
                "this is a list, not a number; `equal?` compares lists, and `car` takes the first item"
            }
            Types::PAIR if wants_number => {
                "this is a list, not a number; `car` takes the first item, and `map` works on each"
            }
            Types::NULL if wants_number => {
                "this is the empty list, not a number; check what each case returns"
            }
            Types::PAIR if wants("a list") && found.to::<List>().is_err() => {
                "a list ends in '(); `cons` makes one only if its second argument is a list"
            }
            Types::PAIR if wants("a list of length") => {
                "the list is too short; check its length before taking it apart"
            }
            Types::PAIR if wants("a list of pairs") => {
                "each entry is a pair of a key and a value, as in '((a . 1) (b . 2))"
            }
            Types::PAIR if wants("a vector") => {
                "this is a list; use `list-ref`, or convert it with `list->vector`"
            }
            _ if self.may_be_swapped() => return order::usage(session, who),
            Types::CHARACTER if wants("a string") && self.has("string") => {
                "this is a character; `string` makes a string of it"
            }
            Types::FIXNUM | Types::FLOAT if wants("a string") => {
                "`number->string` turns a number into a string"
            }
            Types::SYMBOL if wants("a string") => {
                "a string is written in double quotes; `symbol->string` converts a symbol"
            }
            Types::STRING if wants("a character") => "a character is written like #\\a",
            Types::STRING if (wants("a list") || wants("a pair")) && self.has("string->list") => {
                "`string->list` gives a string's characters, and `string-length` counts them"
            }
            Types::FLOAT | Types::RATIO if wants("a non-negative exact") => {
                "an index must be a whole, exact number; `quotient` or `exact` can give one"
            }
            _ if wants("a list") || wants("a vector") => {
                return order::on_missing_list(session, self.call.as_ref()?);
            }
            _ if wants("a textual output port") && !self.is_port() => {
                "the second argument says where to write; to show several values, call it once for each"
            }
            _ => return None,
        };
        Some(hint.into())
    }

    /// Whether a sequence and its index, or a key and its list, may be in each other's place.
    fn may_be_swapped(&self) -> bool {
        let (who, wants_index) = (self.who, self.wants("a non-negative exact"));
        let takes_index = INDEXERS.contains(&who);
        let takes_key = ["assoc", "assq", "assv", "member", "memq", "memv"].contains(&who);
        self.call.is_some()
            && match Types::of(self.found) {
                Types::PAIR | Types::VECTOR => takes_index && wants_index,
                Types::FIXNUM => takes_key || takes_index && !wants_index,
                Types::SYMBOL => takes_key,
                _ => false,
            }
    }

    fn is_port(&self) -> bool {
        self.found.as_object(evlis_runtime::value::layout::Kind::Port).is_some()
    }

    fn on_values(&self) -> String {
        match self.session.is_silent(self.found) {
            true => "`(values)` returns nothing, and one value is wanted here".into(),
            false => TOO_MANY_VALUES.into(),
        }
    }

    fn use_instead(&self, name: &str, effect: &str) -> Option<String> {
        self.has(name).then(|| format!("`{}` is for numbers; `{name}` {effect}", self.who))
    }

    fn on_string(&self) -> Option<String> {
        let other = match self.who {
            "+" => self.use_instead("string-append", "joins strings"),
            who if COMPARISONS.contains(&who) => {
                self.use_instead(&format!("string{who}?"), "compares strings")
            }
            "*" => self.use_instead("make-string", "repeats a character"),
            "max" | "min" => self.use_instead("string<?", "compares strings"),
            _ => None,
        };
        let is_numeral = self.found.to::<String>().is_ok_and(|text| {
            text.starts_with(|c: char| !c.is_alphabetic())
                && text.split('/').all(|part| part.parse::<f64>().is_ok())
        });
        let conversion = "`string->number` turns this string into a number";
        match (is_numeral && self.has("string->number"), other) {
            (true, Some(other)) => Some(format!("{conversion}. Otherwise, {other}")),
            (true, None) => Some(conversion.into()),
            (false, other) => other,
        }
    }

    fn on_list_of_arguments(&self) -> Option<String> {
        let who = Some(self.who).filter(|who| VARIADIC.contains(who) && self.has("apply"))?;
        let wanted = match who {
            "string-append" => Types::STRING,
            "vector-append" => Types::VECTOR,
            _ => Types::NUMBER,
        };
        let operands = &self.call.as_ref().filter(|call| call.operands.len() == 1)?.operands;
        self.found.to::<List>().ok()?.iter().all(|item| wanted.admits(item)).then(|| {
            let call = spell(&format!("apply {who}"), operands);
            format!("`{who}` takes separate arguments, not a list of them: write {call}")
        })
    }

    /// The hint for a `#f` that comes from a search, directly or through a variable.
    fn on_failed_search(&self) -> Option<String> {
        let call = self.call.as_ref()?;
        call.operands.iter().find_map(|&operand| {
            let source = match call.local(operand.text) {
                _ if !operand.is_name() => operand,
                Some(Local::Value(value)) => value,
                Some(Local::Parameter(_)) => return None,
                None => *definition(call.file, operand.text)?.get(2)?,
            };
            let cause = match source.items().first()?.text {
                "string->number" => "`string->number` gives #f if the string is no number".into(),
                name if SEARCHES.contains(&name) => {
                    format!("`{name}` gives #f when it finds nothing")
                }
                _ => return None,
            };
            Some(format!("{cause}; test its result before passing it to `{}`", self.who))
        })
    }
}
