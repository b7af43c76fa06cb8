// Reads an age header up to a limit, before age-encryption sees it: that library sets none.

import { RankcodeError } from "../errors.js";
import { malformed } from "../format/cbor.js";
import { contiguous } from "../format/chunks.js";
import { readChunk } from "./streams.js";

export const MAX_HEADER_BYTES = 2 ** 20;
export const MAX_RECIPIENTS = 64;
/** A stanza that tells the plaintext's length, so that a cut file can be told from a changed one. */
export const SIZE_STANZA = "rankcode-size";
export const AGE_MAGIC = "age-encryption.org/";
const VERSION_LINE = `${AGE_MAGIC}v1\n`;

export interface Header {
  /** All that was read, which may reach past the header. */
  readonly bytes: Uint8Array;
  readonly length: number;
  /** The arguments of each recipient's stanza. */
  readonly recipients: string[][];
  readonly size: number | undefined;
}

function checkStart(text: string): void {
  if (VERSION_LINE.startsWith(text.slice(0, VERSION_LINE.length))) return;
  if (text.startsWith(`${AGE_MAGIC}v1\r`))
    throw new RankcodeError(
      "altered",
      "the file's line ends were converted; copy it again in binary mode",
    );
  throw malformed("encrypted file", `it does not start with "${VERSION_LINE.trim()}"`);
}

export async function readHeader(reader: ReadableStreamDefaultReader<Uint8Array>): Promise<Header> {
  const chunks: Uint8Array[] = [];
  const decoder = new TextDecoder("latin1");
  let text = "";
  for (let end = -1; ; ) {
    const chunk = await readChunk(reader);
    if (chunk === undefined) {
      throw text === ""
        ? malformed("encrypted file", "it is empty")
        : new RankcodeError("truncated", "the file is truncated: it ends inside its header");
    }
    chunks.push(chunk);
    const fresh = text.length;
    text += decoder.decode(chunk.subarray(0, MAX_HEADER_BYTES - fresh));
    if (fresh < VERSION_LINE.length) checkStart(text);
    if (end < 0) end = text.indexOf("\n--- ", Math.max(0, fresh - 4));
    const length = end < 0 ? 0 : text.indexOf("\n", Math.max(end + 1, fresh)) + 1;
    const binary = text.slice(fresh, length || undefined).search(/[^\n -~]/) >= 0;
    if (binary) throw new RankcodeError("altered", "the file was altered: its header is not valid");
    if (length > 0)
      return { bytes: contiguous(chunks), length, ...stanzasOf(text.slice(0, length)) };
    if (text.length >= MAX_HEADER_BYTES)
      throw new RankcodeError(
        "limit-exceeded",
        "the file's header is larger than the limit of 1 MiB",
      );
  }
}

function stanzasOf(header: string): Pick<Header, "recipients" | "size"> {
  const stanzas = header
    .split("\n")
    .filter((line) => line.startsWith("-> "))
    .map((line) => line.split(" ").slice(1));
  const recipients = stanzas.filter(([type]) => type !== SIZE_STANZA);
  if (recipients.length > MAX_RECIPIENTS) {
    throw new RankcodeError(
      "limit-exceeded",
      `the file's header has ${recipients.length} recipients; the limit is ${MAX_RECIPIENTS}`,
    );
  }
  const size = Number(stanzas.find(([type]) => type === SIZE_STANZA)?.[1]);
  return { recipients, size: Number.isSafeInteger(size) ? size : undefined };
}
