import { asRankcodeError, checkSignal } from "../errors.js";
import type { Chunks } from "../format/chunks.js";
import type { Store, StoreWriter } from "./store.js";
import { settleAll } from "./tasks.js";

export interface Target {
  readonly store: Store;
  readonly name: string;
  readonly overwrite: boolean;
}

export type WriteAll = (chunksPerTarget: readonly Chunks[]) => Promise<void>;

const CONTEXT = "cannot store a shard";

/**
 * Writes files side by side through `produce`. None gets its name before all are durable, and after
 * a failure none is left that was not there before, unless `keepPartial`.
 */
export async function writeShards<T>(
  targets: readonly Target[],
  options: { readonly signal?: AbortSignal; readonly keepPartial?: boolean },
  produce: (writeAll: WriteAll) => Promise<T>,
): Promise<T> {
  const { signal, keepPartial } = options;
  const writers: StoreWriter[] = [];
  const committed: Target[] = [];
  const each = (step: (target: Target, i: number) => Promise<void>): Promise<unknown> =>
    settleAll(targets.map(step), CONTEXT);
  try {
    await each(async ({ store, name, overwrite }, i) => {
      writers[i] = await store.create(name, { overwrite, signal });
    });
    const result = await produce(async (chunks) => {
      await each(async (_, i) => writers[i].write(chunks[i]));
    });
    await each(async (_, i) => writers[i].close());
    checkSignal(signal);
    await each(async (target, i) => {
      await writers[i].commit();
      committed.push(target);
    });
    return result;
  } catch (error) {
    const added = keepPartial ? [] : committed.filter(({ overwrite }) => !overwrite);
    await Promise.allSettled([
      ...writers.map(async (writer) => writer.abort()),
      ...added.map(async ({ store, name }) => store.remove(name)),
    ]);
    checkSignal(signal);
    throw asRankcodeError(error, CONTEXT);
  }
}
