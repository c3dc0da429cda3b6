// What the benches have the page do.
import type { JSHandle, Page } from "@playwright/test";

import { find, pickIe, rows } from "../harness/explorer.ts";
import { expect, openApp } from "../harness/index.ts";
import { exportAs } from "../harness/sharing.ts";
import { type Clock, clockIn } from "./measure.ts";

/** The built-in flow with the most events. */
export const LONGEST_FLOW = "?flow=round-trip";

/**
 * Opens the editor on an IE near the start of a handover to Wi-Fi. The network passes its value on,
 * and the run goes on to its end whatever the value is.
 */
export async function openEditor(page: Page, flow: string): Promise<void> {
  await openApp(page, flow);
  await find(page, "Create Session Request");
  await page.getByRole("searchbox").fill("");
  await pickIe(page, "Bearer Contexts to be created");
  await pickIe(page, "S2b-U ePDG F-TEID");
}

/** Applies each value in the editor, and gives the time of each edit. */
export function edit(clock: JSHandle<Clock>, values: string[]): Promise<number[]> {
  return clock.evaluate(async (time, values) => {
    const times = [];
    for (const value of values) {
      const input = document.querySelector<HTMLInputElement>(".editor input[type=text]");
      if (!input) throw new Error("the editor is gone");
      input.value = value;
      times.push(await time(() => input.form?.requestSubmit()));
      const shown = document.querySelector(".ie[aria-selected=true]")?.textContent;
      if (!shown?.includes(value)) throw new Error(`${value} came back as ${shown ?? ""}`);
    }
    return times;
  }, values);
}

/** TEIDs that no earlier call gave. */
export const freshValues = (() => {
  let last = 0x7000_0000;
  return (count: number): string[] =>
    Array.from({ length: count }, () => `0x${(++last).toString(16)}`);
})();

/** The number of events that the diagram holds, on screen or not. */
export async function eventCount(page: Page): Promise<number> {
  return Number(await page.getByRole("slider").getAttribute("max"));
}

/** Drops a file on the page. Gives the time until all of it is read and the diagram is drawn. */
export async function openFile(page: Page, name: string, bytes: Buffer): Promise<number> {
  const clock = await clockIn(page);
  const ms = await clock.evaluate(
    async (time, { name, base64 }) => {
      const dataTransfer = new DataTransfer();
      const file = new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name);
      dataTransfer.items.add(file);
      // The browser takes the bytes into its own keeping first, as it has a file on disk.
      await file.arrayBuffer();
      return time(async () => {
        dispatchEvent(new DragEvent("drop", { dataTransfer }));
        await new Promise((resolve) => {
          const observer = new MutationObserver(() => {
            if (!document.title.startsWith(name)) return;
            observer.disconnect();
            resolve(undefined);
          });
          observer.observe(document.head, { childList: true, subtree: true });
        });
      });
    },
    { name, base64: bytes.toString("base64") },
  );
  await expect(rows(page).first()).toBeVisible();
  return ms;
}

const ENHANCED_PACKET = 6;

/**
 * A capture of so many messages: the longest flow's export, section after section, and cut short.
 * Its frames lose their comments, which would fold the preamble away.
 */
export async function captureOf(page: Page, messages: number): Promise<Buffer> {
  await openApp(page, LONGEST_FLOW);
  const exported = await exportAs(page, "pcapng");
  const blocks: Buffer[] = [];
  for (let at = 0; at < exported.length; at += exported.readUInt32LE(at + 4)) {
    blocks.push(withoutOptions(exported.subarray(at, at + exported.readUInt32LE(at + 4))));
  }
  // At least every third block holds a message.
  const copies = Math.ceil((3 * messages) / blocks.length);
  const all = Array.from({ length: copies }, () => blocks).flat();
  // Some frames hold no message, so the page says how many more it takes.
  for (let length = messages, tries = 0; ; tries++) {
    const capture = Buffer.concat(all.slice(0, length));
    await openFile(page, `try-${tries}.pcapng`, capture);
    const missing = messages - (await eventCount(page));
    if (missing === 0) return capture;
    expect(tries, "a capture of that length can be made").toBeLessThan(20);
    length += missing;
  }
}

function withoutOptions(block: Buffer): Buffer {
  if (block.readUInt32LE(0) !== ENHANCED_PACKET) return block;
  const length = 32 + Math.ceil(block.readUInt32LE(20) / 4) * 4;
  const bare = Buffer.from(block.subarray(0, length));
  for (const at of [4, length - 4]) bare.writeUInt32LE(length, at);
  return bare;
}
