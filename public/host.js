// What the program asks of the browser: the things that must outlive a trap in the wasm, the
// messages of a host page, and the services that answer with a promise. app/src/host.rs calls it.
"use strict";

(() => {
  /** The version of the postMessage interface, which every message carries as `handover`. */
  const VERSION = 1;
  const SINGLE_FILE = "handover-explorer.html";
  /** Device pixels to a CSS pixel, as the command line draws them. */
  const PNG_SCALE = 2;

  /** @typedef {(result: string | undefined) => void} Then */

  /** @type {string | undefined} The single file as it was before the program drew anything. */
  let ownText;
  /** With `origin=` in the address, only a host of that origin is heard and told. */
  const hostOrigin = new URLSearchParams(location.search).get("origin");
  /** @type {string | undefined} */
  let lastLink;
  /**
   * Set while only a part of the program is here: what it can do, and what fetches the rest.
   * @type {Start & { fetchRest: () => Promise<void> } | undefined}
   */
  let partial;
  /** @type {Promise<void> | undefined} */
  let completing;

  /**
   * Makes the program whole. After a failure, the next call tries again.
   * @returns {Promise<void>}
   */
  function whole() {
    completing ??= (partial?.fetchRest() ?? Promise.resolve()).then(
      () => {
        partial = undefined;
        document.documentElement.toggleAttribute("data-whole", true);
      },
      (/** @type {unknown} */ cause) => {
        completing = undefined;
        const lead = "This needs the rest of Handover Explorer, which did not load.";
        throw new Error(`${lead} Your work is as you left it. ${messageOf(cause)}`, { cause });
      },
    );
    return completing;
  }

  /**
   * @param {unknown} error
   * @returns {string}
   */
  function messageOf(error) {
    return error instanceof Error ? error.message : String(error);
  }

  /**
   * @param {string} tag
   * @param {...(string | Node)} children
   * @returns {HTMLElement}
   */
  function element(tag, ...children) {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
  }

  /**
   * @param {string} link
   * @returns {HTMLElement[]}
   */
  function wayBack(link) {
    const address = new URL(location.href);
    address.searchParams.delete("s");
    address.hash = `s=${link}`;
    const again = element("a", "Open it again");
    again.setAttribute("href", address.href);
    // A link that differs only in its fragment would not start the program again.
    again.addEventListener("click", (event) => {
      event.preventDefault();
      location.hash = address.hash;
      location.reload();
    });
    const text = element("textarea", address.href);
    text.setAttribute("readonly", "");
    text.setAttribute("aria-label", "Link to your scenario");
    return [element("p", "Your scenario, as it last ran, is in this link. ", again), text];
  }

  /**
   * @param {string} reason
   * @returns {void}
   */
  function stopped(reason) {
    if (document.getElementById("stopped")) return;
    const alert = element("p", "This is a defect in the program, and no fault of yours.");
    alert.setAttribute("role", "alert");
    const screen = element("main", element("h1", "Handover Explorer has stopped"), alert);
    screen.append(...(lastLink === undefined ? [] : wayBack(lastLink)), element("pre", reason));
    screen.id = "stopped";
    document.body.replaceChildren(screen);
    // The program still listens, and would keep the keys that select and copy.
    addEventListener("keydown", stopHere, { capture: true });
    tell("error", { message: `Handover Explorer has stopped: ${reason}` });
  }

  /** @param {Event} event */
  function stopHere(event) {
    event.stopImmediatePropagation();
  }

  /**
   * A panic announces itself; running out of stack or memory does not.
   * @param {unknown} error
   */
  function noteError(error) {
    const overflowed = error instanceof RangeError && error.stack?.includes("wasm") === true;
    const trapped = typeof WebAssembly === "object" && error instanceof WebAssembly.RuntimeError;
    if (overflowed || trapped) stopped(error.message);
  }
  addEventListener("error", (event) => {
    noteError(event.error);
  });
  addEventListener("unhandledrejection", (event) => {
    noteError(event.reason);
  });

  /**
   * @param {string} type
   * @param {Record<string, unknown>} [members]
   */
  function tell(type, members) {
    if (parent === window) return;
    try {
      parent.postMessage({ handover: VERSION, type, ...members }, hostOrigin ?? "*");
    } catch (error) {
      console.warn("The option origin is not an origin.", error);
    }
  }

  /**
   * The orders in a message, each as the program takes it.
   * @param {Record<string, unknown>} message
   * @returns {[string, string][]}
   */
  function ordersIn({ handover, type, flow, scenario, step }) {
    if (handover !== VERSION) throw new Error(`this page speaks version ${VERSION}`);
    /** @type {[string, string][]} */
    const move = typeof step === "string" || typeof step === "number" ? [["step", `${step}`]] : [];
    if (type === "go" && move.length > 0) return move;
    if (type === "load" && typeof scenario === "string") return [["scenario", scenario], ...move];
    if (type === "load" && typeof flow === "string") return [["flow", flow], ...move];
    throw new Error('send "load" with a flow or a scenario, or "go" with a step');
  }

  /** @param {(order: string, value: string) => string | undefined} obey Gives back a problem. */
  function listen(obey) {
    /** Messages are obeyed in turn, though one may have to wait for the rest of the program. */
    let turn = Promise.resolve();
    addEventListener("message", (/** @type {MessageEvent<unknown>} */ event) => {
      const { source, origin, data } = event;
      if (source !== parent || (hostOrigin !== null && origin !== hostOrigin)) return;
      if (typeof data !== "object" || data === null || !("handover" in data)) return;
      turn = turn.then(async () => {
        try {
          for (const [order, value] of ordersIn(data)) {
            if (order !== "step") await whole();
            const problem = obey(order, value);
            if (problem !== undefined) throw new Error(problem);
          }
        } catch (error) {
          noteError(error);
          tell("error", { message: messageOf(error) });
        }
      });
    });
    tell("ready");
  }

  /**
   * @param {() => Promise<string>} work
   * @param {Then} then
   */
  function answer(work, then) {
    work().then(then, () => {
      then(undefined);
    });
  }

  /**
   * @param {string} svg
   * @returns {Promise<string>}
   */
  async function png(svg) {
    const image = new Image();
    image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
    await image.decode();
    const canvas = document.createElement("canvas");
    canvas.width = image.width * PNG_SCALE;
    canvas.height = image.height * PNG_SCALE;
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return canvas.toDataURL();
  }

  /** @returns {Promise<string>} */
  async function singleFile() {
    return ownText ?? (await fetch(SINGLE_FILE)).text();
  }

  const host = {
    stopped,
    listen,
    whole,
    /** @type {(start: Start, fetchRest: () => Promise<void>) => void} */
    startWith(start, fetchRest) {
      partial = { ...start, fetchRest };
    },
    /** @returns {boolean} */
    isWhole() {
      return partial === undefined;
    },
    /** @returns {string | undefined} */
    firstFlow() {
      return partial?.flow;
    },
    /** @returns {boolean} */
    readsLinks() {
      return partial?.readsLinks ?? true;
    },
    /** @param {Then} then Gets the problem, if there is one. */
    complete(then) {
      void whole()
        .then(() => undefined, messageOf)
        .then(then);
    },
    keepOwnText() {
      ownText = `<!doctype html>\n${document.documentElement.outerHTML}`;
    },
    /** @param {string} link */
    remember(link) {
      lastLink = link;
    },
    /** @returns {string | undefined} */
    ownScenario() {
      const link = document.querySelector("meta[name=handover-scenario]")?.getAttribute("content");
      return link ? link : undefined;
    },
    /** @type {(step: string, name: string) => void} */
    tellStep(step, name) {
      tell("step", { step, name });
    },
    /** @param {number} wanted */
    tellHeight(wanted) {
      requestAnimationFrame(() => {
        const pane = document.querySelector(".pane");
        if (pane) tell("height", { height: Math.ceil(innerHeight - pane.clientHeight + wanted) });
      });
    },
    /** @type {(text: string, then: Then) => void} */
    copy(text, then) {
      answer(async () => navigator.clipboard.writeText(text).then(() => ""), then);
    },
    /** @type {(svg: string, then: Then) => void} */
    png(svg, then) {
      answer(() => png(svg), then);
    },
    /** @param {Then} then */
    singleFile(then) {
      answer(singleFile, then);
    },
  };
  Object.assign(globalThis, { handoverHost: host });
})();
