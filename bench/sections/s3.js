import { S3Store } from "../../dist/storage/s3.js";
import { join, split } from "../../dist/storage.js";
import { credentials, makeBucket, startProxy, startSwift } from "../../test/support/s3.js";
import { against, duration, once, race, table } from "../measure.js";
import { command, MIB, makeFile, noise, remove } from "../scratch.js";

const servers = [await startSwift(), await startSwift()];
const places = [];
try {
  for (const { endpoint } of [...servers, ...servers]) {
    places.push({
      endpoint,
      bucket: await makeBucket(endpoint),
      proxy: await startProxy(endpoint),
    });
  }
  const direct = places.map((place) => new S3Store({ ...place, credentials }));
  const proxied = places.map(
    ({ bucket, proxy }) => new S3Store({ bucket, endpoint: proxy.endpoint, credentials }),
  );
  const data = noise(256 * MIB, "file");
  const { shards } = await split(data);

  const upload = async (shard, j) => {
    const writer = await direct[j % 4].create(`data.${String(j).padStart(2, "0")}.shard`, {
      overwrite: true,
    });
    await writer.write([shard]);
    await writer.close();
    await writer.commit();
  };
  const up = await race(
    {
      ready: once(() => Promise.all(shards.map(upload))),
      split: once(() => split(data, { stores: direct, overwrite: true })),
    },
    5,
  );

  const joining = (fault) =>
    once(async () => {
      places[1].proxy.fault = fault;
      const joined = await join(proxied);
      if (!data.equals(joined.data)) throw new Error("join gave wrong data");
    });
  const healthy = joining(() => undefined);
  await healthy();
  const fetched = places.reduce((total, { proxy }) => total + proxy.bytesOut, 0) / data.length;
  const down = await race(
    {
      healthy,
      stalled: joining(() => "stall"),
      midway: joining(({ headers }) =>
        /^bytes=1\d{7}-/.test(headers.range) ? "stall" : undefined,
      ),
    },
    3,
  );

  makeFile("file", 1023);
  const env = {
    AWS_ACCESS_KEY_ID: credentials.accessKeyId,
    AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
  };
  const urls = places.map(({ bucket, endpoint }) => `s3://${bucket}/large?endpoint=${endpoint}`);
  const verbs = [
    `split file -o ${urls.join(" -o ")}`,
    `join ${urls.join(" ")} -o joined`,
    `repair ${urls.slice(1).join(" ")}`,
  ];
  const commands = verbs.map((line) => command(line, { env }));
  for (const task of commands) await task();
  remove("file", "joined");

  const allowed = { most: (2 * down.healthy + 5000) / 1000 };
  table(
    "S3",
    ["work", "figure", "target"],
    [
      [
        `split of 256 MiB (${duration(up.split)}), to uploading its shards`,
        ...against(up.split / up.ready, "×", { most: 1.3 }),
      ],
      [
        `healthy join (${duration(down.healthy)}): bytes fetched, to the file's`,
        `${fetched.toFixed(4)}×`,
        against(fetched, "×", { most: 1.1 })[1],
      ],
      [
        "join with one store stalled from the start",
        ...against(down.stalled / 1000, " s", allowed),
      ],
      ["join with one store stalled half-way", ...against(down.midway / 1000, " s", allowed)],
      ...["split", "join", "repair"].map((verb, i) => [
        `peak memory of ${verb} on 1 GiB`,
        ...against(commands[i].peak, " MiB", { most: 400 }),
      ]),
    ],
  );
} finally {
  for (const { proxy } of places) proxy.stop();
  await Promise.all(servers.map(({ stop }) => stop()));
}
