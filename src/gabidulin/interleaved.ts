import { packedRows, rankWeight } from "../algebra/subspace.js";
import { checkChoice, checkInteger, checkLength, checkList } from "../errors.js";
import type { Vector, VectorLike } from "../field/vector.js";
import { sum } from "../util.js";
import type { GabidulinCode } from "./code.js";
import { decodingFailed } from "./decode.js";
import { sharedLocations } from "./decoders/shared-locations.js";
import { transformDomain } from "./decoders/transform-domain.js";
import { Erasures } from "./erasures.js";

/**
 * What the errors of the components have in common. "span": the words stand side by side, as in Li,
 * Sidorenko and Chen. "locations": they are stacked, as in Loidreau and Overbeck.
 */
export type Interleaving = "span" | "locations";

export interface InterleavedOptions {
  /** L, the number of component words. */
  readonly order: number;
  /** The default is "span". */
  readonly shared?: Interleaving;
}

export interface InterleavedDecodeOptions {
  /** The known elements a_R, common to all components. */
  readonly rowErasures?: VectorLike;
  /** For each component, the known rows B_C. With shared locations, all apply to every component. */
  readonly columnErasures?: readonly (readonly VectorLike[])[];
}

export interface InterleavedDecoded {
  readonly messages: readonly Vector[];
  readonly codewords: readonly Vector[];
  readonly errors: readonly Vector[];
  /** The rank of all errors together, side by side or stacked, erasures included. */
  readonly rank: number;
  /** ε: the rank of the part that the erasures do not explain. */
  readonly errorRank: number;
}

const MAX_ORDER = 4096;

/** L/(L + 1) of the mean redundancy that the erasures leave, and no more than any word has left. */
export function jointRadius(spares: readonly number[]): number {
  return Math.min(Math.floor(sum(spares) / (spares.length + 1)), ...spares);
}

/**
 * L codewords decoded together. Past half the distance this fails for a small share of the errors,
 * about 3.5·q^(−m) of them at the full radius.
 *
 * @example
 * const code = new InterleavedCode(new GabidulinCode(binaryField(32), { n: 32, k: 16 }), { order: 3 });
 * code.radius; // 12, where one word alone has 8
 */
export class InterleavedCode {
  readonly component: GabidulinCode;
  readonly order: number;
  readonly shared: Interleaving;
  /** ⌊L(n − k)/(L + 1)⌋. */
  readonly radius: number;

  constructor(component: GabidulinCode, options: InterleavedOptions) {
    this.component = component;
    this.order = checkInteger("order", options?.order, 1, MAX_ORDER);
    this.shared = checkChoice("shared", options.shared ?? "span", ["span", "locations"]);
    this.radius = Math.floor((this.order * (component.n - component.k)) / (this.order + 1));
  }

  encode(
    messages: readonly VectorLike[],
    options: { readonly systematic?: boolean } = {},
  ): Vector[] {
    return this.each("the list of messages", messages, (message) =>
      this.component.encode(message, options),
    );
  }

  decode(words: readonly VectorLike[], options: InterleavedDecodeOptions = {}): InterleavedDecoded {
    const code = this.component;
    const received = this.each("the list of words", words, (word) => code.word(word));
    const erasures = this.erasures(options);
    const radius = jointRadius(erasures.map(({ spare }) => spare));
    const errors = this.findErrors(received, erasures, radius, options) ?? [];
    const codewords = errors.map((error, l) => received[l].sub(error));
    const messages = codewords.flatMap((codeword) => code.messageOf(codeword) ?? []);
    if (messages.length === this.order) {
      const errorRank = this.rankOf(errors.map((error, l) => erasures[l].unexplained(error)));
      if (errorRank <= radius)
        return { messages, codewords, errors, rank: this.rankOf(errors), errorRank };
    }
    throw decodingFailed(radius);
  }

  private erasures({ rowErasures, columnErasures }: InterleavedDecodeOptions): Erasures[] {
    const given = columnErasures ?? Array.from({ length: this.order }, () => []);
    const columns = this.each("the list of column erasures", given, (rows) => rows);
    if (this.shared === "span")
      return columns.map((rows) => new Erasures(this.component, rowErasures, rows));
    const common = new Erasures(this.component, rowErasures, columns.flat());
    return columns.map(() => common);
  }

  private findErrors(
    received: readonly Vector[],
    erasures: readonly Erasures[],
    radius: number,
    { rowErasures }: InterleavedDecodeOptions,
  ): Vector[] | undefined {
    const code = this.component;
    if (this.shared === "span") return transformDomain(code, received, erasures, radius);
    const locations = sharedLocations(code, received, erasures[0], radius);
    if (locations === undefined) return undefined;
    const located = new Erasures(code, rowErasures, locations);
    return transformDomain(
      code,
      received,
      received.map(() => located),
      0,
    );
  }

  private rankOf(errors: readonly Vector[]): number {
    const parts = this.shared === "span" ? errors : errors.map(packedRows);
    return rankWeight(this.component.field.zeros(0).concat(...parts));
  }

  private each<T, R>(name: string, items: readonly T[], change: (item: T) => R): R[] {
    checkList(name, items);
    checkLength(name, items.length, this.order);
    return items.map(change);
  }
}
