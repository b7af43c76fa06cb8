function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a mark, ASCII in UTF-16 shows as a zero in every other byte.
  if (bytes[0] !== 0 && bytes[1] === 0 && bytes[3] === 0) return "utf-16le";
  if (bytes[0] === 0 && bytes[2] === 0 && bytes[1] !== 0) return "utf-16be";
  return "utf-8";
}

/** Text as people save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(input: Uint8Array | string): string {
  const text = typeof input === "string" ? input : new TextDecoder(encodingOf(input)).decode(input);
  return text.replace(/^\uFEFF+/, "");
}
