// Marks on the text that last until it is edited: an error, test results, and the trace's step.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, WidgetType } from "@codemirror/view";
import { element } from "../view/dom.js";

/** @import { Range, Text } from "@codemirror/state" */
/** @import { Case } from "../running/protocol.js" */

/** A set of marks that is replaced as a whole. */
function layer() {
  /** @type {import("@codemirror/state").StateEffectType<Range<Decoration>[]>} */
  const replace = StateEffect.define();
  const field = StateField.define({
    create: () => Decoration.none,
    update(marks, { effects, docChanged }) {
      const effect = effects.find((effect) => effect.is(replace));
      if (effect) return Decoration.set(effect.value, true);
      return docChanged ? Decoration.none : marks;
    },
    provide: (field) => EditorView.decorations.from(field),
  });
  return { field, replace };
}

export const failure = layer();
export const verdicts = layer();
export const step = layer();

/** @type {(name: string, range?: [number, number]) => Range<Decoration>[]} */
export const rangeMarks = (name, [from, to] = [0, 0]) =>
  from < to ? [Decoration.mark({ class: name }).range(from, to)] : [];

class Verdict extends WidgetType {
  /** @param {Case} outcome */
  constructor(outcome) {
    super();
    this.outcome = outcome;
  }

  toDOM() {
    const { verdict, actual } = this.outcome;
    const got =
      actual && actual.length <= 24 && !actual.includes("\n") ? `got ${actual}` : "failed";
    return element("span", `verdict ${verdict}`, verdict === "passed" ? "✓ passed" : `✗ ${got}`);
  }
}

/** @type {(doc: Text, cases: Case[]) => Range<Decoration>[]} */
export function verdictMarks(doc, cases) {
  // A line that holds many tests shows one that failed, if any did.
  /** @type {Map<number, Case>} */
  const lines = new Map();
  for (const outcome of cases.filter(({ verdict }) => verdict !== "skipped")) {
    const line = Math.max(1, Math.min(outcome.line, doc.lines));
    if (lines.get(line)?.verdict !== "failed") lines.set(line, outcome);
  }
  return Array.from(lines, ([line, outcome]) =>
    Decoration.widget({ widget: new Verdict(outcome), side: 1 }).range(doc.line(line).to),
  );
}
