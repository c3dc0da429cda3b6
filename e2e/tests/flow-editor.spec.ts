import { readFile } from "node:fs/promises";

import type { Locator, Page } from "@playwright/test";

import { AT_REQUEST, button, outcome } from "../harness/explorer.ts";
import { expect, openApp, test } from "../harness/index.ts";

async function openEditor(page: Page): Promise<Locator> {
  await button(page, "Edit the flow file").click();
  return page.getByRole("textbox", { name: "The flow in YAML" });
}

const retitled = (text: string, title: string) => text.replace(/^title: .*$/m, `title: ${title}`);

test("an error is shown with its place and a hint while it is typed", async ({ page }) => {
  await openApp(page, AT_REQUEST);
  const yaml = await openEditor(page);
  await yaml.fill((await yaml.inputValue()).replace("\ntitle:", "\ntitel:"));

  const status = page.getByRole("dialog").getByRole("status");
  await expect(status).toContainText(/Line 3, column 1.*titel.*did you mean "title"/);
  await expect(button(page, "Run this flow")).toBeDisabled();
  await button(status, "Line 3, column 1").click();
  await page.keyboard.press("Shift+End");
  await page.keyboard.type("title: Mended");
  await expect(status).toHaveText("✓ No errors");
});

test("a draft runs, stays text, and outlasts a reload", async ({ page }) => {
  await openApp(page, AT_REQUEST);
  const yaml = await openEditor(page);
  await yaml.fill(retitled(await yaml.inputValue(), "<i>Mine</i>"));
  await button(page, "Run this flow").click();
  await expect(page).toHaveURL(/flow=draft/);

  await page.reload();
  await expect(page.getByTitle("Choose a flow")).toContainText("<i>Mine</i>");
  await expect(outcome(page)).toContainText("Verdict: pass");
});

test("a flow is opened from a file and saved to one", async ({ page }) => {
  await openApp(page, AT_REQUEST);
  const yaml = await openEditor(page);
  const text = retitled(await yaml.inputValue(), "From a file");
  const buffer = Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
  await page
    .getByLabel("Open a file")
    .setInputFiles({ name: "mine.yaml", mimeType: "text/yaml", buffer });
  await expect(yaml).toHaveValue(text);

  const download = page.waitForEvent("download");
  await page.getByRole("link", { name: "Save as a file" }).click();
  expect((await download).suggestedFilename()).toBe("n3iwf-to-nr.yaml");
  expect(await readFile(await (await download).path(), "utf8")).toBe(text);
});

test("where storage throws, the draft is kept until the page closes", async ({ page }) => {
  await page.addInitScript(() => {
    Object.defineProperty(window, "localStorage", {
      get: () => {
        throw new DOMException("denied", "SecurityError");
      },
    });
  });
  await openApp(page, AT_REQUEST);
  const yaml = await openEditor(page);
  await yaml.fill("format: 1");
  await expect(page.getByRole("dialog")).toContainText("This browser keeps no draft");
  await button(page, "Close").click();
  await expect(await openEditor(page)).toHaveValue("format: 1");
});
