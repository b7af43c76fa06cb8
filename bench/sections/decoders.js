import { ml_kem768 } from "@noble/post-quantum/ml-kem.js";
import { DECODERS } from "../../dist/index.js";
import { against, duration, race, repeated, table } from "../measure.js";
import { decoding } from "../words.js";

const { publicKey, secretKey } = ml_kem768.keygen();
const { cipherText } = ml_kem768.encapsulate(publicKey);
const yardstick = repeated(() => ml_kem768.decapsulate(cipherText, secretKey));

const rows = [];
for (const [m, n, k, most] of [
  [127, 113, 3, 15],
  [64, 64, 32, 3],
]) {
  const { own, peer } = await race({ own: decoding(m, n, k), peer: yardstick }, 61);
  rows.push([
    `m = ${m}, n = ${n}, k = ${k}, rank ${(n - k) >> 1}`,
    duration(own),
    ...against(own / peer, "×", { most }),
  ]);
}
table("Decoding", ["code", "time", "to ML-KEM-768 decapsulation", "target"], rows);

const growth = [];
for (const decoder of DECODERS) {
  const { short, long } = await race(
    { short: decoding(256, 128, 64, decoder), long: decoding(256, 256, 128, decoder) },
    7,
  );
  const cubic = ["loidreau", "peterson-gorenstein-zierler"].includes(decoder);
  growth.push([
    `\`${decoder}\``,
    duration(short),
    duration(long),
    ...against(long / short, "×", cubic ? {} : { most: 4.5 }),
  ]);
}
table(
  "Doubling n at m = 256 and rate 1/2",
  ["decoder", "n = 128", "n = 256", "growth", "target"],
  growth,
);
