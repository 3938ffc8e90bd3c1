// The keys that work anywhere on the page.

/** @typedef {Pick<KeyboardEvent, "key" | "ctrlKey" | "metaKey" | "altKey" | "shiftKey">} Keys */
/** @typedef {keyof typeof SHORTCUTS} Action */

/** `Mod` is Control, or Command on a Mac. */
export const SHORTCUTS = {
  run: ["Mod+Enter", "Run"],
  stop: ["Mod+.", "Stop"],
  test: ["Mod+Shift+Enter", "Test"],
  visualize: ["Alt+Enter", "Visualize"],
  switch: ["Mod+E", "Go between the editor and the prompt"],
  share: ["Mod+S", "Share"],
  help: ["F1", "Show the keys"],
};

/**
 * @param {Keys} keys
 * @returns {Action | undefined}
 */
export function findShortcut({ key, ctrlKey, metaKey, altKey, shiftKey }) {
  // On some keyboards a full stop needs Shift.
  const shift = shiftKey && key !== "." && "Shift";
  const mod = isMac() ? metaKey || (ctrlKey && key === "Enter") : ctrlKey;
  const name = [mod && "Mod", altKey && "Alt", shift, key].filter(Boolean).join("+").toLowerCase();
  const actions = /** @type {Action[]} */ (Object.keys(SHORTCUTS));
  return actions.find((action) => SHORTCUTS[action][0].toLowerCase() === name);
}

const isMac = () => /Mac|iPhone|iPad/.test(navigator.platform);

/**
 * The keys as this device's keyboard labels them.
 * @param {string} keys
 */
export const spell = (keys) =>
  isMac() ? keys.replace("Mod", "⌘").replace("Alt", "⌥") : keys.replace("Mod", "Ctrl");
