// Starts the wasm program, or says in the page why it cannot start.
"use strict";

(() => {
  /** The smallest valid module: the magic number and the version. */
  const EMPTY_MODULE = new Uint8Array([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
  const HAS_LINK = /[?#&]s=/;
  const DAMAGED = "Its program is damaged, or this browser is too old for it.";

  /**
   * Awaits one step of the start. If it fails, the error carries `explanation` for the user.
   * @template T
   * @param {() => Promise<T>} step
   * @param {string} explanation
   * @returns {Promise<T>}
   */
  async function attempt(step, explanation) {
    try {
      return await step();
    } catch (cause) {
      throw new Error(`${explanation} (${messageOf(cause)})`, { cause });
    }
  }

  /**
   * @param {unknown} error
   * @returns {string}
   */
  function messageOf(error) {
    return error instanceof Error ? error.message : String(error);
  }

  /**
   * Reads the whole file, since streaming compilation insists on a MIME type that many hosts
   * do not send.
   * @param {string} address
   * @returns {Promise<ArrayBuffer>}
   */
  async function download(address) {
    const response = await attempt(() => fetch(address), whyUnreachable(address));
    if (!response.ok) {
      throw new Error(`The server answered ${response.status} for ${address}.`);
    }
    return attempt(() => response.arrayBuffer(), `The download of ${address} broke off.`);
  }

  /**
   * @param {string} base64
   * @returns {Uint8Array<ArrayBuffer>}
   */
  function bytesOf(base64) {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
    return bytes;
  }

  /**
   * @param {Uint8Array<ArrayBuffer>} bytes
   * @param {CompressionFormat} format
   * @returns {Response}
   */
  function inflated(bytes, format) {
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream(format)));
  }

  /**
   * The single file carries its program in itself, as gzip in base64.
   * @param {string} packed
   * @returns {Promise<ArrayBuffer>}
   */
  function unpack(packed) {
    return attempt(
      async () => inflated(bytesOf(packed), "gzip").arrayBuffer(),
      "This file is damaged, or this browser is too old for it.",
    );
  }

  /**
   * @param {string} address
   * @returns {string}
   */
  function whyUnreachable(address) {
    if (location.protocol === "file:") {
      return "A page opened from a file may not read its program. Open handover-explorer.html instead, or put the folder on a web server.";
    }
    if (window.origin === "null") {
      return "This sandboxed frame may not read its program. Embed handover-explorer.html instead, add allow-same-origin to the frame, or have the server send Access-Control-Allow-Origin.";
    }
    return `${address} could not be fetched. Check the connection, and that the Content-Security-Policy has connect-src 'self'.`;
  }

  /**
   * The flow of a short link without comments, as docs/sharing.md lays one out. This only picks the
   * piece to fetch first: the program reads the link itself, and says what is wrong with one.
   * @returns {Promise<unknown>}
   */
  async function flowOfLink() {
    const [, body = ""] = /[?#&]s=1\.([\w-]{1,8000})\./.exec(location.href) ?? [];
    const deflated = bytesOf(body.replaceAll("-", "+").replaceAll("_", "/"));
    /** @type {unknown} */
    const stored = await inflated(deflated, "deflate-raw").json();
    const { flow, comments } = /** @type {Record<string, unknown>} */ (stored);
    return comments === undefined ? flow : undefined;
  }

  /**
   * The built-in flow that the address asks for. Nothing if it takes the whole program to tell.
   * @param {string[]} flows The default one comes first.
   * @returns {Promise<string | undefined>}
   */
  async function wantedFlow(flows) {
    if (/[?#&]lesson=/.test(location.href)) return undefined;
    const wanted = HAS_LINK.test(location.href)
      ? await flowOfLink().catch(() => undefined)
      : (new URLSearchParams(location.search).get("flow") ?? flows[0]);
    return flows.find((id) => id === wanted);
  }

  /**
   * One file is the whole program. More are its core and other pieces. With a flow, those are the
   * flow's and perhaps the reader of links, and `rest` is the address of what is then left.
   * @returns {Promise<{ files: Promise<ArrayBuffer>[], partial?: Start & { rest: string } }>}
   */
  async function sources() {
    const inline = [...document.querySelectorAll("script.program")];
    if (inline.length > 0) return { files: inline.map((script) => unpack(script.textContent)) };
    const { wasm, pieces, flows = "" } = document.getElementById("bindings")?.dataset ?? {};
    if (wasm !== undefined) return { files: [download(wasm)] };
    if (pieces === undefined) throw new Error("The page does not name its program.");
    const flow = await wantedFlow(flows.split(" "));
    const [core, rest] = [download(`${pieces}-core.wasm`), `${pieces}-rest.wasm`];
    if (flow === undefined) return { files: [core, download(rest)] };
    const readsLinks = HAS_LINK.test(location.href);
    const names = [`flow-${flow}`, ...(readsLinks ? ["link"] : [])];
    const others = names.map((name) => download(`${pieces}-${name}.wasm`));
    return { files: [core, ...others], partial: { flow, readsLinks, rest } };
  }

  /** @returns {Promise<void>} */
  async function start() {
    if (typeof WebAssembly !== "object") {
      throw new Error("This browser has no WebAssembly, or it is turned off.");
    }
    await attempt(
      () => WebAssembly.compile(EMPTY_MODULE),
      "WebAssembly is blocked here. A Content-Security-Policy must have 'wasm-unsafe-eval' in script-src.",
    );
    if (
      typeof wasm_bindgen !== "function" ||
      typeof handoverHost !== "object" ||
      typeof handoverProgram !== "object"
    ) {
      throw new Error("One of its scripts did not load. Check that the whole folder was copied.");
    }
    const { unpack: pieceOf, united, assemble, complete } = handoverProgram;
    if (document.querySelector("script.program")) handoverHost.keepOwnText();
    const { files, partial } = await sources();
    const [first = new ArrayBuffer(0), ...others] = await Promise.all(files);
    const { program, pieces } = await attempt(async () => {
      if (others.length === 0) return { program: await WebAssembly.compile(first) };
      const [core, more] = [pieceOf(first), others.map(pieceOf).reduce(united)];
      return { program: await WebAssembly.compile(assemble(core, more)), pieces: { core, more } };
    }, DAMAGED);
    if (partial && pieces) {
      handoverHost.startWith(partial, async () => {
        const [file, first] = [await download(partial.rest), await running];
        await attempt(async () => complete(first, { ...pieces, rest: pieceOf(file) }), DAMAGED);
      });
    }
    const running = attempt(
      async () => wasm_bindgen({ module_or_path: program }),
      "Its program failed while starting.",
    );
    await running;
    // Fetched before anyone asks, so that the page then works without its server.
    setTimeout(() => void handoverHost.whole().catch(console.warn));
  }

  const status = document.getElementById("loader-status");
  start().then(
    () => status?.remove(),
    (/** @type {unknown} */ error) => {
      console.error(error);
      if (status === null) return;
      status.setAttribute("role", "alert");
      status.textContent = `Handover Explorer cannot start. ${messageOf(error)}`;
    },
  );
})();
