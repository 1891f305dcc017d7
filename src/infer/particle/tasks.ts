// The pieces of a particle fit that can run on any thread.
import type { Random } from "../../numerics/random.ts";
import { type Leg, runLeg } from "../../numerics/sampling/metropolis.ts";
import { type CoordinatePrior, logPrior } from "../target/coordinate-prior.ts";
import type { Problem } from "../target/problem.ts";
import { type Effort, Filter, type Filtered } from "./filter.ts";
import { drawHistories, type History, traceFor } from "./histories.ts";

/** A filter that is asked for histories and collapses is tried again this often, with twice the particles each time. */
const RETRIES = 6;

/** One run of the filter. Those at one point differ by their `repeat`, which is 0 in a chain. */
export interface Trial {
  point: number[];
  effort: Effort;
  repeat: number;
  floor?: number;
}

export interface ParticleKinds {
  filters: [Trial[], Filtered[]];
  /** `abandoned` counts the proposals whose outbreaks were too large to follow. */
  noisyLeg: [{ leg: Leg; effort: Effort }, ReturnType<typeof runLeg> & { abandoned: number }];
  histories: [(Trial & { count: number; detailed: number })[], History[][]];
}

type Workers = {
  [Kind in keyof ParticleKinds]: (input: ParticleKinds[Kind][0], random: Random) => ParticleKinds[Kind][1];
};

/** An effort with other particles, and room for their cost. */
export const scaled = (effort: Effort, particles: number): Effort => ({
  ...effort,
  particles,
  mostCost: effort.mostCost * Math.max(1, particles / effort.particles),
});

const filters = new WeakMap<Problem, Filter>();

export function filterOf(problem: Problem): Filter {
  const filter = filters.get(problem) ?? new Filter(problem);
  filters.set(problem, filter);
  return filter;
}

/**
 * A filter's random numbers follow from the bits of its point. No chain proposes a point twice, so each estimate is
 * fresh; and the very particles that a chain accepted can be made again, to draw a history from.
 */
export function streamOf(seed: number, { point, effort, repeat }: Trial): [number, ...number[]] {
  const bytes = new DataView(new ArrayBuffer(8));
  const words = point.flatMap((coordinate) => {
    // JSON has no −0.
    bytes.setFloat64(0, coordinate + 0);
    return [bytes.getInt32(0), bytes.getInt32(4)];
  });
  return [seed, repeat, effort.particles, ...words];
}

export function particleWorkers(problem: Problem, priors: () => CoordinatePrior[], seed: number): Workers {
  const run = (trial: Trial): Filtered =>
    filterOf(problem).run(trial.point, trial.effort, streamOf(seed, trial), trial.floor);
  return {
    filters: (trials) => trials.map(run),
    noisyLeg({ leg, effort }, random) {
      const priorAt = logPrior(priors());
      let abandoned = 0;
      const heightAt = (point: number[], floor = -Infinity): number => {
        const prior = priorAt(point);
        if (prior === -Infinity) return prior;
        const { logLikelihood, failure } = run({ point, effort, repeat: 0, floor: floor - prior });
        if (failure === "abandoned") abandoned++;
        return prior + (logLikelihood ?? -Infinity);
      };
      return { ...runLeg(heightAt, leg, random), abandoned };
    },
    histories: (requests, random) =>
      requests.map((request) => {
        const filter = filterOf(problem);
        for (let retry = 0, { effort } = request; retry <= RETRIES; retry++) {
          const trace = traceFor(filter, request.detailed, random);
          const { failure } = filter.run(
            request.point,
            effort,
            streamOf(seed, { ...request, effort }),
            -Infinity,
            trace,
          );
          if (!failure) return drawHistories(filter, request.point, trace, request.count, random);
          effort = scaled({ ...effort, mostEvents: 2 * effort.mostEvents }, 2 * effort.particles);
        }
        return [];
      }),
  };
}
