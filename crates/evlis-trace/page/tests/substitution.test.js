// The substitution view.

import assert from "node:assert/strict";
import { test } from "node:test";
import { advanceTo, open, program, texts } from "./browser.js";

const FACTORIAL = `(define (factorial n) (if (= n 0) 1 (* n (factorial (- n 1)))))
(display (factorial 3))`;

/** @type {typeof open} */
async function substituting(source, how) {
  const page = await open(source, how);
  await page.keyboard.press("s");
  return page;
}

/** @type {(page: import("./browser.js").Page, key: string, times: number) => Promise<void>} */
async function press(page, key, times) {
  for (let count = 0; count < times; count++) await page.keyboard.press(key);
}

/** @param {import("./browser.js").Page} page */
const shown = (page) => texts(page, "#before, #rule, #after");

test("Forward and Back move by one reduction, with the redex and its result marked", async () => {
  const page = await substituting(FACTORIAL);
  assert.deepEqual(await texts(page, "#substitution mark"), ["(factorial 3)"]);
  assert.ok(await page.isHidden("#diagram"));
  await press(page, "ArrowRight", 2);
  assert.deepEqual(await shown(page), [
    "(display (if (= 3 0) 1 (* 3 (factorial (- 3 1)))))",
    "apply =",
    "(display (if #f 1 (* 3 (factorial (- 3 1)))))",
  ]);
  assert.deepEqual(await texts(page, "#substitution mark"), ["(= 3 0)", "#f"]);
  assert.deepEqual(await texts(page, "#earlier pre"), ["(display (factorial 3))"]);
  await page.click("#back");
  assert.equal(await page.textContent("#rule"), "apply factorial, with 3 for n");
  await page.keyboard.press("End");
  assert.equal(await page.textContent("#before"), "(display 6)");
  await page.close();
});

test("the view keeps in step with the diagram, and the URL keeps both", async () => {
  const page = await open(FACTORIAL);
  await advanceTo(page, "which gives 2");
  const step = await page.textContent("#count");
  await page.click("#to-substitution");
  assert.deepEqual(await texts(page, "#substitution mark"), ["(- 3 1)", "2"]);
  assert.equal(await page.textContent("#count"), step);
  await page.click("#forward");
  await page.waitForURL(/view=substitution&reduction=5$/);
  const before = await shown(page);
  await page.reload();
  assert.deepEqual(await shown(page), before);
  await page.keyboard.press("s");
  assert.ok((await page.isVisible("#diagram")) && (await page.isHidden("#substitution")));
  await page.waitForURL(/#step=\d+$/);
  await page.close();
});

test("lifted definitions and asides are shown with what they belong to", async () => {
  const page = await substituting("(define (f k) (define (g x) (* k x)) (map g '(1 2))) (f 5)");
  await press(page, "ArrowRight", 3);
  assert.deepEqual(await shown(page), ["(g 1)", "apply g, with 1 for x", "(* 5 1)"]);
  assert.deepEqual(await texts(page, "#earlier > *"), ["map calls:", "(map g '(1 2))"]);
  assert.deepEqual(await texts(page, "#lifted pre"), ["(define (g x) (* 5 x))"]);
  await page.close();
});

test("an error or an assignment ends the rewriting, and a program's text stays text", async () => {
  const page = await substituting('(+ 1 (car "<img src=x></script>"))');
  await page.keyboard.press("End");
  assert.deepEqual(await texts(page, "#substitution mark"), ['(car "<img src=x></script>")']);
  assert.match(await page.innerText("#stop"), /:1:6: error: /);
  await page.close();
  const other = await substituting("(define x (+ 1 2)) (set! x 4) (+ x 1)");
  await other.keyboard.press("ArrowRight");
  assert.ok(await other.isHidden("#stop"));
  await other.keyboard.press("End");
  assert.match(await other.innerText("#stop"), /:1:20: substitution stops here: x is assigned/);
  await other.close();
});

test("on a phone, both marks are in view at every reduction", async () => {
  const phone = { viewport: { width: 375, height: 667 }, hasTouch: true };
  const page = await substituting(program("long-sort.scm"), phone);
  const faults = await page.evaluate(() => {
    /** @param {string} selector */
    const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));
    const pane = find("#substitution").getBoundingClientRect();
    const found = [];
    for (let count = 0; count < 700; count++) {
      find("#forward").click();
      for (const id of ["before", "after"]) {
        const box = find(`#${id}`).getBoundingClientRect();
        const { top, bottom, left } = find(`#${id} mark`).getClientRects()[0];
        const isSeen = top >= box.top && bottom <= Math.min(box.bottom, pane.bottom);
        if (!isSeen || left < box.left || left > box.right) found.push(`${id} ${count}`);
      }
    }
    return found;
  });
  assert.deepEqual(faults, []);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  await page.close();
});

test("the closing brackets of a deep recursion stay inside the view", async () => {
  const source = FACTORIAL.replace("(factorial 3)", "(factorial 20)");
  for (const width of [375, 1280]) {
    const page = await substituting(source, { viewport: { width, height: 800 } });
    const faults = await page.evaluate(() => {
      const [after, forward] = ["after", "forward"].map(
        (id) => /** @type {HTMLElement} */ (document.getElementById(id)),
      );
      const found = [];
      for (let count = 0; count < 100; count++) {
        forward.click();
        const isBad =
          after.scrollWidth > after.clientWidth || /\(\*\n/.test(`${after.textContent}`);
        if (isBad) found.push(`${after.textContent}`);
      }
      return found;
    });
    assert.deepEqual(faults, []);
    await page.close();
  }
});
