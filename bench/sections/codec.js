import { createRequire } from "node:module";
import { StripeCodec } from "../../dist/storage.js";
import { against, digits, once, race, table } from "../measure.js";
import { nativeRebuild } from "../native-peer.js";
import { MIB, noise } from "../scratch.js";

// The peer finds its Wasm file only as CommonJS.
const { ReedSolomonErasure } = createRequire(import.meta.url)(
  "@digitaldefiance/reed-solomon-erasure.wasm",
);
const codec = new StripeCodec({ k: 10, parity: 4 });
const wasm = ReedSolomonErasure.fromCurrentDirectorySync();
const rows = [];

for (const mebibytes of [32, 10, 1]) {
  // The native peer wants a multiple of 8 bytes.
  const size = 120 * Math.ceil((mebibytes * MIB) / 1200);
  const [ours, forNative, forWasm] = [1, 2, 3].map(() => noise(14 * size, "stripe"));
  const shards = Array.from({ length: 14 }, (_, j) => ours.subarray(j * size, (j + 1) * size));
  const lost = [0, 3, 6, 9];
  const operations = {
    encode: [
      () => codec.encodeInPlace(shards),
      () => nativeRebuild(forNative, [10, 11, 12, 13]),
      () => wasm.encode(forWasm, 10, 4),
    ],
    rebuild: [
      () => codec.rebuildInPlace(shards, { lostShards: lost }),
      () => nativeRebuild(forNative, lost),
      () =>
        wasm.reconstruct(
          forWasm,
          10,
          4,
          shards.map((_, j) => !lost.includes(j)),
        ),
    ],
  };
  const calls = Math.ceil(64 / mebibytes);
  for (const [name, rivals] of Object.entries(operations)) {
    const tasks = rivals.map((work) =>
      once(async () => {
        for (let i = 0; i < calls; i++) await work();
      }),
    );
    const [own, native, other] = Object.values(await race(tasks, 15));
    rows.push([
      `${name}, ${mebibytes} MiB`,
      `${digits((10 * size * calls) / own / 1e6)} GB/s`,
      ...against(native / own, "×", { least: 1 }),
      ...against(other / own, "×", { least: 6 }),
    ]);
  }
  for (const buffer of [ours, forNative, forWasm]) {
    if (!buffer.subarray(0, 10 * size).equals(noise(10 * size, "stripe")))
      throw new Error("a rebuild gave wrong data");
  }
}
table(
  "Stripe codec",
  ["work, data per stripe", "speed", "to the native peer", "target", "to the Wasm peer", "target"],
  rows,
);
