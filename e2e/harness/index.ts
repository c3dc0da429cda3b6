// What every spec imports in place of "@playwright/test".
import { AxeBuilder } from "@axe-core/playwright";
import { test as base, expect, type Page } from "@playwright/test";

import { serveDist, type Site } from "./server.ts";

export { expect };

interface TestFixtures {
  /** For a test that provokes console errors: `test.use({ expectedErrors: /404/ })`. */
  expectedErrors: RegExp | undefined;
  /** Console errors, uncaught exceptions and requests to other hosts. Any one fails the test. */
  problems: string[];
}

export const test = base.extend<TestFixtures, { site: Site }>({
  site: [
    async ({}, use) => {
      const site = await serveDist();
      await use(site);
      site.close();
    },
    { scope: "worker" },
  ],

  baseURL: async ({ site }, use) => {
    await use(site.url);
  },

  expectedErrors: [undefined, { option: true }],

  problems: [
    async ({ context, site, expectedErrors }, use) => {
      const problems: string[] = [];
      const noteError = (text: string): void => {
        if (!expectedErrors?.test(text)) problems.push(`error: ${text}`);
      };
      context.on("console", (message) => {
        if (message.type() === "error") noteError(message.text());
      });
      context.on("weberror", (error) => {
        noteError(error.error().message);
      });
      await context.route(
        (url) => url.protocol.startsWith("http") && url.origin !== new URL(site.url).origin,
        async (route) => {
          problems.push(`request to another host: ${route.request().url()}`);
          await route.abort();
        },
      );
      await use(problems);
      expect(problems).toEqual([]);
    },
    { auto: true },
  ],
});

/** Opens the site, with a query such as "?flow=n3iwf-to-nr", and waits for the whole program. */
export async function openApp(page: Page, query = ""): Promise<void> {
  await page.goto(`./${query}`);
  await expect(page.locator("#loader-status")).toHaveText([]);
  await expect(page.locator("html")).toHaveAttribute("data-whole");
}

/** Fails on anything that axe finds in the page as it stands. */
export async function expectAccessible(page: Page): Promise<void> {
  // axe would fetch the style sheets again, which adds nothing for a page of one origin.
  const { violations } = await new AxeBuilder({ page }).options({ preload: false }).analyze();
  const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  expect(found).toEqual([]);
}
