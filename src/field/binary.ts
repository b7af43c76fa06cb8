import { checkInteger } from "../errors.js";
import {
  MODULUS_WORDS,
  newBinaryKernel,
  OVERREAD,
  toWords,
  wordsPerElement,
} from "../kernel/gf2m.js";
import { alignUp, reserve } from "../kernel/instantiate.js";
import { cached, lazy, times } from "../util.js";
import { type Arithmetic, notAnElement } from "./arithmetic.js";
import { checkBinaryModulus, defaultBinaryModulus, parseBits } from "./binary-modulus.js";
import { checkTwist, Field } from "./field.js";
import { allocate, WordVectors } from "./words.js";

export interface BinaryFieldOptions {
  /** An irreducible polynomial of degree m: bit i is the coefficient of x^i. A string is hex. */
  readonly modulus?: bigint | number | string;
  /** θ is u ↦ u^(2^twist). It must be coprime to m; the default is 1. */
  readonly twist?: number;
}

/**
 * GF(2^m) over GF(2), for m from 2 to 256, on the constant-time Wasm kernel.
 *
 * @example
 * const field = binaryField(8);
 * field.element(0x53).mul(0xca).equals(1); // true
 */
export function binaryField(m: number, options: BinaryFieldOptions = {}): Field {
  checkInteger("m", m, 2, 256);
  const twist = checkTwist(options.twist ?? 1, m);
  const modulus =
    options.modulus === undefined
      ? defaultBinaryModulus(m)
      : checkBinaryModulus(options.modulus, m);
  const description = { type: "binary", modulus: modulus.toString(16) } as const;
  const shape = { name: `GF(2^${m})`, description, m, q: 2, twist };
  return new Field(shape, new BinaryArithmetic(m, modulus, twist));
}

/** A loop copies this many words faster than a call to `set` does. */
const SHORT = 16;

/** One kernel serves all binary fields. An operation copies its operands in and its result out. */
class Scratch {
  readonly kernel = newBinaryKernel();
  private readonly start = alignUp(this.kernel.heapStart(), 64) / 4;
  private words = new Uint32Array(0);
  /** The scalar whose multiples the kernel holds. A decoder scales several vectors by each. */
  tabulated: Uint32Array | undefined;
  private table = 0;
  private top = 0;
  private modulus: Uint32Array | undefined;

  /** Makes room for `words` words of operands and results. */
  begin(m: number, modulus: Uint32Array, words: number): this {
    const end = this.start + words + MODULUS_WORDS + OVERREAD / 4;
    if (end > this.words.length) this.words = new Uint32Array(reserve(this.kernel, 4 * end));
    this.top = this.start;
    if (this.modulus !== modulus) {
      this.kernel.configure(m, this.put(modulus));
      this.modulus = modulus;
      this.tabulated = undefined;
    }
    return this;
  }

  /** Copies an operand in, pads it with zeros to `length` words, and returns its address. */
  put(operand: Uint32Array, length: number = operand.length): number {
    const at = this.top;
    this.top += length;
    const { words } = this;
    if (operand.length > SHORT) words.set(operand, at);
    else for (let i = 0; i < operand.length; i++) words[at + i] = operand[i];
    for (let i = operand.length; i < length; i++) words[at + i] = 0;
    return 4 * at;
  }

  multiplesOf(c: Uint32Array): number {
    if (c !== this.tabulated) this.table = this.kernel.tabulate(this.put(c));
    this.tabulated = c;
    return this.table;
  }

  take(address: number, length: number): Uint32Array {
    const out = allocate(length);
    const from = address / 4;
    if (length > 4 * SHORT) out.set(this.words.subarray(from, from + length));
    else for (let i = 0; i < length; i++) out[i] = this.words[from + i];
    return out;
  }
}

const scratch = lazy(() => new Scratch());
const NOTHING = new Uint32Array(0);

class BinaryArithmetic extends WordVectors implements Arithmetic<Uint32Array> {
  private readonly m: number;
  private readonly modulus: Uint32Array;
  private readonly twist: number;
  /** For each number of squarings, the images of 1, x, …, x^(m−1). */
  private readonly frobenius = new Map<number, Uint32Array>();

  constructor(m: number, modulus: bigint, twist: number) {
    super(wordsPerElement(m));
    this.m = m;
    this.modulus = toWords(modulus, MODULUS_WORDS);
    this.twist = twist;
  }

