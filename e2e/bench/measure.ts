// The clock, the peer and the way out for figures.
import { appendFileSync } from "node:fs";

import type { Browser, JSHandle, Page } from "@playwright/test";

import { MERMAID } from "../harness/sharing.ts";

declare const mermaid: {
  initialize(settings: { startOnLoad: boolean; maxTextSize: number }): void;
  render(id: string, text: string): Promise<{ svg: string }>;
};

export interface Figure {
  what: string;
  unit: "ms" | "KB" | "nodes";
  ours: number;
  peer: string;
  theirs: number;
  target?: ["times less" | "at most times", number];
}

/** Hands a figure to xtask/src/bench/browser.rs, or prints it. */
export function report({ what, unit, ours, peer, theirs, target }: Figure): void {
  const line = [what, unit, ours, peer, theirs, ...(target ?? ["", ""])].join("\t");
  const file = process.env.HANDOVER_FIGURES;
  if (file === undefined) console.log(line);
  else appendFileSync(file, `${line}\n`);
}

export function median(samples: number[]): number {
  return samples.toSorted((a, b) => a - b)[samples.length >> 1] ?? NaN;
}

/** Gives the milliseconds from the start of an action until the page has drawn its effect. */
export type Clock = (action: () => unknown) => Promise<number>;

/**
 * A clock inside the page. It runs through two frames after the action, since what the first
 * scrolls into view is drawn in the second. It stops while the page waits for a frame to begin.
 */
export function clockIn(page: Page): Promise<JSHandle<Clock>> {
  return page.evaluateHandle(() => {
    const task = () =>
      new Promise((resolve) => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => {
          port1.close();
          resolve(undefined);
        };
        port2.postMessage(undefined);
      });
    return async (action: () => unknown) => {
      // Asked for ahead of the page's own callbacks, so it is the first of each frame.
      let [frameBegan, waited] = [0, 0];
      let watch = requestAnimationFrame(function mark() {
        frameBegan = performance.now();
        watch = requestAnimationFrame(mark);
      });
      const start = performance.now();
      await action();
      await task();
      for (let frame = 0; frame < 2; frame++) {
        const idleFrom = performance.now();
        await new Promise(requestAnimationFrame);
        waited += frameBegan - idleFrom;
        await task();
      }
      cancelAnimationFrame(watch);
      return performance.now() - start - waited;
    };
  });
}

export interface Peer {
  /** Draws a diagram in place of the last. Gives the time, and the number of its arrows. */
  draw(source: string): Promise<{ ms: number; arrows: number }>;
}

/** Mermaid, loaded into an empty page of the same browser. */
export async function openMermaid(browser: Browser): Promise<Peer> {
  const page = await browser.newPage();
  await page.addScriptTag({ path: MERMAID });
  await page.evaluate(() => {
    mermaid.initialize({ startOnLoad: false, maxTextSize: Infinity });
  });
  const clock = await clockIn(page);
  return {
    draw: (source) =>
      clock.evaluate(async (time, text) => {
        const ms = await time(async () => {
          document.body.innerHTML = (await mermaid.render("drawn", text)).svg;
        });
        const arrows = document.querySelectorAll(".messageLine0, .messageLine1").length;
        // Taking it away again is no part of drawing the next.
        await time(() => {
          document.body.replaceChildren();
        });
        return { ms, arrows };
      }, source),
  };
}
