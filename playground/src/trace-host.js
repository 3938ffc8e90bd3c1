// The script of `trace.html`, which runs in the sandboxed frame.

import { findShortcut } from "./shortcuts.js";

/** @param {MessageEvent} event */
function receive({ source, data }) {
  // Outside a sandbox, any site could use this page to run script in the playground's origin.
  if (source !== parent || window.origin !== "null") return;
  if (typeof data.html === "string") {
    // This also removes the window's listeners.
    document.open();
    document.write(data.html.replace("<html", `<html class="embedded ${data.theme}"`));
    document.close();
    addEventListener("message", receive);
    addEventListener("keydown", passOn, true);
  }
  document.documentElement.classList.toggle("dark", data.theme === "dark");
  document.documentElement.classList.toggle("light", data.theme === "light");
}

/**
 * Lets the playground's shortcuts work while the focus is in the frame.
 * @param {KeyboardEvent} event
 */
function passOn(event) {
  const { key, ctrlKey, metaKey, altKey, shiftKey } = event;
  if (!findShortcut(event)) return;
  event.preventDefault();
  event.stopPropagation();
  parent.postMessage({ type: "evlis-key", key, ctrlKey, metaKey, altKey, shiftKey }, "*");
}

addEventListener("message", receive);
