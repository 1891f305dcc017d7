import type { Measured } from "../../model/measures/add-measures.ts";
import type { Model } from "../../model/model.ts";
import type { Values } from "../../model/parameters.ts";
import type { Job } from "../../numerics/jobs.ts";
import { contactScaleFor } from "../../solve/with-groups.ts";
import { SolveError } from "../../solve/solve-error.ts";
import { type Frame, gaugesOf, type Run, runVariant, strainOf, type Variant } from "./run.ts";
import { leastEffort } from "./search.ts";

/** A scenario whose strength and times are parameters. */
export interface Dialled extends Variant, Pick<Measured, "dial"> {
  greatestStrength: number;
  /** When its first measure starts, as written. */
  start: number;
  /** The earliest start that is tried. */
  earliest: number;
}

/** Everything that is run for one model. */
export interface Plan {
  frame: Frame;
  /** The baseline first. */
  variants: Variant[];
  find?: "weakest" | "latest";
  /** For each variant that is searched. */
  dialled: (Dialled | undefined)[];
  /** The model without age groups, where the scale of contacts depends on the values drawn. */
  undivided?: Model;
}

/** A search's answer for one set of values. `value` is a strength, or a start in the model's time. */
export interface Found {
  outcome: "found" | "unneeded" | "impossible";
  value: number | null;
  failsAgainAt: number | null;
  peak: number;
  /** The run at `value`, for the best values alone. */
  run?: Run;
}

/** Every scenario at one set of values. */
export interface Paired {
  runs: Run[];
  limits: (Found | null)[];
}

/** When a run first passes any capacity, after the end too. */
function firstOverIn(run: Run, frame: Frame): number {
  const times = gaugesOf(run).flatMap(({ firstOver, timeOverCapacity, later }) =>
    timeOverCapacity > 0 ? firstOver : (later?.firstOver ?? []),
  );
  return times.length > 0 ? Math.min(...times) : frame.until;
}

function search({ frame, find }: Plan, dialled: Dialled, given: Values, baseline: Run, thorough: boolean): Found {
  const nothing = { value: null, failsAgainAt: null };
  if (strainOf(baseline, frame) <= 1) return { ...nothing, outcome: "unneeded", peak: baseline.peak };
  const { dial, greatestStrength, start, earliest } = dialled;
  const latest = Math.max(earliest, firstOverIn(baseline, frame));
  // Over a wide range the scan is finer at its weak end. No start after the baseline has passed the capacity can help.
  const valueAt = (effort: number): number =>
    find === "weakest"
      ? greatestStrength * effort ** (greatestStrength > 4 ? 2 : 1)
      : latest - effort * (latest - earliest);
  const runAt = (effort: number): Run => {
    const delay = find === "weakest" ? 0 : valueAt(effort) - start;
    const dials = find === "weakest" ? { [dial.strength]: valueAt(effort) } : { [dial.delay]: delay };
    const horizon = (frame.horizon ?? frame.until) + Math.max(0, delay);
    return runVariant(dialled, { ...given, ...dials }, { ...frame, times: [], horizon });
  };
  const { effort, holds, failsAgainAt } = leastEffort((tried) => strainOf(runAt(tried), frame), thorough);
  const run = runAt(effort);
  const peak = Math.max(run.peak, run.later?.peak ?? run.peak);
  if (!holds) return { ...nothing, outcome: "impossible", peak };
  return {
    outcome: "found",
    value: valueAt(effort),
    failsAgainAt: failsAgainAt === null ? null : valueAt(failsAgainAt),
    peak,
    run: thorough ? run : undefined,
  };
}

export function runPaired(plan: Plan, values: Values, thorough: boolean): Paired {
  const { variants, dialled, frame, undivided } = plan;
  const { model } = variants[0];
  const scale = undivided ? contactScaleFor(undivided, model, values) : null;
  const given = scale !== null && model.strata ? { ...values, [model.strata.scale]: scale } : values;
  const runs = variants.map((variant) => runVariant(variant, given, { ...frame, seeksPeaks: thorough }));
  return { runs, limits: dialled.map((own) => (own ? search(plan, own, given, runs[0], thorough) : null)) };
}

/** One draw of one model's parameters. One that cannot be solved gives null. */
export const scenarioJob: Job<Plan[], { plan: number; values: Values }, Paired | null> = {
  name: "scenario",
  // Runs that stopped at the end took a peak that was only put off for one within capacity.
  supersedes: (plans) =>
    plans[0].frame.horizon === undefined
      ? undefined
      : plans.map((plan) => ({ ...plan, frame: { ...plan.frame, horizon: undefined } })),
  isRebuilt: (plans) => plans[0].variants[0].model.strata !== undefined,
  prepare:
    (plans) =>
    ({ plan, values }) => {
      try {
        return runPaired(plans[plan], values, false);
      } catch (error) {
        if (error instanceof SolveError) return null;
        throw error;
      }
    },
};
