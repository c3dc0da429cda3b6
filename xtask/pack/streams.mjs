// Writes a piece as public/program.js reads it. Like values go together, opcodes in one section and
// callees in another, since a compressor does better on each alone than on their mixture.
import { difference, ensure, join, MAGIC, name, number } from "./binary.mjs";
import { program, Reader, SECTION, sized } from "./binary.mjs";

const { OP, TAG, STREAMS } = program;
const [CALL, LOCAL_GET, I32_CONST, I32_ADD] = [0x10, 0x20, 0x41, 0x6a];
/** So many words of zeros, or more, are told as a gap. */
const LEAST_GAP = 64;

/** @type {[first: number, last: number, ...streams: string[]][]} Opcodes, and their numbers. */
const PLAIN = [
  [0x00, 0x01], // unreachable, nop
  [0x02, 0x04, "ops"], // block, loop, if
  [0x05, 0x05], // else
  [0x0b, 0x0b], // end
  [0x0c, 0x0d, "labels"], // br, br_if
  [0x0f, 0x0f], // return
  [CALL, CALL, "calls"],
  [0x11, 0x11, "ops", "ops"], // call_indirect
  [0x1a, 0x1b], // drop, select
  [0x1c, 0x1c, "ops", "ops"], // select with one type
  [0x20, 0x22, "locals"],
  [0x23, 0x26, "ops"], // globals and tables
  [0x28, 0x3e, "ops", "offsets"], // loads and stores
  [0x3f, 0x40, "ops"], // memory.size, memory.grow
  [I32_CONST, I32_CONST, "constants"],
  [0x42, 0x42, "wide"], // i64.const
  [0x45, 0xc4], // arithmetic
  [0xd0, 0xd0, "ops"], // ref.null
  [0xd1, 0xd1], // ref.is_null
];
const SHAPES = Array.from({ length: OP.address }, (_, op) => {
  const [first, , ...streams] = PLAIN.find(([from, to]) => from <= op && op <= to) ?? [];
  return first === undefined ? undefined : streams;
});

/** How many numbers follow each opcode after the prefix 0xfc. None of them refers to a segment. */
const PREFIXED = [0, 0, 0, 0, 0, 0, 0, 0, NaN, NaN, 2, 1, NaN, NaN, 2, 1, 1, 1];

/** @type {(op: number, code: Reader) => void} Passes the operands of an opcode with no shape. */
function passOperands(op, code) {
  if (op === 0x43 || op === 0x44) return void code.take(op === 0x43 ? 4 : 8);
  const count = op === 0x0e ? code.number() + 1 : op === 0xfc ? PREFIXED[code.number()] : NaN;
  ensure(count !== undefined && count >= 0, `the opcode 0x${op.toString(16)} is not provided for`);
  for (let left = count; left > 0; left--) code.number();
}

/** @typedef {Map<string, number[]>} Streams */

/** @type {(streams: Streams, stream: string, bytes: Iterable<number>) => void} */
function put(streams, stream, bytes) {
  const all = streams.get(stream);
  ensure(all, `there is no section ${stream}`);
  for (const byte of bytes) all.push(byte);
}

/** @type {(...names: string[]) => Streams} */
function emptyStreams(...names) {
  return new Map(names.map((stream) => [stream, []]));
}

/** @type {(body: Uint8Array) => number} A guess will do: any local of one byte gives the same back. */
function mostRead(body) {
  const reads = new Uint32Array(0x80);
  body.forEach((byte, at) => {
    if (byte < 0x80 && body[at - 1] === LOCAL_GET) reads[byte] = (reads[byte] ?? 0) + 1;
  });
  return reads.indexOf(Math.max(...reads));
}

/** A function's body, taken apart once for all the pieces that hold it. */
export class Body {
  streams = emptyStreams(...STREAMS);
  /** @type {number[]} */
  addresses = [];
  /** @type {number[]} */
  callees = [];

  /**
   * @param {Uint8Array} bytes
   * @param {(value: number) => boolean} isAddress
   */
  constructor(bytes, isAddress) {
    this.bytes = bytes;
    this.frame = mostRead(bytes);
    const code = new Reader(bytes.subarray(0, -1));
    this.verbatim(code.over(() => code.list(() => [code.number(), code.byte()])));
    while (code.hasMore()) this.instruction(code, isAddress);
    put(this.streams, "ops", [OP.last]);
  }

  /** @param {Uint8Array} bytes */
  verbatim(bytes) {
    put(this.streams, "ops", [OP.verbatim, ...number(bytes.length), ...bytes]);
  }

