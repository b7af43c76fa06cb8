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

/** out += source if the first entry of out is zero: pivoting without a search. */
export function addIfZero(out: usize, source: usize, count: usize): void {
  addMasked(out, source, ifElementZero(out), count * size);
}

/** out += element · factors, where every factor is 0 or 1. */
export function addMultiples(out: usize, element: usize, factors: usize, count: usize): void {
  for (let at: usize = 0; at < count * size; at += size) {
    inline.always(addMasked(out + at, element, ifOdd(load<u64>(factors + at)), size));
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

/** Takes one dimension out of the span of the entries, and says whether there was one. */
function eliminate(vector: usize, end: usize): u64 {
  memory.fill(PIVOT, 0, 32);
  let searching: u64 = ~u64(0);
  for (let entry = vector; entry < end; entry += size) {
    inline.always(addMasked(PIVOT, entry, searching, size));
    searching &= inline.always(ifElementZero(entry));
  }
  let below: u64 = 0;
  for (let at: usize = 0; at < size; at += 8) {
    const limb = load<u64>(PIVOT + at);
    store<u64>(PIVOT_BIT + at, limb & (0 - limb) & ~below);
    below |= ifNonZero(limb);
  }
  for (let entry = vector; entry < end; entry += size) {
    let bit: u64 = 0;
    for (let at: usize = 0; at < size; at += 8) {
      bit |= load<u64>(entry + at) & load<u64>(PIVOT_BIT + at);
    }
    inline.always(addMasked(entry, PIVOT, ifNonZero(bit), size));
  }
  return ~searching;
}

/** Stores at `flag` whether the entries span exactly `rank` dimensions. Destroys the vector. */
export function checkRank(flag: usize, vector: usize, count: usize, rank: usize): void {
  const end = vector + count * size;
  let reached: u64 = ~u64(0);
  for (let step: usize = 0; step < rank; step++) reached &= eliminate(vector, end);
  store<u64>(flag, reached & ~eliminate(vector, end));
}
