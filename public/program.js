// Puts the wasm program together from the pieces that xtask/pack/ cuts it into. docs/development.md
// describes them. A piece is a wasm file of custom sections alone, so that hosts compress it.
"use strict";

(() => {
  const MAGIC = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);
  const [CODE_SECTION, DATA_SECTION] = [10, 11];
  const [END, LOCAL_GET, I32_CONST, I32_ADD] = [0x0b, 0x20, 0x41, 0x6a];
  /** The body of a function that has not arrived: no locals, and `unreachable`. */
  const ABSENT = Uint8Array.of(0, 0, END);

  /** Opcodes that wasm does not have. */
  const OP = { address: 0xf0, add: 0xf1, frame: 0xf2, verbatim: 0xf3, last: 0xf4 };
  /** How a word of data is told. A tag below these is the word itself. */
  const TAG = { text: 0xf0, binary: 0xf1, next: 0xf2, near: 0xf3, again: 0xf4, gap: 0xf5 };
  /** The sections that hold instructions. `shapes` refers to them by their place here, from 1. */
  const STREAMS = ["ops", "locals", "offsets", "constants", "wide", "calls", "labels"];

  /** Bytes, and a place in them. */
  class Cursor {
    at = 0;

    /** @param {Uint8Array} bytes */
    constructor(bytes) {
      this.bytes = bytes;
    }

    /** @returns {number} */
    byte() {
      const byte = this.bytes[this.at++];
      if (byte === undefined) throw new Error("it is cut short");
      return byte;
    }

    /** @type {(length: number) => Uint8Array} */
    take(length) {
      if (this.at + length > this.bytes.length) throw new Error("it is cut short");
      return this.bytes.subarray(this.at, (this.at += length));
    }

    /** @returns {number} An unsigned LEB128. */
    number() {
      for (let value = 0, shift = 0; ; shift += 7) {
        const byte = this.byte();
        value |= (byte & 0x7f) << shift;
        if (byte < 0x80) return value >>> 0;
      }
    }

    /** @returns {number} A number whose lowest bit is its sign. */
    difference() {
      const value = this.number();
      return (value >>> 1) ^ -(value & 1);
    }

    /** @param {number} byte */
    put(byte) {
      this.bytes[this.at++] = byte;
    }

    /** @param {Cursor} from Where a LEB128 of any size comes next. */
    copyNumber(from) {
      let byte;
      do this.put((byte = from.byte()));
      while (byte >= 0x80);
    }

    /** @param {number} value Not negative. */
    putConstant(value) {
      this.put(I32_CONST);
      for (; value >= 0x40; value >>>= 7) this.put(value | 0x80);
      this.put(value);
    }
  }

  /** @typedef {(name: string) => Cursor} Sections */

  /** @type {(file: Uint8Array) => Sections} */
  function sectionsOf(file) {
    const cursor = new Cursor(file);
    if (MAGIC.some((byte) => byte !== cursor.byte())) throw new Error("it is not wasm");
    /** @type {Map<string, Cursor>} */
    const sections = new Map();
    while (cursor.at < file.length) {
      cursor.byte();
      const section = new Cursor(cursor.take(cursor.number()));
      const name = new TextDecoder().decode(section.take(section.number()));
      sections.set(name, new Cursor(section.bytes.subarray(section.at)));
    }
    return (name) => {
      const found = sections.get(name);
      if (found === undefined) throw new Error(`it has no section ${name}`);
      return found;
    };
  }

  /**
   * `frames` has a byte for each function: 0 if it is not here, or else one more than the local that
   * it reads most, which mostly points to its stack frame.
   * @type {(section: Sections, size: number) => (Uint8Array | undefined)[]}
   */
  function bodiesOf(section, size) {
    const [ops, offsets, addresses] = [section("ops"), section("offsets"), section("addresses")];
    const streams = [undefined, ...STREAMS.map(section)];
    const shapes = Array.from(section("shapes").bytes, (place) => streams[place]);
    const code = new Cursor(new Uint8Array(size));
    let address = 0;
    return Array.from(section("frames").bytes, (frame) => {
      if (frame === 0) return undefined;
      const start = code.at;
      for (let op = ops.byte(); op !== OP.last; op = ops.byte()) {
        if (op < OP.address) {
          code.put(op);
          const first = shapes[2 * op];
          const second = shapes[2 * op + 1];
          if (first) code.copyNumber(first);
          if (second) code.copyNumber(second);
        } else if (op === OP.frame) {
          code.put(LOCAL_GET);
          code.put(frame - 1);
        } else if (op === OP.address) {
          code.putConstant((address += addresses.difference()));
        } else if (op === OP.add) {
          code.putConstant(offsets.number());
          code.put(I32_ADD);
        } else {
          for (let left = ops.number(); left > 0; left--) code.put(ops.byte());
        }
      }
      code.put(END);
      return code.bytes.subarray(start, code.at);
    });
  }

  /** @type {(section: Sections, base: number, count: number) => Uint32Array} */
  function wordsOf(section, base, count) {
    const [tags, gaps] = [section("tags"), section("gaps")];
    const [text, binary] = [section("text"), section("binary")];
    const [near, again] = [section("near"), section("again")];
    /** @type {(from: Cursor) => number} */
    const word = (from) =>
      from.byte() | (from.byte() << 8) | (from.byte() << 16) | (from.byte() << 24);
    const words = new Uint32Array(count);
    let pointer = 0;
    for (let at = 0; at < count; at++) {
      const tag = tags.byte();
      if (tag < TAG.text) words[at] = tag;
      else if (tag === TAG.gap) at += gaps.number() - 1;
      else if (tag === TAG.text) words[at] = word(text);
      else if (tag === TAG.binary) words[at] = word(binary);
      else if (tag === TAG.again) words[at] = base + again.number();
      else {
        // A slice is a pointer and a length, and the next one often starts where that ends.
        const next = (words[pointer] ?? 0) + (words[pointer + 1] ?? 0);
        words[at] = tag === TAG.next ? next : base + 4 * at + near.difference();
        pointer = at;
      }
    }
    return words;
  }

  /** @type {(file: ArrayBuffer | Uint8Array) => Piece} */
  function unpack(file) {
    const section = sectionsOf(new Uint8Array(file));
    const sizes = section("sizes");
    const [codeSize, base, count] = [sizes.number(), sizes.number(), sizes.number()];
    const [bodies, words] = [bodiesOf(section, codeSize), wordsOf(section, base, count)];
    return { head: section("head").bytes, bodies, base, words };
  }

  /** @type {(value: number) => Uint8Array} A LEB128 of five bytes, signed or not. */
  function padded(value) {
    const part = (/** @type {number} */ shift) => (value >>> shift) | 0x80;
    return Uint8Array.of(part(0), part(7), part(14), part(21), value >>> 28);
  }

  /** @type {(parts: Uint8Array[]) => number} */
  function lengthOf(parts) {
    return parts.reduce((sum, part) => sum + part.length, 0);
  }

  /** @type {(id: number, parts: Uint8Array[]) => Uint8Array[]} */
  function asSection(id, parts) {
    return [Uint8Array.of(id), padded(lengthOf(parts)), ...parts];
  }

  /** @type {(head: Uint8Array, pieces: Piece[], data: Uint8Array[]) => Uint8Array<ArrayBuffer>} */
  function moduleOf(head, pieces, data) {
    const count = pieces[0]?.bodies.length ?? 0;
    const code = [padded(count)];
    for (let index = 0; index < count; index++) {
      const body = pieces.find((piece) => piece.bodies[index])?.bodies[index] ?? ABSENT;
      code.push(padded(body.length), body);
    }
    const parts = [MAGIC, head, ...asSection(CODE_SECTION, code), ...data];
    const bytes = new Uint8Array(lengthOf(parts));
    parts.reduce((at, part) => (bytes.set(part, at), at + part.length), 0);
    return bytes;
  }

  /** @type {(words: Uint32Array, more: Uint32Array) => void} */
  function merge(words, more) {
    for (let at = 0; at < more.length; at++) words[at] = (words[at] ?? 0) | (more[at] ?? 0);
  }

  /** @type {(one: Piece, other: Piece) => Piece} */
  function united(one, other) {
    const words = one.words.slice();
    merge(words, other.words);
    return { ...one, bodies: one.bodies.map((body, at) => body ?? other.bodies[at]), words };
  }

  /**
   * The module to start, from the core and one more piece.
   * @type {(core: Piece, more: Piece) => Uint8Array<ArrayBuffer>}
   */
  function assemble(core, more) {
    const { words } = united(core, more);
    const place = [Uint8Array.of(1, 0, I32_CONST), padded(core.base), Uint8Array.of(END)];
    const segment = [...place, padded(words.byteLength), new Uint8Array(words.buffer)];
    return moduleOf(core.head, [core, more], asSection(DATA_SECTION, segment));
  }

  /**
   * Adds the rest to a program that is running. A second instance shares its memory, globals and
   * tables, and lends it the functions that it lacks, each exported as "SLOT BODY".
   * @param {WebAssembly.Exports} first What the running instance exports.
   * @param {{ core: Piece, more: Piece, rest: Piece }} pieces It was started from the first two.
   * @returns {Promise<void>}
   */
  async function complete(first, { core, more, rest }) {
    const bytes = moduleOf(rest.head, [core, rest], []);
    const { instance } = await WebAssembly.instantiate(bytes, { first });
    const memory = /** @type {WebAssembly.Memory} */ (first.memory);
    merge(new Uint32Array(memory.buffer, rest.base), rest.words);
    const table = /** @type {WebAssembly.Table} */ (first.slots);
    for (const [name, lent] of Object.entries(instance.exports)) {
      const [slot = 0, body = 0] = name.split(" ").map(Number);
      if (!more.bodies[body]) table.set(slot, lent);
    }
  }

  const program = { OP, TAG, STREAMS, Cursor, unpack, united, assemble, complete };
  Object.assign(globalThis, { handoverProgram: program });
})();
