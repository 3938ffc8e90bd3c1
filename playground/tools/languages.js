// The languages as the page offers them: the engine's own list, with titles and examples.

import { readdirSync, readFileSync } from "node:fs";

/** @import { Program } from "../src/programs/program.js" */
/** @typedef {{ name: string, title: string, examples: Program[] }} Language */

/**
 * In the order of the menu.
 * @type {Record<string, string>}
 */
const TITLES = {
  r7rs: "Scheme (R7RS)",
  sicp: "SICP",
  racket: "Racket",
  "racket/base": "Racket (base)",
  r5rs: "R5RS",
  cs61a: "CS 61A",
  cis352: "CIS 352",
  csc4101: "CSC 4101",
  lisp15: "Lisp 1.5",
  "scheme--": "Scheme--",
  wyas: "Write You a Scheme",
};

/**
 * @param {string[]} names
 * @returns {Language[]}
 */
export function describeLanguages(names) {
  const missing = names.find((name) => !TITLES[name]);
  if (missing) throw new Error(`the language ${missing} needs a title, and a folder of examples`);
  return Object.entries(TITLES).map(([name, title]) => {
    const folder = new URL(`../examples/${name.replace("/", "-")}/`, import.meta.url);
    const sources = readdirSync(folder)
      .sort()
      .map((file) => readFileSync(new URL(file, folder), "utf8"));
    return {
      name,
      title,
      examples: sources.map((source) => ({ language: name, source, input: "" })),
    };
  });
}
