// Where a filter has collapsed, why, and what to do.
import { InputError } from "../../errors/input-error.ts";
import { notice, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { formatNumber, formatRoughly } from "../../errors/wording.ts";
import { randomStream } from "../../numerics/random.ts";
import { writeTime } from "../../observe/clock.ts";
import { problemOf, type Subject } from "../sample/sample-job.ts";
import type { Problem } from "../target/problem.ts";
import type { Filtered } from "./filter.ts";
import { foresee, traceFor } from "./histories.ts";
import { filterOf, streamOf, type Trial } from "./tasks.ts";

/** How many free runs are set against the value at which a filter collapsed. */
const SHOWN_RUNS = 200;

export const momentOf = ({ data }: Problem, elapsed: number): string | number =>
  writeTime(data.origin + elapsed, data.dated);

/** Runs the filter again, and says what went wrong at a stop: by default, the narrowest. */
function diagnose(
  subject: Subject,
  trial: Trial,
  at?: number,
): { found: Filtered; time: string | number; why: string } {
  const problem = problemOf(subject);
  const filter = filterOf(problem);
  const trace = traceFor(filter, SHOWN_RUNS, randomStream(subject.options.seed));
  const found = filter.run(trial.point, trial.effort, streamOf(subject.options.seed, trial), -Infinity, trace);
  const narrowest = at !== undefined && at < trace.outset.length ? at : found.narrowest;
  const stop = filter.stops[narrowest];
  const time = momentOf(problem, stop.elapsed);
  if (found.failure && found.failure !== "collapsed") return { found, time, why: "" };
  const signals = Array.from({ length: SHOWN_RUNS }, (_, place) => foresee(filter, trace, narrowest, place));
  const { streams } = problem.data;
  const ranges = stop.data.map(({ stream, chance: { value } }, index) => {
    const share = problem.reportingAt(trial.point, stream);
    const own = signals.map((all) => all[index]).sort((a, b) => a - b);
    const [least, most] = [share * own[0], share * own[own.length - 1]];
    const label = streams.length > 1 ? ` for ${streams[stream].series.name ?? `series ${stream + 1}`}` : "";
    return { value, least, most, label, miss: Math.max(least - value, value - most) / Math.sqrt(1 + value) };
  });
  const [worst] = ranges.sort((a, b) => b.miss - a.miss);
  const looser = streams.some(({ noiseName }) => noiseName === "binomial" || noiseName === "poisson")
    ? `, allow for more noise with ${option("noise", "negative-binomial")}`
    : "";
  const why =
    worst && worst.miss > 0
      ? `the data have ${formatNumber(worst.value)}${worst.label} there, but the model's runs gave ` +
        `${worst.least === worst.most ? "" : `${formatRoughly(worst.least)} to `}${formatRoughly(worst.most)}. ` +
        `Check that value, the population and what is set${looser}, or try another model.`
      : ranges.length > 1
        ? `hardly any run matches all the series at once. Raise ${option("particles")}${looser}, or fit fewer series.`
        : stop.goesOn && !(worst?.value > 0)
          ? `the model's runs had died out by then, but the data have later cases. Check the periods that are set, fit a model with cases from outside, or fit one outbreak at a time with ${option("from")} and ${option("to")}.`
          : `hardly any run matches the value there so closely. Raise ${option("particles")}${looser}, or try another model.`;
  return { found, time, why };
}

/** Why a filter gave no likelihood. */
export function collapseError(subject: Subject, trial: Trial): InputError {
  const { found, time, why } = diagnose(subject, trial);
  if (typeof found.failure === "object") return new InputError(found.failure.unsolvable);
  if (found.failure === "abandoned")
    return new InputError(
      `Runs of ${subject.model.name} are too large for a particle filter: it gave up at ${time}, after some ${formatRoughly(found.events, 1)} events in each. ` +
        `Check the population and what is set, or use ${option("method", "bootstrap")}, which allows for chance at any size.`,
    );
  const where = trial.point.length > 0 ? "for every set of values tried, at the latest at" : "at";
  return new InputError(
    `The particle filter collapsed ${where} ${time}, so ${subject.model.name} has no likelihood: ${why}`,
  );
}

/** For a filter that got through a stop on a few particles. */
export function collapseConcern(subject: Subject, trial: Trial, stop: number, effective: number): Notice {
  const { time, why } = diagnose(subject, trial, stop);
  const left =
    effective < 1 ? "often no particle was left" : `only about ${formatRoughly(effective, 1)} of its particles counted`;
  const message = `The particle filter collapsed at ${time}, where ${left}, so the likelihood may be far too low and the rest unreliable: ${why}`;
  return notice("sampling", "filter-collapsed", message, { time, effective });
}
