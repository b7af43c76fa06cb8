// A multipart upload of any length that holds one part in memory.
//
// S3 allows 10,000 parts, so small ones would cap a shard at 48 GiB, and large ones would need much
// memory. Past half of that number, small parts are collected in a temporary object, which the server
// then copies into the upload as one large part.

import { hasCode, RankcodeError } from "../../../errors.js";
import { lazy } from "../../../util.js";
import { type StoreWriter, temporaryName } from "../../store.js";
import { encodeKey, type Reply, type S3Client, type S3Request, Transient } from "./client.js";
import { escapeXml, textOf } from "./xml.js";

export interface PartPlan {
  readonly partBytes: number;
  readonly directParts: number;
  readonly partsPerSegment: number;
}

/** 5 MiB is S3's least part, and 1,000 of them stay under its greatest, 5 GiB. */
export const PART_PLAN: PartPlan = {
  partBytes: 5 * 2 ** 20,
  directParts: 5000,
  partsPerSegment: 1000,
};
const MAX_PARTS = 10_000;

export interface Bucket {
  readonly client: S3Client;
  readonly name: string;
  /** Empty, or ending in a slash. */
  readonly prefix: string;
}

async function required(reply: Reply, tag: string): Promise<string> {
  const text = textOf(await reply.xml(), tag);
  if (text === undefined) throw new Transient(`a reply lacks its ${tag}`);
  return text;
}

export async function deleteObject(
  { client }: Bucket,
  key: string,
  query?: Record<string, string>,
): Promise<void> {
  await client.send(
    { method: "DELETE", key, query, accept: [404], hurry: true },
    async () => undefined,
  );
}

/** The object's length, or undefined if there is none. */
export function objectSize(
  { client }: Bucket,
  key: string,
  signal?: AbortSignal,
): Promise<number | undefined> {
  return client.send({ method: "HEAD", key, accept: [404], signal }, async ({ status, headers }) =>
    status === 404 ? undefined : Number(headers.get("content-length")),
  );
}

class Multipart {
  readonly key: string;
  readonly etags: string[] = [];
  private readonly bucket: Bucket;
  private readonly uploadId: string;
  private bytes = 0;

  private constructor(bucket: Bucket, key: string, uploadId: string) {
    this.bucket = bucket;
    this.key = key;
    this.uploadId = uploadId;
  }

  /** It takes no signal: an upload that was cancelled half-way could not be aborted. */
  static async start(bucket: Bucket, key: string): Promise<Multipart> {
    const request = { method: "POST", key, query: { uploads: "" } } as const;
    return new Multipart(
      bucket,
      key,
      await bucket.client.send(request, (reply) => required(reply, "UploadId")),
    );
  }

  async addBytes(body: Uint8Array<ArrayBuffer>, signal?: AbortSignal): Promise<void> {
    await this.add({ body, signal }, body.length, async (reply) => {
      await reply.xml();
      const etag = reply.headers.get("etag");
      if (etag !== null) return etag;
      throw new RankcodeError(
        "io",
        "the store gave a part no ETag; in a browser, the bucket's CORS rule must expose it",
      );
    });
  }

  async addCopy(source: Multipart, signal?: AbortSignal): Promise<void> {
    const headers = (): Record<string, string> => ({
      "x-amz-copy-source": `/${this.bucket.name}/${encodeKey(source.key)}`,
    });
    await this.add({ headers, signal }, source.bytes, (reply) => required(reply, "ETag"));
  }

  async complete(): Promise<void> {
    const { bucket, key, uploadId } = this;
    const parts = this.etags.map(
      (etag, i) => `<Part><PartNumber>${i + 1}</PartNumber><ETag>${escapeXml(etag)}</ETag></Part>`,
    );
    const body = new TextEncoder().encode(
      `<CompleteMultipartUpload>${parts.join("")}</CompleteMultipartUpload>`,
    );
    let tries = 0;
    const headers = (): Record<string, string> => {
      tries++;
      return { "content-type": "application/xml" };
    };
    try {
      await bucket.client.send(
        { method: "POST", key, query: { uploadId }, headers, body },
        (reply) => required(reply, "ETag"),
      );
    } catch (error) {
      // If the reply to a try that worked was lost, the next try finds the upload gone.
      const done =
        tries > 1 && hasCode(error, "not-found") && (await objectSize(bucket, key)) === this.bytes;
      if (!done) throw error;
    }
  }

  abort(): Promise<void> {
    return deleteObject(this.bucket, this.key, { uploadId: this.uploadId });
  }

  private async add(
    part: Partial<S3Request>,
    bytes: number,
    etagOf: (reply: Reply) => Promise<string>,
  ): Promise<void> {
    if (this.etags.length >= MAX_PARTS) {
      throw new RankcodeError(
        "limit-exceeded",
        "a shard in S3 holds at most 23 TiB; use a larger k",
      );
    }
    const query = { partNumber: String(this.etags.length + 1), uploadId: this.uploadId };
    this.etags.push(
      await this.bucket.client.send({ ...part, method: "PUT", key: this.key, query }, etagOf),
    );
    this.bytes += bytes;
  }
}

export async function startUpload(
  bucket: Bucket,
  key: string,
  signal?: AbortSignal,
  plan: PartPlan = PART_PLAN,
): Promise<StoreWriter> {
  const upload = await Multipart.start(bucket, key);
  const buffer = lazy(() => new Uint8Array(plan.partBytes));
  let filled = 0;
  let segment: Multipart | undefined;
  let committed = false;

  const foldSegment = async (full: Multipart): Promise<void> => {
    await full.complete();
    await upload.addCopy(full, signal);
    await deleteObject(bucket, full.key);
    segment = undefined;
  };
  const flush = async (): Promise<void> => {
    if (upload.etags.length >= plan.directParts)
      segment ??= await Multipart.start(bucket, bucket.prefix + temporaryName());
    await (segment ?? upload).addBytes(buffer().subarray(0, filled), signal);
    filled = 0;
    if (segment?.etags.length === plan.partsPerSegment) await foldSegment(segment);
  };

  return {
    async write(chunks) {
      for (let rest of chunks) {
        while (rest.length > 0) {
          const part = rest.subarray(0, plan.partBytes - filled);
          buffer().set(part, filled);
          filled += part.length;
          rest = rest.subarray(part.length);
          if (filled === plan.partBytes) await flush();
        }
      }
    },
    async close() {
      if (filled > 0 || upload.etags.length === 0) await flush();
      if (segment) await foldSegment(segment);
    },
    async commit() {
      await upload.complete();
      committed = true;
    },
    async abort() {
      if (committed) return;
      await Promise.all([
        upload.abort(),
        segment?.abort(),
        segment && deleteObject(bucket, segment.key),
      ]);
    },
  };
}
