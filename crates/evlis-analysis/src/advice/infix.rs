//! Explaining an operator that was written between its operands.

use super::written::{Call, spell};
use crate::text::Text;

const ASSIGNING: [&str; 3] = ["=", ":=", "<-"];
const UPDATING: [&str; 4] = ["+=", "-=", "*=", "/="];

/// The operators, loosest first. Each has its spellings in other languages, and then Scheme's.
const LEVELS: [&[&[&str]]; 6] = [
    &[&["||", "or"]],
    &[&["&&", "and"]],
    &[
        &["==", "===", "equal?"],
        &["="],
        &["<"],
        &[">"],
        &["=<", "<="],
        &[">="],
        &["eq?"],
        &["eqv?"],
        &["string=?"],
        &["char=?"],
    ],
    &[&["+"], &["-"]],
    &[&["*"], &["/"], &["%", "mod", "modulo"], &["remainder"], &["//", "div", "quotient"]],
    &[&["^", "**", "expt"]],
];
const COMPARISONS: usize = 2;
const UNEQUAL: [&str; 3] = ["!=", "<>", "~="];

/// An operator's level, and its name in Scheme.
fn operator(word: &str) -> Option<(usize, &'static str)> {
    if UNEQUAL.contains(&word) {
        return Some((COMPARISONS, "not"));
    }
    LEVELS.iter().enumerate().find_map(|(level, operators)| {
        Some((level, *operators.iter().find(|spellings| spellings.contains(&word))?.last()?))
    })
}

/// The prefix form of operands that have an operator between each two.
pub(super) fn to_prefix(items: &[Text<'_>]) -> Option<String> {
    const MAX_ITEMS: usize = 15;
    if let [only] = items {
        let inner = Some(only.items()).filter(|inner| inner.len() > 1 && only.brief() != "…");
        let converted = inner.filter(|inner| !inner[0].is_name()).and_then(|it| to_prefix(&it));
        return operator(only.text).is_none().then(|| converted.unwrap_or_else(|| only.brief()));
    }
    (items.len() % 2 == 1 && items.len() <= MAX_ITEMS).then_some(())?;
    let places = (1..items.len()).step_by(2);
    let operators = places.map(|at| Some((at, operator(items[at].text)?)));
    let operators = operators.collect::<Option<Vec<_>>>()?;
    let loosest = operators.iter().map(|(_, (level, _))| *level).min()?;
    let mut cuts: Vec<_> = operators.into_iter().filter(|it| it.1.0 == loosest).collect();
    let (_, (_, name)) = *cuts.last()?;
    let takes_many = ["+", "-", "*", "/", "=", "<", ">", "<=", ">=", "and", "or"].contains(&name);
    if cuts.len() > 1 && !(takes_many && cuts.iter().all(|it| it.1.1 == name)) {
        // Only these group from the left.
        matches!(loosest, 3 | 4).then_some(())?;
        cuts.drain(..cuts.len() - 1);
    }
    let (mut operands, mut start) = (Vec::new(), 0);
    for end in cuts.iter().map(|it| it.0).chain([items.len()]) {
        operands.push(to_prefix(&items[start..end])?);
        start = end + 1;
    }
    Some(match (name, operands.join(" ")) {
        ("not", operands) => format!("(not (equal? {operands}))"),
        (name, operands) => format!("({name} {operands})"),
    })
}

/// The hint for a list whose second item is an operator, and whose first is no procedure.
pub(super) fn on_call(call: &Call<'_>, is_head_bound: bool) -> Option<String> {
    let (target, [sign, rest @ ..]) = (call.head.brief(), &call.operands[..]) else { return None };
    let prefix = to_prefix(&call.items());
    let value = to_prefix(rest).filter(|_| call.head.is_name());
    let assignment = |value: &str| match is_head_bound {
        true => format!("to change the variable, write (set! {target} {value})"),
        false => format!("to make a variable, write (define {target} {value})"),
    };
    Some(match (value, prefix) {
        (Some(value), Some(test)) if sign.text == "=" && is_head_bound => {
            format!("the operator comes first: to compare, write {test}; {}", assignment(&value))
        }
        (Some(value), Some(test)) if sign.text == "=" => {
            format!("{}; to compare, the operator comes first: {test}", assignment(&value))
        }
        (Some(value), _) if ASSIGNING.contains(&sign.text) => assignment(&value),
        (Some(value), _) if UPDATING.contains(&sign.text) && is_head_bound => {
            assignment(&format!("({} {target} {value})", &sign.text[..1]))
        }
        (Some(_), _) | (_, Some(_)) if !is_head_bound => {
            // The head may as well be a procedure that takes the operator, unless numbers follow.
            let is_number = |item: &Text<'_>| item.text.parse::<f64>().is_ok();
            let prefix = to_prefix(&call.items()).filter(|_| rest.last().is_some_and(is_number))?;
            format!(
                "define `{target}` before using it; if it is a number, the operator comes first: {prefix}"
            )
        }
        (_, Some(prefix)) => format!("the operator comes first: write {prefix}"),
        (None, _) if rest.is_empty() && matches!(sign.text, "++" | "--") && is_head_bound => {
            assignment(&format!("({} {target} 1)", &sign.text[..1]))
        }
        // The reader takes the sign in `(n -1)` as part of the number.
        (None, _)
            if rest.is_empty()
                && is_head_bound
                && let Some((operator @ ("+" | "-"), digits)) = sign.text.split_at_checked(1)
                && digits.parse::<u64>().is_ok() =>
        {
            format!(
                "for arithmetic, the operator comes first: write ({operator} {target} {digits})"
            )
        }
        _ if is_head_bound && !rest.is_empty() => {
            let name = operator(sign.text).filter(|it| it.1 != "not")?.1;
            format!("the operator comes first, as in ({name} a b)")
        }
        _ => return None,
    })
}

/// The hint for a call, to a procedure of one argument, whose operands are one infix expression.
pub(super) fn on_operands(call: &Call<'_>) -> Option<String> {
    let prefix = to_prefix(&call.operands).filter(|_| call.operands.len() > 1)?;
    Some(format!("the operator comes first: write ({} {prefix})", call.head.brief()))
}

/// The hint for `name = value` with no parentheses. `line` starts at the name.
pub(super) fn on_statement(line: Text<'_>) -> Option<String> {
    let mut pieces = line.pieces().map(|piece| piece.range);
    let (name, sign, value) = (pieces.next()?, pieces.next()?, pieces.next()?);
    ASSIGNING.contains(&&line.text[sign]).then_some(())?;
    let value = line.part(value.start..pieces.last().unwrap_or(value).end);
    let is_one_form = value.pieces().count() == 1;
    let operands = [line.part(name), if is_one_form { value } else { Text { text: "…", ..value } }];
    Some(format!("to make a variable, write {}", spell("define", &operands)))
}
