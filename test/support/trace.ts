// Rewrites a Wasm module so that it hashes everything a timing attack could see: the address of
// every access, the condition of every branch and select, and the operands of every division.

import binaryen from "assemblyscript/binaryen";

const TRACER = `
(global $hash (mut i64) (i64.const 0))
(global $events (mut i32) (i32.const 0))
(export "hash" (global $hash))
(export "events" (global $events))
(export "note" (func $note))
(func $note (param $value i32) (result i32)
  (global.set $events (i32.add (global.get $events) (i32.const 1)))
  (global.set $hash (i64.mul (i64.const 0x9e3779b97f4a7c15) (i64.rotl
    (i64.add (i64.add (global.get $hash) (i64.const 1)) (i64.extend_i32_u (local.get $value)))
    (i64.const 29))))
  (local.get $value))`;

function parse(text) {
  const stack = [[]];
  for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"|;;.*|[()]|[^\s()]+/g)) {
    if (token === "(") stack.push([]);
    else if (token === ")") stack.at(-2).push(stack.pop());
    else if (!token.startsWith(";;")) stack.at(-1).push(token);
  }
  return stack[0][0];
}

/** Which of an instruction's operands must not depend on a secret. */
function observed(instruction, count) {
  if (/^(i64\.(div|rem)|f(32|64)\.|call_indirect)/.test(instruction))
    throw new Error(`${instruction} is not traced`);
  if (/\.(load|store)|^if$/.test(instruction)) return [0];
  if (/^(br_if|br_table|select)$/.test(instruction)) return [count - 1];
  if (/^i32\.(div|rem)/.test(instruction)) return [0, 1];
  return { "memory.copy": [0, 1, 2], "memory.fill": [0, 2] }[instruction] ?? [];
}

function rewrite(node) {
  if (!Array.isArray(node)) return node;
  const operands = node.filter((child) => Array.isArray(child) && child[0] !== "result");
  const watched = observed(node[0], operands.length).map((i) => operands[i]);
  const parts = node.map((child) =>
    watched.includes(child) ? `(call $note ${rewrite(child)})` : rewrite(child),
  );
  return `(${parts.join(" ")})`;
}

export function watOf(bytes) {
  const module = binaryen.readBinary(bytes);
  module.setFeatures(binaryen.Features.SIMD128 | binaryen.Features.BulkMemory);
  return module.emitText();
}

/** `kernel` has the module's exports. `traceOf` runs some work, and sums up what that let out. */
export function instrument(wat) {
  const module = binaryen.parseText(rewrite(parse(wat)).replace(/\)$/, () => `${TRACER})`));
  module.setFeatures(
    binaryen.Features.SIMD128 | binaryen.Features.BulkMemory | binaryen.Features.MutableGlobals,
  );
  const { hash, events, note, memory, ...calls } = new WebAssembly.Instance(
    new WebAssembly.Module(module.emitBinary()),
  ).exports;
  const logged = Object.entries(calls).map(([name, call], index) => [
    name,
    (...given) => {
      for (const value of [index, ...given]) note(value);
      return call(...given);
    },
  ]);
  return {
    kernel: { memory, ...Object.fromEntries(logged) },
    traceOf(work) {
      [hash.value, events.value] = [0n, 0];
      work();
      return `${events.value} events, hash ${hash.value}`;
    },
  };
}
