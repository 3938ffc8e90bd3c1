// The diagram, as the browser lays it out with real type.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { advanceTo, homework, open, program, programs, texts } from "./browser.js";
import { flaws } from "./flaws.js";

/** @typedef {import("./browser.js").Page} Page */

/**
 * Opens a program on a laptop's screen, with nothing in motion.
 * @param {string} source
 */
const openStill = (source, step = 1) =>
  open(source, { step, viewport: { width: 1366, height: 768 }, reducedMotion: "reduce" });

for (const name of readdirSync(homework)) {
  test(`every step of ${name} is readable, as boxes and as printed lists`, async () => {
    const page = await openStill(program(name, homework));
    assert.deepEqual(await page.evaluate(flaws, 10_000), []);
    await page.keyboard.press("p");
    assert.deepEqual(await page.evaluate(flaws, 10_000), []);
    await page.close();
  });
}

for (const name of readdirSync(programs)) {
  test(`${name} is readable`, async () => {
    const page = await openStill(program(name));
    assert.deepEqual(await page.evaluate(flaws, name.startsWith("long-") ? 12 : 150), []);
    await page.close();
  });
}

test("the checks notice a stray box, a hidden frame and a hidden value", async () => {
  const page = await openStill(program("tree-map.scm", homework));
  await page.evaluate(() => {
    const stray = '<g><rect class="ground" x="200" y="50" width="400" height="50"/></g>';
    document.getElementById("diagram-boxes")?.insertAdjacentHTML("beforeend", stray);
  });
  const found = (await page.evaluate(flaws, 5)).join("\n");
  assert.match(found, /boxes overlap/);
  assert.match(found, /an arrow crosses/);
  const narrow = await openStill(program("tree-map.scm", homework));
  await narrow.addStyleTag({ content: "#view { width: 100px }" });
  const hidden = (await narrow.evaluate(flaws, 100)).join("\n");
  assert.match(hidden, /the current frame is out of view/);
  assert.match(hidden, /a value is out of view/);
});

/**
 * Where on the screen the box is that holds these words.
 * @param {Page} page
 * @param {string} words
 */
async function placeOf(page, words) {
  const text = page.locator("#diagram").getByText(words, { exact: true }).first();
  const thing = await text.evaluate((it) => it.closest("g")?.dataset.thing);
  const place = await page
    .locator(`#diagram-boxes > [data-thing="${thing}"] > .ground`)
    .boundingBox();
  assert.ok(place);
  return place;
}

/** @param {Page} page */
async function currentRows(page) {
  const thing = await page.locator("#diagram .current").getAttribute("data-thing");
  return (await texts(page, `#diagram-contents > [data-thing="${thing}"]:has(.glow)`)).sort();
}

test("a list runs left to right with its elements below, after insertions at the front", async () => {
  const page = await openStill(program("shelves.scm", homework), 10_000);
  const names = ["shop", "bread", "roll", "bun", "rye"];
  const [shop, bread, roll, bun, rye] = await Promise.all(names.map((it) => placeOf(page, it)));
  assert.ok(shop.y < bread.y && bread.y < roll.y);
  assert.deepEqual([bun.y, rye.y], [roll.y, roll.y]);
  assert.ok(bread.x < roll.x && roll.x < bun.x && bun.x < rye.x);
});

test("a queue's header does not take the last pair from its list", async () => {
  const page = await openStill("(define end (list 'b)) (define q (cons (cons 'a end) end))", 99);
  assert.equal((await placeOf(page, "a")).y, (await placeOf(page, "b")).y);
});

test("a value that is drawn elsewhere is written in its row, and a click finds it", async () => {
  const page = await openStill(program("tree-map.scm", homework));
  await advanceTo(page, "new frame f9");
  assert.deepEqual(await currentRows(page), ["f:λ square", "tree:(3 4)"]);
  assert.match((await texts(page, "#diagram .current"))[0], /parent: Global/);
  assert.ok((await texts(page, "#diagram g")).includes("square:λ(x) (* x x)"));
  assert.equal(await page.locator("#diagram .closure").count(), 0);
  await page.locator("#diagram").getByText("(3 4)", { exact: true }).click();
  assert.deepEqual(await texts(page, "#diagram .aimed"), ["3"]);
});

test("the switch prints lists, and a phone starts that way", async () => {
  const source = program("tree-map.scm", homework);
  const page = await openStill(source, 10_000);
  assert.equal(await page.locator("#diagram .data.ground").count(), 20);
  await page.click("#lists");
  assert.equal(await page.locator("#diagram .data.ground").count(), 0);
  assert.ok((await currentRows(page)).includes("u:(1 (4 (9 16) 25) (36 49))"));
  const phone = await open(source, { viewport: { width: 360, height: 740 } });
  assert.equal(await phone.getAttribute("#lists", "aria-pressed"), "true");
});

