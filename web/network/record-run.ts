import { InputError } from "../../src/errors/input-error.ts";
import { option } from "../../src/errors/option.ts";
import { formatNumber } from "../../src/errors/wording.ts";
import { planGraph, type GraphPlan } from "../../src/network/graph-plan.ts";
import { pairKey } from "../../src/network/graph.ts";
import { gridOffsets } from "../../src/network/graphs/grid.ts";
import { startNetworkRun, type LiveNetworkRun } from "../../src/network/live-run.ts";
import type { NetworkOptions, NetworkSettings } from "../../src/network/options.ts";
import type { Experiment } from "./experiment.ts";
import { checkSize } from "./size.ts";

const MOST_STATES = 50_000_000;
const MOST_DRAWN_EDGES = 3000;

/** The first run of an experiment, with every node's state at every step. */
export interface Recording {
  settings: NetworkSettings;
  frames: Uint8Array[];
  counts: LiveNetworkRun["counts"];
  /** A grid's side, or else each node's place, with the pairs of nodes to join. */
  shape: ({ columns: number } | { x: number[]; y: number[] }) & { edges: number[] };
  caption?: string;
}

/** Whether two nodes are joined in the graph without its long edges. A seed places the points before it draws any. */
function nearnessIn(plan: GraphPlan, options: NetworkOptions): (a: number, b: number) => boolean {
  if (plan.graph === "grid") {
    const { side, reach } = plan;
    const span = side + reach;
    const near = new Set(gridOffsets(plan).map(([columns, rows]) => 2 * span * rows + columns));
    return (a, b) => near.has(2 * span * (Math.floor(a / side) - Math.floor(b / side)) + (a % side) - (b % side));
  }
  const bare = startNetworkRun({ ...options, longEdges: 0 }).edges();
  const near = new Set<number>();
  for (let end = 0; end < bare.length; end += 2) near.add(pairKey(bare[end], bare[end + 1]));
  return (a, b) => near.has(pairKey(a, b));
}

/** The long edges, or an even share of them if they are too many. */
function longEdgesOf(ends: Int32Array, plan: GraphPlan, options: NetworkOptions): { edges: number[]; caption: string } {
  const isNear = nearnessIn(plan, options);
  const long = ends.filter((_, end) => !isNear(ends[end], ends[end ^ 1]));
  const stride = Math.ceil(long.length / 2 / MOST_DRAWN_EDGES);
  const edges = [...long.filter((_, end) => (end >> 1) % stride === 0)];
  return { edges, caption: `Only long edges are drawn${stride > 1 ? `, one in ${stride}` : ""}.` };
}

/** Whether a node has no edge at all, and so stands apart from the rest of the picture. */
const hasLoners = (nodes: number, ends: Int32Array): boolean => new Set(ends).size < nodes;

function drawingOf(
  run: LiveNetworkRun,
  plan: GraphPlan,
  options: NetworkOptions,
): Pick<Recording, "shape" | "caption"> {
  if (plan.graph === "grid") {
    const { edges = [], caption } = options.longEdges ? longEdgesOf(run.edges(), plan, options) : {};
    return { shape: { columns: plan.side, edges }, caption };
  }
  const { x, y } = run.positions();
  const places = { x: [...x], y: [...y] };
  const ends = run.edges();
  const aside = hasLoners(run.nodes, ends) ? " Unjoined nodes stand in rows." : "";
  if (ends.length <= 2 * MOST_DRAWN_EDGES) return { shape: { ...places, edges: [...ends] }, caption: aside.trim() };
  if (!options.longEdges)
    return { shape: { ...places, edges: [] }, caption: `The edges are too many to draw.${aside}` };
  const { edges, caption } = longEdgesOf(ends, plan, options);
  return { shape: { ...places, edges }, caption };
}

export function recordRun({ options }: Experiment): Recording {
  const plan = planGraph(options);
  checkSize(plan);
  const run = startNetworkRun(options);
  if (run.nodes * run.settings.steps > MOST_STATES)
    throw new InputError(
      `This run is too large to watch, though its exponents are still fitted. For a picture, use ${option("steps", Math.floor(MOST_STATES / run.nodes))} or fewer: nodes times steps may be ${formatNumber(MOST_STATES)}.`,
    );
  const frames = [run.states().slice()];
  while (run.advance()) frames.push(run.states().slice());
  return { settings: run.settings, frames, counts: run.counts, ...drawingOf(run, plan, options) };
}
