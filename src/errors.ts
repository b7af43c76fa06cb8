/** The stable name of a failure. docs/errors.md says what each one means. */
export type ErrorCode =
  | "invalid-argument"
  | "limit-exceeded"
  | "unsupported-runtime"
  | "aborted"
  | "malformed"
  | "unsupported-version"
  | "field-mismatch"
  | "wrong-length"
  | "reducible-modulus"
  | "not-a-generator"
  | "dependent-support"
  | "code-too-long"
  | "division-by-zero"
  | "singular-matrix"
  | "decoding-failed"
  | "unrecoverable"
  | "ambiguous-set"
  | "digest-mismatch"
  | "not-found"
  | "exists"
  | "io"
  | "unreachable"
  | "access-denied"
  | "damaged-key"
  | "wrong-key-kind"
  | "wrong-key"
  | "passphrase-required"
  | "wrong-passphrase"
  | "truncated"
  | "altered"
  | "attack-failed";

/** Every failure of the library. Branch on `code`; the message is for people and may change. */
export class RankcodeError extends Error {
  override readonly name: string = "RankcodeError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

export function hasCode(error: unknown, code: ErrorCode): boolean {
  return error instanceof RankcodeError && error.code === code;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Passes a RankcodeError through, and wraps what a stream or a store of the caller's threw. */
export function asRankcodeError(error: unknown, context: string): RankcodeError {
  if (error instanceof RankcodeError) return error;
  return new RankcodeError("io", `${context}: ${messageOf(error)}`, { cause: error });
}

/** The result of `attempt`, or undefined if it failed in the one expected way. */
export function unless<T>(code: ErrorCode, attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (hasCode(error, code)) return undefined;
    throw error;
  }
}

export function checkSignal(signal: AbortSignal | undefined): void {
  if (signal?.aborted) {
    throw new RankcodeError("aborted", "the operation was cancelled", { cause: signal.reason });
  }
}

/** A short rendering of a caller's value, for a message. */
export function show(value: unknown): string {
  if (typeof value === "object" && value !== null) {
    return Array.isArray(value) ? `a list of ${value.length}` : "an object";
  }
  const text = typeof value === "string" ? JSON.stringify(value) : String(value);
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}

export function checkInteger(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) {
    return value;
  }
  throw new RankcodeError(
    "invalid-argument",
    `${name} must be a whole number from ${min} to ${max}, not ${show(value)}`,
  );
}

export function checkChoice<T extends string>(
  name: string,
  value: unknown,
  choices: readonly T[],
): T {
  if (choices.includes(value as T)) return value as T;
  throw new RankcodeError(
    "invalid-argument",
    `${name} must be one of ${choices.join(", ")}; not ${show(value)}`,
  );
}

export function checkLength(name: string, actual: number, expected: number): void {
  if (actual !== expected) {
    throw new RankcodeError("wrong-length", `${name} has length ${actual}, but needs ${expected}`);
  }
}

export function checkBytes(name: string, value: unknown, length?: number): Uint8Array {
  if (!(value instanceof Uint8Array)) {
    throw new RankcodeError("invalid-argument", `${name} must be a Uint8Array, not ${show(value)}`);
  }
  if (length !== undefined) checkLength(name, value.length, length);
  return value;
}

export function checkList(name: string, value: unknown): void {
  if (!Array.isArray(value)) {
    throw new RankcodeError("invalid-argument", `${name} must be a list, not ${show(value)}`);
  }
}
