// A review from the first comment to the report.
import { readFileSync, writeFileSync } from "node:fs";

import type { Page } from "@playwright/test";

import {
  askForNewSession,
  AT_REQUEST,
  button,
  currentRow,
  openTab,
  pickIe,
  rows,
} from "../harness/explorer.ts";
import { drop } from "../harness/files.ts";
import { expect, expectAccessible, openApp, test } from "../harness/index.ts";
import {
  addComment,
  comments,
  editComment,
  mergeFile,
  onPaper,
  openPart,
  ownFile,
  reportText,
  reviewTab,
} from "../harness/review.ts";
import { download, expectStep, fixture, handover, offer } from "../harness/sharing.ts";

const COMMENTED = fixture("format-1-comments.json");

function commentedLink(): string {
  return handover("export", COMMENTED, "--to", "link").toString().trim();
}

async function chooseFlow(page: Page, title: RegExp): Promise<void> {
  await page.getByTitle("Choose a flow").click();
  await page.getByRole("dialog").getByRole("button", { name: title }).click();
}

test("two people review a flow, merge their files and get the report", async ({
  page,
  browser,
  site,
}, testInfo) => {
  test.slow();
  await openApp(page, AT_REQUEST);
  await button(await pickIe(page, "Request type"), "Comment").click();
  await expect(page.getByLabel("Text", { exact: true })).toBeFocused();
  await addComment(page, "Is this checked?", { author: "Reviewer A" });
  await addComment(page, "Belongs in the table.", { kind: "defect", on: "Step N" });
  await addComment(page, "Wrong flow, sorry.", { on: "General" });
  await expect(comments(page, "Is this")).toContainText("Step 3 · UL NAS TRANSPORT › Request type");
  await expect(currentRow(page)).toHaveAccessibleName(/1 comment/);

  // The second person has a browser of their own, and makes an edit too.
  const theirBrowser = await browser.newContext({ baseURL: site.url });
  const them = await theirBrowser.newPage();
  await openApp(them);
  await drop(them, "review.json", Buffer.from(await ownFile(page)));
  await expectStep(them, "1");
  await addComment(them, "The accept is fine.", {
    kind: "agreed",
    author: "Reviewer B",
    on: "Step 4",
  });
  await editComment(them, "Is this checked?", "It is not checked.");
  await button(comments(them, "Belongs"), "Close").click();
  await comments(them, "It is not")
    .getByRole("button", { name: /^Step 3/ })
    .click();
  await askForNewSession(them);
  const theirFile = await ownFile(them);
  await theirBrowser.close();

  await openPart(page, "Comments");
  await editComment(page, "Is this checked?", "Should it be checked?");
  await button(comments(page, "Wrong flow"), "Delete").click();
  await mergeFile(page, theirFile);
  const told = reviewTab(page).getByRole("status");
  await expect(told).toContainText("1 new; 1 changed; 1 changed by both");
  await expect(told).toContainText("1 deleted here and not brought back");
  await expect(told).toContainText("Only in theirs: edit UL NAS TRANSPORT/Request type=1");
  await expect(comments(page)).toHaveCount(3);
  await expect(comments(page, "It is not checked.")).toContainText("Should it be checked?");
  await expectAccessible(page);

  await button(comments(page, "It is not"), "Keep all the text").click();
  await mergeFile(page, theirFile);
  await expect(told).toContainText("Comments: 1 deleted here and not brought back.");
  await expect(comments(page, "It is not")).toContainText("Reviewer A, Reviewer B");

  const filter = reviewTab(page).getByRole("group", { name: "Show only" });
  await button(filter, "open").click();
  await expect(comments(page)).toHaveText([/It is not/, /The accept/]);
  await button(filter, "agreed").click();
  await expect(comments(page)).toHaveText([/The accept/]);

  const saved = testInfo.outputPath("merged.json");
  writeFileSync(saved, await ownFile(page));
  const markdown = await reportText(page);
  expect(markdown).toBe(handover("export", saved, "--to", "report").toString());
  expect((await download(page, reviewTab(page).getByRole("link"))).toString()).toBe(markdown);
  await expectAccessible(page);

  const paper = await onPaper(page);
  await expect(
    paper.getByRole("row", { name: /Belongs in the table/ }).getByRole("cell"),
  ).toHaveText(["3", "Step N", "defect", "closed", "Reviewer A", "Belongs in the table."]);
  await expect(
    paper.getByRole("row", { name: "St Procedure U - S Message TP Verdict" }),
  ).toBeVisible();
  await expect(paper.getByRole("img").first()).toContainText("RRCSetupRequest");
  await expect(paper).not.toContainText("Wrong flow");
});

