// Checks and writes known-answer cases for Gabidulin codes. docs/vectors.md gives the schema.

import { combineRows } from "../algebra/subspace.js";
import { checkChoice, checkInteger, checkLength, checkList, unless } from "../errors.js";
import type { ElementValue, FieldDescription, Scalar } from "../field/arithmetic.js";
import { fieldFromDescription } from "../field/describe.js";
import type { Field } from "../field/field.js";
import type { Vector } from "../field/vector.js";
import {
  checkCases,
  type VectorFile,
  type VectorInput,
  type VectorReport,
} from "../format/vector-file.js";
import type { Seed } from "../random/generator.js";
import { Random } from "../random/random.js";
import { cached, times } from "../util.js";
import { GabidulinCode } from "./code.js";
import { DECODERS, type DecodeOptions } from "./decode.js";
import { InterleavedCode, jointRadius } from "./interleaved.js";

export interface CodeCase {
  readonly name: string;
  readonly field: FieldDescription;
  readonly twist: number;
  readonly k: number;
  readonly support: readonly ElementValue[];
  readonly messages: readonly (readonly ElementValue[])[];
  readonly codewords: readonly (readonly ElementValue[])[];
  readonly received: readonly (readonly ElementValue[])[];
  readonly rowErasures?: readonly ElementValue[];
  readonly columnErasures?: readonly (readonly (readonly Scalar[])[])[];
  readonly errorRank: number;
  readonly expect: "decoded" | "failure";
}

type Attempt = () => { readonly messages: readonly Vector[]; readonly errorRank: number };

/** Each decoder that applies to the case, by name. */
function attempts(code: GabidulinCode, entry: CodeCase): [string, Attempt][] {
  const { received, rowErasures, columnErasures } = entry;
  const interleaved = new InterleavedCode(code, { order: received.length });
  const joint: [string, Attempt] = ["interleaved", () => interleaved.decode(received, entry)];
  if (received.length > 1) return [joint];
  const single = (name: string, options: DecodeOptions): [string, Attempt] => [
    name,
    () => {
      const decoded = code.decode(received[0], {
        ...options,
        rowErasures,
        columnErasures: columnErasures?.[0],
      });
      return { messages: [decoded.message], errorRank: decoded.errorRank };
    },
  ];
  if (rowErasures?.length || columnErasures?.[0]?.length) {
    return [joint, single("transform-domain", { decoder: "transform-domain" })];
  }
  return [
    joint,
    ...DECODERS.map((decoder) => single(decoder, { decoder })),
    single("berlekamp-massey with skachek-roth", {
      decoder: "berlekamp-massey",
      roots: "skachek-roth",
    }),
  ];
}

function checkCase(entry: CodeCase, fields: Map<string, Field>): string[] {
  const { messages, codewords, received, errorRank } = entry;
  const expect = checkChoice('"expect"', entry.expect, ["decoded", "failure"]);
  checkList('"support"', entry.support);
  for (const [name, list] of Object.entries({ messages, codewords, received })) {
    checkList(`"${name}"`, list);
    checkLength(`"${name}"`, list.length, messages.length);
  }
  const made = fieldFromDescription(entry.field, entry.twist);
  const field = cached(fields, JSON.stringify([made.description, made.twist]), () => made);
  const code = new GabidulinCode(field, { k: entry.k, support: entry.support });

  const problems: string[] = [];
  if (!messages.every((message, l) => code.encode(message).equals(codewords[l]))) {
    problems.push("encoding gives another codeword");
  }
  for (const [decoder, attempt] of attempts(code, entry)) {
    const found = unless("decoding-failed", attempt);
    if (expect === "failure") {
      if (found) problems.push(`${decoder} decodes a word that it must refuse`);
    } else if (!found) problems.push(`${decoder} fails to decode`);
    else if (!found.messages.every((message, l) => message.equals(messages[l]))) {
      problems.push(`${decoder} gives another message`);
    } else if (!(found.errorRank <= errorRank)) {
      problems.push(`${decoder} finds an error of rank ${found.errorRank}, above "errorRank"`);
    }
  }
  return problems;
}

