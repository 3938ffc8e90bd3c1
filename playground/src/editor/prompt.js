// The REPL's input.

import { insertNewlineAndIndent } from "@codemirror/commands";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { element } from "../view/dom.js";
import { basics } from "./editor.js";
import { isComplete } from "./indentation.js";
import { highlight } from "./scheme.js";

/**
 * @param {HTMLElement} parent
 * @param {() => string} language
 * @param {(source: string, echo: Node) => void} evaluate
 */
export function createPrompt(parent, language, evaluate) {
  /** The earlier inputs, and last of all the one that is being written. */
  const inputs = [""];
  let shown = 0;

  /** @type {(view: EditorView, text: string) => void} */
  const replace = (view, insert) => {
    const changes = { from: 0, to: view.state.doc.length, insert };
    view.dispatch({ changes, selection: { anchor: insert.length }, scrollIntoView: true });
  };

  /** @param {EditorView} view */
  function enter(view) {
    const text = view.state.doc.toString();
    if (!text.trim()) return true;
    if (!isComplete(text, language())) return insertNewlineAndIndent(view);
    inputs.pop();
    if (inputs.at(-1) !== text) inputs.push(text);
    shown = inputs.push("") - 1;
    replace(view, "");
    evaluate(text, element("div", "echo", highlight(text)));
    return true;
  }

  /** @type {(direction: -1 | 1) => (view: EditorView) => boolean} */
  const recall = (direction) => (view) => {
    const { doc, selection } = view.state;
    const isAtEdge = doc.lineAt(selection.main.head).number === (direction < 0 ? 1 : doc.lines);
    if (!isAtEdge || inputs[shown + direction] === undefined) return false;
    if (shown === inputs.length - 1) inputs[shown] = doc.toString();
    shown += direction;
    replace(view, inputs[shown]);
    return true;
  };

  const keys = [
    { key: "Enter", run: enter, shift: insertNewlineAndIndent },
    { key: "ArrowUp", run: recall(-1) },
    { key: "ArrowDown", run: recall(1) },
  ];
  const extensions = [
    keymap.of(keys),
    basics("Prompt", language),
    EditorView.lineWrapping,
    placeholder("Try an expression"),
  ];
  return new EditorView({ parent, extensions });
}
