import { checkNumber } from "../errors/checks.ts";
import { messagesOf } from "../errors/notice.ts";
import { recordStep } from "./chain/chain.ts";
import type { ByState } from "./ensemble.ts";
import { planExperiment } from "./experiment.ts";
import { listEdges, type Positions } from "./graph.ts";
import type { NetworkOptions, NetworkSettings } from "./options.ts";
import { prepareRuns } from "./runs.ts";

/** One run, advanced by its caller. */
export interface LiveNetworkRun {
  settings: NetworkSettings;
  nodes: number;
  /** The counts so far, from step 0. They grow as the run advances. */
  counts: ByState & { newInfections: number[] };
  /** Makes one step. After `settings.steps` of them it does nothing, and returns false. */
  advance(): boolean;
  /** Each node's state now: 0 susceptible, 1 infected, 2 recovered or immune. */
  states(): Uint8Array;
  /** Where to draw each node, in arbitrary units. A graph with no geometry is laid out afresh on each call. */
  positions(): Positions;
  /** Edge e joins the nodes at places 2e and 2e + 1. Distancing and replay do not change this list. */
  edges(): Int32Array;
  warnings: string[];
}

/**
 * Starts one run to watch step by step. It is run number `index` of `simulateNetwork` with the same options and seed.
 *
 * @example const run = startNetworkRun({ graph: "mixture", nodes: 2000 }); while (run.advance()) draw(run.states());
 */
export function startNetworkRun(options: NetworkOptions = {}, index = 0): LiveNetworkRun {
  const { experiment, settings, concerns } = planExperiment(options);
  const run = prepareRuns(experiment).start(checkNumber("The run's index", index, { min: 0, whole: true }));
  const { nodes } = experiment.plan;
  const counts = { S: [run.first.S], I: [run.first.I], R: [run.first.R], newInfections: [0] };
  return {
    settings,
    nodes,
    counts,
    advance() {
      if (counts.S.length > experiment.steps) return false;
      recordStep(counts, counts.S.length, run.step());
      return true;
    },
    states: run.states,
    positions: run.positions,
    edges: () => listEdges(run.graph()).ends,
    warnings: messagesOf(concerns),
  };
}
