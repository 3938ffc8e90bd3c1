// The trace's page, in a frame that can reach neither this page nor its storage.

import { isSame } from "../programs/program.js";
import { button, byId, element } from "./dom.js";
import { currentTheme } from "./theme.js";

/** @import { Editor } from "../editor/editor.js" */
/** @import { Program } from "../programs/program.js" */
/** @import { Keys } from "../shortcuts.js" */

export class Visualizer {
  /** @type {HTMLIFrameElement | undefined} */
  #frame;
  /** @type {Program | undefined} */
  #traced;
  /** @type {[number, number] | undefined} */
  #step;
  #page;

  /**
   * @param {object} page
   * @param {Editor} page.editor
   * @param {() => Program} page.program
   * @param {() => void} page.visualize
   * @param {(keys: Keys) => void} page.press
   */
  constructor(page) {
    this.#page = page;
    addEventListener("message", ({ source, data }) => {
      if (!this.#frame || source !== this.#frame.contentWindow) return;
      if (data?.type === "evlis-key") page.press(data);
      if (data?.type !== "evlis-step") return;
      const [from, to] = Array.isArray(data.span) ? data.span : [];
      const isInText = from >= 0 && to <= (this.#traced?.source.length ?? 0);
      this.#step = isInText ? [from, to] : undefined;
      this.refresh();
    });
  }

  /** Whether it shows the program as it now is. */
  get isCurrent() {
    return isSame(this.#traced, this.#page.program());
  }

  /**
   * @param {string} html
   * @param {Program} program
   */
  open(html, program) {
    this.close();
    const frame = element("iframe");
    frame.title = "The program, step by step";
    frame.sandbox.add("allow-scripts");
    frame.src = "trace.html";
    const send = () => {
      frame.contentWindow?.postMessage({ html, theme: currentTheme() }, "*");
      frame.focus();
    };
    frame.addEventListener("load", send, { once: true });
    this.#frame = frame;
    this.#traced = program;
    byId("trace-panel").append(frame);
  }

  close() {
    this.#frame?.remove();
    this.#frame = this.#traced = this.#step = undefined;
  }

  /** Brings the mark in the editor, and the note beside the tab, up to date. */
  refresh() {
    const isShown = !byId("trace-panel").hidden && this.#frame !== undefined;
    this.#page.editor.markStep(isShown && this.isCurrent ? this.#step : undefined);
    const note = byId("trace-note");
    if (!isShown || this.isCurrent) note.replaceChildren();
    else if (!note.hasChildNodes()) {
      note.append("The program has changed. ", button("Update", this.#page.visualize, "link"));
    }
  }

  followTheme() {
    this.#frame?.contentWindow?.postMessage({ theme: currentTheme() }, "*");
  }
}
