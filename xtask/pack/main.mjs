// Replaces the wasm of a built site with its pieces, and names them in index.html.
// Usage: node main.mjs SITE LINKED BOUND, the last two being the wasm before and after wasm-bindgen.
import { createHash } from "node:crypto";
import { readFileSync, rmSync, writeFileSync } from "node:fs";

import { ensure, Module } from "./binary.mjs";
import { cut } from "./cut.mjs";
import { readFlows } from "./gates.mjs";

const [site, linked, bound] = process.argv.slice(2);
ensure(site && linked && bound, "usage: main.mjs SITE LINKED BOUND");
const index = readFileSync(`${site}/index.html`, "utf8");
const [attribute, whole] = /data-wasm="([^"]+)"/.exec(index) ?? [];
ensure(attribute && whole, "index.html names no program");

const read = (/** @type {string} */ file) => new Module(readFileSync(file));
const flows = readFlows("flows");
const stages = { linked: read(linked), bound: read(bound), optimised: read(`${site}/${whole}`) };
const pieces = cut(stages, flows);

// One hash for all, since pieces of different builds do not fit together.
const hash = createHash("sha256");
for (const bytes of pieces.values()) hash.update(bytes);
const stem = `./handover-${hash.digest("hex").slice(0, 16)}`;
for (const [name, bytes] of pieces) writeFileSync(`${site}/${stem}-${name}.wasm`, bytes);

const named = `data-pieces="${stem}" data-flows="${flows.map(({ id }) => id).join(" ")}"`;
const page = index.replace(attribute, named).replace(whole, `${stem}-core.wasm`);
writeFileSync(`${site}/index.html`, page);
rmSync(`${site}/${whole}`);
