// The page inside other pages.
import { readFileSync } from "node:fs";

import type { Page } from "@playwright/test";

import {
  askForNewSession,
  AT_REQUEST,
  button,
  outcome,
  region,
  rows,
} from "../harness/explorer.ts";
import { expect, expectAccessible, openApp, test } from "../harness/index.ts";
import { STRICT_POLICY } from "../harness/server.ts";
import {
  expectStep,
  handover,
  offer,
  offeredText,
  openHost,
  SINGLE_FILE,
} from "../harness/sharing.ts";

const EMBEDDED = `${AT_REQUEST}&embed=1`;
const SIZE = 'width="1100" height="640"';
/** Has a host page keep the messages that reach it. */
const LISTENER = "<script>heard = []; onmessage = ({ data }) => heard.push(data)</script>";

declare const heard: Record<string, unknown>[];

async function send(page: Page, message: object): Promise<void> {
  await page.evaluate((data) => frames[0]?.postMessage(data, "*"), { handover: 1, ...message });
}

async function expectHeard(page: Page, message: Record<string, unknown>): Promise<void> {
  await expect.poll(() => page.evaluate(() => heard)).toContainEqual({ handover: 1, ...message });
}

const editedLink = () =>
  handover("export", "n3iwf-to-nr", "--edit", "UL NAS TRANSPORT/Request type=1", "--to", "link");

test("the single file runs from disk and asks for nothing else", async ({ page }) => {
  const asked: string[] = [];
  page.on("request", (request) => asked.push(request.url()));
  await page.goto(SINGLE_FILE.href + AT_REQUEST);
  await askForNewSession(page);
  expect(asked).toEqual([SINGLE_FILE.href + AT_REQUEST]);
});

test.describe("on a hostile host", () => {
  test.use({ expectedErrors: /autofocusing|clipboard|Content Security Policy/i });

  test("the single file runs in a sandbox, and offers text to select", async ({ page, site }) => {
    await openHost(
      page,
      site,
      `<iframe sandbox="allow-scripts" ${SIZE} src="attachment.html${EMBEDDED}">`,
    );
    const frame = page.frameLocator("iframe");
    await frame.getByRole("option", { selected: true }).click();
    await frame.getByLabel("Named value").selectOption({ label: "initial request (1)" });
    await expect(frame.getByRole("group", { name: "Outcome" })).toContainText("Verdict: fail");

    const details = await offer(frame, "Mermaid");
    await button(details, "Copy").click();
    await expect(details.getByRole("status")).toContainText("The clipboard is blocked here");
    const selected = (area: HTMLTextAreaElement): string =>
      area.value.slice(area.selectionStart, area.selectionEnd);
    await expect
      .poll(() => details.getByRole("textbox").evaluate(selected))
      .toMatch(/^sequenceDiagram[^]*TP1 fail[^]*\n$/);
    await expect((await offer(frame, "PNG")).locator("img").first()).toBeVisible();
  });

  test("the single file runs as a frame's srcdoc", async ({ page, site }) => {
    await openHost(page, site, `<iframe sandbox="allow-scripts" ${SIZE}></iframe>`);
    const fill = (frame: HTMLIFrameElement, html: string): void => {
      frame.srcdoc = html;
    };
    await page.locator("iframe").evaluate(fill, readFileSync(SINGLE_FILE, "utf8"));
    await expect(page.frameLocator("iframe").getByText("Verdict: pass")).toBeVisible();
  });

  test("the single file says so when inline scripts are forbidden", async ({ page }) => {
    await page.goto("./handover-explorer.html");
    await expect(page.getByRole("status")).toContainText("forbids inline scripts");
  });
});

test("the documented policy is the one that every test runs under", () => {
  const manual = readFileSync(new URL("../../docs/embedding.md", import.meta.url), "utf8");
  expect(manual.replaceAll("\n", " ")).toContain(STRICT_POLICY);
});

test("embed mode takes a range, a view and a theme, and links to the full page", async ({
  page,
}) => {
  await openApp(page, "?embed=1&flow=n3iwf-to-nr&steps=3..4&view=test-case&theme=dark");
  await expectStep(page, "3");
  await expect(page.locator(".lane")).toHaveText(["UE", "SS"]);
  await expect(page.locator(".explorer")).toHaveAttribute("data-theme", "dark");
  await page.keyboard.press("End");
  await expectStep(page, "4");
  await expectAccessible(page);

  await rows(page).first().click();
  await askForNewSession(page);
  const full = page.getByRole("link", { name: "Open in the full page" });
  await page.goto((await full.getAttribute("href")) ?? "");
  await expect(page.getByTitle("Choose a flow")).toBeVisible();
  await expect(outcome(page)).toContainText("Verdict: fail");
});

test("a wrong option is named", async ({ page }) => {
  await openApp(page, `${EMBEDDED}&view=wide&steps=3..99`);
  await expect(page.getByRole("alert")).toHaveText(
    "The option view takes network or test-case, not wide. This run has no step 99.",
  );
});

