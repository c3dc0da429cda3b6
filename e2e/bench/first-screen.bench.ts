import { expect, test } from "../harness/index.ts";
import { exportAs } from "../harness/sharing.ts";
import { median, openMermaid, report } from "./measure.ts";
import { captureOf, eventCount, openFile } from "./work.ts";

const [MESSAGES, OPENINGS_EACH_SIDE] = [6000, 4];

test("the first screen of a long trace", async ({ page, browser }) => {
  const capture = await captureOf(page, MESSAGES);
  const source = (await exportAs(page, "Mermaid")).toString();
  const mermaid = await openMermaid(browser);
  // The page is warm from making the capture. This does the same for Mermaid.
  await mermaid.draw(source.split("\n").slice(0, 600).join("\n"));
  const ours: number[] = [];
  const openRepeatedly = async () => {
    for (let opening = 0; opening < OPENINGS_EACH_SIDE; opening++) {
      ours.push(await openFile(page, `${ours.length}.pcapng`, capture));
      expect(await eventCount(page)).toBe(MESSAGES);
    }
  };
  // Mermaid takes so long that it draws them once, between our turns.
  await openRepeatedly();
  const { ms, arrows } = await mermaid.draw(source);
  expect(arrows).toBe(MESSAGES);
  await openRepeatedly();
  report({
    what: "First screen of 6,000 messages, from dropping their capture",
    unit: "ms",
    ours: median(ours),
    peer: "Mermaid draws them",
    theirs: ms,
    target: ["times less", 100],
  });
});
