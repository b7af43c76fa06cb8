import { binaryField, Random } from "rankcode";
import { decrypt, encrypt, keygen } from "rankcode/crypto";
import {
  frobeniusDimensions,
  gptDecrypt,
  gptEncrypt,
  gptKeygen,
  loidreauKeygen,
  overbeckAttack,
} from "rankcode/lab";

let [keys, file] = [];

export function makeKey() {
  keys = keygen();
  return keys.publicKey.fingerprint;
}

export async function seal(message) {
  file = await encrypt(message, keys.publicKey);
  return { size: file.length, start: new TextDecoder().decode(file.subarray(0, 100)) };
}

export async function open() {
  return new TextDecoder().decode(await decrypt(file, keys.secretKey));
}

export function attack(scheme) {
  const field = binaryField(31);
  const { publicKey } = (scheme === "gpt" ? gptKeygen : loidreauKeygen)(field, { n: 30, k: 12 });
  const message = new Random().vector(field, 12);
  const { cipherText } = gptEncrypt(publicKey, message);
  const dimensions = frobeniusDimensions(publicKey.generator);
  try {
    const start = performance.now();
    const broken = gptDecrypt(overbeckAttack(publicKey), cipherText).equals(message);
    return { dimensions, broken, milliseconds: performance.now() - start };
  } catch (error) {
    if (error.code === "attack-failed") return { dimensions, broken: false };
    throw error;
  }
}
