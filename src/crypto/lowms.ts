import { checkBytes, checkChoice, RankcodeError } from "../errors.js";
import { malformed } from "../format/cbor.js";
import { type BinaryKernel, newBinaryKernel } from "../kernel/gf2m.js";
import { domainHash, freshSeed, SeededGenerator } from "../random/generator.js";
import { lazy } from "../util.js";
import { compress, drawError, drawTrapdoor, type KemParameters, recoverError } from "./trapdoor.js";
import { Workspace } from "./workspace.js";

export const PARAMETER_SETS = ["lowms-61", "lowms-79", "lowms-107"] as const;
export type ParameterSet = (typeof PARAMETER_SETS)[number];

export interface Encapsulation {
  readonly cipherText: Uint8Array;
  readonly sharedSecret: Uint8Array;
}

export interface PreparedPublicKey {
  encapsulate(seed?: Uint8Array): Encapsulation;
}

export interface PreparedSecretKey {
  readonly publicKey: Uint8Array;
  /** A well-formed ciphertext that is wrong gives an unrelated secret, and no error. */
  decapsulate(cipherText: Uint8Array): Uint8Array;
  /** Wipes the expanded key. */
  destroy(): void;
}

/** A key encapsulation mechanism in the shape of @noble/post-quantum's. */
export interface Kem<Name extends string = ParameterSet> {
  readonly name: Name;
  readonly parameters: KemParameters;
  /** In bytes. `msg` and `msgRand` are both the length of the seed of `encapsulate`. */
  readonly lengths: Readonly<
    Record<
      "seed" | "publicKey" | "secretKey" | "cipherText" | "sharedSecret" | "msg" | "msgRand",
      number
    >
  >;
  keygen(seed?: Uint8Array): { publicKey: Uint8Array; secretKey: Uint8Array };
  getPublicKey(secretKey: Uint8Array): Uint8Array;
  encapsulate(publicKey: Uint8Array, seed?: Uint8Array): Encapsulation;
  /** Expands the key each time; for many ciphertexts use `prepareSecretKey`. */
  decapsulate(cipherText: Uint8Array, secretKey: Uint8Array): Uint8Array;
  preparePublicKey(publicKey: Uint8Array): PreparedPublicKey;
  prepareSecretKey(secretKey: Uint8Array): PreparedSecretKey;
}

export const SEED_BYTES = 32;
const SECRET_BYTES = 32;

/** 32 bytes of a domain's hash. The sponge is wiped, as it has held secrets. */
export function hash32(domain: string, ...parts: readonly Uint8Array[]): Uint8Array {
  const sponge = domainHash(domain, ...parts);
  const digest = sponge.xof(SECRET_BYTES);
  sponge.destroy();
  return digest;
}

/** Refuses a wrong length, and set bits after the last of `count` entries. */
export function checkPacked(what: string, bytes: Uint8Array, count: number, m: number): Uint8Array {
  checkBytes(`the ${what}`, bytes, Math.ceil((count * m) / 8));
  const used = (count * m) % 8;
  if (used > 0 && bytes[bytes.length - 1] >> used !== 0)
    throw malformed(what, "its padding bits are not zero");
  return bytes;
}

