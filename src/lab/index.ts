/**
 * Textbook GPT and Loidreau's scheme with every matrix open, the attacks on them, and cost estimates.
 * All of it is for teaching and research; none of it protects data.
 *
 * @example
 * import { binaryField } from "rankcode";
 * import { gptKeygen, overbeckAttack } from "rankcode/lab";
 *
 * const { publicKey } = gptKeygen(binaryField(31), { n: 30, k: 12 });
 * overbeckAttack(publicKey).code.radius; // 9
 *
 * @module
 */

export { type ErrorCode, RankcodeError } from "../errors.js";
export { type DecodingCosts, type DecodingInstance, decodingCosts } from "./costs.js";
export {
  type GptKeyPair,
  type GptPublicKey,
  type GptSecretKey,
  gptDecrypt,
  gptEncrypt,
  gptKeygen,
  loidreauKeygen,
} from "./gpt.js";
export { type MinorsResult, minorsTest } from "./minors.js";
export { frobeniusDimensions, overbeckAttack } from "./overbeck.js";
