// Opens pages that the evlis binary has written. EVLIS and CHROMIUM name the two programs.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

/** @param {string} path */
const beside = (path) => fileURLToPath(new URL(path, import.meta.url));

export const programs = beside("../../tests/programs");
export const homework = beside("../../tests/homework");
const evlis = process.env.EVLIS ?? beside("../../../../target/debug/evlis");
const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] });
const folder = mkdtempSync(join(tmpdir(), "evlis-page-"));
/** @type {string[]} */
const problems = [];
let count = 0;

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
  assert.deepEqual(problems, [], "no page may fail, or ask for anything but itself");
});

/** @param {string} name */
export const program = (name, from = programs) => readFileSync(join(from, name), "utf8");

/**
 * Gives the path of the page for a program.
 * @param {string} source
 * @param {string[]} options
 */
function write(source, options) {
  const [input, output] = ["scm", "html"].map((kind) => join(folder, `${count}.${kind}`));
  count += 1;
  writeFileSync(input, source);
  const run = spawnSync(evlis, ["trace", input, "-o", output, ...options]);
  assert.ok(existsSync(output), `no page was written: ${run.error ?? run.stderr}`);
  return output;
}

/**
 * @typedef {import("playwright-core").BrowserContextOptions} Device
 * @param {Device} device
 * @param {string} address The only one that the page may ask for.
 */
async function newPage(device, address) {
  const page = await browser.newPage({ viewport: { width: 1400, height: 850 }, ...device });
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => problems.push(message.text()));
  page.on(
    "request",
    (request) => request.url().startsWith(address) || problems.push(request.url()),
  );
  return page;
}

/**
 * @param {string} source
 * @param {{step?: number, options?: string[]} & Device} [how]
 */
export async function open(source, { step = 1, options = [], ...device } = {}) {
  const address = pathToFileURL(write(source, options)).href;
  const page = await newPage(device, address);
  await page.goto(`${address}#step=${step}`);
  return page;
}

/**
 * Opens the trace in a sandboxed frame, whose parent keeps its messages in `messages`.
 * @param {string} source
 * @param {string} classes
 * @param {Device} [device]
 */
export async function embed(source, classes, device = {}) {
  const html = readFileSync(write(source, []), "utf8").replace("<html", `<html class="${classes}"`);
  const page = await newPage(device, "about:");
  const style = "position: fixed; inset: 0; width: 100%; height: 100%; border: 0";
  await page.setContent(`<iframe sandbox="allow-scripts" style="${style}"></iframe>`);
  await page.evaluate(`messages = []; onmessage = ({ data }) => messages.push(data)`);
  await page.$eval("iframe", (iframe, srcdoc) => iframe.setAttribute("srcdoc", srcdoc), html);
  await page.waitForFunction("messages.length > 0");
  return { page, frame: page.frames()[1] };
}

/**
 * Writes a file beside the programs, for them to load.
 * @param {string} name
 * @param {string} text
 */
export function provide(name, text) {
  writeFileSync(join(folder, name), text);
  return JSON.stringify(join(folder, name));
}

/**
 * @param {Page} page
 * @param {string} selector
 */
export const texts = (page, selector) => page.locator(selector).allTextContents();

/** @param {Page} page */
export const sentence = async (page) => (await texts(page, "#sentence"))[0];

/**
 * Steps forward until the sentence has this in it.
 * @param {Page | import("playwright-core").Frame} page
 * @param {string} words
 */
export async function advanceTo(page, words) {
  const isFound = await page.evaluate((wanted) => {
    const [said, forward] = ["sentence", "forward"].map((id) => document.getElementById(id));
    while (!said?.textContent?.includes(wanted) && forward?.ariaDisabled === "false")
      forward.click();
    return said?.textContent?.includes(wanted);
  }, words);
  assert.ok(isFound, `no step says: ${words}`);
}
