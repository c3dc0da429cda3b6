// Dropped test cases and flows, and pasted hex.
import { readFileSync } from "node:fs";

import { button, currentRow, outcome, region } from "../harness/explorer.ts";
import { drop } from "../harness/files.ts";
import { expect, expectAccessible, openApp, test } from "../harness/index.ts";

function source(path: string): Buffer {
  return readFileSync(new URL(`../../${path}`, import.meta.url));
}

test("a test case is shown as written, with its findings", async ({ page }) => {
  const correct = source("engine/tests/it/documents/correct.txt").toString();
  const text = correct.replaceAll("|", "\t").replaceAll("¶", "\n");
  await openApp(page);
  await drop(page, "case.txt", Buffer.from(text));
  await expect(page.getByTitle("Choose a flow")).toContainText("as written, not executed");
  await expect(page.getByRole("tab")).toHaveText(["Test case", "Steps", "Review"]);
  const tab = page.getByRole("tabpanel", { name: "Test case" });
  await expect(tab).toContainText("No findings");

  await drop(page, "case.txt", Buffer.from(text.replace("ACCEPT", "ACEPT")));
  await expect(outcome(page)).toContainText("finding");
  await button(tab, "Step 6").first().click();
  await expect(currentRow(page)).toHaveAccessibleName(/DL NAS TRANSPORT/);
  await expectAccessible(page);
});

test("a dropped flow is run, and a broken one is refused with its place", async ({ page }) => {
  await openApp(page, "?flow=n3iwf-to-nr");
  await drop(page, "broken.yaml", Buffer.from("format: 1\nid: [\n"));
  await expect(page.getByRole("alert")).toContainText(/broken\.yaml: line \d/);
  await drop(page, "mine.yaml", source("flows/wifi-to-epc.yaml"));
  await expect(page).toHaveURL(/flow=wifi-to-epc/);
});

test("pasted hex gives the IE tree and the bytes", async ({ page }) => {
  await openApp(page);
  await button(page, "Decode hex").click();
  const tab = page.getByRole("tabpanel", { name: "Decode" });
  const box = tab.getByLabel("Hex to decode");
  await expect(box).toBeFocused();
  await tab.getByLabel("Protocol").selectOption("nas-5gs");
  // A REGISTRATION REJECT with cause #3 (TS 24.501 8.2.9), as Wireshark dumps it.
  await box.fill("0000   7e 00 44 03                                       ~.D.");
  await expect(tab.getByRole("treeitem").first()).toContainText("REGISTRATION REJECT");
  await tab.getByRole("treeitem", { name: /5GMM cause.*illegal UE/i }).click();
  await expect(region(page, "Bytes").locator(".octet.lit")).toHaveText(["03"]);
  await expectAccessible(page);

  await box.fill("7e 00 4g");
  await expect(tab.getByRole("alert")).toContainText("hex");
  await expect(tab.getByRole("tree")).toHaveCount(0);
});
