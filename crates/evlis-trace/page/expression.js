// An expression as indented lines, by the rules that `substitution/layout.rs` has for text.

import { make } from "./dom.js";
import { itemsOf } from "./reductions.js";

/**
 * @typedef {import("./reductions.js").Term} Term
 * @typedef {import("./reductions.js").Context} Context
 * @typedef {object} Shown The part of a term that is shown.
 * @property {string} text An atom's text, or a list's brackets.
 * @property {Shown[]} [items]
 * @property {number} width
 */

const MAX_CONTEXT_DEPTH = 40;
const MAX_TERM_DEPTH = 60;
const MAX_SHOWN_PARTS = 600;
const MAX_DATUM_ITEMS = 30;
const MAX_HANGING_COLUMNS = 16;
const BODY_FORMS = /^(define|lambda|λ|let\*?|letrec\*?|local|when|unless|case|do|match|mu)$/;
const COLUMN_FORMS = /^(if|cond|and|or|begin)$/;

/** @type {(text: string) => Shown} */
const atom = (text) => ({ text, width: text.length });

/** @type {(brackets: string, items: Shown[]) => Shown} */
const list = (brackets, items) => ({
  text: brackets,
  items,
  width: items.reduce((sum, item) => sum + item.width, brackets ? (items.length || 1) + 1 : 0),
});

/**
 * @param {Term} term
 * @param {{parts: number}} room
 * @returns {Shown}
 */
function excerpt(term, room, depth = 0, isInDatum = false) {
  if (typeof term === "string") return atom(term);
  if (room.parts <= 0 || depth > MAX_TERM_DEPTH) return atom("…");
  const isDatum = isInDatum || (!term.brackets && term.items[0] === "'");
  const items = [];
  for (const item of itemsOf(term)) {
    if (term.brackets && (room.parts <= 0 || (isDatum && items.length === MAX_DATUM_ITEMS))) {
      items.push(atom("…"));
      break;
    }
    room.parts -= 1;
    items.push(excerpt(item, room, depth + 1, isDatum));
  }
  return list(term.brackets, items);
}

/**
 * @param {Shown} focus
 * @param {Context | undefined} context
 */
function surround(focus, context) {
  const room = { parts: MAX_SHOWN_PARTS };
  let whole = focus;
  for (let place = context, depth = 0; place; place = place.outer, depth++) {
    if (depth === MAX_CONTEXT_DEPTH) return list("()", [atom("…"), whole, atom("…")]);
    const { index } = place;
    const items = [...itemsOf(place.list)].map((it, at) =>
      at === index ? whole : excerpt(it, room),
    );
    whole = list(place.list.brackets, items);
  }
  return whole;
}

/**
 * How many items go on a list's first line, and the column of the others.
 * @param {Shown[]} items
 * @param {number} start
 * @param {number} width
 */
function arrangement(items, start, width) {
  const [head] = items;
  const hanging = start + head.width + 2;
  if (head.items) return [1, start + 1];
  if (BODY_FORMS.test(head.text))
    return [head.text === "let" && !items[1]?.items ? 3 : 2, start + 2];
  if (head.width > MAX_HANGING_COLUMNS || hanging > (width * 2) / 3) return [1, start + 2];
  const leading = items.slice(0, -1);
  const isShort =
    leading.every((item) => !item.items) && list("()", leading).width <= MAX_HANGING_COLUMNS + 1;
  return [isShort && !COLUMN_FORMS.test(head.text) ? items.length : 2, hanging];
}

/**
 * The expression in lines of about `width` columns.
 * @param {Term} term
 * @param {Context | undefined} context
 * @param {number} width
 * @param {string} [mark] The class of a `mark` element to put around the term.
 */
export function layOut(term, context, width, mark) {
  const focus = excerpt(term, { parts: MAX_SHOWN_PARTS });
  /** The text before the focus, in it and after it. */
  const parts = [""];
  let column = 0;
  /** @param {string} text */
  function put(text) {
    parts[parts.length - 1] += text;
    column = text.startsWith("\n") ? text.length - 1 : column + text.length;
  }
  /** @type {(shown: Shown, isFilled: boolean) => void} */
  function write(shown, isFilled) {
    const [{ text, items }, start] = [shown, column];
    const fits = start + shown.width <= width;
    if (shown === focus) parts.push("");
    put(items ? text.slice(0, 1) : text);
    if (items && !text) {
      for (const item of items) write(item, isFilled || items[0].text === "'");
    } else if (items && (fits || isFilled || start > (width * 2) / 3)) {
      const indent = Math.min(start + 1, Math.floor(width / 3));
      for (const [index, item] of items.entries()) {
        const needed = item.items && indent + item.width > width ? MAX_HANGING_COLUMNS : item.width;
        if (index > 0) put(fits || column + 1 + needed <= width ? " " : `\n${" ".repeat(indent)}`);
        write(item, true);
      }
    } else if (items?.length) {
      const [together, indent] = arrangement(items, start, width);
      for (const [index, item] of items.entries()) {
        if (index > 0) put(index < together ? " " : `\n${" ".repeat(indent)}`);
        write(item, false);
      }
    }
    put(items ? text.slice(1) : "");
    if (shown === focus) parts.push("");
  }
  write(surround(focus, context), false);
  if (!mark) return [parts.join("")];
  // The indentation stays outside the marks.
  const lines = parts[1].split(/(\n *)/);
  /** @param {string} line */
  const marked = (line) => Object.assign(make("mark", line), { className: mark });
  return [parts[0], ...lines.map((line, index) => (index % 2 ? line : marked(line))), parts[2]];
}
