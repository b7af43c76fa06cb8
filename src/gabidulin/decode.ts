import { ROOT_METHODS, type RootMethod } from "../algebra/roots.js";
import { SkewPolynomial } from "../algebra/skew-polynomial.js";
import { rankWeight } from "../algebra/subspace.js";
import { checkChoice, RankcodeError } from "../errors.js";
import type { Vector, VectorLike } from "../field/vector.js";
import type { GabidulinCode } from "./code.js";
import {
  berlekampMassey,
  euclidKeyEquation,
  petersonGorensteinZierler,
} from "./decoders/key-equation.js";
import { loidreau } from "./decoders/loidreau.js";
import { sixSteps } from "./decoders/syndrome.js";
import { transformDomain } from "./decoders/transform-domain.js";
import { welchBerlekamp } from "./decoders/welch-berlekamp.js";
import { Erasures } from "./erasures.js";

export interface DecodeOptions {
  readonly decoder?: DecoderName | "auto";
  /** Elements a_R that are known to lie in the error's span. */
  readonly rowErasures?: VectorLike;
  /** Rows B_C over the base field, each of length n, that are known to lie in its row space. */
  readonly columnErasures?: readonly VectorLike[];
  /** How the three syndrome decoders find roots. The default is "kernel". */
  readonly roots?: RootMethod;
}

export interface Decoded {
  readonly message: Vector;
  readonly codeword: Vector;
  /** The received word minus the codeword. */
  readonly error: Vector;
  /** The error's rank, erasures included. */
  readonly rank: number;
  /** ε: the rank of the part of the error that the erasures do not explain. */
  readonly errorRank: number;
}

interface Task {
  readonly code: GabidulinCode;
  readonly word: Vector;
  readonly erasures: Erasures;
  readonly roots: RootMethod;
}

/** A guess at the message polynomial, or at an error that has the word's syndrome. */
type Candidate = SkewPolynomial | Vector | undefined;

/** The decoders that `code.decode` knows by name. Only "transform-domain" takes erasures. */
export const DECODERS = [
  "loidreau",
  "welch-berlekamp",
  "welch-berlekamp-division-free",
  "welch-berlekamp-lower-degree",
  "welch-berlekamp-updated",
  "welch-berlekamp-lower-degree-updated",
  "euclid",
  "berlekamp-massey",
  "peterson-gorenstein-zierler",
  "transform-domain",
] as const;

export type DecoderName = (typeof DECODERS)[number];

const ALGORITHMS: Record<DecoderName, (task: Task) => Candidate> = {
  loidreau: ({ code, word }) => loidreau(code, word),
  "welch-berlekamp": ({ code, word }) => welchBerlekamp(code, word, {}),
  "welch-berlekamp-division-free": ({ code, word }) =>
    welchBerlekamp(code, word, { divisionFree: true }),
  "welch-berlekamp-lower-degree": ({ code, word }) =>
    welchBerlekamp(code, word, { lowerDegree: true }),
  "welch-berlekamp-updated": ({ code, word }) => welchBerlekamp(code, word, { updated: true }),
  "welch-berlekamp-lower-degree-updated": ({ code, word }) =>
    welchBerlekamp(code, word, { lowerDegree: true, updated: true }),
  euclid: ({ code, word, roots }) => sixSteps(code, word, euclidKeyEquation, roots),
  "berlekamp-massey": ({ code, word, roots }) => sixSteps(code, word, berlekampMassey, roots),
  "peterson-gorenstein-zierler": ({ code, word, roots }) =>
    sixSteps(code, word, petersonGorensteinZierler, roots),
  "transform-domain": ({ code, word, erasures }) =>
    transformDomain(code, [word], [erasures], erasures.spare >> 1)?.[0],
};

/** The rate from which Berlekamp–Massey is the faster; docs/papers.md has the measurement. */
const CROSSOVER_RATE = 0.5;

function fastest(code: GabidulinCode, erasures: Erasures): DecoderName {
  if (erasures.count > 0) return "transform-domain";
  return code.k / code.n < CROSSOVER_RATE
    ? "welch-berlekamp-lower-degree-updated"
    : "berlekamp-massey";
}

export function decodingFailed(radius: number): RankcodeError {
  return new RankcodeError(
    "decoding-failed",
    `no codeword was found within rank distance ${radius}; the word has too many errors`,
  );
}

export function decode(code: GabidulinCode, word: Vector, options: DecodeOptions): Decoded {
  const asked = checkChoice("decoder", options.decoder ?? "auto", ["auto", ...DECODERS]);
  const roots = checkChoice("roots", options.roots ?? "kernel", ROOT_METHODS);
  const erasures = new Erasures(code, options.rowErasures, options.columnErasures);
  const name = asked === "auto" ? fastest(code, erasures) : asked;
  if (erasures.count > 0 && name !== "transform-domain") {
    throw new RankcodeError(
      "invalid-argument",
      `the decoder "${name}" does not take erasures; use "transform-domain" or "auto"`,
    );
  }
  const radius = erasures.spare >> 1;
  const found = complete(code, word, ALGORITHMS[name]({ code, word, erasures, roots }));
  if (found) {
    const rank = rankWeight(found.error);
    const errorRank = erasures.count === 0 ? rank : rankWeight(erasures.unexplained(found.error));
    if (errorRank <= radius) return { ...found, rank, errorRank };
  }
  throw decodingFailed(radius);
}

/** Whatever the decoder guessed, only a true codeword comes out. */
function complete(
  code: GabidulinCode,
  word: Vector,
  candidate: Candidate,
): Pick<Decoded, "message" | "codeword" | "error"> | undefined {
  if (candidate === undefined) return undefined;
  if (candidate instanceof SkewPolynomial) {
    const message = candidate.coefficients.resize(code.k);
    const codeword = code.encode(message);
    return { message, codeword, error: word.sub(codeword) };
  }
  const codeword = word.sub(candidate);
  const message = code.messageOf(codeword);
  return message && { message, codeword, error: candidate };
}
