// The envelope of a known-answer file: JSON with a `source` and a list of named `cases`.

import { messageOf, RankcodeError } from "../errors.js";
import { malformed } from "./cbor.js";
import { decodeText } from "./text.js";

export const MAX_VECTOR_FILE_BYTES = 64 * 2 ** 20;
const WHAT = "known-answer file";

export interface VectorFile<Case extends { readonly name: string } = { readonly name: string }> {
  readonly source: string;
  readonly cases: readonly Case[];
}

/** A file as it was read or saved, in any common encoding, or already parsed. */
export type VectorInput = Uint8Array | string | VectorFile;

export interface VectorReport {
  readonly passed: number;
  readonly failures: readonly { readonly name: string; readonly problems: readonly string[] }[];
}

function parseJson(input: Uint8Array | string): unknown {
  if (input.length > MAX_VECTOR_FILE_BYTES) {
    throw new RankcodeError("limit-exceeded", `a ${WHAT} is at most 64 MiB; split it into several`);
  }
  try {
    return JSON.parse(decodeText(input));
  } catch (error) {
    throw malformed(WHAT, `it is not JSON (${messageOf(error)})`);
  }
}

export function readVectorFile(input: VectorInput): VectorFile {
  const raw = typeof input === "string" || input instanceof Uint8Array;
  const file = (raw ? parseJson(input) : input) as VectorFile | null;
  if (!Array.isArray(file?.cases) || file.cases.length === 0) {
    throw malformed(WHAT, 'it needs an object with a list of "cases" that is not empty');
  }
  const nameless = file.cases.findIndex((entry) => typeof entry?.name !== "string");
  if (nameless >= 0) throw malformed(WHAT, `case ${nameless + 1} has no "name"`);
  return file;
}

/** `check` returns a case's problems. One that it cannot even read has that as its problem. */
export function checkCases<Case>(
  input: VectorInput,
  check: (entry: Case) => string[],
): VectorReport {
  const { cases } = readVectorFile(input);
  const problemsOf = (entry: unknown): string[] => {
    try {
      return check(entry as Case);
    } catch (error) {
      if (error instanceof RankcodeError) return [error.message];
      throw error;
    }
  };
  const failures = cases
    .map((entry) => ({ name: entry.name, problems: problemsOf(entry) }))
    .filter(({ problems }) => problems.length > 0);
  return { passed: cases.length - failures.length, failures };
}
