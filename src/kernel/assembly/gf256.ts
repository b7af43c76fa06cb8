// Matrix times byte strings over GF(256), the hot loop of storage.
//
// An output is Σ_b z^b · (the sum of the inputs whose coefficient has bit b), by Horner's rule. The
// inputs go in groups of four, and all 16 sums of a group are tabulated first, so each bit costs one
// load per group. Nibble tables would need swizzles, each of which costs V8 three instructions on x86.

/** Bytes of each string that one step takes: six registers, the most that V8 does not spill. */
const STEP: usize = 96;
/** The 16 sums of one group. */
const GROUP: usize = 16 * STEP;

export function heapStart(): usize {
  return __heap_base;
}

/**
 * Turns a row-major matrix into the list of sums to load: for each row, for each bit from the top,
 * for each group, an address in `sums`.
 */
export function schedule(
  out: usize,
  matrix: usize,
  height: usize,
  width: usize,
  sums: usize,
): void {
  let next = out;
  for (let row = matrix; row < matrix + height * width; row += width) {
    for (let bit: i32 = 7; bit >= 0; bit--) {
      for (let first: usize = 0; first < width; first += 4) {
        const present = ~u32(0) >> (8 * (4 - min<u32>(4, u32(width - first))));
        const bits = ((load<u32>(row + first) & present) >> bit) & 0x01010101;
        // The product gathers one bit from each byte in the top byte.
        store<u32>(
          next,
          u32(sums + (first >> 2) * GROUP) + ((bits * 0x01020408) >> 24) * u32(STEP),
        );
        next += 4;
      }
    }
  }
}

/** Stores the four sums of `base` with any of a and b. */
function storeFour(at: usize, base: v128, a: v128, b: v128, both: v128): void {
  v128.store(at, base);
  v128.store(at, v128.xor(base, a), STEP);
  v128.store(at, v128.xor(base, b), 2 * STEP);
  v128.store(at, v128.xor(base, both), 3 * STEP);
}

/** With fewer than four inputs left, it reads on; the schedule never asks for those sums. */
function tabulate(sums: usize, input: usize, stride: usize, left: usize): void {
  for (let at: usize = 0; at < STEP; at += 16) {
    const a = v128.load(input + at);
    const b = v128.load(input + at + stride);
    const both = v128.xor(a, b);
    const to = sums + at;
    v128.store(to, i8x16.splat(0));
    v128.store(to, a, STEP);
    v128.store(to, b, 2 * STEP);
    v128.store(to, both, 3 * STEP);
    if (left <= 2) continue;
    const c = v128.load(input + at + 2 * stride);
    const d = v128.load(input + at + 3 * stride);
    inline.always(storeFour(to + 4 * STEP, c, a, b, both));
    inline.always(storeFour(to + 8 * STEP, d, a, b, both));
    inline.always(storeFour(to + 12 * STEP, v128.xor(c, d), a, b, both));
  }
}

function timesZ(bytes: v128, reduction: v128, zero: v128): v128 {
  return v128.xor(i8x16.add(bytes, bytes), v128.and(i8x16.gt_s(zero, bytes), reduction));
}

/** One step of one output. */
function horner(out: usize, list: usize, groups: usize, reduction: v128, zero: v128): void {
  let s0 = zero;
  let s1 = zero;
  let s2 = zero;
  let s3 = zero;
  let s4 = zero;
  let s5 = zero;
  let next = list;
  const end = list + 32 * groups;
  while (true) {
    const endOfBit = next + 4 * groups;
    do {
      const sum = usize(load<u32>(next));
      s0 = v128.xor(s0, v128.load(sum));
      s1 = v128.xor(s1, v128.load(sum, 16));
      s2 = v128.xor(s2, v128.load(sum, 32));
      s3 = v128.xor(s3, v128.load(sum, 48));
      s4 = v128.xor(s4, v128.load(sum, 64));
      s5 = v128.xor(s5, v128.load(sum, 80));
      next += 4;
    } while (next < endOfBit);
    if (next === end) break;
    s0 = inline.always(timesZ(s0, reduction, zero));
    s1 = inline.always(timesZ(s1, reduction, zero));
    s2 = inline.always(timesZ(s2, reduction, zero));
    s3 = inline.always(timesZ(s3, reduction, zero));
    s4 = inline.always(timesZ(s4, reduction, zero));
    s5 = inline.always(timesZ(s5, reduction, zero));
  }
  v128.store(out, s0);
  v128.store(out, s1, 16);
  v128.store(out, s2, 32);
  v128.store(out, s3, 48);
  v128.store(out, s4, 64);
  v128.store(out, s5, 80);
}

/**
 * Runs a schedule. The `height` outputs follow the `width` inputs, all `stride` bytes apart, and
 * `length` is rounded up to a whole step.
 */
export function multiply(
  list: usize,
  height: usize,
  width: usize,
  sums: usize,
  strings: usize,
  stride: usize,
  length: usize,
): void {
  const groups = (width + 3) >> 2;
  const reduction = i8x16.splat(0x1d);
  const zero = i8x16.splat(0);
  for (let at = strings; at < strings + length; at += STEP) {
    for (let group: usize = 0; group < groups; group++) {
      inline.always(
        tabulate(sums + group * GROUP, at + 4 * group * stride, stride, width - 4 * group),
      );
    }
    for (let row: usize = 0; row < height; row++) {
      inline.always(
        horner(at + (width + row) * stride, list + 32 * groups * row, groups, reduction, zero),
      );
    }
  }
}

/** Sets marks[i] to a non-zero byte wherever text[i] is not zero. */
export function mark(marks: usize, text: usize, length: usize): void {
  for (let at: usize = 0; at < length; at += 16) {
    v128.store(marks + at, v128.or(v128.load(marks + at), v128.load(text + at)));
  }
}
