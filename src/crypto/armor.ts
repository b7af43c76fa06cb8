// Key files: base64 of the CBOR and a checksum, between two marker lines. Reading ignores whatever
// editors, mail and chat do to the layout.

import { sha256 } from "@noble/hashes/sha2.js";
import { concatBytes } from "@noble/hashes/utils.js";
import { base64 } from "@scure/base";
import { checkBytes, RankcodeError } from "../errors.js";
import { decodeText } from "../format/text.js";
import { sameBytes } from "../util.js";

export type KeyRole = "public" | "secret";

export const MAX_KEY_FILE_BYTES = 2 ** 20;
const CHECKSUM_BYTES = 6;
/** White space, invisible characters, the marks of quoted mail, and dashes of any kind. */
const LAYOUT = /[\s\p{Cf}\p{Pd}>]/gu;

function checksum(bytes: Uint8Array): Uint8Array {
  return sha256(bytes).subarray(0, CHECKSUM_BYTES);
}

export function armor(role: KeyRole, comment: string, bytes: Uint8Array): string {
  const label = `RANKCODE ${role.toUpperCase()} KEY`;
  const lines = base64.encode(concatBytes(bytes, checksum(bytes))).match(/.{1,64}/g) ?? [];
  return [`# ${comment}`, `-----BEGIN ${label}-----`, ...lines, `-----END ${label}-----`, ""].join(
    "\n",
  );
}

function damaged(why: string): RankcodeError {
  return new RankcodeError(
    "damaged-key",
    `the key is damaged: ${why}; copy it again from its source`,
  );
}

function decodeBody(body: string): Uint8Array {
  let bytes: Uint8Array;
  try {
    bytes = base64.decode(body);
  } catch {
    throw damaged("characters are missing, or do not belong in it");
  }
  const content = bytes.subarray(0, -CHECKSUM_BYTES);
  if (!sameBytes(checksum(content), bytes.subarray(-CHECKSUM_BYTES)))
    throw damaged("its checksum does not match");
  return content;
}

/** The content of each armoured block in a text. */
export function dearmor(input: Uint8Array | string): Uint8Array[] {
  if (typeof input !== "string") checkBytes("a key", input);
  if (input.length > MAX_KEY_FILE_BYTES) {
    throw new RankcodeError(
      "limit-exceeded",
      "this is too large to be a key file, which is at most 1 MiB",
    );
  }
  const [before, ...blocks] = decodeText(input)
    .replace(LAYOUT, "")
    .split(/BEGINRANKCODE(?:PUBLIC|SECRET)KEY/);
  const end = /ENDRANKCODE(?:PUBLIC|SECRET)KEY/;
  if (blocks.length === 0 && end.test(before)) throw damaged("its BEGIN line is missing");
  return blocks.map((block) => {
    const length = block.search(end);
    if (length < 0) throw damaged("its END line is missing");
    return decodeBody(block.slice(0, length));
  });
}
