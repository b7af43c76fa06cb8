import { RankcodeError, show } from "../errors.js";
import type { FieldDescription } from "./arithmetic.js";
import { binaryField } from "./binary.js";
import { degreeOf, parseBits } from "./binary-modulus.js";
import { cyclotomicField } from "./cyclotomic.js";
import { extensionField } from "./extension.js";
import type { Field } from "./field.js";

function binaryDegree(modulus: unknown): number {
  const bits = parseBits(modulus);
  if (bits !== undefined) return degreeOf(bits);
  throw new RankcodeError("invalid-argument", `a binary modulus is hex, not ${show(modulus)}`);
}

/**
 * The field that a `description` and a `twist` name, as in a known-answer file.
 *
 * @example
 * fieldFromDescription({ type: "binary", modulus: "11b" }).m; // 8
 */
export function fieldFromDescription(description: FieldDescription, twist?: number): Field {
  if (description?.type === "binary") {
    return binaryField(binaryDegree(description.modulus), { modulus: description.modulus, twist });
  }
  if (description?.type === "cyclotomic") return cyclotomicField(description.p, { twist });
  if (description?.type === "extension" && Array.isArray(description.modulus)) {
    const { base, modulus } = description;
    const m = modulus.length - 1;
    if (base?.type === "prime") {
      const field = extensionField(base.p, m, { modulus, twist });
      if (base.p === 2 || base.p % 2 === 1) return field;
    }
    if (base?.type === "binary") {
      const baseModulus = base.modulus;
      return extensionField(2 ** binaryDegree(baseModulus), m, { modulus, baseModulus, twist });
    }
  }
  throw new RankcodeError(
    "invalid-argument",
    'a field has the type "binary", "cyclotomic", or "extension" over a prime or a binary field',
  );
}
