// GF(2^m) in constant time. An element is `size` bytes of little-endian 64-bit limbs, and a vector
// is its elements in a row. Pointers, counts and the field are public; what memory holds is not.
// No branch, select, loop bound or address may depend on it.

export { combine, pack, unpack } from "./bits";
export { invert } from "./inverse";
export { add, addIfZero, addMultiples, checkRank, choose, peel, sumPicked } from "./masks";
export { configure } from "./modulus";
export { dot, mapAdd, scaleAdd, tabulate } from "./products";

/** `bytes` is a multiple of 8, and the two must not overlap. */
export function copy(out: usize, source: usize, bytes: usize): void {
  // The bulk instruction is a call into the runtime, too slow for single elements.
  for (let at: usize = 0; at < bytes; at += 8) store<u64>(out + at, load<u64>(source + at));
}

export function clear(out: usize, bytes: usize): void {
  memory.fill(out, 0, bytes);
}

export function heapStart(): usize {
  return __heap_base;
}
