import { binaryField, GabidulinCode, Random } from "../dist/index.js";
import { repeated } from "./measure.js";

/** A code on a random support, and words at its full radius. */
export function noisyWords(field, n, k, count = 8) {
  const random = new Random(`${n}/${k}`);
  const code = new GabidulinCode(field, { k, support: random.support(field, n) });
  const noisy = () => code.encode(random.vector(field, k)).add(random.error(field, n, code.radius));
  return { code, words: Array.from({ length: count }, noisy) };
}

/** A task that times decoding. A decoder throws unless its answer is right. */
export function decoding(m, n, k, decoder) {
  const { code, words } = noisyWords(binaryField(m), n, k);
  return repeated((i) => code.decode(words[i % words.length], { decoder }));
}
