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
  /** (S⁻¹)ᵀ, which turns a ciphertext into the syndromes of P·E. */
  readonly unscramble: Block;
  /** The last k columns of ((Φ·P)⁻¹)ᵀ, which turn the θ-transform of P·E into the end of E. */
  readonly unmask: Block;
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

export function drawTrapdoor(
  space: Workspace,
  { n, k, lambda }: KemParameters,
  random: SeededGenerator,
): Trapdoor {
  for (;;) {
    // Φ, the square Moore matrix of h. Its first n − k rows are H.
    const moore = space.copy(space.block(n, n), drawIndependent(space, random, n));
    for (let i = 1; i < n; i++) space.theta(moore.at(i), moore.at(i - 1), n);
    const mask = drawFromSpan(space, random, drawIndependent(space, random, lambda), n, n);
    const masked = space.multiplyAdd(space.block(n, n), moore, mask);

    const checks = masked.rows(0, n - k);
    const systematic = space.clone(checks);
    space.reduce(systematic, n - k);
    const inverse = space.block(n, n + k);
    space.transpose(masked, inverse);
    space.identity(inverse.rows(n - k, n).columns(n));
    space.reduce(inverse, n);
    if (!space.isReduced(systematic) || !space.isReduced(inverse)) continue;
    return {
      t: space.transpose(systematic.columns(n - k)),
      unscramble: space.transpose(checks.columns(0, n - k)),
      unmask: inverse.columns(n),
    };
  }
}

/** Cᵀ, for C = [I | T]·E. */
export function compress(space: Workspace, t: Block, error: Block): Block {
  return space.multiplyAdd(space.clone(error.columns(0, t.width)), error.columns(t.width), t);
}

/**
 * An Eᵀ with [I | T]·E = C, which is the one of rank r if there is one. Only its last k columns come
 * from the decoder. The others are solved from C, so that equation holds whatever the input.
 */
export function recoverError(
  space: Workspace,
  parameters: KemParameters,
  key: Trapdoor,
  cipher: Block,
): Block {
  const { n, k, lambda, r, order } = parameters;
  const transforms = space.multiplyAdd(space.block(order, n), cipher, key.unscramble);
  extendSyndromes(space, transforms, n - k, lambda * r);
  const error = space.copy(space.block(order, n), cipher);
  const end = space.multiplyAdd(error.columns(n - k), transforms, key.unmask);
  return space.multiplyAdd(error, end, key.t);
}
