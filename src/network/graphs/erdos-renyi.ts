import type { Random } from "../../numerics/random.ts";
import { buildGraph } from "../graph.ts";
import { NumberList } from "../number-list.ts";
import type { DrawnGraph } from "./drawn-graph.ts";

export interface ErdosRenyi {
  nodes: number;
  degree: number;
}

/** Joins each pair with probability degree / (nodes − 1), skipping straight from one joined pair to the next. */
export function erdosRenyiGraph({ nodes, degree }: ErdosRenyi, random: Random): DrawnGraph {
  const logMiss = Math.log1p(-degree / (nodes - 1));
  const ends = new NumberList(Int32Array, Math.ceil(1.01 * nodes * degree));
  for (let high = 1, low = -1; high < nodes;) {
    low += 1 + Math.floor(Math.log(1 - random()) / logMiss);
    while (low >= high && high < nodes) low -= high++;
    if (high === nodes) break;
    ends.push(low);
    ends.push(high);
  }
  return { graph: buildGraph({ nodes, ends: ends.view() }) };
}
