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
  if (head.width > MAX_HANGING_COLUMNS || hanging > (width * 3) / 4) return [1, start + 2];
  return [2, hanging];
}

/**
 * If this is a call that may be waiting for its last operand, as `(* 3 …)` does in a recursion, the
 * columns before that operand. Otherwise 0.
 * @param {Shown} shown
 */
function lead({ text, items = [] }) {
  const leading = items.slice(0, -1);
  if (!text || !leading.length) return 0;
  const { width } = list(text, leading);
  const isWaiting =
    width <= MAX_HANGING_COLUMNS + 1 &&
    leading.every((item) => !item.items || !item.text) &&
    !BODY_FORMS.test(items[0].text) &&
    !COLUMN_FORMS.test(items[0].text);
  return isWaiting ? width : 0;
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
  const third = Math.floor(width / 3);
  /** @type {(isSameLine: boolean, indent: number) => void} */
  const separate = (isSameLine, indent) => put(isSameLine ? " " : `\n${" ".repeat(indent)}`);
  /**
   * A long run of closing brackets is not counted in full, since it can be broken.
   * @type {(start: number, shown: Shown, closers: number) => boolean}
   */
  const fits = (start, shown, closers) => start + shown.width + Math.min(closers, third) <= width;
  /**
   * The calls that wait in a recursion, `(* 3 (* 2 …`, run on in lines that start at `indent`.
   * @type {(items: Shown[], indent: number, closers: number) => void}
   */
  function writeChain(items, indent, closers) {
    const last = items[items.length - 1];
    for (const [index, item] of items.slice(0, -1).entries()) {
      if (index > 0) put(" ");
      write(item, false, 0);
    }
    const [next, inner] = [column + 1, lead(last) ? (last.items ?? []) : []];
    const isLink =
      inner.at(-1)?.items !== undefined && (inner[0].text === items[0].text || last.width > width);
    const isNear =
      next <= Math.min(indent + MAX_HANGING_COLUMNS, width / 2) && !fits(indent, last, closers);
    const isBeside = (isLink && next + lead(last) <= width) || isNear || fits(next, last, closers);
    separate(isBeside, indent);
    write(last, false, closers, inner.length && (isLink || isBeside) ? indent : 0);
  }
  /**
   * @param {Shown} shown
   * @param {boolean} isFilled Whether items are packed into lines as words are.
   * @param {number} closers How many closing brackets come straight after it.
   * @param {number} chain The indentation of the chain of waiting calls that it continues, or 0.
   */
  function write(shown, isFilled, closers, chain = 0) {
    const [{ text, items }, start] = [shown, column];
    const isOneLine = fits(start, shown, closers);
    /** @param {number} index */
    const after = (index) => (index + 1 === items?.length ? closers + 1 : 0);
    if (shown === focus) parts.push("");
    put(items ? text.slice(0, 1) : text);
    if (items && !text) {
      for (const item of items) write(item, isFilled || items[0].text === "'", closers);
    } else if (items && (isOneLine || isFilled || (start > (width * 2) / 3 && !chain))) {
      const indent = Math.min(start + 1, third);
      for (const [index, item] of items.entries()) {
        const isLong = item.items && !fits(indent, item, after(index));
        const hasRoom = isLong
          ? column + MAX_HANGING_COLUMNS < width
          : fits(column + 1, item, after(index));
        if (index > 0) separate(isOneLine || hasRoom, indent);
        write(item, true, after(index));
      }
    } else if (items && lead(shown)) {
      writeChain(items, chain || start + 2, closers + 1);
    } else if (items?.length) {
      const [together, indent] = arrangement(items, start, width);
      for (const [index, item] of items.entries()) {
        if (index > 0) separate(index < together, indent);
        write(item, false, after(index));
      }
    }
    if (items && text && column >= width) separate(false, Math.min(chain || start, third));
    put(items ? text.slice(1) : "");
    if (shown === focus) parts.push("");
  }
  write(surround(focus, context), false, 0);
  if (!mark) return [parts.join("")];
  // The indentation stays outside the marks.
  const lines = parts[1].split(/(\n *)/);
  /** @param {string} line */
  const marked = (line) => Object.assign(make("mark", line), { className: mark });
  return [parts[0], ...lines.map((line, index) => (index % 2 ? line : marked(line))), parts[2]];
}
