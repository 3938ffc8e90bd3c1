// The dialog that gives a program's link, and the HTML that embeds it.

import { writeLink } from "../programs/link.js";
import { byId, dialogById, fieldById, notify } from "./dom.js";

/** @import { Program } from "../programs/program.js" */

/**
 * Puts the program in the page's own address too.
 * @param {Program} program
 */
export async function share(program) {
  try {
    const fragments = [await writeLink(program), await writeLink(program, { embed: true })];
    const [link, embedded] = fragments.map((fragment) => new URL(fragment, location.href).href);
    history.replaceState(null, "", link);
    const address = embedded.replaceAll("&", "&amp;");
    const style = "width: 100%; height: 40rem; border: 0";
    offer("link", link);
    offer(
      "snippet",
      `<iframe src="${address}" title="A Scheme program" loading="lazy" style="${style}"></iframe>`,
    );
    byId("share-note").textContent = "The program is in the link itself. Nothing is uploaded.";
    dialogById("share-dialog").showModal();
  } catch (error) {
    notify(/** @type {Error} */ (error).message);
  }
}

/**
 * @param {"link" | "snippet"} id
 * @param {string} text
 */
function offer(id, text) {
  const field = fieldById(id);
  field.value = text;
  field.onfocus = () => field.select();
  byId(`copy-${id}`).onclick = async () => {
    try {
      await navigator.clipboard.writeText(text);
      byId("share-note").textContent =
        id === "link" ? "The link is copied." : "The HTML is copied.";
    } catch {
      // A page that is not served over HTTPS has no clipboard.
      field.focus();
      byId("share-note").textContent = "It is selected, and ready for you to copy.";
    }
  };
}
