// Checks diagrams as the browser lays them out, with real type.

/**
 * Runs in the page. Visits up to `samples` steps, and lists what would spoil a printed figure or
 * leave the reader looking for the current frame's values.
 * @param {number} samples
 */
export function flaws(samples) {
  const slider = /** @type {HTMLInputElement} */ (document.getElementById("slider"));
  const view = /** @type {HTMLElement} */ (document.getElementById("view"));
  /** @type {(selector: string, within?: Element) => SVGGeometryElement[]} */
  const all = (selector, within = view) => [...within.querySelectorAll(selector)].map(asShape);
  /** @param {Element} part */
  const asShape = (part) => /** @type {SVGGeometryElement} */ (part);
  /** @param {SVGGeometryElement} part */
  const measure = (part) => {
    const { thing, target } = part.closest("g")?.dataset ?? {};
    return { part, thing, target, text: part.textContent, rect: part.getBoundingClientRect() };
  };
  /** @type {(a: DOMRect, b: DOMRect, slack: number) => boolean} */
  const meet = (a, b, slack) =>
    a.left + slack < b.right &&
    b.left + slack < a.right &&
    a.top + slack < b.bottom &&
    b.top + slack < a.bottom;
  /** @type {(outer: DOMRect, inner: DOMRect) => boolean} */
  const holds = (outer, inner) =>
    outer.left <= inner.left + 1 &&
    inner.right <= outer.right + 1 &&
    outer.top <= inner.top + 1 &&
    inner.bottom <= outer.bottom + 1;
  /** @param {SVGGeometryElement} line */
  const stretchesOf = (line) => {
    const matrix = line.getScreenCTM() ?? undefined;
    const numbers = (line.getAttribute("d")?.match(/-?\d+/g) ?? []).map(Number);
    const points = numbers.flatMap((x, at) =>
      at % 2 ? [] : [new DOMPoint(x, numbers[at + 1]).matrixTransform(matrix)],
    );
    return points
      .slice(1)
      .map(({ x, y }, at) => new DOMRect(x, y, points[at].x - x, points[at].y - y));
  };

  /** @type {string[]} */
  const found = [];
  for (let step = 1; step <= Number(slider.max); step += Math.ceil(Number(slider.max) / samples)) {
    slider.value = `${step}`;
    slider.dispatchEvent(new Event("input"));
    /** @type {(what: string, parts: {text: string | null}[]) => void} */
    const report = (what, parts) => {
      found.push(...parts.map(({ text }) => `step ${step}: ${what}: ${text}`));
    };
    const boxes = all("#diagram-boxes > g").map(measure);
    const words = all("text").map(measure);
    const arrows = all("#diagram-arrows .line").map(measure);
    const boxOf = new Map(boxes.map((box) => [box.thing, box]));

    for (const [kind, parts] of Object.entries({ boxes, words })) {
      const overlapping = parts.filter((a, at) =>
        parts.slice(0, at).some((b) => meet(a.rect, b.rect, 1.5)),
      );
      report(`${kind} overlap`, overlapping);
    }
    const inside = words.filter(({ part }) => !part.matches(".caption"));
    report(
      "words leave their box",
      inside.filter(({ thing, rect }) => !holds(boxOf.get(thing)?.rect ?? rect, rect)),
    );
    for (const { part, thing } of arrows) {
      const stretches = stretchesOf(part);
      const others = [...words, ...boxes.filter((box) => box.thing !== thing)];
      report(
        "an arrow crosses",
        others.filter(({ rect }) => stretches.some((it) => meet(rect, it, 1))),
      );
    }

    const { left, top } = view.getBoundingClientRect();
    const pane = new DOMRect(left, top, view.clientWidth, view.clientHeight);
    const current = boxes.filter(({ part }) => part.matches(".current"));
    const isOnScreen = holds(new DOMRect(0, 0, innerWidth, innerHeight), pane);
    if (!isOnScreen || current.length !== 1 || !holds(pane, current[0].rect))
      report("the current frame is out of view", [{ text: current[0]?.text }]);
    // A variable's value is written in its row, or else all that its arrow leads to is in view.
    const rows = all(`#diagram-contents > [data-thing="${current[0]?.thing}"]:has(.glow)`).map(
      measure,
    );
    for (const row of rows.filter(({ part }) => !part.querySelector(".value"))) {
      const hasArrow = arrows.some(
        ({ thing, target }) => thing === row.thing && target === row.target,
      );
      const reached = new Set([row.target]);
      for (const thing of reached)
        for (const arrow of arrows)
          if (arrow.thing === thing && !arrow.part.matches(".env")) reached.add(arrow.target);
      const isInView = (/** @type {string | undefined} */ thing) =>
        holds(pane, boxOf.get(thing)?.rect ?? new DOMRect(-99, -99));
      if (!hasArrow || ![...reached].every(isInView)) report("a value is out of view", [row]);
    }
  }
  return found.slice(0, 10);
}
