// The field that the kernel is working in.

export let degree: usize = 0;
/** Bytes per element. */
export let size: usize = 0;
/** The modulus f, cut to `size` bytes. */
export const MODULUS: usize = memory.data(32, 16);
/** (f − 1)/x, which is 1/x in the field. */
export const INVERSE_OF_X: usize = memory.data(32, 16);

/** `modulus` points to f in 40 little-endian bytes. */
export function configure(m: usize, modulus: usize): void {
  degree = m;
  size = ((m + 63) >> 6) << 3;
  for (let at: usize = 0; at < 32; at += 8) {
    const limb = load<u64>(modulus + at);
    store<u64>(MODULUS + at, limb);
    store<u64>(INVERSE_OF_X + at, (limb >> 1) | (load<u64>(modulus + at, 8) << 63));
  }
}
