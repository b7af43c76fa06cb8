import { startSwift } from "../support/s3.js";

export default async function setup({ provide }) {
  const servers = [await startSwift(), await startSwift()];
  provide(
    "endpoints",
    servers.map(({ endpoint }) => endpoint),
  );
  return () => Promise.all(servers.map(({ stop }) => stop()));
}
