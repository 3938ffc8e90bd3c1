// Puts the page together.

import "./style/index.css";
import { indenterReady } from "./editor/indentation.js";
import { createPrompt } from "./editor/prompt.js";
import { CurrentProgram } from "./programs/current.js";
import { isEmbedded, writeLink } from "./programs/link.js";
import { Store } from "./programs/store.js";
import { Workspace } from "./programs/workspace.js";
import { Commands } from "./running/commands.js";
import { findShortcut } from "./shortcuts.js";
import { chooseExample, chooseProgram } from "./view/choosers.js";
import { byId, dialogById, notify } from "./view/dom.js";
import { showKeys } from "./view/help.js";
import { Output } from "./view/output.js";
import { Panes } from "./view/panes.js";
import { share } from "./view/share.js";
import { startTheme } from "./view/theme.js";
import { Visualizer } from "./view/visualizer.js";

/** @import { Program } from "./programs/program.js" */
/** @import { Action, Keys } from "./shortcuts.js" */

const embedded = isEmbedded(location.hash);
document.documentElement.classList.toggle("embedded", embedded);

// An embedded program neither reads nor writes the user's own.
const shelf = new Store(embedded ? undefined : "localStorage");
const tab = new Store(embedded ? undefined : "sessionStorage");
const welcome = LANGUAGES[0].examples[0];
const workspace = new Workspace(shelf, tab, embedded ? { ...welcome, source: "" } : welcome);

const current = new CurrentProgram(workspace, embedded, {
  onEdit() {
    // The editor is in the middle of an update.
    queueMicrotask(() => visualizer.refresh());
    linkToFullPage();
  },
  onReplace() {
    commands.reset();
    visualizer.close();
    panes.show("output");
    linkToFullPage();
  },
});
const { editor } = current;
const program = () => current.program;
const output = new Output();
const panes = new Panes((panel, isByUser) => {
  if (panel === "trace" && isByUser && !visualizer.isCurrent) commands.visualize();
  visualizer.refresh();
});
const visualizer = new Visualizer({
  editor,
  program,
  press,
  visualize: () => commands.visualize(),
});
/** @type {Commands} */
const commands = new Commands({ program, editor, output, panes, visualizer });
const prompt = createPrompt(
  byId("prompt"),
  () => program().language,
  (source, echo) => commands.evaluate(source, echo),
);

/** @type {Record<Action, () => void>} */
const actions = {
  run: () => commands.run(),
  stop: () => commands.stop(),
  test: () => commands.test(),
  visualize: () => commands.visualize(),
  share: () => embedded || share(program()),
  help: () => dialogById("help-dialog").showModal(),
  switch() {
    if (!editor.hasFocus) return editor.focus();
    panes.show("output");
    prompt.focus();
  },
};

/**
 * Gives whether the keys are a shortcut.
 * @param {Keys} keys
 */
function press(keys) {
  const action = document.querySelector("dialog[open]") ? undefined : findShortcut(keys);
  if (action) actions[action]();
  return action !== undefined;
}

/** @type {(program: Program, key?: string) => void} */
function open(chosen, key) {
  current.open(chosen, key);
  editor.focus();
}

function linkToFullPage() {
  if (!embedded) return;
  writeLink(program()).then(
    (fragment) => byId("expand").setAttribute("href", fragment),
    () => byId("expand").removeAttribute("href"),
  );
}

for (const [id, action] of Object.entries(actions)) {
  document.getElementById(id)?.addEventListener("click", action);
}
byId("examples").onclick = () => chooseExample(program().language, open);
byId("programs").onclick = () => chooseProgram(workspace, open, () => current.showWhetherSaved());
byId("reset").onclick = () => current.reset();
byId("output-panel").onclick = ({ target, currentTarget }) => {
  if (target === currentTarget && getSelection()?.isCollapsed) prompt.focus();
};
for (const dialog of document.querySelectorAll("dialog")) {
  dialog.querySelector(".close")?.addEventListener("click", () => dialog.close());
}

// Capturing puts the page's shortcuts before the editor's own.
addEventListener(
  "keydown",
  (event) => {
    if (!event.key || !press(event)) return;
    event.preventDefault();
    event.stopPropagation();
  },
  true,
);
addEventListener("hashchange", () => {
  if (isEmbedded(location.hash) === embedded) current.openLink(location.hash);
  else location.reload();
});
addEventListener("storage", () => {
  workspace.refresh();
  current.showWhetherSaved();
});
addEventListener("beforeunload", (event) => {
  if (current.wouldBeLost) event.preventDefault();
});

showKeys();
startTheme(shelf, () => visualizer.followTheme());
if (workspace.countUnreadable() > 0) {
  notify(
    "A saved program is damaged, or from another version of the playground. It is kept as it is.",
  );
}
Promise.all([current.openLink(location.hash), indenterReady]).then(
  () => document.body.classList.add("ready"),
  (error) => {
    const cause = location.protocol === "file:" ? "this page needs a web server" : error.message;
    notify(`The engine could not be loaded: ${cause}. Programs can be edited, but not run.`);
  },
);
