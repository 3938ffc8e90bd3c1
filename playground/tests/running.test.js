import assert from "node:assert/strict";
import { test } from "node:test";
import {
  evaluate,
  home,
  idle,
  newProfile,
  open,
  outputOf,
  run,
  shows,
  sourceOf,
  write,
} from "./browser.js";

test("the prompt sees the program's names, takes several lines, and has a history", async () => {
  const page = await open();
  assert.equal(await run(page, "(define (twice x) (* 2 x)) (twice 2)"), "4\n");
  assert.equal(await evaluate(page, "(twice 21)"), "42");
  await page.keyboard.type("(list 1\n(twice 4))\n");
  await shows(page, "(1 8)");
  assert.match(await outputOf(page), /\(list 1\n {6}\(twice 4\)\)/);
  for (const key of ["ArrowUp", "ArrowUp", "ArrowUp"]) await page.keyboard.press(key);
  assert.equal(await page.innerText("#prompt .cm-line"), "(twice 21)");
});

test("inputs that are typed ahead wait their turn", async () => {
  const page = await open();
  await page.locator("#prompt .cm-content").click();
  await page.keyboard.type("(define n (do ((i 0 (+ i 1))) ((= i 30000000) i)))\n(+ n 1)\n");
  await shows(page, "30000001");
});

