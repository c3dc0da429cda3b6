// Serves dist/ as an unhelpful host would: under a sub-path, with a strict policy, with no CORS
// headers and without wasm's MIME type. Every test thus shows that the site works there.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";

export const DIST = new URL("../../dist/", import.meta.url);

export const STRICT_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "img-src 'self' data: blob:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

const SUB_PATH = "/wiki/attachments/handover/";

const TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
};

export interface Site {
  /** The address of the site's folder, ending in a slash. */
  url: string;
  close(): void;
}

/** Starts on a free loopback port, so that any number of runs can share a machine. */
export async function serveDist(): Promise<Site> {
  const server = createServer((request, response) => {
    respond(request.url ?? "/", response).catch(() => response.writeHead(404).end());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  return {
    url: `http://127.0.0.1:${port}${SUB_PATH}`,
    close: () => {
      server.close().closeAllConnections();
    },
  };
}

async function respond(target: string, response: ServerResponse): Promise<void> {
  // Parsing resolves any "..", so what follows the sub-path lies inside dist/.
  const { pathname } = new URL(target, "http://127.0.0.1");
  if (!pathname.startsWith(SUB_PATH)) throw new Error(`${pathname} is outside the site`);
  const name = pathname.slice(SUB_PATH.length) || "index.html";
  const body = await readFile(new URL(`./${name}`, DIST));
  response.writeHead(200, {
    "Content-Security-Policy": STRICT_POLICY,
    "Content-Type": TYPES[extname(name)] ?? "application/octet-stream",
    "X-Content-Type-Options": "nosniff",
  });
  response.end(body);
}
