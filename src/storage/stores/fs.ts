import { linkSync, lstatSync, renameSync, unlinkSync } from "node:fs";
import { type FileHandle, mkdir, open, readdir, rm, stat } from "node:fs/promises";
import { basename, join, normalize } from "node:path";
import { type ErrorCode, RankcodeError, show } from "../../errors.js";
import { lengthOf, sliceChunks } from "../../format/chunks.js";
import {
  alreadyExists,
  type CreateOptions,
  isTemporary,
  type Store,
  type StoreEntry,
  type StoreWriter,
  temporaryName,
} from "../store.js";

const REASONS: Record<string, [ErrorCode, string]> = {
  ENOENT: ["not-found", "no such file or folder"],
  ENOTDIR: ["io", "a part of the path is not a folder"],
  EEXIST: ["io", "a file stands where a folder is needed"],
  EISDIR: ["io", "it is a folder"],
  EACCES: ["access-denied", "permission denied"],
  EPERM: ["access-denied", "permission denied"],
  ENOSPC: ["io", "the disk is full; free some space and try again"],
  EDQUOT: ["io", "the disk quota is used up; free some space and try again"],
  EFBIG: ["io", "the file is larger than the system allows"],
  EROFS: ["io", "the file system is read-only"],
  ENAMETOOLONG: ["io", "the name is too long"],
  EPIPE: ["io", "the reader has closed the pipe"],
  EIO: ["io", "the device reports an input/output error"],
};

/** Runs a file operation, and words its failure as "cannot VERB PATH: reason". */
export async function onFile<T>(
  verb: string,
  path: string,
  operation: () => Promise<T> | T,
): Promise<T> {
  try {
    return await operation();
  } catch (error) {
    if (error instanceof RankcodeError) throw error;
    const { code = "", message } = error as NodeJS.ErrnoException;
    const [kind, reason] = REASONS[code] ?? ["io", message];
    throw new RankcodeError(kind, `cannot ${verb} ${path}: ${reason}`, { cause: error });
  }
}

/** A folder, created when the first file is written. Folders inside it are not searched. */
export class FileStore implements Store {
  readonly location: string;
  private writing: Promise<void> = Promise.resolve();

  constructor(folder: string) {
    if (typeof folder !== "string" || folder === "") {
      throw new RankcodeError("invalid-argument", `a folder's path is needed, not ${show(folder)}`);
    }
    this.location = normalize(`${folder}/.`);
  }

  async list(): Promise<StoreEntry[]> {
    const names = await onFile("list", this.location, () => readdir(this.location));
    const entries = await Promise.all(
      names.sort().map(async (name) => {
        const stats = await stat(join(this.location, name)).catch(() => undefined);
        return stats?.isFile() && !isTemporary(name) ? [{ name, size: stats.size }] : [];
      }),
    );
    return entries.flat();
  }

  async read(name: string, offset: number, into: Uint8Array): Promise<number> {
    const path = this.path(name);
    return onFile("read", path, async () => {
      const file = await open(path);
      try {
        let filled = 0;
        while (filled < into.length) {
          const { bytesRead } = await file.read(
            into,
            filled,
            into.length - filled,
            offset + filled,
          );
          if (bytesRead === 0) break;
          filled += bytesRead;
        }
        return filled;
      } finally {
        await file.close();
      }
    });
  }

  async create(name: string, { overwrite }: CreateOptions = {}): Promise<StoreWriter> {
    const path = this.path(name);
    await onFile("create the folder", this.location, () =>
      mkdir(this.location, { recursive: true }),
    );
    const writer = await createFile(this.location, path, { overwrite });
    return { ...writer, write: (chunks) => this.inTurn(() => writer.write(chunks)) };
  }

  async remove(name: string): Promise<void> {
    const path = this.path(name);
    await onFile("remove", path, () => rm(path, { force: true }));
  }

  /** Writes to one disk gain nothing side by side, and would crowd out the threads that hash. */
  private inTurn(write: () => Promise<void>): Promise<void> {
    const done = this.writing.then(write);
    this.writing = done.catch(() => undefined);
    return done;
  }

  private path(name: string): string {
    if (name !== basename(name) || /^\.{0,2}$/.test(name)) {
      throw new RankcodeError("invalid-argument", `${show(name)} is not a plain file name`);
    }
    return join(this.location, name);
  }
}

/** Writes under a temporary name in `folder`, syncs, and renames to `path`. */
export async function createFile(
  folder: string,
  path: string,
  { overwrite, mode }: { readonly overwrite?: boolean; readonly mode?: number },
): Promise<StoreWriter> {
  const guarded = <T>(operation: () => Promise<T> | T): Promise<T> =>
    onFile("write", path, operation);
  const existing = await guarded(() => lstatSync(path, { throwIfNoEntry: false }));
  if (existing?.isDirectory())
    throw new RankcodeError("io", `cannot write ${path}: it is a folder`);
  if (existing && !overwrite) throw alreadyExists(path);
  const temporary = join(folder, temporaryName());
  // A file that is replaced does not become readable to more people than before.
  const permissions = mode ?? (existing?.isFile() ? existing.mode & 0o777 : 0o666);
  const file = await guarded(() => open(temporary, "wx", permissions));
  return {
    write: (chunks) => guarded(() => writeFully(file, chunks)),
    close: () => guarded(() => file.sync().then(() => file.close())),
    commit: () =>
      guarded(async () => {
        // Synchronous, so that the renames of one set follow each other within microseconds.
        if (overwrite) renameSync(temporary, path);
        else claim(temporary, path);
        await syncFolder(folder);
      }),
    abort: () => guarded(() => file.close().finally(() => rm(temporary, { force: true }))),
  };
}

export async function writeFully(file: FileHandle, chunks: readonly Uint8Array[]): Promise<void> {
  for (let rest = chunks, left = lengthOf(chunks); left > 0; ) {
    const { bytesWritten } = await file.writev(rest);
    rest = bytesWritten < left ? sliceChunks(rest, bytesWritten, left) : [];
    left -= bytesWritten;
  }
}

/** A rename that fails if the name is taken. Some file systems have no links and get a check. */
function claim(temporary: string, path: string): void {
  try {
    linkSync(temporary, path);
  } catch {
    if (lstatSync(path, { throwIfNoEntry: false })) throw alreadyExists(path);
    renameSync(temporary, path);
    return;
  }
  unlinkSync(temporary);
}

/** Makes a rename durable, on the systems that can sync a folder. */
async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder).catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}
