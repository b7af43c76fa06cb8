/** The part of an Arithmetic that is the same wherever an element is a fixed number of words. */
export abstract class WordVectors {
  protected readonly stride: number;

  constructor(stride: number) {
    this.stride = stride;
  }

  length(a: Uint32Array): number {
    return a.length / this.stride;
  }

  zeros(length: number): Uint32Array {
    return allocate(length * this.stride);
  }

  slice(a: Uint32Array, start: number, end: number): Uint32Array {
    return a.subarray(start * this.stride, end * this.stride);
  }

  concat(parts: readonly Uint32Array[]): Uint32Array {
    let words = 0;
    for (const part of parts) words += part.length;
    const out = allocate(words);
    let at = 0;
    for (const part of parts) {
      out.set(part, at);
      at += part.length;
    }
    return out;
  }

  isZero(a: Uint32Array, index: number): boolean {
    let bits = 0;
    for (let i = index * this.stride, end = i + this.stride; i < end; i++) bits |= a[i];
    return bits === 0;
  }
}

const SLAB_WORDS = 8192;
let slab = new ArrayBuffer(0);
let used = SLAB_WORDS;

/** Zeroed words. A decoder makes hundreds of short vectors, and a buffer each would dominate it. */
export function allocate(words: number): Uint32Array {
  if (words > SLAB_WORDS / 4) return new Uint32Array(words);
  if (used + words > SLAB_WORDS || used === SLAB_WORDS) {
    slab = new ArrayBuffer(4 * SLAB_WORDS);
    used = 0;
  }
  const view = new Uint32Array(slab, 4 * used, words);
  used += words;
  return view;
}
