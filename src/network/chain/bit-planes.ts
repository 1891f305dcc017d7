import { gridOffsets, type Grid, type Offset } from "../graphs/grid.ts";
import type { Probabilities } from "./chain.ts";
import { GENERATOR_WORDS } from "./random-words.ts";

/** A tile is 128 nodes, one bit each: 8 rows of 16 columns. */
export const TILE_COLUMNS = 16;
export const TILE_ROWS = 8;
/** Beyond this, counting infected neighbours plane by plane costs more than following infections one by one. */
export const MOST_NEIGHBOURS = 24;
/** Tosses made for every live tile. They settle all but 1 node in 2^9, so that a further toss is seldom needed. */
export const SURE_TOSSES = 9;

/** Places in the header, in 32-bit words. The generator's state comes first. */
export const MOVES_AT = GENERATOR_WORDS;
export const DIGITS_AT = MOVES_AT + 4;

/**
 * Where a grid's state lies in memory, and the law of its step. A plane has one bit for each node. It is cut into strips
 * 16 columns wide, each a run of 16-bit rows, with a blank margin all round. Places and sizes are in such rows.
 */
export interface BitPlanes {
  offsets: Offset[];
  /**
   * A node's class is 0 if recovered, 1 if infected, and 1 + k if susceptible with k infected neighbours. Bit c of
   * entry j is binary digit j + 1 of the chance that class c moves. The last entry repeats for ever.
   */
  digits: number[];
  strips: number;
  tilesInStrip: number;
  stripSize: number;
  /** Set for each real node. */
  present: number;
  recovered: number;
  /** Two planes, which take turns as this step's and the next. */
  infected: [number, number];
  size: number;
}

/** Moves every node one step, reading infections from one plane and writing them to another. */
export type StepPlanes = (from: number, to: number) => void;

/** Every digit of each chance: doubling and subtracting 1 are exact, so nothing is rounded. A chance of 1 is 0.111…. */
export function binaryDigits(chances: readonly number[]): number[] {
  const rest = [...chances];
  const digits: number[] = [];
  for (let last = false; !last;) {
    last = digits.length >= SURE_TOSSES && rest.every(Number.isInteger);
    digits.push(rest.reduce((entry, chance, kind) => entry | (chance >= 0.5 ? 1 << kind : 0), 0));
    rest.forEach((chance, kind) => (rest[kind] = 2 * chance - (chance >= 0.5 ? 1 : 0)));
  }
  return digits;
}

export function planBitPlanes(grid: Grid, { transmission, recovery, waning }: Probabilities): BitPlanes {
  const offsets = gridOffsets(grid);
  const infection = offsets.map((_, others) => -Math.expm1((others + 1) * Math.log1p(-transmission)));
  const digits = binaryDigits([waning, recovery, ...infection]);
  const strips = Math.ceil(grid.side / TILE_COLUMNS);
  const tilesInStrip = Math.ceil(grid.side / TILE_ROWS);
  const stripSize = (tilesInStrip + 2) * TILE_ROWS;
  const planeSize = (strips + 2) * stripSize;
  const plane = (index: number): number =>
    Math.ceil((2 * (DIGITS_AT + digits.length)) / TILE_ROWS) * TILE_ROWS + index * planeSize;
  return {
    offsets,
    digits,
    strips,
    tilesInStrip,
    stripSize,
    present: plane(0),
    recovered: plane(1),
    infected: [plane(2), plane(3)],
    size: plane(4),
  };
}

/** The bit of a plane for a column and row, which may lie in the margin. */
export function bitOf({ stripSize }: BitPlanes, column: number, row: number): number {
  return 16 * (((column >> 4) + 1) * stripSize + TILE_ROWS + row) + (column & 15);
}
