import { firstUseBytes } from "../harness/download.ts";
import { flowIds } from "../harness/explorer.ts";
import { test } from "../harness/index.ts";
import { linkTo } from "../harness/sharing.ts";
import { report } from "./measure.ts";

const TARGET_KB = 600;

test("bytes before the first flow is usable", async ({ context }) => {
  const kilobytes = async (url: string): Promise<number> => {
    const page = await context.newPage();
    const bytes = await firstUseBytes(page, url);
    await page.close();
    return bytes / 1000;
  };
  const each = [];
  for (const id of flowIds()) each.push(await kilobytes(`./?flow=${id}`));
  const figures = {
    "the default flow": await kilobytes("./"),
    "a link to it": await kilobytes(`./${linkTo("n3iwf-to-nr")}`),
    "any flow": Math.max(...each),
  };
  for (const [which, ours] of Object.entries(figures)) {
    report({
      what: `Brotli bytes before ${which} is usable`,
      unit: "KB",
      ours,
      peer: "Budget",
      theirs: TARGET_KB,
      target: ["at most times", 1],
    });
  }
});
