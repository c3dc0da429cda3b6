import { AT_REQUEST, button, currentRow, openTab, pickIe, region } from "../harness/explorer.ts";
import { expect, expectAccessible, openApp, test } from "../harness/index.ts";

test("a term, a lane's head and an interface explain themselves to the pointer", async ({
  page,
}) => {
  await openApp(page, AT_REQUEST);
  const tip = page.getByRole("tooltip");
  await region(page, "Current step").getByText("PDU session", { exact: true }).hover();
  await expect(tip).toContainText("one data network in 5GS");
  await expect(tip).toBeInViewport({ ratio: 1 });
  await expectAccessible(page);

  await page.locator(".lane", { hasText: "SMF" }).hover();
  await expect(tip).toContainText("Session Management Function");
  await expect(tip).toContainText("PDN Gateway, control plane");

  await currentRow(page).getByText("Uu", { exact: true }).hover();
  await expect(tip).toContainText("The radio interface");

  await page.getByRole("heading", { name: "Handover Explorer" }).hover();
  await expect(tip).toBeHidden();
});

test("the keyboard goes round the terms, which are not in the tab order", async ({ page }) => {
  await openApp(page, AT_REQUEST);
  const tip = page.getByRole("tooltip");
  await expect(region(page, "Current step").locator(".term").first()).toBeVisible();
  await page.keyboard.press("g");
  await expect(page.locator(".term:focus")).toHaveAccessibleDescription(/User Equipment/);
  await page.keyboard.press("g");
  await expect(tip).toContainText("one data network in 5GS");
  await page.keyboard.press("Escape");
  await expect(tip).toBeHidden();
  await expect(page.getByRole("listbox", { name: "Sequence diagram" })).toBeFocused();

  const terms = (await openTab(page, "Steps")).locator(".term");
  await expect(terms.first()).toBeVisible();
  expect(await terms.evaluateAll((all) => all.filter((term) => term.tabIndex >= 0))).toEqual([]);
});

test.describe("on a touch screen", () => {
  test.use({ hasTouch: true });

  test("a tap explains a term, until the next tap", async ({ page }) => {
    await openApp(page, AT_REQUEST);
    const caption = region(page, "Current step");
    await caption.locator(".term", { hasText: "UE" }).tap();
    await expect(page.getByRole("tooltip")).toContainText("User Equipment");
    await caption.getByText("Step 3").tap();
    await expect(page.getByRole("tooltip")).toBeHidden();
  });
});

test("a cause says what its value means, and follows an edit", async ({ page }) => {
  await openApp(page, "?flow=wifi-to-epc&step=24");
  const editor = await pickIe(page, "Cause");
  await expect(editor).toContainText("has moved to 3GPP access");
  await editor.getByLabel("Named value").selectOption({ label: "Reactivation Requested (8)" });
  await expect(editor).toContainText("should ask for the connection again");
});

test("the glossary opens from the help, and is searched", async ({ page }) => {
  await openApp(page);
  await button(page, "Help").click();
  await button(page, "glossary").click();
  const sheet = page.getByRole("dialog", { name: "Glossary" });
  await expect(sheet.getByRole("heading", { name: "Interfaces" })).toBeAttached();
  const search = sheet.getByRole("searchbox");
  await expect(search).toBeFocused();
  await search.fill("5gsm 54");
  await expect(sheet.locator(".definition")).toHaveText([/PDU session does not exist/]);
  await expectAccessible(page);
  await search.fill("<b>nothing</b>");
  await expect(sheet).toContainText("No entry");
});
