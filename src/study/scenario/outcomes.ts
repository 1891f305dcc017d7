// From paired runs to estimates. A difference is taken within each draw, where most of the uncertainty cancels.
import type { Measure } from "../../model/measures/measure.ts";
import { resolveParameters } from "../../model/parameters.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import { mean, quantileOfSorted } from "../../numerics/statistics.ts";
import type { Quantities } from "./quantities.ts";
import type { ScenarioCapacity, ScenarioCurve, ScenarioLevel, ScenarioLimit, ScenarioOutcome } from "./result.ts";
import { type Gauged, gaugesOf, isWithin, type Run, strainOf } from "./run.ts";
import type { Found, Paired, Plan } from "./scenario-job.ts";
import { amountAtStrength } from "./search.ts";
import type { Subject } from "./subjects.ts";

export const TAIL = 0.025;

/** The runs of one model: at its best values, and at each draw. */
export interface Evidence {
  subject: Subject;
  plan: Plan;
  best: Paired;
  draws: Paired[];
}

/** Anything that was worked out at the best values, and at each draw. */
type Drawn<Result> = Pick<Evidence, "subject"> & { best: Result; draws: Result[] };

function estimateOf<Result>({ subject, best, draws }: Drawn<Result>, read: (result: Result) => number): Estimate {
  const estimate = read(best);
  if (draws.length === 0) return { estimate, lower: null, upper: null };
  const sorted = Float64Array.from(draws, read).sort();
  const tail = subject.spansRegion ? 0 : TAIL;
  const [lower, upper] = [tail, 1 - tail].map((level) => quantileOfSorted(sorted, level));
  return { estimate, lower: Number.isFinite(lower) ? lower : null, upper: Number.isFinite(upper) ? upper : null };
}

export function curveOf<Result>(drawn: Drawn<Result>, read: (result: Result) => number[]): ScenarioCurve {
  const [best, draws] = [read(drawn.best), drawn.draws.map(read)];
  const points = best.map((_, row) => estimateOf({ subject: drawn.subject, best, draws }, (curve) => curve[row]));
  const band = (end: "lower" | "upper"): number[] => points.flatMap((point) => point[end] ?? []);
  return { estimate: best, lower: band("lower"), upper: band("upper") };
}

const chanceOf = <Result>({ subject, draws }: Drawn<Result>, holds: (result: Result) => boolean): number | null =>
  draws.length > 0 && !subject.spansRegion ? mean(draws.map((result) => Number(holds(result)))) : null;

/** The baseline's value less the scenario's. What is within the solver's own error is no difference. */
function averted(baseline: Run, run: Run, read: (run: Run) => number): number {
  const [before, after] = [read(baseline), read(run)];
  return Math.abs(before - after) <= 2 * run.tolerance * Math.abs(before) ? 0 : before - after;
}

function limitOf(evidence: Evidence, index: number, measures: readonly Measure[]): ScenarioLimit | null {
  const { subject, plan, best } = evidence;
  const found = best.limits[index];
  if (!found) return null;
  const { outcome, value, failsAgainAt, peak } = found;
  const weakest = plan.find === "weakest";
  const shift = weakest ? 0 : subject.clock.offset;
  const beyond = { unneeded: weakest ? 0 : Infinity, impossible: weakest ? Infinity : -Infinity, found: NaN };
  const read = ({ limits }: Paired): number => {
    const own = limits[index] as Found;
    return (own.value ?? beyond[own.outcome]) + shift;
  };
  const usual = resolveParameters(subject.model, subject.values);
  return {
    outcome,
    value: value === null ? null : estimateOf(evidence, read),
    failsAgainAt: failsAgainAt === null ? null : failsAgainAt + shift,
    amounts:
      weakest && value !== null
        ? measures.map((measure) => amountAtStrength(measure, value, usual[measure.change ?? ""]))
        : [],
    peak,
  };
}

function capacityOf(gauge: Drawn<Gauged>, capacity: number): ScenarioCapacity {
  const { best, subject } = gauge;
  const firstOver = (own: Gauged): number =>
    (own.peak > capacity ? own.firstOver : (own.later?.firstOver ?? Infinity)) + subject.clock.offset;
  const isPassed = firstOver(best) < Infinity;
  return {
    capacity,
    verdict: best.peak > capacity ? "over" : isPassed ? "put-off" : isWithin(best, capacity) ? "within" : "unsettled",
    chanceWithin: chanceOf(gauge, (own) => isWithin(own, capacity)),
    firstOver: isPassed ? estimateOf(gauge, firstOver) : null,
    timeOver: estimateOf(gauge, ({ timeOverCapacity }) => timeOverCapacity),
  };
}