test("comments outlive an edit, undo, reset, another flow and a reload", async ({ page }) => {
  await openApp(page, AT_REQUEST);
  await addComment(page, "Is the release needed?", { on: "Step N" });
  await openTab(page, "Message");
  await askForNewSession(page);
  await openTab(page, "Review");
  await expect(comments(page)).toContainText("This step does not happen in this run");
  await button(page, "Undo").click();
  await expect(comments(page)).not.toContainText("does not happen");
  await button(page, "Redo").click();
  await button(page, "Reset").click();
  await button(comments(page), "Step N").click();
  await expect(currentRow(page)).toHaveAccessibleName(/1 comment/);

  await chooseFlow(page, /^NR to Wi-Fi \(N3IWF\)/);
  await expect(comments(page)).toHaveCount(0);
  await expect(page).toHaveURL(/flow=nr-to-n3iwf[^#]*$/);
  await page.reload();
  await chooseFlow(page, /^Wi-Fi \(N3IWF\) to NR/);
  await openTab(page, "Review");
  await expect(comments(page)).toHaveText([/Is the release needed/]);
});

test("an old link does not bring back a deleted comment, unless it is asked for", async ({
  page,
}) => {
  await openApp(page, commentedLink());
  await openTab(page, "Review");
  await button(comments(page, "Why a second"), "Delete").click();
  await page.keyboard.press("Enter");
  await button(comments(page, "Why a second"), "Delete").click();
  await page.goto("about:blank");
  await openApp(page, commentedLink());
  await openTab(page, "Review");
  await expect(comments(page)).toHaveCount(3);

  const merge = await openPart(page, "Merge");
  await button(merge, "Forget these comments…").click();
  await button(merge, "Yes, forget them all").click();
  await expect(comments(page)).toHaveCount(0);
  await (await openPart(page, "Merge")).getByLabel("Their link").fill(`See “${commentedLink()}”.`);
  await button(merge, "Merge the link").click();
  await expect(comments(page)).toHaveCount(4);
});

test("two tabs keep each other's comments", async ({ page, context }) => {
  const other = await context.newPage();
  await openApp(page, AT_REQUEST);
  await openApp(other, AT_REQUEST);
  await addComment(page, "From one tab.");
  await addComment(other, "From the other.");
  await expect(comments(other)).toHaveCount(2);
});

test("without storage, the address holds the comments", async ({ page }) => {
  await page.addInitScript(() => {
    Storage.prototype.setItem = (): never => {
      throw new Error("refused");
    };
  });
  await openApp(page, AT_REQUEST);
  await addComment(page, "Kept in the link.");
  await expect(reviewTab(page)).toContainText("This browser does not keep the comments");
  await expect(page).toHaveURL(/#s=/);
  await page.reload();
  await openTab(page, "Review");
  await expect(comments(page)).toHaveText([/Kept in the link/]);
});

test("a link can leave the comments out, and a read-only page keeps none", async ({ page }) => {
  await openApp(page, `?readonly=1&step=3${commentedLink()}`);
  await expect(page.getByRole("treeitem", { name: /Request type.*comment/ })).toBeVisible();
  await openTab(page, "Review");
  await expect(comments(page)).toHaveCount(4);
  await expect(reviewTab(page).getByRole("button", { name: /Add|Edit|Delete|Keep/ })).toHaveCount(
    0,
  );
  const link = (await offer(page, "Link")).getByLabel("Text to copy");
  await page.getByLabel("With the comments").uncheck();
  await page.goto(await link.inputValue());
  await openTab(page, "Review");
  await expect(reviewTab(page)).toContainText("No comments.");
  await expect(rows(page, /comment/)).toHaveCount(0);
});

test("another flow's comments are refused", async ({ page }) => {
  await openApp(page, "?flow=nr-to-n3iwf");
  await mergeFile(page, readFileSync(COMMENTED, "utf8"));
  await expect(page.getByRole("alert")).toContainText('on "n3iwf-to-nr", not on "nr-to-n3iwf"');
});

test("errata and test purposes lead to their steps and IEs", async ({ page }) => {
  await openApp(page, "?flow=n3iwf-to-nr");
  const tab = await openPart(page, "Errata");
  await tab.getByRole("button", { name: "Step 4" }).click();
  await expectStep(page, "4");
  await expectAccessible(page);

  await openPart(page, "Test purposes");
  await button(tab, "Step 2, condition").click();
  await expectStep(page, "2.1");
  await expectAccessible(page);
  await tab
    .getByRole("listitem")
    .filter({ hasText: "Request type is" })
    .getByRole("button")
    .click();
  await expectStep(page, "3");
  await expect(page.getByRole("treeitem", { selected: true })).toContainText("Request type");
});
