import { quantile } from "../../../numerics/statistics.ts";
import type { RegionSituation } from "../../../study/situation/result.ts";
import type { Axis, Chart, Mark } from "../../chart.ts";
import { countStretches, forecastStretches, regionClock, weekStretches, type Stretch } from "./counts.ts";
import { measureOf } from "./measure.ts";
import { trendInWords } from "./verdict.ts";
import { capitalised, type Clock } from "./words.ts";

/** How a chart turns stretches into blocks: heights are totals for `per` days, and widths are the time covered. */
interface Ruler {
  clock: Clock;
  per: number;
}

type Heights = (stretch: Stretch) => [lower: number, upper: number] | undefined;
type Style = Pick<Mark, "name" | "color" | "opacity">;

const COLORS = { reported: "muted", late: 4, interval: 1, forecast: 0 } as const;
const SMALL_WEEKS = 12;
const SMALL_HORIZON = 2;
/** So that a single case does not fill a chart. */
const LEAST_WEEKLY_TOP = 5;
/** With more blocks than this, the gaps between them would be all that shows. */
const MOST_SEPARATED = 130;

/** A date stands for the whole of its day, so a block reaches half a day beyond it. */
function edgesOf({ end, days }: Stretch, { clock }: Ruler, gap = 0): [number, number] {
  return [end + (0.5 - days + gap) / clock.days, end + (0.5 - gap) / clock.days];
}

function blocks(stretches: Stretch[], heights: Heights, ruler: Ruler, style: Style, gap = 0): Mark[] {
  const [x, lower, upper]: (number | null)[][] = [[], [], []];
  for (const stretch of stretches) {
    const [from, to] = heights(stretch)?.map((total) => (total * ruler.per) / stretch.days) ?? [0, 0];
    if (from === to) continue;
    x.push(...edgesOf(stretch, ruler, gap), null);
    lower.push(from, from, null);
    upper.push(to, to, null);
  }
  return x.length > 0 ? [{ type: "band", x, lower, upper, ...style }] : [];
}

function levels(stretches: Stretch[], total: (stretch: Stretch) => number | null, ruler: Ruler, style: Style): Mark[] {
  const y = stretches.flatMap((stretch) => {
    const own = total(stretch);
    return Array<number | null>(2).fill(own === null ? null : (own * ruler.per) / stretch.days);
  });
  const x = stretches.flatMap((stretch) => edgesOf(stretch, ruler));
  return y.some((value) => value !== null) ? [{ type: "line", x, y, ...style }] : [];
}

/** An upright line through each count that may still change. */
function whiskers(stretches: Stretch[], ruler: Ruler, style: Style): Mark[] {
  const [x, y]: (number | null)[][] = [[], []];
  for (const stretch of stretches) {
    const [, lower, upper] = stretch.eventual?.map((total) => (total * ruler.per) / stretch.days) ?? [];
    if (lower === upper) continue;
    const [middle] = edgesOf(stretch, ruler, stretch.days / 2);
    x.push(middle, middle, null);
    y.push(lower, upper, null);
  }
  return x.length > 0 ? [{ type: "line", x, y, thin: true, ...style }] : [];
}

const expected = ({ reported, eventual }: Stretch): number | null => eventual?.[0] ?? reported;
const interval: Heights = ({ eventual }) => eventual && [eventual[1], eventual[2]];

function countMarks(counts: Stretch[], ahead: Stretch[], ruler: Ruler, gap: number, named: boolean): Mark[] {
  const style = (name: string, color: Mark["color"], opacity?: number): Style => ({
    ...(named && { name }),
    color,
    opacity,
  });
  const toCome: Heights = ({ reported, eventual }) =>
    eventual && eventual[0] > (reported ?? 0) ? [reported ?? 0, eventual[0]] : undefined;
  const forecast = "Forecast, with 95% interval";
  return [
    ...blocks(counts, ({ reported }) => [0, reported ?? 0], ruler, style("Reported", COLORS.reported, 0.75), gap),
    ...blocks(counts, toCome, ruler, style("Still to be reported", COLORS.late, 0.9), gap),
    ...whiskers(counts, ruler, style("95% interval of the final count", COLORS.interval)),
    ...blocks(ahead, interval, ruler, style(forecast, COLORS.forecast, 0.2)),
    ...levels(ahead, expected, ruler, style(forecast, COLORS.forecast)),
  ];
}

/** Room for every count and every likeliest value. Intervals get more, but not so much that the counts vanish. */
function topOf(stretches: Stretch[], { per }: Ruler): number {
  const highest = (total: (stretch: Stretch) => number | null | undefined): number =>
    stretches.reduce((most, stretch) => Math.max(most, ((total(stretch) ?? 0) * per) / stretch.days), 0);
  const counted = highest(({ reported, eventual }) => (reported === null ? 0 : Math.max(reported, eventual?.[0] ?? 0)));
  const likeliest = Math.max(counted, Math.min(3 * counted, highest(expected)));
  return (
    1.04 *
      Math.max(
        likeliest,
        Math.min(
          1.5 * likeliest,
          highest(({ eventual }) => eventual?.[2]),
        ),
      ) || 1
  );
}

