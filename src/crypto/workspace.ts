// Matrices over GF(2^m) that live in kernel memory. Every loop here runs over public bounds, and no
// secret value comes out except as bytes to hash, or as the verdict on a sample.

import { defaultBinaryModulus } from "../field/binary-modulus.js";
import {
  type BinaryKernel,
  MODULUS_WORDS,
  OVERREAD,
  toWords,
  wordsPerElement,
} from "../kernel/gf2m.js";
import { alignUp, reserve } from "../kernel/instantiate.js";
import { mod } from "../util.js";

/** A row-major matrix in kernel memory, or a rectangle inside one. */
export class Block {
  readonly height: number;
  readonly width: number;
  private readonly address: number;
  private readonly size: number;
  private readonly stride: number;

  constructor(
    address: number,
    height: number,
    width: number,
    size: number,
    stride: number = width * size,
  ) {
    this.address = address;
    this.height = height;
    this.width = width;
    this.size = size;
    this.stride = stride;
  }

  get count(): number {
    return this.height * this.width;
  }

  at(row: number = 0, column: number = 0): number {
    return this.address + row * this.stride + column * this.size;
  }

  rows(start: number, end: number): Block {
    return new Block(this.at(start), end - start, this.width, this.size, this.stride);
  }

  columns(start: number, end: number = this.width): Block {
    return new Block(this.at(0, start), this.height, end - start, this.size, this.stride);
  }
}

export class Workspace {
  readonly kernel: BinaryKernel;
  readonly m: number;
  /** Bytes per element. */
  readonly size: number;
  private readonly modulus: number;
  /** Row p holds θ^p of 1, x, …, x^(m−1). */
  private readonly conjugates: Block;
  private readonly base: number;
  private memory: Uint8Array = new Uint8Array(0);
  private top: number;

  constructor(kernel: BinaryKernel, m: number) {
    this.kernel = kernel;
    this.m = m;
    this.size = 4 * wordsPerElement(m);
    this.top = alignUp(kernel.heapStart(), 64);
    this.modulus = this.put(new Uint8Array(toWords(defaultBinaryModulus(m), MODULUS_WORDS).buffer));
    kernel.configure(m, this.modulus);
    const images = this.block(m, m);
    for (let i = 0; i < m; i++) {
      this.memory[images.at(0, i) + (i >> 3)] = 1 << (i & 7);
      kernel.scaleAdd(images.at(1, i), images.at(0, i), images.at(0, i), 1);
    }
    for (let power = 2; power < m; power++)
      kernel.mapAdd(images.at(power), images.at(1), images.at(power - 1), m);
    this.conjugates = images;
    this.base = this.top;
  }

  /** Runs one operation, then wipes all that it allocated and the kernel's own tables. */
  run<T>(operation: () => T): T {
    const { kernel } = this;
    try {
      return operation();
    } finally {
      kernel.clear(this.base, this.top - this.base);
      kernel.clear(0, kernel.heapStart());
      kernel.configure(this.m, this.modulus);
      this.top = this.base;
    }
  }

  /** Zeroed bytes, with the slack that packing needs. */
  allocate(bytes: number): number {
    const address = this.top;
    this.top += alignUp(bytes + 8, 16);
    if (this.top + OVERREAD > this.memory.length)
      this.memory = new Uint8Array(reserve(this.kernel, this.top + OVERREAD));
    return address;
  }

  put(bytes: Uint8Array): number {
    const address = this.allocate(bytes.length);
    this.memory.set(bytes, address);
    return address;
  }

  /** Aliases kernel memory, until the next allocation. */
  view(address: number, length: number): Uint8Array {
    return this.memory.subarray(address, address + length);
  }

  block(height: number, width: number): Block {
    return new Block(this.allocate(height * width * this.size), height, width, this.size);
  }

  /** A block in the kernel's own layout, to keep outside it. The caller wipes it. */
  save(block: Block): Uint8Array {
    return this.view(this.clone(block).at(), block.count * this.size).slice();
  }

  restore(saved: Uint8Array, height: number, width: number): Block {
    return new Block(this.put(saved), height, width, this.size);
  }

  packedLength(count: number): number {
    return Math.ceil((count * this.m) / 8);
  }

  /** m bits per entry, row by row, as a `view`. */
  pack(block: Block): Uint8Array {
    const length = this.packedLength(block.count);
    const out = this.allocate(length);
    this.kernel.pack(out, this.clone(block).at(), block.count);
    return this.view(out, length);
  }

  unpack(bytes: Uint8Array, height: number, width: number): Block {
    const block = this.block(height, width);
    this.kernel.unpack(block.at(), this.put(bytes), block.count);
    return block;
  }

