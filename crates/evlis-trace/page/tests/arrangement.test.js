// How the page is arranged: on a laptop, on a phone, and embedded in another page.

import assert from "node:assert/strict";
import { test } from "node:test";
import { advanceTo, embed, open, program, provide, sentence, texts } from "./browser.js";

/** @typedef {import("./browser.js").Page | import("playwright-core").Frame} View */

const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };
const LONG_NAMES = `(define (sum-of-the-first-few-squares how-many-so-far running-total/exact)
  (if (zero? how-many-so-far) (vector-ref running-total/exact how-many-so-far)
      (sum-of-the-first-few-squares (- how-many-so-far 1) (+ running-total/exact how-many-so-far))))
(sum-of-the-first-few-squares 1 0)`;

/**
 * The element's box, which must be wholly on the screen.
 * @param {View} view
 * @param {string} selector
 */
async function boxInView(view, selector) {
  const { box, fits } = await view.$eval(selector, (part) => {
    const { left, top, right, bottom, width, height } = part.getBoundingClientRect();
    const fits = left >= 0 && top >= 0 && right <= innerWidth && bottom <= innerHeight;
    return { box: { top, bottom, width, height }, fits: fits && width > 0 };
  });
  assert.ok(fits, `${selector} is not in view`);
  return box;
}

/** Runs in the page. Goes through the steps, and lists the words that lie on two lines. */
function brokenWords() {
  const [forward, found] = [document.getElementById("forward"), new Set()];
  for (let isLast = false; !isLast; forward?.click()) {
    isLast = forward?.ariaDisabled === "true";
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    for (let node = walker.nextNode(); node; node = walker.nextNode()) {
      if (!node.parentElement?.closest("h1, #sentence, #source, #pending")) continue;
      for (const { 0: word, index } of (node.textContent ?? "").matchAll(/[^\s()]+/g)) {
        const range = new Range();
        range.setStart(node, index);
        range.setEnd(node, index + word.length);
        const tops = [...range.getClientRects()].filter((it) => it.width > 0).map((it) => it.top);
        if (new Set(tops).size > 1) found.add(word);
      }
    }
  }
  return [...found];
}

test("no line breaks inside a name, at any width", async () => {
  const page = await open(LONG_NAMES);
  for (const width of [320, 360, 410, 900, 1000, 1100, 1366]) {
    await page.setViewportSize({ width, height: 768 });
    await page.keyboard.press("Home");
    assert.deepEqual(await page.evaluate(brokenWords), [], `${width} wide`);
  }
  await page.addStyleTag({ content: ".word { white-space: normal }" });
  await page.keyboard.press("Home");
  assert.notDeepEqual(await page.evaluate(brokenWords), [], "a break would be noticed");
});

test("on a laptop the diagram has most of the page", async () => {
  const page = await open(program("account.scm"), { viewport: { width: 1366, height: 768 } });
  const { width, height } = await boxInView(page, "#view");
  assert.ok(width >= 880 && height >= 660, `${width} by ${height}`);
  for (const pane of ["#sentence", "#source", "#pending", "#output"]) await boxInView(page, pane);
});

test("the legend has a button of its own, and drawings", async () => {
  const page = await open(program("account.scm"));
  await page.getByRole("button", { name: "Legend" }).click();
  assert.ok((await page.locator("#guide svg:visible").count()) >= 10);
  await page.keyboard.press("ArrowRight");
  assert.match((await texts(page, "#count"))[0], /^Step 1 of/);
  await page.getByRole("button", { name: "Close" }).click();
  assert.ok(await page.isHidden("#guide"));
});

test("a phone shows the sentence, the line, the diagram and the buttons at once", async () => {
  const page = await open(program("account.scm"), PHONE);
  await advanceTo(page, "change balance");
  await boxInView(page, "#sentence");
  assert.ok((await boxInView(page, "#view")).height >= 250);
  const [pane, mark] = [await boxInView(page, "#source"), await boxInView(page, "#source mark")];
  assert.ok(pane.top <= mark.top && mark.bottom <= pane.bottom);
  for (const target of ["#back", "#forward", "#over", "#out", "#help", "#slider", "#tabs button"]) {
    const { width, height } = await boxInView(page, target);
    assert.ok(width >= 44 && height >= 44, `${target} is ${width} by ${height}`);
  }
  await page.tap("#back");
  assert.doesNotMatch(await sentence(page), /change balance/);
  await page.getByRole("button", { name: "Pending" }).tap();
  await boxInView(page, "#pending");
  assert.ok(await page.isHidden("#source"));
  await page.tap("#help");
  assert.ok(await page.$eval("#guide", (guide) => guide.scrollWidth <= guide.clientWidth));
});

test("an embedded page tells its parent of each step, in UTF-16 offsets", async () => {
  const source = '"😀é" (display (+ 1 2))';
  const { page, frame } = await embed(source, "embedded");
  await advanceTo(frame, "evaluate (+ 1 2)");
  const span = [source.indexOf("(+"), source.length - 1];
  await page.waitForFunction(`messages.at(-1).span?.[0] === ${span[0]}`);
  assert.deepEqual(await page.evaluate("[messages[0], messages.at(-1)]"), [
    { type: "evlis-step", span: null },
    { type: "evlis-step", span },
  ]);
  await page.waitForTimeout(200);
  assert.equal(frame.url(), "about:srcdoc");
});

test("an embedded page leaves out what its parent has, and puts the diagram first", async () => {
  const { page, frame } = await embed(program("account.scm"), "embedded");
  for (const width of [500, 700, 900]) {
    await page.setViewportSize({ width, height: 640 });
    await frame.waitForFunction(`innerWidth === ${width}`);
    for (const part of ["h1", "#theme", "#source"]) assert.ok(await frame.isHidden(part), part);
    for (const part of ["#sentence", "#forward", "#help"]) await boxInView(frame, part);
    const [view, pending] = [await boxInView(frame, "#view"), await boxInView(frame, "#pending")];
    assert.ok(view.width > width - 20 && view.height > 320 && view.bottom < pending.top);
  }
  await frame.click("#help");
  await frame.click("#close");
  assert.ok(await frame.isHidden("#guide"));
});

test("an embedded page shows a source other than the program", async () => {
  const path = provide("twice.scm", "(define (twice x) (* 2 x))");
  const { page, frame } = await embed(`(load ${path}) (display (twice 4))`, "embedded");
  await advanceTo(frame, "evaluate (* 2 x)");
  assert.equal(await frame.locator("mark:visible").textContent(), "(* 2 x)");
  await page.waitForFunction("messages.length > 4 && messages.at(-1).span === null");
  await advanceTo(frame, "apply display");
  assert.ok(await frame.isHidden("#source"));
  assert.ok(await frame.isVisible("#pending"));
});

test("a class fixes the theme", async () => {
  for (const [theme, colorScheme] of /** @type {const} */ ([
    ["dark", "light"],
    ["light", "dark"],
  ])) {
    const { frame } = await embed("1", `embedded ${theme}`, { colorScheme });
    await frame.press("#forward", "t");
    assert.equal(await frame.$eval("html", (root) => getComputedStyle(root).colorScheme), theme);
  }
});