test("a printed list is highlighted when one of its pairs changes", async () => {
  const page = await openStill(
    "(define a (list 1 2)) (define b (cdr a)) (define c (list 2)) (set-car! b 9)",
  );
  await page.click("#lists");
  await advanceTo(page, "apply set-car!");
  assert.deepEqual((await texts(page, "#diagram .changed")).sort(), ["a:(1 9)", "b:(9)"]);
});

test("the row that a step reads is in view in a frame that is taller than the pane", async () => {
  const constants = Array.from({ length: 70 }, (_, n) => `(define c${n} ${n})`);
  const page = await openStill(`${constants.join(" ")} (+ c0 c69)`);
  for (const name of ["c0", "c69"]) {
    await advanceTo(page, `look up ${name} `);
    const [row, pane] = await Promise.all(
      ["#diagram .focus", "#view"].map((it) => page.locator(it).boundingBox()),
    );
    assert.ok(row && pane && pane.y <= row.y && row.y + row.height <= pane.y + pane.height, name);
  }
});

test("a box slides to its new place", async () => {
  const page = await open("(define a (list 1 2))\n(set-cdr! a (cons 'new (cdr a)))");
  await advanceTo(page, "apply cons");
  const pair = await page.locator("#diagram-boxes > g", { hasText: /^2$/ }).elementHandle();
  await pair?.evaluate((it) =>
    it.addEventListener("transitionrun", () => it.setAttribute("slid", "")),
  );
  // Steps that come in a hurry are not animated.
  for (let step = 0; step < 2; step++) {
    await page.waitForTimeout(200);
    await page.keyboard.press("ArrowRight");
  }
  await page.waitForSelector("#diagram [slid]");
});

test("an assignment stands out, a finished call fades, and the other frames stay put", async () => {
  const page = await openStill(program("account.scm"));
  await advanceTo(page, "in Global, define account");
  const { x, y } = await placeOf(page, "balance:");
  await advanceTo(page, "change balance");
  assert.deepEqual(await texts(page, "#diagram .changed text"), ["balance:", "70"]);
  assert.deepEqual(await currentRows(page), ["amount:30"]);
  assert.equal(await page.locator("#diagram g:has(> .closure)").count(), 3);
  await advanceTo(page, "apply display");
  assert.deepEqual(await texts(page, "#diagram .faded:has(> text > .name)"), ["f3 withdraw"]);
  const after = await placeOf(page, "balance:");
  assert.deepEqual([after.x, after.y], [x, y]);
});

test("a cycle is three pairs with no end, and tail calls are marked", async () => {
  const page = await openStill(program("cycle.scm"));
  await advanceTo(page, "returns (c)");
  assert.equal(await page.locator("#diagram .nil").count(), 1);
  const mark = "tail call · parent: Global";
  assert.deepEqual(await texts(page, "#diagram g:has(> .tail)"), [mark, mark]);
  await advanceTo(page, "apply set-cdr!");
  assert.equal(await page.locator("#diagram .nil").count(), 0);
  assert.equal(await page.locator("#diagram .data.ground").count(), 4);
  assert.equal(await page.locator("#diagram .changed .line").count(), 1);
});

test("thirty calls deep, every frame is in view", async () => {
  const page = await openStill(program("deep.scm"));
  await advanceTo(page, "new frame f30");
  assert.equal(await page.locator("#diagram .frame.ground").count(), 31);
  const fits = (/** @type {Element} */ view) =>
    view.scrollHeight <= view.clientHeight && view.scrollWidth <= view.clientWidth;
  assert.ok(await page.$eval("#view", fits));
});

test("a program with many procedures still has its global frame in view", async () => {
  const procedures = Array.from({ length: 60 }, (_, n) => `(define (p${n}) ${n})`);
  const page = await openStill(`(define first 1) ${procedures.join(" ")} (define last p0)`);
  assert.deepEqual(await page.evaluate(flaws, 10_000), []);
  const rows = await currentRows(page);
  for (const row of ["39 earlier procedures", "first:1", "p59:λ() 59", "last:λ p0"])
    assert.ok(rows.includes(row), `${row} is not in ${rows}`);
});

test("cis352 has a store, which set! changes", async () => {
  const page = await openStill(program("counter.scm"));
  await advanceTo(page, "store 6");
  assert.deepEqual((await texts(page, "#diagram .title")).sort(), ["from0", "n1", "tick2"]);
  assert.deepEqual(await texts(page, "#diagram .changed text"), ["6"]);
});

test("a promise is unforced, then being forced, then forced", async () => {
  const page = await openStill(program("by-need.scm"));
  const states = async () =>
    (await texts(page, "#diagram .small")).filter((it) => /forc/.test(it)).sort();
  await advanceTo(page, "apply double");
  assert.deepEqual(await states(), ["unforced", "unforced"]);
  await advanceTo(page, "force the promise of m");
  assert.deepEqual(await states(), ["forcing", "unforced"]);
  await advanceTo(page, "is now forced");
  assert.deepEqual(await states(), ["forced", "forcing"]);
});
