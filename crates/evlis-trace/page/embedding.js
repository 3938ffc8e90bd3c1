// What the page takes from its surroundings, and tells them: the theme and the step.

import { trace } from "./trace.js";

const { classList } = document.documentElement;
const darkness = matchMedia("(prefers-color-scheme: dark)");
let addressTimer = 0;

/** Whether the page is in a frame, beside an editor that shows the program. */
export const isEmbedded = classList.contains("embedded");

export function toggleTheme() {
  if (!isEmbedded) classList.toggle("dark");
}

export const requestedAddress = () => new URLSearchParams(isEmbedded ? "" : location.hash.slice(1));

/** The index of the step that the URL asks for. */
export function requestedStep() {
  return Number(/^\d+$/.exec(requestedAddress().get("step") ?? "")?.[0] ?? 1) - 1;
}

/**
 * @param {number} step
 * @param {string} view The rest of the URL.
 */
export function announceStep(step, view) {
  if (isEmbedded) {
    const place = trace.spans[trace.steps[step][2]];
    const span = place?.[0] === 0 ? place.slice(1) : null;
    // A sandboxed frame cannot know its parent's origin.
    parent.postMessage({ type: "evlis-step", span }, "*");
  } else {
    // Browsers limit how often the URL may change, and some iframes forbid it, so it is done later.
    clearTimeout(addressTimer);
    addressTimer = window.setTimeout(
      () => history.replaceState(null, "", `#step=${step + 1}${view}`),
      120,
    );
  }
}

if (!classList.contains("dark") && !classList.contains("light")) {
  const followDarkness = () => classList.toggle("dark", darkness.matches);
  darkness.addEventListener("change", followDarkness);
  followDarkness();
}
