import { formatNumber, listWords } from "../../src/errors/wording.ts";
import type { Axis, Chart, Mark } from "../../src/report/chart.ts";
import type { ScenarioCurve, ScenarioModel, ScenarioSeries } from "../../src/study/scenario/result.ts";
import { describeMoment, formatMoment } from "./calendar.ts";
import type { Comparison } from "./comparison.ts";
import { labelOfMeasure } from "./measure-kinds.ts";

/** Each curve's outcomes over its fit's draws, once they are in. */
type Drawn = readonly (ScenarioModel | undefined)[];

/** A band that goes higher than this many times all else is cut off. */
const TALLEST_BAND = 1.6;
/** About the share of the height that one bar takes. */
const ROW_SHARE = 0.1;
/** Charts that stand one above the other line up. */
const GUTTER = 76;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

const greatest = (values: ArrayLike<number | string | null>): number =>
  Array.from(values).reduce<number>((most, value) => Math.max(most, Number(value)), 0);

const onAxis = ({ calendar }: Comparison, times: number[]): number[] =>
  calendar.shift === 0 ? times : times.map((time) => time + calendar.shift);

/** `time` is a scenario's, which counts days from a dated origin, or else as the data do. */
function bandOf(
  { calendar }: Comparison,
  time: number[],
  { lower, upper }: ScenarioCurve,
  name: string,
  color: number,
): Mark {
  const x = calendar.dated ? time.map((moment) => moment + calendar.shift) : time;
  return { type: "band", x, lower, upper, name, color, opacity: 0.16 };
}

function linesOf(name: string, color: number, x: number[], y: number[], baseline?: number[]): Mark[] {
  const line = { type: "line", color, x } as const;
  const faint = { ...line, name: `${name}, left alone`, dashed: true, thin: true };
  return [{ ...line, name, y }, ...(baseline ? [{ ...faint, y: baseline }] : [])];
}

function pointsOf(comparison: Comparison, { time, values }: ScenarioSeries): Mark {
  return { type: "points", x: onAxis(comparison, time), y: values, name: "data", color: "ink", radius: 1.8 };
}

/** Leaves room above the curves for `rows` of bars to drag, and cuts off a band that would flatten all else. */
function fittedTo(marks: Mark[], y: Axis, rows: number): Axis {
  const banded = Math.max(0, ...marks.map((mark) => (mark.type === "band" ? greatest(mark.upper) : 0)));
  if (y.scale === "log" || (banded === 0 && rows < 2)) return y;
  const top = Math.max(...marks.map((mark) => ("y" in mark ? greatest([mark.y ?? 0].flat() as number[]) : 0)));
  const max = Math.max(top / (1 - ROW_SHARE * rows), Math.min(banded, TALLEST_BAND * top));
  return top > 0 ? { ...y, max: 1.03 * max } : y;
}

/** What every chart has: the time axis, the measures that go by the calendar, and the end of the data. */
function framed({ input, calendar }: Comparison, marks: Mark[], y: Axis, rows = 0): Pick<Chart, "x" | "y" | "marks"> {
  const { dated, shift, end, unit = "time" } = calendar;
  const spans = input.measures.flatMap((measure): Mark[] => {
    const { from, duration = Infinity, trigger } = measure;
    const to = Math.min(from + duration, input.until);
    // The spans look alike, and a saved picture has no bars to tell them apart.
    const when =
      input.measures.length > 1 ? `, ${describeMoment(calendar, from)} to ${formatMoment(calendar, to)}` : "";
    const name = labelOfMeasure(measure)[0] + when;
    return trigger || !(to > from) ? [] : [{ type: "span", from: shift + from, to: shift + to, name }];
  });
  const rules: Mark[] = end === undefined ? [] : [{ type: "rule", x: shift + end, label: "data end" }];
  return {
    x: {
      label: dated ? "Date" : capitalised(unit),
      scale: dated ? "date" : "linear",
      min: shift,
      max: shift + input.until,
    },
    y: fittedTo(marks, y, rows),
    marks: [...spans, ...rules, ...marks],
  };
}

/** The words for what the curves show. There are several if the models count different things. */
export function labelsOf({ input, curves }: Comparison): string[] {
  const labels = [...new Set(curves.flatMap(({ solved }) => solved?.curve?.label ?? []))];
  return input.watch !== undefined && labels.length > 1 ? [input.watch] : labels;
}

/** Each series of the fits once, with the curves that were fitted to it. */
function seriesOf({ curves }: Comparison): { data: ScenarioSeries; members: [place: number, index: number][] }[] {
  const found = new Map<string, ReturnType<typeof seriesOf>[number]>();
  curves.forEach(({ solved }, place) =>
    solved?.series.forEach((data, index) => {
      const key = [data.name, data.level, data.values].join();
      found.set(key, { data, members: [...(found.get(key)?.members ?? []), [place, index]] });
    }),
  );
  return [...found.values()];
}