export function createKem<Name extends string>(
  name: Name,
  parameters: KemParameters,
  newKernel: () => BinaryKernel = newBinaryKernel,
): Kem<Name> {
  const { m, n, k, r, order } = parameters;
  const redundancy = n - k;
  const workspace = lazy(() => new Workspace(newKernel(), m));

  function withGenerator<T>(
    seed: Uint8Array,
    purpose: string,
    use: (space: Workspace, random: SeededGenerator) => T,
  ): T {
    const random = new SeededGenerator(
      checkBytes(`the ${purpose} seed`, seed, SEED_BYTES),
      `${name} ${purpose}`,
    );
    try {
      return workspace().run(() => use(workspace(), random));
    } finally {
      random.destroy();
    }
  }

  function preparePublicKey(publicKey: Uint8Array): PreparedPublicKey {
    checkPacked("public key", publicKey, k * redundancy, m);
    const keyHash = hash32(`${name} public key`, publicKey);
    const t = workspace().run(() => workspace().save(workspace().unpack(publicKey, k, redundancy)));
    const encapsulate = (seed: Uint8Array = freshSeed()): Encapsulation =>
      withGenerator(seed, "encapsulation", (space, random) => {
        const error = drawError(space, parameters, random);
        const cipherText = space
          .pack(compress(space, parameters, space.restore(t, k, redundancy), error))
          .slice();
        return {
          cipherText,
          sharedSecret: hash32(`${name} secret`, keyHash, space.pack(error), cipherText),
        };
      });
    return { encapsulate };
  }

  function prepareSecretKey(secretKey: Uint8Array): PreparedSecretKey {
    const { publicKey, z, saved } = withGenerator(secretKey, "key", (space, random) => {
      const rejection = random.bytes(SECRET_BYTES);
      const { t, fromCipher, fromExtension } = drawTrapdoor(space, parameters, random);
      return {
        publicKey: space.pack(t).slice(),
        z: rejection,
        saved: [t, fromCipher, fromExtension].map((block) => space.save(block)),
      };
    });
    const keyHash = hash32(`${name} public key`, publicKey);
    let destroyed = false;

    function decapsulate(cipherText: Uint8Array): Uint8Array {
      if (destroyed)
        throw new RankcodeError("invalid-argument", "this prepared key has been destroyed");
      checkPacked("ciphertext", cipherText, order * redundancy, m);
      const space = workspace();
      return space.run(() => {
        const key = {
          t: space.restore(saved[0], k, redundancy),
          fromCipher: space.restore(saved[1], redundancy, n),
          fromExtension: space.restore(saved[2], k, k),
        };
        const error = recoverError(
          space,
          parameters,
          key,
          space.unpack(cipherText, order, redundancy),
        );
        const candidates = [
          hash32(`${name} rejection`, z, cipherText),
          hash32(`${name} secret`, keyHash, space.pack(error), cipherText),
        ];
        const [result, accepted] = candidates.map((secret) => space.put(secret));
        for (const secret of candidates) secret.fill(0);
        space.kernel.choose(result, accepted, space.rankMask(error, r), SECRET_BYTES);
        return space.view(result, SECRET_BYTES).slice();
      });
    }

    function destroy(): void {
      for (const secret of [z, ...saved]) secret.fill(0);
      destroyed = true;
    }

    return { publicKey, decapsulate, destroy };
  }

  function once<T>(secretKey: Uint8Array, use: (key: PreparedSecretKey) => T): T {
    const key = prepareSecretKey(secretKey);
    try {
      return use(key);
    } finally {
      key.destroy();
    }
  }

  const getPublicKey = (secretKey: Uint8Array): Uint8Array =>
    once(secretKey, (key) => key.publicKey);
  return Object.freeze({
    name,
    parameters: Object.freeze(parameters),
    lengths: Object.freeze({
      seed: SEED_BYTES,
      publicKey: Math.ceil((k * redundancy * m) / 8),
      secretKey: SEED_BYTES,
      cipherText: Math.ceil((order * redundancy * m) / 8),
      sharedSecret: SECRET_BYTES,
      msg: SEED_BYTES,
      msgRand: SEED_BYTES,
    }),
    keygen: (seed: Uint8Array = freshSeed()) => ({
      publicKey: getPublicKey(seed),
      secretKey: new Uint8Array(seed),
    }),
    getPublicKey,
    encapsulate: (publicKey: Uint8Array, seed?: Uint8Array) =>
      preparePublicKey(publicKey).encapsulate(seed),
    decapsulate: (cipherText: Uint8Array, secretKey: Uint8Array) =>
      once(secretKey, (key) => key.decapsulate(cipherText)),
    preparePublicKey,
    prepareSecretKey,
  });
}

/**
 * LowMS over GF(2^61). **Broken on its own**: use it for experiments, and `encrypt` for real data.
 *
 * @example
 * const { publicKey, secretKey } = lowms61.keygen();
 * const { cipherText, sharedSecret } = lowms61.encapsulate(publicKey);
 * lowms61.decapsulate(cipherText, secretKey).join() === sharedSecret.join(); // true
 */
export const lowms61: Kem = createKem("lowms-61", {
  m: 61,
  n: 50,
  k: 25,
  lambda: 3,
  r: 7,
  order: 6,
});
/** LowMS over GF(2^79). The attack on `lowms61` applies in principle; for experiments only. */
export const lowms79: Kem = createKem("lowms-79", {
  m: 79,
  n: 78,
  k: 39,
  lambda: 4,
  r: 8,
  order: 5,
});
/** LowMS over GF(2^107). The attack on `lowms61` applies in principle; for experiments only. */
export const lowms107: Kem = createKem("lowms-107", {
  m: 107,
  n: 106,
  k: 53,
  lambda: 5,
  r: 9,
  order: 6,
});

export function kemNamed(name: unknown): Kem {
  return [lowms61, lowms79, lowms107][
    PARAMETER_SETS.indexOf(checkChoice("the parameter set", name, PARAMETER_SETS))
  ];
}
