import { expect, test } from "../harness/index.ts";
import { clockIn, report } from "./measure.ts";
import { edit, freshValues, openEditor } from "./work.ts";

const [FIRST, ALL] = [100, 1000];

test("memory over a thousand edits", async ({ page, context }) => {
  await openEditor(page, "?flow=epc-to-wifi");
  const [clock, devtools] = [await clockIn(page), await context.newCDPSession(page)];
  const editAndWeigh = async (count: number) => {
    await edit(clock, freshValues(count));
    // What the first collection finalises, the second frees.
    for (let pass = 0; pass < 2; pass++) await devtools.send("HeapProfiler.collectGarbage");
    const wasm = await page.evaluate(async () => {
      // Once the program runs, this only gives its exports.
      return (await wasm_bindgen?.())?.memory.buffer.byteLength ?? 0;
    });
    const { usedSize } = await devtools.send("Runtime.getHeapUsage");
    const { nodes } = await devtools.send("Memory.getDOMCounters");
    return { wasm: wasm / 1000, heap: usedSize / 1000, nodes };
  };
  const [early, late] = [await editAndWeigh(FIRST), await editAndWeigh(ALL - FIRST)];
  expect(early.wasm).toBeGreaterThan(0);
  const kinds = [
    ["wasm", "Wasm memory", "KB"],
    ["heap", "JavaScript heap", "KB"],
    ["nodes", "DOM", "nodes"],
  ] as const;
  for (const [kind, name, unit] of kinds) {
    report({
      what: `${name} after 1,000 edits`,
      unit,
      ours: late[kind],
      peer: "after 100",
      theirs: early[kind],
      target: ["at most times", 1],
    });
  }
});
