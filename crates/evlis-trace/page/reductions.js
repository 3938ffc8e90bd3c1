// The substitution model's reductions, unpacked from the form that `substitution/page.rs` writes.

import { trace } from "./trace.js";

/**
 * Each table is a string of numbers, whose rows refer to earlier ones, counting from 1.
 * @typedef {object} Packed
 * @property {string[]} words In a sentence, code is between tabs.
 * @property {string} terms
 * @property {string} contexts
 * @property {string} derivations
 * @property {string} reductions
 * @property {[kind: "error" | "note", message: string, step: number] | null} stop
 *
 * @typedef {string | List} Term
 * @typedef {{brackets: string, items: Term[], rest?: List}} List The items of `rest` follow its own.
 * @typedef {{outer?: Context, list: List, index: number}} Context What is around a redex.
 * @typedef {object} Derivation The rewriting of a top-level form, or of an aside.
 * @property {Derivation} [parent]
 * @property {Term} start
 * @property {string} title
 * @property {Reduction} [latest] Used only while unpacking.
 * @property {Reduction} [after] The parent's last reduction before this began.
 * @typedef {object} Reduction
 * @property {number} step
 * @property {Derivation} derivation
 * @property {Context} [context]
 * @property {Term} redex
 * @property {Term} [result] There is none if the rewriting stops here.
 * @property {string} rule
 * @property {Term[]} lifted
 * @property {Reduction} [previous] The one before it in its derivation.
 */

const packed = /** @type {{substitution: Packed}} */ (/** @type {unknown} */ (trace)).substitution;
const BRACKETS = ["", "()", "[]", ""];
const [CAPITAL_A, SMALL_A] = [65, 97];

/**
 * Numbers are in base 26, lowest digit first, with a capital letter for the last digit.
 * @template Row
 * @param {string} text
 * @param {(next: () => number, earlier: Row[]) => Row} readRow
 */
function table(text, readRow) {
  let at = 0;
  function next() {
    for (let number = 0, scale = 1; ; scale *= 26) {
      const code = text.charCodeAt(at++);
      if (!(code >= SMALL_A)) return number + scale * (code - CAPITAL_A);
      number += scale * (code - SMALL_A);
    }
  }
  /** @type {Row[]} */
  const rows = [];
  while (at < text.length) rows.push(readRow(next, rows));
  return rows;
}

/** @type {Term[]} */
const terms = table(packed.terms, (next, earlier) => {
  const head = next();
  if (head % 4 === 0) return packed.words[head / 4];
  const rest = /** @type {List} */ (earlier[next() - 1]);
  const items = Array.from({ length: head >> 2 }, () => earlier[next() - 1]);
  return { brackets: BRACKETS[head % 4], items, rest };
});

/** @type {Context[]} */
const contexts = table(packed.contexts, (next, earlier) => ({
  outer: earlier[next() - 1],
  list: /** @type {List} */ (terms[next() - 1]),
  index: next(),
}));

/** @type {Derivation[]} */
const derivations = table(packed.derivations, (next, earlier) => ({
  parent: earlier[next() - 1],
  start: terms[next() - 1],
  title: packed.words[next()],
}));

/** @type {Reduction[]} */
export const reductions = table(packed.reductions, (next, earlier) => {
  const step = (earlier.at(-1)?.step ?? 0) + next();
  const derivation = derivations[next() - 1];
  if (!derivation.latest) derivation.after = derivation.parent?.latest;
  derivation.latest = {
    step,
    derivation,
    context: contexts[next() - 1],
    redex: terms[next() - 1],
    result: terms[next() - 1],
    rule: packed.words[next()],
    lifted: Array.from({ length: next() }, () => terms[next() - 1]),
    previous: derivation.latest,
  };
  return derivation.latest;
});

export const stop = packed.stop;

/** @param {List} list */
export function* itemsOf(list) {
  for (let /** @type {List | undefined} */ link = list; link; link = link.rest) yield* link.items;
}

/** @type {(term: Term) => string} */
const firstName = (term) => (typeof term === "string" ? term : firstName(term.items[0]));

/** For each name that is lifted, its definition and the reduction that lifts it. */
export const liftings = new Map(
  reductions.flatMap(({ lifted }, index) =>
    lifted.map((term) => [firstName(/** @type {List} */ (term).items[1]), { term, index }]),
  ),
);
