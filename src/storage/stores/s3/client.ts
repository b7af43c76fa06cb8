// Signed requests with time limits and retries. No message quotes a reply's text or a credential.

import { AwsV4Signer } from "aws4fetch";
import { checkSignal, RankcodeError } from "../../../errors.js";
import { cached, lazy } from "../../../util.js";
import type { ReadOptions } from "../../store.js";
import { textOf } from "./xml.js";

export interface S3Credentials {
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
  readonly sessionToken?: string;
}

export interface ClientSettings {
  readonly location: string;
  /** Without a final slash. */
  readonly bucketUrl: string;
  readonly region: string;
  readonly credentials: S3Credentials;
  readonly timeout: number;
}

export interface S3Request extends ReadOptions {
  readonly method: "GET" | "HEAD" | "PUT" | "POST" | "DELETE";
  readonly key: string;
  readonly query?: Record<string, string>;
  /** Called for each try, so that a download can go on where it broke off. */
  readonly headers?: () => Record<string, string>;
  readonly body?: Uint8Array<ArrayBuffer>;
  /** Statuses besides 2xx that are answers and not failures. */
  readonly accept?: readonly number[];
}

export interface Reply {
  readonly status: number;
  readonly headers: Headers;
  /** The body. Each chunk counts as a sign of life. */
  chunks(): AsyncGenerator<Uint8Array>;
  /** The body as XML. An error document throws, also under the status 200. */
  xml(): Promise<string>;
}

/** A failure that another try may not meet. */
export class Transient extends Error {}
class Stall extends Transient {}

const MAX_TRIES = 5;
const MAX_TRIES_IN_A_HURRY = 4;
const BACKOFF_MS = 100;
const HURRIED_TIMEOUT_MS = 2500;
/** A download that brings less than this within the time limit counts as stalled. */
const SIGN_OF_LIFE = 4096;
const UPLOAD_CHUNK = 256 * 1024;
const MAX_XML_CHARS = 16 * 2 ** 20;
const RETRY_CODES = [
  "InternalError",
  "SlowDown",
  "ServiceUnavailable",
  "RequestTimeout",
  "OperationAborted",
];
const CREDENTIAL_CODES = [
  "InvalidToken",
  "ExpiredToken",
  "TokenRefreshRequired",
  "InvalidAccessKeyId",
];

/** Browsers drop this header, and cannot stream a request's body to an HTTP/1.1 server. */
const canStreamBodies = lazy(() =>
  new Request("http://localhost", { headers: { "content-length": "0" } }).headers.has(
    "content-length",
  ),
);

