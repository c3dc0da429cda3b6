// The parts of the page, as specs refer to them.
import { readdirSync } from "node:fs";

import type { Locator, Page } from "@playwright/test";

import { expect } from "./index.ts";

/** Test case 11.8.2 at its step 3, where the UE asks for its existing PDU session. */
export const AT_REQUEST = "?flow=n3iwf-to-nr&step=3";

/** The ids of the built-in flows. */
export function flowIds(): string[] {
  const files = readdirSync(new URL("../../flows", import.meta.url));
  return files.filter((name) => name.endsWith(".yaml")).map((name) => name.replace(/\.yaml$/, ""));
}

/** The rows of the diagram that are in the page, which are those in or near the view. */
export function rows(page: Page, name: string | RegExp = ""): Locator {
  return page.getByRole("listbox", { name: "Sequence diagram" }).getByRole("option", { name });
}

export function currentRow(page: Page): Locator {
  return rows(page).and(page.locator("[aria-selected=true]"));
}

export function button(scope: Page | Locator, name: string | RegExp): Locator {
  return scope.getByRole("button", { name, exact: true });
}

export function region(page: Page, name: string): Locator {
  return page.getByRole("region", { name, exact: true });
}

export function outcome(page: Page): Locator {
  return page.getByRole("group", { name: "Outcome" });
}

export async function openTab(page: Page, name: string): Promise<Locator> {
  await page.getByRole("tab", { name }).click();
  return page.getByRole("tabpanel", { name });
}

/** Picks an IE of the current message, and gives its editor. */
export async function pickIe(page: Page, name: string): Promise<Locator> {
  await page.getByRole("treeitem", { name }).first().click();
  const editor = region(page, "IE editor");
  await expect(editor.getByRole("heading")).toContainText(name);
  return editor;
}

/** Turns the handover at `AT_REQUEST` into a request for a new session. */
export async function askForNewSession(page: Page): Promise<void> {
  const editor = await pickIe(page, "Request type");
  await editor.getByLabel("Named value").selectOption({ label: "initial request (1)" });
  await expect(outcome(page)).toContainText("Verdict: fail");
}

/** Opens the view options, lets `choose` use them, and closes them. */
export async function setView(
  page: Page,
  choose: (options: Locator) => Promise<void>,
): Promise<void> {
  await button(page, "View").click();
  const options = page.getByRole("dialog", { name: "View" });
  await choose(options);
  await button(options, "Close").click();
}

/** Goes to the next event that the search finds. */
export async function find(page: Page, query: string): Promise<void> {
  await page.getByRole("searchbox").fill(query);
  await page.getByRole("searchbox").press("Enter");
}
