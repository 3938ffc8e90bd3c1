// The editor that holds the program.

import {
  defaultKeymap,
  history,
  historyKeymap,
  invertedEffects,
  isolateHistory,
} from "@codemirror/commands";
import { lintKeymap } from "@codemirror/lint";
import { search, searchKeymap } from "@codemirror/search";
import { EditorState, StateEffect } from "@codemirror/state";
import {
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import { checking } from "./checking.js";
import { indentNewLines, reindent } from "./indentation.js";
import { failure, rangeMarks, step, verdictMarks, verdicts } from "./marks.js";
import { scheme } from "./scheme.js";

/** @import { Case } from "../running/protocol.js" */
/** @import { StateEffectType } from "@codemirror/state" */
/** @typedef {{ apply: () => void, revert: () => void }} OuterChange */

/**
 * A change outside the editor, which is undone and redone with an edit.
 * @type {StateEffectType<OuterChange>}
 */
const outerChange = StateEffect.define();

const outerChanges = [
  invertedEffects.of(({ effects }) =>
    effects
      .filter((effect) => effect.is(outerChange))
      .map(({ value }) => outerChange.of({ apply: value.revert, revert: value.apply })),
  ),
  EditorView.updateListener.of(({ transactions }) => {
    for (const effect of transactions.flatMap(({ effects }) => effects)) {
      if (effect.is(outerChange)) effect.value.apply();
    }
  }),
];

/**
 * What the editor and the prompt have in common.
 * @param {string} label
 * @param {() => string} language
 */
export const basics = (label, language) => [
  scheme,
  indentNewLines(language),
  history(),
  highlightSpecialChars(),
  EditorState.tabSize.of(8),
  EditorView.contentAttributes.of({ "aria-label": label }),
  keymap.of([...defaultKeymap, ...historyKeymap]),
];

/**
 * Tab indents, but only once the user is at work in the editor. So it takes someone who is going
 * through the page straight on, as it does after Escape.
 * @param {() => string} language
 */
function tabKey(language) {
  let isAtWork = false;
  return [
    EditorView.domEventObservers({
      keydown({ key }) {
        if (!["Tab", "Shift"].includes(key)) isAtWork = key !== "Escape";
      },
      mousedown() {
        isAtWork = true;
      },
      blur() {
        if (document.hasFocus()) isAtWork = false;
      },
    }),
    keymap.of([{ key: "Tab", run: (view) => isAtWork && reindent(language, "selection")(view) }]),
  ];
}

export class Editor {
  #view;
  #extensions;

  /**
   * @param {HTMLElement} parent
   * @param {() => string} language
   * @param {(text: string) => void} onEdit
   */
  constructor(parent, language, onEdit) {
    this.#extensions = [
      keymap.of([{ key: "Mod-i", run: reindent(language, "all") }, ...searchKeymap, ...lintKeymap]),
      basics("Program", language),
      tabKey(language),
      checking(language),
      lineNumbers(),
      search({ top: true }),
      placeholder("Write a program here, such as (+ 1 2)"),
      failure.field,
      verdicts.field,
      step.field,
      EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit(this.text)),
      outerChanges,
    ];
    this.#view = new EditorView({ parent });
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  get hasFocus() {
    return this.#view.hasFocus;
  }

  focus() {
    this.#view.focus();
  }

  /**
   * Shows another program, which has no history to undo.
   * @param {string} doc
   */
  open(doc) {
    this.#view.setState(EditorState.create({ doc, extensions: this.#extensions }));
    // This tells the listeners, which a new state does not.
    this.#view.dispatch({ selection: { anchor: 0 } });
    this.#view.scrollDOM.scrollTo(0, 0);
  }

  /**
   * Replaces the text, in one edit that can be undone.
   * @param {string} text
   * @param {OuterChange} change
   */
  replace(text, change) {
    this.#view.dispatch({
      changes: { from: 0, to: this.#view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      effects: outerChange.of(change),
      annotations: isolateHistory.of("full"),
      scrollIntoView: true,
    });
  }

  /**
   * Checks the text again, after making any change that the new language needs.
   * @param {{ from: number, to: number, insert: string }} [changes]
   */
  changeLanguage(changes) {
    this.#view.dispatch({ changes, userEvent: "language" });
  }

  /**
   * Puts the cursor as near to a place as the text now allows.
   * @param {number} lineNumber
   * @param {number} [column]
   */
  goTo(lineNumber, column = 1) {
    const { doc } = this.#view.state;
    const line = doc.line(Math.max(1, Math.min(lineNumber, doc.lines)));
    const anchor = line.from + [...line.text].slice(0, column - 1).join("").length;
    this.#view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.focus();
  }

  /** @param {[number, number]} [range] */
  markError(range) {
    this.#view.dispatch({ effects: failure.replace.of(rangeMarks("failure-mark", range)) });
  }

  /** @param {Case[]} cases */
  markTests(cases) {
    this.#view.dispatch({
      effects: verdicts.replace.of(verdictMarks(this.#view.state.doc, cases)),
    });
  }

  /** @param {[number, number]} [range] */
  markStep(range) {
    this.#view.dispatch({ effects: step.replace.of(rangeMarks("step-mark", range)) });
    if (!range) return;
    // Only the editor scrolls, since on a phone the page would take the diagram out of sight.
    const scroller = this.#view.scrollDOM;
    const { top, bottom } = this.#view.lineBlockAt(range[0]);
    if (top < scroller.scrollTop || bottom + 16 > scroller.scrollTop + scroller.clientHeight) {
      scroller.scrollTop = top - scroller.clientHeight / 3;
    }
  }
}
