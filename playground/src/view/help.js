// Showing the keys, on the buttons and in a dialog.

import { SHORTCUTS, spell } from "../shortcuts.js";
import { byId, element } from "./dom.js";

const EDITING = [
  ["Tab", "Indent the line or the selection"],
  ["Mod+I", "Indent the whole program"],
  ["Esc Tab", "Leave the editor"],
  ["Mod+/", "Comment or uncomment"],
  ["Mod+F", "Find and replace"],
  ["F8", "Go to the next mistake"],
  ["Shift+Enter", "At the prompt, start a new line"],
  ["↑ ↓", "At the prompt, bring back an earlier input"],
];

export function showKeys() {
  for (const [action, [keys, meaning]] of Object.entries(SHORTCUTS)) {
    const control = document.getElementById(action);
    control?.setAttribute("title", `${meaning} (${spell(keys)})`);
    control?.querySelector("kbd")?.append(spell(keys));
  }
  for (const [keys, meaning] of [...Object.values(SHORTCUTS), ...EDITING]) {
    const caps = spell(keys)
      .split(" ")
      .map((cap) => element("kbd", "", cap));
    byId("shortcuts").append(element("dt", "", ...caps), element("dd", "", meaning));
  }
}
