// The substitution view: one reduction, with the expression before it and after it.

import { element, make, reveal, unbroken } from "./dom.js";
import { layOut } from "./expression.js";
import { liftings, reductions, stop } from "./reductions.js";
import { lastStep } from "./trace.js";

/** @typedef {import("./reductions.js").Reduction} Reduction */

const MAX_EARLIER = 24;
const MAX_LIFTED = 8;
/** Room for a scroll bar, which may appear once the expression is in place. */
const SPARE_COLUMNS = 2;
const LEAST_COLUMNS = 24;

const pane = element("substitution");
/** The index of the reduction that is shown, or -1 before the first. */
let at = -1;
let shownStep = 0;

export const isSubstituting = () => !pane.hidden;

/** @param {boolean} isWanted */
export function chooseView(isWanted) {
  pane.hidden = !isWanted;
  element("environment").classList.toggle("substituting", isWanted);
  element("to-diagram").ariaPressed = `${!isWanted}`;
  element("to-substitution").ariaPressed = `${isWanted}`;
}

/** What the URL needs besides the step. Several reductions can share one step. */
export const viewAddress = () => (isSubstituting() ? `&view=substitution&reduction=${at + 1}` : "");

/** @param {URLSearchParams} address */
export function followAddress(address) {
  chooseView(address.get("view") === "substitution");
  const wanted = Number(address.get("reduction")) - 1;
  if (reductions[wanted]) at = wanted;
}

/**
 * Moves by one reduction, and gives the step to show with it.
 * @param {1 | -1} direction
 */
export function moveReduction(direction) {
  if (at + direction >= reductions.length) return lastStep;
  at = Math.max(-1, at + direction);
  return reductions[at]?.step ?? 0;
}

/** @param {string} sentence */
const words = (sentence) =>
  sentence
    .split("\t")
    .flatMap((part, index) => (index % 2 ? [make("code", part)] : unbroken(part)));

/** @param {number} step */
function latestAt(step) {
  const next = step === 0 ? 0 : reductions.findIndex((reduction) => reduction.step > step);
  return (next < 0 ? reductions.length : next) - 1;
}

function columns() {
  const [ruler, before] = [element("ruler"), element("before")];
  const room = before.clientWidth - 2 * Number.parseFloat(getComputedStyle(before).paddingLeft);
  const count = Math.floor(room / (ruler.getBoundingClientRect().width / 10));
  return Math.max(LEAST_COLUMNS, count - SPARE_COLUMNS || 0);
}

/**
 * What has led to the reduction, newest first: in an aside, that ends with what waits for it.
 * @param {Reduction} reduction
 * @param {number} width
 */
function history({ previous, derivation }, width) {
  const entries = [];
  for (let it = previous; it && entries.length < MAX_EARLIER; it = it.previous)
    entries.push(make("pre", ...layOut(it.redex, it.context, width)));
  if (derivation.parent && entries.length < MAX_EARLIER) {
    const { after, parent } = derivation;
    const waiting = layOut(after?.result ?? parent.start, after?.context, width);
    entries.push(make("p", ...words(derivation.title), ":"), make("pre", ...waiting));
  }
  return entries;
}

/**
 * The lifted definitions that the reduction makes, or that its expressions mention.
 * @param {number} width
 */
function showLifted(width) {
  const names = ["before", "after"].flatMap((id) => element(id).textContent.split(/[\s()[\]]+/));
  const mentioned = names.flatMap((name) => liftings.get(name) ?? []);
  const made = reductions[at]?.lifted ?? [];
  const terms = new Set([...made, ...mentioned.filter((it) => it.index < at).map((it) => it.term)]);
  const entries = [...terms].slice(0, Math.max(MAX_LIFTED, made.length)).map((term) => {
    return make("pre", ...layOut(term, undefined, width, made.includes(term) ? "result" : ""));
  });
  element("lifted").hidden = entries.length === 0;
  element("lifted").replaceChildren(make("p", "Lifted to the top level"), ...entries);
}

/** @param {Reduction | undefined} reduction */
function showStop(reduction) {
  const isReached =
    at === reductions.length - 1 && (!reduction?.result || shownStep >= (stop?.[2] ?? 0));
  const message = reductions.length === 0 && !stop ? "The program has nothing to rewrite." : "";
  const note = element("stop");
  note.replaceChildren(...words(stop && isReached ? stop[1] : message));
  note.className = stop?.[0] ?? "note";
  note.hidden = note.textContent === "";
}

/** @param {number} step */
export function showSubstitution(step) {
  shownStep = step;
  if (reductions[at]?.step !== step) at = latestAt(step);
  if (!isSubstituting()) return;
  const [before, rule, after] = ["before", "rule", "after"].map(element);
  const reduction = reductions[Math.max(0, at)];
  const result = reductions[at]?.result;
  before.hidden = !reduction;
  rule.hidden = after.hidden = result === undefined;
  const width = columns();
  const { derivation, context } = reduction ?? {};
  const place = at < 0 ? "" : `reduction ${at + 1} of ${reductions.length}`;
  const title = derivation?.parent ? "an aside" : derivation?.title.replace(/^.*[/\\]/, "");
  element("place").textContent = [title, place].filter(Boolean).join(" · ");
  element("earlier").replaceChildren(...(reduction ? history(reduction, width) : []));
  before.replaceChildren(...(reduction ? layOut(reduction.redex, context, width, "redex") : []));
  rule.replaceChildren(...words(reduction?.rule ?? ""));
  after.replaceChildren(...(result === undefined ? [] : layOut(result, context, width, "result")));
  showLifted(width);
  showStop(reduction);
  for (const box of [before, after]) {
    box.scrollTo(0, 0);
    const mark = box.querySelector("mark");
    if (mark) reveal(box, mark);
  }
}

window.addEventListener("resize", () => showSubstitution(shownStep));
