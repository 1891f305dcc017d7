// What the histories of a particle fit say of the outbreak.
import { normalQuantile } from "../../numerics/normal.ts";
import { autocorrelation, mean, quantile, sum, variance } from "../../numerics/statistics.ts";
import { informativeResiduals, runsTest } from "../../observe/residual-checks.ts";
import type { Curve } from "../fit/result.ts";
import { momentOf } from "./collapse.ts";
import type { Filter } from "./filter.ts";
import type { History } from "./histories.ts";
import type { Chance, ParticleFit } from "./result.ts";

const detailsOf = (histories: readonly History[]): NonNullable<History["detail"]>[] =>
  histories.flatMap(({ detail }) => detail ?? []);

/** A value that some draw has, so that the end of a range of counts is a count. */
const ranked = (values: number[], share: number): number =>
  Float64Array.from(values).sort()[Math.round(share * (values.length - 1))];

/**
 * Each series' mean expected values, given all the data. The band and the residuals set each value against what was
 * foreseen from the values before it, since a history that has seen a value is bound to pass near it.
 */
export function curvesFrom({ problem }: Filter, point: readonly number[], histories: readonly History[]): Curve[] {
  const details = detailsOf(histories);
  return problem.data.streams.map(({ series, rows, observed }, stream) => {
    const across = (part: "expected" | "trend" | "foreseen"): number[][] =>
      rows.map((_, row) => details.map((detail) => detail.series[stream][part][row]));
    const byRow = (values: number[]): (number | null)[] => {
      const all = series.values.map((): number | null => null);
      rows.forEach((row, index) => (all[row] = values[index]));
      return all;
    };
    const foreseen = across("foreseen");
    const [lower, upper] = [0.025, 0.975].map((share) => foreseen.map((draws) => Math.max(0, ranked(draws, share))));
    const residuals = foreseen.map((draws, row) => {
      const below = sum(draws.map((draw) => (draw < observed[row] ? 1 : draw === observed[row] ? 0.5 : 0)));
      return normalQuantile((below + 0.5) / (draws.length + 1));
    });
    const informative = informativeResiduals(residuals, observed);
    return {
      observes: problem.observes[stream],
      expected: byRow(across("expected").map(mean)),
      trend: byRow(across("trend").map(mean)),
      lower: byRow(lower),
      upper: byRow(upper),
      residuals: byRow(residuals),
      weekdayFactors: problem.weekdaysAt(point, stream),
      checks: {
        autocorrelation: autocorrelation(informative) || 0,
        inflation: 1,
        ...runsTest(informative),
        coverage: mean(rows.map((_, row) => Number(observed[row] >= lower[row] && observed[row] <= upper[row]))),
      },
    };
  });
}

/** The error comes from the means of `blocks` stretches, since neighbours share a filter or a place in a chain. */
function chanceFrom(values: number[], blocks: number): Chance {
  const size = Math.floor(values.length / blocks);
  const means = Array.from({ length: blocks }, (_, block) => mean(values.slice(block * size, (block + 1) * size)));
  return { probability: mean(values), error: Math.sqrt(variance(means) / blocks) };
}

export function courseFrom(
  { problem, ending, stops }: Filter,
  histories: readonly History[],
  blocks: number,
): Pick<ParticleFit, "lastTime" | "over" | "noMoreInfections" | "course"> {
  const { compartments, isFinal } = ending;
  const details = detailsOf(histories);
  const levels = stops.map((_, at) => details.map(({ infected }) => infected[at]));
  const [overs, quiet] = [histories.map(({ over }) => over), histories.map(({ spreads }) => Number(!spreads))];
  const over = compartments.length > 0 ? { ...chanceFrom(overs, blocks), compartments, isFinal } : null;
  // An outbreak that is over infects nobody, and that part of the chance is known more closely.
  const lasting = histories.map(({ over: own, ended, spreads }) => (isFinal ? own + Number(!ended && !spreads) : 0));
  const noMore = chanceFrom(isFinal ? lasting : quiet, blocks);
  const { prevalence } = problem.model.observe;
  return {
    lastTime: momentOf(problem, problem.data.duration),
    over,
    noMoreInfections: ending.hasImports ? null : { ...noMore, probability: Math.min(1, noMore.probability) },
    course: {
      of: compartments.length > 0 ? compartments : prevalence ? [prevalence] : [],
      time: stops.map(({ elapsed }) => momentOf(problem, elapsed)),
      estimate: levels.map((draws) => quantile(draws, 0.5)),
      lower: levels.map((draws) => ranked(draws, 0.025)),
      upper: levels.map((draws) => ranked(draws, 0.975)),
    },
  };
}
