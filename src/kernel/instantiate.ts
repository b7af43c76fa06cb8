import { RankcodeError } from "../errors.js";

const PAGE = 65536;

export interface KernelExports {
  readonly memory: WebAssembly.Memory;
  /** The first address that the caller may use. */
  heapStart(): number;
}

/** Compiles an inlined kernel. It is synchronous, so that no entry point needs an await. */
export function instantiate<T extends KernelExports>(base64: string): T {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(bytes)) {
    throw new RankcodeError(
      "unsupported-runtime",
      "this runtime has no WebAssembly SIMD, which rankcode needs; use Node 20.19 or later, " +
        "or a current browser, with WebAssembly switched on",
    );
  }
  return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as T;
}

/** Grows the memory to at least `bytes`. Views made before a growth are detached by it. */
export function reserve({ memory }: KernelExports, bytes: number): ArrayBuffer {
  const missing = bytes - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE));
  return memory.buffer;
}

export function alignUp(value: number, unit: number): number {
  return Math.ceil(value / unit) * unit;
}
