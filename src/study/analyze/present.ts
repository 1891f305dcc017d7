// The Rt that an analysis shows. It is the one that `situation` gives for the same options.
import type { Series } from "../../data/series.ts";
import { PERIOD, VARIATION } from "../../infer/drift/generation.ts";
import type { FitOptions } from "../../infer/fit/options.ts";
import type { Fit } from "../../infer/fit/result.ts";
import type { TimingOptions } from "../../infer/rt/timings.ts";
import type { Drift } from "../../infer/drift/result.ts";
import type { Course } from "../../infer/rt/course.ts";
import { isRenewalFit } from "./account.ts";
import { knowsGeneration } from "./quoting.ts";

/** A generation time that the user gave through the account's parameters. In SIR and SEIR, each stage is exponential. */
function generationIn(account: Fit): Pick<TimingOptions, "generationTime" | "generationSd"> {
  const mean = knowsGeneration(account) ? account.outcomes?.generationTime?.estimate : undefined;
  if (mean === undefined || !account.drift) return {};
  const valueOf = (name: string): number | undefined => account.fixed[name] ?? account.parameters[name]?.estimate;
  const period = valueOf(PERIOD) ?? mean;
  const sd = isRenewalFit(account) ? mean * (valueOf(VARIATION) ?? 1) : Math.hypot(period, mean - period);
  return { generationTime: mean, generationSd: sd };
}

/** `options` are the account's, before a disease's defaults are filled in. */
export function timingOptionsOf(options: FitOptions, account: Fit): TimingOptions {
  const { generationTime, generationSd, disease, delay, set = {} } = options;
  const isGiven = (generationTime ?? disease) !== undefined && !(PERIOD in set) && !(VARIATION in set);
  return { ...(isGiven ? { generationTime, generationSd } : generationIn(account)), disease, delay: delay?.[0] };
}

/** A path of Rt, and how many of its times the reports inform. */
export type RtPath = Pick<Drift, "time" | "informed" | "rt">;

/** The course's Rt where the series allows one, and else the account's own. */
export function shownRt(course: Partial<Course> | null, { drift }: Fit): RtPath | undefined {
  const { rt = [], latest } = course ?? {};
  if (!latest) return drift?.rt ? drift : undefined;
  const column = (key: "estimate" | "lower" | "upper"): number[] => rt.map((day) => day[key]);
  return {
    time: rt.map(({ date }) => date) as Series["time"],
    informed: rt.findIndex(({ date }) => date === latest.date) + 1,
    rt: { estimate: column("estimate"), lower: column("lower"), upper: column("upper") },
  };
}