  copy(out: Block, source: Block): Block {
    for (let i = 0; i < source.height; i++)
      this.kernel.copy(out.at(i), source.at(i), source.width * this.size);
    return out;
  }

  clone(block: Block): Block {
    return this.copy(this.block(block.height, block.width), block);
  }

  transpose(source: Block, out: Block = this.block(source.width, source.height)): Block {
    for (let i = 0; i < source.height; i++) {
      for (let j = 0; j < source.width; j++)
        this.kernel.copy(out.at(j, i), source.at(i, j), this.size);
    }
    return out;
  }

  /** Writes ones on the diagonal of a zeroed block. */
  identity(out: Block): void {
    for (let i = 0; i < out.width; i++) this.memory[out.at(i, i)] = 1;
  }

  /** θ^power of each entry. */
  theta(source: Block, power: number): Block {
    const out = this.block(source.height, source.width);
    const images = this.conjugates.at(mod(power, this.m));
    for (let i = 0; i < source.height; i++)
      this.kernel.mapAdd(out.at(i), images, source.at(i), source.width);
    return out;
  }

  /** out += a · b. */
  multiplyAdd(out: Block, a: Block, b: Block): Block {
    for (let i = 0; i < a.height; i++) {
      for (let j = 0; j < a.width; j++)
        this.kernel.scaleAdd(out.at(i), a.at(i, j), b.at(j), b.width);
    }
    return out;
  }

  /**
   * a · b, for an a whose entries span at most `rank` dimensions; for any other it is wrong. Each
   * dimension costs only a sum of picked rows and one scaling. `b` must be a whole block.
   */
  multiplyLowRank(a: Block, b: Block, rank: number): Block {
    const { kernel } = this;
    const [rest, pivot, masks] = [
      this.clone(a),
      this.allocate(this.size),
      this.allocate(8 * a.count),
    ];
    const [out, picked] = [this.block(a.height, b.width), this.block(a.height, b.width)];
    for (let step = 0; step < rank; step++) {
      kernel.peel(pivot, masks, rest.at(), a.count);
      for (let i = 0; i < a.height; i++)
        kernel.sumPicked(picked.at(i), masks + 8 * i * a.width, b.at(), b.height, b.width);
      kernel.scaleAdd(out.at(), pivot, picked.at(), out.count);
    }
    return out;
  }

  /** out += source. */
  add(out: Block, source: Block): Block {
    for (let i = 0; i < source.height; i++) this.kernel.add(out.at(i), source.at(i), source.width);
    return out;
  }

  /**
   * Solves A·X = B for a block [A | B] whose A has `pivots` columns, and returns Xᵀ. It overwrites the
   * block. A column without a pivot gets zero, since the kernel's inverse of zero is zero.
   */
  solve(block: Block, pivots: number): Block {
    const { kernel, size } = this;
    const inverse = this.allocate(size);
    const unscaled = this.allocate(block.width * size);
    for (let u = 0; u < pivots; u++) {
      const [row, count] = [block.at(u, u), block.width - u];
      for (let i = u + 1; i < block.height; i++) kernel.addIfZero(row, block.at(i, u), count);
      kernel.invert(inverse, row);
      kernel.copy(unscaled, row, count * size);
      kernel.clear(row, count * size);
      kernel.scaleAdd(row, inverse, unscaled, count);
      for (let i = u + 1; i < block.height; i++)
        kernel.scaleAdd(block.at(i, u + 1), block.at(i, u), row + size, count - 1);
    }
    // The transposes make each step of the substitution one long product per solution.
    const triangle = this.transpose(block.rows(0, pivots).columns(0, pivots));
    const solutions = this.transpose(block.rows(0, pivots).columns(pivots));
    for (let j = 0; j < solutions.height; j++) {
      for (let u = pivots - 1; u > 0; u--)
        kernel.scaleAdd(solutions.at(j), solutions.at(j, u), triangle.at(u), u);
    }
    return solutions;
  }

  /** The address of a mask that says whether the entries span exactly `rank` dimensions. */
  rankMask(block: Block, rank: number): number {
    const mask = this.allocate(8);
    this.kernel.checkRank(
      mask,
      this.allocate(8 * block.count),
      this.clone(block).at(),
      block.count,
      rank,
    );
    return mask;
  }

  /** Reveals its answer, so it is only for samples that are thrown away when it is no. */
  hasRank(block: Block, rank: number): boolean {
    const mask = this.rankMask(block, rank);
    return this.memory[mask] !== 0;
  }

  /** Whether `solve` found a pivot for every row. It reveals its answer, as `hasRank` does. */
  hasAllPivots(block: Block): boolean {
    let all = 1;
    for (let i = 0; i < block.height; i++) all &= this.memory[block.at(i, i)];
    return all === 1;
  }
}
