import assert from "node:assert/strict";
import { test } from "node:test";
import {
  home,
  newProfile,
  noticeOf,
  open,
  reload,
  run,
  savedSources,
  sourceOf,
  write,
} from "./browser.js";

// This is version 1 as it was released. It must always open.
const FROZEN = [
  "evlis-playground:program:3k9x",
  '{"version":1,"language":"sicp","source":"(inc (read))","input":"5","modified":1798156800000}',
];

async function profileWith(key, text) {
  const profile = await newProfile();
  await (await open(home, profile)).evaluate((pair) => localStorage.setItem(...pair), [key, text]);
  return profile;
}

test("a program survives a reload, and opens in a later visit", async () => {
  const page = await open();
  await write(page, "'mine");
  await page.selectOption("#language", "sicp");
  await reload(page);
  assert.equal(await sourceOf(page), "'mine");
  assert.equal(await page.innerText("#saved"), "Saved");
  await page.close();
  const later = await open(home, page.context());
  assert.deepEqual([await sourceOf(later), await later.inputValue("#language")], ["'mine", "sicp"]);
});

test("a program that version 1 saved still opens", async () => {
  const page = await open(home, await profileWith(...FROZEN));
  assert.equal(await run(page), "6\n");
});

test("a saved program that cannot be read is reported, and kept", async () => {
  for (const text of ['{"version":2,"source":"later"}', '{"version":1,"sour']) {
    const page = await open(home, await profileWith(FROZEN[0], text));
    assert.match(await noticeOf(page), /damaged, or from another version/);
    await write(page, "1");
    assert.equal(await page.evaluate((key) => localStorage.getItem(key), FROZEN[0]), text);
  }
});

test("an example never replaces the user's program", async () => {
  const page = await open();
  await write(page, "; Homework");
  await page.click("#examples");
  await page.getByRole("button", { name: "A hygienic macro" }).click();
  await reload(page);
  assert.match(await sourceOf(page), /swap!/);
  await write(page, "; Experiment");
  await page.click("#programs");
  await page.getByRole("button", { name: "Homework" }).click();
  assert.equal(await sourceOf(page), "; Homework");
  assert.deepEqual(await savedSources(page), ["; Experiment", "; Homework"]);
  await page.click("#programs");
  await page.getByRole("button", { name: "Delete" }).first().click();
  await page.getByRole("button", { name: "Really delete" }).click();
  assert.deepEqual(await savedSources(page), ["; Homework"]);
});

test("two tabs keep both of their programs", async () => {
  const first = await open();
  await write(first, "'first");
  const second = await open(home, first.context());
  assert.equal(await sourceOf(second), "'first");
  await write(second, "'second");
  await reload(first);
  await reload(second);
  assert.deepEqual([await sourceOf(first), await sourceOf(second)], ["'first", "'second"]);
  await write(first, "'third");
  await reload(second);
  assert.deepEqual(await savedSources(second), ["'second", "'third"]);
});

test("without storage, the page says so and keeps programs while it is open", async () => {
  const profile = await newProfile();
  await profile.addInitScript(() => {
    const get = () => {
      throw new DOMException("Access is denied", "SecurityError");
    };
    for (const name of ["localStorage", "sessionStorage"])
      Object.defineProperty(window, name, { get });
  });
  const page = await open(home, profile);
  assert.equal(await run(page, "(+ 1 2)"), "3\n");
  assert.match(await noticeOf(page), /storage is full or turned off/);
  await page.click("#programs");
  await page.click("#new-program");
  await page.click("#programs");
  await page.getByRole("button", { name: "(+ 1 2)" }).click();
  assert.equal(await sourceOf(page), "(+ 1 2)");
});

test("with full storage the text still survives a reload", async () => {
  const page = await open();
  await page.evaluate(() => {
    for (let size = 1 << 23; size >= 1; size >>= 1) {
      try {
        localStorage.setItem(`filler ${size}`, "x".repeat(size));
      } catch {}
    }
  });
  await write(page, "'precious");
  assert.equal(await page.innerText("#saved"), "Not saved");
  page.on("dialog", (dialog) => dialog.accept());
  await reload(page);
  assert.equal(await sourceOf(page), "'precious");
});
