// Scales and scrolls the diagram, so that the current frame and its data are in view.

import { element } from "./dom.js";

/** @typedef {import("./film.js").Sides} Sides */

/** The space around the diagram. The arrows to parent frames run through it on the left. */
const PAPER_MARGIN = { left: 26, top: 16, right: 14, bottom: 14 };
/** Room for a scroll bar, which is set aside even if there is none so that the scale is steady. */
const SCROLL_BAR = 16;
/**
 * A diagram that is too big for its pane shrinks as far as `least`, and as far as `forFrame` if
 * the current frame alone is too big. If every step is small, they all grow as far as `most`.
 */
const SCALES = { forFrame: 0.5, least: 0.8, most: 1.3 };

let scale = 1;

/** @param {Sides} sides */
function fittingScale({ left, top, right, bottom }) {
  const { offsetWidth, offsetHeight } = element("view");
  return Math.min(
    (offsetWidth - SCROLL_BAR) / (right - left + PAPER_MARGIN.left + PAPER_MARGIN.right),
    (offsetHeight - SCROLL_BAR) / (bottom - top + PAPER_MARGIN.top + PAPER_MARGIN.bottom),
  );
}

/**
 * @param {{largest: Sides, bounds: Sides, frame: Sides}} sizes Those of the largest step, of this
 *   one, and of its current frame.
 * @param {number} zoom
 * @param {boolean} mustNotGrow
 */
export function fitViewport({ largest, bounds, frame }, zoom, mustNotGrow) {
  const most = Math.max(1, Math.min(SCALES.most, fittingScale(largest)));
  const least = Math.max(SCALES.forFrame, Math.min(SCALES.least, fittingScale(frame)));
  // Coarse steps keep the scale from changing with every new row.
  const fitting =
    zoom * Math.max(least, Math.min(most, Math.floor(fittingScale(bounds) * 10) / 10));
  scale = mustNotGrow ? Math.min(scale, fitting) : fitting;
  const { left, top, right, bottom } = PAPER_MARGIN;
  element("paper").style.transform = `scale(${scale}) translate(${left}px, ${top}px)`;
  element("diagram").style.width = `${(left + bounds.right + right) * scale}px`;
  element("diagram").style.height = `${(top + bounds.bottom + bottom) * scale}px`;
}

/**
 * Scrolls no further than it takes to show each rectangle in turn, or its start if it is too big.
 * So the last has the greatest claim.
 * @param {Sides[]} wanted
 * @param {{isSmooth: boolean, from: [x: number, y: number]}} how
 */
export function scrollToShow(wanted, { isSmooth, from }) {
  const view = element("view");
  const { left, top, right, bottom } = PAPER_MARGIN;
  let [x, y] = from;
  for (const sides of wanted) {
    const ends = [left + sides.right + right, top + sides.bottom + bottom];
    x = Math.min(sides.left * scale, Math.max(x, ends[0] * scale - view.offsetWidth + SCROLL_BAR));
    y = Math.min(sides.top * scale, Math.max(y, ends[1] * scale - view.offsetHeight + SCROLL_BAR));
  }
  view.scrollTo({ left: x, top: y, behavior: isSmooth ? "smooth" : "instant" });
}
