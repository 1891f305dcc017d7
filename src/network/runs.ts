import { randomStream, type Random } from "../numerics/random.ts";
import { MOST_NEIGHBOURS } from "./chain/bit-planes.ts";
import type { Chain } from "./chain/chain.ts";
import { EventChain } from "./chain/event-chain.ts";
import { GridChain } from "./chain/grid-chain.ts";
import { removeEdges } from "./distancing.ts";
import type { Experiment } from "./experiment.ts";
import { drawFirstCases } from "./first-cases.ts";
import { drawGraph } from "./graph-plan.ts";
import { buildGraph, neighboursOf, type Graph, type Positions } from "./graph.ts";
import type { DrawnGraph } from "./graphs/drawn-graph.ts";
import { describeGrid, gridGraph, gridNeighbours, gridOffsets, gridPositions, type Grid } from "./graphs/grid.ts";
import { drawImmune } from "./immunity.ts";
import { layOut } from "./layout.ts";
import { contactsInStep } from "./replay.ts";
import { describeGraph, type GraphStructure } from "./structure.ts";

/** Each use of chance in a run has its own stream, so that adding distancing leaves the steps before it as they were. */
const GRAPH_STREAM = 1;
const DISTANCING_STREAM = 2;
const IMMUNITY_STREAM = 3;
/** Node-steps below which assembling WebAssembly takes longer than it saves. */
const WORTH_ASSEMBLING = { bitPlanes: 1e7, events: 3e7 };

/** A run at step 0. Starting another from the same maker ends it. */
export interface Run extends Chain {
  /** The counts at step 0. */
  first: Record<"S" | "I" | "R", number>;
  graph(): Graph;
  structure(): GraphStructure;
  positions(): Positions;
}

export interface RunMaker {
  start(index: number): Run;
  /** Makes the runs faster, where that is possible and worth its cost. It changes no result. */
  accelerate?(): Promise<unknown>;
}

interface Start extends Pick<Run, "first"> {
  cases: number[];
  immune: Iterable<number>;
  /** The run's stream, for its steps. */
  random: Random;
}

/** The first cases are drawn before the immune, so that the share who are immune does not change them. */
function drawStart(experiment: Experiment, index: number, neighbours: (node: number) => Iterable<number>): Start {
  const { plan, seed, firstCases, immunity } = experiment;
  const { nodes } = plan;
  const random = randomStream(seed, index);
  const cases = drawFirstCases(firstCases, nodes, immunity?.named ?? [], neighbours, random);
  const immune = immunity ? drawImmune(immunity, nodes, cases, randomStream(seed, index, IMMUNITY_STREAM)) : [];
  const first = { S: nodes - cases.length - immune.length, I: cases.length, R: immune.length };
  return { cases, immune, random, first };
}

function gridRuns(grid: Grid, experiment: Experiment): RunMaker {
  const { plan, steps, runs } = experiment;
  const chain = new GridChain(grid, experiment);
  const offsets = gridOffsets(grid);
  return {
    accelerate: async () => plan.nodes * steps * runs >= WORTH_ASSEMBLING.bitPlanes && chain.accelerate(),
    start(index) {
      const { cases, immune, random, first } = drawStart(experiment, index, (node) =>
        gridNeighbours(grid, offsets, node),
      );
      chain.start(cases, random, immune);
      return {
        first,
        step: () => chain.step(),
        states: () => chain.states(),
        graph: () => gridGraph(grid),
        structure: () => describeGrid(grid),
        positions: () => gridPositions(grid),
      };
    },
  };
}

/** Steps a chain, first giving it the edges that the step has. */
function stepper(chain: EventChain, drawn: DrawnGraph, experiment: Experiment, index: number): Chain["step"] {
  const { distancing, replay, seed } = experiment;
  let step = 0;
  let remaining: Graph | undefined;
  return () => {
    step++;
    if (distancing && (step === distancing.from || step === distancing.to + 1)) {
      remaining = remaining ? undefined : removeEdges(drawn, distancing, randomStream(seed, index, DISTANCING_STREAM));
      if (!replay) chain.changeGraph(remaining ?? drawn.graph);
    }
    if (replay) chain.meet(contactsInStep(replay, step, remaining));
    return chain.step();
  };
}

function graphRuns(experiment: Experiment): RunMaker {
  const { plan, steps, runs, seed, redraw, replay } = experiment;
  const draw = (index: number): DrawnGraph => drawGraph(plan, randomStream(seed, index, GRAPH_STREAM));
  const fixed = redraw ? undefined : draw(0);
  const noEdges = replay && buildGraph({ nodes: plan.nodes, ends: new Int32Array(0) });
  let chain = fixed && new EventChain(fixed.graph, steps, experiment);
  const gains = fixed && !fixed.graph.weights && !replay && plan.nodes * steps * runs >= WORTH_ASSEMBLING.events;
  return {
    accelerate: async () => gains && chain?.accelerate(),
    start(index) {
      const drawn = fixed ?? draw(index);
      const { graph } = drawn;
      const { cases, immune, random, first } = drawStart(experiment, index, (node) => neighboursOf(graph, node));
      const started = (chain ??= new EventChain(graph, steps, experiment));
      started.start(noEdges ?? graph, cases, random, immune);
      return {
        first,
        step: stepper(started, drawn, experiment, index),
        states: () => started.states(),
        graph: () => graph,
        structure: () => (plan.graph === "grid" && !plan.longEdges ? describeGrid(plan) : describeGraph(graph)),
        positions: () => (plan.graph === "grid" ? gridPositions(plan) : (drawn.positions ?? layOut(graph))),
      };
    },
  };
}

/** Bit-planes serve a plain grid with a small neighbourhood. Everything else is run by events. */
export function usesBitPlanes({ plan, distancing }: Experiment): boolean {
  return plan.graph === "grid" && !plan.longEdges && !distancing && gridOffsets(plan).length <= MOST_NEIGHBOURS;
}

export function prepareRuns(experiment: Experiment): RunMaker {
  const { plan } = experiment;
  return plan.graph === "grid" && usesBitPlanes(experiment) ? gridRuns(plan, experiment) : graphRuns(experiment);
}
