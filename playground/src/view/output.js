// The transcript: what programs print and draw, and what the playground says of them.

import { button, byId, element } from "./dom.js";
import { DrawingAllowance } from "./drawings.js";

/** The oldest entries are dropped once there are more characters than this. */
const MAX_CHARACTERS = 600_000;
const MAX_ENTRIES = 2000;

export class Output {
  #log = byId("output");
  #scroller = byId("output-panel");
  #isTidying = false;
  #isFollowing = true;
  #allowance = new DrawingAllowance();

  constructor() {
    this.#scroller.addEventListener("scroll", () => {
      const { scrollTop, clientHeight, scrollHeight } = this.#scroller;
      if (!this.#isTidying) this.#isFollowing = scrollTop + clientHeight > scrollHeight - 40;
    });
  }

  get isEmpty() {
    return !this.#log.hasChildNodes();
  }

  /** About how many characters fit on a line. */
  width() {
    const characterWidth = 0.61 * Number.parseFloat(getComputedStyle(this.#log).fontSize);
    return Math.floor(this.#log.clientWidth / characterWidth) || 80;
  }

  clear() {
    this.#log.replaceChildren();
  }

  /** @param {Node} entry */
  add(entry) {
    this.#log.append(entry);
    this.#isFollowing = true;
    this.#tidySoon();
  }

  /** @param {...(Node | string)} parts */
  note(...parts) {
    this.add(element("p", "note", ...parts));
  }

  /**
   * @param {string} text
   * @param {string} stream
   */
  print(text, stream) {
    const last = this.#log.lastElementChild;
    const block = last?.matches("pre.printed") ? last : element("pre", "printed");
    block.append(stream === "errors" ? element("span", "errors", text) : text);
    if (block !== last) this.#log.append(block);
    this.#tidySoon();
  }

  /** For the start of a run or an input. */
  renewAllowance() {
    this.#allowance = new DrawingAllowance();
  }

  /** @param {string} svg */
  draw(svg) {
    if (this.#allowance.admit(svg)) {
      this.#log.append(this.#image(svg));
      return;
    }
    const show = button("Show drawing", () => offer.replaceWith(this.#image(svg)));
    const offer = element("p", "note", "This drawing may slow or freeze the page. ", show);
    this.add(offer);
  }

  /**
   * An image runs no script and fetches nothing. Its address is not a blob's, which would have this
   * page's origin if it were opened in a tab of its own.
   * @param {string} svg
   */
  #image(svg) {
    const image = element("img", "drawing");
    image.alt = "A drawing that the program made";
    image.onload = () => this.#tidySoon();
    image.onerror = () => image.replaceWith(element("pre", "printed", svg.slice(0, 10_000)));
    image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
    return image;
  }

  #tidySoon() {
    if (this.#isTidying) return;
    this.#isTidying = true;
    requestAnimationFrame(() => {
      let characters = 0;
      [...this.#log.children].reverse().forEach((entry, newer) => {
        characters += entry.textContent?.length ?? 0;
        if (newer > 0 && (newer >= MAX_ENTRIES || characters > MAX_CHARACTERS)) entry.remove();
      });
      if (this.#isFollowing) this.#scroller.scrollTop = this.#scroller.scrollHeight;
      this.#isTidying = false;
    });
  }
}