function percentEncode(text: string): string {
  return encodeURIComponent(text).replace(
    /[!'()*]/g,
    (c) => `%${c.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

export function encodeKey(key: string): string {
  return key.split("/").map(percentEncode).join("/");
}

/** Unlike an array, a stream is not copied by `fetch`, and shows that the upload is moving. */
function streamOf(body: Uint8Array, alive: () => void): ReadableStream<Uint8Array> {
  let at = 0;
  return new ReadableStream({
    pull(controller) {
      alive();
      controller.enqueue(body.subarray(at, at + UPLOAD_CHUNK));
      at += UPLOAD_CHUNK;
      if (at >= body.length) controller.close();
    },
  });
}

function networkReason(error: unknown): string {
  const { code } = ((error as Error).cause ?? {}) as { code?: unknown };
  return typeof code === "string" ? `the connection failed (${code})` : "the connection failed";
}

export class S3Client {
  readonly #settings: ClientSettings;
  readonly #signingKeys = new Map<string, ArrayBuffer>();

  constructor(settings: ClientSettings) {
    this.#settings = settings;
  }

  async send<T>(request: S3Request, consume: (reply: Reply) => Promise<T>): Promise<T> {
    const { location, timeout } = this.#settings;
    const { hurry, signal } = request;
    for (let tries = 1, stalls = 0; ; tries++) {
      checkSignal(signal);
      try {
        const limit = hurry ? Math.min(timeout, HURRIED_TIMEOUT_MS) : timeout * (stalls + 1);
        return await this.#attempt(request, limit, consume);
      } catch (error) {
        checkSignal(signal);
        if (!(error instanceof Transient)) throw error;
        if (error instanceof Stall) stalls++;
        if (
          hurry ? stalls > 0 || tries >= MAX_TRIES_IN_A_HURRY : stalls > 1 || tries >= MAX_TRIES
        ) {
          throw new RankcodeError("unreachable", `${location} is unreachable: ${error.message}`);
        }
      }
      const pause = BACKOFF_MS * 2 ** (tries - 1) * (0.5 + Math.random() / 2);
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
  }

  async #attempt<T>(
    request: S3Request,
    limit: number,
    consume: (reply: Reply) => Promise<T>,
  ): Promise<T> {
    const controller = new AbortController();
    const stop = (): void => controller.abort();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const alive = (): void => {
      clearTimeout(timer);
      if (!controller.signal.aborted) timer = setTimeout(stop, limit);
    };
    const unsubscribe = onAbort(request.signal, stop);
    try {
      const [url, init] = await this.#prepare(request, alive);
      alive();
      const response = await fetch(url, { ...init, signal: controller.signal, redirect: "manual" });
      alive();
      const reply = this.#reply(response, alive);
      if (response.ok || request.accept?.includes(response.status)) return await consume(reply);
      await reply.xml();
      throw this.#failure(response.status, undefined);
    } catch (error) {
      if (error instanceof RankcodeError || error instanceof Transient) throw error;
      if (controller.signal.aborted) throw new Stall(`it stalled for ${limit / 1000} s`);
      throw new Transient(networkReason(error));
    } finally {
      stop();
      clearTimeout(timer);
      unsubscribe();
    }
  }

  async #prepare(
    { method, key, query = {}, headers, body }: S3Request,
    alive: () => void,
  ): Promise<[string, RequestInit]> {
    const { bucketUrl, region, credentials } = this.#settings;
    const search = Object.entries(query).map(([name, value]) => `${name}=${percentEncode(value)}`);
    const url = `${bucketUrl}/${encodeKey(key)}${search.length > 0 ? `?${search.join("&")}` : ""}`;
    const signing = { ...credentials, service: "s3", region, cache: this.#signingKeys };
    const signed = await new AwsV4Signer({ ...signing, url, method, headers: headers?.() }).sign();
    const init = { method, headers: signed.headers, cache: "no-store" } as const;
    if (!body?.length || !canStreamBodies()) return [url, { ...init, body }];
    signed.headers.set("content-length", String(body.length));
    return [url, { ...init, body: streamOf(body, alive), duplex: "half" } as RequestInit];
  }

  #reply({ status, headers, body }: Response, alive: () => void): Reply {
    async function* chunks(least: number = SIGN_OF_LIFE): AsyncGenerator<Uint8Array> {
      const reader = body?.getReader();
      for (let fresh = 0, next = await reader?.read(); next?.value; next = await reader?.read()) {
        fresh += next.value.length;
        if (fresh >= least) {
          alive();
          fresh = 0;
        }
        yield next.value;
      }
    }
    const xml = async (): Promise<string> => {
      const decoder = new TextDecoder();
      let text = "";
      // S3 keeps a long operation alive with single spaces.
      for await (const chunk of chunks(1)) {
        text += decoder.decode(chunk, { stream: true });
        if (text.length > MAX_XML_CHARS) throw new Transient("a reply is too long");
      }
      if (/<Error[\s>]/.test(text)) throw this.#failure(status, textOf(text, "Code"));
      return text;
    };
    return { status, headers, chunks, xml };
  }

  #failure(status: number, given: string | undefined): Error {
    const { location, region } = this.#settings;
    const code = given !== undefined && /^[A-Za-z]{1,40}$/.test(given) ? given : "";
    const answer = `HTTP ${status}${code && ` ${code}`}`;
    if (status === 401 || status === 403 || CREDENTIAL_CODES.includes(code)) {
      const hint =
        code === "RequestTimeTooSkewed"
          ? "this machine's clock"
          : "the access key, the secret and the bucket's policy";
      return new RankcodeError(
        "access-denied",
        `${location} refused the credentials (${answer}); check ${hint}`,
      );
    }
    if (status >= 500 || status === 429 || status === 408 || RETRY_CODES.includes(code)) {
      return new Transient(`it answers ${answer}`);
    }
    if (
      status === 0 ||
      (status >= 300 && status < 400) ||
      code === "AuthorizationHeaderMalformed"
    ) {
      const advice = `the bucket is not in the region ${region} of this endpoint; name its region`;
      return new RankcodeError("unreachable", `${location} answers ${answer}: ${advice}`);
    }
    const what = code === "NoSuchBucket" ? ": the bucket does not exist" : "";
    return new RankcodeError(
      status === 404 ? "not-found" : "io",
      `${location} answers ${answer}${what}`,
    );
  }
}

const subscribers = new WeakMap<AbortSignal, Set<() => void>>();

/** One listener per signal, however many requests share it; Node warns of more than ten. */
function onAbort(signal: AbortSignal | undefined, react: () => void): () => void {
  if (signal === undefined) return () => undefined;
  const all = cached(subscribers, signal, () => {
    const created = new Set<() => void>();
    signal.addEventListener("abort", () => {
      for (const subscriber of created) subscriber();
    });
    return created;
  });
  all.add(react);
  return () => void all.delete(react);
}
