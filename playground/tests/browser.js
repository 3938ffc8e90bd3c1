// Opens the playground that `playground/build` has made, from a sub-path of a server of its own.

import assert from "node:assert/strict";
import { after, afterEach } from "node:test";
import { launch } from "../tools/chromium.js";
import { serve } from "../tools/server.js";

const { server, url } = await serve(0, "/course/week-1/");
const browser = await launch();
const problems = [];

export const home = url;

afterEach(async () => {
  for (const context of browser.contexts()) await context.close();
  assert.deepEqual(problems.splice(0), [], "no page may fail, or ask for more than its own files");
});

after(async () => {
  await browser.close();
  server.close();
});

/** A browser profile, whose tabs share their storage. */
export async function newProfile(options = {}) {
  const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, ...options });
  context.setDefaultTimeout(30_000);
  context.on("weberror", (error) => problems.push(error.error().message));
  context.on("console", (it) => it.type() === "error" && problems.push(it.text()));
  context.on("request", (request) => {
    const own = /^(|playground\.(js|css)|evlis\.wasm|trace\.html|notes\.html)(\?\w+)?$/;
    const isLocal = /^(data|blob):/.test(request.url());
    if (!isLocal && !own.test(request.url().replace(home, ""))) problems.push(request.url());
  });
  return context;
}

export const ready = (page) => page.locator("body.ready").waitFor();

export async function open(address = home, profile = undefined) {
  const page = await (profile ?? (await newProfile())).newPage();
  await page.goto(address);
  await ready(page);
  return page;
}

export async function reload(page) {
  await page.reload();
  await ready(page);
}

/** Replaces the program, as by pasting. */
export async function write(page, source) {
  await page.locator("#editor .cm-content").press("ControlOrMeta+A");
  await page.keyboard.press("Delete");
  await page.keyboard.insertText(source);
}

export const sourceOf = (page) =>
  page.locator("#editor .cm-content").evaluate((content) => {
    const copy = content.cloneNode(true);
    for (const widget of copy.querySelectorAll(".verdict, .cm-placeholder")) widget.remove();
    return Array.from(copy.children, (line) => line.textContent).join("\n");
  });

export const outputOf = (page) => page.locator("#output").innerText();

/** Waits until the output has this in it. */
export const shows = (page, text) => page.locator("#output", { hasText: text }).waitFor();

export const idle = (page) => page.locator("#stop[aria-disabled=true]").waitFor();

export async function run(page, source) {
  if (source !== undefined) await write(page, source);
  await page.locator("#run").click();
  await idle(page);
  return outputOf(page);
}

/** Gives what the input added to the output. */
export async function evaluate(page, text) {
  await page.locator("#prompt .cm-content").click();
  await page.keyboard.insertText(text);
  await page.keyboard.press("Enter");
  await idle(page);
  return (await outputOf(page)).split(text).at(-1).trim();
}

/** Gives the link, and the HTML that embeds it. */
export async function share(page) {
  await page.locator("#share").click();
  await page.locator("#share-dialog").waitFor();
  const texts = [await page.inputValue("#link"), await page.inputValue("#snippet")];
  await page.keyboard.press("Escape");
  return texts;
}

export const noticeOf = (page) => page.locator("#notice:visible p").innerText();

/** The sources in local storage, sorted. */
export const savedSources = (page) =>
  page.evaluate(() =>
    Object.entries(localStorage)
      .filter(([key]) => key.includes(":program:"))
      .map(([, text]) => JSON.parse(text).source)
      .sort(),
  );
