import type { Random } from "../../numerics/random.ts";
import type { Grid } from "../graphs/grid.ts";
import { bitOf, DIGITS_AT, MOVES_AT, planBitPlanes, type BitPlanes, type StepPlanes } from "./bit-planes.ts";
import { INFECTED, RECOVERED, type Chain, type Moves, type Probabilities } from "./chain.ts";
import { seedWords } from "./random-words.ts";
import { stepPlanesInScript } from "./step-planes.ts";
import { PAGE_BYTES } from "./wasm-text.ts";

/** For a wrapped grid, pairs of bits: a node near an edge, and its image in the margin beyond the opposite edge. */
function marginImages({ side, reach, wrap }: Grid, planes: BitPlanes): Int32Array {
  const pairs: number[] = [];
  for (let row = -reach; wrap && row < side + reach; row++) {
    for (let column = -reach; column < side + reach; column++) {
      if (column === 0 && row >= 0 && row < side) column = side;
      pairs.push(bitOf(planes, (column + side) % side, (row + side) % side), bitOf(planes, column, row));
    }
  }
  return Int32Array.from(pairs);
}

/** The chain on a grid, with one bit for each node, so that a word of nodes moves at once. */
export class GridChain implements Chain {
  private readonly side: number;
  private readonly planes: BitPlanes;
  private readonly images: Int32Array;
  private readonly moves: Moves = { infections: 0, recoveries: 0, wanings: 0 };
  private rows: Uint16Array;
  private words: Int32Array;
  private stepPlanes: StepPlanes;
  private turn = 0;

  constructor(grid: Grid, probabilities: Probabilities) {
    this.side = grid.side;
    this.planes = planBitPlanes(grid, probabilities);
    this.images = marginImages(grid, this.planes);
    const memory = new ArrayBuffer(2 * this.planes.size);
    this.rows = new Uint16Array(memory);
    this.words = new Int32Array(memory);
    this.stepPlanes = stepPlanesInScript(this.planes, memory);
    this.words.set(this.planes.digits, DIGITS_AT);
    for (let column = 0; column < grid.side; column += 16) {
      const top = this.planes.present + (bitOf(this.planes, column, 0) >> 4);
      this.rows.fill(2 ** Math.min(16, grid.side - column) - 1, top, top + grid.side);
    }
  }

  /** Moves the work to WebAssembly SIMD, which changes no result. Returns false where that is absent or forbidden. */
  async accelerate(): Promise<boolean> {
    if (typeof WebAssembly === "undefined") return false;
    const { assembleStep } = await import("./step-planes-simd.ts");
    const code = assembleStep(this.planes);
    try {
      const memory = new WebAssembly.Memory({ initial: Math.ceil(this.rows.byteLength / PAGE_BYTES) });
      const { instance } = await WebAssembly.instantiate(code, { planes: { memory } });
      new Uint16Array(memory.buffer).set(this.rows);
      this.rows = new Uint16Array(memory.buffer, 0, this.planes.size);
      this.words = new Int32Array(memory.buffer);
      this.stepPlanes = instance.exports.step as StepPlanes;
      return true;
    } catch {
      // A page's security policy, a processor without SIMD or a cap on address space: JavaScript carries on.
      return false;
    }
  }

  start(firstCases: readonly number[], random: Random, immune: Iterable<number> = []): void {
    this.turn = 0;
    this.rows.fill(0, this.planes.recovered);
    seedWords(this.words, random);
    for (const node of firstCases) this.write(this.planes.infected[0], this.bitOfNode(node), 1);
    for (const node of immune) this.write(this.planes.recovered, this.bitOfNode(node), 1);
  }

  step(): Moves {
    const { images, moves, words } = this;
    const from = this.planes.infected[this.turn];
    for (let pair = 0; pair < images.length; pair += 2)
      this.write(from, images[pair + 1], this.read(from, images[pair]));
    this.turn ^= 1;
    this.stepPlanes(from, this.planes.infected[this.turn]);
    moves.infections = words[MOVES_AT];
    moves.recoveries = words[MOVES_AT + 1];
    moves.wanings = words[MOVES_AT + 2];
    return moves;
  }

  states(): Uint8Array {
    const { infected, recovered } = this.planes;
    return new Uint8Array(this.side ** 2).map((_, node) => {
      const bit = this.bitOfNode(node);
      return INFECTED * this.read(infected[this.turn], bit) + RECOVERED * this.read(recovered, bit);
    });
  }

  private bitOfNode(node: number): number {
    return bitOf(this.planes, node % this.side, Math.floor(node / this.side));
  }

  private read(plane: number, bit: number): number {
    return (this.rows[plane + (bit >> 4)] >> (bit & 15)) & 1;
  }

  private write(plane: number, bit: number, value: number): void {
    const row = plane + (bit >> 4);
    this.rows[row] = (this.rows[row] & ~(1 << (bit & 15))) | (value << (bit & 15));
  }
}
