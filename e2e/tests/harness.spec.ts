// The guard that every other test relies on does notice what it should.
import { expect, openApp, test } from "../harness/index.ts";
import { serveDist } from "../harness/server.ts";

test("a console error and an uncaught exception are problems", async ({ page, problems }) => {
  await openApp(page);
  await page.evaluate(() => {
    console.error("logged");
    reportError(new Error("thrown"));
  });
  await expect.poll(() => problems).toEqual(["error: logged", "error: thrown"]);
  problems.length = 0;
});

test("a request to another origin is stopped and is a problem", async ({ page, problems }) => {
  const other = await serveDist();
  try {
    await expect(page.goto(other.url)).rejects.toThrow("ERR_FAILED");
  } finally {
    other.close();
  }
  expect(problems.splice(0)).toEqual([`request to another host: ${other.url}`]);
});
