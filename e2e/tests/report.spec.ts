// Users' text stays text in the report. marked, which follows GitHub's Markdown, is the judge.
import { readFileSync, writeFileSync } from "node:fs";

import type { Page } from "@playwright/test";
import { marked } from "marked";

import { drop } from "../harness/files.ts";
import { expect, openApp, test } from "../harness/index.ts";
import { onPaper, openPart } from "../harness/review.ts";
import { handover, MARKUP } from "../harness/sharing.ts";

const TEXTS = [
  "a | b \\| c \\\\| d \\",
  "<script>alert(1)</script> <img src=x onerror=alert(1)> <!-- x --> <br> </td>",
  "`code` ``` ~~gone~~ **bold** _slanted_ snake_case __x__ $x^2$ :smile:",
  "[link](https://example.org) ![picture](x.png) [^1] <https://example.org>",
  "https://example.org www.example.org someone@example.org mailto:a@example.org @name #12",
  "www.<b>bold</b> www.1 //192.0.2.1",
  "one\n\n# two\n- three\n```\n| a | b |\n|---|---|\n> four",
  "&amp; &#124; &lt;b&gt; “quoted” – ‘010’B",
];
const SUMMARY = "1. <b>not</b> a list";
/** All that the report's own markup gives. */
const ELEMENTS = "h1, h2, h3, p, table, thead, tbody, tr, th, td, br, wbr";

function scenario(): string {
  const file = JSON.parse(readFileSync(MARKUP, "utf8")) as { "flow-text": string[] };
  file["flow-text"].push(`summary: '${SUMMARY}'`);
  const at = { step: "<u>1</u>" };
  const comments = TEXTS.map((text, id) => ({ id: `${id}`, at, text, author: text }));
  return JSON.stringify({ ...file, comments, edits: [{ drop: "`a`|*b*", off: true }] });
}

async function expectText(page: Page, root: string, diagram: string): Promise<void> {
  const report = page.locator(root);
  await expect(report.locator(`:not(${ELEMENTS}, ${diagram})`)).toHaveCount(0);
  await expect(report.locator("h1")).toContainText(
    '<b>Bold</b> & <script>alert(1)</script> "q" #1',
  );
  await expect(report.getByText(SUMMARY)).toBeVisible();
  await expect(report.getByText("drop `a`|*b* (off)")).toBeVisible();
  const table = report.locator("table", { hasText: "Author" });
  for (const column of [5, 6]) {
    expect(await table.locator(`td:nth-child(${column})`).allInnerTexts()).toEqual(TEXTS);
  }
}

test("in Markdown", async ({ page }, testInfo) => {
  const file = testInfo.outputPath("markup.json");
  writeFileSync(file, scenario());
  await page.setContent(await marked(handover("export", file, "--to", "report").toString()));
  await expectText(page, "body", "pre, code.language-mermaid");
  await expect(page.locator("pre")).toHaveText([/^sequenceDiagram/]);
});

test("on paper", async ({ page }) => {
  await openApp(page);
  await drop(page, "markup.json", Buffer.from(scenario()));
  await expect(page).toHaveURL(/flow=draft/);
  await openPart(page, "Report");
  await onPaper(page);
  await expectText(page, ".report", "svg, svg *");
});
