// The pane in which each use of a macro opens to show its expansion.

import { element, make, reveal, unbroken } from "./dom.js";
import { lineAt } from "./source.js";
import { choosePane } from "./tabs.js";
import { stackFrom, trace } from "./trace.js";

/** @typedef {import("./trace.js").Expansion} Expansion */
/** @typedef {import("./trace.js").Span} Span */

/** How far down the pending work to look for a macro's use. */
const MAX_DEPTH = 20;

/** @param {Expansion} expansion */
function contentsOf({ text, renamed, inner }) {
  /** @param {string} word */
  const marked = (word) =>
    renamed.includes(word) ? Object.assign(make("span", word), { className: "renamed" }) : word;
  const contents = make("div", make("pre", ...text.split(/([\s()'`,@]+)/).map(marked)));
  if (renamed.length > 0) {
    const names = renamed.flatMap((name) => [", ", make("code", ...unbroken(name))]).slice(1);
    const rest =
      renamed.length > 1 ? "are the macro's own variables" : "is the macro's own variable";
    contents.append(make("p", ...names, ` ${rest}, renamed to keep apart from yours.`));
  }
  contents.append(...inner.map((index) => entryFor(trace.expansions[index], "inside")));
  return contents;
}

/**
 * An entry is filled in when it is first opened, as expansions can nest without end.
 * @param {Expansion} expansion
 * @param {string} place
 */
function entryFor(expansion, place) {
  const summary = make("summary", make("small", place), make("code", ...unbroken(expansion.use)));
  const entry = /** @type {HTMLDetailsElement} */ (make("details", summary));
  const fill = () => {
    entry.append(contentsOf(expansion));
    reveal(element("macros"), entry);
  };
  entry.addEventListener("toggle", fill, { once: true });
  return entry;
}

/** The uses that are written in a source, in the order of the text. */
const uses = trace.expansions
  .flatMap((expansion, index) => {
    const { span } = expansion;
    if (!span) return [];
    const file = span[0] > 0 ? `${trace.sources[span[0]][0].replace(/^.*[/\\]/, "")}, ` : "";
    return [
      { index, span, entry: entryFor(expansion, `${file}line ${lineAt(span[0], span[1]) + 1}`) },
    ];
  })
  .sort((a, b) => a.span[0] - b.span[0] || a.span[1] - b.span[1]);
/** @type {Element | undefined} */
let running;

/** @param {Span | null} span */
function useAround(span) {
  const around = uses.filter(
    ({ span: [source, start, end] }) => span?.[0] === source && start <= span[1] && span[2] <= end,
  );
  return around.at(-1)?.entry;
}

/**
 * Marks the use that the step is in.
 * @param {import("./trace.js").Step} step
 */
export function showMacros([, , span, pending]) {
  let [found, depth] = [useAround(trace.spans[span]), 0];
  for (const [, , , , , place] of stackFrom(pending)) {
    if (found || depth++ === MAX_DEPTH) break;
    found = useAround(trace.spans[place]);
  }
  if (found === running) return;
  running?.classList.remove("running");
  running = found;
  found?.classList.add("running");
  if (found) reveal(element("macros"), found);
}

/** @param {number} index */
export function openExpansion(index) {
  const entry = uses.find((use) => use.index === index)?.entry;
  if (!entry) return;
  choosePane("macros-pane");
  entry.open = true;
  reveal(element("macros"), entry);
}

element("macros").append(...uses.map((use) => use.entry));
element("macros-pane").hidden = uses.length === 0;
