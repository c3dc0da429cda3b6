// Links, scenario files and the trap screen.
import { readFileSync, writeFileSync } from "node:fs";
import { crc32, deflateRawSync } from "node:zlib";

import type { Page } from "@playwright/test";

import {
  askForNewSession,
  AT_REQUEST,
  button,
  currentRow,
  find,
  openTab,
  outcome,
  pickIe,
  region,
  rows,
} from "../harness/explorer.ts";
import { drop } from "../harness/files.ts";
import { expect, expectAccessible, openApp, test } from "../harness/index.ts";
import { addComment } from "../harness/review.ts";
import {
  download,
  expectStep,
  exportAs,
  fixture,
  handover,
  MARKUP,
  offer,
  offeredText,
} from "../harness/sharing.ts";

/** The fragment of a link around any JSON, as docs/sharing.md lays it out. */
function fragment(json: string): string {
  const body = deflateRawSync(json).toString("base64url");
  return `#s=1.${body}.${crc32(body).toString(16).padStart(8, "0")}`;
}

test("a link with three edits is short, and gives the same trace in a new profile", async ({
  page,
  browser,
}) => {
  await openApp(page, AT_REQUEST);
  await askForNewSession(page);
  await button(await pickIe(page, "S-NSSAI"), "Remove IE").click();
  await page.getByRole("button", { name: "Next event" }).click();
  await button(page, "Drop message").click();
  await expect(region(page, "Edits")).toContainText("3 edits");
  const place = await currentRow(page).getAttribute("aria-label");
  const link = await offeredText(page, "Link");
  await expectAccessible(page);
  const trace = await offeredText(page, "JSON");
  expect(link.length).toBeLessThan(500);

  const other = await (await browser.newContext()).newPage();
  await other.goto(link);
  await expect(region(other, "Edits")).toContainText("3 edits");
  await expect(currentRow(other)).toHaveAttribute("aria-label", place ?? "");
  expect(await offeredText(other, "JSON")).toBe(trace);
  expect(handover("export", link, "--to", "json").toString()).toBe(trace);
  await other.context().close();
});

