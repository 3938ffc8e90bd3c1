// Decodes a raw LZMA stream. Browsers have no built-in format that compresses as well.
//
// The stream is literal bytes and copies of earlier output. Every bit of it is range coded, with
// a probability that adapts to the bits that have been seen in the same context.

/** How many high bits of the previous byte are a literal's context: LZMA's `lc`. Its `lp` is 0. */
export const CONTEXT_BITS = 3;
/** How many low bits of the position are part of other contexts: LZMA's `pb`. */
export const POSITION_BITS = 2;

const CERTAIN = 1 << 11;
/** The state tells what the last few items were. In those below this, the last was a literal. */
const FIRST_STATE_AFTER_COPY = 7;
const STATES = 12;

/** @param {number} count */
const probabilities = (count) => new Uint16Array(count).fill(CERTAIN / 2);

/** Its two registers are unsigned, but are kept in signed 32-bit integers for speed. */
class RangeDecoder {
  /** @param {Uint8Array} input */
  constructor(input) {
    this.input = input;
    this.next = 5;
    // Some engines allocate for a field that outgrows 31 bits, but never for a typed array.
    this.registers = Int32Array.of(-1, new DataView(input.buffer, input.byteOffset).getInt32(1));
  }

  /** @type {(range: number, code: number) => void} */
  update(range, code) {
    const isNarrow = range >>> 24 === 0;
    this.registers[0] = isNarrow ? range << 8 : range;
    this.registers[1] = isNarrow ? (code << 8) | this.input[this.next++] : code;
  }

  /** @type {(table: Uint16Array, index: number) => number} */
  bit(table, index) {
    const range = this.registers[0];
    const code = this.registers[1];
    const chance = table[index];
    const bound = Math.imul(range >>> 11, chance);
    const isZero = code >>> 0 < bound >>> 0;
    table[index] = isZero ? chance + ((CERTAIN - chance) >> 5) : chance - (chance >> 5);
    this.update(isZero ? bound : (range - bound) | 0, isZero ? code : (code - bound) | 0);
    return isZero ? 0 : 1;
  }

  /**
   * Bits that are as likely to be 0 as 1.
   * @param {number} count
   */
  even(count) {
    let value = 0;
    for (let left = count; left > 0; left--) {
      const half = this.registers[0] >>> 1;
      const bit = this.registers[1] >>> 0 >= half ? 1 : 0;
      this.update(half, (this.registers[1] - bit * half) | 0);
      value = 2 * value + bit;
    }
    return value;
  }

  /**
   * A number whose highest bit comes first. The context of each bit is those before it.
   * @type {(table: Uint16Array, start: number, count: number) => number}
   */
  tree(table, start, count) {
    let node = 1;
    while (node < 1 << count) node = 2 * node + this.bit(table, start + node);
    return node - (1 << count);
  }

  /** @type {(table: Uint16Array, start: number, count: number) => number} */
  reversedTree(table, start, count) {
    const bits = this.tree(table, start, count);
    let value = 0;
    for (let at = 0; at < count; at++) value = 2 * value + ((bits >> at) & 1);
    return value;
  }
}

/**
 * Gives the reader of a copy's length, less 2.
 * @param {RangeDecoder} decoder
 */
function lengthReader(decoder) {
  const [choices, short, medium, long] = [2, 128, 128, 256].map(probabilities);
  return (/** @type {number} */ phase) => {
    if (!decoder.bit(choices, 0)) return decoder.tree(short, 8 * phase, 3);
    if (!decoder.bit(choices, 1)) return 8 + decoder.tree(medium, 8 * phase, 3);
    return 16 + decoder.tree(long, 0, 8);
  };
}

/**
 * Gives the reader of a copy's distance, less 1. A slot gives its size and its top two bits.
 * @param {RangeDecoder} decoder
 */
function distanceReader(decoder) {
  const [slots, near, lowest] = [4 * 64, 128, 16].map(probabilities);
  return (/** @type {number} */ length) => {
    const slot = decoder.tree(slots, 64 * Math.min(length, 3), 6);
    if (slot < 4) return slot;
    const count = (slot >> 1) - 1;
    const top = (2 | (slot & 1)) << count;
    if (slot < 14) return top + decoder.reversedTree(near, top - slot, count);
    return top + 16 * decoder.even(count - 4) + decoder.reversedTree(lowest, 0, 4);
  };
}

/**
 * Gives the reader of a byte. After a copy, the byte that would have continued it is a hint, until
 * one of its bits proves wrong. Otherwise the hint is negative.
 * @param {RangeDecoder} decoder
 */
function literalReader(decoder) {
  const table = probabilities(0x300 << CONTEXT_BITS);
  return (/** @type {number} */ previous, /** @type {number} */ hint) => {
    const start = 0x300 * (previous >> (8 - CONTEXT_BITS));
    let node = 1;
    for (let at = 7, agrees = hint >= 0; at >= 0; at--) {
      const hinted = (hint >> at) & 1;
      const bit = decoder.bit(table, start + node + (agrees ? 0x100 << hinted : 0));
      agrees &&= bit === hinted;
      node = 2 * node + bit;
    }
    return node & 0xff;
  };
}

/**
 * @param {Uint8Array} input
 * @param {number} size How many bytes it stands for.
 */
export function decompress(input, size) {
  const output = new Uint8Array(size);
  const decoder = new RangeDecoder(input);
  const [isCopy, isLong] = [0, 1].map(() => probabilities(STATES << POSITION_BITS));
  const [isRepeat, isOlder] = [STATES, 3 * STATES].map(probabilities);
  const [newLength, repeatLength] = [decoder, decoder].map(lengthReader);
  const [distance, literal] = [distanceReader(decoder), literalReader(decoder)];
  /** The last four distances, the latest first. */
  const recent = Int32Array.of(1, 1, 1, 1);
  for (let at = 0, state = 0; at < size; ) {
    const phase = at & ((1 << POSITION_BITS) - 1);
    const context = (state << POSITION_BITS) + phase;
    const afterCopy = state >= FIRST_STATE_AFTER_COPY;
    if (!decoder.bit(isCopy, context)) {
      output[at] = literal(at > 0 ? output[at - 1] : 0, afterCopy ? output[at - recent[0]] : -1);
      at++;
      state = state < 4 ? 0 : state - (state < 10 ? 3 : 6);
      continue;
    }
    let length = 1;
    let age = 0;
    let back = 0;
    if (decoder.bit(isRepeat, state)) {
      while (age < 3 && decoder.bit(isOlder, 3 * state + age)) age++;
      if (age > 0 || decoder.bit(isLong, context)) length = 2 + repeatLength(phase);
      back = recent[age];
      state = afterCopy ? 11 : length > 1 ? 8 : 9;
    } else {
      length = 2 + newLength(phase);
      back = 1 + distance(length - 2);
      age = 3;
      state = afterCopy ? 10 : 7;
    }
    for (; age > 0; age--) recent[age] = recent[age - 1];
    recent[0] = back;
    for (const end = at + length; at < end; at++) output[at] = output[at - back];
  }
  return output;
}
