// Light and dark. The page follows the system until the user chooses the other.

import { byId } from "./dom.js";

/** @import { Store } from "../programs/store.js" */

const root = document.documentElement;
const system = matchMedia("(prefers-color-scheme: dark)");

export const currentTheme = () => (root.classList.contains("dark") ? "dark" : "light");

/**
 * @param {Store} store
 * @param {() => void} onChange
 */
export function startTheme(store, onChange) {
  const apply = () => {
    const chosen = store.read("theme");
    root.classList.toggle("dark", chosen ? chosen === "dark" : system.matches);
    onChange();
  };
  byId("theme").onclick = () => {
    const wantsDark = currentTheme() === "light";
    if (wantsDark === system.matches) store.remove("theme");
    else store.write("theme", wantsDark ? "dark" : "light");
    apply();
  };
  system.addEventListener("change", apply);
  apply();
}
