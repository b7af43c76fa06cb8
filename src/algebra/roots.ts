import { checkChoice, RankcodeError } from "../errors.js";
import type { Element } from "../field/element.js";
import type { Field } from "../field/field.js";
import type { Vector } from "../field/vector.js";
import { cached } from "../util.js";
import { euclid } from "./euclid.js";
import type { Matrix } from "./matrix.js";
import { mooreMatrix } from "./moore.js";
import { monomial, type SkewPolynomial } from "./skew-polynomial.js";
import { kernelOf, spanBasis } from "./subspace.js";

export const ROOT_METHODS = ["kernel", "skachek-roth"] as const;
export type RootMethod = (typeof ROOT_METHODS)[number];

const basisConjugates = new WeakMap<Field, Matrix>();

/**
 * A basis over K of the roots of a non-zero polynomial.
 *
 * @example
 * const polynomial = annihilator(binaryField(8).vector([3, 5]));
 * rootSpace(polynomial, { method: "skachek-roth" }).length; // 2
 */
export function rootSpace(
  polynomial: SkewPolynomial,
  options: { readonly method?: RootMethod } = {},
): Vector {
  const method = checkChoice("method", options.method ?? "kernel", ROOT_METHODS);
  if (polynomial.isZero()) {
    throw new RankcodeError("invalid-argument", "every element is a root of the zero polynomial");
  }
  return method === "kernel" ? rootsAsKernel(polynomial) : skachekRoth(polynomial);
}

function rootsAsKernel(polynomial: SkewPolynomial): Vector {
  const { field, coefficients } = polynomial;
  const { rows } = cached(basisConjugates, field, () => mooreMatrix(field.basis));
  let images = field.zeros(field.m);
  for (let i = 0; i < coefficients.length; i++) {
    images = images.addScaled(coefficients.get(i), rows[i % field.m]);
  }
  return kernelOf(field.basis, images);
}

/**
 * Skachek–Roth, as in Gadouleau and Yan, Section V: if X^m − 1 = G·H, the roots of G are the image
 * of H. The probes walk through a basis and are not random, so the search always ends.
 */
function skachekRoth(polynomial: SkewPolynomial): Vector {
  const { field } = polynomial;
  const everything = monomial(field, field.m).sub(monomial(field, 0));
  // X^m − 1 is central, so a factor on the right is one on the left too, with the same cofactor.
  let { quotient: cofactor, remainder } = everything.divideRight(polynomial);
  if (!remainder.isZero()) {
    const split = euclid(polynomial, remainder, false).remainder;
    cofactor = everything.divideRight(split).quotient;
  }
  const dimension = field.m - cofactor.degree;
  let roots = field.zeros(0);
  const probes: Element[] = [...field.basis];
  while (roots.length < dimension && probes.length > 0) {
    const batch = probes.splice(roots.length - dimension);
    roots = spanBasis(roots.concat(cofactor.evaluateAll(batch)));
  }
  return roots;
}
