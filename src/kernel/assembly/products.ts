// Wasm has no carry-less multiplication, so a product c·v is the sum of the multiples c·x^i that the
// bits of v pick by mask. That works for every modulus, and the same loop applies any GF(2)-linear
// map, θ among them.

import { degree, MODULUS, size } from "./modulus";

/** One element per bit of an element. */
const TABLE: usize = memory.data(256 * 32, 16);
const ZERO: usize = memory.data(32, 16);

/** The mask of the coefficient of x^(m−1), given the top limb. */
function ifOverflows(top: u64): u64 {
  return u64(i64(top << (0 - degree)) >> 63);
}

/** out = x · element + addend. */
function timesX(out: usize, element: usize, addend: usize): void {
  const overflow = ifOverflows(load<u64>(element + size - 8));
  let carry: u64 = 0;
  for (let at: usize = 0; at < size; at += 8) {
    const limb = load<u64>(element + at);
    const reduction = load<u64>(MODULUS + at) & overflow;
    store<u64>(out + at, ((limb << 1) | carry) ^ reduction ^ load<u64>(addend + at));
    carry = limb >> 63;
  }
}

/** The images c·x^i, which last until the next product. Up to two limbs stay in registers. */
export function tabulate(c: usize): usize {
  const end = TABLE + degree * size;
  const f0 = load<u64>(MODULUS);
  const f1 = load<u64>(MODULUS, 8);
  let low = load<u64>(c);
  if (size === 8) {
    for (let entry = TABLE; entry < end; entry += 8) {
      store<u64>(entry, low);
      low = (low << 1) ^ (f0 & ifOverflows(low));
    }
  } else if (size === 16) {
    let high = load<u64>(c, 8);
    for (let entry = TABLE; entry < end; entry += 16) {
      store<u64>(entry, low);
      store<u64>(entry, high, 8);
      const overflow = ifOverflows(high);
      high = ((high << 1) | (low >> 63)) ^ (f1 & overflow);
      low = (low << 1) ^ (f0 & overflow);
    }
  } else {
    memory.copy(TABLE, c, size);
    for (let entry = TABLE + size; entry < end; entry += size) {
      inline.always(timesX(entry, entry - size, ZERO));
    }
  }
  return TABLE;
}

/** In each 32-bit lane, the mask of one bit. */
function spread(words: v128, bit: i32): v128 {
  return i32x4.shr_s(i32x4.shl(words, 31 - bit), 31);
}

/** Adds `word` to the lanes of `sum` that the mask picks. */
function pick(sum: v128, mask: v128, word: v128): v128 {
  return v128.xor(sum, v128.and(mask, word));
}

/** One 32-bit word from each of four elements. */
function gather(word: usize, stride: usize): v128 {
  let words = v128.load32_zero(word);
  words = v128.load32_lane(word + stride, words, 1);
  words = v128.load32_lane(word + 2 * stride, words, 2);
  return v128.load32_lane(word + 3 * stride, words, 3);
}

/** Adds four limbs, given as their low and high words, to the first `count` of four elements. */
function scatter(limb: usize, stride: usize, count: usize, low: v128, high: v128): void {
  const front = v128.shuffle<u32>(low, high, 0, 4, 1, 5);
  const back = v128.shuffle<u32>(low, high, 2, 6, 3, 7);
  addLimb(limb, i64x2.extract_lane(front, 0));
  if (count > 1) addLimb(limb + stride, i64x2.extract_lane(front, 1));
  if (count > 2) addLimb(limb + 2 * stride, i64x2.extract_lane(back, 0));
  if (count > 3) addLimb(limb + 3 * stride, i64x2.extract_lane(back, 1));
}

function addLimb(at: usize, limb: u64): void {
  store<u64>(at, load<u64>(at) ^ limb);
}

/**
 * Maps four elements into `limbs` limbs of the output, one or two. With `twice`, and one limb, it
 * maps eight. Both are constants at each call, so the tests on them vanish.
 */
function mapGroup(
  limbs: i32,
  twice: bool,
  out: usize,
  images: usize,
  vector: usize,
  count: usize,
): void {
  const stride = size;
  let sum0 = i32x4.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  for (let bit: usize = 0; bit < degree; bit += 32) {
    const bits = min<i32>(32, i32(degree - bit));
    const word = vector + (bit >> 3);
    // The bits leave at the top of their lanes, so the images are walked downwards.
    let words = i32x4.shl(inline.always(gather(word, stride)), 32 - bits);
    let more = words;
    if (twice) more = i32x4.shl(inline.always(gather(word + 4 * stride, stride)), 32 - bits);
    const first = images + bit * stride;
    let image = first + usize(bits) * stride;
    do {
      image -= stride;
      const mask = i32x4.shr_s(words, 31);
      const low = v128.load32_splat(image);
      const high = v128.load32_splat(image, 4);
      sum0 = inline.always(pick(sum0, mask, low));
      sum1 = inline.always(pick(sum1, mask, high));
      words = i32x4.add(words, words);
      if (limbs > 1) {
        sum2 = inline.always(pick(sum2, mask, v128.load32_splat(image, 8)));
        sum3 = inline.always(pick(sum3, mask, v128.load32_splat(image, 12)));
      }
      if (twice) {
        const other = i32x4.shr_s(more, 31);
        sum2 = inline.always(pick(sum2, other, low));
        sum3 = inline.always(pick(sum3, other, high));
        more = i32x4.add(more, more);
      }
    } while (image !== first);
  }
  inline.always(scatter(out, stride, count, sum0, sum1));
  if (limbs > 1) inline.always(scatter(out + 8, stride, count, sum2, sum3));
  if (twice) inline.always(scatter(out + 4 * stride, stride, count - 4, sum2, sum3));
}

