import { createRequire } from "node:module";
import { promisify } from "node:util";

const native = createRequire(import.meta.url)("@ronomon/reed-solomon");
const context = native.create(10, 4);
const mask = (shards) => shards.reduce((bits, j) => bits | (1 << j), 0);

/** Computes the `lost` ones of 14 blocks in one buffer from the others, on one thread. */
export function nativeRebuild(buffer, lost) {
  const size = buffer.length / 14;
  return promisify(native.encode)(
    context,
    0x3fff ^ mask(lost),
    mask(lost),
    buffer,
    0,
    10 * size,
    buffer,
    10 * size,
    4 * size,
  );
}
