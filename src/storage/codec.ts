import { checkBytes, checkInteger, checkLength, checkList, RankcodeError } from "../errors.js";
import { range, sameBytes, times } from "../util.js";
import { type CellTest, DiagonalCode, gridOf } from "./stripe/diagonals.js";
import { mend, slowBudget } from "./stripe/mend.js";

export interface ShapeOptions {
  /** The number of data shards. The default is 10. */
  readonly k?: number;
  /** The number of parity shards. The default is 4, and k + parity is at most 255. */
  readonly parity?: number;
}

export interface Losses {
  readonly lostShards?: readonly number[];
  /** Rows that are lost in every shard. */
  readonly lostRows?: readonly number[];
}

export interface StripeDecodeOptions extends Losses {
  /**
   * The most byte positions that may each take a rank decoding of their own, which dense errors with
   * nothing in common need. The default is 65,536 at 10+4, and scales with the shape.
   */
  readonly slowLimit?: number;
}

export interface DecodedStripe {
  /** All n shards. The first k are the data. */
  readonly shards: Uint8Array[];
  /** The cells that held errors, not counting those declared lost. */
  readonly corrected: { readonly shard: number; readonly row: number }[];
}

export const DEFAULT_SHAPE = { k: 10, parity: 4 } as const;

/**
 * The bare storage code, for a container of your own: no frames, checksums or digests. A shard is
 * `rows` cells of one size in a row, and byte s of every cell forms one Gabidulin codeword.
 *
 * @example
 * const codec = new StripeCodec({ k: 3, parity: 2 });
 * const data = [1, 2, 3].map((byte) => new Uint8Array(codec.rows * 64).fill(byte));
 * const [p, q] = codec.encode(data);
 * codec.decode([undefined, data[1], data[2], p, q], { lostRows: [0] }).shards[0][0]; // 1
 */
export class StripeCodec {
  readonly k: number;
  readonly parity: number;
  /** m, the number of cells in a shard. */
  readonly rows: number;
  private readonly code: DiagonalCode;

  constructor({ k = DEFAULT_SHAPE.k, parity = DEFAULT_SHAPE.parity }: ShapeOptions = {}) {
    this.code = new DiagonalCode(k, parity);
    this.k = k;
    this.parity = parity;
    this.rows = this.code.m;
  }

  /** The parity shards of k data shards. */
  encode(data: readonly Uint8Array[]): Uint8Array[] {
    const length = this.checkShards(data, this.k);
    const parity = times(this.parity, () => new Uint8Array(length));
    this.encodeInPlace([...data, ...parity]);
    return parity;
  }

  /** Overwrites the parity shards among all n. */
  encodeInPlace(shards: readonly Uint8Array[]): void {
    this.checkShards(shards, this.code.n);
    this.code.rebuild(gridOf(shards, this.rows), (shard) => shard >= this.k);
  }

  /** Overwrites the lost shards and rows, at the speed of encoding. It trusts all other cells. */
  rebuildInPlace(shards: readonly Uint8Array[], losses: Losses): void {
    this.checkShards(shards, this.code.n);
    this.code.rebuild(gridOf(shards, this.rows), this.erasures(losses));
  }

  /**
   * Rebuilds what is lost and corrects errors, whenever 2ε + ρ + κ ≤ parity at each byte position,
   * and often beyond. A lost shard may be undefined. Past that bound the result can be another
   * stripe of the code, so keep a checksum of your own.
   */
  decode(
    shards: readonly (Uint8Array | undefined | null)[],
    options: StripeDecodeOptions = {},
  ): DecodedStripe {
    const { code, rows } = this;
    checkList("the shards", shards);
    checkLength("the list of shards", shards.length, code.n);
    const absent = range(code.n).filter((shard) => !shards[shard]);
    const erased = this.erasures({
      ...options,
      lostShards: [...absent, ...(options.lostShards ?? [])],
    });
    const present = shards.filter((shard): shard is Uint8Array => Boolean(shard));
    const length = this.checkShards(present, present.length);
    const given = times(code.n, (shard) => shards[shard] ?? new Uint8Array(length));
    const slowLimit = checkInteger(
      "slowLimit",
      options.slowLimit ?? slowBudget(code, 65536),
      0,
      2 ** 32,
    );

    const mended = given.map((shard) => new Uint8Array(shard));
    const [before, after] = [gridOf(given, rows), gridOf(mended, rows)];
    mend(code, after, erased, { careful: true, slowLimit });
    const corrected = range(code.n)
      .flatMap((shard) => times(rows, (row) => ({ shard, row })))
      .filter(
        ({ shard, row }) =>
          !erased(shard, row) && !sameBytes(before[shard][row], after[shard][row]),
      );
    return { shards: mended, corrected };
  }

  private erasures({ lostShards = [], lostRows = [] }: Losses = {}): CellTest {
    const indices = (name: string, list: readonly number[], count: number): Set<number> => {
      checkList(name, list);
      return new Set(list.map((index) => checkInteger(`an entry of ${name}`, index, 0, count - 1)));
    };
    const shards = indices("lostShards", lostShards, this.code.n);
    const rows = indices("lostRows", lostRows, this.rows);
    const erased: CellTest = (shard, row) => shards.has(shard) || rows.has(row);
    if (this.code.load(erased) > this.parity) {
      throw new RankcodeError(
        "decoding-failed",
        `${shards.size} lost shards and ${rows.size} lost rows are more than ${this.parity} parity shards can rebuild`,
      );
    }
    return erased;
  }

  private checkShards(shards: readonly Uint8Array[], count: number): number {
    checkList("the shards", shards);
    checkLength("the list of shards", shards.length, count);
    const { length } = checkBytes("a shard", shards[0]);
    for (const shard of shards) checkBytes("a shard", shard, length);
    if (length === 0 || length % this.rows !== 0) {
      throw new RankcodeError(
        "wrong-length",
        `a shard is ${this.rows} cells of one size, so its length cannot be ${length}; pad it`,
      );
    }
    return length;
  }
}
