import { readFileSync } from "node:fs";

import { Ajv } from "ajv";
import { parse } from "yaml";

import { flowIds } from "../harness/explorer.ts";
import { expect, test } from "../harness/index.ts";

const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const validate = new Ajv().compile(JSON.parse(read("public/flow.schema.json")) as object);

test("every built-in flow fits the JSON Schema", () => {
  expect(flowIds()).toContain("n3iwf-to-nr");
  for (const flow of flowIds()) {
    validate(parse(read(`flows/${flow}.yaml`)));
    expect.soft(validate.errors, flow).toBeNull();
  }
});

test("the JSON Schema refuses a wrong key or value at any depth", () => {
  const flow = read("flows/n3iwf-to-nr.yaml");
  const slips = [
    ["format: 1", "format: 2"],
    ["\ntitle:", "\ntitel:"],
    ["access: nr", "access: umts"],
    ["- switch-on", "- switch-up"],
    ["from: UE", "from: SGSN"],
    ["check:", "checks:"],
    ["pdn-type: $pdn-type", "pdn-type: pdn-type"],
  ] as const;
  for (const [right, wrong] of slips) {
    expect.soft(validate(parse(flow.replace(right, wrong))), wrong).toBe(false);
  }
});

test("the site serves the JSON Schema", async ({ request }) => {
  expect(await (await request.get("flow.schema.json")).text()).toBe(
    read("public/flow.schema.json"),
  );
});
