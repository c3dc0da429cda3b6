/** What wasm-bindgen's generated script defines for public/loader.js, unless it failed to load. */
declare const wasm_bindgen:
  | ((options?: { module_or_path: WebAssembly.Module }) => Promise<{ memory: WebAssembly.Memory }>)
  | undefined;

/** What public/host.js defines, unless it failed to load. */
declare const handoverHost:
  | {
      keepOwnText(): void;
      startWith(start: Start, fetchRest: () => Promise<void>): void;
      whole(): Promise<void>;
    }
  | undefined;

/** What a program that is not yet whole can do. */
interface Start {
  /** The one flow that it runs. */
  flow: string;
  readsLinks: boolean;
}

/** A part of the program, unpacked. */
interface Piece {
  /** The sections that go before the code, if it has them. */
  head: Uint8Array;
  /** By function. */
  bodies: (Uint8Array | undefined)[];
  /** The address of the data. */
  base: number;
  /** All of the data, with zeros for what other pieces hold. */
  words: Uint32Array;
}

/** What public/program.js defines, unless it failed to load. */
declare const handoverProgram:
  | {
      OP: Record<"address" | "add" | "frame" | "verbatim" | "last", number>;
      TAG: Record<"text" | "binary" | "next" | "near" | "again" | "gap", number>;
      STREAMS: string[];
      Cursor: new (bytes: Uint8Array) => {
        bytes: Uint8Array;
        at: number;
        byte(): number;
        take(length: number): Uint8Array;
        number(): number;
      };
      unpack: (file: ArrayBuffer | Uint8Array) => Piece;
      united: (one: Piece, other: Piece) => Piece;
      assemble: (core: Piece, more: Piece) => Uint8Array<ArrayBuffer>;
      complete: (
        first: WebAssembly.Exports,
        pieces: Record<"core" | "more" | "rest", Piece>,
      ) => Promise<void>;
    }
  | undefined;
