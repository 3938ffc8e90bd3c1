// Helpers that all the panes share.

const MARGIN = 14;

/** @param {string} id */
export function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} tag
 * @param {(Node | string)[]} children
 */
export function make(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/**
 * The text as nodes that a line can break only at spaces.
 * @param {string} text
 */
export function unbroken(text) {
  return text.split(/(\s+)/).map((word) => {
    if (/^(\s*|\(*\w+\)*)$/.test(word)) return word;
    return Object.assign(make("span", word), { className: "word" });
  });
}

/**
 * Scrolls no further than it takes to show the target, or its start if it is too big.
 * @param {Element} pane
 * @param {Element} target
 */
export function reveal(pane, target) {
  const [outer, inner] = [pane.getBoundingClientRect(), target.getBoundingClientRect()];
  /** @type {(before: number, after: number) => number} */
  const shift = (before, after) => Math.min(before - MARGIN, Math.max(0, after + MARGIN));
  const isFar = inner.left < outer.left || inner.left > outer.right - 4 * MARGIN;
  pane.scrollBy(
    isFar ? inner.left - outer.left - outer.width / 3 : 0,
    shift(inner.top - outer.top, inner.bottom - outer.bottom),
  );
}
