// Writes the pictures in docs/images: HANDOVER_PICTURES=1 cargo xtask e2e pictures
import type { Page } from "@playwright/test";

import { askForNewSession, AT_REQUEST, openTab } from "../harness/explorer.ts";
import { expect, openApp, test } from "../harness/index.ts";

test.skip(process.env.HANDOVER_PICTURES === undefined, "HANDOVER_PICTURES is not set");

async function save(page: Page, name: string): Promise<void> {
  await page.mouse.move(0, 0);
  await page.screenshot({ path: `../docs/images/${name}.png` });
}

test("the explorer", async ({ page }) => {
  await openApp(page, AT_REQUEST);
  await expect(page.getByRole("treeitem", { selected: true })).toBeInViewport();
  await save(page, "explorer");
});

test("what changed", async ({ page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await openApp(page, AT_REQUEST);
  await askForNewSession(page);
  await expect(await openTab(page, "Changes")).toContainText("First divergence");
  await save(page, "changes");
});
