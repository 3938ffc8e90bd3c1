// Plays the trace: shows a step in every pane, and answers the buttons and keys.

import { setDiagramZoom, showDiagram, switchLists } from "./diagram.js";
import { element } from "./dom.js";
import { announceStep, requestedAddress, requestedStep, toggleTheme } from "./embedding.js";
import { openExpansion, showMacros } from "./macros.js";
import { arrivalAt, stepOut, stepOver } from "./moves.js";
import { showOutput, showPending, showSentence } from "./panes.js";
import { onSourceClick, showSource } from "./source.js";
import {
  chooseView,
  followAddress,
  isSubstituting,
  moveReduction,
  showSubstitution,
  viewAddress,
} from "./substitution.js";
import { startTabs } from "./tabs.js";
import { lastStep, trace } from "./trace.js";

const slider = /** @type {HTMLInputElement} */ (element("slider"));
const guide = /** @type {HTMLDialogElement} */ (element("guide"));
let now = 0;
let zoom = 1;
/** @param {number} wanted */
function show(wanted) {
  now = Math.max(0, Math.min(lastStep, wanted));
  const step = trace.steps[now];
  const [, , span, pending, written, isPartial] = step;
  slider.value = `${now + 1}`;
  element("count").textContent = `Step ${now + 1} of ${lastStep + 1}`;
  element("partial").hidden = !isPartial;
  for (const id of ["first", "back"]) element(id).ariaDisabled = `${now === 0}`;
  for (const id of ["forward", "over", "out", "last"])
    element(id).ariaDisabled = `${now === lastStep}`;
  showSentence(step);
  showPending(pending);
  showOutput(written);
  showSource(trace.spans[span]);
  showMacros(step);
  if (!isSubstituting()) showDiagram(now);
  showSubstitution(now);
  announceStep(now, viewAddress());
}

/** @param {1 | -1} direction */
const move = (direction) => show(isSubstituting() ? moveReduction(direction) : now + direction);

/** @param {boolean} isSubstitution */
function switchView(isSubstitution) {
  chooseView(isSubstitution);
  setDiagramZoom(zoom);
  show(now);
}

function showAddress() {
  followAddress(requestedAddress());
  setDiagramZoom(zoom);
  show(requestedStep());
}

/** @param {number} factor */
function magnify(factor) {
  zoom = Math.max(0.4, Math.min(2.5, zoom * factor));
  document.documentElement.style.setProperty("--zoom", `${Math.max(0.8, zoom)}`);
  setDiagramZoom(zoom);
  show(now);
}

/** @type {[button: string, keys: string[], action: () => unknown][]} */
const commands = [
  ["first", ["Home"], () => show(0)],
  ["back", ["ArrowLeft", "PageUp"], () => move(-1)],
  ["forward", ["ArrowRight", "PageDown"], () => move(1)],
  ["over", ["n", "N"], () => show(stepOver(now))],
  ["out", ["o", "O"], () => show(stepOut(now))],
  ["last", ["End"], () => show(lastStep)],
  ["smaller", ["-"], () => magnify(1 / 1.15)],
  ["larger", ["+", "="], () => magnify(1.15)],
  ["theme", ["t", "T"], toggleTheme],
  ["to-diagram", [], () => switchView(false)],
  ["to-substitution", [], () => switchView(true)],
  ["", ["s", "S"], () => switchView(!isSubstituting())],
  ["help", ["?"], () => guide.showModal()],
  ["lists", ["p", "P"], switchLists],
];

for (const [button, , action] of commands) if (button) element(button).onclick = action;
document.addEventListener("keydown", (event) => {
  const command = commands.find(([, keys]) => keys.includes(event.key));
  if (!command || guide.open || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  command[2]();
});
slider.addEventListener("input", () => show(slider.valueAsNumber - 1));
onSourceClick(
  (source, line, isBackward) => show(arrivalAt(now, source, line, isBackward ? -1 : 1)),
  openExpansion,
);
element("close").addEventListener("click", () => guide.close());
window.addEventListener("hashchange", showAddress);

slider.max = `${lastStep + 1}`;
element("name").textContent = trace.sources[0][0].replace(/^.*[/\\]/, "");
element("notice").hidden = !trace.isCut;
element("notice").textContent =
  `The program had not ended after ${(lastStep + 1).toLocaleString("en")} steps, so the trace stops there. The option --max-steps allows more.`;
startTabs(() => {
  setDiagramZoom(zoom);
  show(now);
});
showAddress();
