// Where there is little room, the page shows one of its panes at a time, with a tab for each.

import { element, make } from "./dom.js";
import { isEmbedded } from "./embedding.js";

const smallness = matchMedia("(width < 56rem), (height < 28rem)");
const panes = /** @type {HTMLElement[]} */ ([...element("panes").children]);
const tabs = panes.map((pane) => make("button", pane.dataset.tab ?? ""));
/** The reader's choices, latest first, so that there is one to go back to if a pane goes away. */
let choices = panes.map((pane) => pane.id);

function showTabs() {
  const chosen = choices.find((id) => !element(id).hidden);
  for (const [index, pane] of panes.entries()) {
    pane.classList.toggle("chosen", pane.id === chosen);
    tabs[index].ariaPressed = `${pane.id === chosen}`;
    tabs[index].hidden = pane.hidden;
  }
}

/** @param {string} id */
export function choosePane(id) {
  choices = [id, ...choices.filter((other) => other !== id)];
  showTabs();
}

/**
 * Brings a pane to the front under this name, or with no name takes it away.
 * @param {string} id
 * @param {string | null} name
 */
export function offerPane(id, name) {
  element(id).hidden = name === null;
  tabs[panes.indexOf(element(id))].textContent = name;
  choosePane(id);
}

/** @param {() => void} refresh Scrolls the panes to the step, which hidden ones cannot do. */
export function startTabs(refresh) {
  for (const [index, tab] of tabs.entries()) {
    tab.addEventListener("click", () => {
      choosePane(panes[index].id);
      refresh();
    });
  }
  element("tabs").append(...tabs);
  showTabs();
}

// This comes before the diagram measures its pane, both at the start and when the window changes.
const followSize = () =>
  document.documentElement.classList.toggle("compact", isEmbedded || smallness.matches);
window.addEventListener("resize", followSize);
followSize();
