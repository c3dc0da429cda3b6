// Captures in the page.
import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import type { Locator, Page } from "@playwright/test";

import {
  askForNewSession,
  AT_REQUEST,
  button,
  currentRow,
  outcome,
  region,
  rows,
} from "../harness/explorer.ts";
import { captureTab, chooseFile, drop, exported, pcap } from "../harness/files.ts";
import { expect, expectAccessible, openApp, test } from "../harness/index.ts";

const FLOW = "n3iwf-to-nr";
const NEW_SESSION = ["--edit", "UL NAS TRANSPORT/Request type=1"];
const UNKNOWN_SESSION = ["--preset", "unknown-session-without-dnn"];

/** IPv4 and UDP from 192.0.2.1 to 192.0.2.2, and a PFCP Heartbeat Request (TS 29.244 7.4.2.1). */
const HEARTBEAT =
  "4500002c0000000040110000c0000201c0000202" +
  "2265226500180000" +
  "2001000c0000010000600004e0000000";
/** A 5GS REGISTRATION REJECT with cause #3 (TS 24.501 8.2.9). */
const REGISTRATION_REJECT = "7e004403";

async function open(page: Page, bytes: Buffer): Promise<Locator> {
  await openApp(page, AT_REQUEST);
  await drop(page, "mine.pcapng", bytes);
  await expect(page.getByTitle("Choose a flow")).toHaveText("mine.pcapng");
  return captureTab(page);
}

function lanes(page: Page): Locator {
  return page.getByRole("group", { name: "Nodes" }).locator(".lane");
}