function captionOf({ curves }: Comparison, drawn: Drawn, isBanded: boolean): string | undefined {
  const held = curves.flatMap(({ recipe }, place) => (recipe && !recipe.source ? place : []));
  if (held.length === 0) return undefined;
  if (isBanded)
    return "Bands are 95% intervals from the fit, and may run off the top. They take the model, and each measure's strength, as right.";
  return held.some((place) => drawn[place])
    ? "Best estimates alone: this quantity has no band."
    : "Best estimates alone, without their bands.";
}

export function comparisonChart(
  comparison: Comparison,
  drawn: Drawn,
  { log, capacity }: { log: boolean; capacity?: number },
): Chart {
  const { curves, calendar } = comparison;
  const labels = labelsOf(comparison);
  const lines = curves.flatMap(({ name, solved }, color): Mark[] => {
    if (!solved?.values || !solved.curve) return [];
    const { label, isTotal, name: watched } = solved.curve;
    const named = labels.length > 1 ? `${name}: ${label}` : name;
    const own = drawn[color];
    const band = own?.scenarios[1].levels.find(
      (level, place) => !isTotal && (watched ? level.name === watched : place === 0),
    );
    return [
      ...(own && band ? [bandOf(comparison, own.time, band.curve, named, color)] : []),
      ...linesOf(named, color, onAxis(comparison, solved.time), solved.values, solved.baseline),
    ];
  });
  const series = seriesOf(comparison);
  const points = series.flatMap(({ data }) => (data.level === null ? [] : pointsOf(comparison, data)));
  const rules: Mark[] = capacity
    ? [{ type: "rule", y: capacity, color: "ink", label: `Capacity ${formatNumber(capacity, 6)}` }]
    : [];
  const smallest = Math.min(...curves.map(({ solved }) => (solved?.summary.population ?? Infinity) / 1e6), 1);
  const isIllustrative = curves.some(({ solved }) => solved?.curve?.assumed);
  // A defined value may be a rate or a share, so it is called only by its name.
  const isBare = curves.some(({ solved }) => solved?.curve && solved.curve.label === solved.curve.name);
  const label = isBare ? "Value" : "People";
  const title = isBare ? listWords(labels) : capitalised(listWords(labels));
  return {
    title: `${title || "No curve"}${isIllustrative ? " (illustrative)" : ""}`,
    caption: captionOf(
      comparison,
      drawn,
      lines.some(({ type }) => type === "band"),
    ),
    ...framed(
      comparison,
      [...rules, ...lines, ...points],
      log ? { label, scale: "log", min: smallest } : { label },
      comparison.input.measures.length,
    ),
    ...(calendar.end !== undefined && series.length > points.length && { gutter: GUTTER, aspect: 0.36 }),
  };
}

/** A series under the plan. One that counts a level in full has that level's curve. */
function reportsBand(
  own: ScenarioModel | undefined,
  index: number,
): { time: number[]; curve: ScenarioCurve } | undefined {
  const { reports, level } = own?.series[index] ?? {};
  if (reports) return { time: reports.time, curve: reports.curves[1] };
  const curve = own?.scenarios[1].levels.find(({ name }) => name === level)?.curve;
  return own && curve && { time: own.time, curve };
}

/** Each series that the main chart does not hold, running into what the plan would have it show. */
export function reportCharts(comparison: Comparison, drawn: Drawn, log: boolean): Chart[] {
  const { curves, calendar, input } = comparison;
  return seriesOf(comparison).flatMap(({ data, members }): Chart[] => {
    if (data.level !== null) return [];
    const marks = members.flatMap(([color, index]): Mark[] => {
      const { name, solved } = curves[color];
      const [best, banded] = [solved?.series[index].reports, reportsBand(drawn[color], index)];
      if (!best) return [];
      const [own, baseline] = best.curves.map(({ estimate }) => estimate).toReversed();
      return [
        ...(banded ? [bandOf(comparison, banded.time, banded.curve, name, color)] : []),
        ...linesOf(name, color, onAxis(comparison, best.time), own, baseline),
      ];
    });
    const { interval, name, observes } = data;
    const period = interval === 7 && calendar.unit === "day" ? "week" : interval === 1 && calendar.unit;
    const label = interval === null ? "People" : period ? `Count per ${period}` : "Count";
    const isShort = (data.reports?.time.at(-1) ?? Infinity) < 0.95 * input.until;
    const source = input.curves[members[0][0]].fit?.source;
    return [
      {
        title: `${capitalised((name ?? observes).replaceAll("_", " "))}, as reported${source ? ` in ${source}` : ""}`,
        ...framed(
          comparison,
          [...marks, pointsOf(comparison, data)],
          log ? { label, scale: "log", min: 1 } : { label },
        ),
        caption: isShort ? "Reports are drawn ahead for about as long as the data last." : undefined,
        gutter: GUTTER,
        aspect: 0.24,
      },
    ];
  });
}
