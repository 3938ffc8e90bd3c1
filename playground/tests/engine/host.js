// Starts the built engine in Node.js, with the repository as its files.

import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { startEngine } from "../../src/engine.js";

export const root = fileURLToPath(new URL("../../../", import.meta.url));
export const binary = readFileSync(join(root, "target/playground/evlis.wasm"));
const module = await WebAssembly.compile(binary);

/** An engine whose files are the texts in `extra`, and then the repository's. */
export function start(extra = {}) {
  const readFile = (path) => {
    if (Object.hasOwn(extra, path)) return Buffer.from(extra[path]);
    if (path === "") return undefined;
    const found = statSync(join(root, path), { throwIfNoEntry: false });
    return found && (found.isDirectory() ? "folder" : readFileSync(join(root, path)));
  };
  return startEngine(module, () => {}, readFile);
}

/** Runs a text with `; expect` comments. */
export async function runText(text, options) {
  const engine = await start({ "case.scm": text });
  return { ...engine.runTestFile("case.scm", options), memoryBytes: engine.memoryBytes() };
}