test("the address bar holds the edits, and another link replaces them", async ({ page }) => {
  await openApp(page, AT_REQUEST);
  await askForNewSession(page);
  await expect(page).toHaveURL(/#s=/);
  await page.reload();
  await expect(outcome(page)).toContainText("Verdict: fail");
  await expectStep(page, "3");
  await page.evaluate((hash) => (location.hash = hash), fragment('{"flow":"n3iwf-to-nr"}'));
  await expect(outcome(page)).toContainText("Verdict: pass");
});

for (const mark of ["?", "#"]) {
  test(`a link of format 1 opens after ${mark}`, async ({ page }) => {
    const link = readFileSync(fixture("format-1.link"), "utf8").trim();
    await openApp(page, link.replace(/.*#/, mark));
    await expectStep(page, "3");
    await expect(region(page, "Edits").getByRole("checkbox", { checked: true })).toHaveCount(2);
    await expect(region(page, "Edits").getByRole("checkbox", { checked: false })).toHaveCount(1);
    await expect(page.locator(".lane")).toHaveText(["UE", "SS"]);
  });
}

test("a scenario file goes from the page to the command and back", async ({ page }, info) => {
  await openApp(page, AT_REQUEST);
  await askForNewSession(page);
  const path = info.outputPath("saved.json");
  const details = await offer(page, "Scenario file");
  const buffer = await download(page, details.getByRole("link", { name: "Download" }));
  writeFileSync(path, buffer);
  expect(handover("export", path, "--to", "json").toString()).toBe(await offeredText(page, "JSON"));

  await openApp(page, "?flow=nr-to-n3iwf");
  await page.getByTitle("Choose a flow").click();
  await page.getByLabel("Open a file…").setInputFiles(path);
  await expect(outcome(page)).toContainText("Verdict: fail");
  await expectStep(page, "3");
});

const whole = fragment('{"flow":"n3iwf-to-nr","step":"3"}');
for (const [link, message] of [
  [whole.slice(0, -12), "the link is cut short"],
  [whole.replace("1.", "1.A"), "the link is damaged"],
  [fragment(`{"flow":"n3iwf-to-nr"${" ".repeat(5 << 20)}}`), "inflates past the limit"],
] as const) {
  test(`${message}: a message and the flow picker`, async ({ page }) => {
    await openApp(page, link);
    const picker = page.getByRole("dialog", { name: "Flows" });
    await expect(picker).toContainText(message);
    await picker.locator(".card").last().click();
    await expect(outcome(page)).toContainText("Verdict");
  });
}

test("what no longer applies is named, and the rest of the link is used", async ({ page }) => {
  const edits = [{ drop: "ATTACH REQUEST" }, { edit: "UL NAS TRANSPORT/Request type=1" }];
  await openApp(page, fragment(JSON.stringify({ flow: "n3iwf-to-nr", set: { gone: "1" }, edits })));
  await expect(page.getByRole("alert")).toContainText('unknown parameter "gone"');
  await expect(page.getByRole("alert")).toContainText("Drop 'ATTACH REQUEST' has no effect");
  await expect(region(page, "Edits")).toContainText("2 edits");
  await expect(outcome(page)).toContainText("Verdict: fail");
});

test("a flow travels in its link, and its markup stays text on screen and paper", async ({
  page,
}) => {
  await openApp(page, handover("export", MARKUP, "--to", "link").toString().trim());
  await expect(page.getByTitle("Choose a flow")).toContainText("<script>alert(1)</script>");
  await rows(page, "RRCSetupRequest").click();
  await expect(region(page, "Current step")).toContainText("<img src=x onerror=alert(1)>");
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await expect(page.locator(".printed")).toContainText("<img src=x>");
  await expect(page.locator("body :is(b, i, u, img, script)")).toHaveCount(0);
});

async function makeItPanic(page: Page): Promise<void> {
  // Leptos panics when the browser refuses it an element.
  await page.evaluate(() => {
    document.createElement = () => {
      Reflect.deleteProperty(document, "createElement");
      throw new Error("refused");
    };
  });
  await page.getByRole("button", { name: "Help" }).click();
  await expect(page.getByRole("heading")).toHaveText("Handover Explorer has stopped");
}

test.describe("when the program stops", () => {
  test.use({ expectedErrors: /./ });

  test("after a panic, the page says so and gives the scenario back", async ({ page }) => {
    await openApp(page, AT_REQUEST);
    await askForNewSession(page);
    await makeItPanic(page);
    await expect(page.locator("pre")).toContainText("panicked");
    await expectAccessible(page);
    await page.getByRole("link", { name: "Open it again" }).click();
    await expect(outcome(page)).toContainText("Verdict: fail");
  });

  for (const name of ["format-1-comments.json", "format-1-own-flow.json"]) {
    test(`its link alone brings back all of ${name}, and what was added`, async ({
      page,
      browser,
    }) => {
      await openApp(page);
      await drop(page, name, readFileSync(fixture(name)));
      await expect(page).toHaveURL(/#s=/);
      await find(page, "RRCSetupRequest");
      await openTab(page, "Message");
      await button(page, "Drop message").click();
      await addComment(page, "Written just before the trap.", { author: "Reviewer A" });
      const before = (await exportAs(page, "Scenario file")).toString();
      expect(before).toMatch(/RRCSetupRequest[^]*just before the trap/);
      await makeItPanic(page);

      // Another browser has neither the comments nor the draft in its storage.
      const elsewhere = await browser.newPage();
      const { search, hash } = new URL(await page.getByLabel("Link to your scenario").inputValue());
      await openApp(elsewhere, search + hash);
      expect((await exportAs(elsewhere, "Scenario file")).toString()).toBe(before);
      await elsewhere.close();
    });
  }

  test("a trap without a panic is noticed too", async ({ page }) => {
    await openApp(page, AT_REQUEST);
    await page.evaluate(() => {
      reportError(new WebAssembly.RuntimeError("memory access out of bounds"));
    });
    await expect(page.locator("pre")).toHaveText("memory access out of bounds");
    await expect(page.getByLabel("Link to your scenario")).toHaveValue(/step=3#s=1\./);
  });
});
