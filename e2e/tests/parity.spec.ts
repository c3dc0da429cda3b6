// A run is a pure function: the wasm in the page gives what the native command does.
import { button, flowIds, region } from "../harness/explorer.ts";
import { expect, openApp, test } from "../harness/index.ts";
import { exportAs, handover } from "../harness/sharing.ts";

interface Listing {
  flows: { id: string; presets: { id: string; title: string }[] }[];
}

interface Trace {
  events: { hex: string | null; state?: unknown[] }[];
}

function expectSame(wasm: Buffer, native: Buffer, run: string): void {
  const [ours, theirs] = [wasm, native].map((json) => JSON.parse(json.toString()) as Trace);
  expect(
    theirs?.events.some(({ hex, state }) => hex && state),
    `${run} has bytes and state`,
  ).toBe(true);
  if (wasm.equals(native)) return;
  // The first event that differs says more than megabytes of difference would.
  theirs?.events.forEach((event, at) => {
    expect(ours?.events[at], `${run}, event ${at + 1}`).toEqual(event);
  });
  expect(wasm.toString(), run).toBe(native.toString());
}

for (const flow of flowIds()) {
  test(`${flow} and its presets give the same traces in wasm as natively`, async ({ page }) => {
    test.slow();
    const { flows } = JSON.parse(handover("list", "--json").toString()) as Listing;
    const presets = flows.find(({ id }) => id === flow)?.presets ?? [];
    const native = (...words: string[]) => handover("export", flow, ...words, "--to", "json");
    await openApp(page, `?flow=${flow}`);
    expectSame(await exportAs(page, "JSON"), native(), flow);
    for (const [place, { id, title }] of presets.entries()) {
      await button(page, "What if…").click();
      const cards = page.getByRole("dialog").locator(".card");
      await expect(cards).toHaveCount(presets.length);
      await cards.nth(place).filter({ hasText: title }).click();
      await expect(region(page, "Edits")).not.toContainText("No edits");
      expectSame(await exportAs(page, "JSON"), native("--preset", id), `${flow} with ${id}`);
    }
  });
}
