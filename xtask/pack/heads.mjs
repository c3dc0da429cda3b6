// The sections before the code, for each of the two instances of public/program.js. Both number
// their functions, tables and globals alike, so one body serves either.
import { ensure, join, KIND, listSection, name, number, SECTION, sized } from "./binary.mjs";

/** @import { Module, Reader } from "./binary.mjs" */

const FUNCREF = 0x70;

/** @type {(section: Reader) => void} */
function passLimits(section) {
  const [hasMaximum] = [section.byte(), section.number()];
  if (hasMaximum) section.number();
}

/**
 * All that the second instance takes from the first.
 * @param {Module} module
 * @returns {{ key: string, kind: number, index: number, type: ArrayLike<number> }[]}
 */
function shared(module) {
  const tables = module.list(SECTION.table, (item) =>
    item.over(() => {
      item.byte();
      passLimits(item);
    }),
  );
  const globals = module.list(SECTION.global, (item) => {
    const type = item.take(2);
    item.constant();
    return type;
  });
  const memory = module.read(SECTION.memory).bytes.subarray(1);
  /** @type {(kind: number, types: ArrayLike<number>[]) => ReturnType<typeof shared>} */
  const all = (kind, types) =>
    types.map((type, index) => {
      const isSlots = kind === KIND.table && type[0] === FUNCREF;
      return { key: isSlots ? "slots" : `${kind} ${index}`, kind, index, type };
    });
  return [
    ...all(KIND.function, module.imports.map(number)),
    ...all(KIND.table, tables),
    ...all(KIND.memory, [memory]),
    ...all(KIND.global, globals),
  ];
}

/** @type {(module: Module, ...ids: number[]) => Uint8Array} */
function kept(module, ...ids) {
  return join(...ids.flatMap((id) => [[id], sized(module.read(id).bytes)]));
}

/** @type {(exports: { key: string, kind: number, index: number }[]) => Uint8Array} */
function exportSection(exports) {
  const items = exports.map(({ key, kind, index }) => join(name(key), [kind], number(index)));
  return listSection(SECTION.export, items);
}

/** @type {(module: Module) => Uint8Array} The module's own, and more exports. */
export function firstHead(module) {
  for (const key of module.sections.keys()) {
    const isKnown = typeof key === "string" || Object.values(SECTION).includes(key);
    ensure(isKnown, `its section ${key} is not provided for`);
  }
  const { type, table, memory, global } = SECTION;
  const own = module.exports.map((item) => ({ ...item, key: item.name }));
  return join(
    kept(module, type, SECTION.import, SECTION.function, table, memory, global),
    exportSection([...own, ...shared(module)]),
    kept(module, SECTION.element),
  );
}

/** @type {(module: Module, lent: [slot: number, index: number][]) => Uint8Array} */
export function secondHead(module, lent) {
  const imports = shared(module).map(({ key, kind, type }) =>
    join(name("first"), name(key), [kind], type),
  );
  const exports = lent.map(([slot, index]) => {
    return { key: `${slot} ${index - module.imports.length}`, kind: KIND.function, index };
  });
  return join(
    kept(module, SECTION.type),
    listSection(SECTION.import, imports),
    kept(module, SECTION.function),
    exportSection(exports),
  );
}
