import type { Page } from "@playwright/test";

import {
  AT_REQUEST,
  button,
  currentRow,
  find,
  flowIds,
  openTab,
  region,
  rows,
  setView,
} from "../harness/explorer.ts";
import { expect, openApp, test } from "../harness/index.ts";

const lanes = (page: Page) => page.getByRole("group", { name: "Nodes" }).locator(".lane");

test.describe("in the first flow", () => {
  test.beforeEach(async ({ page }) => {
    await openApp(page, AT_REQUEST);
  });

  test("an arrow says what it is, under lane headers that stay in view", async ({ page }) => {
    await expect(currentRow(page)).toHaveAccessibleName(
      /^3, Uu, PDU SESSION ESTABLISHMENT REQUEST Request type: existing PDU session ✓ check erratum, .*UE → gNB$/,
    );
    await expect(currentRow(page)).toBeInViewport();
    await expect(rows(page, "Preamble")).toHaveCount(0);
    await expect(lanes(page).first()).toBeInViewport();
    await expect(page.getByRole("group", { name: "Nodes" })).toContainText(/UE\s*Access\s*Core/);
  });

  test("the step is explained, with its checks and errata", async ({ page }) => {
    const caption = region(page, "Current step");
    await expect(caption).toContainText("The UE asks for the session that it already has.");
    await button(caption, "Erratum").click();
    const step = page.locator(".step.current");
    await expect(step).toBeInViewport();
    await expect(step).toContainText("✓ Request type: existing PDU session");
    await expect(step).toContainText("ends in a question mark");
  });

  test("stepping, scrubbing and playing move the current event", async ({ page }) => {
    await button(page, "Next event").click();
    await expect(currentRow(page)).toHaveAccessibleName(/gNB → AMF$/);
    await button(page, "Previous event").click();
    await expect(currentRow(page)).toHaveAccessibleName(/^3, /);
    await page.getByRole("slider").fill("1");
    await expect(currentRow(page)).toHaveAccessibleName(/^1, Cells/);

    await button(page, "Play").click();
    await expect(page.getByRole("slider")).not.toHaveValue(/^[12]$/);
    await button(page, "Pause").click();
    await expect(page.locator(".ahead")).toHaveCount(0);
  });

  test("the preamble and a generic procedure fold", async ({ page }) => {
    await button(page, "First event").click();
    await rows(page, /^Step 2: /).click();
    await expect(rows(page, "RRCSetupRequest")).toHaveCount(0);
    await expect(rows(page, /^3, /)).toBeInViewport();
    await rows(page, "Preamble").click();
    await expect(rows(page, "IKE_SA_INIT request")).toBeInViewport();
  });

  test("the test-case view has the UE and the system simulator", async ({ page }) => {
    await setView(page, (options) => button(options, "Test case").click());
    await expect(lanes(page)).toHaveText(["UE", "SS"]);
    await button(page, "Next event").click();
    await expect(currentRow(page)).toHaveAccessibleName(/→ UE$/);
  });

  test("NAS end to end joins the hops", async ({ page }) => {
    const requests = rows(page, /, PDU SESSION ESTABLISHMENT REQUEST/);
    await expect(requests).toHaveCount(2);
    await setView(page, (options) => button(options, "End to end").click());
    await expect(requests).toHaveAccessibleName(/^3, NAS, /);
  });

  test("lanes and protocols can be hidden", async ({ page }) => {
    await expect(rows(page, "Nsmf_").first()).toBeVisible();
    await setView(page, async (options) => {
      await options.getByLabel("N3IWF").uncheck();
      await options.getByLabel("SBI").uncheck();
    });
    await expect(lanes(page).filter({ hasText: "N3IWF" })).toHaveCount(0);
    await expect(rows(page, "Nsmf_")).toHaveCount(0);
  });

  test("zooming enlarges the diagram, and fitting brings it back", async ({ page }) => {
    const height = async () => (await currentRow(page).boundingBox())?.height ?? 0;
    const overflow = () =>
      page.locator(".pane").evaluate((pane) => pane.scrollWidth - pane.clientWidth);
    const before = await height();
    for (let notch = 0; notch < 5; notch++) await page.keyboard.press("+");
    await expect.poll(height).toBeGreaterThan(before * 1.9);
    expect(await overflow()).toBeGreaterThan(0);
    await setView(page, (options) => button(options, "Fit to width").click());
    await expect.poll(overflow).toBe(0);
  });

  test("search finds a value inside a folded preamble", async ({ page }) => {
    await find(page, "request type = initial request");
    await expect(currentRow(page)).toHaveAccessibleName(/initial request.*UE → N3IWF$/);
    await expect(currentRow(page)).toHaveClass(/lit/);
    await expect(page.locator("output")).toHaveText(/^1 of \d$/);
  });

  test("the map shows the path go from Wi-Fi to NR", async ({ page }) => {
    const map = region(page, "Network map");
    await button(page, "First event").click();
    await expect(map.locator(".node.on-path")).toContainText(["N3IWF", "UPF"]);
    await button(page, "Last event").click();
    await expect(map.locator(".node.on-path")).toHaveText(["UE", "gNB", "UPF+PGW-U"]);
    await expect(map).toContainText(/DL TEID 0x[0-9a-f]{8}/);
  });

  test("node state marks what changed, and a value leads to where it was set", async ({ page }) => {
    await openApp(page, "?flow=n3iwf-to-nr&step=4");
    const nodes = await openTab(page, "Nodes");
    await expect(nodes.locator("tr.removed")).toContainText(["T3580"]);
    await expect(nodes.locator("td.changed del").first()).toBeVisible();

    await button(nodes, /^10\.45\./)
      .first()
      .click();
    await expect(currentRow(page)).toHaveClass(/lit/);
    await expect(page.locator(".lane.lit")).toContainText(["UE", "SMF", "UPF"]);
    await button(nodes, "Go to where it was set").click();
    await expect(currentRow(page)).toHaveAccessibleName(/→ SMF\+PGW-C$/);
    await expect(page).toHaveURL(/event=/);
  });
});

