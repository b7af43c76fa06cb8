// One received word through every decoder, with the field operations that each one needs.

import { binaryField, countingField, DECODERS, GabidulinCode, Random } from "rankcode";

const { field, count } = countingField(binaryField(64));
const code = new GabidulinCode(field, { n: 64, k: 32 });
const random = new Random("example");
const message = random.vector(field, code.k);
const received = code.encode(message).add(random.error(field, code.n, code.radius));

const rows = DECODERS.map((decoder) => {
  // The first call also builds the code's tables, so the second is the one to count.
  const correct = code.decode(received, { decoder }).message.equals(message);
  return [decoder, { correct, ...count(() => code.decode(received, { decoder })) }];
});
console.table(Object.fromEntries(rows));
console.log(`All correct: ${rows.every(([, { correct }]) => correct)}`);
