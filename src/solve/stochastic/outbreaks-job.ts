import type { Model } from "../../model/model.ts";
import type { Job } from "../../numerics/jobs.ts";
import { randomStream } from "../../numerics/random.ts";
import { prepareProcess, type ProcessOptions } from "./prepare-process.ts";
import type { Realization } from "./recorder.ts";

export interface Ensemble {
  model: Model;
  options: ProcessOptions;
  times: number[];
  seed: number;
}

/** A task is a range of runs. Each run has its own random stream, so how they are grouped changes nothing. */
export const outbreaksJob: Job<Ensemble, { first: number; count: number }, Realization[]> = {
  name: "outbreaks",
  isRebuilt: ({ model }) => model.strata !== undefined,
  prepare({ model, options, times, seed }) {
    const { run } = prepareProcess(model, options);
    return ({ first, count }) =>
      Array.from({ length: count }, (_, index) => run(randomStream(seed, first + index), times));
  },
};
