// S3 servers on loopback, for the tests and the benchmarks.

import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, request as forward } from "node:http";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { AwsClient } from "aws4fetch";

export const credentials = { accessKeyId: "test:tester", secretAccessKey: "testing" };
const client = new AwsClient({ ...credentials, service: "s3", region: "us-east-1" });
const SCRIPT = fileURLToPath(new URL("../../scripts/s3-server.sh", import.meta.url));
const script = (...given) => promisify(execFile)("bash", [SCRIPT, ...given.map(String)]);

/** The first of five free ports in a row, below those that the system hands out. */
async function freePorts() {
  const first = 20_000 + 5 * Math.floor(2000 * Math.random());
  const probes = [0, 1, 2, 3, 4].map((i) => createServer().listen(first + i, "127.0.0.1"));
  const results = await Promise.allSettled(probes.map((probe) => once(probe, "listening")));
  await Promise.all(probes.map((probe) => new Promise((resolve) => probe.close(resolve))));
  return results.every(({ status }) => status === "fulfilled") ? first : freePorts();
}

export async function startSwift() {
  await script("install");
  const port = await freePorts();
  const stop = () => script("stop", port);
  await script("start", port).catch((error) => stop().then(() => Promise.reject(error)));
  return { endpoint: `http://127.0.0.1:${port}`, stop };
}

export async function makeBucket(endpoint, bucket = randomUUID()) {
  const reply = await client.fetch(`${endpoint}/${bucket}`, { method: "PUT" });
  if (!reply.ok) throw new Error(`no bucket was made: HTTP ${reply.status}`);
  return bucket;
}

export async function openUploads(endpoint, bucket) {
  const xml = await (await client.fetch(`${endpoint}/${bucket}?uploads`)).text();
  if (!xml.includes("<ListMultipartUploadsResult")) throw new Error(xml);
  return xml.split("<UploadId>").length - 1;
}

/**
 * Passes requests on, but for those to which `fault` gives a status, "reset", "stall", "short" (half
 * of the body), "lost" (done, but never answered) or "error in 200".
 */
export async function startProxy(upstream) {
  const proxy = { fault: (_request) => undefined, requests: [], bytesOut: 0 };
  const server = createServer(async (request, response) => {
    proxy.requests.push(`${request.method} ${request.url}`);
    const fault = await proxy.fault(request);
    if (fault === "stall") return;
    if (fault === "reset") return request.socket.resetAndDestroy();
    if (typeof fault === "number")
      return request.resume().on("end", () => response.writeHead(fault).end());
    if (fault === "error in 200")
      return response.end("  <Error><Code>InternalError</Code></Error>");
    const { method, headers } = request;
    const onward = forward(upstream + request.url, { method, headers, agent: false }, (reply) => {
      if (fault === "lost") return request.socket.destroy();
      response.writeHead(reply.statusCode, reply.headers);
      let room = fault === "short" ? reply.headers["content-length"] >> 1 : Infinity;
      reply.on("error", () => response.destroy());
      reply.on("end", () => (fault === "short" ? request.socket.end() : response.end()));
      reply.on("data", (chunk) => {
        const part = chunk.subarray(0, room);
        room -= part.length;
        proxy.bytesOut += part.length;
        response.write(part);
      });
    });
    request.pipe(onward.on("error", () => response.destroy()));
    response.on("close", () => onward.destroy());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return Object.assign(proxy, {
    endpoint: `http://127.0.0.1:${server.address().port}`,
    stop: () => server.close().closeAllConnections(),
  });
}
