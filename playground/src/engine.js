// The host of the WebAssembly module. It works in a worker, a page and Node.js. The other side is
// `crates/evlis-web/src/abi.rs` and the runtime's `platform/web/`.

import { restoreData } from "./packed-data.js";

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {() => void} start
 * @property {(length: number) => number} input
 * @property {() => void} respond
 * @property {(timeout: number, stress: number) => void} run_test_file
 */

/**
 * @typedef {object} TestReport
 * @property {number} cases
 * @property {{ line: number, code: string, expected: string, actual: string }[]} failures
 */

/**
 * If the module traps, panics or overflows the stack, the call throws, and so does every later one.
 * @typedef {object} Engine
 * @property {(request: object) => any} respond
 * @property {(path: string, options?: { timeout?: number, stress?: boolean }) => TestReport}
 *   runTestFile Runs one of the host's files as `evlis test` would. The timeout is in milliseconds.
 * @property {() => number} memoryBytes The size of the module's memory, which never shrinks.
 */

/** A `Date` holds this many seconds on either side of 1970. */
const MAX_SECONDS = 8.64e12;

/**
 * @param {WebAssembly.Module} module
 * @param {(event: any) => void} onEvent Gets each event while a request is being served.
 * @param {(path: string) => Uint8Array | "folder" | undefined} [readFile] What programs may read.
 * @returns {Promise<Engine>}
 */
export async function startEngine(module, onEvent, readFile = () => undefined) {
  const encoder = new TextEncoder();
  const decoder = new TextDecoder();
  let reply = "";
  let panic = "";
  /** @type {Error | undefined} */
  let death;

  // Growing the memory detaches its buffer, so no view is kept. Addresses arrive signed.
  /** @type {(address: number, length: number) => Uint8Array} */
  const bytesAt = (address, length) => new Uint8Array(wasm.memory.buffer, address >>> 0, length);
  /** @type {(address: number, length: number) => string} */
  const textAt = (address, length) => decoder.decode(bytesAt(address, length));

  /** @type {Record<string, (address: number, length: number) => void>} */
  const host = {
    event: (address, length) => onEvent(JSON.parse(textAt(address, length))),
    reply(address, length) {
      reply = textAt(address, length);
    },
    panicked(address, length) {
      panic = textAt(address, length);
    },
  };
  const platform = {
    milliseconds: () => performance.now(),
    unix_time: () => Date.now() / 1000,
    /** @param {bigint} second */
    zone_offset(second) {
      const nearest = Math.max(-MAX_SECONDS, Math.min(Number(second), MAX_SECONDS));
      return Math.round(-60 * new Date(nearest * 1000).getTimezoneOffset());
    },
    has_stack: hasStack,
    entropy: () => crypto.getRandomValues(new BigInt64Array(1))[0],
    /** @type {(path: number, length: number, buffer: number, capacity: number) => number} */
    copy_file(path, length, buffer, capacity) {
      const file = readFile(textAt(path, length));
      if (!file) return -1;
      if (file === "folder") return -2;
      bytesAt(buffer, capacity).set(file.subarray(0, capacity));
      return file.length;
    },
  };
  const instance = await WebAssembly.instantiate(module, { host, platform });
  const wasm = /** @type {Exports} */ (instance.exports);
  restoreData(module, wasm.memory);
  wasm.start();

  /**
   * @param {string} text
   * @param {() => void} entry
   */
  function call(text, entry) {
    if (death) throw death;
    try {
      const bytes = encoder.encode(text);
      bytesAt(wasm.input(bytes.length), bytes.length).set(bytes);
      entry();
    } catch (cause) {
      // The module has stopped half-way through its work, so its state cannot be trusted.
      death = new Error(`the engine has stopped: ${panic || explain(cause)}`, { cause });
      throw death;
    }
    const answer = JSON.parse(reply);
    reply = "";
    return answer;
  }

  return {
    respond: (request) => call(JSON.stringify(request), wasm.respond),
    runTestFile: (path, { timeout = 600_000, stress = false } = {}) =>
      call(path, () => wasm.run_test_file(timeout, Number(stress))),
    memoryBytes: () => wasm.memory.buffer.byteLength,
  };
}

/** Arguments are passed on the stack, so a call with these takes 4 KB of it. */
const PADDING = Array(512).fill(0);

/**
 * Whether this many bytes of stack are left. No browser says, so this tries using them.
 * @param {number} bytes
 */
function hasStack(bytes) {
  let calls = bytes / (8 * PADDING.length);
  // The addition keeps this from being a tail call, which Safari would make without a new frame.
  /** @returns {number} */
  const descend = () => (--calls > 0 ? 1 + Reflect.apply(descend, null, PADDING) : 0);
  try {
    return descend() >= 0;
  } catch {
    return false;
  }
}

/** @param {unknown} cause */
function explain(cause) {
  const message = cause instanceof Error ? cause.message : String(cause);
  if (/call stack|too much recursion/i.test(message)) return "the browser's stack is full";
  // Rust traps without a panic only when an allocation fails.
  return /unreachable/i.test(message) ? "out of memory: the system will give no more" : message;
}
