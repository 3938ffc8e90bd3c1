// Runs the same files as `crates/evlis-test/tests/scheme.rs`, on the WebAssembly build.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { root, runText, start } from "./host.js";

/** One case here nests 600 expressions, which is more than the usual stack is sure to hold. */
const DEEP = "tests/syntax/long-lists.scm";

/** The files that write files. Their cases may fail for want of a file, and in no other way. */
const WRITERS = ["tests/racket/data/files.rkt"];
const LACKS_FILE = /: (a browser has no file system|no such file or directory): "scratch-/;

/** The files that also run on a stressed collector, which is too slow to use on all. */
const STRESSED = /^tests\/(data|report)\//;

const read = (path) => readFileSync(join(root, path), "utf8");
const within = (folder) =>
  readdirSync(join(root, folder), { recursive: true })
    .map((name) => `${folder}/${name}`)
    .sort();
const hasTests = (path) =>
  /\.(scm|sps|ss|rkt|lisp)$/.test(path) &&
  !path.includes("/support/") &&
  /;\s*expect\b|srfi[ /-]:?(64|78)\b|rackunit/.test(read(path));

function assertPasses({ cases, failures }) {
  assert.deepEqual(failures, []);
  assert.ok(cases > 0);
}

function runOnLargerStack(path) {
  const host = new URL("host.js", import.meta.url);
  const script = `const { start } = await import(${JSON.stringify(host)});
    console.log(JSON.stringify((await start()).runTestFile(${JSON.stringify(path)})));`;
  const options = ["--stack-size=2000", "--input-type=module", "--eval", script];
  return JSON.parse(execFileSync(process.execPath, options, { encoding: "utf8" }));
}

const files = ["tests", "examples"].flatMap(within).filter(hasTests);

test("the language tests are found", () => {
  assert.ok(files.length > 150);
  for (const path of WRITERS) assert.ok(files.includes(path), path);
});

for (const path of files) {
  test(path, async (context) => {
    const { cases, failures } =
      path === DEEP ? runOnLargerStack(path) : (await start()).runTestFile(path);
    const isExcused = (failure) => WRITERS.includes(path) && LACKS_FILE.test(failure.actual);
    assertPasses({ cases, failures: failures.filter((failure) => !isExcused(failure)) });
    if (WRITERS.includes(path)) {
      assert.ok(failures.length > 0, "it no longer needs an excuse");
      context.skip("it writes files");
    }
  });
}

for (const path of files.filter((path) => STRESSED.test(path))) {
  test(`${path} [stress]`, async () => {
    assertPasses((await start()).runTestFile(path, { stress: true }));
  });
}

for (const page of within("docs/languages")) {
  test(page, async () => assertPasses(await runText(read(page).match(/```scheme\s*(.*?)```/s)[1])));
}
