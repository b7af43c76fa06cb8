// Relays mix packets at random, so one forged packet ends up in all of them. It still has rank one.

import { NetworkCode, Random } from "rankcode";

const network = new NetworkCode({ n: 14, k: 10 });
const sent = network.send(new TextEncoder().encode("Meet at the old bridge at noon."));

const lossy = network.recombine(sent, 12, { seed: "first relay" });
const forged = [1, 2].map((i) => new Random(`forgery ${i}`).bytes(sent[0].length));
const polluted = network.recombine([...lossy, ...forged], 16, { seed: "second relay" });

const { data, lost, injected } = network.receive(polluted);
console.log(`${lost} dimensions lost, ${injected} injected: ${new TextDecoder().decode(data)}`);
