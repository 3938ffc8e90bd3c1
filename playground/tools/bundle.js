// Writes the page into target/playground/, beside the engine that is already there.

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { startEngine } from "../src/engine.js";
import { describeLanguages } from "./languages.js";
import { gatherLicenses } from "./licenses.js";
import { root, site } from "./paths.js";

const home = join(root, "playground");

/**
 * @param {string} entry
 * @param {Record<string, unknown>} [constants]
 */
async function bundle(entry, constants = {}) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: home,
    entryPoints: [join("src", entry)],
    outdir: site,
    write: false,
    metafile: true,
    bundle: true,
    minify: true,
    target: ["chrome111", "firefox115", "safari16.4"],
    define: Object.fromEntries(
      Object.entries(constants).map(([name, it]) => [name, JSON.stringify(it)]),
    ),
  });
  const [script, style] = outputFiles.map((file) => file.text);
  return { script, style, inputs: Object.keys(metafile.inputs) };
}

/**
 * A file's address has its hash, so that a cache cannot mix two builds.
 * @param {string | Buffer} contents
 */
const hash = (contents) => createHash("sha256").update(contents).digest("hex").slice(0, 12);

/** @type {(file: string, gap: string, text: string) => string} */
const fill = (file, gap, text) =>
  readFileSync(join(home, "src", file), "utf8")
    .split(gap)
    .join(text);

const wasm = readFileSync(join(site, "evlis.wasm"));
const engine = await startEngine(await WebAssembly.compile(wasm), () => {});
const { names, keywords } = engine.respond({ type: "languages" });
const page = await bundle("main.js", {
  ENGINE_URL: `evlis.wasm?${hash(wasm)}`,
  WORKER_SOURCE: (await bundle("running/worker.js")).script,
  KEYWORDS: keywords,
  LANGUAGES: describeLanguages(names),
});
const files = {
  "index.html": fill("index.html", "{{hash}}", hash(page.script + page.style)),
  "trace.html": fill("trace.html", "{{script}}", (await bundle("trace-host.js")).script),
  "playground.js": page.script,
  "playground.css": page.style,
  "licenses.txt": gatherLicenses(root, page.inputs),
};
for (const [name, text] of Object.entries(files)) writeFileSync(join(site, name), text);
