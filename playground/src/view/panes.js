// The tabs of the results, and the divider between them and the editor.

import { byId } from "./dom.js";

/** @typedef {typeof PANELS[number]} Panel */

const PANELS = /** @type {const} */ (["output", "input", "trace"]);
/** @type {Record<string, number>} */
const DIRECTIONS = { ArrowLeft: -1, ArrowRight: 1 };

export class Panes {
  /** @type {Panel} */
  shown = "output";
  #main = /** @type {HTMLElement} */ (byId("divider").parentElement);
  #onShow;

  /** @param {(panel: Panel, isByUser: boolean) => void} onShow */
  constructor(onShow) {
    this.#onShow = onShow;
    PANELS.forEach((panel, index) => {
      const tab = byId(`${panel}-tab`);
      tab.onclick = () => this.show(panel, true);
      tab.onkeydown = ({ key }) => {
        const next = PANELS.at((index + (DIRECTIONS[key] ?? 0)) % PANELS.length);
        byId(`${next}-tab`).focus();
      };
    });
    const divider = byId("divider");
    divider.onpointerdown = (event) => {
      event.preventDefault();
      divider.setPointerCapture(event.pointerId);
    };
    divider.onpointermove = ({ pointerId, clientX }) => {
      if (divider.hasPointerCapture(pointerId)) this.#divide(clientX);
    };
    divider.onkeydown = ({ key }) => {
      if (key in DIRECTIONS) this.#divide(byId("source").offsetWidth + 40 * DIRECTIONS[key]);
    };
    divider.onfocus = () => this.#announceWidth();
    this.#select();
  }

  /** @param {Panel} panel */
  show(panel, isByUser = false) {
    this.shown = panel;
    this.#select();
    this.#onShow(panel, isByUser);
  }

  #select() {
    this.#main.dataset.panel = this.shown;
    for (const panel of PANELS) {
      byId(`${panel}-tab`).ariaSelected = String(panel === this.shown);
      byId(`${panel}-tab`).tabIndex = panel === this.shown ? 0 : -1;
      byId(`${panel}-panel`).hidden = panel !== this.shown;
    }
  }

  /**
   * The diagram has a division of its own, since it needs more room.
   * @param {number} pixels
   */
  #divide(pixels) {
    const percent = Math.max(15, Math.min(85, (100 * pixels) / this.#main.clientWidth));
    const name = this.shown === "trace" ? "--beside-trace" : "--beside-output";
    this.#main.style.setProperty(name, `${percent}%`);
    this.#announceWidth();
  }

  #announceWidth() {
    const share = byId("source").offsetWidth / this.#main.clientWidth;
    byId("divider").ariaValueNow = String(Math.round(100 * share));
  }
}
