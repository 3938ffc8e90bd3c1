// Opening the uses of macros.

import assert from "node:assert/strict";
import { test } from "node:test";
import { advanceTo, embed, open, sentence, texts } from "./browser.js";

const SOURCE = `(define-syntax swap!
  (syntax-rules () ((_ a b) (let ((tmp a)) (set! a b) (set! b tmp)))))
(define-syntax rotate!
  (syntax-rules () ((_ a b c) (begin (swap! a b) (swap! b c)))))
(define tmp 1) (define other 2) (define third "<b>")
(swap! tmp other)
(rotate! tmp other third)
`;

test("a macro's name opens its expansion, with its own variables marked", async () => {
  const page = await open(SOURCE);
  assert.deepEqual(await texts(page, "#source button"), ["(swap!", "(rotate!"]);
  await page.click("#source button");
  assert.equal(
    await page.textContent("#macros pre"),
    "(let ((tmp₁ tmp))\n  (set! tmp other)\n  (set! other tmp₁))",
  );
  assert.deepEqual(await texts(page, "#macros .renamed"), ["tmp₁", "tmp₁"]);
  assert.match(await sentence(page), /^start/);
  await advanceTo(page, "bind tmp₁");
  assert.deepEqual(await texts(page, ".running > summary code"), ["(swap! tmp other)"]);
  assert.match((await texts(page, "#diagram"))[0], /tmp₁/);
});

test("the uses in an expansion open too, also in an embedded page", async () => {
  const { frame } = await embed(SOURCE, "embedded");
  await frame.getByRole("button", { name: "Macros" }).click();
  await frame.click("summary:has-text('rotate!')");
  await frame.click("summary:has-text('(swap! other third)')");
  assert.match((await frame.textContent("details details pre")) ?? "", /^\(let \(\(tmp₃ other/);
});

test("a program with no macros has no pane for them", async () => {
  assert.ok(await (await open("(when #t 1)")).isHidden("#macros-pane"));
});