  /** @type {(code: Reader, isAddress: (value: number) => boolean) => void} */
  instruction(code, isAddress) {
    const [start, op] = [code.at, code.byte()];
    const shape = SHAPES[op];
    if (shape === undefined) {
      passOperands(op, code);
      this.verbatim(code.bytes.subarray(start, code.at));
      return;
    }
    if (op === LOCAL_GET && code.byte() === this.frame) {
      put(this.streams, "ops", [OP.frame]);
      return;
    }
    if (op === I32_CONST && this.constant(code, isAddress)) return;
    code.at = start + 1;
    if (op === CALL) this.callees.push(code.number());
    code.at = start + 1;
    put(this.streams, "ops", [op]);
    for (const stream of shape) {
      const operand = code.over(() => code.number());
      put(this.streams, stream, operand);
    }
  }

  /**
   * Takes a constant that is an address, or the offset of a field. False if it is neither.
   * @type {(code: Reader, isAddress: (value: number) => boolean) => boolean}
   */
  constant(code, isAddress) {
    const value = code.number();
    const isNegative = (code.bytes[code.at - 1] ?? 0) & 0x40;
    if (isNegative) return false;
    if (isAddress(value)) {
      this.addresses.push(value);
      put(this.streams, "ops", [OP.address]);
      return true;
    }
    if (!code.hasMore() || code.byte() !== I32_ADD) return false;
    put(this.streams, "ops", [OP.add]);
    put(this.streams, "offsets", number(value));
    return true;
  }
}

/** @type {(bodies: (Body | undefined)[]) => Streams} */
function codeStreams(bodies) {
  const streams = emptyStreams("frames", "shapes", ...STREAMS, "addresses");
  const places = SHAPES.flatMap((shape) => [shape?.[0], shape?.[1]]);
  const shapes = places.map((stream) => STREAMS.indexOf(stream ?? "") + 1);
  put(streams, "shapes", shapes);
  let last = 0;
  for (const body of bodies) {
    put(streams, "frames", [body ? body.frame + 1 : 0]);
    for (const [stream, bytes] of body?.streams ?? []) put(streams, stream, bytes);
    for (const address of body?.addresses ?? []) {
      put(streams, "addresses", difference(address - last));
      last = address;
    }
  }
  return streams;
}

/** @type {(words: Uint32Array, base: number) => Streams} */
function dataStreams(words, base) {
  const streams = emptyStreams("tags", "gaps", "near", "again", "binary", "text");
  /** @type {Set<number>} */
  const seen = new Set();
  let pointer = 0;
  /** @type {(word: number, at: number) => number} */
  const tag = (word, at) => {
    if (word < TAG.text) return word;
    if (word < base || word >= base + words.byteLength) {
      const bytes = new Uint8Array(words.buffer, 4 * at, 4);
      const isText = bytes.filter((byte) => byte >= 0x20 && byte < 0x7f).length >= 2;
      put(streams, isText ? "text" : "binary", bytes);
      return isText ? TAG.text : TAG.binary;
    }
    const isNext = pointer + 1 < at && word === (words[pointer] ?? 0) + (words[pointer + 1] ?? 0);
    if (!isNext && seen.has(word)) {
      put(streams, "again", number(word - base));
      return TAG.again;
    }
    seen.add(word);
    pointer = at;
    if (!isNext) put(streams, "near", difference(word - base - 4 * at));
    return isNext ? TAG.next : TAG.near;
  };
  for (let at = 0; at < words.length;) {
    let zeros = 0;
    while (words[at + zeros] === 0) zeros++;
    const isGap = zeros >= LEAST_GAP;
    if (isGap) put(streams, "gaps", number(zeros));
    put(streams, "tags", [isGap ? TAG.gap : tag(words[at] ?? 0, at)]);
    at += isGap ? zeros : 1;
  }
  return streams;
}

/**
 * @param {{ head: Uint8Array, bodies: (Body | undefined)[], base: number, words: Uint32Array }} piece
 * @returns {Uint8Array}
 */
export function pack({ head, bodies, base, words }) {
  const size = bodies.reduce((sum, body) => sum + (body?.bytes.length ?? 0), 0);
  /** @type {[string, ArrayLike<number>][]} */
  const sections = [
    ["sizes", [...number(size), ...number(base), ...number(words.length)]],
    ["head", head],
    ...codeStreams(bodies),
    ...dataStreams(words, base),
  ];
  const custom = sections.map(([key, bytes]) => sized(join(name(key), bytes)));
  return join(MAGIC, ...custom.flatMap((section) => [[SECTION.custom], section]));
}
