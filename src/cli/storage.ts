import { basename, join as joinPath, resolve } from "node:path";
import { hasCode, RankcodeError } from "../errors.js";
import { SHARD_SUFFIX, safeFileName, shardName } from "../storage/container/names.js";
import { inspectShard } from "../storage/inspect.js";
import { type JoinOptions, joinWith } from "../storage/join.js";
import { repair } from "../storage/repair.js";
import { describeLoss, describeShards } from "../storage/report.js";
import { splitWith } from "../storage/split.js";
import type { StoreWriter } from "../storage/store.js";
import { verify } from "../storage/verify.js";
import { plural, range } from "../util.js";
import { damageMap, describeSet } from "./damage-map.js";
import { EXIT } from "./exit.js";
import { hasher } from "./hasher.js";
import { openInput, sameFile, statOf } from "./input.js";
import { sourceAt, sourcesAt, storeAt } from "./locations.js";
import { finish, openOutput, refuseInput } from "./output.js";
import type { CommonOptions } from "./program.js";
import {
  formatSize,
  print,
  printError,
  printJson,
  reserveStdout,
  warn,
  withProgress,
} from "./terminal.js";

interface SplitFlags extends CommonOptions {
  readonly output: string[];
  readonly data: number;
  readonly parity: number;
  readonly name?: string;
  readonly stripeSize?: number;
  readonly seed?: string;
  readonly force?: boolean;
}

export async function splitCommand(file: string, flags: SplitFlags): Promise<number> {
  const { output, data: k, parity, stripeSize, seed, force, signal } = flags;
  const stores = await Promise.all(output.map(storeAt));
  const name = flags.name ?? (file === "-" ? "stdin" : basename(resolve(file)));
  const advice = `pipe it from tar: tar c ${file} | rankcode split - -o DIR --name ${name}.tar`;
  const { reader, size, stats } = await openInput(file, advice);
  for (const shard of range(Math.min(k + parity, 255))) {
    const path = joinPath(output[shard % output.length], shardName(name, shard));
    if (sameFile(stats, statOf(path))) throw refuseInput(path);
  }
  const options = { k, parity, name, stripeSize, seed, size, stores, overwrite: force, signal };
  const { shards: _, ...result } = await withProgress("Splitting", (onProgress) =>
    splitWith(() => reader, { ...options, onProgress, hasher }),
  );
  warn(result.warnings);
  if (flags.json) printJson(result);
  else {
    const burst =
      parity > 1 ? `, the same ${formatSize(result.burstSize)} destroyed in every shard,` : "";
    print(
      `Split ${name} (${formatSize(result.size)}) into ${k}+${parity} shards of ${formatSize(result.shardSize)} in ${stores.map(({ location }) => location).join(", ")}`,
      `Set:    ${result.id}`,
      `Digest: ${result.digest}`,
      `It survives any ${plural(parity, "lost shard")}${burst} or any mix of ${parity} lost shards and rows (a row is 1/${result.rows} of a stripe in every shard).`,
      "Keep the digest elsewhere: join --expect DIGEST then rules out forged shards.",
    );
  }
  return EXIT.done;
}

interface JoinFlags
  extends CommonOptions,
    Pick<JoinOptions, "set" | "expect" | "range" | "salvage"> {
  readonly output?: string;
  readonly force?: boolean;
}

/** A file that a folder among the sources holds is an input too, if it is a shard. */
async function refuseShard(path: string, sources: readonly string[]): Promise<void> {
  const stats = statOf(path);
  if (path === "-" || !stats?.isFile()) return;
  if (!sources.some((source) => sameFile(stats, statOf(joinPath(source, basename(path)))))) return;
  const isShard = await inspectShard(await sourceAt(path)).then(
    ({ shardSize = stats.size }) => stats.size <= 2 * shardSize,
    (error: unknown) => !hasCode(error, "not-found"),
  );
  if (isShard || path.endsWith(SHARD_SUFFIX)) throw refuseInput(path);
}

export async function joinCommand(sources: string[], flags: JoinFlags): Promise<number> {
  const { set, expect, range: part, salvage, force, signal } = flags;
  let path = flags.output ?? (part ? "-" : undefined);
  if (path === "-") reserveStdout();
  let writer: StoreWriter | undefined;
  const open = async (target: string): Promise<StoreWriter> => {
    path = target;
    await refuseShard(target, sources);
    return openOutput(target, { force, signal, inputs: sources.map(statOf) });
  };
  const { report, warnings } = await finish(
    () => writer,
    signal,
    async () => {
      const located = await sourcesAt(sources);
      if (path !== undefined) writer = await open(path);
      return withProgress("Joining", (onProgress) =>
        joinWith(
          located,
          { set, expect, range: part, salvage, signal, onProgress, hasher },
          async (chunks, name) => {
            if (writer === undefined && name === undefined) {
              throw new RankcodeError(
                "unrecoverable",
                "the file's name was lost with its first stripe; name the output with -o",
              );
            }
            // With "./" in front, a stored name of "-" is a file too.
            writer ??= await open(
              `./${safeFileName(name ?? "").replace(/:/g, process.platform === "win32" ? "_" : ":")}`,
            );
            await writer.write(chunks);
          },
        ),
      );
    },
  );

  const damage = describeShards(report);
  warn(
    report.status === "damaged"
      ? [...warnings, `${damage}; run rankcode verify, then repair`]
      : warnings,
  );
  const lost = report.status === "unrecoverable";
  if (lost) printError(`${describeLoss(report)}. The output has zeros there`);
  if (flags.json) printJson({ output: path, report, warnings });
  else if (path !== "-" && !lost) {
    print(
      part
        ? `Wrote the range to ${path}`
        : `Recovered ${path} (${formatSize(report.size ?? 0)}), digest ${report.digest}`,
    );
  }
  return lost ? EXIT.failed : EXIT.done;
}

interface SetFlags extends CommonOptions {
  readonly set?: string;
}

export async function verifyCommand(
  sources: string[],
  { set, json, signal }: SetFlags,
): Promise<number> {
  const located = await sourcesAt(sources);
  const result = await withProgress("Verifying", (onProgress) =>
    verify(located, { set, signal, onProgress, hasher }),
  );
  warn(result.warnings);
  if (json) printJson(result);
  else print(...result.sets.flatMap((report, i) => [...(i > 0 ? [""] : []), ...damageMap(report)]));
  return { healthy: EXIT.done, damaged: EXIT.damaged, unrecoverable: EXIT.failed }[result.status];
}

export async function repairCommand(
  sources: string[],
  { set, json, signal }: SetFlags,
): Promise<number> {
  const located = await sourcesAt(sources);
  const { shards: _, ...result } = await withProgress("Repairing", (onProgress) =>
    repair(located, { set, signal, onProgress, hasher }),
  );
  warn(result.warnings);
  if (json) printJson(result);
  for (const report of result.sets) {
    if (report.status === "unrecoverable")
      printError(`${describeLoss(report)}. Its shards were left as they are`);
    else if (!json) {
      const lines = report.restored.map(({ location }) => `  restored ${location}`);
      const found =
        lines.length > 0
          ? `Found: ${describeShards(report)}. All are restored.`
          : "Healthy; nothing to repair.";
      print(describeSet(report), ...lines, found);
    }
  }
  return result.status === "healthy" ? EXIT.done : EXIT.failed;
}
