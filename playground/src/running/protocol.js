// The shapes of the engine's replies and events.
// `crates/evlis-web/src/server.rs` lists the requests.

/**
 * @typedef {object} Place
 * @property {string} file
 * @property {number} line
 * @property {number} column
 * @property {[before: string, marked: string, after: string]} excerpt
 * @property {[from: number, to: number] | null} range Only a place in the program has one.
 */

/**
 * @typedef {object} Failure
 * @property {"error" | "verbatim" | "limit" | "exit"} kind
 * @property {string} message
 * @property {string | null} [hint]
 * @property {Place | null} [place]
 * @property {{ label: string, place: Place } | null} [related]
 * @property {{ procedure: string, count: number, place: Place }[]} calls
 */

/**
 * @typedef {object} Case
 * @property {number} line
 * @property {string} title
 * @property {"passed" | "failed" | "skipped"} verdict
 * @property {string | null} expected
 * @property {string | null} actual
 */

/**
 * @typedef {{ type: "output", stream: "output" | "errors", text: string }
 *   | { type: "drawing", svg: string }
 *   | { type: "end-of-input" }} EngineEvent
 */

/**
 * Replaces each half of a surrogate pair that is on its own, which the engine cannot read.
 * @param {object} request
 */
export function wellFormed(request) {
  /** @param {unknown} value */
  const mend = (value) => (typeof value === "string" ? value.replace(/\p{Cs}/gu, "\ufffd") : value);
  return Object.fromEntries(Object.entries(request).map(([name, value]) => [name, mend(value)]));
}
