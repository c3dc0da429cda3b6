// Starts the wasm program, or says in the page why it cannot start.
"use strict";

(() => {
  /** The smallest valid module: the magic number and the version. */
  const EMPTY_MODULE = new Uint8Array([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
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
   * The single file carries its program in itself, as gzip in base64.
   * @param {string} packed
   * @returns {Promise<ArrayBuffer>}
   */
  function unpack(packed) {
    return attempt(async () => {
      const text = atob(packed);
      const bytes = new Uint8Array(text.length);
      for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
      const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
      return new Response(stream).arrayBuffer();
    }, "This file is damaged, or this browser is too old for it.");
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
   * The built-in flow that the address asks for. Nothing if it takes the whole program to tell.
   * @param {string[]} flows The default one comes first.
   * @returns {string | undefined}
   */
  function wantedFlow(flows) {
    if (/[?#&](s|lesson)=/.test(location.href)) return undefined;
    const wanted = new URLSearchParams(location.search).get("flow");
    return wanted === null ? flows[0] : flows.find((id) => id === wanted);
  }

  /**
   * One file is the whole program. Two are its core and another piece. With a flow, that piece is
   * the flow's, and `rest` is the address of what is then left.
   * @returns {{ files: Promise<ArrayBuffer>[], partial?: { flow: string, rest: string } }}
   */
  function sources() {
    const inline = [...document.querySelectorAll("script.program")];
    if (inline.length > 0) return { files: inline.map((script) => unpack(script.textContent)) };
    const { wasm, pieces, flows = "" } = document.getElementById("bindings")?.dataset ?? {};
    if (wasm !== undefined) return { files: [download(wasm)] };
    if (pieces === undefined) throw new Error("The page does not name its program.");
    const [core, rest] = [download(`${pieces}-core.wasm`), `${pieces}-rest.wasm`];
    const flow = wantedFlow(flows.split(" "));
    if (flow === undefined) return { files: [core, download(rest)] };
    return { files: [core, download(`${pieces}-flow-${flow}.wasm`)], partial: { flow, rest } };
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
    const { unpack: pieceOf, assemble, complete } = handoverProgram;
    if (document.querySelector("script.program")) handoverHost.keepOwnText();
    const { files, partial } = sources();
    const [first = new ArrayBuffer(0), second] = await Promise.all(files);
    const { program, pieces } = await attempt(async () => {
      if (second === undefined) return { program: await WebAssembly.compile(first) };
      const [core, more] = [pieceOf(first), pieceOf(second)];
      return { program: await WebAssembly.compile(assemble(core, more)), pieces: { core, more } };
    }, DAMAGED);
    if (partial && pieces) {
      handoverHost.startWith(partial.flow, async () => {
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