function timeAxis(region: RegionSituation, shown: Stretch[], ruler: Ruler): Axis {
  const edges = shown.flatMap((stretch) => edgesOf(stretch, ruler)).sort((a, b) => a - b);
  const range = { min: edges.at(0), max: edges.at(-1) };
  return typeof region.counts[0]?.date === "number"
    ? { label: capitalised(ruler.clock.unit), ...range }
    : { label: "", scale: "date", ...range };
}

function within(stretches: Stretch[], days: number, clock: Clock): Stretch[] {
  const last = stretches.at(-1)?.end ?? 0;
  return stretches.filter(({ end }) => (last - end) * clock.days < days - 0.5);
}

/** Reported, still to be reported and forecast, for the latest `days` or for all. */
export function countsChart(region: RegionSituation, days = Infinity): Chart {
  const clock = regionClock(region);
  const [counts, ahead] = [within(countStretches(region), days, clock), forecastStretches(region)];
  const spans = counts.map((count) => count.days);
  const { isRate, span, label, noun } = measureOf(region);
  const ruler = { clock, per: isRate ? span : spans.length > 0 && quantile(spans, 0.5) >= 7 ? 7 : 1 };
  const unit = ruler.per === 7 ? "week" : "day";
  const gap = counts.length > MOST_SEPARATED ? 0 : 0.08 * Math.min(...spans);
  const marks = countMarks(counts, ahead, ruler, gap, true);
  const weeks = ruler.per === 1 ? within(weekStretches(region, clock), days, clock) : [];
  const average = levels(weeks, expected, ruler, { name: "Each week's average", color: "ink", opacity: 0.8 });
  const top = topOf([...counts, ...ahead], ruler);
  const isCut = [...counts, ...ahead].some(({ eventual, days: own }) => ((eventual?.[2] ?? 0) * ruler.per) / own > top);
  const notes = [
    !isRate &&
      spans.some((own) => own !== ruler.per) &&
      `A count for a longer or shorter time is drawn as its average a ${unit}.`,
    ruler.per === 1 &&
      ahead.length > 0 &&
      `The forecast is ${isRate ? "of each week's average" : "of weekly totals, drawn as each week's average a day"}.`,
    counts.some(({ reported, eventual }) => eventual && eventual[0] < (reported ?? 0)) &&
      "Some recent counts are expected to be revised down.",
    counts.some(({ reported }) => reported === null) && "Missing counts are left blank.",
    isCut && "The widest intervals run off the top.",
  ];
  const parts = [
    "Reported",
    region.nowcast.length > 0 && "still to be reported",
    ahead.length > 0 && "forecast",
  ].filter((part) => part !== false);
  return {
    title: parts.length > 1 ? `${parts.slice(0, -1).join(", ")} and ${parts.at(-1)}` : `Reported ${noun}`,
    caption: notes.filter(Boolean).join(" ") || undefined,
    x: timeAxis(region, [...counts, ...ahead], ruler),
    y: { label: isRate ? label : `${label} a ${unit}`, min: 0, max: top },
    marks: [...marks, ...average.map((mark) => ({ ...mark, thin: true }))],
  };
}

/** How to read `smallChart`, which has no legend. */
export function smallChartsNote(regions: RegionSituation[]): string {
  const late = regions.some(({ nowcast }) => nowcast.length > 0) ? " Orange is still to be reported." : "";
  const ahead = regions.some(({ forecasts }) => forecasts.length > 0)
    ? " Blue is the forecast, with its 95% interval."
    : "";
  const { isRate, noun } = measureOf(regions[0]);
  return `Grey bars are ${isRate ? `${noun} in` : `the ${noun} reported`} each week.${late}${ahead} Each chart has its own scale.`;
}

function weeksChart(region: RegionSituation, title: string, label: string, named: boolean): Chart {
  const clock = regionClock(region);
  const { isRate, isWhole, span } = measureOf(region);
  const ruler = { clock, per: isRate ? span : 7 };
  const weeks = within(weekStretches(region, clock), 7 * SMALL_WEEKS, clock);
  const ahead = forecastStretches(region).slice(0, SMALL_HORIZON);
  return {
    title,
    x: timeAxis(region, [...weeks, ...ahead], ruler),
    y: { label, min: 0, max: Math.max(isWhole ? LEAST_WEEKLY_TOP : 0, topOf([...weeks, ...ahead], ruler)) },
    marks: countMarks(weeks, ahead, ruler, 0.5, named),
    aspect: named ? 0.4 : 0.72,
  };
}

/** The latest weeks and the next, at a glance. */
export function smallChart(region: RegionSituation, name: string): Chart {
  return weeksChart(region, name, trendInWords(region), false);
}

/** As `smallChart`, for a picture that has no page around it to say how it is read. */
export function panelChart(region: RegionSituation, name: string): Chart {
  const { isRate, label } = measureOf(region);
  return weeksChart(region, `${name}: ${trendInWords(region)}`, isRate ? label : `${label} a week`, true);
}