/**
 * out += the image of `vector` under the linear map that sends x^i to images[i]. The two must not
 * overlap. It reads, and ignores, up to three elements past the end of the vector.
 */
export function mapAdd(out: usize, images: usize, vector: usize, count: usize): void {
  let i: usize = 0;
  for (; size === 8 && i + 4 < count; i += 8) {
    inline.always(mapGroup(1, true, out + 8 * i, images, vector + 8 * i, count - i));
  }
  for (; i < count; i += 4) {
    const from = vector + i * size;
    for (let at: usize = 0; at < size; at += 16) {
      const to = out + i * size + at;
      if (size - at > 8) inline.always(mapGroup(2, false, to, images + at, from, count - i));
      else inline.always(mapGroup(1, false, to, images + at, from, count - i));
    }
  }
}

/** out += c · vector. `c` is read first, so it may lie inside `out`. */
export function scaleAdd(out: usize, c: usize, vector: usize, count: usize): void {
  mapAdd(out, tabulate(c), vector, count);
}

function storeSum(at: usize, halves: v128): void {
  store<u64>(at, i64x2.extract_lane(halves, 0) ^ i64x2.extract_lane(halves, 1));
}

/** For the eight bits of one byte of the a_j, sums one limb of the b_j whose a_j has that bit. */
function sumByBit(sums: usize, a: usize, b: usize, count: usize): void {
  const stride = size;
  let s0 = i32x4.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let s4 = s0;
  let s5 = s0;
  let s6 = s0;
  let s7 = s0;
  const end = count * stride;
  for (let at: usize = 0; at < end; at += 2 * stride) {
    const next = at + stride;
    const pair = v128.load32_lane(a + next, v128.load32_zero(a + at), 2);
    const bits = v128.shuffle<u32>(pair, pair, 0, 0, 2, 2);
    const limbs = v128.load64_lane(next < end ? b + next : ZERO, v128.load64_zero(b + at), 1);
    s0 = v128.xor(s0, v128.and(limbs, inline.always(spread(bits, 0))));
    s1 = v128.xor(s1, v128.and(limbs, inline.always(spread(bits, 1))));
    s2 = v128.xor(s2, v128.and(limbs, inline.always(spread(bits, 2))));
    s3 = v128.xor(s3, v128.and(limbs, inline.always(spread(bits, 3))));
    s4 = v128.xor(s4, v128.and(limbs, inline.always(spread(bits, 4))));
    s5 = v128.xor(s5, v128.and(limbs, inline.always(spread(bits, 5))));
    s6 = v128.xor(s6, v128.and(limbs, inline.always(spread(bits, 6))));
    s7 = v128.xor(s7, v128.and(limbs, inline.always(spread(bits, 7))));
  }
  storeSum(sums, s0);
  storeSum(sums + stride, s1);
  storeSum(sums + 2 * stride, s2);
  storeSum(sums + 3 * stride, s3);
  storeSum(sums + 4 * stride, s4);
  storeSum(sums + 5 * stride, s5);
  storeSum(sums + 6 * stride, s6);
  storeSum(sums + 7 * stride, s7);
}

/** out = Σ a_j·b_j, as Σ_i x^i · (the b_j whose a_j has bit i), by Horner's rule. */
export function dot(out: usize, a: usize, b: usize, count: usize): void {
  for (let bit: usize = 0; bit < degree; bit += 8) {
    for (let at: usize = 0; at < size; at += 8) {
      sumByBit(TABLE + bit * size + at, a + (bit >> 3), b + at, count);
    }
  }
  if (size === 8) {
    const f = load<u64>(MODULUS);
    let sum: u64 = 0;
    for (let entry = TABLE + 8 * degree; entry > TABLE; entry -= 8) {
      sum = (sum << 1) ^ load<u64>(entry - 8) ^ (f & ifOverflows(sum));
    }
    store<u64>(out, sum);
    return;
  }
  for (let entry = TABLE + (degree - 1) * size; entry > TABLE; entry -= size) {
    inline.always(timesX(entry - size, entry, entry - size));
  }
  memory.copy(out, TABLE, size);
}