test("read-only shows a scenario's edits and takes no others", async ({ page }) => {
  const link = editedLink();
  await openApp(page, `?embed=1&readonly=1&step=3${link.toString().trim()}`);
  await page.getByRole("option", { selected: true }).click();
  await expect(region(page, "IE editor")).toContainText("initial request");
  await expect(region(page, "Edits").getByRole("checkbox")).toBeDisabled();
  await expect(page.getByLabel("Named value")).toHaveCount(0);
  await expect(button(page, /Drop message|What if…/)).toHaveCount(0);
  for (const key of ["w", "e", "Control+z", "r"]) await page.keyboard.press(key);
  await expect(page.getByRole("alert")).toHaveText("This page is read-only.");
  await expect(page.getByRole("dialog")).toBeHidden();
  await expect(outcome(page)).toContainText("Verdict: fail");
});

test("the dialog's snippets work when pasted into a page", async ({ page, site }) => {
  await openApp(page, AT_REQUEST);
  await askForNewSession(page);
  const snippets = (await offeredText(page, "Frame")) + (await offeredText(page, "Element"));
  await openHost(page, site, snippets);
  for (const frame of [0, 1].map((place) => page.locator("iframe").nth(place).contentFrame())) {
    await expect(frame.getByText("Verdict: fail")).toBeVisible();
    await expectStep(frame, "3");
  }
});

test("two elements keep apart from each other and from the host's styles", async ({
  page,
  site,
}) => {
  await openHost(
    page,
    site,
    `<style>iframe, h1, svg { display: none }</style><button class="primary">Host</button>
     <script src="handover-flow.js"></script>
     <script>heard = []; addEventListener("handover-step", (e) => heard.push([e.target.id, e.detail.step]))</script>
     <handover-flow id="a" flow="n3iwf-to-nr" steps="3"></handover-flow>
     <handover-flow id="b" flow="n3iwf-to-nr" step="1"></handover-flow>`,
  );
  const [a, b] = [page.frameLocator("#a iframe"), page.frameLocator("#b iframe")];
  await expectStep(a, "3");
  await expectStep(b, "1");
  await expect(a.getByRole("heading", { level: 1 })).toBeVisible();
  await expect(button(page, "Host")).not.toHaveCSS("cursor", "pointer");
  await expect(page.locator("#b iframe")).toHaveAttribute("height", "640");
  await expect(page.locator("#a iframe")).toHaveAttribute("height", /^[23]\d\d$/);

  await page.locator("#a").evaluate((element) => {
    element.setAttribute("step", "4");
  });
  await expectStep(a, "4");
  await expectStep(b, "1");
  await expect.poll(() => page.evaluate(() => heard)).toContainEqual(["a", "4"]);
  expect(await page.evaluate(() => heard)).not.toContainEqual(["b", "4"]);
});

test("a host loads, steps and hears of mistakes by postMessage", async ({ page, site }) => {
  await openHost(
    page,
    site,
    `${LISTENER}<iframe ${SIZE} src="./?embed=1&flow=nr-to-n3iwf"></iframe>`,
  );
  await expectHeard(page, { type: "ready" });
  await expectHeard(page, { type: "height", height: expect.any(Number) });
  await send(page, { type: "load", flow: "n3iwf-to-nr", step: "3" });
  await expectHeard(page, { type: "step", step: "3", name: "PDU SESSION ESTABLISHMENT REQUEST" });
  await send(page, { type: "go", step: "99" });
  await expectHeard(page, { type: "error", message: "this run has no step 99" });
  await send(page, { handover: 2, type: "go", step: "1" });
  await expectHeard(page, { type: "error", message: "this page speaks version 1" });
  const link = editedLink();
  await send(page, { type: "load", scenario: link.toString() });
  await expect(page.frameLocator("iframe").getByText("Verdict: fail")).toBeVisible();
});

test("only the parent is heard, and only at the origin that was named", async ({ page, site }) => {
  const frame = (query: string): string => `<iframe ${SIZE} src="./${EMBEDDED}${query}"></iframe>`;
  await openHost(page, site, `${frame("&origin=https://wiki.example")}${frame("")}`);
  const [named, open] = [0, 1].map((place) => page.locator("iframe").nth(place).contentFrame());
  if (!named || !open) throw new Error("a frame is missing");
  await expectStep(named, "3");
  await expectStep(open, "3");
  await send(page, { type: "go", step: "1" });
  await named.locator("body").evaluate(() => {
    parent.frames[1]?.postMessage({ handover: 1, type: "go", step: "1" }, "*");
  });
  // From step 1 the next event would be at step 2.
  for (const own of [named, open]) {
    await own.getByRole("button", { name: "Next event" }).click();
    await expect(own.getByRole("option", { selected: true })).toHaveAccessibleName(
      /REGISTRATION COMPLETE.*gNB → AMF$/,
    );
  }
});
