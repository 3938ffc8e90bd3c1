//! Regular expressions. A pattern is a string, and the latest ones are kept compiled.

use regex::{Captures, Regex};

use crate::{Error, Heap, Result, Runtime, Value};

const CACHED_PATTERNS: usize = 16;

/// The most recently used comes last.
#[derive(Default)]
pub(crate) struct Patterns(Vec<Regex>);

impl Patterns {
    fn compiled(&mut self, pattern: &str) -> Result<&Regex> {
        let regex = match self.0.iter().rposition(|regex| regex.as_str() == pattern) {
            Some(index) => self.0.remove(index),
            None => Regex::new(pattern).map_err(|error| {
                let text = error.to_string();
                let cause = text.lines().last().unwrap_or_default().trim_start_matches("error: ");
                Error::new(format!("{cause} in the pattern {pattern:?}"), &[])
            })?,
        };
        if self.0.len() == CACHED_PATTERNS {
            self.0.remove(0);
        }
        Ok(self.0.push_mut(regex))
    }
}

/// Does `found` with each match, within the limits.
fn each_match(
    runtime: &mut Runtime,
    (pattern, text): (&str, &str),
    most: usize,
    mut found: impl FnMut(&mut Heap, &Captures<'_>) -> Result<()>,
) -> Result<()> {
    let Runtime { heap, patterns, .. } = runtime;
    heap.meter.spend_on_words(text.len().saturating_mul(pattern.len()));
    for captures in patterns.compiled(pattern)?.captures_iter(text).take(most) {
        heap.meter.check()?;
        found(heap, &captures)?;
    }
    Ok(())
}

fn matches(runtime: &mut Runtime, pattern: &str, text: &str, most: usize) -> Result<Vec<Value>> {
    let (mut lists, mut bytes) = (Vec::new(), 0);
    each_match(runtime, (pattern, text), most, |heap, captures| {
        bytes +=
            captures.iter().map(|group| 8 + group.map_or(0, |group| group.len())).sum::<usize>();
        heap.check_request(bytes, size_of::<char>())?;
        let groups = captures
            .iter()
            .map(|group| group.map_or(Value::FALSE, |group| heap.string(group.as_str())));
        let groups: Vec<_> = groups.collect();
        lists.push(heap.list(&groups));
        Ok(())
    })?;
    Ok(lists)
}

fn replace(
    runtime: &mut Runtime,
    pattern: &str,
    text: &str,
    template: &str,
    most: usize,
) -> Result<String> {
    let (mut result, mut copied) = (String::new(), 0);
    let references = template.matches('$').count();
    each_match(runtime, (pattern, text), most, |heap, captures| {
        let whole = captures.get_match();
        let longest = whole.len().saturating_mul(references).saturating_add(result.len());
        heap.check_request(longest, size_of::<char>())?;
        result += &text[std::mem::replace(&mut copied, whole.end())..whole.start()];
        captures.expand(template, &mut result);
        Ok(())
    })?;
    Ok(result + &text[copied..])
}

#[evlis_macros::primitives]
pub(super) mod table {
    use super::{each_match, matches, replace};
    use crate::{Result, Runtime, Value};

    /// `(regex-search pattern text)`: The first match, as a list of the matched text and each
    /// group's, or `#f`. A group that took no part is `#f`.
    #[primitive]
    fn regex_search(runtime: &mut Runtime, pattern: String, text: String) -> Result<Option<Value>> {
        Ok(matches(runtime, &pattern, &text, 1)?.pop())
    }

    /// `(regex-search-all pattern text)`: A list of the matches that do not overlap, each as
    /// `regex-search` gives it.
    #[primitive]
    fn regex_search_all(
        runtime: &mut Runtime,
        pattern: String,
        text: String,
    ) -> Result<Vec<Value>> {
        matches(runtime, &pattern, &text, usize::MAX)
    }

    /// `(regex-replace pattern text template)`: Replaces the first match. In `template`, `${1}` is
    /// the first group, `${name}` a named one, and `$$` a dollar sign.
    #[primitive]
    fn regex_replace(
        runtime: &mut Runtime,
        pattern: String,
        text: String,
        template: String,
    ) -> Result<String> {
        replace(runtime, &pattern, &text, &template, 1)
    }

    /// `(regex-replace-all pattern text template)`: Replaces every match, as `regex-replace` does.
    #[primitive]
    fn regex_replace_all(
        runtime: &mut Runtime,
        pattern: String,
        text: String,
        template: String,
    ) -> Result<String> {
        replace(runtime, &pattern, &text, &template, usize::MAX)
    }

    /// `(regex-split pattern text)`: A list of the pieces of `text` between the matches.
    #[primitive]
    fn regex_split(runtime: &mut Runtime, pattern: String, text: String) -> Result<Vec<Value>> {
        let (mut pieces, mut start) = (Vec::new(), 0);
        each_match(runtime, (&pattern, &text), usize::MAX, |heap, captures| {
            let whole = captures.get_match();
            pieces.push(
                heap.string(&text[std::mem::replace(&mut start, whole.end())..whole.start()]),
            );
            heap.check_request(pieces.len(), size_of::<[Value; 4]>())
        })?;
        pieces.push(runtime.heap.string(&text[start..]));
        Ok(pieces)
    }

    /// `(regex-quote text)`: A pattern that matches exactly `text`.
    #[primitive]
    fn regex_quote(text: String) -> String {
        regex::escape(&text)
    }
}
