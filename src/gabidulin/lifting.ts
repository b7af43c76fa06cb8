// Network coding by lifting: packet j is the unit vector e_j, then entry j of each codeword. The
// receiver's reduction to errors and erasures is that of Silva, Kschischang and Kötter.

import { sha256 } from "@noble/hashes/sha2.js";
import { checkBytes, checkInteger, checkList, RankcodeError, unless } from "../errors.js";
import { addScaledBytes, reduceBytes } from "../field/byte-matrix.js";
import type { Element } from "../field/element.js";
import { storageField } from "../field/storage-field.js";
import { type Seed, SeededGenerator } from "../random/generator.js";
import { groupBy, maxBy, range, sameBytes, times } from "../util.js";
import { GabidulinCode } from "./code.js";

export interface Received {
  readonly data: Uint8Array;
  /** Dimensions of what was sent that did not arrive. */
  readonly lost: number;
  /** Dimensions that arrived but were never sent, as far as decoding shows. */
  readonly injected: number;
}

const MAX_PACKETS = 51;
const MAX_DATA = 2 ** 20;
const MAX_RECEIVED = 4096;
/** The coded payload starts with a SHA-256 of the rest, then the data's length in four bytes. */
const [DIGEST, PREFIX] = [32, 36];

/**
 * Carries bytes through a network whose relays mix packets at random, over GF(256). The data arrives
 * while the lost dimensions plus the injected ones are at most n − k. A foreign packet that takes
 * the place of a true one counts as both.
 *
 * @example
 * const network = new NetworkCode({ n: 14, k: 10 });
 * const relayed = network.recombine(network.send(new Uint8Array([1, 2, 3])), 12);
 * network.receive(relayed).data; // [1, 2, 3]
 */
export class NetworkCode {
  /** The number of packets sent, at most 51. */
  readonly n: number;
  /** The number of packets' worth of data. */
  readonly k: number;
  private readonly code: GabidulinCode;

  constructor(options: { readonly n: number; readonly k: number }) {
    this.n = checkInteger("n", options?.n, 1, MAX_PACKETS);
    this.k = options.k;
    this.code = new GabidulinCode(storageField(this.n), { n: this.n, k: this.k });
  }

  /** Makes n packets of equal length from up to 1 MiB of data. */
  send(data: Uint8Array): Uint8Array[] {
    if (checkBytes("the data", data).length > MAX_DATA) {
      throw new RankcodeError(
        "limit-exceeded",
        `one generation of packets carries at most ${MAX_DATA} bytes`,
      );
    }
    const { n, k, code } = this;
    const { m } = code.field;
    const words = this.wordsFor(data.length);
    const payload = new Uint8Array(words * k * m);
    new DataView(payload.buffer).setUint32(DIGEST, data.length, true);
    payload.set(data, PREFIX);
    payload.set(sha256(payload.subarray(DIGEST)));

    const packets = times(n, (j) => new Uint8Array(n + words * m).fill(1, j, j + 1));
    for (const word of range(words)) {
      const message = times(k, (j) => this.element(payload, (word * k + j) * m));
      for (const [j, entry] of [...code.encode(message, { systematic: true })].entries()) {
        packets[j].set(entry.coordinates() as number[], n + word * m);
      }
    }
    return packets;
  }

  /** What a relay does: `count` random linear combinations of the packets that it holds. */
  recombine(
    packets: readonly Uint8Array[],
    count: number,
    options: { readonly seed?: Seed } = {},
  ): Uint8Array[] {
    const random = new SeededGenerator(options.seed, "relay");
    const usable = this.usable(packets);
    return times(checkInteger("count", count, 0, MAX_RECEIVED), () => {
      const mixed = new Uint8Array(usable[0].length);
      for (const packet of usable) addScaledBytes(mixed, random.integer(256), packet);
      return mixed;
    });
  }

  /** Throws `decoding-failed` rather than return wrong bytes. */
  receive(packets: readonly Uint8Array[]): Received {
    const { n, k, code } = this;
    const { m } = code.field;
    const rows: Uint8Array[] = this.usable(packets).map((packet) => new Uint8Array(packet));
    const { length } = rows[0];
    const pivots = reduceBytes(rows, range(length));
    const rowOf = times(n, (j): Uint8Array | undefined => rows[pivots.indexOf(j)]);
    // A row with no header is pure error, and a header column with no pivot is a lost dimension.
    const foreign = rows.filter((_, i) => pivots[i] >= n);
    const missing = range(n).filter((j) => rowOf[j] === undefined);
    const columnErasures = missing.map((u) => times(n, (j) => rowOf[j]?.[u] ?? Number(j === u)));

    const payload = new Uint8Array((length - n) * k);
    let errors = 0;
    for (let at = n; at < length; at += m) {
      const word = rowOf.map((row) => (row ? this.element(row, at) : code.field.zero));
      const rowErasures = foreign.map((row) => this.element(row, at));
      const decoded = unless("decoding-failed", () =>
        code.decode(word, { rowErasures, columnErasures }),
      );
      if (decoded === undefined) throw this.tooDamaged();
      errors = Math.max(errors, decoded.errorRank);
      for (const j of range(k))
        payload.set(decoded.codeword.get(j).coordinates() as number[], (at - n) * k + j * m);
    }
    if (!sameBytes(sha256(payload.subarray(DIGEST)), payload.subarray(0, DIGEST)))
      throw this.tooDamaged();
    const size = new DataView(payload.buffer).getUint32(DIGEST, true);
    const data = payload.slice(PREFIX, PREFIX + size);
    return { data, lost: missing.length + errors, injected: foreign.length + errors };
  }

  private wordsFor(size: number): number {
    return Math.ceil((PREFIX + size) / (this.k * this.code.field.m));
  }

  private element(bytes: Uint8Array, at: number): Element {
    const { field } = this.code;
    return field.element([...bytes.subarray(at, at + field.m)]);
  }

  /** The packets of the most common possible length. Others cannot be mixed with them. */
  private usable(packets: readonly Uint8Array[]): Uint8Array[] {
    checkList("the packets", packets);
    checkInteger("the number of packets", packets.length, 0, MAX_RECEIVED);
    const possible = packets.filter((packet) => {
      const words = (checkBytes("a packet", packet).length - this.n) / this.code.field.m;
      return (
        Number.isInteger(words) && words >= this.wordsFor(0) && words <= this.wordsFor(MAX_DATA)
      );
    });
    const usable = maxBy(
      groupBy(possible, (packet) => packet.length),
      (group) => group.length,
    );
    if (usable === undefined)
      throw new RankcodeError("decoding-failed", "no packet of this code was given");
    return usable;
  }

  private tooDamaged(): RankcodeError {
    return new RankcodeError(
      "decoding-failed",
      `more than n − k = ${this.n - this.k} packets were lost or injected; collect more clean ones`,
    );
  }
}
