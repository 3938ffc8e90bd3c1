//! The page: the player, with the trace in the compact form that `trace.js` describes.

use std::hash::Hash;

use evlis_syntax::Span;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::assets;
use crate::text::{CODE_MARK, escape_markup};
use crate::trace::{Ending, Trace};

/// Gives each distinct row a number, so that the page holds it only once.
struct Table<K> {
    numbers: FxHashMap<K, usize>,
    rows: Vec<Value>,
}

impl<K: Hash + Eq> Table<K> {
    fn new() -> Self {
        Self { numbers: FxHashMap::default(), rows: Vec::new() }
    }

    fn number(&mut self, key: K, row: impl FnOnce() -> Value) -> usize {
        *self.numbers.entry(key).or_insert_with(|| {
            self.rows.push(row());
            self.rows.len() - 1
        })
    }
}

fn or_minus_one(index: Option<usize>) -> i64 {
    index.map_or(-1, |index| index as i64)
}

/// The length in UTF-16 code units, by which JavaScript indexes strings.
fn units(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.encode_utf16().count() }
}

impl Trace {
    fn span_row(&self, span: Span) -> Value {
        self.place(span).map_or(Value::Null, |(source, bytes)| {
            let text = &self.sources[source].text;
            let start = units(&text[..bytes.start]);
            json!([source, start, start + units(&text[bytes])])
        })
    }

    fn page_data(&self) -> Value {
        let (mut words, mut spans) = (Table::new(), Table::new());
        let mut word = |word| words.number(word, || Value::from(word));
        let mut span = |span| spans.number(span, || self.span_row(span));
        let mut written = 0;
        let steps = self.steps_with_output().map(|(step, output)| {
            written += units(output);
            let sentence: Value =
                self.texts[step.sentence].split(CODE_MARK).map(&mut word).collect();
            let (kind, pending) = (word(step.kind.name()), or_minus_one(step.pending));
            json!([kind, sentence, span(step.span), pending, written, u8::from(step.is_partial)])
        });
        let steps: Value = steps.collect();
        let pending = self.pending.iter().map(|pending| {
            let [text, frame] = [pending.text, pending.frame].map(|text| word(&self.texts[text]));
            json!([
                or_minus_one(pending.below),
                pending.depth,
                word(pending.verb),
                text,
                frame,
                span(pending.span)
            ])
        });
        let pending: Value = pending.collect();
        let mut data = json!({
            "sources": self.sources.iter().map(|source| json!([source.name, source.text])).collect::<Value>(),
            "language": self.language,
            "isCut": self.ending == Ending::OutOfSteps,
            "output": self.output,
            "substitution": self.substitution.page_data(self.steps.len()),
            "expansions": self.expansions.iter().map(|it| it.to_json(self.span_row(it.span))).collect::<Value>(),
        });
        let tables = [("words", words.rows), ("spans", spans.rows)];
        let tables = tables.map(|(name, rows)| (name, Value::Array(rows)));
        for (name, table) in tables.into_iter().chain([
            ("steps", steps),
            ("pending", pending),
            ("diagram", self.diagram_data()),
        ]) {
            data[name] = table;
        }
        data
    }

    /// A self-contained HTML page that plays the trace.
    pub fn to_html(&self) -> String {
        // These two sequences could end the script element, or start a comment inside it.
        let data = self.page_data().to_string().replace("</", "<\\/").replace("<!", "\\u003c!");
        let title = escape_markup(self.sources.first().map_or("", |source| &source.name));
        let style = assets::STYLES.concat();
        let script = assets::script();
        let parts = [
            ("{{title}}", &*title),
            ("/* {{style}} */", &style),
            ("<!-- {{legend}} -->", include_str!("../../page/legend.html")),
            ("{{data}}", &data),
            ("// {{script}}", &script),
        ];
        // The template is filled in one pass, so inserted text is never taken for a placeholder.
        let (mut page, mut rest) = (String::new(), include_str!("../../page/page.html"));
        for (slot, contents) in parts {
            let (before, after) = rest.split_once(slot).expect("the page has each slot, in order");
            page.extend([before, contents]);
            rest = after;
        }
        page + rest
    }
}