  add(a: Uint32Array, b: Uint32Array): Uint32Array {
    const out = allocate(a.length);
    for (let i = 0; i < a.length; i++) out[i] = a[i] ^ b[i];
    return out;
  }

  negate(a: Uint32Array): Uint32Array {
    return a;
  }

  scale(c: Uint32Array, a: Uint32Array): Uint32Array {
    return this.addScaled(NOTHING, c, a, 0);
  }

  addScaled(a: Uint32Array, c: Uint32Array, b: Uint32Array, offset: number): Uint32Array {
    const skipped = offset * this.stride;
    const length = Math.max(a.length, skipped + b.length);
    const s = this.begin(length + b.length);
    const out = s.put(a, length);
    s.kernel.mapAdd(out + 4 * skipped, s.multiplesOf(c), s.put(b), b.length / this.stride);
    return s.take(out, length);
  }

  dot(a: Uint32Array, b: Uint32Array): Uint32Array {
    const s = this.begin(2 * a.length);
    const out = s.put(NOTHING, this.stride);
    s.tabulated = undefined;
    s.kernel.dot(out, s.put(a), s.put(b), a.length / this.stride);
    return s.take(out, this.stride);
  }

  invert(c: Uint32Array): Uint32Array {
    const s = this.begin(0);
    const out = s.put(c);
    s.kernel.invert(out, out);
    return s.take(out, this.stride);
  }

  theta(a: Uint32Array, power: number): Uint32Array {
    return this.map(this.squarings((power * this.twist) % this.m), a);
  }

  coordinate(a: Uint32Array, index: number): Uint32Array {
    const out = allocate(a.length);
    for (let i = 0; i < a.length; i += this.stride) out[i] = bitOf(a, 32 * i + index);
    return out;
  }

  expand(c: Uint32Array): Uint32Array {
    const out = this.zeros(this.m);
    for (let i = 0; i < this.m; i++) out[i * this.stride] = bitOf(c, i);
    return out;
  }

  leadingIndex(c: Uint32Array): number {
    for (let i = this.stride - 1; i >= 0; i--) if (c[i]) return 32 * i + 31 - Math.clz32(c[i]);
    return -1;
  }

  addMultiples(a: Uint32Array, c: Uint32Array, factors: Uint32Array): Uint32Array {
    const s = this.begin(2 * a.length);
    const out = s.put(a);
    s.kernel.addMultiples(out, s.put(c), s.put(factors), a.length / this.stride);
    return s.take(out, a.length);
  }

  parse(value: unknown): Uint32Array {
    const out = this.zeros(1);
    if (Array.isArray(value) && value.length === this.m) {
      for (const [i, bit] of value.entries()) {
        if (bit !== 0 && bit !== 1) throw notAnElement(bit, "GF(2)", "0 or 1");
        out[i >> 5] |= bit << (i & 31);
      }
      return out;
    }
    const bits = parseBits(value);
    if (bits === undefined || bits >> BigInt(this.m) !== 0n) {
      throw notAnElement(value, `GF(2^${this.m})`, `a whole number or hex below 2^${this.m}`);
    }
    out.set(toWords(bits, this.stride));
    return out;
  }

  coordinates(c: Uint32Array): number[] {
    return times(this.m, (i) => bitOf(c, i));
  }

  format(c: Uint32Array): string {
    return c.reduceRight((high, word) => (high << 32n) | BigInt(word), 0n).toString(16);
  }

  private begin(words: number): Scratch {
    return scratch().begin(this.m, this.modulus, words + this.stride);
  }

  private map(images: Uint32Array, a: Uint32Array): Uint32Array {
    const s = this.begin(images.length + 2 * a.length);
    const out = s.put(NOTHING, a.length);
    s.kernel.mapAdd(out, s.put(images), s.put(a), a.length / this.stride);
    return s.take(out, a.length);
  }

  private squarings(count: number): Uint32Array {
    return cached(this.frobenius, count, () => {
      if (count > 1) return this.map(this.squarings(count >> 1), this.squarings((count + 1) >> 1));
      const powers = times(this.m, (i) => this.parse(1n << BigInt(i)));
      return this.concat(powers.map((power) => this.scale(power, power)));
    });
  }
}

function bitOf(words: Uint32Array, index: number): number {
  return (words[index >>> 5] >>> (index & 31)) & 1;
}
