import { ml_kem768 } from "@noble/post-quantum/ml-kem.js";
import { lowms61, lowms79, lowms107 } from "../../dist/crypto.js";
import { Random } from "../../dist/index.js";
import { against, duration, race, repeated, table } from "../measure.js";

function operations(kem, prepare) {
  const { publicKey, secretKey } = kem.keygen();
  const { cipherText } = kem.encapsulate(publicKey);
  if (!prepare)
    return [
      () => kem.keygen(),
      () => kem.encapsulate(publicKey),
      () => kem.decapsulate(cipherText, secretKey),
    ];
  const [sender, receiver] = [kem.preparePublicKey(publicKey), kem.prepareSecretKey(secretKey)];
  return [() => kem.keygen(), () => sender.encapsulate(), () => receiver.decapsulate(cipherText)];
}

const rows = [];
for (const kem of [lowms61, lowms79, lowms107]) {
  const [ours, theirs] = [operations(kem, true), operations(ml_kem768, false)];
  for (const [i, name] of ["keygen", "encapsulate", "decapsulate"].entries()) {
    const { own, peer } = await race(
      { own: repeated(ours[i]), peer: repeated(theirs[i]) },
      kem === lowms61 ? 61 : 15,
    );
    rows.push([
      `\`${kem.name}\` ${name}`,
      duration(own),
      ...against(own / peer, "×", kem === lowms61 ? { most: [30, 1.5, 4][i] } : {}),
    ]);
  }
}
table("KEM", ["operation", "time", "to ML-KEM-768", "target"], rows);

const SAMPLES = 40_000;

function welch(classes) {
  const [a, b] = classes.map((times) => {
    const mean = times.reduce((total, time) => total + time) / times.length;
    const variance =
      times.reduce((total, time) => total + (time - mean) ** 2, 0) / (times.length - 1);
    return { mean, error: variance / times.length };
  });
  return Math.abs(a.mean - b.mean) / Math.sqrt(a.error + b.error);
}

/** Times two classes of input in a random order. Both are copied into fresh memory beforehand. */
function leakage(fixed, draw, work) {
  const random = new Random("order");
  const inputs = Array.from({ length: SAMPLES }, () => {
    const [side, drawn] = [random.integer(2), draw()];
    return { side, bytes: (side ? drawn : fixed).slice() };
  });
  const classes = [[], []];
  for (const { side, bytes } of inputs) {
    const start = performance.now();
    work(bytes);
    classes[side].push(performance.now() - start);
  }
  // Collections and interrupts give a long tail, which would drown a small difference.
  const sorted = classes.flat().sort((a, b) => a - b);
  const cropped = (share) =>
    classes.map((times) => times.filter((time) => time <= sorted[share * SAMPLES - 1]));
  return [1, 0.9, 0.5].map((share) => welch(cropped(share)).toFixed(1));
}

const key = lowms61.prepareSecretKey(new Random("key").bytes(32));
const sender = lowms61.preparePublicKey(key.publicKey);
const random = new Random("inputs");
const valid = () => sender.encapsulate(random.bytes(32)).cipherText;
const invalid = () => random.bytes(lowms61.lengths.cipherText).fill(0, -1);
const zeros = new Uint8Array(lowms61.lengths.cipherText);
const leaky = (bytes) => [key.decapsulate(bytes), bytes[0] === 0 && sender.encapsulate()];
table(
  `Timing of \`lowms-61\`, ${SAMPLES} samples`,
  ["fixed against random", "t, all samples", "t, fastest 90%", "t, fastest half"],
  [
    ["decapsulate: one valid ciphertext, valid ones", ...leakage(valid(), valid, key.decapsulate)],
    [
      "decapsulate: one valid ciphertext, invalid ones",
      ...leakage(valid(), invalid, key.decapsulate),
    ],
    ["decapsulate: zeros, valid ones", ...leakage(zeros, valid, key.decapsulate)],
    [
      "encapsulate: one seed, random ones",
      ...leakage(random.bytes(32), () => random.bytes(32), sender.encapsulate),
    ],
    ["control: extra work for zeros", ...leakage(zeros, invalid, leaky)],
  ],
);
