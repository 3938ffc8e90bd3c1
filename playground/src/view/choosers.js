// The dialogs that open an example or a saved program.

import { titleOf } from "../programs/program.js";
import { button, byId, dialogById, element } from "./dom.js";

/** @import { Program } from "../programs/program.js" */
/** @import { Saved, Workspace } from "../programs/workspace.js" */
/** @typedef {(program: Program, key?: string) => void} Open */

/**
 * @param {string} current The language whose examples come first.
 * @param {Open} open
 */
export function chooseExample(current, open) {
  const dialog = dialogById("examples-dialog");
  const isFirst = (/** @type {{ name: string }} */ language) => Number(language.name === current);
  const languages = [...LANGUAGES].sort((a, b) => isFirst(b) - isFirst(a));
  const sections = languages.map(({ title, examples }) => {
    const choices = examples.map((example) =>
      button(
        titleOf(example.source),
        () => {
          dialog.close();
          open(example);
        },
        "choice",
      ),
    );
    return element("section", "", element("h3", "", title), ...choices);
  });
  byId("example-list").replaceChildren(...sections);
  dialog.showModal();
  sections[0].querySelector("button")?.focus();
}

/**
 * @param {Workspace} workspace
 * @param {Open} open
 * @param {() => void} onRemove
 */
export function chooseProgram(workspace, open, onRemove) {
  const dialog = dialogById("programs-dialog");
  /** @type {Open} */
  const choose = (program, key) => {
    dialog.close();
    open(program, key);
  };

  /** @param {Saved} saved */
  function row({ key, program, modified }) {
    const time = new Date(modified).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const choice = button(titleOf(program.source), () => choose(program, key), "choice");
    choice.append(element("small", "", `${program.language} · ${time}`));
    choice.ariaCurrent = String(key === workspace.key);
    const remove = button(
      "Delete",
      () => {
        if (!remove.classList.contains("danger")) {
          remove.classList.add("danger");
          remove.textContent = "Really delete";
          return;
        }
        workspace.remove(key);
        remove.parentElement?.remove();
        byId("new-program").focus();
        onRemove();
      },
      "plain",
    );
    return element("li", "", choice, remove);
  }

  byId("new-program").onclick = () =>
    choose({ language: workspace.program.language, source: "", input: "" });
  byId("program-list").replaceChildren(...workspace.list().map(row));
  dialog.showModal();
}
