import { checkNumber } from "../errors/checks.ts";
import { InputError } from "../errors/input-error.ts";
import { option } from "../errors/option.ts";
import { INFECTED, RECOVERED, SUSCEPTIBLE } from "./chain/chain.ts";
import type { GraphPlan } from "./graph-plan.ts";
import { listEdges, type Positions } from "./graph.ts";
import type { Run } from "./runs.ts";

const MOST_SNAPSHOTS = 24;
const MOST_POINTS = 1500;
const MOST_DRAWN_EDGES = 3000;
const MOST_GRID_COLUMNS = 200;
const EMPTY = 3;

/**
 * The first run in space, at a bounded size. A state is 0 (susceptible), 1 (infected) or 2 (recovered or immune). A
 * small graph has one for each node. A grid or a large graph has one for each cell of a square raster, row by row from
 * the top: the commonest among the cell's nodes, or 3 if it has none.
 */
export type Snapshots = {
  frames: { step: number; states: number[] }[];
  /** True if some nodes were in state 2 at step 0. */
  startsImmune?: boolean;
} & (
  | {
      form: "nodes";
      x: number[];
      y: number[];
      /** Pairs of nodes; none if there are too many to draw. */ edges: number[];
    }
  | { form: "cells"; columns: number; /** Whether a cell may hold several nodes. */ merged: boolean }
);

export function snapshotSteps(asked: number[] | boolean | undefined, steps: number): number[] {
  const wanted = asked === true ? [0.1, 0.3, 0.6, 1].map((share) => Math.round(share * steps)) : asked || [];
  if (!Array.isArray(wanted) || wanted.length > MOST_SNAPSHOTS) {
    throw new InputError(`${option("snapshots")} must be a list of at most ${MOST_SNAPSHOTS} steps.`);
  }
  for (const step of wanted) checkNumber(`A step in ${option("snapshots")}`, step, { min: 0, max: steps, whole: true });
  return [...new Set(wanted)].sort((a, b) => a - b);
}

function cellOfEachNode({ x, y }: Positions, columns: number): Int32Array {
  const [across, up] = [x, y].map((values) => {
    const low = values.reduce((least, value) => Math.min(least, value));
    const span = values.reduce((most, value) => Math.max(most, value)) - low || 1;
    return (node: number) => Math.min(columns - 1, Math.floor((columns * (values[node] - low)) / span));
  });
  return new Int32Array(x.length).map((_, node) => (columns - 1 - up(node)) * columns + across(node));
}

function commonestStates(states: Uint8Array, cells: Int32Array, columns: number): number[] {
  const tallies = new Int32Array(3 * columns * columns);
  for (let node = 0; node < states.length; node++) tallies[3 * cells[node] + states[node]]++;
  return Array.from({ length: columns * columns }, (_, cell) => {
    const tally = (state: number): number => (state === EMPTY ? 0 : tallies[3 * cell + state]);
    return [INFECTED, RECOVERED, SUSCEPTIBLE].reduce(
      (best, state) => (tally(state) > tally(best) ? state : best),
      EMPTY,
    );
  });
}

/** Plays a fresh run, and pictures it at the given rising steps. */
export function takeSnapshots(run: Run, plan: GraphPlan, steps: number[]): Snapshots {
  let now = 0;
  const framesOf = (reduce: (states: Uint8Array) => number[]): Snapshots["frames"] =>
    steps.map((step) => {
      for (; now < step; now++) run.step();
      return { step, states: reduce(run.states()) };
    });
  const positions = run.positions();
  const start = run.first.R > 0 && { startsImmune: true };
  if (plan.graph !== "grid" && plan.nodes <= MOST_POINTS) {
    const { ends } = listEdges(run.graph());
    const edges = ends.length <= 2 * MOST_DRAWN_EDGES ? [...ends] : [];
    return {
      ...start,
      form: "nodes",
      x: [...positions.x],
      y: [...positions.y],
      edges,
      frames: framesOf((states) => [...states]),
    };
  }
  const columns = Math.min(
    MOST_GRID_COLUMNS,
    plan.graph === "grid" ? plan.side : Math.round(1.5 * Math.sqrt(plan.nodes)),
  );
  const cells = cellOfEachNode(positions, columns);
  const merged = plan.graph !== "grid" || columns < plan.side;
  return {
    ...start,
    form: "cells",
    columns,
    merged,
    frames: framesOf((states) => commonestStates(states, cells, columns)),
  };
}
