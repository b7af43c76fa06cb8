import { wasm } from "./compiled/gf2m.js";
import { instantiate, type KernelExports } from "./instantiate.js";

/** The GF(2^m) kernel. Arguments are addresses and counts; assembly/ documents each call. */
export interface BinaryKernel extends KernelExports {
  configure(m: number, modulus: number): void;
  copy(out: number, source: number, bytes: number): void;
  clear(out: number, bytes: number): void;
  add(out: number, source: number, count: number): void;
  tabulate(c: number): number;
  scaleAdd(out: number, c: number, vector: number, count: number): void;
  mapAdd(out: number, images: number, vector: number, count: number): void;
  dot(out: number, a: number, b: number, count: number): void;
  invert(out: number, element: number): void;
  addIfZero(out: number, source: number, count: number): void;
  addMultiples(out: number, element: number, factors: number, count: number): void;
  peel(pivot: number, masks: number, vector: number, count: number): void;
  sumPicked(out: number, masks: number, rows: number, height: number, width: number): void;
  checkRank(flag: number, masks: number, vector: number, count: number, rank: number): void;
  choose(out: number, source: number, flag: number, bytes: number): void;
  pack(out: number, vector: number, count: number): void;
  unpack(out: number, bits: number, count: number): void;
  combine(out: number, basis: number, dimension: number, bits: number, count: number): void;
}

/** The room that `configure` expects for the modulus, in 32-bit words. */
export const MODULUS_WORDS = 10;
/** The kernel may read this many bytes past the end of an operand. */
export const OVERREAD = 128;

export function newBinaryKernel(): BinaryKernel {
  return instantiate<BinaryKernel>(wasm);
}

export function wordsPerElement(m: number): number {
  return 2 * Math.ceil(m / 64);
}

/** For public values only. */
export function toWords(value: bigint, count: number): Uint32Array {
  const words = new Uint32Array(count);
  for (let i = 0; i < count; i++) words[i] = Number(BigInt.asUintN(32, value >> BigInt(32 * i)));
  return words;
}
