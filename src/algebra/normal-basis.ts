import { checkLength, RankcodeError } from "../errors.js";
import type { Scalar } from "../field/arithmetic.js";
import type { Element, ElementLike } from "../field/element.js";
import { checkField, type Field } from "../field/field.js";
import type { Vector } from "../field/vector.js";
import { times } from "../util.js";
import { orbit } from "./skew-polynomial.js";
import { LinearMap, rankWeight } from "./subspace.js";

function isNormal(element: Element): boolean {
  return rankWeight(orbit(element, element.field.m)) === element.field.m;
}

/** x or ζ if it will do, else the first of a fixed pseudo-random series. Normal elements abound. */
function findNormalElement(field: Field): Element {
  let candidate = field.basis.get(1);
  let state = 1;
  while (!isNormal(candidate)) {
    const coordinates = times(field.m, () => {
      state = (state * 48271) % 0x7fffffff;
      return state % (field.q ?? 2);
    });
    candidate = field.element(coordinates);
  }
  return candidate;
}

/**
 * A basis β, θ(β), …, θ^(m−1)(β), in which θ shifts the coordinates cyclically.
 *
 * @example
 * const basis = new NormalBasis(binaryField(4));
 * basis.toCoordinates(basis.generator.theta()); // [0, 1, 0, 0]
 */
export class NormalBasis {
  readonly field: Field;
  /** β. */
  readonly generator: Element;
  readonly elements: Vector;
  /** @internal Sends θ^i(β) to x^i. */
  readonly coordinateMap: LinearMap;

  /** Finds a generator where none is given; the same field always gets the same one. */
  constructor(field: Field, generator?: ElementLike) {
    this.field = checkField(field);
    this.generator = generator === undefined ? findNormalElement(field) : field.element(generator);
    if (!isNormal(this.generator)) {
      throw new RankcodeError(
        "dependent-support",
        `the conjugates of ${this.generator} are dependent; leave the generator out to find one`,
      );
    }
    this.elements = orbit(this.generator, field.m);
    this.coordinateMap = new LinearMap(this.elements, field.basis);
  }

  toCoordinates(element: ElementLike): Scalar[] {
    return this.coordinateMap
      .apply(this.field.vector([element]))
      .get(0)
      .coordinates();
  }

  fromCoordinates(coordinates: readonly Scalar[]): Element {
    checkLength("the list of coordinates", coordinates.length, this.field.m);
    return this.elements.dot(this.field.expand(this.field.element(coordinates)));
  }
}
