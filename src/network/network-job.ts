import type { Job } from "../numerics/jobs.ts";
import { recordStep } from "./chain/chain.ts";
import type { RunCounts } from "./ensemble.ts";
import type { Experiment } from "./experiment.ts";
import { logMoments, type LogMoments } from "./exponents.ts";
import { prepareRuns, type Run } from "./runs.ts";
import { takeSnapshots, type Snapshots } from "./snapshots.ts";
import type { GraphStructure } from "./structure.ts";

/** Each task is the number of a batch of consecutive runs. */
export interface BatchedExperiment extends Experiment {
  batchRuns: number;
  snapshots: number[];
}

/** Batch 0 also describes the first run's graph, and pictures that run at the `snapshots` steps. */
export interface BatchResult {
  /** Read with `countsOfRun`. */
  counts: Int32Array;
  moments: LogMoments[];
  structure?: GraphStructure;
  snapshots?: Snapshots;
}

const SERIES = 4;

/** One run's part of a batch's counts. */
export function countsOfRun(counts: Int32Array, steps: number, run: number): RunCounts {
  const series = (index: number): Int32Array =>
    counts.subarray((SERIES * run + index) * (steps + 1), (SERIES * run + index + 1) * (steps + 1));
  return { S: series(0), I: series(1), R: series(2), newInfections: series(3) };
}

function play(run: Run, counts: RunCounts): void {
  counts.S[0] = run.first.S;
  counts.I[0] = run.first.I;
  counts.R[0] = run.first.R;
  for (let step = 1; step < counts.S.length; step++) recordStep(counts, step, run.step());
}

export const networkJob: Job<BatchedExperiment, number, BatchResult> = {
  name: "network",
  supersedes: (experiment) =>
    experiment.firstCases.atLeastOne && {
      ...experiment,
      firstCases: { ...experiment.firstCases, atLeastOne: undefined },
    },
  prepare(experiment) {
    const { plan, steps, lag, batchRuns, snapshots } = experiment;
    const maker = prepareRuns(experiment);
    let accelerated: Promise<unknown> | undefined;
    return async (batch) => {
      const first = batch * batchRuns;
      const runs = Math.min(batchRuns, experiment.runs - first);
      await (accelerated ??= maker.accelerate?.());
      const result: BatchResult = { counts: new Int32Array(SERIES * runs * (steps + 1)), moments: [] };
      for (let index = 0; index < runs; index++) {
        const run = maker.start(first + index);
        const counts = countsOfRun(result.counts, steps, index);
        play(run, counts);
        result.moments.push(logMoments(counts.S, counts.I, counts.newInfections, lag));
        if (first + index === 0) result.structure = run.structure();
      }
      if (first === 0 && snapshots.length > 0) result.snapshots = takeSnapshots(maker.start(0), plan, snapshots);
      return result;
    };
  },
};
