import { checkInteger, RankcodeError, show } from "../../../errors.js";
import {
  alreadyExists,
  type CreateOptions,
  isTemporary,
  locationOf,
  type ReadOptions,
  type Store,
  type StoreEntry,
  type StoreWriter,
} from "../../store.js";
import { S3Client, type S3Credentials, Transient } from "./client.js";
import { type AwsEnvironment, resolveUrl, type S3Options } from "./settings.js";
import { type Bucket, deleteObject, objectSize, startUpload } from "./upload.js";
import { elements, textOf } from "./xml.js";

const MAX_KEY_BYTES = 1024;

function refuse(message: string): never {
  throw new RankcodeError("invalid-argument", message);
}

/** The messages leave the values out, as a mistyped one may hold a secret. */
function checkSettings(bucket: string, region: string, credentials: S3Credentials): void {
  if (!/^[a-z0-9][\w.-]{0,254}$/i.test(bucket ?? ""))
    refuse("a bucket's name has only letters, digits, dots, dashes and underscores");
  if (!/^[\w-]{1,64}$/.test(region)) refuse("a region's name has only letters, digits and dashes");
  const { accessKeyId = "", secretAccessKey = "", sessionToken = "none" } = credentials ?? {};
  if (![accessKeyId, secretAccessKey, sessionToken].every((value) => /^[ -~]+$/.test(value))) {
    refuse("the S3 credentials need an access key id and a secret access key, in printable ASCII");
  }
}

function checkEndpoint(endpoint: string): URL {
  const url = URL.canParse(endpoint) ? new URL(endpoint) : undefined;
  if (
    url &&
    /^https?:$/.test(url.protocol) &&
    !(url.username || url.password || url.search || url.hash)
  )
    return url;
  return refuse("an endpoint is an http:// or https:// URL without a user, a password or a query");
}

function checkKey(key: string): string {
  // A URL resolves these segments, so the request would go to another key.
  if (key.split("/").some((segment) => segment === "." || segment === "..")) {
    refuse(`the key ${show(key)} has a segment "." or "..", which a URL cannot carry`);
  }
  if (/\p{Surrogate}/u.test(key) || new TextEncoder().encode(key).length > MAX_KEY_BYTES) {
    refuse(
      `the key ${show(key)} is not text of at most ${MAX_KEY_BYTES} bytes; use a shorter prefix`,
    );
  }
  return key;
}

function amazonUrl(bucket: string, region: string): string {
  const host = `s3.${region}.amazonaws.com${region.startsWith("cn-") ? ".cn" : ""}`;
  // A name with dots or capitals cannot be a host name under Amazon's certificate.
  return /^[a-z0-9-]{3,63}$/.test(bucket)
    ? `https://${bucket}.${host}`
    : `https://${host}/${bucket}`;
}

/** A prefix in a bucket of S3 or a compatible service. The bucket must exist. */
export class S3Store implements Store {
  readonly location: string;
  /** @internal */
  readonly bucket: Bucket;

  constructor(options: S3Options) {
    const { bucket, credentials, region = "us-east-1" } = options;
    checkSettings(bucket, region, credentials);
    const timeout = checkInteger(
      "the timeout in milliseconds",
      options.timeout ?? 10_000,
      1,
      2 ** 29,
    );
    const folder = checkKey(options.prefix ?? "").replace(/^\/+|\/+$/g, "");
    const endpoint = options.endpoint === undefined ? undefined : checkEndpoint(options.endpoint);
    const service = endpoint?.href.replace(/\/+$/, "");
    const bucketUrl = service ? `${service}/${bucket}` : amazonUrl(bucket, region);
    const location = `${service ? `[${service.replace(/^.*?\/\//, "")}] ` : ""}s3://${bucket}${folder && `/${folder}`}`;
    const client = new S3Client({ location, bucketUrl, region, credentials, timeout });
    this.location = location;
    this.bucket = { client, name: bucket, prefix: folder && `${folder}/` };
  }

  /**
   * Opens `s3://bucket/prefix?endpoint=URL&profile=NAME&region=REGION&timeout=MS`, all options being
   * optional. The rest comes from the `AWS_*` variables and the profile files that are passed in.
   */
  static fromUrl(url: string, environment: AwsEnvironment = {}): S3Store {
    return new S3Store(resolveUrl(url, environment));
  }

  async list(options: ReadOptions = {}): Promise<StoreEntry[]> {
    const { client, prefix } = this.bucket;
    const entries: StoreEntry[] = [];
    const tokens = new Set<string>();
    for (let from: Record<string, string> = {}; ; ) {
      const query = { "list-type": "2", prefix, delimiter: "/", "encoding-type": "url", ...from };
      const page = await client.send(
        { ...options, method: "GET", key: "", query },
        async (reply) => {
          const xml = await reply.xml();
          if (/<\/ListBucketResult>\s*$/.test(xml)) return { xml, found: entriesOf(xml, prefix) };
          throw new Transient("its reply is not a listing of a bucket");
        },
      );
      entries.push(...page.found);
      if (textOf(page.xml, "IsTruncated") !== "true") return entries;
      const token = textOf(page.xml, "NextContinuationToken");
      if (!token || tokens.has(token))
        throw new RankcodeError("unreachable", `${this.location} gives a listing that never ends`);
      tokens.add(token);
      from = { "continuation-token": token };
    }
  }

  async read(
    name: string,
    offset: number,
    into: Uint8Array,
    options: ReadOptions = {},
  ): Promise<number> {
    if (into.length === 0) return 0;
    let filled = 0;
    const headers = (): Record<string, string> => ({
      range: `bytes=${offset + filled}-${offset + into.length - 1}`,
    });
    const request = {
      ...options,
      method: "GET",
      key: this.key(name),
      headers,
      accept: [416],
    } as const;
    return this.bucket.client.send(request, async (reply) => {
      if (reply.status === 416) return filled;
      if (reply.status !== 206 && offset + filled > 0)
        throw new RankcodeError("unreachable", `${this.location} does not serve byte ranges`);
      for await (const chunk of reply.chunks()) {
        const part = chunk.subarray(0, into.length - filled);
        into.set(part, filled);
        filled += part.length;
        if (part.length < chunk.length) break;
      }
      const promised =
        Number(/-(\d+)\//.exec(reply.headers.get("content-range") ?? "")?.[1] ?? -1) + 1 - offset;
      if (filled < Math.min(promised, into.length)) throw new Transient("a reply was cut off");
      return filled;
    });
  }

  async create(name: string, { overwrite, signal }: CreateOptions = {}): Promise<StoreWriter> {
    const key = this.key(name);
    if (!overwrite && (await objectSize(this.bucket, key, signal)) !== undefined)
      throw alreadyExists(locationOf(this, name));
    return startUpload(this.bucket, key, signal);
  }

  remove(name: string): Promise<void> {
    return deleteObject(this.bucket, this.key(name));
  }

  private key(name: string): string {
    return checkKey(this.bucket.prefix + name);
  }
}

function entriesOf(xml: string, prefix: string): StoreEntry[] {
  // Under this encoding Amazon writes a space as a plus sign, and a plus sign as %2B.
  const encoded = textOf(xml, "EncodingType") === "url";
  return elements(xml, "Contents").flatMap((entry) => {
    const key = textOf(entry, "Key") ?? "";
    const name = (encoded ? decodeURIComponent(key.replaceAll("+", " ")) : key).slice(
      prefix.length,
    );
    const size = Number(textOf(entry, "Size"));
    return /^\.{0,2}$/.test(name) || isTemporary(name) || !Number.isSafeInteger(size)
      ? []
      : [{ name, size }];
  });
}
