// Cuts the optimised program into the core, which every flow needs; what each flow adds, and what
// reading a link does; and the rest, which is all but the core.
import { closure, ensure, program } from "./binary.mjs";
import { findGates } from "./gates.mjs";
import { Graph } from "./graph.mjs";
import { firstHead, secondHead } from "./heads.mjs";
import { Body, pack } from "./streams.mjs";

/** @import { Module } from "./binary.mjs" */
/** @import { Flow } from "./gates.mjs" */
/** @import { Item } from "./graph.mjs" */

/**
 * Some of the program: functions by index, and a mask over the words of its data.
 * @typedef {{ functions: Set<number>, mask: Uint32Array }} Share
 */

/** The optimised program, taken apart. */
class Whole {
  /**
   * @param {Module} module
   * @param {Graph} graph
   */
  constructor(module, graph) {
    this.module = module;
    this.graph = graph;
    const { segments } = module;
    const base = segments.reduce((least, { address }) => Math.min(least, address), Infinity) & ~3;
    const end = segments.reduce((most, it) => Math.max(most, it.address + it.bytes.length), 0);
    this.base = base;
    this.words = new Uint32Array(Math.ceil((end - base) / 4));
    const image = new Uint8Array(this.words.buffer);
    for (const { address, bytes } of segments) image.set(bytes, address - base);
    const isAddress = (/** @type {number} */ value) => base <= value && value < end;
    this.bodies = module.bodies.map(({ bytes }) => new Body(bytes, isAddress));
  }

  /** @type {(closed: Item[]) => Share} What can be used without passing these gates. */
  share(closed) {
    const { module, graph, base, bodies } = this;
    const reached = graph.reach(new Set(closed));
    const isLeftOut = (/** @type {Item} */ item) => !reached.has(item);

    const idle = new Set([...graph.slots.values()].filter(isLeftOut).map(({ slot }) => slot));
    const shut = new Set(closed);
    for (const { slot, refers } of graph.slots.values()) {
      if (refers.some((item) => shut.has(item))) idle.add(slot);
    }
    const indirect = [...module.slots].filter(([slot]) => !idle.has(slot)).map(([, it]) => it);
    const callees = (/** @type {number} */ index) => bodies[index - module.imports.length]?.callees;
    const functions = closure(
      [...module.exportedFunctions(), ...indirect],
      (it) => callees(it) ?? [],
    );

    // Symbols may overlap, and bytes that none covers stay.
    const mask = new Uint8Array(this.words.byteLength).fill(0xff);
    /** @type {(items: Item[], fill: number) => void} */
    const paint = (items, fill) => {
      for (const { data } of items) {
        if (!data?.isConstant) continue;
        const from = data.address - base;
        mask.fill(fill, Math.max(from, 0), Math.max(from + data.bytes.length, 0));
      }
    };
    paint(graph.data, 0);
    paint([...reached], 0xff);
    return { functions, mask: new Uint32Array(mask.buffer) };
  }

  /** @type {(head: Uint8Array, share: Share, without?: Share) => Uint8Array} */
  piece(head, { functions, mask }, without) {
    const bodies = this.bodies.map((body, at) => {
      const index = this.module.imports.length + at;
      return functions.has(index) && !without?.functions.has(index) ? body : undefined;
    });
    const words = this.words.map((word, at) => word & (mask[at] ?? 0) & ~(without?.mask[at] ?? 0));
    const file = pack({ head, bodies, base: this.base, words });

    const back = program.unpack(file);
    const none = new Uint8Array();
    const isSame =
      words.every((word, at) => word === back.words[at]) &&
      bodies.every((body, at) => !Buffer.compare(body?.bytes ?? none, back.bodies[at] ?? none));
    ensure(isSame, "a piece does not unpack to what was packed");
    return file;
  }
}

/**
 * @param {{ linked: Module, bound: Module, optimised: Module }} stages
 * @param {Flow[]} flows
 * @returns {Map<string, Uint8Array>} The pieces, by name.
 */
export function cut({ linked, bound, optimised }, flows) {
  const graph = new Graph(linked);
  const gates = findGates(graph, bound, flows);
  const whole = new Whole(optimised, graph);
  const core = whole.share(gates.all);
  const lent = [...optimised.slots].filter(([, index]) => !core.functions.has(index));
  const pieces = new Map([
    ["core", whole.piece(firstHead(optimised), core)],
    ["rest", whole.piece(secondHead(optimised, lent), whole.share([]), core)],
  ]);
  /** @type {(name: string, passed: Item[]) => void} */
  const addPiece = (name, passed) => {
    const share = whole.share(gates.all.filter((gate) => !passed.includes(gate)));
    pieces.set(name, whole.piece(new Uint8Array(), share, core));
  };
  addPiece("link", gates.link);
  for (const flow of flows) addPiece(`flow-${flow.id}`, gates.of(flow));
  return pieces;
}
