// Operations in L, on a word at the full radius, beside each paper's formula.

import { table } from "../measure.js";
import { source } from "./source.js";

const [m, n, k] = [128, 128, 64];
const [d, r, R] = [n - k + 1, (n - k) / 2, k / n];
const { field, count } = source.countingField(source.binaryField(m));
const random = new source.Random("papers");
const code = new source.GabidulinCode(field, { k, support: random.support(field, n) });
const word = code.encode(random.vector(field, k)).add(random.error(field, n, r));

/** The first call builds the code's tables, so the second is the one to count. */
function cost(work) {
  work();
  return count(work);
}

function compare(title, lines) {
  const rows = lines.map(([what, formula, expected, counted]) => {
    const gap = expected === counted ? 0 : Math.round(100 * (counted / expected - 1));
    const shown = `${gap > 0 ? "+" : ""}${gap}%`.replace("-", "−");
    return [what, formula, expected, counted, Math.abs(gap) > 25 ? `**${shown}**` : shown];
  });
  table(title, ["count", "formula", "paper", "counted", "gap"], rows);
}

const reconstruction = (variant) => cost(() => source.reconstruct(code, word, variant));
const [basic, divisionFree] = [{}, { divisionFree: true }].map(reconstruction);
const toMessage = (variant) =>
  cost(() => source.welchBerlekamp(code, word, variant)).multiplications;
const saving = (variant) => toMessage(variant) - toMessage({ ...variant, lowerDegree: true });
compare("Robert", [
  ["reconstruction, multiplications", "2n²", 2 * n * n, basic.multiplications],
  ["reconstruction, inversions", "2n", 2 * n, basic.inversions],
  [
    "with updated discrepancies, multiplications",
    "2n²",
    2 * n * n,
    reconstruction({ updated: true }).multiplications,
  ],
  ["division-free, multiplications", "3n²", 3 * n * n, divisionFree.multiplications],
  ["division-free, inversions", "0", 0, divisionFree.inversions],
  ["saved by lower degrees", "1.5k(n − k)", 1.5 * k * (n - k), saving({})],
  [
    "saved by lower degrees, division-free",
    "3.5k(n − k)",
    3.5 * k * (n - k),
    saving({ divisionFree: true }),
  ],
]);

const syndrome = code.syndrome(word);
const lambda = source.berlekampMassey(syndrome);
const errorSpan = source.rootSpace(lambda);
const step = (name, work, formulas) =>
  Object.entries(formulas).map(([kind, formula]) => [
    `${name}, ${kind}`,
    ...formula,
    cost(work)[kind],
  ]);
const keyEquation = (d - 1) * (d - 2);
compare("Gadouleau and Yan", [
  ...step("1, syndrome", () => code.syndrome(word), {
    multiplications: ["n(d − 1)", n * (d - 1)],
    additions: ["(n − 1)(d − 1)", (n - 1) * (d - 1)],
  }),
  ...step("2, Euclid", () => source.euclidKeyEquation(syndrome), {
    inversions: ["r", r],
    multiplications: [
      "(d − 1)(d − 2) + r(2d − 3r + 3)/2",
      keyEquation + (r * (2 * d - 3 * r + 3)) / 2,
    ],
    additions: ["(d − 1)(d − 2) + r(2d − 3r − 1)/2", keyEquation + (r * (2 * d - 3 * r - 1)) / 2],
  }),
  ...step("2, Berlekamp–Massey", () => source.berlekampMassey(syndrome), {
    inversions: ["⌊(d − 2)/2⌋", (d - 2) >> 1],
    multiplications: ["(d − 1)(d − 2)", keyEquation],
    additions: ["(d − 1)(d − 2)/2", keyEquation / 2],
  }),
  ...step("3, Skachek–Roth", () => source.rootSpace(lambda, { method: "skachek-roth" }), {
    inversions: ["1", 1],
    multiplications: ["(2r + 3)(m − r + 1)", (2 * r + 3) * (m - r + 1)],
    additions: ["(2r + 2)(m − r) + r", (2 * r + 2) * (m - r) + r],
  }),
  ...step("4, recursion", () => source.gabidulinRecursion(errorSpan, syndrome), {
    inversions: ["r", r],
    multiplications: ["(r + 1)(3r/2 − 1)", (r + 1) * (1.5 * r - 1)],
    additions: ["3r(r − 1)/2", 1.5 * r * (r - 1)],
  }),
  ...step(
    "all six steps",
    () => source.sixSteps(code, word, source.berlekampMassey, "skachek-roth"),
    {
      multiplications: [
        "n²(1 − R)(15 + 8m/n − 7R)/8",
        (n * n * (1 - R) * (15 + (8 * m) / n - 7 * R)) / 8,
      ],
    },
  ),
]);

compare("Loidreau", [
  ...step("with U and T precomputed", () => source.loidreau(code, word), {
    multiplications: ["(k + r)(k + r² + 2r) + r³/2", (k + r) * (k + r * r + 2 * r) + r ** 3 / 2],
  }),
]);

table(
  "Whole decoders, with their check of the answer",
  ["decoder", "multiplications", "inversions", "θ"],
  source.DECODERS.map((decoder) => {
    const { multiplications, inversions, thetas } = cost(() => code.decode(word, { decoder }));
    return [`\`${decoder}\``, multiplications, inversions, thetas];
  }),
);
