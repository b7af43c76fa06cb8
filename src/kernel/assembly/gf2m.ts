// GF(2^m) in constant time. An element is `size` bytes of little-endian 64-bit limbs, and a vector
// is its elements in a row. Pointers, counts and the field are public; what memory holds is not.
// No branch, select, loop bound or address may depend on it.

export { combine, pack, unpack } from "./bits";
export { addIfZero, addMultiples, checkRank, choose } from "./masks";
export { configure } from "./modulus";
export { dot, invert, mapAdd, scaleAdd } from "./products";

export function copy(out: usize, source: usize, bytes: usize): void {
  memory.copy(out, source, bytes);
}

export function clear(out: usize, bytes: usize): void {
  memory.fill(out, 0, bytes);
}

export function heapStart(): usize {
  return __heap_base;
}
