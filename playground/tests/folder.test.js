import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { site } from "../tools/paths.js";
import { home, newProfile, noticeOf, savedSources, shows, write } from "./browser.js";

test("the folder has the licences of what it bundles", () => {
  const text = readFileSync(join(site, "licenses.txt"), "utf8");
  for (const name of ["Evlis", "@codemirror/view", "style-mod", "dashu-int", "serde_json"]) {
    assert.match(text, new RegExp(`^${name}( \\d|$)`, "m"));
  }
});

test("without its engine, the page says so and still saves", async () => {
  const page = await (await newProfile()).newPage();
  await page.route("**/evlis.wasm*", (route) => route.fulfill({ body: "<p>Please log in" }));
  await page.goto(home);
  assert.match(await noticeOf(page), /The engine could not be loaded/);
  await write(page, "(+ 1");
  await page.keyboard.type("\n2)");
  await page.click("#run");
  await shows(page, "could not be loaded");
  assert.deepEqual(await savedSources(page), ["(+ 1\n2)"]);
});
