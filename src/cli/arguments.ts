import { InvalidArgumentError } from "commander";
import type { ByteRange } from "../storage/report.js";

export function wholeNumber(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number.");
}

/** K, M and G alone or with "iB" are powers of 1024; with "B" they are powers of 1000. */
export function byteSize(text: string): number {
  const parts = /^(\d+(?:\.\d+)?)\s*(?:([kmg])(ib|b)?|b)?$/i.exec(text.trim());
  if (!parts) throw new InvalidArgumentError("It must be a size, such as 32MiB or 512KiB.");
  const power = parts[2] ? "kmg".indexOf(parts[2].toLowerCase()) + 1 : 0;
  return Math.round(Number(parts[1]) * (parts[3]?.length === 1 ? 1000 : 1024) ** power);
}

export function byteRange(text: string): ByteRange {
  const [, start, end] = /^(\d{0,15})-(\d{0,15})$/.exec(text) ?? [];
  if (start && !(end && Number(end) < Number(start)))
    return { start: Number(start), end: end ? Number(end) : undefined };
  if (start === "" && Number(end) > 0) return { start: -Number(end) };
  throw new InvalidArgumentError(
    "It must be START-END with START ≤ END, START- for the rest, or -COUNT for the last bytes.",
  );
}

export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}
