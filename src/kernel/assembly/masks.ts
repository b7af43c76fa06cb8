// Decisions without branches. A mask is all ones for yes and all zeros for no. This assumes that
// shifts, additions and bitwise operations take the same time on every operand.

import { size } from "./modulus";

const PIVOT: usize = memory.data(32, 16);
const PIVOT_BIT: usize = memory.data(32, 16);

/** Of a word and its negative, one has the top bit set, unless the word is zero. */
function ifNonZero(word: u64): u64 {
  return u64(i64(word | (0 - word)) >> 63);
}

export function ifOdd(word: u64): u64 {
  return 0 - (word & 1);
}

function ifElementZero(element: usize): u64 {
  let bits: u64 = 0;
  for (let at: usize = 0; at < size; at += 8) bits |= load<u64>(element + at);
  return ~ifNonZero(bits);
}

export function addMasked(out: usize, source: usize, mask: u64, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 8) {
    store<u64>(out + at, load<u64>(out + at) ^ (load<u64>(source + at) & mask));
  }
}

export function add(out: usize, source: usize, count: usize): void {
  addMasked(out, source, ~u64(0), count * size);
}

/** out += source if the first entry of out is zero: pivoting without a search. */
export function addIfZero(out: usize, source: usize, count: usize): void {
  addMasked(out, source, ifElementZero(out), count * size);
}

/** out += element · factors, where every factor is 0 or 1. */
export function addMultiples(out: usize, element: usize, factors: usize, count: usize): void {
  const stride = size;
  for (let limb: usize = 0; limb < stride; limb += 8) {
    const value = load<u64>(element + limb);
    for (let at: usize = 0; at < count * stride; at += stride) {
      const to = out + limb + at;
      store<u64>(to, load<u64>(to) ^ (value & (0 - load<u64>(factors + at))));
    }
  }
}

/** Overwrites `out` with `source` if the mask at `flag` says yes. `bytes` is a multiple of 8. */
export function choose(out: usize, source: usize, flag: usize, bytes: usize): void {
  const mask = load<u64>(flag);
  for (let at: usize = 0; at < bytes; at += 8) {
    const kept = load<u64>(out + at);
    store<u64>(out + at, kept ^ ((kept ^ load<u64>(source + at)) & mask));
  }
}

/**
 * Takes one dimension out of the span of the entries: writes the first that is not zero to `pivot`,
 * adds it to some entries, and writes one mask per entry that says to which.
 */
export function peel(pivot: usize, masks: usize, vector: usize, count: usize): void {
  const end = vector + count * size;
  memory.fill(pivot, 0, size);
  let searching: u64 = ~u64(0);
  for (let entry = vector; entry < end; entry += size) {
    inline.always(addMasked(pivot, entry, searching, size));
    searching &= inline.always(ifElementZero(entry));
  }
  let below: u64 = 0;
  for (let at: usize = 0; at < size; at += 8) {
    const limb = load<u64>(pivot + at);
    store<u64>(PIVOT_BIT + at, limb & (0 - limb) & ~below);
    below |= ifNonZero(limb);
  }
  for (let entry = vector, next = masks; entry < end; entry += size, next += 8) {
    let bit: u64 = 0;
    for (let at: usize = 0; at < size; at += 8) {
      bit |= load<u64>(entry + at) & load<u64>(PIVOT_BIT + at);
    }
    store<u64>(next, ifNonZero(bit));
    inline.always(addMasked(entry, pivot, ifNonZero(bit), size));
  }
}

/**
 * Stores at `flag` whether the entries span exactly `rank` dimensions. It destroys the vector, and
 * needs 8 bytes per entry at `masks`.
 */
export function checkRank(
  flag: usize,
  masks: usize,
  vector: usize,
  count: usize,
  rank: usize,
): void {
  let reached: u64 = ~u64(0);
  for (let step: usize = 0; step < rank; step++) {
    peel(PIVOT, masks, vector, count);
    reached &= ~ifElementZero(PIVOT);
  }
  for (let entry = vector; entry < vector + count * size; entry += size) {
    reached &= inline.always(ifElementZero(entry));
  }
  store<u64>(flag, reached);
}

/** out = the sum of the rows that the masks pick. It may write 8 bytes past the end of `out`. */
export function sumPicked(
  out: usize,
  masks: usize,
  rows: usize,
  height: usize,
  width: usize,
): void {
  const bytes = width * size;
  for (let at: usize = 0; at < bytes; at += 16) {
    let sum = i64x2.splat(0);
    for (let mask = masks, row = rows + at; mask < masks + 8 * height; mask += 8, row += bytes) {
      sum = v128.xor(sum, v128.and(v128.load64_splat(mask), v128.load(row)));
    }
    v128.store(out + at, sum);
  }
}
