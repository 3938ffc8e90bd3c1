// What is saved and shared.

/**
 * @typedef {object} Program
 * @property {string} language
 * @property {string} source
 * @property {string} input Its standard input.
 */

/**
 * Takes a program's fields from data that may be anything.
 * @param {any} data
 * @returns {Program | undefined}
 */
export function asProgram(data) {
  const { language, source, input = "" } = data ?? {};
  if ([language, source, input].some((field) => typeof field !== "string")) return undefined;
  // The editor's lines end in a line feed, and places are counted in its text.
  return { language, source: source.replace(/\r\n?/g, "\n"), input };
}

/** @type {(a: Program | undefined, b: Program) => boolean} */
export const isSame = (a, b) =>
  a?.language === b.language && a.source === b.source && a.input === b.input;

/**
 * The first line that says anything, without its comment marks.
 * @param {string} source
 */
export function titleOf(source) {
  const line = source.split("\n").find((line) => /[^\s;]/.test(line) && !line.startsWith("#lang"));
  return line?.replace(/^[\s;]+/, "").slice(0, 80) ?? "Empty program";
}

/**
 * The name on the `#lang` line, which overrides the chosen language, and where that name is.
 * @param {string} source
 */
export function findLanguageLine(source) {
  const start = source.search(/^[ \t]*(?!#!)[^\s;]/m);
  const found = /^([ \t]*#lang[ \t]+)([^\s;]+)/.exec(source.slice(Math.max(start, 0)));
  if (!found) return undefined;
  const from = start + found[1].length;
  return { name: found[2], from, to: from + found[2].length };
}
