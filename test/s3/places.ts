import { inject, onTestFinished } from "vitest";
import { S3Store } from "../../src/storage/stores/s3/index.js";
import { credentials, makeBucket, openUploads, startProxy } from "../support/s3.js";

/** A new bucket on one of the servers, behind a proxy of its own. */
export async function place(server = 0, options = {}) {
  const upstream = typeof server === "string" ? server : inject("endpoints")[server % 2];
  const [bucket, proxy] = await Promise.all([makeBucket(upstream), startProxy(upstream)]);
  onTestFinished(proxy.stop);
  const open = (more) =>
    new S3Store({ bucket, prefix: "set", endpoint: proxy.endpoint, credentials, ...more });
  return {
    bucket,
    proxy,
    open,
    store: open(options),
    uploads: () => openUploads(upstream, bucket),
  };
}

/** Four places on two servers, so that a 10+4 set may lose any one. */
export async function fourPlaces(options = {}) {
  const places = await Promise.all([0, 1, 2, 3].map((server) => place(server, options)));
  return { places, stores: places.map(({ store }) => store) };
}

export const isDownload = ({ headers }) => /^bytes=/.test(headers.range ?? "");

/** The fault for the first few matching requests. */
export function atFirst(count, fault, matches = () => true) {
  let left = count;
  return (request) => (matches(request) && left-- > 0 ? fault : undefined);
}
