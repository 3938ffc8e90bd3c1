// Underlines mistakes as they are typed. The check has a worker of its own, so it goes on while a
// program runs.

import { forEachDiagnostic, linter, nextDiagnostic } from "@codemirror/lint";
import { EditorView } from "@codemirror/view";
import { EngineWorker, engineModule } from "../running/engines.js";
import { byId, element, withCode } from "../view/dom.js";

/** @import { Diagnostic } from "@codemirror/lint" */
/** @import { ViewUpdate } from "@codemirror/view" */
/** @import { Failure } from "../running/protocol.js" */

const MAX_SECONDS = 5;

/** @type {EngineWorker | undefined} */
let worker;
/** @type {Promise<unknown>} */
let previous = engineModule;

/**
 * @param {EditorView} view
 * @param {string} language
 * @returns {Promise<Diagnostic[]>}
 */
function check(view, language) {
  const { doc } = view.state;
  const ask = async () => {
    if (view.state.doc !== doc) return [];
    if (!worker || worker.hasEnded) worker = new EngineWorker();
    const request = { type: "check", language, source: doc.toString() };
    const { errors, warnings } = await worker.askWithin(request, MAX_SECONDS);
    worker.endIfLarge();
    return [...diagnose(errors, "error"), ...diagnose(warnings, "warning")];
  };
  const checked = previous.then(ask).catch((error) => {
    const message = `the program could not be checked: ${error.message}`;
    return diagnose([{ kind: "limit", message, calls: [] }], "warning");
  });
  previous = checked;
  return checked;
}

/** @type {(failures: Failure[], severity: "error" | "warning") => Diagnostic[]} */
const diagnose = (failures, severity) =>
  failures.flatMap(({ message, hint, place, related }) => [
    diagnostic(place?.range ?? [0, 0], severity, hint ? `${message}\n${hint}` : message),
    ...(related?.place.range ? [diagnostic(related.place.range, "hint", related.label)] : []),
  ]);

/** @type {(range: number[], severity: Diagnostic["severity"], message: string) => Diagnostic} */
function diagnostic([from, to], severity, message) {
  const renderMessage = () => element("span", "", ...withCode(message));
  return { from, to, severity, message, renderMessage };
}

/**
 * Puts the mistake at the cursor, or else the first one, under the editor.
 * @param {ViewUpdate} update
 */
function showProblem({ state, view }) {
  /** @type {Diagnostic[]} */
  const all = [];
  forEachDiagnostic(state, (found, from, to) => {
    if (found.severity !== "hint") all.push({ ...found, from, to });
  });
  const { head } = state.selection.main;
  const shown = all.find(({ from, to }) => from <= head && head <= to) ?? all[0];
  const problem = byId("problem");
  problem.hidden = !shown;
  if (!shown) return;
  const more = all.length > 1 ? ` (and ${all.length - 1} more)` : "";
  const line = state.doc.lineAt(shown.from).number;
  problem.replaceChildren(`Line ${line}: `, ...withCode(shown.message.split("\n")[0]), more);
  problem.title = shown.message;
  problem.className = shown.severity;
  problem.onclick = () => {
    view.focus();
    nextDiagnostic(view);
  };
}

/** @param {() => string} language */
export const checking = (language) => [
  linter((view) => check(view, language()), {
    delay: 400,
    needsRefresh: (update) => update.transactions.some((it) => it.isUserEvent("language")),
  }),
  EditorView.updateListener.of(showProblem),
];
