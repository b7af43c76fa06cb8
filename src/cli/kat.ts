import { checkKemVectors, generateKemVectors } from "../crypto/known-answers.js";
import type { ParameterSet } from "../crypto/lowms.js";
import { RankcodeError, show } from "../errors.js";
import { binaryField } from "../field/binary.js";
import { cyclotomicField } from "../field/cyclotomic.js";
import { fieldFromDescription } from "../field/describe.js";
import { extensionField } from "../field/extension.js";
import type { Field } from "../field/field.js";
import { storageField } from "../field/storage-field.js";
import {
  MAX_VECTOR_FILE_BYTES,
  readVectorFile,
  type VectorFile,
  type VectorReport,
} from "../format/vector-file.js";
import { checkVectors, generateVectors } from "../gabidulin/known-answers.js";
import { EXIT } from "./exit.js";
import { about, readStart } from "./input.js";
import { writeOutput } from "./output.js";
import type { CommonOptions } from "./program.js";
import { print, printJson } from "./terminal.js";

function check({ source, cases }: VectorFile): VectorReport {
  const groups = [
    { run: checkKemVectors, own: cases.filter((entry) => "kem" in entry) },
    { run: checkVectors, own: cases.filter((entry) => !("kem" in entry)) },
  ];
  const reports = groups
    .filter(({ own }) => own.length > 0)
    .map(({ run, own }) => run({ source, cases: own }));
  const failures = reports.flatMap((report) => report.failures);
  return { passed: cases.length - failures.length, failures };
}

export async function checkCommand(files: string[], { json }: CommonOptions): Promise<number> {
  const reports: (VectorReport & { file: string })[] = [];
  for (const file of files) {
    const report = await about(file, async () =>
      check(readVectorFile(await readStart(file, MAX_VECTOR_FILE_BYTES))),
    );
    reports.push({ file, ...report });
    if (json) continue;
    const failures = report.failures.map(
      ({ name, problems }) => `FAIL ${name}: ${problems.join("; ")}`,
    );
    print(...failures, `${file}: ${report.passed} passed, ${failures.length} failed`);
  }
  if (json) printJson({ files: reports });
  return reports.some(({ failures }) => failures.length > 0) ? EXIT.failed : EXIT.done;
}

function parseField(text: string, twist: number | undefined): Field {
  const finite = /^(?:gf)?\(?(\d+)\^(\d+)\)?$/i.exec(text);
  if (finite) {
    const [q, m] = [Number(finite[1]), Number(finite[2])];
    if (q === 2) return binaryField(m, { twist });
    const forStorage = q === 256 && m >= 3 && 255 % m === 0;
    return forStorage
      ? fieldFromDescription(storageField(m).description, twist)
      : extensionField(q, m, { twist });
  }
  const cyclotomic = /^(?:q\((?:zeta|ζ)_?|cyclotomic)(\d+)\)?$/i.exec(text);
  if (cyclotomic) return cyclotomicField(Number(cyclotomic[1]), { twist });
  try {
    return fieldFromDescription(JSON.parse(text), twist);
  } catch (error) {
    if (error instanceof RankcodeError) throw error;
    throw new RankcodeError(
      "invalid-argument",
      `a field is GF(2^m), GF(q^m), Q(zeta_p) or its JSON; not ${show(text)}`,
    );
  }
}

interface GenerateFlags extends CommonOptions {
  readonly seed: string;
  readonly field?: string;
  readonly twist?: number;
  readonly length?: number;
  readonly dimension?: number;
  readonly order?: number;
  readonly params?: ParameterSet | "all";
  readonly output?: string;
  readonly force?: boolean;
}

function generate(flags: GenerateFlags): VectorFile {
  const { seed, params, order } = flags;
  if (params) return generateKemVectors({ seed, params: params === "all" ? undefined : params });
  try {
    const field = parseField(flags.field ?? "GF(2^16)", flags.twist);
    const n = flags.length ?? field.m;
    return generateVectors(field, { seed, order, n, k: flags.dimension ?? Math.ceil(n / 2) });
  } catch (error) {
    // Whatever is refused here came from a flag.
    throw error instanceof RankcodeError
      ? new RankcodeError("invalid-argument", error.message)
      : error;
  }
}

export async function generateCommand(_: undefined, flags: GenerateFlags): Promise<number> {
  const { output = "-" } = flags;
  const { source, cases } = generate(flags);
  const text = `{"source":${JSON.stringify(source)},"cases":[\n${cases.map((entry) => JSON.stringify(entry)).join(",\n")}\n]}\n`;
  await writeOutput(output, flags, [new TextEncoder().encode(text)]);
  if (output === "-") return EXIT.done;
  if (flags.json) printJson({ output, cases: cases.length });
  else print(`Wrote ${cases.length} cases to ${output}`);
  return EXIT.done;
}
