import { Random } from "rankcode";
import { join, split, verify } from "rankcode/storage";
import { BMP_HEADER_BYTES, picture } from "./picture.js";

const MAX_BYTES = 16 * 2 ** 20;
const FRAME_HEADER_BYTES = 64;
const BYTES_PER_SPRAY = 8;

let [set, original, shards] = [];

export async function load(file = picture()) {
  if (file.size > MAX_BYTES)
    throw new Error("the playground takes up to 16 MiB; the library has no such limit");
  const bytes = new Uint8Array(await file.arrayBuffer());
  [set, original] = [await split(bytes, { name: file.name }), bytes];
  return { name: file.name, type: file.type, size: set.size, shardSize: set.shardSize };
}

/** The data cells in a row, as a reader without the code would take them. A BMP keeps its header. */
function remains(frameBytes) {
  const cellBytes = frameBytes - FRAME_HEADER_BYTES;
  const bytes = new Uint8Array(set.k * set.rows * cellBytes);
  for (let cell = 0; cell < set.k * set.rows; cell++) {
    const end = ((cell % set.rows) + 1) * frameBytes;
    bytes.set(shards[Math.floor(cell / set.rows)].subarray(end - cellBytes, end), cell * cellBytes);
  }
  bytes.set(original.subarray(0, BMP_HEADER_BYTES));
  return bytes.subarray(0, set.size);
}

export async function damage({ shards: lost, rows, sprays }) {
  const frameBytes = set.shardSize / set.rows;
  shards = set.shards.map((whole, j) => {
    const [shard, random] = [whole.slice(), new Random(`rot ${j}`)];
    for (let i = 0; i < sprays * BYTES_PER_SPRAY; i++)
      shard[random.integer(shard.length)] ^= 1 + random.integer(255);
    for (const row of rows) shard.fill(0, row * frameBytes, (row + 1) * frameBytes);
    return lost.includes(j) ? new Uint8Array(0) : shard;
  });
  // With no frame left at all there is no set to report on.
  const [report] = (await verify(shards, { set: set.id }).catch(() => undefined))?.sets ?? [];
  const failing = report?.shards.map((shard) => shard.damage[0]?.rows) ?? [];
  return { margin: report?.margin ?? 0, failing, remains: remains(frameBytes) };
}

export async function recover() {
  try {
    const { data } = await join(shards, { set: set.id });
    return {
      data,
      identical: data.length === original.length && data.every((byte, i) => byte === original[i]),
    };
  } catch (error) {
    return { refusal: error.message };
  }
}
