// The optimised site starts with a part of its program, and fetches the rest meanwhile.
import { firstUseBytes, isInPieces, REST, useFlow, withholdRest } from "../harness/download.ts";
import {
  askForNewSession,
  AT_REQUEST,
  button,
  flowIds,
  openTab,
  outcome,
  region,
} from "../harness/explorer.ts";
import { captureTab, drop, exported } from "../harness/files.ts";
import { expect, expectAccessible, test } from "../harness/index.ts";
import { linkTo, offeredText, SINGLE_FILE } from "../harness/sharing.ts";

/** Bytes of brotli, a little above what docs/performance.md gives. */
const BUDGET = { defaultFlow: 855_000, anyFlow: 935_000 };

test.skip(() => !isInPieces(), "a site built with --dev is not in pieces");

test("the default flow is usable within its budget", async ({ page }) => {
  expect(await firstUseBytes(page, "./")).toBeLessThanOrEqual(BUDGET.defaultFlow);
  const title = await page.title();
  await page.goto(SINGLE_FILE.href);
  await expect(page).toHaveTitle(title);
});

for (const id of flowIds()) {
  test(`${id} and its presets are usable within the budget`, async ({ page }) => {
    expect(await firstUseBytes(page, `./?flow=${id}`)).toBeLessThanOrEqual(BUDGET.anyFlow);
    await button(page, "What if…").click();
    const presets = page.getByRole("dialog").locator(".card");
    await expect(page.getByRole("dialog")).toContainText("For anything else");
    for (const preset of await presets.all()) {
      await preset.click();
      await button(page, "What if…").click();
      await expect(preset).toHaveAttribute("aria-current", "true");
    }
    await expect(page.locator("html")).not.toHaveAttribute("data-whole");
  });
}

test("a view waits for the rest, and the run goes on as it was", async ({ page }) => {
  const release = await withholdRest(page);
  await page.goto(`./${AT_REQUEST}`);
  await askForNewSession(page);
  await page.getByTitle("Choose a flow").click();
  await expect(page.getByRole("dialog").getByRole("status")).toHaveText("Loading…");
  release();
  await expect(page.getByRole("dialog").locator(".card")).toHaveCount(flowIds().length);
  await button(page, "Close").click();
  await expect(outcome(page)).toContainText("Verdict: fail");
  await button(page, "Reset").click();
  await expect(outcome(page)).toContainText("Verdict: pass");
});

test("a flow with other nodes runs once the rest is here", async ({ page }) => {
  await page.goto(`./${AT_REQUEST}`);
  await page.getByTitle("Choose a flow").click();
  await page
    .locator(".card", { hasText: /fallback/i })
    .first()
    .click();
  await expect(page).toHaveURL(/flow=[\w-]*fallback/);
  await expect(outcome(page)).toContainText("Invariants hold");
  await useFlow(page);
});

test("a file that is dropped early is opened when the rest comes", async ({ page }) => {
  const release = await withholdRest(page);
  await page.goto(`./${AT_REQUEST}`);
  await drop(page, "run.pcapng", exported("n3iwf-to-nr"));
  release();
  await expect(captureTab(page)).toBeVisible();
});

test("a link opens without the rest, though the address names another flow", async ({ page }) => {
  await withholdRest(page);
  const link = linkTo("wifi-to-epc", "--drop", "Modify Bearer Response#*");
  await page.goto(`./?flow=n3iwf-to-nr${link}`);
  await expect(page).toHaveURL(/flow=wifi-to-epc/);
  await expect(region(page, "Edits")).toContainText("Modify Bearer Response");
  await expect(await openTab(page, "Changes")).toContainText(/dropped/i);
  await expect(page.locator("html")).not.toHaveAttribute("data-whole");
});

test("a link to another flow that is pasted early opens when the rest comes", async ({ page }) => {
  const release = await withholdRest(page);
  await page.goto(`./${linkTo("n3iwf-to-nr")}`);
  await expect(page).toHaveURL(/flow=n3iwf-to-nr/);
  await page.evaluate((link) => (location.hash = link), linkTo("wifi-to-epc"));
  release();
  await expect(page).toHaveURL(/flow=wifi-to-epc/);
});

test.describe("when the rest cannot be had", () => {
  test.use({ expectedErrors: /Failed to load resource/ });

  const failures = [
    { answer: { status: 404 }, reason: /answered 404 for .*-rest\.wasm/ },
    { answer: { body: "<h1>Please log in</h1>" }, reason: /Its program is damaged/ },
  ];
  for (const { answer, reason } of failures) {
    test(`the page says ${reason.source}, keeps the edits and tries again`, async ({ page }) => {
      await page.route(REST, (route) => route.fulfill(answer));
      await page.goto(`./${AT_REQUEST}`);
      await askForNewSession(page);
      await drop(page, "run.pcapng", exported("n3iwf-to-nr"));
      await expect(page.getByRole("alert")).toContainText(reason);
      await button(page, "Dismiss").click();
      await button(page, "Share").click();
      await expect(page.getByRole("dialog").getByRole("alert")).toContainText(reason);
      await expectAccessible(page);

      await page.unroute(REST);
      await button(page, "Try again").click();
      expect(await offeredText(page, "Link")).toContain("#s=");
      await button(page, "Close").click();
      await expect(region(page, "Edits")).toContainText("Request type=1");
    });
  }
});
