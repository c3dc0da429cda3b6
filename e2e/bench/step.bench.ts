import type { Page } from "@playwright/test";

import { openTab } from "../harness/explorer.ts";
import { expect, test } from "../harness/index.ts";
import { clockIn, median, report } from "./measure.ts";
import { captureOf, eventCount } from "./work.ts";

const [SHORT, LONG, STEPS, WARM_ROUNDS, ROUNDS] = [60, 6000, 25, 1, 2];

/** Steps back from the last message and forward again, and gives the time of each step. */
async function stepAbout(page: Page): Promise<number[]> {
  const times = await (
    await clockIn(page)
  ).evaluate(async (time, steps) => {
    const times = [];
    for (const key of ["ArrowLeft", "ArrowRight"]) {
      for (let step = 0; step < steps; step++) {
        const before = document.querySelector(".position")?.textContent;
        times.push(await time(() => dispatchEvent(new KeyboardEvent("keydown", { key }))));
        if (document.querySelector(".position")?.textContent === before) throw new Error("stuck");
      }
    }
    return times;
  }, STEPS);
  await expect(page.getByRole("slider")).toHaveValue(`${await eventCount(page)}`);
  return times;
}

test("one step", async ({ page, browser }) => {
  // Each has a window of its own: a tab behind another gets few frames.
  const traces = [
    { messages: SHORT, page, times: [] as number[] },
    { messages: LONG, page: await browser.newPage(), times: [] as number[] },
  ] as const;
  for (const { messages, page } of traces) {
    await captureOf(page, messages);
    await openTab(page, "Message");
    await page.getByRole("button", { name: "Last event" }).click();
  }
  for (let round = -WARM_ROUNDS; round < ROUNDS; round++) {
    for (const { page, times } of traces) {
      const own = await stepAbout(page);
      if (round >= 0) times.push(...own);
    }
  }
  report({
    what: "One step in a trace of 6,000 messages",
    unit: "ms",
    ours: median(traces[1].times),
    peer: "in one of 60",
    theirs: median(traces[0].times),
    target: ["at most times", 2],
  });
});
