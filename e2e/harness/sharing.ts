// The command, the Share dialog and host pages, as specs refer to them.
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";

import type { FrameLocator, Locator, Page } from "@playwright/test";

import { button } from "./explorer.ts";
import { expect } from "./index.ts";
import { DIST, type Site } from "./server.ts";

export const SINGLE_FILE = new URL("handover-explorer.html", DIST);

export const MERMAID = fileURLToPath(
  new URL("../node_modules/@mermaid-js/tiny/dist/mermaid.tiny.js", import.meta.url),
);

/** A scenario whose flow has markup in its title, a cell's name, a DNN and a step. */
export const MARKUP = fixture("format-1-own-flow.json");

export function fixture(name: string): string {
  return fileURLToPath(new URL(`../../engine/tests/fixtures/scenarios/${name}`, import.meta.url));
}

/** What `handover` prints. */
export function handover(...words: string[]): Buffer {
  const program = process.env.HANDOVER_CLI ?? "../target/debug/handover";
  return execFileSync(program, words, { maxBuffer: 1 << 28, stdio: "pipe" });
}

/** Opens the Share dialog if need be, and gives the details of one of its offers. */
export async function offer(scope: Page | FrameLocator, name: string): Promise<Locator> {
  const dialog = scope.getByRole("dialog", { name: "Share" });
  if (!(await dialog.isVisible())) await scope.getByRole("button", { name: "Share" }).click();
  await button(dialog, name).click();
  return dialog.getByRole("region", { name, exact: true });
}

export async function offeredText(scope: Page | FrameLocator, name: string): Promise<string> {
  const offered = await offer(scope, name);
  // A long text is not shown until it is asked for.
  await button(offered, "Select the text").click();
  return offered.getByLabel("Text to copy").inputValue();
}

export async function download(page: Page, link: Locator): Promise<Buffer> {
  const [file] = await Promise.all([page.waitForEvent("download"), link.click()]);
  return readFile(await file.path());
}

/** A file that the page's Share dialog offers. */
export async function exportAs(page: Page, format: string): Promise<Buffer> {
  const file = await download(page, (await offer(page, format)).getByRole("link"));
  await page.keyboard.press("Escape");
  return file;
}

/** Opens a page of someone else's beside the site. It has no policy and no CORS headers. */
export async function openHost(page: Page, site: Site, body: string): Promise<void> {
  const contentType = "text/html; charset=utf-8";
  await page.route(`${site.url}host`, (route) => route.fulfill({ contentType, body }));
  await page.route(`${site.url}attachment.html*`, (route) =>
    route.fulfill({ contentType, path: fileURLToPath(SINGLE_FILE) }),
  );
  await page.goto("./host");
}

export async function expectStep(scope: Page | FrameLocator, step: string): Promise<void> {
  await expect(scope.locator(".step-number")).toHaveText(`Step ${step}`);
}

/** The fragment of a link to what the command runs with these arguments. */
export function linkTo(...scenario: string[]): string {
  const link = handover("export", ...scenario, "--to", "link")
    .toString()
    .trim();
  return link.slice(link.indexOf("#"));
}
