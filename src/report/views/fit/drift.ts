// What a fit with drift shows beyond any fit: its paths over time, and the priors that it rests on.
import { unitOfTime } from "../../../data/time-unit.ts";
import { option } from "../../../errors/option.ts";
import { formatRoughly, listWords } from "../../../errors/wording.ts";
import type { Band, Drift } from "../../../infer/drift/result.ts";
import type { Fit, FitResult } from "../../../infer/fit/result.ts";
import type { RtPath } from "../../../study/analyze/present.ts";
import type { Axis, Chart, Mark } from "../../chart.ts";
import type { Block, Cell, Table } from "../../page.ts";
import { timeAxisOf } from "./charts.ts";
import { curveTable, parameterLabel } from "./tables.ts";

export const DRIFT_NOTE =
  "With drift, intervals hold 95% of an approximate posterior. They allow for the unknown path, for chance in who infects whom " +
  "and for the priors, and are widened where residuals are correlated. They assume that the model is right, and that the delay and the share reported stay the same. " +
  "R0 is that of the start. There is no peak or final size, since the data do not say where the path goes next.";

const PROJECTED = "In the shaded stretch few infections have been reported yet, so it is partly projected.";

/** A projected band reaches at most this many times the highest estimate, so that an uncertain end does not flatten the rest. */
const MOST_HEADROOM = 2;

const highest = (values: number[]): number => values.reduce((most, value) => Math.max(most, value), -Infinity);

function bandChart(
  result: FitResult,
  drift: Pick<Drift, "time" | "informed" | "draws">,
  band: Band,
  title: string,
  y: Axis,
  meaning: string,
): Chart {
  const { time, informed, draws } = drift;
  const isProjected = informed < time.length;
  const ceiling = Math.max(MOST_HEADROOM * highest(band.estimate), highest(band.upper.slice(0, informed)));
  const upper = band.upper.map((end) => Math.min(ceiling, end));
  const isCut = draws.length > 0 && highest(band.upper) > ceiling;
  const marks: (Mark | false)[] = [
    isProjected && { type: "span", from: time[informed - 1], to: time[time.length - 1] },
    draws.length > 0 && { type: "band", x: time, lower: band.lower, upper, name: "95% interval", color: 0 },
    { type: "line", x: time, y: band.estimate, name: "Estimate", color: 0 },
  ];
  return {
    title,
    caption: [meaning, isProjected && PROJECTED, isCut && "The band is cut off at the top."].filter(Boolean).join(" "),
    x: timeAxisOf(result.series[0]),
    y: { ...y, ...(isCut && { max: ceiling }) },
    marks: marks.filter((mark) => mark !== false),
  };
}

const withGuide = (chart: Chart): Chart => ({ ...chart, marks: [...chart.marks, { type: "rule", y: 1 }] });

/** Undefined without drift, or where the fit has no Rt. */
export function rtChartOf(result: FitResult, fit: Fit, path: RtPath | null | undefined = fit.drift): Chart | undefined {
  if (!fit.drift || !path?.rt) return undefined;
  const meaning = "The cases that one case causes, by time of infection. Above 1 the outbreak grows.";
  return withGuide(
    bandChart(result, { ...fit.drift, ...path }, path.rt, "Reproduction number", { label: "Rt", min: 0 }, meaning),
  );
}

/** One for each quantity that drifts. */
export function pathChartsOf(result: FitResult, { drift }: Fit): Chart[] {
  if (!drift) return [];
  return drift.paths.map(({ parameter, ...band }) => {
    if (parameter !== null) return bandChart(result, drift, band, `Path of ${parameter}`, { label: parameter }, "");
    const y = { label: "Transmission, relative to the start", min: 0 };
    return withGuide(bandChart(result, drift, band, "Transmission", y, "What immunity does is not part of this."));
  });
}

export function infectionsChartOf(result: FitResult, fit: Fit): Chart | undefined {
  const { drift } = fit;
  if (!drift) return undefined;
  const unit = unitOfTime(result.series[0]);
  const y = { label: `New infections${unit ? ` per ${unit}` : ""}`, min: 0 };
  const meaning = countsOnlyReported(fit) ? "Only those that end up in the series." : "Reported or not.";
  return bandChart(result, drift, drift.infections, "Infections", y, meaning);
}

const countsOnlyReported = ({ concerns, observation }: Fit): boolean =>
  concerns.some(({ code }) => code === "unlimited-population") && observation?.[0].reporting === 1;

export function driftCharts(result: FitResult, fit: Fit): Chart[] {
  return [rtChartOf(result, fit), ...pathChartsOf(result, fit), infectionsChartOf(result, fit)].flatMap(
    (chart) => chart ?? [],
  );
}

/** Where things stood at the last time that the reports speak of well, and when they changed suddenly. */
export function driftFacts({ drift }: Fit): [string, Cell][] {
  if (!drift) return [];
  const { time, informed, rt, paths, changes, draws } = drift;
  const last = informed - 1;
  const latest = (name: string, { estimate, lower, upper }: Band): [string, Cell] => {
    const [value, from, to] = [estimate, lower, upper].map((values) => formatRoughly(values[last]));
    return [`${name} at ${time[last]}`, draws.length > 0 ? `${value} (${from} to ${to})` : value];
  };
  const sudden = `Sudden changes in ${paths[0]?.parameter ?? "transmission"}`;
  return [
    ...(rt ? [latest("Rt", rt)] : []),
    ...paths.map((path) => latest(path.parameter ?? "Share of first transmission", path)),
    ...(paths.length > 0
      ? [[sudden, changes.length > 0 ? `around ${listWords(changes.map(String))}` : "none found"] as [string, Cell]]
      : []),
  ];
}

export function priorBlocks(result: FitResult, fit: Fit): Block[] {
  if (!fit.drift) return [];
  const rows = Object.entries(fit.drift.priors).map(([name, { distribution, given, lower, upper }]): Cell[] => [
    parameterLabel(result, fit, name),
    `${formatRoughly(lower, 2)} to ${formatRoughly(upper, 2)}`,
    given ? `given: ${distribution}` : distribution,
  ]);
  const caption =
    `What was assumed before the data. ${option("prior")} changes that for a parameter of the model or of its reports. ` +
    "Wander and trend are standard deviations of the path's logarithm in one generation. Clustering is the variance of new infections over their mean, less 1.";
  return [{ type: "table", table: { columns: ["Prior of", "95% range", "Law"], rows, caption } }];
}

/** The curves beside the data, and after them what each fit with drift found over time. */
export function curveAndPathTable(result: FitResult): Table {
  const { columns, rows } = curveTable(result);
  if (!result.fits.some(({ drift }) => drift)) return { columns, rows };
  const overTime = result.fits.flatMap(({ model, drift }) => {
    if (!drift) return [];
    const { time, informed, rt, infections, immunity, paths, draws } = drift;
    const bands: [string, Band | null][] = [
      ["Rt", rt],
      ["infections", infections],
      ["immunity", immunity],
      ...paths.map((path): [string, Band] => [path.parameter ?? "transmission", path]),
    ];
    return bands.flatMap(([quantity, band]) =>
      (band?.estimate ?? []).map((estimate, k): Cell[] => {
        const ends = band && draws.length > 0 ? [band.lower[k], band.upper[k]] : [null, null];
        return [model, null, time[k], null, estimate, ...ends, null, quantity, String(k >= informed)];
      }),
    );
  });
  return {
    columns: [...columns, "quantity", "projected"],
    rows: [...rows.map((row) => [...row, "reports", "false"]), ...overTime],
  };
}