test("an error has its place, its calls and a hint, and leads to the editor", async () => {
  const page = await open();
  const output = await run(page, "(define (f x)\n  (+ 1 (lenght x)))\n(list (f 1))");
  assert.match(output, /unbound variable: lenght.*Hint:.*length.*in f at line 2/s);
  assert.equal(await page.innerText(".failure-mark"), "lenght");
  await page.locator("#output .link").first().click();
  await page.keyboard.type("!");
  assert.match(await sourceOf(page), /\(!lenght/);
});

test("Stop keeps the names", async () => {
  const page = await open();
  await write(page, "(define n 7) (display 'begun) (let loop () (loop))");
  await page.click("#run");
  await shows(page, "begun");
  await page.click("#stop");
  await shows(page, "Stopped.");
  assert.equal(await evaluate(page, "(* n 6)"), "42");
});

test("Stop ends a worker that cannot pause, and the next run has a new one", async () => {
  const page = await open();
  await run(page, "1");
  await write(page, "(define-macro (m) (let loop () (expt 7 20000) (loop))) (m)");
  await page.click("#run");
  await page.keyboard.press("Control+.");
  await shows(page, /Stopped\.\s*The prompt has lost its names/);
  assert.equal(await run(page, "(+ 1 2)"), "3\n");
});

test("stopping the tests leaves the prompt its names", async () => {
  const page = await open();
  await run(page, "(define (spin) (spin))");
  await write(page, `(define (spin) (spin))${"\n(spin) ; expect 1".repeat(20)}`);
  await page.click("#test");
  await page.click("#stop");
  await shows(page, "Stopped.");
  assert.equal(await evaluate(page, "(procedure? spin)"), "#t");
});

test("an endless program is paused, and can go on", async () => {
  const page = await open();
  const source = "(define n 0) (let loop () (set! n (+ n 1)) (loop))";
  assert.match(await run(page, source), /Paused after 10 seconds/);
  await page.getByRole("button", { name: "Keep going" }).click();
  await page.locator("#stop[aria-disabled=false]").click();
  await shows(page, "Stopped.");
  assert.equal(await evaluate(page, "(> n 1000)"), "#t");
  assert.equal(await sourceOf(page), source);
});

for (const [name, source, message] of [
  ["an endless printer", '(let loop () (display "more\\n") (loop))', /too much output/],
  ["an endless line", '(let loop () (display "more") (loop))', /too much output/],
  ["deep recursion", "(define (f n) (+ 1 (f n))) (f 1)", /error: .*(recursion|memory)/],
  ["a greedy program", "(let f ((l '())) (f (cons (make-vector 1000) l)))", /out of memory/],
]) {
  test(`${name} ends in a message, and loses nothing`, async () => {
    const page = await open();
    assert.match((await run(page, source)).slice(-600), message);
    assert.equal(await evaluate(page, "(+ 1 2)"), "3");
    assert.equal(await sourceOf(page), source);
  });
}

for (const [language, source] of [
  ["r7rs", "(define l '()) (let loop () (set! l (cons 1 l)) (loop))"],
  ["sicp", "(define l '()) (define (f) (set! l (cons (make-string 80) l)) (f)) (f)"],
]) {
  test(`a heap full of live data costs the names, but not the prompt, in ${language}`, async () => {
    const page = await open();
    await page.selectOption("#language", language);
    assert.match(await run(page, source), /out of memory.*The prompt has lost its names/s);
    assert.equal(await evaluate(page, "(+ 1 2)"), "3");
  });
}

test("a heap full of garbage costs no names, and adds no output", async () => {
  const page = await open();
  const output = await run(page, "(define n 7) (let f ((l '())) (f (cons (make-vector 999) l)))");
  assert.match(output, /out of memory/);
  assert.equal(await page.locator("#output > *").count(), 1);
  assert.equal(await evaluate(page, "(* n 6)"), "42");
});

test("Test clears the output of an earlier text, and keeps that of this one", async () => {
  const page = await open();
  await run(page, "(car 5)");
  await page.click("#test");
  await shows(page, /expected a pair.*(No tests ran|failed)/s);
  await write(page, "1 ; expect 1");
  await page.click("#test");
  await shows(page, "1 passed");
  assert.equal((await outputOf(page)).trim(), "1 passed, 0 failed");
});

test("tests are marked in the editor, and a failure is explained", async () => {
  const page = await open();
  await write(page, "(+ 1 2)\n; expect 3\n(* 2 3)\n; expect 7");
  await page.keyboard.press("Control+Shift+Enter");
  await shows(page, "1 passed, 1 failed");
  assert.match(await outputOf(page), /line 4\s+\(\* 2 3\)\s+expected\s+7\s+got\s+6/);
  assert.deepEqual(await page.locator(".verdict").allInnerTexts(), ["✓ passed", "✗ got 6"]);
  await write(page, "1");
  assert.equal(await page.locator(".verdict").count(), 0);
  await page.click("#test");
  await shows(page, "No tests ran");
});

test("pictures and turtle drawings appear in line", async () => {
  const page = await open();
  for (const [source, width] of [
    ["(import (evlis picture)) (paint wave)", 400],
    ["#lang cs61a\n(right 90) (forward 100)", 140],
  ]) {
    await run(page, source);
    const measure = (image) => image.decode().then(() => image.naturalWidth);
    assert.equal(await page.locator("#output img").evaluate(measure), width);
  }
});

test("a drawing that could be slow waits to be asked for", async () => {
  const page = await open();
  const svg = (body) =>
    `<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'>${body}</svg>`;
  const uses = (n) => `<g id='a${n}'>${`<use href='#a${n - 1}'/>`.repeat(10)}</g>`;
  const nested = svg(
    `<circle id='a0' r='150' opacity='0.1'/>${[1, 2, 3, 4, 5].map(uses).join("")}`,
  );
  const [start, end] = svg("|").split("|");
  const long = `(display "${start}") (display (make-string 200000 #\\space)) (display "${end}")`;
  const offers = page.getByRole("button", { name: "Show drawing" });
  for (const [source, shown] of [
    [`(display "${nested}")`, 0],
    ["#lang cs61a\n(define (s n) (if (< n 9000) (begin (fd 300) (rt 91) (s (+ n 1))))) (s 0)", 0],
    [long.repeat(3), 2],
    [`(display "${svg(`<path d='M${" 0 0 9 9".repeat(8000)}'/>`)}")`, 0],
    [`(display "${svg("<rect width='9' height='9' filter='blur(2px)'/>")}")`, 0],
  ]) {
    await write(page, source.startsWith("#lang") ? source : `#lang r7rs\n${source}`);
    await run(page);
    assert.deepEqual([await page.locator("#output img").count(), await offers.count()], [shown, 1]);
  }
  await offers.click();
  await page.locator("#output img").evaluate((image) => image.decode());
  assert.equal(await offers.count(), 0);
});

test("a drawing fits in a small pane, above the prompt", async () => {
  for (const viewport of [
    { width: 390, height: 750 },
    { width: 700, height: 640 },
  ]) {
    const page = await open(home, await newProfile({ viewport }));
    await run(page, "(import (evlis picture)) (paint wave)");
    await page.locator("#output img").evaluate((image) => image.decode());
    await page.locator("#output-panel").evaluate((pane) => pane.scrollTo(0, pane.scrollHeight));
    const pane = await page.locator("#output-panel").boundingBox();
    const { y, width, height } = await page.locator("#output img").boundingBox();
    assert.ok(y >= pane.y && height > pane.height / 2, `${height} px at ${y - pane.y}`);
    assert.equal(Math.round(width), Math.round(height));
  }
});

test("a program that runs out of input leads to the box for it", async () => {
  const page = await open();
  assert.match(await run(page, "(* 2 (read))"), /has read all of its input.*the next Run/);
  await page.getByRole("button", { name: "Edit the input" }).click();
  await page.keyboard.type("21");
  assert.equal(await run(page), "42\n");
});

test("Visualize steps beside the source, and marks each step in it", async () => {
  const page = await open();
  await write(page, '"😀" (define (square x) (* x x))\n(square 5)');
  await page.keyboard.press("Alt+Enter");
  const trace = page.frameLocator("#trace-panel iframe");
  await trace.locator("#forward").waitFor();
  assert.equal(await page.getAttribute("iframe", "sandbox"), "allow-scripts");
  assert.ok((await page.locator("iframe").boundingBox()).width >= 800);
  const marked = async () => (await page.locator(".step-mark").allTextContents()).join("");
  for (let steps = 0; (await marked()) !== "(* x x)"; steps += 1) {
    assert.ok(steps < 20, "no step marks the procedure's body");
    await page.keyboard.press("ArrowRight");
    await page.waitForTimeout(100);
  }
  await page.click("#theme");
  await trace.locator("html.embedded.dark").waitFor();
  await write(page, "(+ 1 2)");
  assert.match(await page.innerText("#trace-note"), /The program has changed/);
  assert.equal(await marked(), "");
  await trace.locator("#forward").press("Control+Enter");
  await shows(page, "3");
  await idle(page);
});
