import { messagesOf, type Notice } from "../errors/notice.ts";
import { indexTasks, streamJob, type RunControl } from "../numerics/jobs.ts";
import { Ensemble, type ByState, type EnsembleResult } from "./ensemble.ts";
import type { NetworkEquations } from "./equations.ts";
import { planExperiment, type Experiment } from "./experiment.ts";
import { ExponentSummary, fitsAlong, type MeanRunFits, type NetworkExponents } from "./exponent-summary.ts";
import { fitIncidence, type ByVariant, type IncidenceFit } from "./exponents.ts";
import { leavesRunEmpty, type FirstCases } from "./first-cases.ts";
import type { Dropped } from "./graph.ts";
import { countsOfRun, networkJob, type BatchResult } from "./network-job.ts";
import type { NetworkOptions, NetworkSettings } from "./options.ts";
import { noteRedraws, warnAboutBias, warnAboutRuns } from "./run-warnings.ts";
import { usesBitPlanes } from "./runs.ts";
import { snapshotSteps, type Snapshots } from "./snapshots.ts";
import type { GraphStructure } from "./structure.ts";

/** Node-steps in a batch: about 20 ms, long enough to pay for a message and short enough to interrupt. */
const BATCH_WORK = { bitPlanes: 1e8, events: 1e7, redrawn: 2e6 };
/** On a tiny graph a step costs about as much as this many nodes. */
const STEP_OVERHEAD = 500;
/** Looking through more runs' first cases than this would delay the start by seconds. */
const MOST_RUNS_FORESEEN = 1e6;

export interface KeptRun extends ByState {
  /** 0 at step 0. */
  newInfections: number[];
  /** Steps that entered the regressions. */
  n: number;
  fits: ByVariant<IncidenceFit> | null;
}

/** Where each run draws its own graph, the structure is that of the first. */
export interface NetworkResult extends GraphStructure, EnsembleResult {
  settings: NetworkSettings;
  seed: number;
  /** For a read graph: what was left out, and how the file was understood. */
  dropped: Dropped | null;
  decisions: string[];
  exponents: NetworkExponents | null;
  /** What each regression, with its mean coefficients, expects along the mean run. */
  meanRunFits: MeanRunFits | null;
  /** Null if not asked for, or if there are no exponents. */
  equations: NetworkEquations | null;
  keptRuns: KeptRun[];
  snapshots: Snapshots | null;
  /** `warnings` holds their messages. */
  concerns: Notice[];
  warnings: string[];
}

function runsInBatch(experiment: Experiment): number {
  const { plan, steps, redraw } = experiment;
  const work = BATCH_WORK[usesBitPlanes(experiment) ? "bitPlanes" : redraw ? "redrawn" : "events"];
  return Math.ceil(work / ((plan.nodes + STEP_OVERHEAD) * Math.max(steps, 20)));
}

/** A rule that changes no run is left out, so that the job shares its checkpoints with the job that lacks it. */
function firstCasesInEffect({ firstCases, immunity, plan, seed, runs }: Experiment): FirstCases {
  if (!firstCases.atLeastOne || runs > MOST_RUNS_FORESEEN) return firstCases;
  const places = plan.nodes - (immunity?.named.length ?? 0);
  return leavesRunEmpty(firstCases, places, seed, runs) ? firstCases : { ...firstCases, atLeastOne: undefined };
}

/**
 * Runs the epidemic of Taghvaei et al. (2020) many times on a contact graph, and fits each run's incidence exponents.
 * Run i depends only on the seed and i, so the result is the same however the work is shared out.
 *
 * @example (await simulateNetwork({ graph: "grid", side: 100, waning: 0.01, seed: 1 })).exponents.gamma.mean; // ≈ 0.66
 */
export async function simulateNetwork(options: NetworkOptions = {}, control?: RunControl): Promise<NetworkResult> {
  const { experiment, settings, concerns: planned } = planExperiment(options);
  const { steps, runs, seed } = experiment;
  const batchRuns = runsInBatch(experiment);
  const snapshots = snapshotSteps(options.snapshots, steps);
  const shared = { ...experiment, firstCases: firstCasesInEffect(experiment), batchRuns, snapshots };
  const batches = indexTasks(Math.ceil(runs / batchRuns));
  const ensemble = new Ensemble(steps, runs);
  const summary = new ExponentSummary();
  const keptRuns: KeptRun[] = [];
  let first: BatchResult | undefined;
  const starts = { unseeded: 0, crowded: 0 };
  const onProgress = (done: number): void => control?.onProgress?.(Math.min(runs, done * batchRuns), runs);
  for await (const batch of streamJob(networkJob, shared, batches, { ...control, onProgress })) {
    first ??= batch;
    batch.moments.forEach((moments, index) => {
      const counts = countsOfRun(batch.counts, steps, index);
      const fits = fitIncidence(moments);
      ensemble.add(counts);
      summary.add(moments, fits);
      if (counts.I[0] === 0) starts.unseeded++;
      if (counts.R[0] < (experiment.immunity?.count ?? 0)) starts.crowded++;
      if (keptRuns.length === settings.keepRuns) return;
      const { S, I, R, newInfections } = counts;
      keptRuns.push({ S: [...S], I: [...I], R: [...R], newInfections: [...newInfections], n: moments.days, fits });
    });
  }
  if (!first?.structure) throw new Error("The first batch of runs did not describe its graph.");
  const read = typeof options.graph === "object" ? options.graph : undefined;
  const fitted = summary.finish();
  const course = ensemble.finish();
  const solved =
    fitted.exponents && options.equations !== false
      ? (await import("./equations.ts")).solveEquations(experiment, fitted.exponents, course.mean)
      : undefined;
  const concerns = [
    ...planned,
    ...warnAboutRuns(experiment, starts, first.structure),
    ...(options.initialFraction === undefined ? noteRedraws(shared) : []),
    ...fitted.concerns,
    ...(fitted.exponents ? warnAboutBias(fitted.exponents, course.mean.newInfections, first.structure.nodes) : []),
    ...(solved?.concerns ?? []),
  ];
  return {
    ...first.structure,
    settings,
    seed,
    dropped: read?.dropped ?? null,
    decisions: read?.decisions ?? [],
    ...course,
    exponents: fitted.exponents,
    meanRunFits: fitted.exponents && fitsAlong(course.mean, fitted.exponents, experiment.lag),
    equations: solved?.equations ?? null,
    keptRuns,
    snapshots: first.snapshots ?? null,
    concerns,
    warnings: messagesOf(concerns),
  };
}
