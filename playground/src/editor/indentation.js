// Indentation. A key cannot wait for a worker, so this has an engine on the page's own thread,
// which only ever reads text.

import { indentService } from "@codemirror/language";
import { startEngine } from "../engine.js";
import { engineModule } from "../running/engines.js";
import { wellFormed } from "../running/protocol.js";

/** @import { Command } from "@codemirror/view" */

/** @type {Awaited<ReturnType<typeof startEngine>> | undefined} */
let engine;

export const indenterReady = engineModule.then(async (module) => {
  engine = await startEngine(module, () => {});
});

/**
 * Gives nothing if there is no engine, since typing must work all the same.
 * @param {object} request
 */
function ask(request) {
  try {
    return engine?.respond(wellFormed(request));
  } catch (error) {
    engine = undefined;
    reportError(error);
  }
}

/**
 * @param {string} source
 * @param {string} language
 * @param {number} line Is counted from 0.
 * @returns {(number | null)[]}
 */
const indentations = (source, language, line) =>
  ask({ type: "indent", source, language, line })?.indentations ?? [];

/**
 * Whether the text is ready to be evaluated. Until the engine has loaded, any text is.
 * @type {(source: string, language: string) => boolean}
 */
export const isComplete = (source, language) =>
  ask({ type: "is-complete", source, language })?.isComplete ?? true;

/**
 * Indents each new line.
 * @param {() => string} language
 */
export const indentNewLines = (language) =>
  indentService.of(({ state, simulatedBreak }, position) => {
    const line = state.doc.lineAt(position);
    const before = simulatedBreak === null ? line.from : position;
    const text = state.sliceDoc(0, before) + (simulatedBreak === null ? "" : "\n");
    const [wanted] = indentations(text, language(), text.split("\n").length - 1);
    // A line inside a string gets no indentation, which would become part of it.
    return wanted === null ? 0 : (wanted ?? null);
  });

/**
 * Indents the selected lines, or all of them.
 * @param {() => string} language
 * @param {"selection" | "all"} extent
 * @returns {Command}
 */
export const reindent = (language, extent) => (view) => {
  const { doc, selection } = view.state;
  const { from, to } = extent === "all" ? { from: 0, to: doc.length } : selection.main;
  const first = doc.lineAt(from).number;
  const wanted = indentations(doc.sliceString(0, doc.lineAt(to).to), language(), first - 1);
  const changes = view.state.changes(
    wanted.flatMap((width, index) => {
      const line = doc.line(first + index);
      const margin = /^[ \t]*/.exec(line.text)?.[0] ?? "";
      const insert = margin === line.text && from < to ? "" : " ".repeat(width ?? 0);
      if (width === null || insert === margin) return [];
      return [{ from: line.from, to: line.from + margin.length, insert }];
    }),
  );
  view.dispatch({ changes, selection: selection.map(changes, 1), userEvent: "input.indent" });
  return true;
};