function levelsOf({ subject, best, draws }: Evidence, index: number, gauges: Quantities["gauges"]): ScenarioLevel[] {
  const drawn = gauges.map((gauge, place) => {
    const read = ({ runs }: Paired): Gauged => gaugesOf(runs[index])[place];
    return { ...gauge, subject, best: read(best), draws: draws.map(read) };
  });
  return [...new Set(gauges.map(({ name }) => name))].map((name) => {
    const own = drawn.filter((gauge) => gauge.name === name);
    const [first] = own;
    const later = own.flatMap(({ best }) => best.later?.peak ?? []);
    return {
      name,
      label: first.label,
      assumed: first.assumed,
      peak: estimateOf(first, ({ peak }) => peak),
      peakTime: estimateOf(first, ({ peakTime }) => peakTime + subject.clock.offset),
      laterPeak: later.length > 0 ? Math.max(...later) : null,
      capacities: own.flatMap((gauge) => (gauge.capacity === undefined ? [] : capacityOf(gauge, gauge.capacity))),
      curve: curveOf(first, ({ curve }) => curve),
    };
  });
}

/** Far below the peak, a rise may be the solver's own error. */
export const isStillRising = ({ rising, last, peak, tolerance }: Run): boolean =>
  rising && last > (tolerance * peak) / 10;

export function outcomeOf(
  evidence: Evidence,
  { gauges, totals }: Quantities,
  index: number,
  { name, measures }: { name: string; measures: readonly Measure[] },
): ScenarioOutcome {
  const { plan, best } = evidence;
  const { frame } = plan;
  const own = (read: (run: Run) => number): Estimate => estimateOf(evidence, ({ runs }) => read(runs[index]));
  const saved = (read: (run: Run) => number): Estimate =>
    estimateOf(evidence, ({ runs }) => averted(runs[0], runs[index], read));
  const levels = levelsOf(evidence, index, gauges);
  const [{ peak, peakTime, curve, capacities }] = levels;
  const isLimited = gauges.some(({ capacity }) => capacity !== undefined);
  const holds = ({ runs }: Paired): boolean => strainOf(runs[index], frame) <= 1;
  const { strata } = plan.variants[0].model;
  const inGroups = (name: string, members: number[]): NonNullable<ScenarioOutcome["strata"]>[number] => {
    const cases = ({ casesByGroup }: Run): number => members.reduce((all, member) => all + casesByGroup[member], 0);
    return { name, cases: own(cases), casesAverted: saved(cases) };
  };
  const along = (dimension: string): NonNullable<ScenarioOutcome["strata"]> =>
    (strata?.margins ?? []).flatMap((margin) =>
      margin.dimension === dimension ? inGroups(margin.name, margin.members) : [],
    );
  return {
    name,
    peak,
    peakTime,
    cases: own(({ cases }) => cases),
    timeOverCapacity: capacities[0]?.timeOver ?? null,
    timeInForce: own(({ timeInForce }) => timeInForce),
    casesAverted: saved(({ cases }) => cases),
    shareAverted:
      best.runs[0].cases > 0
        ? estimateOf(evidence, ({ runs }) => averted(runs[0], runs[index], ({ cases }) => cases) / runs[0].cases || 0)
        : null,
    peakAverted: saved((run) => run.peak),
    timeOverCapacityAverted: frame.capacity === undefined ? null : saved(({ timeOverCapacity }) => timeOverCapacity),
    withinCapacity: isLimited ? holds(best) : null,
    chanceWithinCapacity: isLimited ? chanceOf(evidence, holds) : null,
    limit: limitOf(evidence, index, measures),
    ...(strata && { strata: strata.groups.map(({ name }, place) => inGroups(name, [place])) }),
    ...(strata?.margins.length && {
      strataBy: Object.fromEntries(strata.dimensions.map((name) => [name, along(name)])),
    }),
    curve,
    levels,
    totals: totals.map((quantity, place) => {
      const read = (run: Run): number => run.totals?.[place] ?? NaN;
      return { ...quantity, total: own(read), averted: saved(read) };
    }),
    stillRising: isStillRising(best.runs[index]),
  };
}
