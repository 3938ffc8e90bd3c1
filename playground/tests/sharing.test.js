import assert from "node:assert/strict";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import {
  evaluate,
  home,
  idle,
  newProfile,
  noticeOf,
  open,
  outputOf,
  ready,
  reload,
  run,
  savedSources,
  share,
  shows,
  sourceOf,
  write,
} from "./browser.js";

// This is version 1 as it was released. It must always open.
const FROZEN =
  "#v=1&program=eJyrVspJzEsvTUxPVbJSKkpMzk4tUdJRKs4vLUoGiWjkZBaXKMQondv9Y" +
  "f6MhhglBY2i1MQUTU2gmsy8gtISoBITI6VaAGtaF-I";

function linkTo(program) {
  const packed = deflateSync(JSON.stringify({ language: "r7rs", ...program }));
  return `${home}#v=1&program=${packed.toString("base64url")}`;
}

test("Share puts the program in the address, and it opens elsewhere without running", async () => {
  const page = await open(home, await newProfile({ permissions: ["clipboard-read"] }));
  await write(page, '(display "é😀")');
  await page.selectOption("#language", "cs61a");
  const [link] = await share(page);
  assert.equal(page.url(), link);
  await page.keyboard.press("Control+S");
  await page.click("#copy-link");
  await page.locator("#share-note", { hasText: /copied|selected/ }).waitFor();
  await reload(page);
  assert.equal(await page.innerText("#saved"), "Saved");

  const other = await open(link);
  assert.equal(await other.inputValue("#language"), "cs61a");
  assert.equal(await other.innerText("#saved"), "From a link");
  await other.waitForTimeout(700);
  assert.equal(await outputOf(other), "");
  assert.equal(await run(other), "é😀\n");
});

test("a link that version 1 made still opens", async () => {
  assert.equal(await run(await open(home + FROZEN)), '\'("λ😀" 42)\n');
});

test("a link never replaces the user's program, and edits to it survive a reload", async () => {
  const page = await open();
  await write(page, "'mine");
  await page.goto(linkTo({ source: "'theirs" }));
  await page.locator("#editor", { hasText: "theirs" }).waitFor();
  assert.equal(await sourceOf(await open(home, page.context())), "'mine");
  await write(page, "'edited");
  await reload(page);
  assert.equal(await sourceOf(page), "'edited");
  assert.deepEqual(await savedSources(page), ["'edited", "'mine"]);
});

test("editing one's own link in a later visit makes a copy", async () => {
  const page = await open();
  await write(page, "'mine");
  const [link] = await share(page);
  await page.close();
  const later = await open(link, page.context());
  await write(later, "'edited");
  assert.deepEqual(await savedSources(later), ["'edited", "'mine"]);
});

test("a link that cannot be read says why, and loses nothing", async () => {
  const page = await open();
  await write(page, "'mine");
  for (const [address, message] of [
    [home + FROZEN.replace("v=1", "v=2"), /another version/],
    [home + FROZEN.slice(0, -3), /damaged/],
    [`${home}#v=1&program=%%%`, /damaged/],
    [linkTo({ source: 5 }), /damaged/],
    [linkTo({ source: " ".repeat(20 << 20) }), /more than 1 MB/],
  ]) {
    await page.goto(address);
    assert.match(await noticeOf(page), message);
    assert.equal(await sourceOf(page), "'mine");
    await page.click("#notice button");
  }
  await page.goto(linkTo({ language: "cobol", source: "1" }));
  assert.match(await noticeOf(page), /no language “cobol”/);
  assert.deepEqual(await savedSources(page), ["'mine"]);
});

test("the notice of a damaged link goes when a good link opens", async () => {
  const page = await open(`${home}#v=1&program=%%%`);
  assert.match(await noticeOf(page), /damaged/);
  await page.goto(linkTo({ source: "'good" }));
  await page.locator("#editor", { hasText: "good" }).waitFor();
  assert.equal(await page.isVisible("#notice"), false);
});

