// Textbook GPT, Overbeck's attack on it, and the mask that stops that attack but not the next.

import { binaryField, Random } from "rankcode";
import {
  frobeniusDimensions,
  gptDecrypt,
  gptEncrypt,
  gptKeygen,
  loidreauKeygen,
  minorsTest,
  overbeckAttack,
} from "rankcode/lab";

const field = binaryField(31);
const { publicKey, secretKey } = gptKeygen(field, { n: 30, k: 12, seed: "example" });
const message = new Random().vector(field, 12);
const { cipherText } = gptEncrypt(publicKey, message);
console.log(`The owner decrypts: ${gptDecrypt(secretKey, cipherText).equals(message)}`);

console.log(
  `Sums of conjugates grow slowly: ${frobeniusDimensions(publicKey.generator).join(" ")}`,
);
const stolen = overbeckAttack(publicKey);
console.log(`The attacker decrypts: ${gptDecrypt(stolen, cipherText).equals(message)}`);

try {
  overbeckAttack(loidreauKeygen(field, { n: 30, k: 12, seed: "example" }).publicKey);
} catch (error) {
  console.log(`Under Loidreau's mask: ${error.code}, as ${error.message}`);
}

const { generator } = loidreauKeygen(binaryField(19), { n: 12, k: 6, seed: "example" }).publicKey;
console.log(
  `The minors test still sees a toy key: ${minorsTest(generator, { lambda: 2 }).structured}`,
);
