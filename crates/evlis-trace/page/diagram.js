// The diagram. The layout has been done already, so a step only has to show the shapes whose life
// includes it.

import { element, reveal } from "./dom.js";
import { trace } from "./trace.js";

/**
 * @typedef {{start: number, end: number, markup: string, x: number, y: number, key: number,
 *   isFaded: boolean, isChange: boolean}} Shape
 * @typedef {object} Picture
 * @property {[left: number, top: number, width: number, height: number]} bounds
 * @property {string[]} markup SVG, in which the program's text is already escaped.
 * @property {number[]} shapes In the order of drawing, as `unpack` reads them.
 */

const MARGIN = 14;
/** How far a diagram may shrink or grow to suit its pane. */
const SCALES = { least: 0.75, most: 1.35 };

const picture = /** @type {Picture} */ (/** @type {unknown} */ (trace));
let zoom = 1;

/** @param {number[]} numbers */
function unpack(numbers) {
  /** @type {Shape[]} */
  const unpacked = [];
  for (let at = 0, start = 0; at < numbers.length; at += 6) {
    const [later, length, markup, x, y, flags] = numbers.slice(at, at + 6);
    start += later;
    const [key, isChange, isFaded] = [flags >> 2, (flags & 2) > 0, (flags & 1) > 0];
    unpacked.push({
      start,
      end: start + length,
      markup: picture.markup[markup],
      x,
      y,
      key,
      isChange,
      isFaded,
    });
  }
  return unpacked;
}

const shapes = unpack(picture.shapes);
/** @type {Map<Shape, Element>} */
let drawn = new Map();

/** @param {Shape} shape */
function draw({ markup, x, y }) {
  const group = document.createElementNS("http://www.w3.org/2000/svg", "g");
  group.setAttribute("transform", `translate(${x} ${y})`);
  group.innerHTML = markup;
  return group;
}

/** @param {number} now The index of a step. */
export function showDiagram(now) {
  const [, , , , frame, focus] = trace.steps[now];
  const diagram = element("diagram");
  const alive = shapes.filter(({ start, end }) => start <= now && now < end);
  const before = drawn;
  drawn = new Map(alive.map((shape) => [shape, before.get(shape) ?? draw(shape)]));
  for (const [shape, group] of before) if (!drawn.has(shape)) group.remove();
  let next = diagram.firstElementChild;
  for (const [shape, group] of drawn) {
    if (group === next) next = group.nextElementSibling;
    else diagram.insertBefore(group, next);
    group.classList.toggle("faded", shape.isFaded);
    group.classList.toggle("changed", shape.isChange && shape.start === now);
    group.classList.toggle("current", shape.key === frame);
    group.classList.toggle("focus", focus.includes(shape.key));
  }
  const target =
    diagram.querySelector(".changed.focus .glow") ?? diagram.querySelector(".current .edge");
  const isTall = target && target.getBoundingClientRect().height > element("view").clientHeight;
  if (target && !isTall) reveal(element("view"), target);
}

/**
 * Scrolls to where an arrow points, which in a big diagram may be far away.
 * @param {Element | null | undefined} arrow
 */
function follow(arrow) {
  const line = arrow?.querySelector(".line");
  if (!(line instanceof SVGGeometryElement)) return;
  const tip = line
    .getPointAtLength(line.getTotalLength())
    .matrixTransform(line.getScreenCTM() ?? undefined);
  const { left, top, width, height } = element("view").getBoundingClientRect();
  element("view").scrollBy(tip.x - left - width / 2, tip.y - top - height / 2);
}

function fitDiagram() {
  const [left, top] = picture.bounds.map((edge) => edge - MARGIN);
  const [, , width, height] = picture.bounds.map((size) => size + 2 * MARGIN);
  const { offsetWidth, offsetHeight } = element("view");
  const tallest = (offsetHeight - 4) / height;
  // Shrinking for height is worthwhile only if it saves scrolling altogether.
  const fitting = Math.min((offsetWidth - 16) / width, tallest < SCALES.least ? 1 : tallest);
  const scale = zoom * Math.max(SCALES.least, Math.min(SCALES.most, fitting));
  const diagram = element("diagram");
  diagram.setAttribute("viewBox", `${left} ${top} ${width} ${height}`);
  diagram.setAttribute("width", `${width * scale}`);
  diagram.setAttribute("height", `${height * scale}`);
}

/** @param {number} wanted How much larger than usual the reader wants the page. */
export function setDiagramZoom(wanted) {
  zoom = wanted;
  fitDiagram();
}

element("diagram").addEventListener("click", (event) => {
  follow(/** @type {Element} */ (event.target).closest("g"));
});
window.addEventListener("resize", fitDiagram);
fitDiagram();
