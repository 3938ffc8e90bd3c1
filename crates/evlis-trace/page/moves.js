// Where each way of moving about leads. All steps here are indices.

import { lineAt } from "./source.js";
import { kindAt, lastStep, stackFrom, trace } from "./trace.js";

/** The kinds of step that end the newest pending evaluation. */
const ENDINGS = new Set(["lookup", "value", "built-in", "return", "fulfil"]);

/** @param {number} step */
const depthAt = (step) => trace.pending[trace.steps[step][3]]?.[1] ?? 0;

/**
 * The step that ends what is now pending at `depth`, or whatever tail calls put in its place.
 * @param {number} now
 * @param {number} depth
 */
function endOf(now, depth) {
  let level = depth;
  for (let step = now + 1; step < lastStep; step++) {
    const [kind, reached] = [kindAt(step), depthAt(step)];
    // A definition or an assignment has no closing step, so the change itself ends it.
    const isChange =
      ["define", "assign"].includes(kind) && trace.steps[step][2] === trace.steps[now][2];
    if (kind === "tail-call" && reached === level - 1) level = reached;
    else if (reached < level || (reached === level && (ENDINGS.has(kind) || isChange))) return step;
  }
  return lastStep;
}

/** @param {number} now */
export function stepOver(now) {
  const begins = ["eval", "apply", "tail-call", "force", "bind"].includes(kindAt(now));
  return begins ? endOf(now, depthAt(now)) : now + 1;
}

/** @param {number} now */
export function stepOut(now) {
  const stack = [...stackFrom(trace.steps[now][3])].slice(ENDINGS.has(kindAt(now)) ? 1 : 0);
  const call = stack.find(([, , verb]) => trace.words[verb] !== "eval") ?? stack.at(-1);
  return call ? endOf(now, call[1]) : now + 1;
}

/**
 * Where the program next comes to a line, starting again from the other end if need be.
 * @param {number} now
 * @param {number} source
 * @param {number} line
 * @param {1 | -1} direction
 */
export function arrivalAt(now, source, line, direction) {
  /** @param {number} step */
  const isOnLine = (step) => {
    const span = trace.spans[trace.steps[step]?.[2]];
    return span?.[0] === source && lineAt(source, span[1]) === line;
  };
  const count = lastStep + 1;
  for (let distance = 1; distance <= count; distance++) {
    const step = (now + direction * distance + count) % count;
    if (isOnLine(step) && !isOnLine(step - 1)) return step;
  }
  return now;
}
