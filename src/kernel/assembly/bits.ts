// Between elements and strings of bits, least significant bit first.

import { addMasked, ifOdd } from "./masks";
import { degree, size } from "./modulus";

/** Writes m bits per element into zeroed memory, which needs 8 bytes to spare. */
export function pack(out: usize, vector: usize, count: usize): void {
  for (let i: usize = 0; i < count; i++) {
    for (let bit: usize = 0; bit < degree; bit += 32) {
      const position = i * degree + bit;
      const word = u64(load<u32>(vector + i * size + (bit >> 3)));
      const at = out + (position >> 3);
      store<u64>(at, load<u64>(at) | (word << (position & 7)));
    }
  }
}

/** Reads m bits per element into a zeroed vector. */
export function unpack(out: usize, bits: usize, count: usize): void {
  for (let i: usize = 0; i < count; i++) {
    for (let bit: usize = 0; bit < degree; bit += 32) {
      const position = i * degree + bit;
      const wanted = (u64(1) << min<usize>(32, degree - bit)) - 1;
      const word = (load<u64>(bits + (position >> 3)) >> (position & 7)) & wanted;
      store<u32>(out + i * size + (bit >> 3), u32(word));
    }
  }
}

/** Adds to each entry the combination of `basis` that its `dimension` bits spell. */
export function combine(
  out: usize,
  basis: usize,
  dimension: usize,
  bits: usize,
  count: usize,
): void {
  for (let i: usize = 0; i < count; i++) {
    for (let j: usize = 0; j < dimension; j++) {
      const position = i * dimension + j;
      const mask = ifOdd(u64(load<u8>(bits + (position >> 3))) >> (position & 7));
      inline.always(addMasked(out + i * size, basis + j * size, mask, size));
    }
  }
}