/** Scrolls through the diagram, and lists each label that is cut or that meets another. */
async function untidyLabels(page: Page): Promise<{ seen: number; faults: string[] }> {
  return page.locator(".pane").evaluate(async (pane) => {
    const [seen, faults] = [new Set<string>(), new Set<string>()];
    // The box of a lane, a node or a note. A note's step number stands outside it.
    const aroundOf = (label: Element) =>
      label.querySelector(".text-step") ? null : label.closest("g")?.querySelector("rect");
    const frame = () => new Promise((resolve) => requestAnimationFrame(resolve));
    for (let top = 0; top < pane.scrollHeight; top += pane.clientHeight) {
      pane.scrollTop = top;
      await frame();
      await frame();
      for (const part of document.querySelectorAll(".lanes, .rows, .map svg")) {
        const edge = part.getBoundingClientRect();
        const labels = [...part.querySelectorAll("text")].map((label) => ({
          text: label.textContent,
          box: label.getBoundingClientRect(),
          around: aroundOf(label)?.getBoundingClientRect() ?? edge,
        }));
        labels.forEach(({ text, box, around }, index) => {
          seen.add(text);
          if (box.left < around.left || box.right > around.right || text.endsWith("…"))
            faults.add(`cut: ${text}`);
          for (const other of labels.slice(0, index)) {
            const across =
              Math.min(box.right, other.box.right) - Math.max(box.left, other.box.left);
            const down = Math.min(box.bottom, other.box.bottom) - Math.max(box.top, other.box.top);
            // A line's box is a little taller than its ink.
            if (across > 0 && down > 1.5) faults.add(`${text} overlaps ${other.text}`);
          }
        });
      }
    }
    if (pane.scrollWidth > pane.clientWidth) faults.add("the diagram is wider than its pane");
    return { seen: seen.size, faults: [...faults] };
  });
}

for (const flow of flowIds()) {
  test(`no label of ${flow} is clipped or overlaps another at 1440x900`, async ({ page }) => {
    await openApp(page, `?flow=${flow}&event=1`);
    await button(page, "Last event").click();
    const { seen, faults } = await untidyLabels(page);
    expect(faults).toEqual([]);
    expect(seen).toBeGreaterThan(40);
  });
}
