// What refers to what in the module that the linker wrote, from its symbols and relocations
// (github.com/WebAssembly/tool-conventions, Linking.md). wasm-bindgen and wasm-opt renumber and
// merge functions, but they move no data and no table slot: so the answers are in those terms.
import { closure, ensure, Reader } from "./binary.mjs";

/** @import { Module } from "./binary.mjs" */

const SUBSECTION = { segments: 5, symbols: 8 };
const SYMBOL = { function: 0, data: 1, section: 3 };
const [UNDEFINED, EXPLICIT_NAME] = [0x10, 0x40];
const RELOCATION = {
  call: [0],
  slot: [1, 2],
  address: [3, 4, 5],
  /** Of a type, a global or a table, all of which every piece has. */
  other: [6, 7, 13, 20],
};

/**
 * A function, a slot that holds one, or a run of data.
 * @typedef {object} Item
 * @property {string} name
 * @property {Item[]} refers
 * @property {number} [slot]
 * @property {{ address: number, bytes: Uint8Array, isConstant: boolean }} [data]
 */

export class Graph {
  /** @type {Map<number, Item>} */
  functions = new Map();
  /** @type {Map<number, Item>} By the function in the slot. */
  slots = new Map();
  /** @type {Item[]} */
  data = [];

  /** @param {Module} linked */
  constructor(linked) {
    ensure(linked.sections.has("linking"), "it was not linked with --emit-relocs");
    for (const [slot, index] of linked.slots) {
      this.slots.set(index, { name: "", slot, refers: [this.functionAt(index)] });
    }
    const linking = subsections(linked.read("linking"));
    const segments = linking(SUBSECTION.segments);
    const isConstant = segments.list(() => {
      const [name] = [segments.name(), segments.number(), segments.number()];
      return name.startsWith(".rodata");
    });

    /** @type {{ item: Item, at: number, length: number }[]} */
    const inData = [];
    const table = linking(SUBSECTION.symbols);
    const symbols = table.list(() => {
      const [kind, flags] = [table.byte(), table.number()];
      if (kind !== SYMBOL.data) {
        const index = table.number();
        const isNamed = kind !== SYMBOL.section && (!(flags & UNDEFINED) || flags & EXPLICIT_NAME);
        const name = isNamed ? table.name() : "";
        if (kind !== SYMBOL.function) return {};
        return { index, item: Object.assign(this.functionAt(index), { name }) };
      }
      /** @type {Item} */
      const item = { name: table.name(), refers: [] };
      if (flags & UNDEFINED) return {};
      const [index, offset, length] = [table.number(), table.number(), table.number()];
      const segment = linked.segments[index];
      // Data that starts as zeros is not in the file.
      if (segment === undefined) return {};
      const bytes = segment.bytes.subarray(offset, offset + length);
      item.data = { address: segment.address + offset, bytes, isConstant: !!isConstant[index] };
      this.data.push(item);
      inData.push({ item, at: segment.at + offset, length });
      return { item };
    });

    /** @type {(type: number, symbol: number) => Item | undefined} */
    const target = (type, symbol) => {
      const { index = -1, item } = symbols[symbol] ?? {};
      return RELOCATION.slot.includes(type) ? this.slots.get(index) : item;
    };
    const inCode = linked.bodies.map(({ at, bytes }, index) => {
      return { item: this.functionAt(linked.imports.length + index), at, length: bytes.length };
    });
    connect(inCode, relocations(linked.read("reloc.CODE"), target));
    connect(inData, relocations(linked.read("reloc.DATA"), target));
    this.roots = linked.exportedFunctions().map((index) => this.functionAt(index));
  }

  /** @type {(index: number) => Item} */
  functionAt(index) {
    const item = this.functions.get(index) ?? { name: "", refers: [] };
    this.functions.set(index, item);
    return item;
  }

  /** @type {(closed: Set<Item>) => Set<Item>} All that can be reached without entering `closed`. */
  reach(closed) {
    return closure(this.roots, ({ refers }) => refers.filter((item) => !closed.has(item)));
  }
}

/** @type {(linking: Reader) => (id: number) => Reader} */
function subsections(linking) {
  ensure(linking.number() === 2, "its linking section is of an unknown version");
  /** @type {Map<number, Uint8Array>} */
  const found = new Map();
  while (linking.hasMore()) found.set(linking.byte(), linking.sized());
  return (id) => new Reader(found.get(id) ?? Uint8Array.of(0));
}

/**
 * @param {Reader} section
 * @param {(type: number, symbol: number) => Item | undefined} target
 * @returns {Map<number, Item>} What is referred to, by the place of the reference.
 */
function relocations(section, target) {
  /** @type {Map<number, Item>} */
  const found = new Map();
  section.number();
  section.list(() => {
    const [type, at, symbol] = [section.byte(), section.number(), section.number()];
    ensure(Object.values(RELOCATION).flat().includes(type), `it has a relocation of type ${type}`);
    if (RELOCATION.address.includes(type)) section.number();
    const item = RELOCATION.other.includes(type) ? undefined : target(type, symbol);
    if (item) found.set(at, item);
  });
  return found;
}

/** @type {(owners: { item: Item, at: number, length: number }[], found: Map<number, Item>) => void} */
function connect(owners, found) {
  for (const { item, at, length } of owners) {
    for (let place = at; place < at + length; place++) {
      const target = found.get(place);
      if (target) item.refers.push(target);
    }
  }
}
