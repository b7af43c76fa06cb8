// From command-line arguments to stores.

import { readFile } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, dirname, join } from "node:path";
import { RankcodeError } from "../errors.js";
import { SHARD_SUFFIX } from "../storage/container/names.js";
import type { Source } from "../storage/read/sources.js";
import type { Store } from "../storage/store.js";
import { FileStore } from "../storage/stores/fs.js";
import { statOf } from "./input.js";

export function isS3(argument: string): boolean {
  return /^s3:\/\//i.test(argument);
}

function awsFile(variable: string, name: string): Promise<Uint8Array | undefined> {
  const path =
    process.env[variable]?.replace(/^~(?=[/\\])/, homedir()) || join(homedir(), ".aws", name);
  return readFile(path).catch(() => undefined);
}

export async function storeAt(argument: string): Promise<Store> {
  if (isS3(argument)) {
    const { S3Store } = await import("../storage/stores/s3/index.js");
    return S3Store.fromUrl(argument, {
      configFile: await awsFile("AWS_CONFIG_FILE", "config"),
      credentialsFile: await awsFile("AWS_SHARED_CREDENTIALS_FILE", "credentials"),
    });
  }
  if (argument === "-" || /^[a-z][a-z0-9+]+:\/\//i.test(argument)) {
    throw new RankcodeError(
      "invalid-argument",
      "shards live in a folder or at s3://bucket/prefix, not in a pipe or at another kind of URL",
    );
  }
  return new FileStore(argument);
}

/** What does not show whether it is a file or a folder is a file if it is named like a shard. */
export async function sourceAt(argument: string): Promise<Source> {
  if (isS3(argument)) {
    const [, folder, name, options = ""] =
      /^(s3:\/\/.*?)\/([^/]*\.shard)(\?[a-z]+=.*)?$/is.exec(argument) ?? [];
    return name && !/\?[a-z]+=/.test(folder)
      ? { store: await storeAt(folder + options), name }
      : storeAt(argument);
  }
  const stats = argument === "-" ? undefined : statOf(argument);
  const isFile = stats ? !stats.isDirectory() : argument.endsWith(SHARD_SUFFIX);
  return isFile
    ? { store: new FileStore(dirname(argument)), name: basename(argument) }
    : storeAt(argument);
}

export function sourcesAt(list: readonly string[]): Promise<Source[]> {
  return Promise.all(list.map(sourceAt));
}
