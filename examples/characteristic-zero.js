// A Gabidulin code over Q(ζ_7), in exact arithmetic. An element shows as its six coordinates.

import { cyclotomicField, GabidulinCode, Random } from "rankcode";

const field = cyclotomicField(7);
const code = new GabidulinCode(field, { n: 6, k: 2 });
const message = [
  [1, 0, 2, 0, 0, -1],
  ["1/2", 0, 0, 3, 0, 0],
];
const received = code.encode(message).add(new Random("example").error(field, 6, 2));
console.log(`Received:\n${[...received].join("\n")}`);

const decoded = code.decode(received, { decoder: "welch-berlekamp-division-free" });
console.log(`An error of rank ${decoded.rank} hid ${decoded.message}`);
