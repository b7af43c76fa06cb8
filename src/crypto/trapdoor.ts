// LowMS's one-way function and its inverse. Matrices are kept transposed, so an error is ℓ rows of
// n entries, and every product is a sum of scaled rows.

import type { SeededGenerator } from "../random/generator.js";
import { extendSyndromes } from "./extend-syndromes.js";
import type { Block, Workspace } from "./workspace.js";

export interface KemParameters {
  readonly m: number;
  readonly n: number;
  readonly k: number;
  /** λ, the dimension of the subspace that the mask's entries lie in. */
  readonly lambda: number;
  /** The rank of the error. */
  readonly r: number;
  /** ℓ, the number of interleaved words. */
  readonly order: number;
}

export interface Trapdoor {
  /** Tᵀ, of k × (n − k), where [I | T] = S·H·P. */
  readonly t: Block;
  /**
   * With U the last k columns of ((Φ·P)⁻¹)ᵀ, which turn the θ-transform of P·E into the end of E:
   * (S⁻¹)ᵀ, which turns C into syndromes, and beside it its product with U's first n − k rows.
   */
  readonly fromCipher: Block;
  /** U's last k rows. */
  readonly fromExtension: Block;
}

function drawBits<T>(random: SeededGenerator, bits: number, use: (bytes: Uint8Array) => T): T {
  const bytes = random.bytes(Math.ceil(bits / 8));
  const result = use(bytes);
  bytes.fill(0);
  return result;
}

function drawIndependent(space: Workspace, random: SeededGenerator, count: number): Block {
  for (;;) {
    const row = drawBits(random, count * space.m, (bytes) => space.unpack(bytes, 1, count));
    if (space.hasRank(row, count)) return row;
  }
}

/** A matrix whose entries are uniform in the span of `basis`. */
function drawFromSpan(
  space: Workspace,
  random: SeededGenerator,
  basis: Block,
  height: number,
  width: number,
): Block {
  const block = space.block(height, width);
  const bits = drawBits(random, block.count * basis.width, (bytes) => space.put(bytes));
  space.kernel.combine(block.at(), basis.at(), basis.width, bits, block.count);
  return block;
}

/** Eᵀ, uniform among those whose entries span exactly r dimensions. */
export function drawError(
  space: Workspace,
  { n, r, order }: KemParameters,
  random: SeededGenerator,
): Block {
  for (;;) {
    const error = drawFromSpan(space, random, drawIndependent(space, random, r), order, n);
    if (space.hasRank(error, r)) return error;
  }
}

/** Φ·P for P = Σ v·P_v, over the basis v of V and uniform matrices of bits P_v. */
function applyMask(space: Workspace, random: SeededGenerator, moore: Block, basis: Block): Block {
  const { height: n } = moore;
  const masked = space.block(n, n);
  const one = space.block(1, 1);
  space.identity(one);
  for (let v = 0; v < basis.width; v++) {
    const bits = drawFromSpan(space, random, one, n, n);
    const scaled = space.block(n, n);
    space.kernel.scaleAdd(scaled.at(), basis.at(0, v), moore.at(), moore.count);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++)
        space.kernel.addMultiples(masked.at(i), scaled.at(i, j), bits.at(j), n);
    }
  }
  return masked;
}

export function drawTrapdoor(
  space: Workspace,
  { n, k, lambda }: KemParameters,
  random: SeededGenerator,
): Trapdoor {
  for (;;) {
    // Φ, the square Moore matrix of h. Its first n − k rows are H.
    const [h, moore] = [drawIndependent(space, random, n), space.block(n, n)];
    for (let i = 0; i < n; i++) space.copy(moore.rows(i, i + 1), space.theta(h, i));
    const masked = applyMask(space, random, moore, drawIndependent(space, random, lambda));

    const checks = masked.rows(0, n - k);
    const systematic = space.clone(checks);
    const t = space.solve(systematic, n - k);
    const inverse = space.block(n, n + k);
    space.transpose(masked, inverse);
    space.identity(inverse.rows(n - k, n).columns(n));
    const u = space.transpose(space.solve(inverse, n));
    if (!space.hasAllPivots(systematic) || !space.hasAllPivots(inverse)) continue;
    const fromCipher = space.transpose(checks.columns(0, n - k), space.block(n - k, n));
    space.multiplyAdd(fromCipher.columns(n - k), fromCipher.columns(0, n - k), u.rows(0, n - k));
    return { t, fromCipher, fromExtension: u.rows(n - k, n) };
  }
}

/** Cᵀ, for C = [I | T]·E and an E of rank at most r. */
export function compress(
  space: Workspace,
  { n, k, r }: KemParameters,
  t: Block,
  error: Block,
): Block {
  return space.add(space.multiplyLowRank(error.columns(n - k), t, r), error.columns(0, n - k));
}

/**
 * The Eᵀ of rank r with [I | T]·E = C, if there is one. Only its last k columns come from the decoder.
 * The others are solved from C, so whatever comes out with rank r satisfies that equation.
 */
export function recoverError(
  space: Workspace,
  parameters: KemParameters,
  key: Trapdoor,
  cipher: Block,
): Block {
  const { n, k, lambda, r, order } = parameters;
  // The syndromes, and beside them what they contribute to the end of E.
  const front = space.multiplyAdd(space.block(order, n), cipher, key.fromCipher);
  const transforms = space.copy(space.block(order, n), front.columns(0, n - k));
  extendSyndromes(space, transforms, n - k, lambda * r);
  const error = space.copy(front, cipher);
  const end = space.multiplyAdd(error.columns(n - k), transforms.columns(n - k), key.fromExtension);
  return space.add(error, space.multiplyLowRank(end, key.t, r));
}
