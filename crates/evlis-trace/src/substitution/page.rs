//! The reductions in the compact form that `page/substitution.js` describes.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::terms::{Brackets, Node, Term};
use super::{StopKind, Substitution};
use crate::text::{CODE_MARK, Text};

/// The room that the reductions may take for each step of the trace, and in any trace.
const BYTES_PER_STEP: usize = 45;
const LEAST_BYTES: usize = 450_000;

/// The tables, which hold only what the reductions so far refer to. Rows are counted from 1, so
/// that 0 can mean none.
struct Tables<'a> {
    model: &'a Substitution,
    words: Vec<&'a str>,
    word_numbers: FxHashMap<Text, usize>,
    /// The numbers of the tables' rows, each written by [`put`].
    rows: [String; 4],
    counts: [usize; 4],
    /// For each of the model's terms, contexts and derivations, its row.
    numbers: [Vec<usize>; 3],
    word_bytes: usize,
}

const TERMS: usize = 0;
const CONTEXTS: usize = 1;
const DERIVATIONS: usize = 2;
const REDUCTIONS: usize = 3;

/// Writes a number in base 26, lowest digit first, with a capital letter for its last digit.
fn put(text: &mut String, mut number: usize) {
    while number >= 26 {
        text.push(char::from(b'a' + (number % 26) as u8));
        number /= 26;
    }
    text.push(char::from(b'A' + number as u8));
}

impl Tables<'_> {
    fn bytes(&self) -> usize {
        self.word_bytes + self.rows.iter().map(String::len).sum::<usize>()
    }

    fn word(&mut self, text: Text) -> usize {
        *self.word_numbers.entry(text).or_insert_with(|| {
            let word = &self.model.terms.texts[text];
            self.word_bytes += word.len() + 3 + 2 * word.matches(['"', '\\', CODE_MARK]).count();
            // The page escapes these, so that they cannot end its script.
            self.word_bytes += 5 * word.matches("<!").count() + word.matches("</").count();
            self.words.push(word);
            self.words.len() - 1
        })
    }

    fn row(&mut self, table: usize, numbers: impl IntoIterator<Item = usize>) -> usize {
        numbers.into_iter().for_each(|number| put(&mut self.rows[table], number));
        self.counts[table] += 1;
        self.counts[table]
    }

    fn term(&mut self, term: Term) -> usize {
        let (terms, mut pending) = (&self.model.terms, vec![term]);
        while let Some(&next) = pending.last() {
            let (numbers, waiting) = (&self.numbers[TERMS], pending.len());
            if numbers[next.index()] != 0 {
                pending.pop();
                continue;
            }
            pending.extend(terms[next].parts().filter(|part| numbers[part.index()] == 0));
            if pending.len() > waiting {
                continue;
            }
            let row = match &terms[next] {
                &Node::Atom(_, text) => vec![4 * self.word(text)],
                Node::List { brackets, items, rest } => {
                    let kind = match brackets {
                        Brackets::Round => 1,
                        Brackets::Square => 2,
                        Brackets::None => 3,
                    };
                    let rest = rest.map_or(0, |rest| numbers[rest.index()]);
                    let items = items.iter().map(|item| numbers[item.index()]);
                    [4 * items.len() + kind, rest].into_iter().chain(items).collect()
                }
            };
            self.numbers[TERMS][next.index()] = self.row(TERMS, row);
        }
        self.numbers[TERMS][term.index()]
    }

    /// The row of an item in a chain, after those of the items that it leads to.
    fn chained(
        &mut self,
        table: usize,
        item: Option<usize>,
        outer: impl Fn(usize) -> Option<usize>,
        fields: impl Fn(&mut Self, usize) -> [usize; 2],
    ) -> usize {
        let chain = std::iter::successors(item, |&item| outer(item));
        let new: Vec<_> = chain.take_while(|&item| self.numbers[table][item] == 0).collect();
        for item in new.into_iter().rev() {
            let outer = outer(item).map_or(0, |outer| self.numbers[table][outer]);
            let [first, second] = fields(self, item);
            self.numbers[table][item] = self.row(table, [outer, first, second]);
        }
        item.map_or(0, |item| self.numbers[table][item])
    }
}

impl Substitution {
    pub fn page_data(&self, step_count: usize) -> Value {
        let sizes = [self.terms.count(), self.contexts.len(), self.derivations.len()];
        let mut tables = Tables {
            model: self,
            words: Vec::new(),
            word_numbers: FxHashMap::default(),
            rows: Default::default(),
            counts: [0; 4],
            numbers: sizes.map(|size| vec![0; size]),
            word_bytes: 0,
        };
        let mut stop = self.stop.as_ref().map(|stop| {
            let kind = if stop.kind == StopKind::Error { "error" } else { "note" };
            json!([kind, stop.message.replace(CODE_MARK, "\t"), stop.step])
        });
        let mut step = 0;
        for reduction in &self.reductions {
            if tables.bytes() > LEAST_BYTES.max(BYTES_PER_STEP * step_count) {
                let message =
                    "the page has no room for more; \t--format steps\t has a higher limit";
                stop = Some(json!(["note", message, reduction.step]));
                break;
            }
            let derivation = tables.chained(
                DERIVATIONS,
                Some(reduction.derivation),
                |it| self.derivations[it].parent,
                |tables, it| {
                    let derivation = &self.derivations[it];
                    [tables.term(derivation.start), tables.word(derivation.title)]
                },
            );
            let context = tables.chained(
                CONTEXTS,
                reduction.context,
                |it| self.contexts[it].outer,
                |tables, it| [tables.term(self.contexts[it].list), self.contexts[it].index],
            );
            let mut row = vec![
                reduction.step - std::mem::replace(&mut step, reduction.step),
                derivation,
                context,
                tables.term(reduction.redex),
                reduction.result.map_or(0, |result| tables.term(result)),
                tables.word(reduction.rule),
                reduction.lifted.len(),
            ];
            row.extend(reduction.lifted.iter().map(|&definition| tables.term(definition)));
            tables.row(REDUCTIONS, row);
        }
        // A tab is shorter in JSON than the usual mark, and no text has one either.
        let words: Vec<_> = tables.words.iter().map(|word| word.replace(CODE_MARK, "\t")).collect();
        let [terms, contexts, derivations, reductions] = tables.rows;
        json!({
            "words": words,
            "terms": terms,
            "contexts": contexts,
            "derivations": derivations,
            "reductions": reductions,
            "stop": stop,
        })
    }
}
