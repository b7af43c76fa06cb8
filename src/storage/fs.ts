/**
 * Shards in a folder, for Node.
 *
 * @example
 * import { join, split } from "rankcode/storage";
 * import { FileStore } from "rankcode/storage/fs";
 *
 * const stores = [new FileStore("disk1"), new FileStore("disk2")];
 * await split(new Uint8Array(1000), { name: "zeros", stores });
 * (await join(stores)).data.length; // 1000
 *
 * @module
 */

export { FileStore } from "./stores/fs.js";
