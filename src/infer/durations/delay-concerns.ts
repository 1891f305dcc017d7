// What a delay between dates leaves in doubt.
import { quote } from "../../data/names.ts";
import { notice, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { countOf, formatNumber, formatPercent } from "../../errors/wording.ts";
import type { Distribution } from "../../numerics/distributions/distribution.ts";
import { sum } from "../../numerics/statistics.ts";
import { writeTime } from "../../observe/clock.ts";
import { FEW_ENDINGS, HARMLESS_GAP, KOLMOGOROV_1_PERCENT } from "./cautions.ts";
import { delaySample, endedIn, splitByStart } from "./delay-sample.ts";
import type { DelaySummary } from "./delays.ts";
import { delayFamilies, quantileOf, type DelayName } from "./families.ts";
import type { DatedDelays } from "./from-dates.ts";
import { climbFamily, lawAt } from "./likelihood.ts";
import { showDay } from "./line-list.ts";
import type { DurationFit } from "./ranking.ts";
import { betweenDates, edgeAfter } from "./whole-days.ts";

/** The deviance that two more parameters gain by chance once in a thousand times. */
const REAL_CHANGE = 13.8;
/** A change in the median by less than this factor is not worth a word. */
const NOTABLE = 1.2;

function looseMean({ unended }: DatedDelays, { mean, naiveMean }: DelaySummary): Notice[] {
  const { lower, upper } = mean;
  if (unended === "none" || (upper !== null && (upper < 2 * (lower ?? 0) || upper < 1.75 * naiveMean))) return [];
  const message = `The mean is ${upper === null ? "not identified" : "barely identified"}: so many cases are recent that long delays have had little time to end, and a much longer delay would look the same so far. Rely on neither the estimate nor the law. The lower end of the interval holds only if the delay has not been getting shorter. A later copy of the list will tell more.`;
  return [notice("not-identified", "truncated-mean", message, { lower, upper })];
}

function misfit({ histogram: { seen, expected } }: DelaySummary, name: string): Notice[] {
  const total = sum(seen);
  let [gap, largest] = [0, 0];
  seen.forEach((count, length) => (largest = Math.max(largest, Math.abs((gap += (count - expected[length]) / total)))));
  if (largest < Math.max(HARMLESS_GAP, KOLMOGOROV_1_PERCENT / Math.sqrt(total))) return [];
  const message = `Even the best law, ${name}, misplaces ${formatPercent(largest, 2)} of the delays, so the intervals are too narrow. The cases may mix distinct groups, which ${option("where")} can part.`;
  return [notice("poor-fit", "delay-misfit", message, { gap: largest })];
}

/** Whether the earlier and the later half of the cases follow one law. */
function changeOverTime(dated: DatedDelays, { distribution, logLikelihood }: DurationFit): Notice[] {
  const halves = splitByStart(dated.delays, 2);
  const isSmall = halves.some((half) => sum(endedIn(half).map(({ count }) => count)) < FEW_ENDINGS);
  if (halves.length < 2 || isSmall) return [];
  const family = delayFamilies[distribution as DelayName];
  const fits = halves.map((half) => climbFamily(family, delaySample(dated, half)).found);
  const [early, late] = fits.map(({ point }) => quantileOf(lawAt(family, point), 0.5));
  const gain = -2 * (fits[0].value + fits[1].value + logLikelihood);
  if (!(gain > REAL_CHANGE) || Math.max(early / late, late / early) < NOTABLE) return [];
  const first = halves[1].reduce((least, { start }) => Math.min(least, start), Infinity);
  const from = writeTime(first, dated.dated);
  const since = late < dated.asOf - first ? `${formatNumber(late, 2)} days` : "longer than can yet be seen";
  const message = `The delay has changed: its median is ${formatNumber(early, 2)} days where ${quote(dated.start)} is before ${showDay(first, dated.dated)}, and ${since} from then on. One law is fitted to both, so it may not hold for today's cases, and its intervals are too narrow. ${option("from", from)} fits the later ones alone.`;
  return [notice("poor-fit", "delay-changed", message, { from, early, late })];
}

/** A delay far beyond the rest, or a blank that has stood so long that it is hardly still going on. */
function strays({ delays, step, end }: DatedDelays, law: Distribution): Notice[] {
  const ended = endedIn(delays);
  const [longest, next] = ended.toSorted((a, b) => b.length - a.length);
  const concerns: Notice[] = [];
  const expected =
    sum(ended.map(({ count }) => count)) * betweenDates(law, step).survival(edgeAfter(longest.length - 1, step));
  if (longest.length > 3 * next.length + 3 && expected < 0.1) {
    const message = `The delay on line ${longest.line} is ${countOf(longest.length * step, "day")}, and the next longest ${formatNumber(next.length * step)}. If a date there is a slip, correct it: it stretches the law.`;
    concerns.push(notice("data", "stray-delay", message, { line: longest.line }));
  }
  const stale = sum(
    delays.map(({ length, limit, count }) => (length === null && limit > 1.5 * longest.length + 2 ? count : 0)),
  );
  if (stale > 0) {
    const message = `${countOf(stale, "case")} without ${quote(end)} would have lasted far longer than any that ended. If it will never come, or was not written down, the delay here is too long: use ${option("blank", "never")}.`;
    concerns.push(notice("poor-fit", "stale-blanks", message, { cases: stale }));
  }
  return concerns;
}

export function delayConcerns(dated: DatedDelays, delay: DelaySummary, fit: DurationFit, law: Distribution): Notice[] {
  const ended = sum(delay.histogram.seen);
  const few = `Only ${countOf(ended, "delay")} ended, so the law and the intervals are rough.`;
  return [
    ...looseMean(dated, delay),
    ...misfit(delay, fit.distribution),
    ...changeOverTime(dated, fit),
    ...strays(dated, law),
    ...(ended < FEW_ENDINGS ? [notice("chance", "few-delays", few, { ended })] : []),
    ...(fit.converged ? [] : [notice("sampling", "not-converged", "The search for the best law did not converge.")]),
  ];
}
