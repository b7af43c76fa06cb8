import { NewtonBasis } from "../algebra/interpolation.js";
import { Matrix, unitVector } from "../algebra/matrix.js";
import { mooreMatrix } from "../algebra/moore.js";
import type { NormalBasis } from "../algebra/normal-basis.js";
import { rankWeight } from "../algebra/subspace.js";
import { checkInteger, checkLength, RankcodeError } from "../errors.js";
import { checkField, type Field } from "../field/field.js";
import type { Vector, VectorLike } from "../field/vector.js";
import { lazy, times } from "../util.js";
import { type Decoded, type DecodeOptions, decode } from "./decode.js";
import { type ListDecodeOptions, listDecode } from "./decoders/loidreau.js";

export interface CodeOptions {
  /** The dimension. */
  readonly k: number;
  /** The length. Alone, it takes 1, x, …, x^(n−1) as the support. */
  readonly n?: number;
  /** The evaluation points g, independent over K. */
  readonly support?: VectorLike;
  /** The first row h of the parity-check matrix, independent over K. */
  readonly parityCheck?: VectorLike;
  /** Takes the first n elements of this basis as h, which makes syndrome decoding cheaper. */
  readonly normalBasis?: NormalBasis;
}

/**
 * The vector w, ending in 1, whose Moore matrix of `height` rows is orthogonal to that of v with
 * n − `height` rows: θ^(height−1)(w) is orthogonal to θ^i(v) for every i < n − 1.
 */
function orthogonalPoints(newton: NewtonBasis, v: Vector, height: number): Vector {
  const w = newton.untransform(unitVector(v.field, v.length, v.length - 1)).theta(1 - height);
  return w.scale(w.get(w.length - 1).inverse());
}

function definingVector(field: Field, options: CodeOptions): Vector {
  const { n, support, parityCheck, normalBasis } = options;
  if ([support, parityCheck, normalBasis].filter(Boolean).length > 1) {
    throw new RankcodeError("invalid-argument", "give one of support, parityCheck and normalBasis");
  }
  const given = support ?? parityCheck;
  const length = checkInteger("n", n ?? given?.length, 1, 2 ** 31);
  if (length > field.m) {
    throw new RankcodeError(
      "code-too-long",
      `n = ${length} exceeds m = ${field.m}, the degree of ${field.name}; use a larger field`,
    );
  }
  const vector = field.vector(given ?? (normalBasis?.elements ?? field.basis).slice(0, length));
  const name = support ? "the support" : "the parity-check vector";
  checkLength(name, vector.length, length);
  if (given && rankWeight(vector) < length) {
    throw new RankcodeError(
      "dependent-support",
      `${name} has rank ${rankWeight(vector)}, but its ${length} entries must be independent`,
    );
  }
  return vector;
}

/**
 * The [n, k] Gabidulin code: the values on the support of the θ-polynomials of degree below k.
 * Its minimum rank distance is n − k + 1. Tables are computed on first use and then kept.
 *
 * @example
 * const code = new GabidulinCode(binaryField(16), { n: 12, k: 4 });
 * const error = new Random().error(code.field, 12, code.radius);
 * code.decode(code.encode([1, 2, 3, 4]).add(error)).message.toJSON(); // ["1", "2", "3", "4"]
 */
export class GabidulinCode {
  readonly field: Field;
  readonly n: number;
  readonly k: number;
  /** The greatest rank of error that is always corrected: ⌊(n − k)/2⌋. */
  readonly radius: number;
  /** @internal Which vector the code was made from. The other is derived, up to a factor. */
  readonly definedBy: "support" | "parityCheck";
  readonly #defining: Vector;

  readonly #derived = lazy(() =>
    this.definedBy === "support"
      ? orthogonalPoints(new NewtonBasis(this.#defining), this.#defining, this.n - this.k)
      : orthogonalPoints(this.transform(), this.#defining, this.k),
  );
  readonly #generator = lazy(() => mooreMatrix(this.support, this.k));
  readonly #checks = lazy(() => mooreMatrix(this.parityCheck, this.n - this.k));
  readonly #checkColumns = lazy(() => this.parityCheckMatrix().transpose());
  /** @internal Interpolation on the first k points of the support. */
  readonly interpolation: () => NewtonBasis = lazy(() => new NewtonBasis(this.support, this.k));
  /** @internal The θ-transform on the parity-check vector. */
  readonly transform: () => NewtonBasis = lazy(() => new NewtonBasis(this.parityCheck));

  constructor(field: Field, options: CodeOptions) {
    this.field = checkField(field);
    this.#defining = definingVector(field, options ?? {});
    this.definedBy = options.parityCheck || options.normalBasis ? "parityCheck" : "support";
    this.n = this.#defining.length;
    this.k = checkInteger("k", options.k, 1, this.n);
    this.radius = (this.n - this.k) >> 1;
  }

  /** The evaluation points g. */
  get support(): Vector {
    return this.definedBy === "support" ? this.#defining : this.#derived();
  }

  /** The first row h of the parity-check matrix. */
  get parityCheck(): Vector {
    return this.definedBy === "parityCheck" ? this.#defining : this.#derived();
  }

  /** The k × n Moore matrix of the support, or its systematic form [I | A]. */
  generatorMatrix(options: { readonly systematic?: boolean } = {}): Matrix {
    if (!options.systematic) return this.#generator();
    const rows = times(this.k, (i) => this.encode(unitVector(this.field, this.k, i), options));
    return new Matrix(this.field, rows);
  }

  /** The (n − k) × n Moore matrix of the parity-check vector. */
  parityCheckMatrix(): Matrix {
    return this.#checks();
  }

  /** The [n, n − k] code that is orthogonal to this one. */
  dual(): GabidulinCode {
    if (this.k === this.n) {
      throw new RankcodeError("invalid-argument", "a code with k = n has only zero as its dual");
    }
    return new GabidulinCode(this.field, { k: this.n - this.k, support: this.parityCheck });
  }

  /**
   * The message is the polynomial's k coefficients, lowest first. With `systematic`, it is the
   * codeword's first k entries; read it back from a decoder's `codeword`.
   */
  encode(message: VectorLike, options: { readonly systematic?: boolean } = {}): Vector {
    const given = this.field.vector(message);
    checkLength("the message", given.length, this.k);
    if (!options.systematic) return this.#generator().combine(given);
    return given.concat(this.interpolation().interpolate(given.resize(this.n)).misses.neg());
  }

  /** word · Hᵀ, which is zero exactly for codewords. */
  syndrome(word: VectorLike): Vector {
    return this.#checkColumns().combine(this.word(word));
  }

  /**
   * Finds the codeword within the radius, or with erasures, the one with 2ε + ρ + κ ≤ n − k.
   * Throws `decoding-failed` if there is none.
   */
  decode(word: VectorLike, options: DecodeOptions = {}): Decoded {
    return decode(this, this.word(word), options);
  }

  /** Every codeword within a radius that may exceed the code's, by Loidreau's enumeration. */
  listDecode(word: VectorLike, options: ListDecodeOptions): Decoded[] {
    return listDecode(this, this.word(word), options);
  }

  /** @internal */
  word(word: VectorLike): Vector {
    const vector = this.field.vector(word);
    checkLength("the word", vector.length, this.n);
    return vector;
  }

  /** @internal Undefined if the word is no codeword. */
  messageOf(word: Vector): Vector | undefined {
    const { polynomial, misses } = this.interpolation().interpolate(word);
    return misses.isZero() ? polynomial.coefficients.resize(this.k) : undefined;
  }
}
