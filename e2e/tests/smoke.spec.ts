import { expect, expectAccessible, openApp, test } from "../harness/index.ts";

test("the program starts under a sub-path, a strict policy and the wrong MIME type", async ({
  page,
}) => {
  const download = page.waitForResponse(/\.wasm$/);
  await openApp(page);

  expect((await download).headers()["content-type"]).toBe("application/octet-stream");
  await expect(page.getByRole("heading", { name: "Handover Explorer" })).toBeVisible();
  await expectAccessible(page);
});
