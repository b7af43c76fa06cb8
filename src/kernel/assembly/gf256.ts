// Matrix times byte strings over GF(256), the hot loop of storage.
//
// A product c·b is the sum of two 16-entry lookups, one for each nibble of b, and a swizzle does
// sixteen lookups at once. Each coefficient therefore comes as a 32-byte table.

export function heapStart(): usize {
  return __heap_base;
}

function product(table: usize, low: v128, high: v128): v128 {
  return v128.xor(i8x16.swizzle(v128.load(table), low), i8x16.swizzle(v128.load(table, 16), high));
}

// `width` is a constant at each call, so the tests on it vanish and the sums stay in registers.
function pass(
  width: i32,
  tables: usize,
  inputs: usize,
  inputCount: usize,
  outputs: usize,
  stride: usize,
  length: usize,
): void {
  const nibble = i8x16.splat(15);
  const end = tables + inputCount * width * 32;
  for (let at: usize = 0; at < length; at += 32) {
    let a0 = i8x16.splat(0);
    let a1 = a0;
    let b0 = a0;
    let b1 = a0;
    let c0 = a0;
    let c1 = a0;
    let d0 = a0;
    let d1 = a0;
    let input = inputs + at;
    let table = tables;
    do {
      const first = v128.load(input);
      const low0 = v128.and(first, nibble);
      const high0 = v128.and(i16x8.shr_u(first, 4), nibble);
      const second = v128.load(input, 16);
      const low1 = v128.and(second, nibble);
      const high1 = v128.and(i16x8.shr_u(second, 4), nibble);
      a0 = v128.xor(a0, inline.always(product(table, low0, high0)));
      a1 = v128.xor(a1, inline.always(product(table, low1, high1)));
      if (width > 1) {
        b0 = v128.xor(b0, inline.always(product(table + 32, low0, high0)));
        b1 = v128.xor(b1, inline.always(product(table + 32, low1, high1)));
      }
      if (width > 2) {
        c0 = v128.xor(c0, inline.always(product(table + 64, low0, high0)));
        c1 = v128.xor(c1, inline.always(product(table + 64, low1, high1)));
      }
      if (width > 3) {
        d0 = v128.xor(d0, inline.always(product(table + 96, low0, high0)));
        d1 = v128.xor(d1, inline.always(product(table + 96, low1, high1)));
      }
      input += stride;
      table += width * 32;
    } while (table < end);
    inline.always(storePair(outputs + at, a0, a1));
    if (width > 1) inline.always(storePair(outputs + stride + at, b0, b1));
    if (width > 2) inline.always(storePair(outputs + 2 * stride + at, c0, c1));
    if (width > 3) inline.always(storePair(outputs + 3 * stride + at, d0, d1));
  }
}

function storePair(at: usize, first: v128, second: v128): void {
  v128.store(at, first);
  v128.store(at, second, 16);
}

/**
 * Computes `width` outputs, one to four, from all inputs. Strings lie `stride` bytes apart, and
 * `length` is rounded up to 32. The tables are ordered by input, then by output.
 */
export function multiply(
  width: i32,
  tables: usize,
  inputs: usize,
  inputCount: usize,
  outputs: usize,
  stride: usize,
  length: usize,
): void {
  if (width === 4) inline.always(pass(4, tables, inputs, inputCount, outputs, stride, length));
  else if (width === 3) inline.always(pass(3, tables, inputs, inputCount, outputs, stride, length));
  else if (width === 2) inline.always(pass(2, tables, inputs, inputCount, outputs, stride, length));
  else inline.always(pass(1, tables, inputs, inputCount, outputs, stride, length));
}

/** Expands `count` coefficients into their tables. `products` is the 256 × 256 product table. */
export function expand(tables: usize, coefficients: usize, count: usize, products: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const row = products + (usize(load<u8>(coefficients + i)) << 8);
    const table = tables + i * 32;
    v128.store(table, v128.load(row));
    for (let high: usize = 0; high < 16; high++) {
      store<u8>(table + high, load<u8>(row + (high << 4)), 16);
    }
  }
}

/** Sets marks[i] to a non-zero byte wherever text[i] is not zero. */
export function mark(marks: usize, text: usize, length: usize): void {
  for (let at: usize = 0; at < length; at += 16) {
    v128.store(marks + at, v128.or(v128.load(marks + at), v128.load(text + at)));
  }
}
