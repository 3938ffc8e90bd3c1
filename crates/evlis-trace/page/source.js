// The source pane.

import { element, make, reveal, unbroken } from "./dom.js";
import { isEmbedded } from "./embedding.js";
import { offerPane } from "./tabs.js";
import { trace } from "./trace.js";

/** @typedef {import("./trace.js").Span} Span */

const lineStarts = trace.sources.map(([, text]) => [
  0,
  ...Array.from(text.matchAll(/\n/g), (newline) => newline.index + 1),
]);
let shownSource = -1;
/** @type {number[]} */
let markedLines = [];
/** @type {Map<number, number>} The expansion of the use that starts at each offset. */
let macroUses = new Map();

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

/**
 * A part of the shown source, with a button for the start of each macro's use.
 * @param {number} start
 * @param {number} end
 */
function nodesOf(start, end) {
  const text = trace.sources[shownSource][1];
  const nodes = [];
  let done = start;
  for (const { 0: word, index } of text.slice(start, end).matchAll(/[([]?[^\s()[\]]+/g)) {
    const expansion = macroUses.get(start + index);
    if (expansion === undefined) continue;
    const button = Object.assign(make("button", word), { title: "Show this macro's expansion" });
    button.dataset.expansion = `${expansion}`;
    nodes.push(...unbroken(text.slice(done, start + index)), button);
    done = start + index + word.length;
  }
  return [...nodes, ...unbroken(text.slice(done, end))];
}

/**
 * A line of the shown source, with the part that is in `span` marked.
 * @param {number} number
 * @param {Span} [span]
 */
function lineOf(number, span) {
  const [text, starts] = [trace.sources[shownSource][1], lineStarts[shownSource]];
  const [start, end] = [starts[number], (starts[number + 1] ?? text.length + 1) - 1];
  if (!span) return nodesOf(start, end);
  const from = Math.max(span[1], end - text.slice(start, end).trimStart().length);
  const to = Math.min(end, Math.max(from, span[2]));
  return [...nodesOf(start, from), make("mark", ...nodesOf(from, to)), ...nodesOf(to, end)];
}

/** @param {number} source */
function load(source) {
  const [name, text] = trace.sources[source];
  [shownSource, markedLines, macroUses] = [source, [], new Map()];
  for (const [index, { span }] of trace.expansions.entries()) {
    if (span?.[0] === source && !macroUses.has(span[1])) macroUses.set(span[1], index);
  }
  element("source").replaceChildren();
  for (const [number, line] of text.replace(/\n$/, "").split("\n").entries()) {
    const row = make("div", ...lineOf(number));
    row.style.setProperty("--indent", `${line.length - line.trimStart().length}`);
    element("source").append(row);
  }
  element("file").textContent = `· ${source > 0 ? name : trace.language}`;
  // The editor beside an embedded page shows the program, but no other source.
  if (isEmbedded) offerPane("source-pane", source > 0 ? name.replace(/^.*[/\\]/, "") : null);
}

/** @param {Span | null} span */
export function showSource(span) {
  const [pane, source] = [element("source"), span?.[0] ?? 0];
  if (source !== shownSource) load(source);
  for (const line of markedLines) pane.children[line].replaceChildren(...lineOf(line));
  markedLines = [];
  if (!span) return;
  for (let line = lineAt(source, span[1]); line <= lineAt(source, span[2] - 1); line++) {
    pane.children[line].replaceChildren(...lineOf(line, span));
    markedLines.push(line);
  }
  revealMark();
}

function revealMark() {
  const mark = element("source").querySelector("mark");
  if (mark) reveal(element("source"), mark);
}

// The pane shrinks when an expansion opens below it.
new ResizeObserver(revealMark).observe(element("source"));

/**
 * @param {(source: number, line: number, isBackward: boolean) => void} onLine
 * @param {(expansion: number) => void} onMacro
 */
export function onSourceClick(onLine, onMacro) {
  element("source").addEventListener("click", (event) => {
    const target = /** @type {HTMLElement} */ (event.target);
    const line = target.closest("#source > div");
    if (target.dataset.expansion) onMacro(Number(target.dataset.expansion));
    else if (line)
      onLine(shownSource, [...element("source").children].indexOf(line), event.shiftKey);
  });
}
