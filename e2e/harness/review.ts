// The Review tab, as specs refer to it.
import type { Locator, Page } from "@playwright/test";

import { button, openTab } from "./explorer.ts";
import { expect } from "./index.ts";

export function reviewTab(page: Page): Locator {
  return page.getByRole("tabpanel", { name: "Review" });
}

export async function openPart(page: Page, name: string): Promise<Locator> {
  const tab = await openTab(page, "Review");
  await button(tab.getByRole("group", { name: "Parts of the review" }), name).click();
  return tab;
}

export function comments(page: Page, hasText = ""): Locator {
  return reviewTab(page).getByRole("article").filter({ hasText });
}

export interface Writing {
  kind?: string;
  author?: string;
  /** The label of a place other than the current one. */
  on?: string;
}

export async function addComment(page: Page, text: string, how: Writing = {}): Promise<void> {
  const form = (await openPart(page, "Comments")).getByRole("form", { name: "New comment" });
  if (how.on !== undefined) await form.getByRole("combobox").first().selectOption(how.on);
  if (how.kind !== undefined) await form.getByLabel("Kind").selectOption(how.kind);
  if (how.author !== undefined) await form.getByLabel("Your name").fill(how.author);
  await form.getByLabel("Text").fill(text);
  await button(form, "Add comment").click();
  await expect(form.getByLabel("Text")).toHaveValue("");
}

export async function editComment(page: Page, old: string, text: string): Promise<void> {
  await button(comments(page, old), "Edit").click();
  const form = page.getByRole("form", { name: "Changed comment" });
  await form.getByLabel("Text").fill(text);
  await button(form, "Save").click();
  await expect(form).toBeHidden();
}

/** The file that Merge offers for someone else. */
export async function ownFile(page: Page): Promise<string> {
  return (await openPart(page, "Merge")).getByLabel("Text to copy").inputValue();
}

export async function mergeFile(page: Page, text: string): Promise<void> {
  const file = { name: "theirs.json", mimeType: "application/json", buffer: Buffer.from(text) };
  await (await openPart(page, "Merge")).getByLabel("Merge a file…").setInputFiles(file);
}

export async function reportText(page: Page): Promise<string> {
  return (await openPart(page, "Report")).getByLabel("Text to copy").inputValue();
}

/** Lays the page out for paper, and gives what is on it. */
export async function onPaper(page: Page): Promise<Locator> {
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await page.emulateMedia({ media: "print" });
  return page.locator(".printed");
}
