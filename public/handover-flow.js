// <handover-flow>: Handover Explorer in another page. It is a frame in a shadow root, so no style
// crosses in either direction. docs/embedding.md has its attributes and events.
"use strict";

(() => {
  const NAME = "handover-flow";
  const VERSION = 1;
  /** The attributes that are options of the page, under the same names. */
  const OPTIONS = ["flow", "step", "steps", "view", "theme", "readonly", "lesson", "seed"];
  const FIRST_HEIGHT = 480;
  const MAX_HEIGHT = 640;

  const script = document.currentScript;
  const folder = script instanceof HTMLScriptElement && script.src ? script.src : document.baseURI;

  class HandoverFlow extends HTMLElement {
    static observedAttributes = [...OPTIONS, "scenario", "src", "height", "max-height"];

    #frame = document.createElement("iframe");
    #wantedHeight = FIRST_HEIGHT;
    #isReady = false;
    #isLoadDue = false;

    constructor() {
      super();
      // Through the object model, which a strict Content-Security-Policy allows.
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(`
        :host(:not([hidden])) { display: block; }
        iframe { display: block; width: calc(100% - 2px); border: 1px solid #8885; border-radius: 8px; }`);
      const root = this.attachShadow({ mode: "open" });
      root.adoptedStyleSheets = [sheet];
      this.#frame.title = "Handover Explorer";
      this.#frame.allow = "clipboard-write";
      root.append(this.#frame);
    }

    connectedCallback() {
      addEventListener("message", this.#hear);
      this.#resize();
      this.#load();
    }

    disconnectedCallback() {
      removeEventListener("message", this.#hear);
    }

    /** @type {(name: string, before: string | null, value: string | null) => void} */
    attributeChangedCallback(name, before, value) {
      if (name.endsWith("height")) this.#resize();
      else if (name === "step" && value !== null && this.#isReady) this.#go(value);
      else if (value !== before) this.#load();
    }

    /** @returns {URL} */
    #address() {
      const chosen = this.getAttribute("src");
      const address = chosen ? new URL(chosen, document.baseURI) : new URL("index.html", folder);
      address.searchParams.set("embed", "1");
      for (const name of OPTIONS) {
        const value = this.getAttribute(name);
        if (value !== null) address.searchParams.set(name, value);
      }
      if (window.origin.startsWith("http")) address.searchParams.set("origin", window.origin);
      const scenario = this.getAttribute("scenario");
      if (scenario !== null) address.hash = `s=${scenario.replace(/^.*[#?&]s=/, "")}`;
      return address;
    }

    /** Once, however many attributes change together. */
    #load() {
      if (this.#isLoadDue) return;
      [this.#isLoadDue, this.#isReady] = [true, false];
      queueMicrotask(() => {
        this.#isLoadDue = false;
        // A frame that is put back starts afresh, and adds nothing to the host's history.
        this.#frame.remove();
        this.#frame.src = this.#address().href;
        this.shadowRoot?.append(this.#frame);
      });
    }

    /** @param {string} step */
    #go(step) {
      // A step is no secret, and the frame has no origin to name if the host is sandboxed.
      this.#frame.contentWindow?.postMessage({ handover: VERSION, type: "go", step }, "*");
    }

    #resize() {
      /** @type {(name: string) => number | undefined} */
      const pixels = (name) => Number.parseFloat(this.getAttribute(name) ?? "") || undefined;
      const fitted = Math.min(this.#wantedHeight, pixels("max-height") ?? MAX_HEIGHT);
      this.#frame.height = String(pixels("height") ?? fitted);
    }

    /** @param {MessageEvent<unknown>} event */
    #hear = ({ source, origin, data }) => {
      if (source === null || source !== this.#frame.contentWindow) return;
      if (origin !== "null" && origin !== this.#address().origin) return;
      const { handover, type, ...detail } = /** @type {Record<string, unknown>} */ (data ?? {});
      if (handover !== VERSION || typeof type !== "string") return;
      if (type === "ready") this.#isReady = true;
      if (type === "height" && typeof detail.height === "number") {
        this.#wantedHeight = detail.height;
        this.#resize();
      }
      this.dispatchEvent(new CustomEvent(`handover-${type}`, { detail, bubbles: true }));
    };
  }

  if (!customElements.get(NAME)) customElements.define(NAME, HandoverFlow);
})();