test("a dropped capture is shown read-only, and is sent nowhere", async ({ page }) => {
  await openApp(page, AT_REQUEST);
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  await drop(page, "<b>run.gz", gzipSync(exported(FLOW)));
  await expect(page.getByTitle("Choose a flow")).toHaveText("<b>run.gz");
  await expect(currentRow(page)).toHaveAccessibleName(/^#\d+, /);
  await expect(page.getByRole("tab")).toHaveText(["Message", "Capture"]);
  await expect(region(page, "Network map").or(region(page, "Edits"))).toHaveCount(0);
  await expect(button(page, /What if|Edit the flow/)).toHaveCount(0);
  await expectAccessible(page);

  await rows(page).nth(1).click();
  await expect(page.getByRole("treeitem").first()).toBeVisible();
  await expect(button(page, /Edit hex|Drop message/)).toHaveCount(0);
  expect(requests.filter((url) => !url.endsWith(".svg"))).toEqual([]);
  await page.goBack();
  await expect(outcome(page)).toContainText("Verdict: pass");
  await expect(page.getByRole("tab")).toHaveCount(6);
});

test("a flow's own capture does not diverge from it", async ({ page }) => {
  const tab = await open(page, exported(FLOW));
  await tab.getByLabel("Hold against").selectOption(FLOW);
  await expect(outcome(page)).toContainText("No divergence");
  await expect(page.getByRole("tab")).toHaveText(["Message", "Capture", "Steps"]);
});

test("the divergence is at the edit, and each departure leads to its row", async ({ page }) => {
  const tab = await open(page, exported(FLOW, ...UNKNOWN_SESSION));
  await tab.getByLabel("Hold against").selectOption(FLOW);
  await expect(currentRow(page)).toHaveAccessibleName(/UL NAS TRANSPORT/);
  await expect(currentRow(page)).toHaveClass(/changed/);
  const departures = tab.locator(".departure");
  await expect(departures.first()).toContainText("PDU session ID");
  await expect(departures.locator(".badge", { hasText: "extra" }).first()).toBeVisible();
  await expectAccessible(page);

  const refused = departures.filter({ has: page.locator(".badge.bad") }).first();
  await refused.getByRole("button").click();
  await expect(currentRow(page)).toHaveAccessibleName(/Payload was not forwarded failure/);
});

test("a capture can be held against the user's own what-if", async ({ page }) => {
  await openApp(page, AT_REQUEST);
  await askForNewSession(page);
  await drop(page, "mine.pcapng", exported(FLOW, ...NEW_SESSION));
  const against = captureTab(page).getByLabel("Hold against");
  await against.selectOption(FLOW);
  await expect(outcome(page)).toContainText("departure");
  await against.selectOption({ index: 1 });
  await expect(outcome(page)).toContainText("No divergence");
});

test("lanes are renamed and merged, and a name in use is refused", async ({ page }) => {
  const tab = await open(page, exported(FLOW));
  const rename = async (lane: string, name: string): Promise<void> => {
    await tab.getByLabel(`Name of lane ${lane}`, { exact: true }).fill(name);
    await page.keyboard.press("Enter");
  };
  await rename("AMF", "<i>Core");
  await expect(lanes(page).filter({ hasText: "<i>Core" })).toHaveCount(1);
  await rename("gNB", "<i>Core");
  await expect(tab.getByRole("alert")).toContainText('there is a lane "<i>Core" already');

  const before = await lanes(page).count();
  await tab.getByLabel("Merge lane").selectOption("N3IWF");
  await tab.getByLabel("Into lane").selectOption("gNB");
  await button(tab, "Merge").click();
  await expect(lanes(page)).toHaveCount(before - 1);
  await expect(lanes(page).filter({ hasText: "N3IWF" })).toHaveCount(0);
  await expect(tab.getByLabel("Into lane")).toHaveValue("UE");
});

test("heartbeats are hidden at first", async ({ page }) => {
  const tab = await open(page, pcap(101, [HEARTBEAT]));
  await expect(tab).toContainText("There is no signalling to show");
  await tab.getByLabel("Show heartbeats (1 hidden)").check();
  await expect(rows(page)).toHaveAccessibleName(/Heartbeat Request.*heartbeat/);
});

test("a user link type takes a protocol, and a reject is marked and explained", async ({
  page,
}) => {
  await openApp(page);
  await drop(page, "user.pcap", pcap(147, ["ffffffff"]));
  await expect(page.getByRole("alert")).toContainText("does not say what its frames hold");
  const protocol = page.getByLabel("Protocol of the user link type");
  await expectAccessible(page);
  await protocol.selectOption("ngap");
  await expect(currentRow(page)).toHaveAccessibleName(/unreadable/);

  await drop(page, "nas.pcap", pcap(147, ["7e0043", REGISTRATION_REJECT]));
  await expect(protocol).toHaveValue("");
  await protocol.selectOption("nas-5gs");
  await expect(protocol).toHaveValue("nas-5gs");
  await button(outcome(page), "1 rejected").click();
  await expect(currentRow(page)).toHaveAccessibleName(/^#2, .*REGISTRATION REJECT.*rejected/);
  await expect(region(page, "Current step")).toContainText(/illegal UE/i);
});

test("a cut file shows what came before the cut, and says so", async ({ page }) => {
  const whole = exported(FLOW);
  const tab = await open(page, whole.subarray(0, (whole.length >> 1) | 1));
  await expect(tab).toContainText("frames before that are read");
  await expect(outcome(page)).toContainText("1 notice");
  await expect(currentRow(page)).toBeVisible();
  await tab.getByLabel("Hold against").selectOption(FLOW);
  await expect(tab.locator(".departure .badge").first()).toHaveText("missing");
  await expect(outcome(page)).toContainText("1 notice");
});

test("a file that is refused is named with the cause, and the flow stays", async ({
  page,
}, info) => {
  await openApp(page, AT_REQUEST);
  const alert = page.getByRole("alert");
  await drop(page, "air.pcap", pcap(105, ["0000"]));
  await expect(alert).toContainText(/air\.pcap: .*105.* is not one that can be read/);
  await drop(page, "noise.bin", Buffer.from([0, 0, 1, 2, 3]));
  await expect(alert).toContainText("noise.bin: this is not a pcap or pcapng file");

  const huge = info.outputPath("huge.pcap");
  writeFileSync(huge, pcap(1, []));
  truncateSync(huge, 600 << 20);
  await chooseFile(page, huge);
  await expect(alert).toContainText("over the limit of 512 MiB");
  await expect(alert).toContainText("tshark -r");
  await expect(outcome(page)).toContainText("Verdict: pass");
  truncateSync(huge);
});

test("a long file shows progress, leaves the page working and can be cancelled", async ({
  page,
}, info) => {
  // The zeros that fill the file are frames of no length.
  const long = info.outputPath("long.pcap");
  writeFileSync(long, pcap(101, [HEARTBEAT]));
  truncateSync(long, 500 << 20);
  await openApp(page, AT_REQUEST);
  await chooseFile(page, long);
  const bar = page.getByRole("progressbar", { name: "Reading the capture" });
  await expect.poll(async () => Number(await bar.getAttribute("value"))).toBeGreaterThan(0);
  await button(page, "Next event").click();
  await expect(page).not.toHaveURL(/step=3$/);
  await button(page, "Cancel").click();
  await expect(bar).toBeHidden();
  await expect(outcome(page)).toContainText("Verdict: pass");
  truncateSync(long);
});

test("a real capture is filtered by subscriber, and its ciphered messages are counted", async ({
  page,
}) => {
  const corpus = process.env.HANDOVER_CORPUS ?? "";
  test.skip(corpus === "", "HANDOVER_CORPUS is not set");
  const sample = `${corpus}/captures/wifi-n3iwf-ikev2-registration-pdu.pcapng`;
  const tab = await open(page, readFileSync(sample));
  await button(tab, /^\d+ ciphered$/).click();
  await expect(currentRow(page)).toHaveAccessibleName(/IKE_AUTH.*ciphered/);
  await expectAccessible(page);

  const last = async (): Promise<number> =>
    Number(await page.getByLabel("Position").getAttribute("max"));
  const all = await last();
  await tab.getByLabel("Subscriber").selectOption({ index: 1 });
  await expect(tab).toContainText(/messages of (imsi|ue)-\d+/);
  await expect.poll(last).toBeLessThan(all);
});
