import { describe, expect, test } from "vitest";
import { lowms61, lowms79, lowms107 } from "../../src/crypto/index.js";
import { createKem } from "../../src/crypto/lowms.js";
import { wasm } from "../../src/kernel/compiled/gf2m.js";
import { times } from "../../src/util.js";
import { noise } from "../support/bytes.js";
import { cipherTextsFor } from "../support/kem.js";
import { instrument, watOf } from "../support/trace.js";

const wat = watOf(Buffer.from(wasm, "base64"));

function tracedKem({ name, parameters }, change = (kernel) => kernel) {
  const { kernel, traceOf } = instrument(wat);
  const kem = createKem(name, parameters, () => change(kernel));
  const { publicKey } = kem.keygen(noise(32, "warm-up"));
  const distinct = (inputs, work) => [
    ...new Set(inputs.map((input) => traceOf(() => work(input)))),
  ];
  return { kem, kernel, publicKey, distinct };
}

describe.each([lowms61, lowms79, lowms107])("$name", (plain) => {
  const { kem, kernel, distinct } = tracedKem(plain);
  const seeds = times(plain === lowms61 ? 4 : 2, (i) => noise(32, i));
  const oneTrace = [expect.stringMatching(/^\d{5,} events/)];

  test("key generation has one trace, but for samples that are thrown away", () => {
    // At n = m − 1, about every second seed draws a dependent support first.
    let verdicts = [];
    const firstTry = tracedKem(plain, (inner) => ({
      ...inner,
      checkRank(flag, ...rest) {
        inner.checkRank(flag, ...rest);
        verdicts.push(new Uint8Array(inner.memory.buffer)[flag]);
      },
    }));
    const traces = [];
    for (let i = 0; traces.length < seeds.length; i++) {
      verdicts = [];
      const [trace] = firstTry.distinct([noise(32, i)], (seed) => firstTry.kem.keygen(seed));
      if (verdicts.every(Boolean)) traces.push(trace);
    }
    expect([...new Set(traces)]).toEqual(oneTrace);
  });

  test("encapsulation has one trace across keys and seeds", () => {
    const keys = seeds.map((seed) => kem.preparePublicKey(plain.keygen(seed).publicKey));
    expect(distinct([...keys.keys()], (i) => keys[i].encapsulate(noise(32, `seed ${i}`)))).toEqual(
      oneTrace,
    );
  });

  test("decapsulation has one trace across keys, and across valid and invalid ciphertexts", () => {
    const inputs = seeds.flatMap((seed) => {
      const key = kem.prepareSecretKey(seed);
      return cipherTextsFor(plain, key.publicKey).map((cipherText) => ({ key, cipherText }));
    });
    expect(distinct(inputs, ({ key, cipherText }) => key.decapsulate(cipherText))).toEqual(
      oneTrace,
    );
  });

  test("kernel memory holds nothing of a key afterwards", () => {
    const memoryAfter = (seed) => {
      kem.decapsulate(kem.encapsulate(kem.keygen(seed).publicKey, seed).cipherText, seed);
      return Buffer.from(kernel.memory.buffer).toString("latin1").replace(/\0+$/, "");
    };
    expect(memoryAfter(seeds[0]) === memoryAfter(seeds[1])).toBe(true);
  });
});

describe("the trace catches", () => {
  test("a decapsulation that chooses its secret with a conditional", () => {
    const { kem, distinct } = tracedKem(lowms61, (kernel) => ({
      ...kernel,
      choose: (out, source, flag, bytes) =>
        new Uint8Array(kernel.memory.buffer)[flag] && kernel.copy(out, source, bytes),
    }));
    const key = kem.prepareSecretKey(noise(32));
    expect(distinct(cipherTextsFor(lowms61, key.publicKey), key.decapsulate).length).toBe(2);
  });

  const secret = "(i32.load8_u (i32.const 0))";
  test.each([
    ["a branch", `(if ${secret} (then (nop)))`, 2],
    ["an early exit", `(block $out (br_if $out ${secret}))`, 2],
    ["a select", `(drop (select (i32.const 1) (i32.const 2) ${secret}))`, 2],
    ["a table lookup", `(drop (i64.load offset=64 ${secret}))`, 2],
    ["a splat load", `(drop (v128.load64_splat ${secret}))`, 2],
    ["a lane load", `(drop (v128.load32_lane 1 ${secret} (v128.const i64x2 0 0)))`, 2],
    ["a copy of secret length", `(memory.copy (i32.const 64) (i32.const 32) ${secret})`, 2],
    [
      "nothing in a masked store",
      `(i32.store (i32.const 64) (i32.sub (i32.const 0) ${secret}))`,
      1,
    ],
  ])("%s", (_, body, expected) => {
    const { kernel, traceOf } = instrument(
      `(module (memory $0 1) (export "memory" (memory $0)) (export "run" (func $run)) (func $run ${body}))`,
    );
    const traces = [0, 1].map((bit) => {
      new Uint8Array(kernel.memory.buffer)[0] = bit;
      return traceOf(kernel.run);
    });
    expect(new Set(traces).size).toBe(expected);
  });
});
