// The diagram, as the browser lays it out with real type.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { advanceTo, open, program, programs, texts } from "./browser.js";

/** @typedef {import("./browser.js").Page} Page */

/**
 * Runs in the page. Visits up to `samples` steps, and lists what would spoil a printed figure.
 * @param {number} samples
 */
function flaws(samples) {
  const slider = /** @type {HTMLInputElement} */ (document.getElementById("slider"));
  /** @param {string} selector */
  const all = (selector) =>
    /** @type {SVGGeometryElement[]} */ ([...document.querySelectorAll(`#diagram ${selector}`)]);
  /** @param {SVGGraphicsElement} part */
  const measure = (part) => {
    const group = /** @type {SVGGElement} */ (part.closest("g"));
    const [{ x, y, width, height }, { e, f }] = [part.getBBox(), group.transform.baseVal[0].matrix];
    return { group, text: part.textContent, rect: new DOMRect(x + e, y + f, width, height), e, f };
  };
  /** @type {(a: DOMRect, b: DOMRect, slack: number) => boolean} */
  const meet = (a, b, slack) =>
    a.left + slack < b.right &&
    b.left + slack < a.right &&
    a.top + slack < b.bottom &&
    b.top + slack < a.bottom;
  const found = [];
  for (let step = 1; step <= Number(slider.max); step += Math.ceil(Number(slider.max) / samples)) {
    slider.value = `${step}`;
    slider.dispatchEvent(new Event("input"));
    const boxes = all("g:has(> .ground, > .closure)").map(measure);
    const words = all("text").map(measure);
    for (const [kind, parts] of Object.entries({ boxes, words })) {
      const pairs = parts.flatMap((a, at) =>
        parts.slice(0, at).filter((b) => meet(a.rect, b.rect, 1.5)),
      );
      found.push(...pairs.map(({ text }) => `step ${step}: ${kind} overlap at ${text}`));
    }
    for (const line of all("g > .line:first-child")) {
      const { e, f } = measure(line);
      const numbers = (line.getAttribute("d")?.match(/-?\d+/g) ?? []).map(Number);
      const points = numbers.flatMap((x, at) =>
        at % 2 ? [] : [new DOMRect(x + e, numbers[at + 1] + f)],
      );
      const stretches = points
        .slice(1)
        .map(({ x, y }, at) => new DOMRect(x, y, points[at].x - x, points[at].y - y));
      const others = boxes.filter(({ rect }) => !meet(rect, points[0], 0));
      const crossed = [...words, ...others].filter(({ rect }) =>
        stretches.some((it) => meet(rect, it, 1)),
      );
      found.push(...crossed.map(({ text }) => `step ${step}: an arrow crosses ${text || "a box"}`));
    }
  }
  return found.slice(0, 10);
}

for (const name of readdirSync(programs)) {
  test(`nothing overlaps in ${name}`, async () => {
    const page = await open(program(name));
    assert.deepEqual(await page.evaluate(flaws, name.startsWith("long-") ? 12 : 150), []);
    await page.close();
  });
}

test("a box out of place would be noticed", async () => {
  const page = await open(program("account.scm"), { step: 1 });
  await page.evaluate(() => {
    const stray =
      '<g transform="translate(200 50)"><rect class="ground" width="400" height="50"/></g>';
    document.getElementById("diagram")?.insertAdjacentHTML("beforeend", stray);
  });
  const found = (await page.evaluate(flaws, 40)).join("\n");
  assert.match(found, /boxes overlap/);
  assert.match(found, /an arrow crosses/);
});

/**
 * Each frame's heading, with where it is.
 * @param {Page} page
 */
const places = (page) =>
  page.$$eval("#diagram g:has(.name)", (groups) =>
    groups.map((group) => `${group.textContent} ${group.getAttribute("transform")}`),
  );

test("an assignment stands out, a finished call fades, and nothing moves", async () => {
  const page = await open(program("account.scm"));
  await advanceTo(page, "in Global, define account");
  const before = await places(page);
  assert.equal(before.length, 2);
  await advanceTo(page, "change balance");
  assert.deepEqual(await texts(page, "#diagram .changed text"), ["balance:", "70"]);
  assert.deepEqual(await texts(page, "#diagram .current:has(.name)"), ["f3 withdraw"]);

  assert.equal(await page.locator("#diagram g:has(> .closure)").count(), 4);
  await advanceTo(page, "apply display");
  assert.deepEqual(await texts(page, "#diagram .faded:has(.name)"), ["f3 withdraw"]);
  const after = await places(page);
  assert.deepEqual(
    before.filter((place) => !after.includes(place)),
    [],
  );
});

test("a cycle is three pairs with no end, and tail calls are marked", async () => {
  const page = await open(program("cycle.scm"));
  await advanceTo(page, "returns (c)");
  assert.equal(await page.locator("#diagram .nil").count(), 1);
  assert.deepEqual(await texts(page, "#diagram g:has(.tail)"), ["tail call", "tail call"]);
  await advanceTo(page, "apply set-cdr!");
  assert.equal(await page.locator("#diagram .nil").count(), 0);
  assert.equal(await page.locator("#diagram .data.ground").count(), 4);
  assert.equal(await page.locator("#diagram .changed .line").count(), 1);
});

test("thirty calls deep, every frame is in view", async () => {
  const page = await open(program("deep.scm"));
  await advanceTo(page, "new frame f30");
  assert.equal((await places(page)).length, 31);
  assert.ok(await page.$eval("#view", (view) => view.scrollHeight <= view.clientHeight));
});

test("cis352 has a store, which set! changes", async () => {
  const page = await open(program("counter.scm"));
  await advanceTo(page, "store 6");
  assert.deepEqual(await texts(page, "#diagram .title"), ["from0", "n1", "tick2"]);
  assert.deepEqual(await texts(page, "#diagram .changed text"), ["6"]);
});

test("a promise is unforced, then being forced, then forced", async () => {
  const page = await open(program("by-need.scm"));
  const states = async () =>
    (await texts(page, "#diagram .small")).filter((it) => /forc/.test(it)).sort();
  await advanceTo(page, "apply double");
  assert.deepEqual(await states(), ["unforced", "unforced"]);
  await advanceTo(page, "force the promise of m");
  assert.deepEqual(await states(), ["forcing", "unforced"]);
  await advanceTo(page, "is now forced");
  assert.deepEqual(await states(), ["forced", "forcing"]);
});
