// How often joint decoding fails where the field is small enough to see it.

import { jointErrors } from "../../test/support/joint-errors.js";
import { digits, table } from "../measure.js";
import { source } from "./source.js";

const TRIALS = 100_000;
const HEAD = [`failures in ${TRIALS}`, "rate", "bound", "rate over bound"];

/** `order` words with an error of `rank` together. `works` runs one trial. */
function measure({ q, m, n, k, order, rank }, works) {
  const failures = Array.from({ length: TRIALS }, (_, trial) => works(trial)).filter(
    (worked) => !worked,
  ).length;
  const bound = 3.5 * q ** (-m * (order * (n - k) - (order + 1) * rank + 1));
  const rate = failures / TRIALS;
  return [failures, rate.toExponential(1), bound.toExponential(1), digits(rate / bound)];
}

/** The code is linear, so the errors alone stand for received words. Another codeword is a failure. */
function decodes(code, errors) {
  try {
    return code.decode(errors).codewords.every((codeword) => codeword.isZero());
  } catch (error) {
    if (error.code === "decoding-failed") return false;
    throw error;
  }
}

const interleaved = [
  [2, 6, 2, 3, "span"],
  [2, 8, 2, 2, "span"],
  [2, 8, 2, 2, "locations"],
  [2, 7, 2, 2, "span"],
  [3, 5, 2, 2, "span"],
].map(([q, m, k, order, shared]) => {
  const field = q === 2 ? source.binaryField(m) : source.extensionField(q, m);
  const code = new source.InterleavedCode(new source.GabidulinCode(field, { n: m, k }), {
    order,
    shared,
  });
  const random = new source.Random("failures");
  const rank = code.radius;
  const works = () => decodes(code, jointErrors(random, code, rank));
  return [field.name, m, k, order, rank, shared, ...measure({ q, m, n: m, k, order, rank }, works)];
});
table("Interleaved decoding", ["field", "n", "k", "L", "rank", "shared", ...HEAD], interleaved);

const PER_KEY = 100;
const kems = [
  { m: 8, n: 8, k: 2, lambda: 2, r: 2, order: 2 },
  { m: 11, n: 10, k: 2, lambda: 2, r: 3, order: 3 },
  { m: 12, n: 12, k: 6, lambda: 2, r: 2, order: 2 },
  { m: 13, n: 12, k: 3, lambda: 3, r: 2, order: 2 },
  { m: 17, n: 16, k: 8, lambda: 3, r: 2, order: 3 },
  { m: 15, n: 14, k: 7, lambda: 2, r: 3, order: 6 },
].map((parameters) => {
  const { m, n, k, lambda, r, order } = parameters;
  const kem = source.createKem("scaled-down", parameters);
  const random = new source.Random("failures");
  let [sender, receiver] = [];
  const works = (trial) => {
    if (trial % PER_KEY === 0) {
      receiver = kem.prepareSecretKey(random.bytes(32));
      sender = kem.preparePublicKey(receiver.publicKey);
    }
    const { cipherText, sharedSecret } = sender.encapsulate(random.bytes(32));
    return Buffer.compare(receiver.decapsulate(cipherText), sharedSecret) === 0;
  };
  return [m, n, k, lambda, r, order, ...measure({ ...parameters, q: 2, rank: lambda * r }, works)];
});
table("The KEM, scaled down", ["m", "n", "k", "λ", "r", "ℓ", ...HEAD], kems);
