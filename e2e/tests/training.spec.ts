import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

import type { FrameLocator, Locator, Page } from "@playwright/test";

import { button, currentRow, find, outcome, pickIe, region, rows } from "../harness/explorer.ts";
import { expect, expectAccessible, openApp, test } from "../harness/index.ts";
import { download, handover, offeredText, openHost } from "../harness/sharing.ts";

const fixture = (name: string): string =>
  fileURLToPath(new URL(`../../engine/tests/fixtures/training/${name}`, import.meta.url));
const LESSON = fixture("lesson.yaml");
const STORED = "handover-explorer.1.progress";

const lesson = (scope: Page | FrameLocator): Locator =>
  scope.getByRole("region", { name: "Lesson", exact: true });
const part = (page: Page, name: string | RegExp): Locator =>
  lesson(page).getByRole("navigation").getByRole("button", { name });
const said = (scope: Page | FrameLocator): Locator => lesson(scope).getByRole("status");
const chain = (page: Page): Locator => page.getByRole("list", { name: "Chain of causes" });

/** The query and fragment of a link to a part of the trainer's own file. */
function own(query: string): string {
  const link = handover("export", LESSON, "--to", "link").toString().trim();
  return `?${query}#s=${link.replace(/^.*s=/, "")}`;
}

async function predict(
  scope: Page | FrameLocator,
  message: string,
  receiver: string,
): Promise<void> {
  await lesson(scope).getByRole("radio", { name: message, exact: true }).check();
  await lesson(scope).getByRole("radio", { name: receiver, exact: true }).check();
  await button(lesson(scope), "Check").click();
}

async function openPath(scope: Page | FrameLocator): Promise<Locator> {
  await button(lesson(scope), "Learning path").click();
  return scope.getByRole("dialog", { name: "Learning path" });
}

async function setRequestType(page: Page, label: string): Promise<void> {
  await (await pickIe(page, "Request type")).getByLabel("Named value").selectOption({ label });
}

