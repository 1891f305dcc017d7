// Which of a run of numbers and its rises looks more like counts of new cases: those scatter about a smooth course.
import { sum } from "../../numerics/statistics.ts";
import { asCount, CountFilter } from "../count-filter.ts";
import { scaleOf } from "../count-scale.ts";

/** On the log scale: the scatter of counts beyond Poisson's, and the change in their growth from one row to the next. */
const SCATTERS = [0.03, 0.06, 0.12, 0.25, 0.5, 1];
const BENDS = [0.01, 0.03, 0.08, 0.2];
/** The sd of the first growth, and of a total's first rise about half its first value. */
const [FIRST_GROWTH, FIRST_RISE] = [0.3, 1.2];
/** The chance that a running total is corrected downwards in a row. */
const CORRECTION = 0.02;
const [MOST_ROWS, MOST_RUNS] = [60, 20];

/** The log-likelihood of counts that start near `start`, averaged over how rough they may be. */
function asNewCounts(values: number[], start: number, startVariance: (scatter: number) => number): number {
  const counts = values.map((value) => asCount(value, 0));
  const logs = SCATTERS.flatMap((scatter) =>
    BENDS.map((bend) => {
      const filter = new CountFilter(Math.log(start), bend ** 2, scatter ** 2);
      [filter.levelVariance, filter.slopeVariance] = [startVariance(scatter), FIRST_GROWTH ** 2];
      for (const count of counts) filter.take(count);
      return filter.logLikelihood;
    }),
  );
  const best = Math.max(...logs);
  const corrections = sum(values.map((value) => (value < 0 ? Math.log(CORRECTION / (1 - value)) : 0)));
  return best + Math.log(sum(logs.map((log) => Math.exp(log - best)))) + corrections;
}

function logOddsInRun(run: number[]): number {
  const opening = run.findIndex((value) => value > 0);
  const scale = scaleOf(run);
  const [first, ...rest] = run
    .slice(opening)
    .slice(-MOST_ROWS)
    .map((value) => scale * value);
  if (!(first > 0)) return 0;
  const rises = rest.map((value, row) => value - (rest[row - 1] ?? first));
  return (
    asNewCounts(rises, first / 2, () => FIRST_RISE ** 2) -
    asNewCounts(rest, first, (scatter) => scatter ** 2 + 1 / first)
  );
}

/**
 * The log of the Bayes factor for a running total against new counts. A count that is high by chance is followed by a
 * small rise, whereas a total keeps all that it gains; and new counts that level off would sometimes fall.
 */
export function logOddsOfTotal(runs: number[][]): number {
  return sum(
    runs
      .filter((run) => run.some((value) => value > 0))
      .slice(0, MOST_RUNS)
      .map(logOddsInRun),
  );
}
