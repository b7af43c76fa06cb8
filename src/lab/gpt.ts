// McEliece with a Gabidulin code: y = x·G_pub + e, where G_pub = S·[X | G]·mask. Nothing here is
// constant-time or padded against chosen ciphertexts, and both schemes are broken.

import type { Matrix } from "../algebra/matrix.js";
import { checkInteger } from "../errors.js";
import type { Field } from "../field/field.js";
import type { Vector, VectorLike } from "../field/vector.js";
import { GabidulinCode } from "../gabidulin/code.js";
import type { Seed } from "../random/generator.js";
import { Random } from "../random/random.js";

export interface GptPublicKey {
  /** G_pub. */
  readonly generator: Matrix;
  /** The rank of the error that encryption adds. */
  readonly errorRank: number;
}

export interface GptSecretKey {
  /** The hidden code, whose generator matrix is G. */
  readonly code: GabidulinCode;
  /** S, which scrambles the rows. */
  readonly scrambler: Matrix;
  /** X, the random columns in front of G. Loidreau's scheme has none. */
  readonly distortion: Matrix;
  /** What scrambles the columns, and its inverse. */
  readonly mask: Matrix;
  readonly unmask: Matrix;
}

export interface GptKeyPair {
  readonly publicKey: GptPublicKey;
  readonly secretKey: GptSecretKey;
}

interface Shape {
  readonly n: number;
  readonly k: number;
  readonly seed?: Seed;
}

function keyPair(
  field: Field,
  { n, k }: Shape,
  random: Random,
  unmask: Matrix,
  errorRank: number,
): GptKeyPair {
  const code = new GabidulinCode(field, { k, support: random.support(field, n) });
  const scrambler = random.matrix(field, k, k);
  const distortion = random.matrix(field, k, unmask.height - n);
  const mask = unmask.inverse();
  const generator = scrambler.mul(distortion.augment(code.generatorMatrix())).mul(mask);
  return {
    publicKey: { generator, errorRank },
    secretKey: { code, scrambler, distortion, mask, unmask },
  };
}

/**
 * A key of Gabidulin, Paramonov and Tretjakov's 1991 scheme, with `distortion` random columns (by
 * default 4) and a column scrambler over the base field. `overbeckAttack` breaks it.
 *
 * @example
 * const { publicKey, secretKey } = gptKeygen(binaryField(16), { n: 16, k: 4 });
 * gptDecrypt(secretKey, gptEncrypt(publicKey, [1, 2, 3, 4]).cipherText).toJSON(); // ["1", "2", "3", "4"]
 */
export function gptKeygen(
  field: Field,
  options: Shape & { readonly distortion?: number },
): GptKeyPair {
  const { n, radius } = new GabidulinCode(field, { n: options?.n, k: options?.k });
  const width = n + checkInteger("distortion", options.distortion ?? 4, 0, 256);
  const random = new Random(options.seed, "gpt key");
  return keyPair(field, options, random, random.baseMatrix(field, width, width), radius);
}

/**
 * A key of Loidreau's 2017 scheme. The entries of `unmask` span `lambda` dimensions (by default 2),
 * which multiplies the error's rank by as much, and defeats Overbeck's attack.
 */
export function loidreauKeygen(
  field: Field,
  options: Shape & { readonly lambda?: number },
): GptKeyPair {
  const { n, radius } = new GabidulinCode(field, { n: options?.n, k: options?.k });
  const lambda = checkInteger("lambda", options.lambda ?? 2, 1, field.m);
  const random = new Random(options.seed, "loidreau key");
  const unmask = random.matrix(field, n, n, random.subspace(field, lambda));
  return keyPair(field, options, random, unmask, Math.floor(radius / lambda));
}

/** y = x·G_pub + e, for a key of either scheme. The error is returned to be looked at. */
export function gptEncrypt(
  { generator, errorRank }: GptPublicKey,
  message: VectorLike,
  options: { readonly seed?: Seed } = {},
): { cipherText: Vector; error: Vector } {
  const error = new Random(options.seed, "gpt error").error(
    generator.field,
    generator.width,
    errorRank,
  );
  return { cipherText: generator.combine(message).add(error), error };
}

/** Undoes the mask, drops the distorted columns, and decodes. */
export function gptDecrypt(
  { code, scrambler, distortion, unmask }: GptSecretKey,
  cipherText: VectorLike,
): Vector {
  const { message } = code.decode(unmask.combine(cipherText).slice(distortion.width));
  return scrambler.inverse().combine(message);
}
