import { lazy } from "../util.js";
import { wasm } from "./compiled/gf256.js";
import { alignUp, instantiate, type KernelExports, reserve } from "./instantiate.js";

interface ByteKernel extends KernelExports {
  multiply(
    width: number,
    tables: number,
    inputs: number,
    inputCount: number,
    outputs: number,
    stride: number,
    length: number,
  ): void;
  expand(tables: number, coefficients: number, count: number, products: number): void;
  mark(marks: number, text: number, length: number): void;
}

/** GF(256) is GF(2)[z] modulo this. */
export const BYTE_MODULUS = 0x11d;

/** Outputs that one pass of the kernel keeps in registers. */
const PASS = 4;
/** Strings are copied through the kernel in blocks that together stay in the second-level cache. */
const WORKING_SET = 224 * 1024;

/** The product of the bytes a and b is at index 256·a + b. */
export const byteProducts: () => Uint8Array = lazy(() => {
  const table = new Uint8Array(65536);
  for (let a = 1; a < 256; a++) {
    const row = a << 8;
    for (let bit = 1, multiple = a; bit < 256; bit <<= 1) {
      for (let b = 0; b < bit; b++) table[row + bit + b] = table[row + b] ^ multiple;
      multiple = (multiple << 1) ^ (multiple & 128 ? BYTE_MODULUS : 0);
    }
  }
  return table;
});

const load = lazy(() => {
  const kernel = instantiate<ByteKernel>(wasm);
  const products = alignUp(kernel.heapStart(), 64);
  new Uint8Array(reserve(kernel, products + 65536)).set(byteProducts(), products);
  return { kernel, products, free: products + 65536 };
});

/** Writes the matrix in the order in which the passes read it. */
function arrange(matrix: readonly Uint8Array[], into: Uint8Array): void {
  let at = 0;
  for (let first = 0; first < matrix.length; first += PASS) {
    const rows = matrix.slice(first, first + PASS);
    for (let column = 0; column < rows[0].length; column++) {
      for (const row of rows) into[at++] = row[column];
    }
  }
}

/**
 * outputs[i] = Σ_j matrix[i][j] · inputs[j] over GF(256), for byte strings of one length. An output
 * may be one of the inputs. Rows of the matrix beyond the outputs are checks: `marks` becomes
 * non-zero at every position where one of them is not zero.
 */
export function multiplyBytes(
  matrix: readonly Uint8Array[],
  inputs: readonly Uint8Array[],
  outputs: readonly Uint8Array[],
  marks?: Uint8Array,
): void {
  const { kernel, products, free } = load();
  const { length } = inputs[0];
  const entries = matrix.length * inputs.length;
  const strings = inputs.length + matrix.length + 1;
  const block = alignUp(Math.min(length, Math.max(1024, WORKING_SET / strings)), 128);
  // An odd number of cache lines between the strings spreads them over the cache's sets.
  const stride = block + 64;
  const tables = alignUp(free + entries, 64);
  const source = alignUp(tables + 32 * entries, 64);
  const target = source + inputs.length * stride;
  const flags = target + matrix.length * stride;
  const memory = new Uint8Array(reserve(kernel, flags + stride));
  arrange(matrix, memory.subarray(free));
  kernel.expand(tables, free, entries, products);

  for (let at = 0; at < length; at += block) {
    const size = Math.min(block, length - at);
    for (let j = 0; j < inputs.length; j++) {
      memory.set(
        size === length ? inputs[j] : inputs[j].subarray(at, at + size),
        source + j * stride,
      );
    }
    for (let row = 0; row < matrix.length; row += PASS) {
      const width = Math.min(PASS, matrix.length - row);
      const table = tables + 32 * row * inputs.length;
      kernel.multiply(width, table, source, inputs.length, target + row * stride, stride, size);
    }
    for (let i = 0; i < outputs.length; i++) {
      outputs[i].set(memory.subarray(target + i * stride, target + i * stride + size), at);
    }
    if (marks) {
      memory.set(marks.subarray(at, at + size), flags);
      for (let i = outputs.length; i < matrix.length; i++) {
        kernel.mark(flags, target + i * stride, size);
      }
      marks.set(memory.subarray(flags, flags + size), at);
    }
  }
}

/** Throws `unsupported-runtime` where the kernel cannot run, before other Wasm fails less clearly. */
export function requireKernel(): void {
  load();
}
