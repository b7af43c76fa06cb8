import { lazy } from "../util.js";
import { wasm } from "./compiled/gf256.js";
import { alignUp, instantiate, type KernelExports, reserve } from "./instantiate.js";

interface ByteKernel extends KernelExports {
  schedule(out: number, matrix: number, height: number, width: number, sums: number): void;
  multiply(
    list: number,
    height: number,
    width: number,
    sums: number,
    strings: number,
    stride: number,
    length: number,
  ): void;
  mark(marks: number, text: number, length: number): void;
}

/** GF(256) is GF(2)[z] modulo this. */
export const BYTE_MODULUS = 0x11d;

const STEP = 96;
/** Strings are copied through the kernel in blocks that together stay in the second-level cache. */
const WORKING_SET = 400 * 1024;

/** Throws `unsupported-runtime` where the kernel cannot run. */
export const byteKernel: () => ByteKernel = lazy(() => instantiate<ByteKernel>(wasm));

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
  const kernel = byteKernel();
  const [height, width, { length }] = [matrix.length, inputs.length, inputs[0]];
  const groups = Math.ceil(width / 4);
  const block = alignUp(Math.min(length, Math.max(1024, WORKING_SET / (width + height))), STEP);
  // An odd number of cache lines between the strings spreads them over the sets of the cache.
  const stride = alignUp(block, 128) + 64;
  const entries = kernel.heapStart();
  const list = alignUp(entries + height * width, 64);
  const sums = alignUp(list + 32 * groups * height, 64);
  const source = sums + 16 * STEP * groups;
  const target = source + width * stride;
  const flags = target + height * stride;
  const memory = new Uint8Array(reserve(kernel, flags + stride));
  for (let i = 0; i < height; i++) memory.set(matrix[i], entries + i * width);
  kernel.schedule(list, entries, height, width, sums);

  for (let at = 0; at < length; at += block) {
    const size = Math.min(block, length - at);
    for (let j = 0; j < width; j++) {
      memory.set(
        size === length ? inputs[j] : inputs[j].subarray(at, at + size),
        source + j * stride,
      );
    }
    kernel.multiply(list, height, width, sums, source, stride, size);
    for (let i = 0; i < outputs.length; i++) {
      outputs[i].set(memory.subarray(target + i * stride, target + i * stride + size), at);
    }
    if (marks) {
      memory.set(marks.subarray(at, at + size), flags);
      for (let i = outputs.length; i < height; i++) kernel.mark(flags, target + i * stride, size);
      marks.set(memory.subarray(flags, flags + size), at);
    }
  }
}
