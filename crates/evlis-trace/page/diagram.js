// Draws a step's diagram. A part keeps its element from step to step, so that the style sheet can
// slide it to its new place.

import { element } from "./dom.js";
import { filmOf, highlights, partKey, pictureAt } from "./film.js";
import { stackFrom, trace } from "./trace.js";
import { fitViewport, scrollToShow } from "./viewport.js";

/**
 * @typedef {import("./film.js").Placed} Placed
 * @typedef {import("./film.js").Sides} Sides
 * @typedef {Placed & {group: SVGGElement}} Drawn
 */

/** In a pane that is narrower than this, lists start out printed. */
const ROOM_FOR_BOXES = 480;
/** Steps that come faster than this, in milliseconds, are not animated. */
const HURRIED = 120;

const stillness = matchMedia("(prefers-reduced-motion: reduce)");
/** @type {Map<string, Drawn>} */
let drawn = new Map();
/** @type {import("./film.js").Lists | undefined} */
let chosenLists;
let drawnStep = 0;
let drawnTime = 0;
let diagramZoom = 1;

const listStyle = () =>
  chosenLists ?? (document.body.clientWidth < ROOM_FOR_BOXES ? "printed" : "boxes");

/** @param {number} role */
function layerOf(role) {
  if (role === 0) return "boxes";
  return role > 2 && role % 2 === 0 ? "arrows" : "contents";
}

/**
 * @param {Placed} placed
 * @param {boolean} isAnimated
 * @returns {Drawn}
 */
function drawPart(placed, isAnimated) {
  const { key, shape, x, y } = placed;
  const [old, layer] = [drawn.get(key), layerOf(shape.role)];
  const isSame = old?.shape.markup === shape.markup;
  // An arrow that takes another route fades in, where a box would slide.
  const kept = isSame || layer !== "arrows" ? old?.group : undefined;
  const group = kept ?? document.createElementNS("http://www.w3.org/2000/svg", "g");
  if (!isSame) group.innerHTML = shape.markup;
  if (!kept || old?.x !== x || old?.y !== y) group.style.transform = `translate(${x}px, ${y}px)`;
  if (old?.shape !== shape) {
    group.dataset.part = key;
    group.dataset.thing = `${shape.thing}`;
    if (shape.target === undefined) delete group.dataset.target;
    else group.dataset.target = `${shape.target}`;
  }
  if (!kept) element(`diagram-${layer}`).append(group);
  group.classList.toggle("arriving", !kept && isAnimated);
  return { ...placed, group };
}

/**
 * @param {Drawn} part
 * @returns {Sides}
 */
function sidesOf({ group, x, y }) {
  const { width, height } = group.getBBox();
  return { left: x, top: y, right: x + width, bottom: y + height };
}

/** @param {import("./film.js").Film} film */
function largestOf({ shots }) {
  const most = (/** @type {"right" | "bottom"} */ side) =>
    shots.reduce((far, { bounds }) => Math.max(far, bounds[side]), 0);
  return { left: 0, top: 0, right: most("right"), bottom: most("bottom") };
}

/** @param {number} step */
function isAtTopLevel(step) {
  const [, second] = stackFrom(trace.steps[step][3]);
  return second === undefined;
}

/**
 * @param {number} step
 * @param {boolean} isAnimated
 */
function drawStep(step, isAnimated) {
  const [film, view] = [filmOf(listStyle()), element("view")];
  const from = /** @type {[number, number]} */ ([view.scrollLeft, view.scrollTop]);
  const { frame, focus } = highlights[step];
  element("diagram").classList.toggle("animated", isAnimated);
  element("lists").ariaPressed = `${listStyle() === "printed"}`;
  const parts = pictureAt(film, step).map((placed) => drawPart(placed, isAnimated));
  const groups = new Set(parts.map(({ group }) => group));
  for (const { group } of drawn.values()) if (!groups.has(group)) group.remove();
  drawn = new Map(parts.map((part) => [part.key, part]));
  const isChange = (/** @type {Drawn} */ { shape }) => shape.isChange && shape.start === step;
  for (const part of parts) {
    const { classList } = part.group;
    classList.toggle("faded", part.shape.isFaded);
    classList.toggle("changed", isChange(part));
    classList.toggle("current", part.key === partKey(frame, 0));
    classList.toggle("focus", focus.includes(part.key));
    classList.remove("aimed");
  }
  const { bounds, stage } = film.shots.find(({ end }) => step < end) ?? film.shots[0];
  const current = sidesOf(/** @type {Drawn} */ (drawn.get(partKey(frame, 0))));
  // While a form is being stepped through, the scale only shrinks, so that it does not pump.
  const isWithinForm = Math.abs(step - drawnStep) === 1 && !isAtTopLevel(step);
  fitViewport({ largest: largestOf(film), bounds, frame: current }, diagramZoom, isWithinForm);
  const focused = parts.filter((part) => focus.includes(part.key));
  // If the frame is too tall to see at once, the row that matters now is shown.
  const ownRows = focused.filter(({ shape }) => shape.thing === frame && shape.role > 0);
  const wanted = [
    stage,
    ...focused.filter(isChange).map(sidesOf),
    current,
    ...ownRows.map(sidesOf),
  ];
  scrollToShow(wanted, { isSmooth: isAnimated, from });
  [drawnStep, drawnTime] = [step, performance.now()];
}

/** @param {number} step The index of a step. */
export function showDiagram(step) {
  const isCalm = drawn.size > 0 && performance.now() - drawnTime > HURRIED;
  drawStep(step, isCalm && !stillness.matches);
}

/** @param {number} zoom How much larger than usual the reader wants the page. */
export function setDiagramZoom(zoom) {
  diagramZoom = zoom;
}

export function switchLists() {
  chosenLists = listStyle() === "boxes" ? "printed" : "boxes";
  showDiagram(drawnStep);
}

/**
 * The box that the arrow or the value under the pointer stands for.
 * @param {Event} event
 */
function aimOf(event) {
  const target = /** @type {Element} */ (event.target).closest("g")?.dataset.target;
  return target === undefined ? undefined : drawn.get(partKey(Number(target), 0));
}

/** @param {Event} event */
function aim(event) {
  const aimed = aimOf(event);
  for (const { group } of drawn.values()) group.classList.toggle("aimed", group === aimed?.group);
  return aimed;
}

element("diagram").addEventListener("pointerover", aim);
element("diagram").addEventListener("click", (event) => {
  const [aimed, { scrollLeft, scrollTop }] = [aim(event), element("view")];
  if (aimed)
    scrollToShow([sidesOf(aimed)], { isSmooth: !stillness.matches, from: [scrollLeft, scrollTop] });
});
// The pane also changes size when another view has been shown in its place.
new ResizeObserver(() => drawStep(drawnStep, false)).observe(element("view"), {
  box: "border-box",
});
