import {
  askForNewSession,
  AT_REQUEST,
  button,
  currentRow,
  openTab,
  outcome,
  region,
  rows,
  setView,
} from "../harness/explorer.ts";
import { expect, expectAccessible, openApp, test } from "../harness/index.ts";

test("from the landing page, one click breaks a handover and two more say why", async ({
  page,
}) => {
  await openApp(page);
  await expect(outcome(page)).toContainText("Verdict: pass");

  await button(page, /"initial request"/)
    .first()
    .click();
  await expect(outcome(page)).toContainText("broken");
  const changes = page.getByRole("tabpanel", { name: "Changes" });
  await expect(changes).toContainText("First divergence");
  await changes.locator(".change.added").getByRole("button").first().click();
  const why = await openTab(page, "Why");
  await expect(why).toContainText(/TS \d\d\.\d{3}/);
  await expect(why.getByRole("listitem").last()).toContainText("Your edit");
});

test("the URL follows the flow and the step, and Back returns", async ({ page }) => {
  await openApp(page, AT_REQUEST);
  await rows(page, /gNB → AMF$/)
    .last()
    .click();
  await expect(page).toHaveURL(/\?flow=n3iwf-to-nr&event=\d+$/);
  await page.getByTitle("Choose a flow").click();
  await page.getByRole("dialog").locator(".card[aria-current=false]").first().click();
  await expect(page).not.toHaveURL(/flow=n3iwf-to-nr/);

  await page.goBack();
  await expect(currentRow(page)).toHaveAccessibleName(/gNB → AMF$/);
  await page.goBack();
  await expect(page).toHaveURL(/\?flow=n3iwf-to-nr&step=3$/);
  await expect(currentRow(page)).toHaveAccessibleName(/^3, /);
});

test("a flow has its edits still when the user comes back to it", async ({ page }) => {
  await openApp(page, AT_REQUEST);
  await askForNewSession(page);
  await page.getByTitle("Choose a flow").click();
  await page.getByRole("dialog").locator(".card[aria-current=false]").first().click();
  await expect(region(page, "Edits")).toContainText("No edits");
  await page.goBack();
  await expect(outcome(page)).toContainText("Verdict: fail");
});

test("an unknown flow or step in the URL is named", async ({ page }) => {
  await openApp(page, "?flow=n3iwf-to-rn");
  await expect(page.getByRole("dialog", { name: "Flows" })).toContainText(
    'did you mean "n3iwf-to-nr"',
  );
  await openApp(page, "?flow=n3iwf-to-nr&step=<b>99");
  await expect(page.getByRole("alert")).toHaveText("This run has no step <b>99.");
});

test("the keyboard alone edits an IE, looks at the result and resets", async ({ page }) => {
  await openApp(page, AT_REQUEST);
  await page.keyboard.press("ArrowRight");
  await expect(currentRow(page)).toHaveAccessibleName(/gNB → AMF$/);
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("tree")).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("Named value")).toBeFocused();
  await page.keyboard.press("ArrowUp");
  await expect(outcome(page)).toContainText("Verdict: fail");
  await expect(page.getByLabel("Named value")).toBeFocused();

  await page.keyboard.press("Escape");
  await expect(page.getByRole("listbox")).toBeFocused();
  await page.keyboard.press("4");
  await expect(page.getByRole("tabpanel")).toContainText("First divergence");
  await page.keyboard.press("r");
  await expect(outcome(page)).toContainText("Verdict: pass");
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog", { name: "Help" })).toContainText("Play or pause");
});

test("presentation mode gives the diagram the screen, larger", async ({ page }) => {
  await openApp(page, AT_REQUEST);
  const height = async () => (await currentRow(page).boundingBox())?.height ?? 0;
  const before = await height();
  await button(page, "Presentation mode").click();
  await expect(page.getByRole("complementary")).toHaveCount(0);
  await expect.poll(height).toBeGreaterThan(before * 1.2);
  await page.keyboard.press("Escape");
  await expect(page.getByRole("complementary")).toBeVisible();
});

for (const [width, height] of [
  [800, 600],
  [820, 1180],
] as const) {
  test(`at ${width}x${height} an IE can be edited with the diagram in sight`, async ({ page }) => {
    await page.setViewportSize({ width, height });
    await openApp(page, AT_REQUEST);
    await askForNewSession(page);
    for (const part of [
      currentRow(page),
      region(page, "Current step"),
      button(page, "Reset"),
      button(page, "What if…"),
      button(page, "Help"),
    ]) {
      await expect(part).toBeInViewport({ ratio: 0.6 });
    }
  });
}

test("nothing moves by itself where motion is to be reduced", async ({ page }) => {
  await openApp(page, AT_REQUEST);
  const animations = () => page.evaluate(() => document.getAnimations().length);
  await button(page, "Play").click();
  await expect.poll(animations).toBeGreaterThan(0);
  await page.emulateMedia({ reducedMotion: "reduce" });
  await expect(button(page, "Pause")).toBeVisible();
  expect(await animations()).toBe(0);
});

test("the chosen theme outlasts a reload", async ({ page }) => {
  await openApp(page);
  await setView(page, (options) => button(options, "Dark").click());
  await page.reload();
  await expect(page.locator(".explorer")).toHaveCSS("background-color", "rgb(20, 23, 29)");
});

for (const colorScheme of ["light", "dark"] as const) {
  test.describe(`axe, in the ${colorScheme} theme,`, () => {
    test.use({ colorScheme });

    test("finds nothing in any tab", async ({ page }) => {
      await openApp(page, AT_REQUEST);
      await askForNewSession(page);
      for (const tab of ["Message", "Nodes", "Why", "Changes", "Steps", "Review"]) {
        await openTab(page, tab);
        await expectAccessible(page);
      }
    });

    test("finds nothing in any dialog", async ({ page }) => {
      await openApp(page, AT_REQUEST);
      for (const key of ["f", "w", "v", "e", "?"]) {
        await page.keyboard.press(key);
        await expect(page.getByRole("dialog")).toBeVisible();
        await expectAccessible(page);
        await button(page, "Close").click();
      }
    });
  });
}
