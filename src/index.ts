/**
 * Fields, skew polynomials, Gabidulin codes and their decoders.
 *
 * @example
 * import { binaryField, GabidulinCode, Random } from "rankcode";
 *
 * const code = new GabidulinCode(binaryField(64), { n: 64, k: 32 });
 * const random = new Random();
 * const message = random.vector(code.field, 32);
 * const received = code.encode(message).add(random.error(code.field, 64, 16));
 * code.decode(received).message.equals(message); // true
 *
 * @module
 */

export { type Bezout, type EuclidOptions, extendedEuclid } from "./algebra/euclid.js";
export { annihilator, interpolate, rankWeightByAnnihilator } from "./algebra/interpolation.js";
export { Matrix } from "./algebra/matrix.js";
export { inverseThetaTransform, mooreMatrix, thetaTransform } from "./algebra/moore.js";
export { NormalBasis } from "./algebra/normal-basis.js";
export { type RootMethod, rootSpace } from "./algebra/roots.js";
export { type Division, SkewPolynomial } from "./algebra/skew-polynomial.js";
export { rankWeight, spanBasis } from "./algebra/subspace.js";
export { type ErrorCode, RankcodeError } from "./errors.js";
export type { ElementValue, FieldDescription, Scalar } from "./field/arithmetic.js";
export { type BinaryFieldOptions, binaryField } from "./field/binary.js";
export { type CountingField, countingField, type OperationCounts } from "./field/counting.js";
export { type CyclotomicFieldOptions, cyclotomicField } from "./field/cyclotomic.js";
export { fieldFromDescription } from "./field/describe.js";
export type { Element, ElementLike } from "./field/element.js";
export { type ExtensionFieldOptions, extensionField } from "./field/extension.js";
export type { Field } from "./field/field.js";
export { storageField } from "./field/storage-field.js";
export type { Vector, VectorLike } from "./field/vector.js";
export type { VectorFile, VectorInput, VectorReport } from "./format/vector-file.js";
export { type CodeOptions, GabidulinCode } from "./gabidulin/code.js";
export {
  DECODERS,
  type Decoded,
  type DecodeOptions,
  type DecoderName,
} from "./gabidulin/decode.js";
export type { ListDecodeOptions } from "./gabidulin/decoders/loidreau.js";
export {
  InterleavedCode,
  type InterleavedDecoded,
  type InterleavedDecodeOptions,
  type InterleavedOptions,
  type Interleaving,
} from "./gabidulin/interleaved.js";
export {
  type CodeCase,
  checkVectors,
  type GenerateOptions,
  generateVectors,
} from "./gabidulin/known-answers.js";
export { NetworkCode, type Received } from "./gabidulin/lifting.js";
export { codeFromCbor, fieldFromCbor, toCbor, wordFromCbor } from "./gabidulin/serialize.js";
export type { Seed } from "./random/generator.js";
export { Random } from "./random/random.js";
