// Fields, codes and words as canonical CBOR. docs/formats.md gives the layout.

import { bytesToHex, hexToBytes } from "@noble/hashes/utils.js";
import { RankcodeError } from "../errors.js";
import type { BaseDescription, FieldDescription } from "../field/arithmetic.js";
import { fieldFromDescription } from "../field/describe.js";
import type { Element, ElementLike } from "../field/element.js";
import { Field } from "../field/field.js";
import { Vector } from "../field/vector.js";
import { type Cbor, malformed } from "../format/cbor.js";
import { decodeDocument, encodeDocument, type RecordReader } from "../format/record.js";
import { sameBytes } from "../util.js";
import { GabidulinCode } from "./code.js";

const MAX_ENTRIES = 512;

/** Big-endian, in at least `length` bytes. */
function hexBytes(hex: string, length: number = 0): Uint8Array {
  return hexToBytes(hex.padStart(2 * Math.max(length, Math.ceil(hex.length / 2)), "0"));
}

function descriptionRecord(description: FieldDescription | BaseDescription): Cbor {
  if (description.type === "binary") return ["binary", hexBytes(description.modulus)];
  if (description.type !== "extension") return [description.type, description.p];
  return ["extension", descriptionRecord(description.base), description.modulus];
}

/** The shape is checked here, and the content by `fieldFromDescription`. */
function readDescription(reader: RecordReader): unknown {
  const type = reader.text("field type");
  if (type === "binary") return { type, modulus: bytesToHex(reader.bytes("modulus")) };
  if (type !== "extension") return { type, p: reader.integer("prime") };
  const base = readDescription(reader.record());
  return { type, base, modulus: reader.record().rest((list) => list.integer("modulus")) };
}

function fieldRecord(field: Field): Cbor[] {
  return [descriptionRecord(field.description), field.twist];
}

function readField(reader: RecordReader): Field {
  const description = readDescription(reader.record()) as FieldDescription;
  return fieldFromDescription(description, reader.integer("twist"));
}

function elementRecord(element: Element): Cbor {
  const value = element.toJSON();
  return typeof value === "string" ? hexBytes(value, Math.ceil(element.field.m / 8)) : value;
}

function vectorRecord(vector: Vector): Cbor {
  checkEntries(vector.length);
  const record = [...vector].map(elementRecord);
  // Reading has a limit on a rational's length; what it would refuse must not be written.
  if (vector.field.q === undefined) vector.field.vector(record as ElementLike[]);
  return record;
}

function readVector(reader: RecordReader, field: Field): Vector {
  checkEntries(reader.remaining);
  const read = (list: RecordReader): ElementLike => {
    if (field.description.type === "binary") return bytesToHex(list.bytes("element"));
    return list
      .record()
      .rest((entry) => (field.q ? entry.integer("coordinate") : entry.text("coordinate")));
  };
  return field.vector(reader.rest(read));
}

function checkEntries(count: number): void {
  if (count > MAX_ENTRIES) {
    throw new RankcodeError("limit-exceeded", `a stored word has at most ${MAX_ENTRIES} entries`);
  }
}

/**
 * Serialises a field, a code, or a word such as a codeword.
 *
 * @example
 * const code = new GabidulinCode(binaryField(8), { n: 8, k: 4 });
 * codeFromCbor(toCbor(code)).k; // 4
 */
export function toCbor(value: Field | GabidulinCode | Vector): Uint8Array {
  if (value instanceof Field) return encodeDocument("field", fieldRecord(value));
  if (value instanceof Vector)
    return encodeDocument("word", [...fieldRecord(value.field), vectorRecord(value)]);
  if (!(value instanceof GabidulinCode)) {
    throw new RankcodeError("invalid-argument", "toCbor takes a field, a code or a vector");
  }
  const { field, k, definedBy } = value;
  return encodeDocument("code", [
    ...fieldRecord(field),
    k,
    definedBy,
    vectorRecord(value[definedBy]),
  ]);
}

/** Accepts only the one encoding that `toCbor` gives the value. */
function fromCbor<T extends Field | GabidulinCode | Vector>(
  bytes: Uint8Array,
  kind: string,
  read: (reader: RecordReader, field: Field) => T,
): T {
  const reader = decodeDocument(bytes, kind);
  const value = read(reader, readField(reader));
  if (!sameBytes(toCbor(value), bytes)) throw malformed(kind, "it is not in canonical form");
  return value;
}

export function fieldFromCbor(bytes: Uint8Array): Field {
  return fromCbor(bytes, "field", (_, field) => field);
}

export function wordFromCbor(bytes: Uint8Array): Vector {
  return fromCbor(bytes, "word", (reader, field) => readVector(reader.record(), field));
}

export function codeFromCbor(bytes: Uint8Array): GabidulinCode {
  return fromCbor(bytes, "code", (reader, field) => {
    const k = reader.integer("dimension");
    const bySupport = reader.text("form") === "support";
    const vector = readVector(reader.record(), field);
    return new GabidulinCode(
      field,
      bySupport ? { k, support: vector } : { k, parityCheck: vector },
    );
  });
}
