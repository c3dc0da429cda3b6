import { expect, test } from "../harness/index.ts";
import { exportAs } from "../harness/sharing.ts";
import { clockIn, median, openMermaid, report } from "./measure.ts";
import { edit, eventCount, freshValues, LONGEST_FLOW, openEditor } from "./work.ts";

const [WARM_ROUNDS, ROUNDS, EDITS_A_ROUND] = [3, 11, 5];

test("from an edit to the updated page", async ({ page, browser }) => {
  await openEditor(page, LONGEST_FLOW);
  const events = await eventCount(page);
  const source = (await exportAs(page, "Mermaid")).toString();
  const [clock, mermaid] = [await clockIn(page), await openMermaid(browser)];
  const [ours, theirs]: [number[], number[]] = [[], []];
  for (let round = -WARM_ROUNDS; round < ROUNDS; round++) {
    const edits = await edit(clock, freshValues(EDITS_A_ROUND));
    const { ms, arrows } = await mermaid.draw(source);
    expect(arrows).toBeGreaterThan(events / 2);
    if (round < 0) continue;
    ours.push(...edits);
    theirs.push(ms);
  }
  // The edit neither cut the run short nor stayed in its own message.
  expect(await eventCount(page)).toBeGreaterThanOrEqual(events);
  expect(Number(await page.locator("[role=tab] .count").textContent())).toBeGreaterThan(1);
  report({
    what: "From an edit to the updated page, in the longest flow",
    unit: "ms",
    ours: median(ours),
    peer: "Mermaid draws its export",
    theirs: median(theirs),
    target: ["times less", 10],
  });
});
