import { toDayNumber } from "../../../data/time-axis.ts";
import { formatRoughly } from "../../../errors/wording.ts";
import type { ScenarioCurve, ScenarioModel, ScenarioResult, ScenarioSeries } from "../../../study/scenario/result.ts";
import type { Chart, Mark } from "../../chart.ts";
import { capitalised } from "../situation/words.ts";
import { unitHeading } from "./moments.ts";

/** A curve that goes this many times above the capacity and the data is cut off, so that those can be seen. */
const TALLEST = 8;
const TALLEST_OVER_DATA = 4;
/** The chart ends soon after every curve has fallen below this share of the tallest that is shown. */
const QUIET = 0.02;
/** With more, bands would hide each other, and only the baseline has one. */
const MOST_BANDS = 4;

interface Drawing {
  title: string;
  unit: string;
  time: number[];
  curves: ScenarioCurve[];
  capacities: number[];
  data?: ScenarioSeries;
}

const greatest = (values: readonly (number | null)[]): number =>
  values.reduce<number>((most, value) => Math.max(most, value ?? 0), 0);

function chartOf(result: ScenarioResult, { title, unit, time, curves, capacities, data }: Drawing): Chart {
  const { timeOrigin, present, from, plans } = result;
  const shift = timeOrigin === null ? 0 : toDayNumber(timeOrigin);
  const anchor = Math.max(...capacities, greatest(data?.values ?? []));
  const top = greatest(curves.map(({ estimate }) => greatest(estimate)));
  const tallest = (data && capacities.length > 0 ? TALLEST_OVER_DATA : TALLEST) * anchor;
  const isCut = anchor > 0 && top > tallest;
  const banded = curves[0].upper.length > 0;
  const reach = Math.max(
    anchor,
    banded ? Math.min(1.5 * top, greatest(curves.map(({ upper }) => greatest(upper)))) : 0,
    top,
  );
  const max = isCut ? 0.6 * tallest : 1.06 * reach;
  const lively = time.findLastIndex((_, row) => curves.some(({ estimate }) => estimate[row] > QUIET * max));
  const end = Math.max(time[lively] ?? Infinity, present ?? from);
  const rows = time.findLastIndex((moment) => moment <= end + 0.1 * (end - time[0])) + 2;
  const x = time.slice(0, rows).map((moment) => moment + shift);
  const styles = plans.map(({ name }, index) => ({ name, color: index === 0 ? ("ink" as const) : index - 1 }));
  // Until the plans part, the baseline stands for all.
  const own = (values: number[], index: number): (number | null)[] =>
    values
      .slice(0, rows)
      .map((value, row) => (index > 0 && time[row + 1] <= Math.min(from, present ?? -Infinity) ? null : value));
  const marks: Mark[] = [
    ...curves.flatMap(({ lower, upper }, index): Mark[] =>
      banded && (index === 0 || curves.length <= MOST_BANDS)
        ? [{ type: "band", x, lower: own(lower, index), upper: own(upper, index), opacity: 0.11, ...styles[index] }]
        : [],
    ),
    ...curves.map(({ estimate }, index): Mark => ({
      type: "line",
      x,
      y: own(estimate, index),
      dashed: index === 0,
      ...styles[index],
    })),
    ...capacities.map((y): Mark => ({
      type: "rule",
      y,
      label: capacities.length > 1 ? `capacity ${formatRoughly(y, 6)}` : "capacity",
    })),
  ];
  if (data)
    marks.push({
      type: "points",
      x: data.time.map((moment) => moment + shift),
      y: data.values,
      name: "data",
      color: "ink",
      radius: 1.8,
    });
  const now = present ?? (from > time[0] ? from : null);
  if (now !== null) marks.push({ type: "rule", x: now + shift, label: present === null ? "counted from" : "data end" });
  return {
    title,
    caption: isCut ? `Cut off at ${formatRoughly(max)}; the highest line reaches ${formatRoughly(top)}.` : undefined,
    x: timeOrigin === null ? { label: unitHeading(result) } : { label: "Date", scale: "date" },
    y: {
      label: unit,
      min: Math.min(0, ...curves.map(({ estimate }) => -greatest(estimate.map((value) => -value)))),
      ...(max > 0 && { max }),
    },
    marks,
  };
}

const titled = ({ models }: ScenarioResult, { model }: ScenarioModel, title: string): string =>
  models.length > 1 ? `${title}, in ${model}` : title;

/** Each value that is followed, with its capacities and any data on it. */
export function levelCharts(result: ScenarioResult, own: ScenarioModel): Chart[] {
  return own.scenarios[0].levels.map(({ name, label, capacities }, place) =>
    chartOf(result, {
      title: titled(result, own, label === name ? `The number in ${name}` : capitalised(label)),
      unit: label === name ? "People" : capitalised(label),
      time: own.time,
      curves: own.scenarios.map(({ levels }) => levels[place].curve),
      capacities: capacities.map(({ capacity }) => capacity),
      data: own.series.find(({ level }) => level === name),
    }),
  );
}

/** Each other series of the fit, running into what each plan would have it show. */
export function seriesCharts(result: ScenarioResult, own: ScenarioModel): Chart[] {
  return own.series.flatMap((data) => {
    const { name, observes, interval, reports } = data;
    if (!reports) return [];
    const isWeek = interval === 7 && result.timeUnit === "day";
    const unit =
      interval === null
        ? "People"
        : isWeek
          ? "Count per week"
          : interval === 1 && result.timeUnit
            ? `Count per ${result.timeUnit}`
            : "Count";
    const label = own.scenarios[0].totals.find((total) => total.name === observes)?.label ?? name ?? observes;
    return chartOf(result, {
      title: titled(result, own, `${capitalised(label.replaceAll("_", " "))}, as reported`),
      unit,
      ...reports,
      capacities: [],
      data,
    });
  });
}
