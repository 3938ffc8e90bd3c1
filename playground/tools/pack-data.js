// Usage: node pack-data.js INPUT.wasm OUTPUT.wasm
//
// Replaces a module's data with the compressed section that `src/packed-data.js` reads. More than
// half of the engine is data, and many servers send WebAssembly with no compression of their own.

import { spawnSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { CONTEXT_BITS, POSITION_BITS } from "../src/lzma.js";
import { SECTION_NAME } from "../src/packed-data.js";

const [CUSTOM, DATA, DATA_COUNT] = [0, 11, 12];
const HEADER_BYTES = 8;
const [I32_CONST, END] = [0x41, 0x0b];

class Reader {
  /** @param {Buffer} bytes */
  constructor(bytes) {
    this.rest = bytes;
  }

  /** @param {number} count */
  take(count) {
    const taken = this.rest.subarray(0, count);
    this.rest = this.rest.subarray(count);
    return taken;
  }

  /** A LEB128 number that is not negative. */
  number() {
    const digits = this.take(this.rest.findIndex((byte) => byte < 128) + 1);
    return digits.reduceRight((sum, byte) => sum * 128 + (byte & 127), 0);
  }
}

/** @type {(number: number) => number[]} */
const leb128 = (number) =>
  number < 128 ? [number] : [128 | (number & 127), ...leb128(number >> 7)];

/**
 * The memory that a data section describes, from its first segment to the end of its last.
 * @param {Buffer} section
 */
function imageOf(section) {
  const reader = new Reader(section);
  const segments = Array.from({ length: reader.number() }, () => {
    const [mode, opcode, address, end] = [0, 1, 2, 3].map(() => reader.number());
    if (mode !== 0 || opcode !== I32_CONST || end !== END) throw new Error("unknown segment");
    return { address, bytes: reader.take(reader.number()) };
  });
  const start = Math.min(...segments.map(({ address }) => address));
  const end = Math.max(...segments.map(({ address, bytes }) => address + bytes.length));
  const image = Buffer.alloc(end - start);
  for (const { address, bytes } of segments) image.set(bytes, address - start);
  return { start, image };
}

/** @param {Buffer} section */
function pack(section) {
  const { start, image } = imageOf(section);
  const filter = `--lzma1=preset=9e,dict=8MiB,lc=${CONTEXT_BITS},lp=0,pb=${POSITION_BITS}`;
  const xz = spawnSync("xz", ["--format=raw", filter], { input: image, maxBuffer: Infinity });
  if (xz.status !== 0) throw new Error(`xz failed: ${xz.error ?? xz.stderr}`);
  const place = Buffer.alloc(8);
  place.writeUInt32LE(start, 0);
  place.writeUInt32LE(image.length, 4);
  const name = Buffer.from(SECTION_NAME);
  return Buffer.concat([Buffer.from(leb128(name.length)), name, place, xz.stdout]);
}

/** @param {Buffer} module */
function withPackedData(module) {
  const reader = new Reader(module);
  const parts = [reader.take(HEADER_BYTES)];
  while (reader.rest.length > 0) {
    const id = reader.number();
    const contents = reader.take(reader.number());
    if (id === DATA_COUNT) continue;
    const section = id === DATA ? pack(contents) : contents;
    parts.push(Buffer.from([id === DATA ? CUSTOM : id, ...leb128(section.length)]), section);
  }
  return Buffer.concat(parts);
}

const [input, output] = process.argv.slice(2);
if (spawnSync("xz", ["--version"]).error) {
  console.warn("warning: xz is not installed, so the engine will be a larger download");
  copyFileSync(input, output);
} else {
  writeFileSync(output, withPackedData(readFileSync(input)));
}
