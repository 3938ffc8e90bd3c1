import assert from "node:assert/strict";
import test from "node:test";
import { gzipSync } from "node:zlib";
import { binary } from "./host.js";

test("the engine is at most 1.5 MB compressed", (context) => {
  const bytes = gzipSync(binary, { level: 9 }).length;
  context.diagnostic(`${binary.length} bytes, or ${bytes} with gzip`);
  assert.ok(bytes <= 1_500_000, `it takes ${bytes} bytes`);
});
