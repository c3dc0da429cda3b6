// When the program cannot start, the page says why.
import { expect, test } from "../harness/index.ts";
import { DIST, STRICT_POLICY } from "../harness/server.ts";

test.use({ expectedErrors: /./ });

test("a missing program", async ({ page }) => {
  await page.route("**/*.wasm", (route) => route.fulfill({ status: 404, body: "Not found" }));
  await page.goto("./");
  await expect(page.getByRole("alert")).toContainText(/answered 404 for .*\.wasm/);
});

test("a login page in place of the program", async ({ page }) => {
  await page.route("**/*.wasm", (route) => route.fulfill({ body: "<h1>Please log in</h1>" }));
  await page.goto("./");
  await expect(page.getByRole("alert")).toContainText("Its program is damaged");
});

test("missing bindings", async ({ page }) => {
  await page.route("**/handover-app*.js", (route) => route.abort());
  await page.goto("./");
  await expect(page.getByRole("alert")).toContainText("One of its scripts did not load");
});

test("a policy that forbids wasm", async ({ page, site }) => {
  const policy = STRICT_POLICY.replace(" 'wasm-unsafe-eval'", "");
  await page.route(site.url, async (route) => {
    const headers = { "Content-Security-Policy": policy, "Content-Type": "text/html" };
    await route.fulfill({ response: await route.fetch(), headers });
  });
  await page.goto("./");
  await expect(page.getByRole("alert")).toContainText("must have 'wasm-unsafe-eval'");
});

test("a browser without WebAssembly", async ({ page }) => {
  await page.addInitScript(() => Reflect.deleteProperty(globalThis, "WebAssembly"));
  await page.goto("./");
  await expect(page.getByRole("alert")).toContainText("This browser has no WebAssembly");
});

test("a sandboxed frame on a host without CORS headers", async ({ page, site }) => {
  await page.route(`${site.url}host`, (route) =>
    route.fulfill({ contentType: "text/html", body: '<iframe sandbox="allow-scripts" src="./">' }),
  );
  await page.goto("./host");
  await expect(page.frameLocator("iframe").getByRole("alert")).toContainText("sandboxed frame");
});

test("the site opened from a file", async ({ page }) => {
  await page.goto(new URL("index.html", DIST).href);
  await expect(page.getByRole("alert")).toContainText("opened from a file");
});
