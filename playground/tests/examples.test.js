// Each example, on the engine that the page uses.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { startEngine } from "../src/engine.js";
import { titleOf } from "../src/programs/program.js";
import { describeLanguages } from "../tools/languages.js";
import { site } from "../tools/paths.js";

const events = [];
const module = await WebAssembly.compile(readFileSync(join(site, "evlis.wasm")));
const engine = await startEngine(module, (event) => events.push(event));
const languages = describeLanguages(engine.respond({ type: "languages" }).names);

for (const example of languages.flatMap((language) => language.examples)) {
  test(`${example.language}: ${titleOf(example.source)}`, () => {
    const ask = (type) => engine.respond({ type, ...example });
    assert.deepEqual(ask("check"), { errors: [], warnings: [] });

    let reply = ask("run");
    while (reply.state === "running") reply = ask("resume");
    assert.equal(reply.error, null);

    const hasDrawn = events.splice(0).some((event) => event.type === "drawing");
    const verdicts = ask("test").cases.map((outcome) => outcome.verdict);
    assert.deepEqual([...new Set(verdicts)], hasDrawn ? [] : ["passed"]);
    assert.match(ask("trace").html, /^<!doctype html>/);

    const lines = example.source.split("\n");
    const margins = lines.map((line, index) => [index + 1, line.search(/\S/)]);
    const { indentations } = ask("indent");
    const untidy = margins.filter(
      ([line, width]) => width >= 0 && width !== indentations[line - 1],
    );
    assert.deepEqual(untidy, [], "the editor would indent these lines otherwise");
  });
}
