/** What wasm-bindgen's generated script defines for public/loader.js, unless it failed to load. */
declare const wasm_bindgen:
  | ((options?: { module_or_path: WebAssembly.Module }) => Promise<{ memory: WebAssembly.Memory }>)
  | undefined;

/** What public/host.js defines, unless it failed to load. */
declare const handoverHost: { keepOwnText(): void } | undefined;
