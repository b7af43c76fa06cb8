import { checkInteger } from "../errors.js";
import type { Vector, VectorLike } from "../field/vector.js";
import { NewtonBasis } from "./interpolation.js";
import { Matrix } from "./matrix.js";
import { checkVector } from "./subspace.js";

const MAX_ROWS = 4096;

/**
 * The matrix whose row i is θ^i of the vector.
 *
 * @example
 * mooreMatrix(binaryField(8).vector([1, 2, 4]), 2).toJSON(); // [["1","2","4"], ["1","4","10"]]
 */
export function mooreMatrix(vector: Vector, height: number = vector.length): Matrix {
  checkInteger("the number of rows", height, 0, MAX_ROWS);
  const rows = [checkVector(vector)];
  while (rows.length < height) rows.push(rows[rows.length - 1].theta());
  return new Matrix(vector.field, rows.slice(0, height), vector.length);
}

/** The θ-transform e·Φᵀ, where Φ is the square Moore matrix of the points (Li et al. 2013). */
export function thetaTransform(points: Vector, vector: VectorLike): Vector {
  return mooreMatrix(points).apply(vector);
}

/** Undoes `thetaTransform`. The points must be independent over K. */
export function inverseThetaTransform(points: Vector, transformed: VectorLike): Vector {
  return new NewtonBasis(checkVector(points)).untransform(points.field.vector(transformed));
}
