// The panes of text: the sentence, the pending work and the output.

import { element, make, unbroken } from "./dom.js";
import { stackFrom, trace } from "./trace.js";

/** @typedef {import("./trace.js").Step} Step */

const MAX_LISTED_PENDING = 100;
const MAX_SHOWN_OUTPUT = 20000;

/** @param {number} top */
export function showPending(top) {
  const items = [];
  for (const [, depth, verb, text, frame] of stackFrom(top)) {
    if (items.length === MAX_LISTED_PENDING) {
      items.push(make("li", `and ${depth.toLocaleString("en")} more`));
      break;
    }
    const word = trace.words[verb];
    const code = make("code", ...unbroken(trace.words[text]));
    const item = make("li", make("b", word), code, trace.words[frame]);
    item.className = word;
    items.push(item);
  }
  element("pending").replaceChildren(...items);
}

/** @param {Step} step */
export function showSentence([kind, parts]) {
  const words = parts.map((part) => trace.words[part]);
  const sentence = element("sentence");
  const nodes = words.map(unbroken);
  sentence.replaceChildren(...nodes.flatMap((it, at) => (at % 2 ? [make("code", ...it)] : it)));
  sentence.scrollTop = 0;
  sentence.classList.toggle("error", trace.words[kind] === "error");
  sentence.classList.toggle("quoting", words[0] === "" || /^(f\d|Global)/.test(words[0]));
}

/** @param {number} written */
export function showOutput(written) {
  const start = Math.max(0, written - MAX_SHOWN_OUTPUT);
  const output = element("output");
  output.textContent = (start > 0 ? "…" : "") + trace.output.slice(start, written);
  output.scrollTop = output.scrollHeight;
}

element("output-pane").hidden = trace.output === "";
