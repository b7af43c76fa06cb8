import { checkBytes, RankcodeError, show } from "../errors.js";
import { type Cbor, decodeCbor, encodeCbor, malformed } from "./cbor.js";

/** Reads the fields of a fixed-position array in order, and checks the type of each. */
export class RecordReader {
  private readonly fields: readonly Cbor[];
  private readonly what: string;
  private at = 0;

  constructor(value: Cbor, what: string) {
    if (!Array.isArray(value)) throw malformed(what, "an array is missing");
    this.fields = value;
    this.what = what;
  }

  get remaining(): number {
    return this.fields.length - this.at;
  }

  integer(name: string, min: number = 0, max: number = 2 ** 32 - 1): number {
    const value = this.fields[this.at++];
    if (typeof value === "number" && value >= min && value <= max) return value;
    throw malformed(this.what, `its ${name} is not a number from ${min} to ${max}`);
  }

  text(name: string): string {
    const value = this.fields[this.at++];
    if (typeof value === "string") return value;
    throw malformed(this.what, `its ${name} is not text`);
  }

  bytes(name: string, length?: number): Uint8Array {
    const value = this.fields[this.at++];
    if (value instanceof Uint8Array && value.length === (length ?? value.length)) return value;
    throw malformed(this.what, `its ${name} is not ${length ?? "a string of"} bytes`);
  }

  record(): RecordReader {
    return new RecordReader(this.fields[this.at++], this.what);
  }

  /** Reads all remaining fields with `read`. */
  rest<T>(read: (reader: this) => T): T[] {
    const items: T[] = [];
    while (this.remaining > 0) items.push(read(this));
    return items;
  }

  end(): void {
    if (this.remaining > 0) throw malformed(this.what, "it has more fields than it should");
  }
}

const PREFIX = "rankcode/";
const VERSION = 1;

/** A stored object is the array ["rankcode/KIND", version, …fields]. */
export function encodeDocument(kind: string, fields: readonly Cbor[]): Uint8Array {
  return encodeCbor([PREFIX + kind, VERSION, ...fields]);
}

/** The kind of a stored object, and a reader at its first field. */
export function openDocument(
  bytes: Uint8Array,
  what: string,
): { kind: string; reader: RecordReader } {
  const reader = new RecordReader(decodeCbor(checkBytes(`a ${what}`, bytes), what), what);
  const label = reader.text("kind");
  if (!label.startsWith(PREFIX)) throw malformed(what, "it was not written by rankcode");
  const version = reader.integer("version");
  if (version !== VERSION) throw unsupportedVersion(what, version);
  return { kind: label.slice(PREFIX.length), reader };
}

export function decodeDocument(bytes: Uint8Array, kind: string): RecordReader {
  const found = openDocument(bytes, kind);
  if (found.kind !== kind) throw malformed(kind, `its kind is ${show(found.kind)}`);
  return found.reader;
}

export function unsupportedVersion(what: string, version: number): RankcodeError {
  return new RankcodeError(
    "unsupported-version",
    `this ${what} has format version ${version}, which this release cannot read; upgrade rankcode`,
  );
}
