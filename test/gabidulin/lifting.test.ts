import { expect, test } from "vitest";
import { NetworkCode } from "../../src/index.js";
import { times } from "../../src/util.js";
import { expectBytes, noise } from "../support/bytes.js";
import { expectRefusal } from "../support/errors.js";
import { between, forAllSeeds } from "../support/fields.js";

const network = new NetworkCode({ n: 14, k: 10 });

test("the data arrives while lost plus injected dimensions are at most n − k", () => {
  forAllSeeds((random) => {
    const data = random.bytes(random.integer(500));
    const injected = random.integer(5);
    const lost = between(random, 0, 4 - injected);
    const relay = (packets, count) => network.recombine(packets, count, { seed: random.bytes(8) });
    const honest = relay(network.send(data), 14 - lost);
    const foreign = times(injected, () => random.bytes(honest[0].length));
    const received = network.receive(relay([...honest, ...foreign], 24));
    expectBytes(received.data, data);
    expect([received.lost, received.injected]).toEqual([lost, injected]);
  });
});

test("two foreign packets in the place of true ones are corrected, and three are refused", () => {
  const data = noise(1000);
  const packets = network.send(data);
  const polluted = (count) =>
    packets.map((packet, j) => (j < count ? noise(packet.length, j) : packet));
  expectBytes(network.receive(network.recombine(polluted(2), 20, { seed: "mix" })).data, data);
  expectRefusal(() => network.receive(polluted(3)), "decoding-failed");
});

test("packets of another length are passed over, and limits are stated", () => {
  expectBytes(network.receive([new Uint8Array(5), ...network.send(noise(9))]).data, noise(9));
  expectRefusal(() => network.receive([]), "decoding-failed");
  expectRefusal(() => network.send(new Uint8Array(2 ** 20 + 1)), "limit-exceeded");
});
