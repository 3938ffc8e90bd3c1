// A program in a URL's fragment. `docs/playground.md` gives the format.

import { asProgram } from "./program.js";

/** @import { Program } from "./program.js" */

const VERSION = "1";
/** A short link can hold a vast text. */
const MAX_BYTES = 1 << 20;

/** Its message is for the user. */
class LinkError extends Error {}

/** @param {string} fragment */
const fieldsOf = (fragment) => new URLSearchParams(fragment.replace(/^#/, ""));

/** @param {string} fragment */
export const isEmbedded = (fragment) => fieldsOf(fragment).has("embed");

/**
 * @param {Program} program
 * @param {{ embed?: boolean }} [form]
 */
export async function writeLink({ language, source, input }, { embed = false } = {}) {
  const json = new Blob([JSON.stringify({ language, source, input })]);
  if (json.size > MAX_BYTES) throw new LinkError("A link can hold a program of 1 MB at most.");
  const packed = new Response(json.stream().pipeThrough(new CompressionStream("deflate")));
  const bytes = new Uint8Array(await packed.arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const safe = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#v=${VERSION}${embed ? "&embed" : ""}&program=${safe}`;
}

/**
 * Gives nothing if the fragment is not meant to hold a program, and throws if it cannot be read.
 * @param {string} fragment
 * @returns {Promise<Program | undefined>}
 */
export async function readLink(fragment) {
  const fields = fieldsOf(fragment);
  if (!fields.has("v") && !fields.has("program")) return undefined;
  if (/^\d+$/.test(fields.get("v") ?? "") && fields.get("v") !== VERSION) {
    throw new LinkError("This link is from another version of the playground, and cannot be read.");
  }
  try {
    const program = asProgram(JSON.parse(await unpack(fields.get("program") ?? "")));
    if (program && fields.get("v") === VERSION) return program;
  } catch (error) {
    if (error instanceof LinkError) throw error;
  }
  throw new LinkError("This link is damaged. Perhaps only a part of it was copied.");
}

/** @param {string} safe */
async function unpack(safe) {
  const binary = atob(safe.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  let size = 0;
  const bounded = new TransformStream({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > MAX_BYTES) controller.terminate();
      else controller.enqueue(chunk);
    },
  });
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const text = await new Response(unpacked.pipeThrough(bounded)).text();
  if (size > MAX_BYTES) throw new LinkError("This link holds more than 1 MB, which is too much.");
  return text;
}
