import { ifOdd } from "./masks";
import { degree, INVERSE_OF_X, size } from "./modulus";

/** The four numbers of the algorithm, 40 bytes apart so that each ends in a zero limb. */
const EUCLID: usize = memory.data(4 * 40, 16);

/** The limb at `at` of a number shifted right by one bit. */
function halved(at: usize): u64 {
  return (load<u64>(at) >> 1) | (load<u64>(at, 8) << 63);
}

/**
 * out = 1/element, and 0 for 0: a binary Euclid of exactly 2m − 1 steps.
 * It keeps u·element = f and v·element = g. f is always odd, so only its upper bits are stored.
 */
export function invert(out: usize, element: usize): void {
  if (size === 8) inline.always(invertInRegisters(false, out, element));
  else if (size === 16) inline.always(invertInRegisters(true, out, element));
  else invertInMemory(out, element);
}

function invertInMemory(out: usize, element: usize): void {
  const f = EUCLID;
  const g = EUCLID + 40;
  const u = EUCLID + 80;
  const v = EUCLID + 120;
  memory.fill(EUCLID, 0, 160);
  memory.copy(f, INVERSE_OF_X, size);
  memory.copy(g, element, size);
  store<u64>(v, 1);
  let lead: i64 = 1; // the bound on deg f minus the bound on deg g
  for (let step: usize = 1; step < 2 * degree; step++) {
    const odd = ifOdd(load<u64>(g));
    const swap = odd & u64(i64(-lead) >> 63);
    const wraps = ifOdd(load<u64>(v) ^ (load<u64>(u) & odd));
    lead = (lead ^ i64(swap)) - i64(swap) + 1;
    for (let at: usize = 0; at < size; at += 8) {
      const oldF = load<u64>(f + at);
      const oldU = load<u64>(u + at);
      const halfG = halved(g + at);
      const halfV = halved(v + at) ^ (halved(u + at) & odd);
      store<u64>(f + at, oldF ^ ((oldF ^ halfG) & swap));
      store<u64>(g + at, halfG ^ (oldF & odd));
      store<u64>(u + at, oldU ^ ((oldU ^ load<u64>(v + at)) & swap));
      store<u64>(v + at, halfV ^ (load<u64>(INVERSE_OF_X + at) & wraps));
    }
  }
  memory.copy(out, u, size);
}

/** The same for one limb, or with `wide` for two. Each step waits for the last, so stores would stall. */
function invertInRegisters(wide: bool, out: usize, element: usize): void {
  const x0 = load<u64>(INVERSE_OF_X);
  const x1 = wide ? load<u64>(INVERSE_OF_X, 8) : 0;
  let f0 = x0;
  let f1 = x1;
  let g0 = load<u64>(element);
  let g1 = wide ? load<u64>(element, 8) : 0;
  let u0: u64 = 0;
  let u1: u64 = 0;
  let v0: u64 = 1;
  let v1: u64 = 0;
  let lead: i64 = 1;
  for (let step: usize = 1; step < 2 * degree; step++) {
    const odd = ifOdd(g0);
    const swap = odd & u64(i64(-lead) >> 63);
    lead = (lead ^ i64(swap)) - i64(swap) + 1;
    const sum0 = v0 ^ (u0 & odd);
    const sum1 = wide ? v1 ^ (u1 & odd) : 0;
    const wraps = ifOdd(sum0);
    const half = (g0 >> 1) | (g1 << 63);
    g0 = half ^ (f0 & odd);
    f0 ^= (f0 ^ half) & swap;
    u0 ^= (u0 ^ v0) & swap;
    v0 = ((sum0 >> 1) | (sum1 << 63)) ^ (x0 & wraps);
    if (wide) {
      const upper = g1 >> 1;
      g1 = upper ^ (f1 & odd);
      f1 ^= (f1 ^ upper) & swap;
      u1 ^= (u1 ^ v1) & swap;
      v1 = (sum1 >> 1) ^ (x1 & wraps);
    }
  }
  store<u64>(out, u0);
  if (wide) store<u64>(out, u1, 8);
}
