// Overbeck's attack. θ moves a Gabidulin code by only one dimension, and commutes with a mask over
// the base field. So G_pub, θ(G_pub), … fill the distorted columns at once but the code's slowly, and
// the last vector orthogonal to them all is the secret parity-check vector, scrambled.

import { Matrix, unitVector } from "../algebra/matrix.js";
import { RankcodeError } from "../errors.js";
import type { Vector } from "../field/vector.js";
import { GabidulinCode } from "../gabidulin/code.js";
import { times } from "../util.js";
import type { GptPublicKey, GptSecretKey } from "./gpt.js";

/**
 * The dimensions of C, C + θ(C), C + θ(C) + θ²(C), … until they stop growing. A Gabidulin code gains
 * one at a step, and a random code k.
 *
 * @example
 * frobeniusDimensions(new GabidulinCode(binaryField(8), { n: 6, k: 3 }).generatorMatrix()); // [3, 4, 5, 6]
 */
export function frobeniusDimensions(generator: Matrix): number[] {
  return frobeniusSums(generator).map(({ height }) => height);
}

function frobeniusSums(generator: Matrix): Matrix[] {
  const sums = [generator.echelon().matrix];
  for (;;) {
    const last = sums[sums.length - 1];
    const rows = [...last.rows, ...generator.theta(sums.length).rows];
    const next = new Matrix(generator.field, rows).echelon().matrix;
    if (next.height === last.height) return sums;
    sums.push(next);
  }
}

/** An invertible matrix over K that sends u to zeros followed by independent elements. */
function separatingMask(u: Vector): { mask: Matrix; rank: number } {
  const { field, length } = u;
  const { matrix, pivots } = new Matrix(
    field,
    times(field.m, (i) => u.coordinate(i)),
  ).echelon();
  const rows = [...matrix.kernel().rows, ...pivots.map((j) => unitVector(field, length, j))];
  return { mask: new Matrix(field, rows), rank: pivots.length };
}

/**
 * Turns a textbook GPT public key into a secret key that decrypts as well as the true one. Throws
 * `attack-failed` where the structure does not show, as under Loidreau's mask.
 *
 * @example
 * const { publicKey } = gptKeygen(binaryField(16), { n: 16, k: 4 });
 * const { cipherText } = gptEncrypt(publicKey, [1, 2, 3, 4]);
 * gptDecrypt(overbeckAttack(publicKey), cipherText).toJSON(); // ["1", "2", "3", "4"]
 */
export function overbeckAttack({ generator, errorRank }: GptPublicKey): GptSecretKey {
  const { field, height: k, width } = generator;
  const sums = frobeniusSums(generator);
  const steps = sums.findIndex(({ height }) => height === width - 1);
  if (steps >= 0) {
    const [u] = sums[steps].kernel().rows;
    const { mask, rank: n } = separatingMask(u);
    if (n - k === steps + 1 && (n - k) >> 1 >= errorRank) {
      const code = new GabidulinCode(field, {
        k,
        parityCheck: mask
          .apply(u)
          .slice(width - n)
          .theta(-steps),
      });
      const unmask = mask.inverse();
      const bare = generator.mul(unmask);
      const scrambler = new Matrix(
        field,
        bare.columns(width - n).rows.map((row) => code.decode(row).message),
      );
      return {
        code,
        scrambler,
        distortion: scrambler.inverse().mul(bare.columns(0, width - n)),
        mask,
        unmask,
      };
    }
  }
  throw new RankcodeError(
    "attack-failed",
    `the sums of the public code's conjugates have the dimensions ${sums.map(({ height }) => height).join(", ")}, ` +
      "which do not single out a Gabidulin code's parity-check vector",
  );
}
