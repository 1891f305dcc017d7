import { option } from "../../errors/option.ts";
import type { Random } from "../../numerics/random.ts";
import { buildGraph, checkEdgeCount, type Graph, type Positions } from "../graph.ts";
import type { GraphStructure } from "../structure.ts";
import type { DrawnGraph } from "./drawn-graph.ts";
import { drawLongEdges } from "./long-edges.ts";

export const neighbourhoods = ["axial", "diamond", "square"] as const;
export type Neighbourhood = (typeof neighbourhoods)[number];

/** A square grid, whose node at (column, row) is number row × side + column. */
export interface Grid {
  side: number;
  neighbours: Neighbourhood;
  reach: number;
  wrap: boolean;
}

export type Offset = readonly [columns: number, rows: number];

/** Where a node's neighbours lie: along the axes, within a Manhattan distance, or within a square. */
export function gridOffsets({ neighbours, reach }: Grid): Offset[] {
  const offsets: Offset[] = [];
  for (let rows = -reach; rows <= reach; rows++) {
    const widest = { axial: rows === 0 ? reach : 0, diamond: reach - Math.abs(rows), square: reach }[neighbours];
    for (let columns = -widest; columns <= widest; columns++) if (rows || columns) offsets.push([columns, rows]);
  }
  return offsets;
}

/** The node at an offset from another, or -1 beyond the edge. */
function shift({ side, wrap }: Grid, node: number, offset: Offset): number {
  const column = (node % side) + offset[0];
  const row = Math.floor(node / side) + offset[1];
  if (wrap) return ((row + side) % side) * side + ((column + side) % side);
  return column < 0 || column >= side || row < 0 || row >= side ? -1 : row * side + column;
}

export function gridNeighbours(grid: Grid, offsets: Offset[], node: number): number[] {
  return offsets.map((offset) => shift(grid, node, offset)).filter((other) => other >= 0);
}

/** In closed form, so that a grid need never be listed edge by edge. */
export function describeGrid(grid: Grid): GraphStructure {
  const { side, reach, wrap } = grid;
  const nodes = side * side;
  const offsets = gridOffsets(grid);
  const fitting = (step: number): number => (wrap ? side : Math.max(0, side - Math.abs(step)));
  const edges = offsets.reduce((sum, [columns, rows]) => sum + fitting(columns) * fitting(rows), 0) / 2;
  const degreeAt = (place: number): number => gridNeighbours(grid, offsets, place * side + place).length;
  const across = wrap ? side >> 1 : side - 1;
  const hops = Math.ceil(across / reach);
  return {
    nodes,
    edges,
    degree: { mean: (2 * edges) / nodes, min: degreeAt(0), max: degreeAt(side >> 1) },
    components: 1,
    largestComponent: nodes,
    diameter: { axial: 2 * hops, diamond: Math.ceil((2 * across) / reach), square: hops }[grid.neighbours],
  };
}

/** The ends of a grid's edges, followed by room for `spare` more edges. */
function gridEnds(grid: Grid, spare: number): Int32Array {
  const { nodes, edges } = describeGrid(grid);
  checkEdgeCount(edges + spare, `Lower ${option("side")} or ${option("reach")}.`);
  const offsets = gridOffsets(grid);
  const forward = offsets.slice(offsets.length / 2);
  const ends = new Int32Array(2 * (edges + spare));
  for (let node = 0, end = 0; node < nodes; node++) {
    for (const offset of forward) {
      const other = shift(grid, node, offset);
      if (other < 0) continue;
      ends[end++] = node;
      ends[end++] = other;
    }
  }
  return ends;
}

export function gridGraph(grid: Grid): Graph {
  return buildGraph({ nodes: grid.side ** 2, ends: gridEnds(grid, 0) });
}

/** A grid, and then `count` random pairs not yet joined. */
export function gridWithLongEdges(grid: Grid, count: number, random: Random): DrawnGraph {
  const nodes = grid.side ** 2;
  const offsets = gridOffsets(grid);
  const ends = gridEnds(grid, count);
  const isLocal = (a: number, b: number): boolean => a === b || offsets.some((offset) => shift(grid, a, offset) === b);
  const longEdges = drawLongEdges(nodes, ends.subarray(ends.length - 2 * count), isLocal, random);
  return { graph: buildGraph({ nodes, ends }), longEdges };
}

export function gridPositions({ side }: Grid): Positions {
  return {
    x: new Float64Array(side * side).map((_, node) => node % side),
    y: new Float64Array(side * side).map((_, node) => Math.floor(node / side)),
  };
}
