import { expect, test } from "../harness/index.ts";
import { exportAs } from "../harness/sharing.ts";
import { median, openMermaid, report } from "./measure.ts";
import { captureOf, eventCount, openFile } from "./work.ts";

const [MESSAGES, ROUNDS, OPENINGS_A_ROUND] = [6000, 3, 3];

test("the first screen of a long trace", async ({ page, browser }) => {
  const capture = await captureOf(page, MESSAGES);
  const source = (await exportAs(page, "Mermaid")).toString();
  const mermaid = await openMermaid(browser);
  // The page is warm from making the capture. This does the same for Mermaid.
  await mermaid.draw(source.split("\n").slice(0, 600).join("\n"));
  const [ours, theirs]: [number[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    for (let opening = 0; opening < OPENINGS_A_ROUND; opening++) {
      ours.push(await openFile(page, `${round}-${opening}.pcapng`, capture));
      expect(await eventCount(page)).toBe(MESSAGES);
    }
    const { ms, arrows } = await mermaid.draw(source);
    expect(arrows).toBe(MESSAGES);
    theirs.push(ms);
  }
  report({
    what: "First screen of 6,000 messages, from dropping their capture",
    unit: "ms",
    ours: median(ours),
    peer: "Mermaid draws them",
    theirs: median(theirs),
    target: ["times less", 100],
  });
});
