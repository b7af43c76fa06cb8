import type { Arithmetic } from "./arithmetic.js";
import { checkField, Field } from "./field.js";

/** Operations in L, counted per entry. Work over the base field K is not counted. */
export interface OperationCounts {
  multiplications: number;
  additions: number;
  inversions: number;
  thetas: number;
}

export interface CountingField {
  /** Equal to the wrapped field, so elements pass between the two. */
  readonly field: Field;
  /** Runs `work` and returns the operations that it did through `field`. */
  count(work: () => unknown): OperationCounts;
}

/**
 * Wraps a field so that an algorithm's cost can be held against its paper's formula.
 *
 * @example
 * const { field, count } = countingField(binaryField(16));
 * count(() => field.vector([1, 2, 3]).scale(5)).multiplications; // 3
 */
export function countingField(field: Field): CountingField {
  const inner = checkField(field).arithmetic;
  const none = (): OperationCounts => ({
    multiplications: 0,
    additions: 0,
    inversions: 0,
    thetas: 0,
  });
  let counts = none();

  const counted: Partial<Arithmetic> = {
    add(a, b) {
      counts.additions += inner.length(a);
      return inner.add(a, b);
    },
    scale(c, a) {
      counts.multiplications += inner.length(a);
      return inner.scale(c, a);
    },
    addScaled(a, c, b, offset) {
      counts.multiplications += inner.length(b);
      counts.additions += inner.length(b);
      return inner.addScaled(a, c, b, offset);
    },
    dot(a, b) {
      counts.multiplications += inner.length(a);
      counts.additions += Math.max(0, inner.length(a) - 1);
      return inner.dot(a, b);
    },
    invert(c) {
      if (inner.leadingIndex(c) > 0) counts.inversions++;
      return inner.invert(c);
    },
    theta(a, power) {
      counts.thetas += inner.length(a);
      return inner.theta(a, power);
    },
  };
  // The rest is bound to the wrapped field, so that what it does inside is not counted.
  const arithmetic = new Proxy(inner, {
    get: (target, name: keyof Arithmetic) => counted[name] ?? target[name].bind(target),
  });

  return {
    field: new Field(field, arithmetic),
    count(work) {
      counts = none();
      work();
      return { ...counts };
    },
  };
}