/**
 * Encodes each case of a known-answer file, and decodes it with every decoder that applies.
 *
 * @example
 * checkVectors(generateVectors(binaryField(8), { n: 8, k: 4, seed: "demo" })).failures; // []
 */
export function checkVectors(file: VectorInput): VectorReport {
  const fields = new Map<string, Field>();
  return checkCases<CodeCase>(file, (entry) => checkCase(entry, fields));
}

export interface GenerateOptions {
  readonly n: number;
  readonly k: number;
  readonly seed: Seed;
  /** The number of interleaved components, up to 64. The default is 1. */
  readonly order?: number;
}

type Damage = readonly [errors: number, rows: number, columns: number];

function drawCase(
  code: InterleavedCode,
  random: Random,
  [errors, rows, columns]: Damage,
): CodeCase {
  const { order, component } = code;
  const { field, n, k } = component;
  const messages = times(order, () => random.vector(field, k));
  const codewords = code.encode(messages);
  const span = random.support(field, errors + rows);
  const shared = combineRows(
    span,
    random.baseMatrix(field, span.length, order * n).rows,
    order * n,
  );
  const erased = times(order, () => random.baseMatrix(field, columns, n).rows);
  const received = codewords.map((codeword, l) =>
    codeword
      .add(shared.slice(l * n, (l + 1) * n))
      .add(combineRows(random.vector(field, columns), erased[l], n)),
  );
  const scalars = (row: Vector): Scalar[] => [...row].map((entry) => entry.coordinates()[0]);
  return {
    name: `${field.name}/n${n}-k${k}/order${order}-errors${errors}-rows${rows}-columns${columns}`,
    field: field.description,
    twist: field.twist,
    k,
    support: component.support.toJSON(),
    messages: messages.map((vector) => vector.toJSON()),
    codewords: codewords.map((vector) => vector.toJSON()),
    received: received.map((vector) => vector.toJSON()),
    rowErasures: rows > 0 ? span.slice(errors).toJSON() : undefined,
    columnErasures: columns > 0 ? erased.map((matrix) => matrix.map(scalars)) : undefined,
    errorRank: errors,
    expect: "decoded",
  };
}

/** Draws until the case holds, as a few words decode past the radius and a few joint ones do not. */
function holdingCase(draw: () => CodeCase, fields: Map<string, Field>): CodeCase[] {
  for (let tries = 0; tries < 32; tries++) {
    const entry = draw();
    if (checkCase(entry, fields).length === 0) return [entry];
  }
  return [];
}

/** Seeded cases for one code: clean, at the radius, with erasures, and past the radius. */
export function generateVectors(field: Field, options: GenerateOptions): VectorFile<CodeCase> {
  const { n, k, seed } = options;
  const order = checkInteger("order", options.order ?? 1, 1, 64);
  const random = new Random(seed, "known answers");
  const { radius } = new GabidulinCode(field, { n, k });
  const code = new InterleavedCode(
    new GabidulinCode(field, { k, support: random.support(field, n) }),
    { order },
  );
  const spare = n - k;
  const third = Math.floor(spare / 3);
  const damages: Damage[] = [
    [0, 0, 0],
    [Math.min(1, radius), 0, 0],
    [code.radius, 0, 0],
    [0, spare, 0],
    [0, 0, spare],
    [0, radius, spare - radius],
    [jointRadius(times(order, () => spare - 2 * third)), third, third],
  ];
  const distinct = [...new Map(damages.map((damage) => [`${damage}`, damage])).values()];
  const fields = new Map<string, Field>();
  const cases = distinct.flatMap((damage) => {
    const draw = (): CodeCase => drawCase(code, random, damage);
    return order === 1 ? [draw()] : holdingCase(draw, fields);
  });
  if (order === 1 && spare > 0) {
    const past = (): CodeCase => ({
      ...drawCase(code, random, [radius + 1, 0, 0]),
      expect: "failure",
    });
    cases.push(...holdingCase(past, fields));
  }
  return { source: "rankcode", cases };
}
