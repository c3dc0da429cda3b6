// A test case from Word in the page. LibreOffice 7.4 saved the document: it is
// engine/tests/it/documents/correct.txt with a step 6 inserted and a misprint put right, both tracked.
import { fileURLToPath } from "node:url";

import type { Locator, Page } from "@playwright/test";

import { button, currentRow, openTab, outcome, rows } from "../harness/explorer.ts";
import { chooseFile, drop } from "../harness/files.ts";
import { expect, expectAccessible, openApp, test } from "../harness/index.ts";
import { addComment, comments, onPaper, openPart, ownFile, reportText } from "../harness/review.ts";
import { expectStep } from "../harness/sharing.ts";

const DOCX = fileURLToPath(
  new URL("../../engine/tests/fixtures/documents/tracked-changes.docx", import.meta.url),
);
const BEFORE = "Before the tracked changes";

async function openDocument(page: Page): Promise<Locator> {
  await openApp(page);
  await chooseFile(page, DOCX);
  await expect(page.getByTitle("Choose a flow")).toContainText("9.9.1 Session moves");
  return page.getByRole("tabpanel", { name: "Test case" });
}

test("a .docx file opens with its tracked changes, and before them", async ({ page }) => {
  const tab = await openDocument(page);
  await expect(tab).toContainText("No findings");
  await expect(rows(page, /The SS waits/)).toHaveCount(1);
  await rows(page, /DL NAS TRANSPORT/).click();
  await expectStep(page, "7");

  await tab.getByLabel(BEFORE).check();
  await expect(tab).toContainText('unknown message "PDU SESSION ESTABLISHMENT ACEPT"');
  await expect(rows(page, /The SS waits/)).toHaveCount(0);
  await expect(tab.getByLabel(BEFORE)).toBeFocused();
  await expectStep(page, "6");
  await expect(currentRow(page)).toHaveAccessibleName(/DL NAS TRANSPORT/);
  await expectAccessible(page);

  await tab.getByLabel(BEFORE).uncheck();
  await expect(tab).toContainText("No findings");
});

test("a test case is held against a flow", async ({ page }) => {
  const tab = await openDocument(page);
  await tab.getByLabel("Hold against").selectOption("n3iwf-to-nr");
  await expect(tab).toContainText("3 of 4 messages are in the run");
  const steps = await openTab(page, "Steps");
  await expect(steps.locator(".step", { hasText: "Step 5" })).toContainText("executed");
  await expect(steps.locator(".step", { hasText: "Step 8a1" })).toContainText("skipped");

  await openTab(page, "Test case");
  await tab.getByLabel("Hold against").selectOption("wifi-to-epc");
  await expect(tab).toContainText("the run has no UL NAS TRANSPORT");
  await expect(outcome(page)).toContainText("findings");
  await button(tab, "Step 5").click();
  await expectStep(page, "5");
  await expectAccessible(page);
});

test("a test case takes comments, which follow a renumbered step", async ({
  page,
  browser,
  site,
}) => {
  await openDocument(page);
  await rows(page, /DL NAS TRANSPORT/).click();
  await addComment(page, "The RRC message is missing.", { kind: "defect" });
  await (await openTab(page, "Test case")).getByLabel(BEFORE).check();
  await openTab(page, "Review");
  await expect(comments(page)).toContainText("Step 6It was step 7");

  await openDocument(page);
  await expect(rows(page, /DL NAS TRANSPORT.*1 comment/)).toHaveCount(1);
  const file = await ownFile(page);

  const theirBrowser = await browser.newContext({ baseURL: site.url });
  const them = await theirBrowser.newPage();
  await openDocument(them);
  await drop(them, "9.9.1.comments.json", Buffer.from(file));
  await expect(comments(them)).toHaveText([/Step 7.*The RRC message is missing/]);
  expect(await reportText(them)).toContain("| Step 7 | defect | open |");
  await openPart(them, "Report");
  await expect(
    (await onPaper(them)).getByRole("row", { name: /^5 Check.* --> .* 1 P$/ }),
  ).toBeVisible();
  await theirBrowser.close();
});
