// The ratio from a series of cases and one of their outcomes. It is averaged over how fast the ratio wanders, how far the
// counts scatter and, unless that is given, the delay.
import { InputError } from "../../errors/input-error.ts";
import { notice, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { countOf, formatNumber, formatPercent } from "../../errors/wording.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import { normalCdf } from "../../numerics/normal.ts";
import { findRoot } from "../../numerics/roots.ts";
import { sum } from "../../numerics/statistics.ts";
import { negativeBinomialNoise } from "../../observe/noise/counts.ts";
import { askForDelay, givenDelayConcerns, seenUnder, type DelayChoice } from "./given-delay.ts";
import { exploreLattice, type Node } from "./lattice.ts";
import type { PairedCounts } from "./paired-counts.ts";
import { describePeriod, periodsOver } from "./periods.ts";
import {
  exposureOf,
  fitPath,
  type Exposure,
  type LogNormal,
  type PathData,
  type PathFit,
  type PathSetting,
} from "./ratio-path.ts";
import type { Finding, Outcome, SeverityRatio } from "./result.ts";

/** The gamma delays tried: means from half a day to 45 days, evenly in their square root, and shapes. */
const meanAt = (index: number): number => (0.7 + 0.12 * index) ** 2;
const MEANS = 51;
/** Only one mean in so many is tried, unless the posterior then covers fewer than this many. */
const [STRIDE, FEWEST_MEANS] = [3, 4];
const SHAPES = [1, 2, 4, 8];
/** The sd of a week's change in the logarithm of the ratio. The first is as good as none. */
const WANDERS = [0.002, 0.03, 0.06, 0.12, 0.24, 0.48];
/** The prior odds of a ratio that does not change. Lower, and mere scatter too often passes for change. */
const STEADY_ODDS = 3;
/**
 * The sd of a week's steady trend in that logarithm, where the delay is estimated. Over one wave a falling ratio looks
 * just like a shorter delay, so the data cannot rule it out.
 */
const TREND = 0.1;
/** The coefficient of variation of the counts, beyond Poisson's. */
const SCATTERS = [0.01, 0.05, 0.09, 0.14, 0.2, 0.28, 0.4, 0.56, 0.8, 1.2, 2];
/** The series show a delay if its 95% interval is no wider than this many days, or this factor. */
const [SHOWN_DAYS, SHOWN_FACTOR] = [10, 2.5];
/** A delay that is not shown does no harm if it moves the ratio by less than this factor. */
const HARMLESS = 1.25;
const FEWEST_EVENTS = 5;
/** An interval wider than this factor says nothing. */
const MEANINGLESS = 10_000;
/** Counts that scatter this far hardly follow the cases, if there are enough to tell. */
const [WILD_SCATTER, TELLING_EVENTS] = [0.56, 30];

/** The `mean` is an index for `meanAt`, and stands for a `cell` of so many. */
interface Setting extends PathSetting {
  mean: number;
  cell: number;
  shape: number;
  isMidway: boolean;
}

type Fit = PathFit & { logPosterior: number; exposure: Exposure; setting: Setting };
type Described = Node<Fit> & ReturnType<PathFit["describe"]>;

/** The median and 95% interval of a mixture of log-normal laws. */
function mixed(nodes: readonly Described[], pick: (node: Described) => LogNormal): Estimate {
  const parts = nodes.map(pick);
  const total = sum(nodes.map(({ weight }) => weight));
  const low = parts.reduce((least, { log, sd }) => Math.min(least, log - 3 * sd), Infinity);
  const high = parts.reduce((most, { log, sd }) => Math.max(most, log + 3 * sd), -Infinity);
  const below = (x: number): number =>
    parts.reduce((all, { log, sd }, i) => all + nodes[i].weight * normalCdf((x - log) / sd), 0) / total;
  const [lower, estimate, upper] = [0.025, 0.5, 0.975].map((share) =>
    Math.exp(findRoot((x) => below(x) - share, low, high, 1e-6)),
  );
  return { estimate, lower, upper };
}

/** The place on the axis of means below which this share of the posterior lies. Each point stands for its whole cell. */
function meanIndex(nodes: readonly Described[], share: number): number {
  const below = (x: number): number =>
    sum(
      nodes.map(
        ({ fit: { setting }, weight }) => weight * Math.min(1, Math.max(0, 0.5 + (x - setting.mean) / setting.cell)),
      ),
    );
  return findRoot((x) => below(x) - share, -0.5, MEANS - 0.5, 1e-6);
}

/** The delay that lines the two series up. It is refused if they do not show it and the ratio depends on it. */
function fittedDelay(
  nodes: readonly Described[],
  outcome: Outcome,
  choice: DelayChoice,
): { delay: SeverityRatio["delay"]; concerns: Notice[] } {
  const places = [0.025, 0.5, 0.975].map((share) => meanIndex(nodes, share));
  const [lower, estimate, upper] = places.map(meanAt);
  const isOpen = places[2] > MEANS - 4;
  const mean = { estimate, lower, upper: isOpen ? null : upper };
  const delay = { law: `gamma(${formatNumber(estimate)}, ${nodes[0].fit.setting.shape})`, given: false, mean };
  const range = `${formatNumber(lower, 2)} to ${formatNumber(upper, 2)} days${isOpen ? " or more" : ""}`;
  if (!isOpen && (upper - lower < SHOWN_DAYS || upper / lower < SHOWN_FACTOR)) {
    const message = `The delay to ${outcome} is the one that best lines up the two series. A change in testing can pass for a shorter or longer one, so give a known delay if there is one.`;
    return { delay, concerns: [notice("assumed", "delay-from-series", message, { outcome, lower, upper })] };
  }
  const ends = [
    nodes.filter(({ fit: { setting } }) => setting.mean - setting.cell / 2 <= places[0]),
    nodes.filter(({ fit: { setting } }) => setting.mean + setting.cell / 2 >= places[2]),
  ];
  const [short, long] = ends.map((end) => mixed(end, ({ overall }) => overall).estimate);
  const unknown = `The two series cannot show the delay to ${outcome}: any mean from ${range} fits`;
  if (Math.max(long / short, short / long) > HARMLESS)
    throw new InputError(
      `${unknown}, and the ratio would be from ${formatPercent(short, 2)} to ${formatPercent(long, 2)}. It takes a rise and a fall in both to show it. ${askForDelay(choice)}`,
    );
  const message = `${unknown}. That hardly moves the overall ratio, and the intervals allow for it.`;
  return { delay, concerns: [notice("not-identified", "delay-not-shown", message, { outcome, lower, upper })] };
}

/** The fits that matter, with their weights. The best comes first. */
function posteriorOf(
  counts: PairedCounts,
  spans: [number, number][],
  data: PathData,
  given: DelayChoice["given"],
): Described[] {
  const [from, to] = spans[spans.length - 1];
  const exposures = new Map<string, Exposure>();
  const fitAt = (setting: Setting, near?: Fit): Fit | null => {
    const { mean, shape, isMidway } = setting;
    const key = [mean, shape, isMidway].join();
    const law = given ? given.law : { law: "gamma", values: [meanAt(mean), shape] };
    const exposure = exposures.get(key) ?? exposureOf(counts, spans, seenUnder(law), isMidway);
    exposures.set(key, exposure);
    const start = near?.point ?? exposure.cases.map(() => Math.log(sum(data.observed) / sum(exposure.seen)));
    const fit = fitPath(exposure, data, setting, start);
    return fit && { ...fit, exposure, setting, logPosterior: fit.logEvidence };
  };
  const explore = (cell: number): Described[] =>
    exploreLattice<Fit>(
      [
        given ? 1 : MEANS / cell,
        given ? 1 : SHAPES.length,
        WANDERS.length,
        SCATTERS.length,
        counts.mayBeMidway ? 2 : 1,
      ],
      ([mean, shape, wander, scatter, midway], near) => {
        const fit = fitAt(
          {
            mean: cell * mean + (cell - 1) / 2,
            cell,
            shape: SHAPES[shape],
            isMidway: midway === 1,
            wander: WANDERS[wander] * Math.sqrt((to - from + 1) / 7),
            trend: given ? 0 : (TREND * (to - from + 1)) / 7,
            dispersion: SCATTERS[scatter] ** -2,
          },
          near,
        );
        if (fit && wander === 0) fit.logPosterior += Math.log(STEADY_ODDS * (WANDERS.length - 1));
        return fit;
      },
    ).map((node) => ({ ...node, ...node.fit.describe() }));
  const coarse = explore(STRIDE);
  if (given || coarse.length === 0) return coarse;
  return meanIndex(coarse, 0.975) - meanIndex(coarse, 0.025) < FEWEST_MEANS * STRIDE ? explore(1) : coarse;
}

/** One outcome's ratio from two series. `column` names the outcomes. */
export function seriesRatio(
  counts: PairedCounts,
  outcome: Outcome,
  column: string,
  choice: DelayChoice,
  period?: number,
): Finding {
  const { stretches, timeOf } = counts;
  const { given } = choice;
  const observed = Float64Array.from(stretches, ({ count }) => count);
  const [cases, events, last] = [sum(counts.cases), sum(observed), counts.cases.length - 1];
  if (!given && events < FEWEST_EVENTS)
    throw new InputError(
      `With ${countOf(Math.round(events), outcome)} among ${countOf(Math.round(cases), "case")}, the two series cannot show the delay to ${outcome}. ${askForDelay(choice)}`,
    );
  const spans = periodsOver(0, last, events, period);
  const exposed = given ? sum(exposureOf(counts, spans, seenUnder(given.law), false).seen) : cases;
  if (given && !(exposed > 0.01 * cases))
    throw new InputError(
      `Under a delay of ${given.text} days, hardly any ${outcome} could have happened yet. Check the delay and its unit.`,
    );

  const whole = {
    outcome,
    column,
    from: timeOf(0),
    to: timeOf(last),
    asOf: timeOf(last),
    cases: Math.round(cases),
    events: Math.round(events),
    naive: events / cases,
  };
  if (given && events === 0) {
    // With no outcome there is no path to fit. A Poisson count is 0 one time in 40 when its mean is log 40.
    const ratio = { estimate: 0, lower: 0, upper: Math.min(1, Math.log(40) / exposed) };
    return {
      ratio: { ...whole, ratio, awaited: 0, delay: { law: given.text, given: true, mean: null }, periods: [] },
      concerns: counts.concerns,
    };
  }
  const data = { observed, noise: negativeBinomialNoise(observed) };
  const nodes = posteriorOf(counts, spans, data, given);
  const unrelated = (): InputError =>
    new InputError(
      `The ${outcome}s do not follow from the cases closely enough for a ratio, as when either comes in rare lumps. Check that both count the same people, or choose a stretch of regular reports with ${option("from")} and ${option("to")}.`,
    );
  if (nodes.length === 0) throw unrelated();

  const { delay, concerns }: ReturnType<typeof fittedDelay> = given
    ? { delay: { law: given.text, given: true, mean: null }, concerns: [] }
    : fittedDelay(nodes, outcome, choice);
  const average = (pick: (node: Described) => number): number => sum(nodes.map((node) => node.weight * pick(node)));
  const overall = mixed(nodes, (node) => node.overall);
  if ((overall.upper ?? Infinity) > MEANINGLESS * (overall.lower ?? 0)) throw unrelated();
  // However doubtful the outcomes to come, they cannot be fewer than none.
  overall.lower = Math.min(
    overall.estimate,
    Math.max(overall.lower ?? 0, mixed(nodes, ({ soFar }) => soFar).lower ?? 0),
  );
  const [best] = nodes;
  const ratio: SeverityRatio = {
    ...whole,
    ratio: overall,
    awaited: mixed(nodes, ({ awaited }) => ({ log: Math.log(awaited + 1e-9), sd: 0.01 })).estimate,
    delay,
    periods: spans.map(([from, to], k) => {
      const within = sum(counts.cases.subarray(from, to + 1));
      const reported = sum(
        stretches.map(
          ({ end, days, count }) => (count * Math.max(0, Math.min(to, end) - Math.max(from - 1, end - days))) / days,
        ),
      );
      const resolved = within > 0 ? 1 - average(({ fit }) => fit.exposure.waiting[k + 1]) / within : 1;
      const period = {
        start: timeOf(from),
        end: timeOf(to),
        cases: Math.round(within),
        events: Math.round(reported),
        resolved,
      };
      return describePeriod(period, () => mixed(nodes, ({ periods }) => periods[k]));
    }),
    fit: {
      time: stretches.map(({ end }) => timeOf(end)),
      seen: stretches.map(({ count, days }) => count / days),
      expected: stretches.map(({ days }, i) => best.fit.expected[i] / days),
    },
  };
  if (best.fit.setting.dispersion <= WILD_SCATTER ** -2 && events >= TELLING_EVENTS) {
    const message = `The ${outcome}s follow the cases poorly, as when the delay is wrong, or they are reported in lumps or not at all. The ratio over time is rough at best.`;
    concerns.push(notice("poor-fit", "outcomes-scatter", message, { outcome }));
  }
  const ratioAt = (pace: number): number => {
    const { setting, point } = best.fit;
    const fit = fitPath(exposureOf(counts, spans, seenUnder(given?.law, pace), setting.isMidway), data, setting, point);
    return overall.estimate * Math.exp((fit?.describe().overall.log ?? NaN) - best.overall.log);
  };
  return { ratio, concerns: [...counts.concerns, ...concerns, ...(given ? givenDelayConcerns(outcome, ratioAt) : [])] };
}
