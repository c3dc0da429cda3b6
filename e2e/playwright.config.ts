import { defineConfig } from "@playwright/test";

export default defineConfig({
  testDir: "tests",
  forbidOnly: process.env.CI !== undefined,
  fullyParallel: true,
  workers: 2,
  reporter: "list",
  // Generous, for an unoptimised build on a busy machine: no test here measures time.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: {
    // The system's browser, which `cargo xtask` finds: Playwright downloads none.
    launchOptions: { executablePath: process.env.HANDOVER_CHROMIUM ?? "/usr/bin/chromium" },
    screenshot: "only-on-failure",
    viewport: { width: 1440, height: 900 },
  },
});
