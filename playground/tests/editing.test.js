import assert from "node:assert/strict";
import { test } from "node:test";
import { home, newProfile, open, reload, run, shows, sourceOf, write } from "./browser.js";

const focused = (page) => page.evaluate(() => document.activeElement.closest("[id]")?.id);

test("typed lines are indented, coloured and matched, and a key runs them", async () => {
  const page = await open();
  await write(page, "");
  await page.keyboard.type('(define (f x)\n(if (= x 0)\n")"\n#\\)))\n(f 0)');
  assert.equal(
    await sourceOf(page),
    '(define (f x)\n  (if (= x 0)\n      ")"\n      #\\)))\n(f 0)',
  );
  assert.deepEqual(await page.locator("#editor .tok-keyword").allInnerTexts(), ["define", "if"]);
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("End");
  const matched = page.locator("#editor .cm-line:has(.cm-matchingBracket)");
  assert.deepEqual(await matched.allTextContents(), ["(define (f x)", "      #\\)))"]);
  await page.keyboard.press("Control+Enter");
  await shows(page, '")"');
});

test("Tab indents a line, and Ctrl+I the program, but not the inside of a string", async () => {
  const page = await open();
  await write(page, '(let ((a 1)\n(b "x\n y"))\n        (list a\nb))');
  await page.keyboard.press("Tab");
  assert.match(await sourceOf(page), /\n {14}b\)\)$/);
  await page.keyboard.press("Control+I");
  assert.equal(await sourceOf(page), '(let ((a 1)\n      (b "x\n y"))\n  (list a\n        b))');
});

test("mistakes are underlined as one types, even while a program runs", async () => {
  const page = await open();
  await write(page, "(let loop () (loop))");
  await page.keyboard.press("Control+Enter");
  await page.keyboard.type(' "😀" (lenght 1) (car 5)');
  await page.locator(".cm-lintRange-warning").first().waitFor();
  assert.equal(await page.innerText(".cm-lintRange-error"), "lenght");
  assert.equal(await page.getAttribute("#stop", "aria-disabled"), "false");
  await page.keyboard.press("Home");
  assert.match(await page.innerText("#problem"), /Line 1: unbound variable: lenght/);
  await write(page, "(length '())");
  await page.locator("#problem").waitFor({ state: "hidden" });
});

test("an endless macro does not stop the checks", async () => {
  const page = await open();
  await write(page, "(define-macro (m) (let loop () (loop))) (m)");
  await page.locator("#problem", { hasText: "fuel" }).waitFor();
  await write(page, "nothing");
  await page.locator("#problem", { hasText: "unbound variable" }).waitFor();
});

test("the keyboard reaches everything, and is never trapped", async () => {
  const page = await open();
  const stops = [];
  while (stops.at(-1) !== "prompt" && stops.length < 30) {
    await page.keyboard.press("Tab");
    stops.push(await focused(page));
  }
  const wanted = "run stop test visualize share theme help language examples programs editor";
  assert.equal(stops.join(" "), `${wanted} divider output-tab prompt`);
  await page.keyboard.press("Control+E");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Tab");
  assert.equal(await focused(page), "editor");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  assert.equal(await focused(page), "divider");
  await page.keyboard.press("ArrowLeft");
  assert.equal(await page.getAttribute("#divider", "aria-valuenow"), "47");
  await page.keyboard.press("F1");
  assert.match(await page.innerText("#shortcuts"), /Ctrl\+Enter\s+Run/);
});

test("the menu and the #lang line follow each other", async () => {
  const page = await open();
  await page.selectOption("#language", "lisp15");
  assert.match(await run(page), /^\(A B C\)/);
  await write(page, "; mine\n#lang racket\n(/ 1 2)");
  assert.equal(await page.inputValue("#language"), "racket");
  await page.selectOption("#language", "cs61a");
  assert.equal(await sourceOf(page), "; mine\n#lang cs61a\n(/ 1 2)");
  assert.equal(await run(page), "0.5\n");
});

test("the theme follows the system until one is chosen", async () => {
  const page = await open(home, await newProfile({ colorScheme: "dark" }));
  const paper = () =>
    page.locator("#source").evaluate((it) => getComputedStyle(it).backgroundColor);
  assert.equal(await paper(), "rgb(21, 26, 35)");
  await page.click("#theme");
  await reload(page);
  assert.equal(await paper(), "rgb(255, 255, 255)");
});

test("on a phone, every control and the output are in view", async () => {
  const viewport = { width: 360, height: 640 };
  const page = await open(home, await newProfile({ viewport, hasTouch: true, isMobile: true }));
  assert.match(await run(page), /^6/);
  for (const control of await page.locator("button:visible, select, #output, #prompt").all()) {
    const { x, y, width, height } = await control.boundingBox();
    assert.ok(x >= 0 && x + width <= 360 && y + height <= 640, await control.innerText());
  }
});
