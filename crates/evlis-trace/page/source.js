// The source pane.

import { element, make, reveal } from "./dom.js";
import { trace } from "./trace.js";

/** @typedef {import("./trace.js").Span} Span */

const lineStarts = trace.sources.map(([, text]) => [
  0,
  ...Array.from(text.matchAll(/\n/g), (newline) => newline.index + 1),
]);
let shownSource = -1;
/** @type {Element[]} */
let markedLines = [];

/**
 * @param {number} source
 * @param {number} offset
 */
export function lineAt(source, offset) {
  const starts = lineStarts[source];
  let [low, high] = [0, starts.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    [low, high] = starts[middle] <= offset ? [middle, high] : [low, middle];
  }
  return low;
}

/** @param {Span | null} span */
export function showSource(span) {
  const pane = element("source");
  const source = span?.[0] ?? 0;
  if (source !== shownSource) {
    const [name, text] = trace.sources[source];
    pane.replaceChildren();
    for (const line of text.replace(/\n$/, "").split("\n")) pane.append(make("div", line));
    element("file").textContent = `· ${source > 0 ? name : trace.language}`;
    shownSource = source;
  }
  for (const line of markedLines) line.replaceChildren(line.textContent ?? "");
  markedLines = [];
  if (!span) return;
  for (let number = lineAt(source, span[1]); number <= lineAt(source, span[2] - 1); number++) {
    const line = pane.children[number];
    const [text, start] = [line.textContent ?? "", lineStarts[source][number]];
    const from = Math.max(span[1] - start, text.length - text.trimStart().length);
    const to = Math.max(from, span[2] - start);
    line.replaceChildren(text.slice(0, from), make("mark", text.slice(from, to)), text.slice(to));
    markedLines.push(line);
  }
  const mark = pane.querySelector("mark");
  if (mark) reveal(pane, mark);
}

/** @param {(source: number, line: number, isBackward: boolean) => void} listener */
export function onLineClick(listener) {
  element("source").addEventListener("click", (event) => {
    const line = /** @type {Element} */ (event.target).closest("#source > div");
    if (line) listener(shownSource, [...element("source").children].indexOf(line), event.shiftKey);
  });
}