test("Reset can be undone and redone, and leaving an edited embed is warned of", async () => {
  const page = await open(`${linkTo({ source: "(read)", input: "1" })}&embed`);
  const state = async () => [
    await sourceOf(page),
    await page.inputValue("#input"),
    await page.innerText("#saved"),
    await page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true }))),
  ];
  const original = await state();
  assert.equal(original.at(-1), false);
  await write(page, "#lang sicp\n(inc (read))");
  await page.click("#input-tab");
  await page.fill("#input", "41");
  const edited = await state();
  assert.equal(edited.at(-1), true);
  await page.click("#reset");
  assert.deepEqual(await state(), original);
  await page.keyboard.press("ControlOrMeta+z");
  assert.deepEqual(await state(), edited);
  await page.keyboard.press("ControlOrMeta+Shift+Z");
  assert.deepEqual(await state(), original);
  await page.keyboard.press("ControlOrMeta+z");
  assert.equal(await run(page), "42\n");
});

test("an embedded program runs and resets, and leaves the saved one alone", async () => {
  const page = await open();
  await write(page, "(* 6 7)");
  const [, snippet] = await share(page);
  await write(page, "'mine");
  const storage = () => page.evaluate(() => JSON.stringify([localStorage, sessionStorage]));
  const before = await storage();
  await page.route("**/notes.html", (route) =>
    route.fulfill({ contentType: "text/html", body: `<link rel="icon" href="data:,">${snippet}` }),
  );
  await page.goto(`${home}notes.html`);
  const frame = page.frameLocator("iframe");
  await ready(frame);
  assert.equal(await run(frame), "42\n");
  await frame.locator("#editor .cm-content").pressSequentially("'changed ");
  assert.match(await sourceOf(frame), /changed/);
  await frame.locator("#visualize").click();
  await frame.frameLocator("iframe").locator("#forward").waitFor();
  await frame.locator("#reset").click();
  await frame.locator("#editor", { hasNotText: "changed" }).waitFor();
  assert.equal(await sourceOf(frame), "(* 6 7)");
  assert.equal(await storage(), before);
  const [full] = await Promise.all([page.waitForEvent("popup"), frame.locator("#expand").click()]);
  await ready(full);
  assert.equal(await sourceOf(full), "(* 6 7)");
});

test("a program's text, output, errors, tests, drawings and trace stay data", async () => {
  const script = "console.error('ran')";
  const markup = `</script><img src='${home}leak' onerror=${script}><script>${script}</script>`;
  const svg = `<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9' onload="${script}">
    <script>${script}</script><style>@import '${home}leak';</style>
    <image href='${home}leak' width='9' height='9'/></svg>`;
  const source = `;; ${markup}
    (define |${markup}| "${markup}")
    (display |${markup}|)
    (display ${JSON.stringify(svg)})
    (display "<svg xmlns='http://www.w3.org/2000/svg'>${markup}</svg>")
    (error "${markup}")
    ; expect ${markup}`;
  const page = await open(linkTo({ source, input: markup }));
  assert.ok((await run(page)).includes(markup));
  assert.ok((await evaluate(page, "(read-line)")).includes(markup));
  await page.click("#test");
  await shows(page, "1 failed");
  const offers = page.getByRole("button", { name: "Show drawing" });
  while ((await offers.count()) > 0) await offers.first().click();
  await page
    .locator("#output img")
    .first()
    .evaluate((image) => image.decode());
  await page.click("#visualize");
  await idle(page);
  const trace = page.frameLocator("iframe");
  await trace.locator("#forward").press("End");
  await trace.locator("#sentence", { hasText: "<img" }).waitFor();
  await page.locator("#editor .cm-content").press("Space");
  await page.click("#programs");
  assert.match(await page.innerText("#program-list"), /<\/script><img/);
  assert.equal(await trace.locator("img").count(), 0);
  assert.equal(await page.locator("body :is(script, img[src]:not([src^='data:']))").count(), 0);
});

test("the trace's frame takes no page unless it is sandboxed", async () => {
  const page = await (await newProfile()).newPage();
  await page.goto(`${home}trace.html`);
  await page.evaluate(() => {
    postMessage({ html: "<html><title>Replaced</title>" }, "*");
    return new Promise((resolve) => addEventListener("message", resolve));
  });
  assert.equal(await page.title(), "Evlis trace");
});
