// All text goes out through here, so that no name from a file can put control codes on the terminal.

const UNSAFE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

let reports: NodeJS.WriteStream = process.stdout;

export function printable(text: string): string {
  return text.replace(UNSAFE, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Once standard output carries the file's bytes, reports go to standard error. */
export function reserveStdout(): void {
  reports = process.stderr;
}

export function print(...lines: readonly string[]): void {
  reports.write(lines.map((line) => `${printable(line)}\n`).join(""));
}

export function printJson(value: unknown): void {
  reports.write(`${JSON.stringify(value, null, 2).split("\n").map(printable).join("\n")}\n`);
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings)
    process.stderr.write(`rankcode: warning: ${printable(warning)}\n`);
}

export function printError(message: string, multiline: boolean = false): void {
  const lines = multiline ? message.split("\n") : [message];
  process.stderr.write(`rankcode: ${lines.map(printable).join("\n")}\n`);
}

export function formatSize(bytes: number): string {
  const units = ["KiB", "MiB", "GiB", "TiB"];
  const power = Math.min(units.length, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  if (power === 0) return bytes === 1 ? "1 byte" : `${bytes} bytes`;
  // Rounded down, so that a promise about a size is never overstated.
  return `${Math.floor((10 * bytes) / 1024 ** power) / 10} ${units[power - 1]}`;
}

type OnProgress = (progress: {
  readonly bytes: number;
  readonly total: number | undefined;
}) => void;

const BAR_WIDTH = 24;
const REDRAW_MS = 80;

/** Runs `work` with a progress bar on standard error, if that is a terminal. */
export async function withProgress<T>(
  label: string,
  work: (onProgress: OnProgress) => Promise<T>,
): Promise<T> {
  let drawn = 0;
  const draw: OnProgress = ({ bytes, total }) => {
    if (!process.stderr.isTTY || Date.now() - drawn < REDRAW_MS) return;
    drawn = Date.now();
    const share = total ? Math.min(1, bytes / total) : undefined;
    const bar =
      share === undefined
        ? ""
        : `[${"#".repeat(share * BAR_WIDTH).padEnd(BAR_WIDTH, "-")}] ${Math.floor(100 * share)}% `;
    process.stderr.write(`\r${label} ${bar}${formatSize(bytes)}\x1b[K`);
  };
  try {
    return await work(draw);
  } finally {
    if (drawn > 0) process.stderr.write("\r\x1b[K");
  }
}
