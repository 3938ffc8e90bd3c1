// How errors and test results look in the transcript.

import { button, element, withCode } from "./dom.js";

/** @import { Editor } from "../editor/editor.js" */
/** @import { Case, Failure, Place } from "../running/protocol.js" */

const MAX_MESSAGE = 5000;
const MAX_FAILURES = 100;

/**
 * A place in the program leads there.
 * @param {Place} place
 * @param {Editor} editor
 */
function link({ file, line, column, range }, editor) {
  if (range) return button(`line ${line}`, () => editor.goTo(line, column), "link");
  return element("span", "", file.startsWith("<input") ? "the prompt" : `${file}, line ${line}`);
}

/** @type {(place: Place, editor: Editor, label?: string) => HTMLElement} */
function quote(place, editor, label = "") {
  const [before, marked, after] = place.excerpt;
  const code = element("code", "", before.trimStart(), element("mark", "", marked), after);
  const where = element("span", "where", link(place, editor));
  return element(
    "div",
    label ? "excerpt related" : "excerpt",
    where,
    code,
    element("span", "label", ...withCode(label)),
  );
}

/**
 * @param {Failure} failure
 * @param {Editor} editor
 */
export function describeFailure({ kind, message, hint, place, related, calls }, editor) {
  const cut = message.length > MAX_MESSAGE ? `${message.slice(0, MAX_MESSAGE)}…` : message;
  // A course's language has its own way to say that this is an error.
  const heading = element("p", "heading", kind === "verbatim" ? "" : "error: ", ...withCode(cut));
  const report = element("div", "report failed", heading);
  if (place) report.append(quote(place, editor));
  if (related) report.append(quote(related.place, editor, related.label));
  if (hint) report.append(element("p", "hint", element("b", "", "Hint: "), ...withCode(hint)));
  for (const call of calls) {
    const times = call.count > 1 ? ` (${call.count.toLocaleString("en")} times)` : "";
    // A procedure with no name has a description.
    const name = element(call.procedure.includes(" ") ? "span" : "code", "", call.procedure);
    report.append(element("p", "call", "in ", name, " at ", link(call.place, editor), times));
  }
  return report;
}

/**
 * @param {{ cases: Case[], problem?: string }} reply
 * @param {Editor} editor
 */
export function describeTests({ cases, problem }, editor) {
  if (cases.length === 0) {
    const sample = element("pre", "", "(+ 1 2)\n; expect 3");
    const advice = element("p", "", "A test is an expression, and then a comment with its value:");
    const heading = element(
      "p",
      "heading",
      ...withCode(`No tests ran${problem ? `: ${problem}` : ""}`),
    );
    return element("div", "report", heading, advice, sample);
  }
  const [passed, failed, skipped] = ["passed", "failed", "skipped"].map((verdict) =>
    cases.filter((outcome) => outcome.verdict === verdict),
  );
  const others = skipped.length > 0 ? `, ${skipped.length} skipped` : "";
  const totals = element(
    "p",
    "heading",
    `${passed.length} passed, ${failed.length} failed${others}`,
  );
  const report = element("div", `report ${failed.length > 0 ? "failed" : "passed"}`, totals);
  for (const { line, title, expected, actual } of failed.slice(0, MAX_FAILURES)) {
    /** @type {(label: Node | string, text: string | null) => HTMLElement} */
    const row = (label, text) =>
      element("div", "excerpt", element("span", "where", label), element("code", "", text ?? ""));
    const place = button(`line ${line}`, () => editor.goTo(line), "link");
    const wanted = expected ? [row("expected", expected)] : [];
    report.append(
      element("div", "case", row(place, title), ...wanted, row("got", actual || "nothing")),
    );
  }
  return report;
}
