// The engine's constants come compressed, in a custom section that `tools/pack-data.js` writes. It
// holds their address and their length, in four bytes each, and then an LZMA stream.

import { decompress } from "./lzma.js";

export const SECTION_NAME = "evlis.data";

/** @type {WeakMap<WebAssembly.Module, { address: number, bytes: Uint8Array }[]>} */
const unpacked = new WeakMap();

/** @param {ArrayBuffer} section */
function unpack(section) {
  const place = new DataView(section);
  const bytes = decompress(new Uint8Array(section, 8), place.getUint32(4, true));
  return { address: place.getUint32(0, true), bytes };
}

/**
 * Fills the memory of a new instance, before any of its code runs.
 * @param {WebAssembly.Module} module
 * @param {WebAssembly.Memory} memory
 */
export function restoreData(module, memory) {
  const parts =
    unpacked.get(module) ?? WebAssembly.Module.customSections(module, SECTION_NAME).map(unpack);
  unpacked.set(module, parts);
  for (const { address, bytes } of parts) new Uint8Array(memory.buffer).set(bytes, address);
}
