// Linear algebra over the base field K, where each element of L is a column of m coordinates.
// A row of up to m values of K travels as the coordinates of one element, so that the same
// whole-vector operations serve for both.

import { RankcodeError } from "../errors.js";
import type { Element } from "../field/element.js";
import { Vector } from "../field/vector.js";
import { range } from "../util.js";

export function checkVector(vector: Vector): Vector {
  if (vector instanceof Vector) return vector;
  throw new RankcodeError(
    "invalid-argument",
    "a vector is needed here; make one with field.vector",
  );
}

/** The index and the value of an element's last coordinate that is not zero. */
function leadOf(element: Element): { coordinate: number; lead: Element } {
  const { field } = element;
  const coordinate = field.arithmetic.leadingIndex(element.packed);
  return { coordinate, lead: field.vector([element]).coordinate(coordinate).get(0) };
}

/** The multiples of `pivot` that, added to the entries, clear its leading coordinate in all. */
function clearingFactors(pivot: Element, vector: Vector): Vector {
  const { field } = vector;
  const factors = vector.coordinate(field.arithmetic.leadingIndex(pivot.packed));
  if (field.q === 2) return factors;
  return field.zeros(vector.length).addMultiples(leadOf(pivot).lead.inverse().neg(), factors);
}

/**
 * Finds the entries that are independent of those before them. The same column operations are done
 * to `companion`, and what they leave of it where the vector became zero is the `kernel`.
 */
function eliminate(vector: Vector, companion?: Vector): { pivots: number[]; kernel: Vector[] } {
  const [pivots, kernel]: [number[], Vector[]] = [[], []];
  let [rest, carried] = [vector, companion];
  for (let j = rest.firstNonZero(); j >= 0; j = rest.firstNonZero()) {
    pivots.push(vector.length - rest.length + j);
    if (carried && j > 0) kernel.push(carried.slice(0, j));
    const [pivot, later] = [rest.get(j), rest.slice(j + 1)];
    const factors = clearingFactors(pivot, later);
    rest = later.addMultiples(pivot, factors);
    carried = carried?.slice(j + 1).addMultiples(carried.get(j), factors);
  }
  return { pivots, kernel: carried ? [...kernel, carried] : [] };
}

/**
 * The dimension over K of the span of the entries (Robert 2016, Definition 5).
 *
 * @example
 * rankWeight(binaryField(8).vector([1, 2, 3, 1])); // 2
 */
export function rankWeight(vector: Vector): number {
  return eliminate(checkVector(vector)).pivots.length;
}

/** A basis over K of the span of the entries, chosen from among them. */
export function spanBasis(vector: Vector): Vector {
  const { pivots } = eliminate(checkVector(vector));
  return vector.field.vector(pivots.map((j) => vector.get(j)));
}

/** A basis of the kernel of the K-linear map that sends each of `domain` to its `images` entry. */
export function kernelOf(domain: Vector, images: Vector): Vector {
  return domain.field.zeros(0).concat(...eliminate(images, domain).kernel);
}

/** A K-linear map, given by its values on independent elements. */
export class LinearMap {
  private readonly steps: readonly { coordinate: number; image: Element }[];

  /** Off the span of `domain`, the map is some K-linear extension. */
  constructor(domain: Vector, images: Vector) {
    const { field, length } = domain;
    const leads: ReturnType<typeof leadOf>[] = [];
    let [from, to] = [domain, images];
    for (const j of range(length)) {
      leads.push(leadOf(from.get(j)));
      const factors = clearingFactors(from.get(j), from);
      const others = factors.slice(0, j).concat([field.zero], factors.slice(j + 1));
      [from, to] = [from.addMultiples(from.get(j), others), to.addMultiples(to.get(j), others)];
    }
    // Later pivots are zero at an earlier one's coordinate, so they leave its lead as it was.
    this.steps = leads.map(({ coordinate, lead }, j) => ({
      coordinate,
      image: to.get(j).div(lead),
    }));
  }

  apply(vector: Vector): Vector {
    return this.steps.reduce(
      (total, { coordinate, image }) => total.addMultiples(image, vector.coordinate(coordinate)),
      vector.field.zeros(vector.length),
    );
  }
}

/** Transposes the m × n matrix of a vector, for n ≤ m: entry i holds row i as its coordinates. */
export function packedRows(vector: Vector): Vector {
  const { field } = vector;
  return [...vector].reduce(
    (rows, entry, j) => rows.addMultiples(field.basis.get(j), field.expand(entry)),
    field.zeros(field.m),
  );
}

/** The first n coordinates of each element, as rows over K. */
export function unpackRows(packed: Vector, n: number): Vector[] {
  return [...packed].map((row) => packed.field.expand(row).slice(0, n));
}

/** values · rows, for rows of length n over K. */
export function combineRows(values: Vector, rows: readonly Vector[], n: number): Vector {
  return rows.reduce(
    (total, row, i) => total.addMultiples(values.get(i), row),
    values.field.zeros(n),
  );
}
