/**
 * Shards in S3 and compatible object stores, for Node and browsers.
 *
 * @example
 * import { S3Store } from "rankcode/storage/s3";
 *
 * const credentials = { accessKeyId: "id", secretAccessKey: "secret" };
 * new S3Store({ bucket: "backups", prefix: "photos", credentials }).location; // "s3://backups/photos"
 *
 * @module
 */

export type { S3Credentials } from "./client.js";
export type { AwsEnvironment, S3Options } from "./settings.js";
export { S3Store } from "./store.js";
