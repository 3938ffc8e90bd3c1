//! Making a program that shows a disagreement as small as possible.
//!
//! The edits know nothing of any language. Most of them give nonsense, which the generator refuses
//! long before the command would have to run.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use crate::judging::{Disagreement, Fault};
use crate::programs::{Node, Shape, Trait};
use crate::{Case, Generator, Judge, Problem};

/// A command gets this many runs, however long they take, and then the rest of [`TIME`].
const MIN_RUNS: usize = 50;
const MIN_SLOW_RUNS: usize = 12;
const MAX_RUNS: usize = 600;
const TIME: Duration = Duration::from_secs(2);
/// How many runs one counts as, if it had to be stopped.
const RUNAWAY_COST: usize = 12;
/// Above this many tokens, the edits of two places at once are too many to try.
const MAX_TOKENS_FOR_PAIRS: usize = 80;

pub fn shrink(
    generator: &Generator,
    judge: &Judge,
    mut case: Case,
    mut disagreement: Disagreement,
) -> Result<(Case, Disagreement), Problem> {
    let (started, mut runs, mut tried) = (Instant::now(), 0, HashSet::new());
    // A large program needs more steps to come down.
    let tokens = case.tree.tokens();
    let min_runs =
        if judge.is_slow() { MIN_SLOW_RUNS.max(tokens / 2) } else { MIN_RUNS.max(tokens * 3) };
    let (feature, fails) = (case.feature, case.expected.error.is_some());
    'smaller: loop {
        let mut candidates = smaller(&case.tree, &generator.grammar.smallest).into_iter();
        while runs < min_runs || (runs < MAX_RUNS && started.elapsed() < TIME) {
            let untried = candidates.by_ref().filter(|tree| !tried.contains(tree));
            let admitted = untried.filter_map(|tree| generator.admit(feature, tree, fails));
            let faithful = admitted.filter(|it| adds_nothing(generator, &case, it));
            let batch = Vec::from_iter(faithful.take(judge.jobs));
            if batch.is_empty() {
                break;
            }
            let verdicts = judge.try_all(&batch)?;
            for (candidate, verdict) in batch.into_iter().zip(verdicts) {
                tried.insert(candidate.tree.clone());
                let runs_away = verdict.as_ref().is_some_and(|it| it.fault == Fault::Runaway);
                runs += if runs_away { RUNAWAY_COST } else { 1 };
                // A wrong answer says more than a hang, so it is not given up for one.
                if let Some(found) = verdict
                    && (!runs_away || disagreement.fault == Fault::Runaway)
                {
                    (case, disagreement) = (candidate, found);
                    continue 'smaller;
                }
            }
        }
        return Ok((case, disagreement));
    }
}

/// Whether an edit has kept to what the program used. Otherwise it could drift to another bug, or
/// to a feature that the command need not have.
fn adds_nothing(generator: &Generator, before: &Case, after: &Case) -> bool {
    let constants = generator.grammar.smallest.iter().flat_map(Node::nodes).filter_map(Node::atom);
    let is_constant = |word: &str| constants.clone().any(|it| it == word);
    // `(0)` is the shortest way to fail, but a reader would take it for a mistake of ours.
    let calls_of_constants = |case: &Case| {
        let heads =
            case.tree.nodes().into_iter().skip(1).filter_map(|it| it.items().first()?.atom());
        heads.filter(|head| head.starts_with(|c: char| c == '#' || c.is_ascii_digit())).count()
    };
    let mut added = after.traits.difference(&before.traits);
    !added.any(|it| matches!(it, Trait::Word(word) if !is_constant(word)))
        && calls_of_constants(after) <= calls_of_constants(before)
}

/// What shrinking lowers: the tokens, then the names, and then the digits.
fn weight(tree: &Node) -> (usize, usize, usize) {
    let atoms = Vec::from_iter(tree.nodes().into_iter().filter_map(Node::atom));
    let names = atoms.iter().filter(|atom| atom.parse::<u128>().is_err()).count();
    (tree.tokens(), names, atoms.iter().map(|atom| atom.len()).sum())
}

/// The programs that are one edit away and lighter, the lightest first.
fn smaller(tree: &Node, smallest: &[Node]) -> Vec<Node> {
    let mut found = edited(tree, &|list| local_edits(list, smallest));
    if tree.tokens() <= MAX_TOKENS_FOR_PAIRS {
        found.extend(without_parameter(tree));
        found.extend(inlined(tree));
    }
    let limit = weight(tree);
    found.retain(|it| weight(it) < limit);
    found.sort_by_cached_key(|it| (weight(it), it.to_string()));
    found.dedup();
    found
}

/// Each tree in which one list has had its items replaced by one of the results of `edit`.
fn edited(tree: &Node, edit: &dyn Fn(&[Node]) -> Vec<Vec<Node>>) -> Vec<Node> {
    let Node::List(shape, items) = tree else { return Vec::new() };
    let mut lists = edit(items);
    for (at, item) in items.iter().enumerate() {
        lists.extend(edited(item, edit).into_iter().map(|new| spliced(items, at, 1, &[new])));
    }
    lists.into_iter().map(|items| Node::List(*shape, items)).collect()
}

fn spliced(items: &[Node], at: usize, count: usize, new: &[Node]) -> Vec<Node> {
    [&items[..at], new, &items[at + count..]].concat()
}

/// Drops a run of items, or replaces an item with a constant, a part of itself or its operands.
fn local_edits(items: &[Node], smallest: &[Node]) -> Vec<Vec<Node>> {
    let mut lists = Vec::new();
    for (at, item) in items.iter().enumerate() {
        lists.extend((1..=items.len() - at).map(|count| spliced(items, at, count, &[])));
        let parts = item.nodes().into_iter().skip(1).chain(smallest);
        lists.extend(parts.map(|part| spliced(items, at, 1, std::slice::from_ref(part))));
        lists.extend(item.items().get(1..).map(|operands| spliced(items, at, 1, operands)));
    }
    lists
}

/// Drops an item from each of two lists, at the same distance from their ends, as a parameter and
/// its argument are.
fn without_parameter(tree: &Node) -> Vec<Node> {
    let mut found = Vec::new();
    for from_end in 1..=3 {
        let drop_one = |items: &[Node]| {
            Vec::from_iter(items.len().checked_sub(from_end).map(|at| spliced(items, at, 1, &[])))
        };
        let drop_name = |items: &[Node]| match items.iter().all(|item| item.atom().is_some()) {
            true => drop_one(items),
            false => Vec::new(),
        };
        found.extend(edited(tree, &drop_name).iter().flat_map(|tree| edited(tree, &drop_one)));
    }
    found
}

/// Takes each name that is followed by a form as a binding, and puts the form in the name's place.
fn inlined(tree: &Node) -> Vec<Node> {
    let mut found = Vec::new();
    for binding in tree.nodes().into_iter().filter(|it| !matches!(it, Node::List(Shape::Bare, _))) {
        let (name, value, body) = match binding.items() {
            [Node::Atom(name), value] | [_, Node::Atom(name), value] => (name, value, None),
            [_, Node::Atom(name), value, body] => (name, value, Some(body.clone())),
            _ => continue,
        };
        let unbind = |items: &[Node]| {
            let at = items.iter().position(|item| item == binding);
            Vec::from_iter(at.map(|at| spliced(items, at, 1, body.as_slice())))
        };
        let mut change =
            |atom: &str| vec![if atom == name { value.clone() } else { Node::Atom(atom.into()) }];
        found.extend(edited(tree, &unbind).iter().flat_map(|it| it.substituted(&mut change)));
    }
    found
}
