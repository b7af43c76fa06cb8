// The time of Berlekamp–Massey over that of Welch–Berlekamp, as the rate rises.

import { binaryField, extensionField } from "../../dist/index.js";
import { race, repeated, table } from "../measure.js";
import { noisyWords } from "../words.js";

const RATES = [1, 2, 3, 4, 5, 6, 7].map((eighths) => eighths / 8);
const DECODERS = [
  "berlekamp-massey",
  "welch-berlekamp",
  "welch-berlekamp-lower-degree-updated",
  "auto",
];
const FIELDS = [...[32, 64, 128, 256].map((m) => binaryField(m)), extensionField(3, 24)];

const results = [];
for (const field of FIELDS) {
  const times = [];
  for (const rate of RATES) {
    const { code, words } = noisyWords(field, field.m, rate * field.m);
    const tasks = DECODERS.map((decoder) =>
      repeated((i) => code.decode(words[i % words.length], { decoder }), 20),
    );
    times.push(Object.values(await race(tasks, 15)));
  }
  results.push({ field, times });
}

function ratios(title, ratioOf) {
  table(
    title,
    ["field, n = m", ...RATES.map((rate) => `R = ${8 * rate}/8`)],
    results.map(({ field, times }) => [field.name, ...times.map((own) => ratioOf(own).toFixed(2))]),
  );
}

ratios("Berlekamp–Massey over plain Welch–Berlekamp", ([massey, plain]) => massey / plain);
ratios(
  "Berlekamp–Massey over the fastest Welch–Berlekamp",
  ([massey, , fastest]) => massey / fastest,
);
ratios(
  "`auto` over the faster of the two",
  ([massey, , fastest, auto]) => auto / Math.min(massey, fastest),
);
