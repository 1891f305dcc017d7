import { InputError } from "../../src/errors/input-error.ts";
import { formatNumber } from "../../src/errors/wording.ts";
import { pairKey } from "../../src/network/graph.ts";
import { startNetworkRun, type LiveNetworkRun } from "../../src/network/live-run.ts";
import type { NetworkOptions } from "../../src/network/options.ts";
import { undrawnEdges } from "../../src/report/views/network-charts.ts";
import { checkSize } from "./size.ts";

const MOST_STATES = 50_000_000;
const MOST_DRAWN_EDGES = 3000;

/** The first run of an experiment, with every node's state at every step. */
export interface Recording {
  frames: Uint8Array[];
  counts: LiveNetworkRun["counts"];
  /** A grid's side, or else each node's place and the pairs of nodes to join. */
  shape: { columns: number } | { x: number[]; y: number[]; edges: number[] };
  caption?: string;
}

/** A seed places the points before it draws any long edge, so the long ones are those that the bare graph lacks. */
function longEdgesOf(ends: Int32Array, options: NetworkOptions): number[] {
  if (!options.longEdges) return [];
  const bare = startNetworkRun({ ...options, longEdges: 0 }).edges();
  const near = new Set<number>();
  for (let end = 0; end < bare.length; end += 2) near.add(pairKey(bare[end], bare[end + 1]));
  return [...ends.filter((_, end) => !near.has(pairKey(ends[end], ends[end ^ 1])))];
}

function drawingOf(run: LiveNetworkRun, options: NetworkOptions): Pick<Recording, "shape" | "caption"> {
  if (options.graph === "grid")
    return { shape: { columns: Math.sqrt(run.nodes) }, caption: options.longEdges ? undrawnEdges : undefined };
  const { x, y } = run.positions();
  const ends = run.edges();
  const whole = ends.length <= 2 * MOST_DRAWN_EDGES;
  const edges = whole ? [...ends] : longEdgesOf(ends, options).slice(0, 2 * MOST_DRAWN_EDGES);
  const omission = edges.length > 0 ? "Only long edges are drawn." : "The edges are too many to draw.";
  return { shape: { x: [...x], y: [...y], edges }, caption: whole ? undefined : omission };
}

export function recordRun(options: NetworkOptions): Recording {
  const run = startNetworkRun(checkSize(options));
  if (run.nodes * run.settings.steps > MOST_STATES)
    throw new InputError(
      `This run is too large to watch: nodes times steps may be at most ${formatNumber(MOST_STATES)}. Its exponents are still fitted.`,
    );
  const frames = [run.states().slice()];
  while (run.advance()) frames.push(run.states().slice());
  return { frames, counts: run.counts, ...drawingOf(run, options) };
}