test("a learner goes through a whole lesson, and the progress outlasts a reload", async ({
  page,
}) => {
  test.slow();
  await openApp(page, own("lesson=all"));
  await test.step("the tour opens each stop's event, IE and table", async () => {
    await expect(lesson(page)).toContainText("Only NR is left. <b>Not bold</b>");
    await button(lesson(page), "Next stop").click();
    await expect(currentRow(page)).toContainText("PDU SESSION ESTABLISHMENT REQUEST");
    await expect(page.getByRole("treeitem", { selected: true })).toContainText("DNN");
    await page.keyboard.press("]");
    await expect(page.getByRole("treeitem", { selected: true })).toContainText("Outer Header");
    await expect(lesson(page).getByRole("group", { name: "FARs" })).toContainText("0x02000001");
    await expectAccessible(page);
    await page.keyboard.press("Enter");
    await expect(currentRow(page)).toContainText("AUTHENTICATION FAILURE");
    await expect(page.getByRole("tab", { selected: true })).toHaveText("Nodes");
    await expect(part(page, "Tour, done")).toBeVisible();
    await button(lesson(page), "To the exercises").click();
  });
  await test.step("a prediction hides what follows until it is right", async () => {
    await expect(lesson(page)).toContainText("Where does the request go?");
    await expect(rows(page).last()).toContainText("PDU SESSION ESTABLISHMENT REQUEST");
    await expect(outcome(page)).toBeEmpty();
    await expect(page.getByRole("tab")).toHaveText(["Message", "Nodes", "Why"]);
    await find(page, "PDUSessionResourceReleaseCommand");
    await expect(page.locator(".search output")).toHaveText("0 found");
    const message = "Nsmf_PDUSession_UpdateSMContext Request";
    await predict(page, message, "UDM+HSS");
    await expect(said(page)).toContainText("Not yet. That is the message");
    await button(lesson(page), "Hint").click();
    await expect(said(page)).toContainText("The AMF does not read 5GSM messages.");
    await expectAccessible(page);
    await predict(page, message, "SMF+PGW-C");
    await expect(said(page)).toContainText("Right.");
    await expect(chain(page)).toContainText("TS 24.501");
    await expect(outcome(page)).toContainText("Verdict: pass");
    await expect(button(lesson(page), "Next exercise")).toBeFocused();
    await page.keyboard.press("Enter");
  });
  await test.step("an answer that is shown does not count as done", async () => {
    await button(lesson(page), "Show answer").click();
    await expect(said(page)).toContainText("The UE sends AUTHENTICATION FAILURE to the gNB.");
    await button(lesson(page), "Next exercise").click();
  });
  await test.step("a repair is judged by its run, and a reload keeps the edits", async () => {
    await expect(outcome(page)).toContainText("Verdict: fail");
    await expect(region(page, "Edits")).toContainText("No edits");
    await expect(page).toHaveURL(/lesson=keep-address/);
    const unedited = page.url();
    await setRequestType(page, "initial emergency request (3)");
    await expect(page).not.toHaveURL(unedited);
    await button(lesson(page), "Check edits").click();
    await expect(said(page)).toContainText("Not yet. The run still fails");
    await expect(chain(page)).toBeVisible();
    const before = page.url();
    await setRequestType(page, "existing PDU session (2)");
    await expect(page).not.toHaveURL(before);
    await page.reload();
    await expect(region(page, "Edits")).toContainText("1 edit");
    await button(lesson(page), "Check edits").click();
    await expect(said(page)).toContainText("Right. The run works.");
    await button(lesson(page), "Next exercise").click();
  });
  await test.step("a fault is named by its IE", async () => {
    await find(page, "Request type=initial");
    await pickIe(page, "DNN");
    await button(lesson(page), "Name this IE").click();
    await expect(said(page)).toContainText("That is the message, but another of its IEs.");
    await pickIe(page, "Request type");
    await button(lesson(page), "Name this IE").click();
    await expect(said(page)).toContainText("Right. UL NAS TRANSPORT was sent with Request type");
    await expect(region(page, "Edits")).toContainText("Request type=1");
    await expectAccessible(page);
  });
  await test.step("progress is kept and exported", async () => {
    await expect(page).toHaveURL(/lesson=hidden/);
    await page.reload();
    await expect(part(page, /, done$/)).toHaveText(["Tour", "1", "3", "4"]);
    const path = await openPath(page);
    await expect(button(path, /trainer's own handover How/)).toContainText("4 of 6 done");
    await expectAccessible(page);
    const file = await download(page, path.getByRole("link", { name: "Export" }));
    expect(JSON.parse(file.toString())).toMatchObject({
      format: 1,
      kind: "progress",
      parts: {
        "own:trainer/route": { done: true, wrong: 1, hints: 1 },
        "own:trainer/forged": { done: false, shown: true },
      },
    });
  });
});

test("a newcomer finds the path, starts its first lesson and leaves it", async ({ page }) => {
  await openApp(page);
  await button(page, "Learn").click();
  const path = page.getByRole("dialog", { name: "Learning path" });
  const listed =
    handover("lesson")
      .toString()
      .match(/^\S+: .*(?= \(\w+\)$)/gm) ?? [];
  await expect(path.locator(".card strong")).toHaveText(listed.map((l) => l.replace(/^\S+ /, "")));
  await button(path, /^Start: /).click();
  await expect(lesson(page).getByRole("heading", { level: 2 })).toBeFocused();
  await expect(lesson(page)).toContainText("Stop 1 of");
  await expect(page).toHaveURL(/flow=n3iwf-to-nr.*lesson=tour/);
  await button(lesson(page), "Leave the lesson").click();
  await expect(lesson(page)).toBeHidden();
  await expect(page).not.toHaveURL(/lesson=/);
  await page.goBack();
  await expect(lesson(page)).toContainText("Stop 1 of");
});

test("a trainer's link opens the same fault, and nothing on the page gives it away", async ({
  page,
  browser,
}) => {
  await openApp(page);
  await button(page, "Edit the flow file").click();
  await page.getByLabel("The flow in YAML").fill(readFileSync(LESSON, "utf8"));
  await button(page, "Run this flow").click();
  await button(page, /Start its lesson/).click();
  await part(page, "The handover fails").click();
  await button(lesson(page), "Show answer").click();
  await button(lesson(page), "Another fault").click();
  await button(lesson(page), "Hand out").click();
  const dialog = page.getByRole("dialog", { name: "Hand out" });
  await button(dialog, "Check the lesson").click();
  await expect(dialog).toContainText("every exercise has a solution");
  await expectAccessible(page);
  const link = await dialog.getByLabel("Text to copy").inputValue();
  expect(link).toMatch(/\?lesson=hidden&seed=2#s=1\./);

  const learner = await (await browser.newContext()).newPage();
  await learner.goto(link);
  await expect(outcome(learner)).toContainText("Verdict: fail");
  await expect(learner.getByRole("tab", { name: "Changes" })).toBeHidden();
  await expect(button(learner, /What if|Edit the flow file/)).toBeHidden();
  await learner.getByRole("tab", { name: "Steps" }).click();
  await expect(learner.getByRole("tabpanel")).toContainText("a check does not hold");
  await expect(learner.getByRole("tabpanel")).not.toContainText("Request type");
  expect(await offeredText(learner, "Mermaid")).not.toMatch(/edited/i);
  await expect(button(learner, "Link")).toBeHidden();
  await learner.keyboard.press("Escape");
  await learner.getByRole("tab", { name: "Message" }).click();
  await find(learner, "PDU SESSION ESTABLISHMENT REQUEST");
  await expect(rows(learner, /edited/)).toHaveCount(0);
  await pickIe(learner, "DNN");
  const label = "Missing from UL NAS TRANSPORT: Request type";
  await learner.getByLabel("The faulty IE").selectOption({ label });
  await button(lesson(learner), "Name this IE").click();
  await expect(said(learner)).toContainText("Right. UL NAS TRANSPORT was sent without Request");
  await learner.context().close();
});

test("a link to a part that is not there says so, and opens the flow", async ({ page }) => {
  await openApp(page, own("lesson=rout"));
  await expect(page.getByRole("alert")).toContainText('did you mean "route"?');
  await expect(outcome(page)).toContainText("Verdict: pass");
});

test("two tabs add to one record, and damaged storage loses nothing", async ({ page, context }) => {
  const other = await context.newPage();
  await openApp(page, own("lesson=forged"));
  await openApp(other, own("lesson=tour&stop=4"));
  await expect(part(page, "Tour, done")).toBeVisible();
  await page.evaluate((key) => {
    localStorage.setItem(key, '{"format": 1, "kind": "prog');
  }, STORED);
  await predict(page, "AUTHENTICATION FAILURE", "gNB");
  await expect(part(other, /, done$/)).toHaveText(["Tour", "2"]);
  const path = await openPath(other);
  const saved = await download(other, path.getByRole("link", { name: "Save what was set aside" }));
  expect(saved.toString()).toBe('{"format": 1, "kind": "prog\n');

  await path.getByLabel("Import…").setInputFiles(LESSON);
  await expect(path.getByRole("alert")).toContainText("lesson.yaml: line 1");
  await path.getByLabel("Import…").setInputFiles(fixture("progress-format-1.json"));
  await expect(part(page, /, done$/)).toHaveText(["Tour", "1", "2"]);
  await button(path, "Start afresh…").click();
  await button(path, "Yes, forget it all").click();
  await expect(part(page, /, done$/)).toHaveCount(0);
});

test.describe("in a sandboxed frame", () => {
  test.use({ expectedErrors: /autofocusing/ });

  test("an exercise works without storage", async ({ page, site }) => {
    const source = `attachment.html${own("embed=1&amp;lesson=forged")}`;
    const size = 'width="780" height="560"';
    await openHost(page, site, `<iframe sandbox="allow-scripts" ${size} src="${source}"></iframe>`);
    const frame = page.frameLocator("iframe");
    await predict(frame, "AUTHENTICATION FAILURE", "gNB");
    await expect(said(frame)).toContainText("Right.");
    const path = await openPath(frame);
    await expect(path).toContainText("This browser keeps no progress");
    await path.getByText("If nothing downloads").click();
    await expect(path.getByLabel("Text to copy")).toHaveValue(
      /trainer\/forged": \{\s+"done": true/,
    );
  });
});
