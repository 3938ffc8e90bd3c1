// Times each program in benches/ on `evlis --jit off` and on the WebAssembly build, and checks that
// both print the same. docs/performance.md explains the columns.
//
//     node playground/tests/engine/benchmark.js target/release/evlis [NAME ...]

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { root, start } from "./host.js";

const pathOf = (name) => join(root, "benches", `${name}.scm`);

/** Measures until two seconds have been spent, and gives each result in seconds. */
async function repeat(measure) {
  const times = [];
  do times.push(await measure());
  while (times.reduce((sum, time) => sum + time) < 2);
  return times;
}

function runNatively(evlis, name) {
  const command = ["-c", 'TIMEFORMAT="%U %S"; time "$0" --jit off "$1"', evlis, pathOf(name)];
  const run = spawnSync("bash", command, { encoding: "utf8" });
  assert.equal(run.status, 0, run.stderr);
  const [user, system] = run.stderr.split(" ").map(Number);
  return { output: run.stdout, seconds: user + system };
}

async function runHere(name, output) {
  const expectations = output.trimEnd().replace(/^/gm, "; expect ");
  const engine = await start({ "case.scm": readFileSync(pathOf(name), "utf8") + expectations });
  const before = process.cpuUsage();
  assert.deepEqual(engine.runTestFile("case.scm").failures, []);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

async function compare(evlis, chosen) {
  const all = readdirSync(join(root, "benches")).filter((name) => name.endsWith(".scm"));
  const names = chosen.length > 0 ? chosen : all.map((name) => basename(name, ".scm")).sort();
  console.log("| Program | Native | First run | Best run | Ratio |\n|---|--:|--:|--:|--:|");
  let product = 1;
  for (const name of names) {
    let output;
    const nativeTimes = await repeat(() => {
      const run = runNatively(evlis, name);
      output = run.output;
      return run.seconds;
    });
    // Each program gets a new process, in which nothing has been compiled yet.
    const command = [fileURLToPath(import.meta.url), "--here", name, output];
    const times = JSON.parse(execFileSync(process.execPath, command, { encoding: "utf8" }));
    const [native, best] = [Math.min(...nativeTimes), Math.min(...times)];
    const seconds = [native, times[0], best].map((time) => time.toFixed(3));
    console.log(`| ${[name, ...seconds, (best / native).toFixed(2)].join(" | ")} |`);
    product *= best / native;
  }
  console.log(`| Geometric mean | | | | ${(product ** (1 / names.length)).toFixed(2)} |`);
}

const [first, ...rest] = process.argv.slice(2);
if (first === "--here") console.log(JSON.stringify(await repeat(() => runHere(...rest))));
else if (first) await compare(first, rest);
else assert.fail("usage: benchmark.js EVLIS [NAME ...]");
