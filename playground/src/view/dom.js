// Making elements. A string is always text, and never markup.

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
export const fieldById = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** @param {string} id */
export const dialogById = (id) => /** @type {HTMLDialogElement} */ (byId(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} [classes]
 * @param {...(Node | string)} children
 */
export function element(tag, classes = "", ...children) {
  const made = document.createElement(tag);
  if (classes) made.className = classes;
  made.append(...children);
  return made;
}

/**
 * @param {Node | string} label
 * @param {() => void} onclick
 */
export const button = (label, onclick, classes = "") =>
  Object.assign(element("button", classes, label), { onclick });

/**
 * A message has its code between backquotes.
 * @param {string} message
 */
export const withCode = (message) =>
  message
    .split(/`([^`\n]+)`/)
    .map((part, index) => (index % 2 ? element("code", "quoted", part) : part));

/**
 * Shows a message across the top of the page, or takes it away.
 * @param {string} message
 */
export function notify(message) {
  const notice = byId("notice");
  notice.hidden = !message;
  notice.children[0].textContent = message;
  /** @type {HTMLElement} */ (notice.children[1]).onclick = () => notify("");
}

/**
 * Takes a message away, unless another has replaced it.
 * @param {string} message
 */
export function withdraw(message) {
  if (byId("notice").children[0].textContent === message) notify("");
}
