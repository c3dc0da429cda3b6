// The wasm binary format, as far as cutting a program needs it.
import "../../public/program.js";

/** The page's own half of the format, which is the one place where its codes stand. */
export const program = /** @type {NonNullable<typeof handoverProgram>} */ (handoverProgram);

export const SECTION = {
  custom: 0,
  type: 1,
  import: 2,
  function: 3,
  table: 4,
  memory: 5,
  global: 6,
  export: 7,
  element: 9,
  code: 10,
  data: 11,
  dataCount: 12,
};
export const KIND = { function: 0, table: 1, memory: 2, global: 3 };
export const MAGIC = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);

/** @typedef {ArrayLike<number>} Bytes */

/** @type {(holds: unknown, problem: string) => asserts holds} */
export function ensure(holds, problem) {
  if (!holds) throw new Error(problem);
}

export class Reader extends program.Cursor {
  /** @returns {boolean} */
  hasMore() {
    return this.at < this.bytes.length;
  }

  /** @returns {Uint8Array} What follows a length. */
  sized() {
    return this.take(this.number());
  }

  /** @returns {string} */
  name() {
    return new TextDecoder().decode(this.sized());
  }

  /**
   * @template T
   * @param {() => T} item
   * @returns {T[]}
   */
  list(item) {
    return Array.from({ length: this.number() }, item);
  }

  /** @type {(pass: () => unknown) => Uint8Array} The bytes that `pass` moves over. */
  over(pass) {
    const start = this.at;
    pass();
    return this.bytes.subarray(start, this.at);
  }

  /** @returns {number} The value of `i32.const N; end`, for an N that is not negative. */
  constant() {
    const [op, value, end] = [this.byte(), this.number(), this.byte()];
    ensure(op === 0x41 && end === 0x0b, "an initial value is not a plain constant");
    return value;
  }
}

/** @type {(value: number) => number[]} */
export function number(value) {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...number(value >>> 7)];
}

/** @type {(value: number) => number[]} As `Cursor.difference` reads it. */
export function difference(value) {
  return number(value < 0 ? -2 * value - 1 : 2 * value);
}

/** @type {(...parts: Bytes[]) => Uint8Array} */
export function join(...parts) {
  return Buffer.concat(parts.map((part) => Uint8Array.from(part)));
}

/** @type {(bytes: Bytes) => Uint8Array} */
export function sized(bytes) {
  return join(number(bytes.length), bytes);
}

/** @type {(text: string) => Uint8Array} */
export function name(text) {
  return sized(Buffer.from(text));
}

/** @type {(id: number, items: Bytes[]) => Uint8Array} */
export function listSection(id, items) {
  return join([id], sized(join(number(items.length), ...items)));
}

/** A module, with the contents of its sections. */
export class Module {
  /** @type {Map<number | string, Uint8Array>} By id, or a custom one by name. */
  sections = new Map();

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    const file = new Reader(bytes.subarray(MAGIC.length));
    while (file.hasMore()) {
      const [id, section] = [file.byte(), new Reader(file.sized())];
      const key = id === SECTION.custom ? section.name() : id;
      this.sections.set(key, section.bytes.subarray(section.at));
    }
    /** The type of each imported function. They come first in the numbering of functions. */
    this.imports = this.list(SECTION.import, (item) => {
      const what = `${item.name()}.${item.name()}`;
      ensure(item.byte() === KIND.function, `the import ${what} is not a function`);
      return item.number();
    });
    this.exports = this.list(SECTION.export, (item) => ({
      name: item.name(),
      kind: item.byte(),
      index: item.number(),
    }));
    /** `at` counts from the start of the section, as relocations do. */
    this.bodies = this.list(SECTION.code, (item) => {
      const bytes = item.sized();
      return { bytes, at: item.at - bytes.length };
    });
    this.segments = this.list(SECTION.data, (item) => {
      ensure(item.number() === 0, "a data segment is passive");
      const [address, bytes] = [item.constant(), item.sized()];
      return { address, bytes, at: item.at - bytes.length };
    });
    /** The function in each slot of the table through which indirect calls go. */
    this.slots = new Map(this.list(SECTION.element, slotsOfSegment).flat());
  }

  /** @type {(key: number | string) => Reader} */
  read(key) {
    const bytes = this.sections.get(key);
    ensure(bytes, `the module has no section ${key}`);
    return new Reader(bytes);
  }

  /**
   * @template T
   * @param {number} id
   * @param {(section: Reader) => T} item
   * @returns {T[]}
   */
  list(id, item) {
    const section = this.read(id);
    return section.list(() => item(section));
  }

  /** @returns {number[]} */
  exportedFunctions() {
    return this.exports.filter(({ kind }) => kind === KIND.function).map(({ index }) => index);
  }
}

/** @type {(segment: Reader) => [number, number][]} */
function slotsOfSegment(segment) {
  const form = segment.number();
  ensure(form === 0 || form === 2, `an element segment has the form ${form}`);
  if (form === 2) segment.number();
  const first = segment.constant();
  if (form === 2) segment.byte();
  return segment.list(() => segment.number()).map((index, at) => [first + at, index]);
}

/**
 * All that can be reached from `roots`, themselves included.
 * @template T
 * @param {Iterable<T>} roots
 * @param {(from: T) => Iterable<T>} next
 * @returns {Set<T>}
 */
export function closure(roots, next) {
  const reached = new Set(roots);
  for (const from of reached) for (const to of next(from)) reached.add(to);
  return reached;
}
