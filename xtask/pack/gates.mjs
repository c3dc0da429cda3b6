// Where the program may be cut: the items that the page is known not to use unless it has asked.
import { readdirSync, readFileSync } from "node:fs";

import { ensure, Reader } from "./binary.mjs";

/** @import { Module } from "./binary.mjs" */
/** @import { Graph, Item } from "./graph.mjs" */

/** As in app/src/later.rs. */
const GATE = Buffer.from("later::GATE");
const LINK_GATE = Buffer.from("later::LINK_GATE");
/** The destructor in the vtable of `sim::Host<N>`, whose name tells N's folder of `net`. */
const HOSTED = /drop_\w+(?:::)?<handover_engine::sim::host::Host<.*::net::(\w+)::/;
const FUNCTION_NAMES = 1;

/** @typedef {{ id: string, order: number, text: Buffer, nodes: string[] }} Flow */

/** @type {(folder: string) => Flow[]} The default one comes first. */
export function readFlows(folder) {
  const files = readdirSync(folder).filter((file) => file.endsWith(".yaml"));
  const flows = files.sort().map((file) => {
    const text = readFileSync(`${folder}/${file}`);
    const [, order] = /^order: (\d+)/m.exec(text.toString()) ?? [];
    const [, nodes] = /^ {2}nodes: \[([\w, -]+)\]/m.exec(text.toString()) ?? [];
    ensure(order && nodes, `${file} needs the lines "order: N" and "  nodes: [UE, ...]"`);
    const names = nodes.split(",").map((node) => node.replace(/\W/g, "").toLowerCase());
    return { id: file.replace(/\.yaml$/, ""), order: Number(order), text, nodes: names };
  });
  return flows.sort((one, other) => one.order - other.order);
}

/** @type {(bound: Module) => Map<number, string>} The node whose destructor is in each slot. */
function nodesBySlot(bound) {
  const section = bound.read("name");
  while (section.byte() !== FUNCTION_NAMES) section.sized();
  const list = new Reader(section.sized());
  const names = new Map(list.list(() => [list.number(), list.name()]));
  return new Map(
    [...bound.slots].flatMap(([slot, index]) => {
      const [, node] = HOSTED.exec(names.get(index)?.replace(/\[\w+\]/g, "") ?? "") ?? [];
      return node ? [[slot, node]] : [];
    }),
  );
}

/**
 * @param {Graph} graph
 * @param {Module} bound As wasm-bindgen left it, with its names readable.
 * @param {Flow[]} flows
 * @returns {{ all: Item[], link: Item[], of: (flow: Flow) => Item[] }} Every gate, and those that a
 *   link and a flow pass.
 */
export function findGates(graph, bound, flows) {
  /** @type {(mark: Buffer) => (item: Item) => boolean} */
  const refersTo = (mark) => (item) =>
    item.refers.some(({ data }) => data && mark.equals(data.bytes));
  const deferred = [...graph.functions.values()].filter(refersTo(GATE));
  const link = deferred.filter((gate) => [gate, ...gate.refers].some(refersTo(LINK_GATE)));
  ensure(link.length > 0, "nothing in it refers to both later::GATE and later::LINK_GATE");

  const nodes = nodesBySlot(bound);
  /** @type {(node: string) => Item[]} */
  const vtables = (node) => {
    const found = graph.data.filter(({ refers }) => nodes.get(refers[0]?.slot ?? -1) === node);
    ensure(found.length > 0, `it has no vtable of a Host for the node ${node}`);
    return found;
  };
  const isOptional = (/** @type {string} */ node) => flows.some((it) => !it.nodes.includes(node));
  const own = new Map(
    flows.map((flow) => {
      const text = graph.data.filter(({ data }) => data && flow.text.equals(data.bytes));
      ensure(text.length > 0, `it does not hold the text of the flow ${flow.id}`);
      return [flow, [...text, ...flow.nodes.filter(isOptional).flatMap(vtables)]];
    }),
  );
  const all = [...deferred, ...[...own.values()].flat()];
  return { all, link, of: (flow) => own.get(flow) ?? [] };
}
