import { MAX_KEY_FILE_BYTES } from "../crypto/armor.js";
import { AGE_MAGIC, readHeader } from "../crypto/header.js";
import { describeKey } from "../crypto/keys.js";
import { STANZA_TYPE } from "../crypto/stanza.js";
import { hasCode, RankcodeError } from "../errors.js";
import { decodeText } from "../format/text.js";
import { startsLikeShard } from "../storage/container/frame.js";
import { inspectShard } from "../storage/inspect.js";
import { plural } from "../util.js";
import { EXIT } from "./exit.js";
import { about, readStart } from "./input.js";
import { isS3, sourceAt } from "./locations.js";
import type { CommonOptions } from "./program.js";
import { formatSize, print, printJson } from "./terminal.js";

interface Description {
  readonly facts: object;
  readonly lines: string[];
}

async function ofShard(file: string, signal: AbortSignal): Promise<Description> {
  const info = await inspectShard(await sourceAt(file), signal).catch((error: unknown) => {
    if (!hasCode(error, "not-found") || isS3(file)) throw error;
    throw new RankcodeError("malformed", `${file} is not a shard, a key or an encrypted file`);
  });
  const { id, shard, role, k, parity, rows, stripes, size, damagedCells } = info;
  return {
    facts: { kind: "shard", ...info },
    lines: [
      `Shard ${String(shard).padStart(2, "0")} (${role}) of the ${k}+${parity} set ${id}`,
      `File:   ${size === undefined ? "of unknown size, as this shard's end is missing" : `${formatSize(size)} (${size} bytes)`}`,
      `Layout: ${plural(stripes, "stripe")} of ${rows} rows`,
      `Cells:  ${damagedCells} of ${stripes * rows} fail their checksums`,
    ],
  };
}

async function ofEncrypted(start: Uint8Array): Promise<Description> {
  const header = await readHeader(
    new Blob([start as Uint8Array<ArrayBuffer>]).stream().getReader(),
  );
  const recipients = header.recipients.map(([type, params]) => ({
    type,
    params: type === STANZA_TYPE ? params : undefined,
  }));
  return {
    facts: {
      kind: "encrypted-file",
      format: "age-encryption.org/v1",
      recipients,
      size: header.size,
    },
    lines: [
      `Encrypted file (age v1)${header.size === undefined ? "" : ` of ${formatSize(header.size)}`}, for ${plural(recipients.length, "recipient")}:`,
      ...recipients.map(({ type, params }) => `  ${type}${params ? ` (${params} + X-Wing)` : ""}`),
    ],
  };
}

function ofKey(text: Uint8Array): Description {
  const info = describeKey(text);
  const kind =
    info.kind === "public-key"
      ? "Public key"
      : `Secret key, ${info.locked ? "locked with a" : "without a"} passphrase`;
  return {
    facts: info,
    lines: [`${kind}: ${info.params} + X-Wing`, `Fingerprint: ${info.fingerprint}`],
  };
}

async function describe(file: string, signal: AbortSignal): Promise<Description> {
  if (isS3(file)) return ofShard(file, signal);
  const start = await readStart(file, MAX_KEY_FILE_BYTES);
  const text = decodeText(start);
  if (text.startsWith(AGE_MAGIC)) return about(file, () => ofEncrypted(start));
  // A shard of a key file holds the key's text too.
  if (!startsLikeShard(start) && /RANKCODE\s+(PUBLIC|SECRET)\s+KEY/.test(text))
    return about(file, () => ofKey(start));
  return ofShard(file, signal);
}

export async function inspectCommand(
  file: string,
  { json, signal }: CommonOptions,
): Promise<number> {
  const { facts, lines } = await describe(file, signal);
  if (json) printJson(facts);
  else print(...lines);
  return EXIT.done;
}
