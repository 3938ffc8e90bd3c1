// Which drawings are safe to show unasked. The browser draws SVG on the page's own thread, where
// nothing can stop it, and a few nested `<use>` elements or one filter can take minutes.

const MAX_CHARACTERS = 500_000;
/** A long path takes time by its coordinates, which may be only a character or two each. */
const MAX_NUMBERS = 30_000;

// These are what the picture language and the turtle write.
const ELEMENT = "svg|g|path|rect";
const ATTRIBUTE =
  "xmlns|viewBox|width|height|x|y|d|fill|stroke|stroke-linecap|stroke-linejoin|shape-rendering";
// An entity or a CSS escape could hide a `url`.
const VALUE = String.raw`"[^"<&\\]*"|'[^'<&\\]*'`;
const PLAIN_TAG = new RegExp(
  String.raw`</?(?:${ELEMENT})(?:\s+(?:${ATTRIBUTE})=(?:${VALUE}))*\s*/?>`,
  "g",
);

/**
 * Whether it has only shapes, each of which is drawn once and with no effects.
 * @param {string} svg
 */
const isPlain = (svg) => !/url\(/i.test(svg) && svg.replace(PLAIN_TAG, "").trim() === "";

/** How much one run or input may still draw. */
export class DrawingAllowance {
  #characters = MAX_CHARACTERS;
  #numbers = MAX_NUMBERS;

  /**
   * Gives whether the drawing may be shown at once, and if so counts it.
   * @param {string} svg
   */
  admit(svg) {
    if (svg.length > this.#characters || !isPlain(svg)) return false;
    const numbers = svg.match(/\d+\.?\d*|\.\d+/g)?.length ?? 0;
    if (numbers > this.#numbers) return false;
    this.#characters -= svg.length;
    this.#numbers -= numbers;
    return true;
  }
}
