// The trace that is embedded in the page, as `render/html.rs` writes it.

import { element } from "./dom.js";

/**
 * Rows refer to one another by index, with -1 for none.
 * @typedef {[kind: number, sentence: number[], span: number, pending: number, written: number,
 *   isPartial: number]} Step
 * @typedef {[below: number, depth: number, verb: number, text: number, frame: number,
 *   span: number]} Pending
 * @typedef {[source: number, start: number, end: number]} Span
 * @typedef {object} Expansion One use of a macro.
 * @property {Span | null} span Null if the use is only in another expansion.
 * @property {string} use
 * @property {string} text
 * @property {string[]} renamed
 * @property {number[]} inner The uses in `text`.
 * @typedef {{shapes: string, shots: string}} PackedFilm
 * @typedef {object} Trace
 * @property {[name: string, text: string][]} sources
 * @property {string} language
 * @property {boolean} isCut Whether the program was stopped at the limit on steps.
 * @property {string} output
 * @property {string[]} words All short texts. Every second part of a sentence is code.
 * @property {(Span | null)[]} spans
 * @property {Step[]} steps
 * @property {Pending[]} pending
 * @property {Expansion[]} expansions
 * @property {{elements: string[], glyphs: string, highlights: string, boxes: PackedFilm,
 *   printed: PackedFilm}} diagram
 */

/** @type {Trace} */
export const trace = JSON.parse(element("trace").textContent ?? "");
export const lastStep = trace.steps.length - 1;

/** @param {number} step */
export const kindAt = (step) => trace.words[trace.steps[step][0]];

/** @param {number} top */
export function* stackFrom(top) {
  for (let index = top; index >= 0; index = trace.pending[index][0]) yield trace.pending[index];
}
