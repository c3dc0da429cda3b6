// Files for the page to open, and the ways to hand them over.
import type { Locator, Page } from "@playwright/test";

import { expect } from "./index.ts";
import { handover } from "./sharing.ts";

/** A run as the command exports it. The words are a flow and its what-ifs. */
export function exported(...words: string[]): Buffer {
  return handover("export", ...words, "--to", "pcapng");
}

/** A little-endian pcap file, with a frame for each string of hex. */
export function pcap(linkType: number, frames: string[]): Buffer {
  const words = (...values: number[]): Buffer => Buffer.from(new Uint32Array(values).buffer);
  const records = frames.flatMap((hex, second) => [
    words(second, 0, hex.length / 2, hex.length / 2),
    Buffer.from(hex, "hex"),
  ]);
  return Buffer.concat([words(0xa1b2c3d4, 0x00040002, 0, 0, 65535, linkType), ...records]);
}

/** Drags a file over the diagram, and lets go. */
export async function drop(page: Page, name: string, bytes: Buffer): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    ({ name, base64 }) => {
      const dragged = new DataTransfer();
      dragged.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
      return dragged;
    },
    { name, base64: bytes.toString("base64") },
  );
  await page.dispatchEvent("#diagram", "dragenter", { dataTransfer });
  await expect(page.getByText("Drop to open")).toBeVisible();
  await page.dispatchEvent("#diagram", "drop", { dataTransfer });
  await expect(page.getByText("Drop to open")).toBeHidden();
}

export async function chooseFile(page: Page, path: string): Promise<void> {
  await page.getByTitle("Choose a flow").click();
  await page.getByLabel("Open a file…").setInputFiles(path);
}

export function captureTab(page: Page): Locator {
  return page.getByRole("tabpanel", { name: "Capture" });
}
