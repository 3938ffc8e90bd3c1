// The controls, and the panes around the diagram.

import assert from "node:assert/strict";
import { test } from "node:test";
import { advanceTo, open, program, sentence, texts } from "./browser.js";

const SQUARES = `(define (square x) (* x x))
(define (sum-of-squares a b)
  (+ (square a) (square b)))
(display (sum-of-squares 3 4))
(newline)
`;

test("a step has a sentence, a marked expression, the pending work and the output", async () => {
  const page = await open(SQUARES);
  await advanceTo(page, "apply square to 4");
  assert.equal(await sentence(page), "apply square to 4 in a new frame f3, whose parent is Global");
  await page.click("#forward");
  assert.deepEqual(await texts(page, "mark"), ["(* x x)"]);
  assert.deepEqual(await texts(page, "#pending code"), [
    "(* x x)",
    "(square 4)",
    "(+ 9 (square b))",
    "(sum-of-squares 3 4)",
    "(display (sum-of-squares 3 4))",
  ]);
  assert.deepEqual(await texts(page, "#output"), [""]);
  await advanceTo(page, "apply display");
  assert.deepEqual(await texts(page, "#output"), ["25"]);
  await page.click("#back");
  assert.deepEqual(await texts(page, "#output"), [""]);
});

test("the keys step over, out, and to either end", async () => {
  const page = await open(SQUARES);
  await advanceTo(page, "evaluate (square a)");
  await page.keyboard.press("n");
  assert.equal(await sentence(page), "square returns 9 from f2");
  await page.keyboard.press("o");
  assert.equal(await sentence(page), "sum-of-squares returns 25 from f1");
  await page.keyboard.press("End");
  assert.equal(await sentence(page), "the program ends");
  await page.keyboard.press("Home");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowLeft");
  assert.match(await sentence(page), /^in Global, define square as a closure/);
});

test("stepping over a loop goes through its tail calls", async () => {
  const page = await open("(define (down n) (if (= n 0) 'done (down (- n 1)))) (list (down 3))");
  await advanceTo(page, "evaluate (down (- n 1))");
  await page.click("#over");
  assert.equal(await sentence(page), "down returns done from f4");
});

test("clicking a line runs to it, and with Shift runs back", async () => {
  const page = await open(SQUARES);
  await page.click("#source > div:nth-child(5)");
  assert.equal(await sentence(page), "evaluate (newline) in Global");
  await page.click("#source > div:nth-child(1)", { modifiers: ["Shift"] });
  assert.match(await sentence(page), /^apply square to 4/);
});

test("the address and the slider follow the step, and set it", async () => {
  const page = await open(SQUARES, { step: 7 });
  assert.equal(await page.inputValue("#slider"), "7");
  await page.locator("#slider").fill("12");
  await page.waitForURL(/#step=12$/);
  await page.goto(page.url().replace("=12", "=3"));
  await page.getByText(/^Step 3 of/).waitFor();
});

test("a program's text stays text", async () => {
  const attack = "</script><img src=x>";
  const source = `; <!-- {{data}} 😀\n(define |<b>'| "${attack}")\n(display |<b>'|)\n(error "${attack}")`;
  const page = await open(source);
  await advanceTo(page, "look up");
  assert.deepEqual(await texts(page, "mark"), ["|<b>'|"]);
  await page.click("#last");
  assert.equal(await page.locator("img, #diagram b").count(), 0);
  assert.deepEqual(await texts(page, "#source > div"), source.split("\n"));
  assert.deepEqual(await texts(page, "#output"), [attack]);
  assert.deepEqual(await texts(page, "#diagram .value"), [`"${attack}"`]);
  assert.equal(await sentence(page), `the program fails: ${attack}`);
});

test("an endless program is cut short, and the page says so", async () => {
  const page = await open("(define (deeper n) (+ 1 (deeper n))) (deeper 0)", { step: 10000 });
  assert.match((await page.textContent("#notice")) ?? "", /had not ended after 10,000 steps/);
  assert.ok(await page.isVisible("#notice"));
  assert.ok(await page.isVisible("#partial"));
  assert.match((await texts(page, "#pending li")).at(-1) ?? "", /^and [\d,]+ more$/);
  assert.ok(await (await open(SQUARES)).isHidden("#notice"));
});

test("the colours follow the system, until the reader chooses", async () => {
  const page = await open(program("account.scm"), { step: 3, colorScheme: "dark" });
  const ink = () => page.$eval("#diagram .name", (text) => getComputedStyle(text).fill);
  assert.equal(await ink(), "rgb(230, 234, 242)");
  await page.keyboard.press("t");
  assert.equal(await ink(), "rgb(27, 34, 48)");
});
