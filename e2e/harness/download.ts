// What a visit downloads before its flow can be used.
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { brotliCompress } from "node:zlib";

import { expect, type Page, type Response } from "@playwright/test";

import { button, currentRow, openTab, region } from "./explorer.ts";
import { DIST } from "./server.ts";

/** The piece that the page fetches once its first flow is drawn. */
export const REST = "**/*-rest.wasm";

/** Whether dist/ is an optimised site. One built with `--dev` has its program in one file. */
export function isInPieces(): boolean {
  return readFileSync(new URL("index.html", DIST), "utf8").includes("data-pieces");
}

/** Keeps the rest of the program from the page, until the function given back is called. */
export async function withholdRest(page: Page): Promise<() => void> {
  let release = (): void => undefined;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route(REST, async (route) => {
    await released;
    await route.continue();
  });
  return release;
}

/** Steps through the flow on show, inspects a message, edits it and sees the run change. */
export async function useFlow(page: Page): Promise<void> {
  await expect(currentRow(page)).toHaveCount(1);
  await button(page, "Last event").click();
  for (const tab of ["Nodes", "Why", "Steps", "Message"]) {
    await expect(await openTab(page, tab)).not.toContainText("Loading…");
  }
  const drop = button(page, "Drop message");
  while (!(await drop.isVisible())) await button(page, "Previous event").click();
  await expect(page.getByRole("treeitem").first()).toBeVisible();
  await drop.click();
  await expect(region(page, "Edits").getByRole("listitem")).toHaveCount(1);
  await expect(await openTab(page, "Changes")).toContainText(/dropped/i);
}

/** Brotli at its highest quality takes seconds, and most files are the same for every flow. */
const sizes = new Map<string, number>();

async function compressedSize(response: Response): Promise<number> {
  const name = new URL(response.url()).pathname;
  const size = sizes.get(name) ?? (await promisify(brotliCompress)(await response.body())).length;
  sizes.set(name, size);
  return size;
}

/**
 * The brotli size of every response that the page has had by the time `useFlow` is done. The rest
 * of the program is withheld meanwhile, so whatever is not counted was not there to be used.
 */
export async function firstUseBytes(page: Page, url: string): Promise<number> {
  const responses: Response[] = [];
  page.on("response", (response) => responses.push(response));
  await withholdRest(page);
  await page.goto(url);
  await useFlow(page);
  let sum = 0;
  for (const response of responses) sum += await compressedSize(response);
  return sum;
}
