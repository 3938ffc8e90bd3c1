// Reads the diagrams that `render/films.rs` wrote. The layout has been done already, so a step's
// picture is just the shapes whose life includes it.

import { trace } from "./trace.js";

/**
 * A part of a frame or an object, for as long as it stays the same.
 * @typedef {object} Shape
 * @property {number} start
 * @property {number} end
 * @property {number} thing
 * @property {number} role 0 for the thing's box. From 3 up, a slot's contents and then its arrow.
 * @property {string} markup SVG, in which the program's text is already escaped.
 * @property {number} x
 * @property {number} y
 * @property {number | undefined} anchor The thing whose box `x` and `y` are measured from.
 * @property {number | undefined} target The thing that it points to.
 * @property {boolean} isFaded
 * @property {boolean} isChange Whether it is highlighted at its first step.
 */

/**
 * @typedef {{left: number, top: number, right: number, bottom: number}} Sides
 * @typedef {{end: number, bounds: Sides, stage: Sides}} Shot The stage is the current frame with
 *   the data beside it.
 * @typedef {{shapes: Shape[], shots: Shot[]}} Film
 * @typedef {"boxes" | "printed"} Lists
 * @typedef {{key: string, shape: Shape, x: number, y: number}} Placed
 */

const PACKED_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+-";

/**
 * Reads rows until the text is used up. `row` takes as many numbers as it needs from `next`.
 * @template T
 * @param {string} text
 * @param {(next: () => number) => T} row
 */
function unpack(text, row) {
  let at = 0;
  const next = () => {
    let bits = 0;
    for (let weight = 1, digit = 32; digit >= 32; weight *= 32) {
      digit = PACKED_DIGITS.indexOf(text[at++]);
      bits += (digit % 32) * weight;
    }
    return bits % 2 ? (1 - bits) / 2 : bits / 2;
  };
  const rows = [];
  while (at < text.length) rows.push(row(next));
  return rows;
}

/**
 * @param {number} thing
 * @param {number} role
 */
export const partKey = (thing, role) => `${thing}.${role}`;

/** For each step, its current frame and the keys of the parts that its sentence is about. */
export const highlights = unpack(trace.diagram.highlights, (next) => ({
  frame: next(),
  focus: Array.from({ length: next() }, () => partKey(next(), next())),
}));

/** Each is stored as its elements, without the brackets at the start and between them. */
const glyphMarkup = unpack(trace.diagram.glyphs, (next) => {
  const elements = Array.from({ length: next() }, () => trace.diagram.elements[next()]);
  return `<${elements.join("><")}`;
});

/** @type {Partial<Record<Lists, Film>>} */
const films = {};

/**
 * @param {Lists} lists
 * @returns {Film}
 */
export function filmOf(lists) {
  const packed = trace.diagram[lists];
  let [start, thing, end] = [0, 0, 0];
  films[lists] ??= {
    shapes: unpack(packed.shapes, (next) => {
      start += next();
      thing += next();
      const flags = next();
      return {
        start,
        thing,
        end: start + next(),
        role: next(),
        markup: glyphMarkup[next()],
        x: next(),
        y: next(),
        isFaded: (flags & 1) > 0,
        isChange: (flags & 2) > 0,
        anchor: flags & 4 ? thing + next() : undefined,
        target: flags & 8 ? thing + next() : undefined,
      };
    }),
    shots: unpack(packed.shots, (next) => {
      const sides = () => ({ left: next(), top: next(), right: next(), bottom: next() });
      end += next();
      return { end, bounds: sides(), stage: sides() };
    }),
  };
  return films[lists];
}

/**
 * The shapes of a step, each with its place in the diagram.
 * @param {Film} film
 * @param {number} step
 * @returns {Placed[]}
 */
export function pictureAt(film, step) {
  const alive = film.shapes.filter(({ start, end }) => start <= step && step < end);
  const boxes = new Map(alive.filter(({ role }) => role === 0).map((box) => [box.thing, box]));
  return alive.map((shape) => {
    let [x, y] = [0, 0];
    /** @type {Shape | undefined} */
    let part = shape;
    for (; part; part = boxes.get(part.anchor ?? -1)) [x, y] = [x + part.x, y + part.y];
    return { key: partKey(shape.thing, shape.role), shape, x, y };
  });
}
