import { shake256 } from "@noble/hashes/sha3.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";
import { checkBytes, checkInteger } from "../errors.js";

/** Bytes, or text that is taken as UTF-8. */
export type Seed = Uint8Array | string;

export function seedBytes(seed: Seed): Uint8Array {
  return typeof seed === "string" ? utf8ToBytes(seed) : checkBytes("the seed", seed);
}

export function freshSeed(length: number = 32): Uint8Array {
  return crypto.getRandomValues(new Uint8Array(length));
}

type Sponge = ReturnType<typeof shake256.create>;

/** SHAKE256 over "rankcode/1", the domain's length in one byte, the domain, and the parts. */
export function domainHash(domain: string, ...parts: readonly Uint8Array[]): Sponge {
  const label = utf8ToBytes(domain);
  checkInteger("the domain's length in bytes", label.length, 0, 255);
  const sponge = shake256.create({});
  for (const part of [utf8ToBytes("rankcode/1"), Uint8Array.of(label.length), label, ...parts]) {
    sponge.update(part);
  }
  return sponge;
}

/** A deterministic stream of bytes. One seed and domain give the same bytes on every platform. */
export class SeededGenerator {
  readonly #sponge: Sponge;

  /** Without a seed it draws one from the system. Different domains give unrelated streams. */
  constructor(seed: Seed = freshSeed(), domain: string = "") {
    this.#sponge = domainHash(domain, seedBytes(seed));
  }

  bytes(length: number): Uint8Array {
    return this.#sponge.xof(checkInteger("the number of bytes", length, 0, 2 ** 30));
  }

  /** A uniform whole number below `bound`, which is at most 2^32. */
  integer(bound: number): number {
    checkInteger("the bound", bound, 1, 2 ** 32);
    const bits = 32 - Math.clz32(bound - 1);
    for (;;) {
      const drawn = this.bytes(Math.ceil(bits / 8)).reduceRight(
        (high, byte) => 256 * high + byte,
        0,
      );
      if (drawn % 2 ** bits < bound) return drawn % 2 ** bits;
    }
  }

  /** Wipes the state. The generator cannot be used afterwards. */
  destroy(): void {
    this.#sponge.destroy();
  }
}
