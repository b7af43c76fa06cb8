import { annihilator } from "../algebra/interpolation.js";
import { Matrix } from "../algebra/matrix.js";
import { SkewPolynomial } from "../algebra/skew-polynomial.js";
import { combineRows } from "../algebra/subspace.js";
import { RankcodeError } from "../errors.js";
import type { Vector, VectorLike } from "../field/vector.js";
import { times } from "../util.js";
import type { GabidulinCode } from "./code.js";

/** What is known of the error e = a_F·B_F + a_R·B_R + a_C·B_C, in the terms of Li et al. */
export class Erasures {
  /** σ_R, which annihilates the known elements a_R. */
  readonly rowPolynomial: SkewPolynomial;
  /** λ_C, which annihilates the locators B_C·hᵀ of the known rows. */
  readonly columnPolynomial: SkewPolynomial;
  /** B_C, reduced to echelon form. */
  readonly columns: readonly Vector[];
  /** n − k − ρ − κ: the redundancy that is left for errors. */
  readonly spare: number;
  private readonly pivots: readonly number[];

  /** Dependent erasures count as the dimension that they span. */
  constructor(code: GabidulinCode, rows: VectorLike = [], columns: readonly VectorLike[] = []) {
    const { field, n, k } = code;
    const known = new Matrix(field, columns, n);
    if (!known.rows.every((row) => row.coordinate(0).equals(row))) {
      throw new RankcodeError(
        "field-mismatch",
        "column erasures must have their entries in the base field",
      );
    }
    const { matrix, pivots } = known.echelon();
    this.columns = matrix.rows;
    this.pivots = pivots;
    this.rowPolynomial = annihilator(field.vector(rows));
    const locators = pivots.length === 0 ? [] : matrix.apply(code.parityCheck);
    this.columnPolynomial = annihilator(field.vector(locators));
    this.spare = n - k - this.count;
    if (this.spare < 0) {
      throw new RankcodeError(
        "decoding-failed",
        `${this.count} erasures are more than the redundancy n − k = ${n - k}`,
      );
    }
  }

  /** ρ + κ. */
  get count(): number {
    return this.rowPolynomial.degree + this.columnPolynomial.degree;
  }

  /** The reciprocal of λ_C, whose coefficient i is θ^(i−κ) of λ_C's coefficient κ − i. */
  reciprocal(): SkewPolynomial {
    const lambda = this.columnPolynomial;
    const kappa = lambda.degree;
    const coefficients = times(kappa + 1, (i) => lambda.coefficient(kappa - i).theta(i - kappa));
    return new SkewPolynomial(lambda.field, coefficients);
  }

  /** An error without all that the erasures explain. Its rank is ε. */
  unexplained(error: Vector): Vector {
    if (this.count === 0) return error;
    const values = error.field.vector(this.pivots.map((j) => error.get(j)));
    return this.rowPolynomial.evaluateAll(
      error.sub(combineRows(values, this.columns, error.length)),
    );
  }
}
