// What the page and the command export, read by other programs.
import { writeFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";

import { askForNewSession, AT_REQUEST, flowIds, outcome } from "../harness/explorer.ts";
import { expect, openApp, test } from "../harness/index.ts";
import {
  download,
  expectStep,
  handover,
  MARKUP,
  MERMAID,
  offer,
  offeredText,
  SINGLE_FILE,
} from "../harness/sharing.ts";

const EDITED = ["export", "n3iwf-to-nr", "--edit", "UL NAS TRANSPORT/Request type=1"];

declare const mermaid: { render(id: string, text: string): Promise<{ svg: string }> };

interface Trace {
  title: string;
  events: { kind: string; phase: string; messages: string[] }[];
}

test("Mermaid draws every flow with an arrow for each message, and markup as text", async ({
  page,
}) => {
  test.slow();
  await page.addScriptTag({ path: MERMAID });
  for (const flow of [...flowIds(), MARKUP]) {
    const { title, events } = JSON.parse(
      handover("export", flow, "--to", "json").toString(),
    ) as Trace;
    const source = handover("export", flow, "--to", "mermaid").toString();
    await page.evaluate(async (text) => {
      document.body.innerHTML = (await mermaid.render("drawn", text)).svg;
    }, source);
    const messages = events.filter(({ kind, phase }) => kind === "message" && phase === "main");
    await expect(page.locator(".messageLine0, .messageLine1"), flow).toHaveCount(messages.length);
    const drawn = (await page.locator("text").allTextContents()).join("\n");
    const bare = messages.flatMap((event) => (event.messages.length === 1 ? event.messages : []));
    for (const text of [title, ...bare]) expect(drawn, flow).toContain(text);
  }
  await expect(page.locator("svg")).toContainText("<img src=x>");
  await expect(page.locator("b, i, u, img, a, foreignObject")).toHaveCount(0);
});

test("the page exports the bytes that the command does", async ({ page }) => {
  await openApp(page, AT_REQUEST);
  await askForNewSession(page);
  for (const name of ["SVG", "Mermaid", "PlantUML", "pcapng", "JSON"]) {
    const saved = await download(page, (await offer(page, name)).getByRole("link"));
    expect(saved.equals(handover(...EDITED, "--to", name.toLowerCase())), name).toBe(true);
    const encoding = name === "pcapng" ? "base64" : "utf8";
    expect(await offeredText(page, name)).toBe(saved.toString(encoding));
  }
});

test("a PNG and a print come in as many pages, each with the lanes", async ({ page }) => {
  await openApp(page, AT_REQUEST);
  const details = await offer(page, "PNG");
  const png = await download(page, details.getByRole("link", { name: "Download page 2" }));
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 2000]);
  await expect(details.getByText("One moment")).toHaveCount(0);
  const count = await details.getByRole("link").count();

  const pdf = (await page.pdf({ format: "A4" })).toString("latin1");
  expect(pdf.match(/\/Type \/Page\b/g)).toHaveLength(count);
  await page.emulateMedia({ media: "print" });
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await expect(page.getByRole("img").filter({ hasText: "N3IWF" })).toHaveCount(count);
  await expect(page.getByRole("banner")).toBeHidden();
});

test("an HTML file opens from disk on its scenario, and exports another", async ({
  page,
}, info) => {
  test.slow();
  const first = info.outputPath("first.html");
  const app = fileURLToPath(SINGLE_FILE);
  handover(...EDITED, "--step", "3", "--to", "html", "--app", app, "-o", first);
  await page.goto(pathToFileURL(first).href);
  await expect(outcome(page)).toContainText("Verdict: fail");
  await expectStep(page, "3");

  await page.getByRole("button", { name: "Reset" }).click();
  const second = info.outputPath("second.html");
  writeFileSync(second, await download(page, (await offer(page, "HTML file")).getByRole("link")));
  await page.goto(pathToFileURL(second).href);
  await expect(outcome(page)).toContainText("Verdict: pass");
  await expectStep(page, "3");
});

test("the site exports the HTML file that the command does", async ({ page }) => {
  await openApp(page, AT_REQUEST);
  const saved = await download(page, (await offer(page, "HTML file")).getByRole("link"));
  const words = ["--step", "3", "--to", "html", "--app", fileURLToPath(SINGLE_FILE)];
  expect(saved.equals(handover("export", "n3iwf-to-nr", ...words))).toBe(true);
});
