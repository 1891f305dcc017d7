import { countOf, formatNumber, formatPercent } from "../../errors/wording.ts";
import type { RtResult, RtWindow } from "../../infer/rt/rt.ts";
import { quantile } from "../../numerics/statistics.ts";
import type { Chart, Mark } from "../chart.ts";
import type { Block, Page, Table, View } from "../page.ts";
import { timeAxisFor } from "./time-axis.ts";

const RECENT_WINDOWS = 7;

function withInterval(
  middle: number,
  lower: number | null,
  upper: number | null,
  format: (value: number) => string,
): string {
  return `${format(middle)} (95% interval ${format(lower ?? NaN)} to ${format(upper ?? NaN)})`;
}

/** Room for nearly all values. A few extreme ones, as when testing begins, would flatten the rest. */
function topOfScale(values: (number | null)[]): number {
  const known = values.filter((value) => value !== null);
  return known.length === 0 ? 0 : Math.min(1.1 * quantile(known, 1), 2.5 * quantile(known, 0.9));
}

/** Rt over time. Windows with a caution are grey, and do not set the scale unless there are no others. */
export function rtChart({ windows, window, serialInterval }: RtResult): Chart {
  const x = windows.map(({ end }) => end);
  const sound = windows.filter(({ caution }) => caution === null);
  const max = Math.max(1.6, topOfScale((sound.length > 0 ? sound : windows).map(({ upper }) => upper)));
  const curve = (shows: (row: number) => boolean, name: string, color: Mark["color"]): Mark[] => {
    const column = (key: "mean" | "lower" | "upper"): (number | null)[] =>
      windows.map((own, row) => (shows(row) ? own[key] : null));
    if (column("mean").every((value) => value === null)) return [];
    return [
      { type: "band", x, lower: column("lower"), upper: column("upper"), name, color },
      { type: "line", x, y: column("mean"), name, color },
    ];
  };
  const touchesCaution = (row: number): boolean => [row - 1, row, row + 1].some((near) => windows[near]?.caution);
  return {
    title: "Reproduction number",
    caption:
      `Each point covers the ${countOf(window, "day")} up to it, for a serial interval of ` +
      `${formatNumber(serialInterval.mean)} days (sd ${formatNumber(serialInterval.sd)}). Above 1, cases grow.`,
    x: timeAxisFor(x[0], "End of window"),
    y: { label: "Rt", min: 0, max },
    marks: [
      ...curve(touchesCaution, "Too early or too few cases", "muted"),
      ...curve((row) => windows[row].caution === null, "Rt, with 95% interval", 0),
      { type: "rule", y: 1 },
    ],
  };
}

function growthChart({ windows }: RtResult): Chart {
  const x = windows.map(({ end }) => end);
  const percent = (key: "growthRate" | "growthLower" | "growthUpper"): (number | null)[] =>
    windows.map((window) => (window.caution || window[key] === null ? null : 100 * window[key]));
  return {
    title: "Growth rate",
    caption: "The exponential rate that each Rt leads to, with its 95% interval. At 10% a day, cases double in a week.",
    x: timeAxisFor(x[0], "End of window"),
    y: { label: "% a day", max: Math.max(5, topOfScale(percent("growthUpper"))) },
    marks: [
      { type: "band", x, lower: percent("growthLower"), upper: percent("growthUpper"), color: 0 },
      { type: "line", x, y: percent("growthRate"), color: 0 },
      { type: "rule", y: 0 },
    ],
  };
}

function paceOf({ lower, upper, doublingTime, halvingTime }: RtWindow): string {
  if (lower !== null && lower > 1) return `growing, and doubling in ${formatNumber(doublingTime ?? NaN, 2)} days`;
  if (upper !== null && upper < 1) return `falling, and halving in ${formatNumber(halvingTime ?? NaN, 2)} days`;
  return "not clearly growing or falling";
}

function latestBlock({ windows }: RtResult): Block {
  const latest = windows[windows.length - 1];
  const { start, end, mean, lower, upper, growthRate, growthLower, growthUpper, caution } = latest;
  if (mean === null || growthRate === null || caution === "few cases") {
    const reason = caution === "gap" ? "too many missing counts" : "too few cases";
    return { type: "paragraph", text: `The latest window, ${start} to ${end}, has ${reason} to say what Rt is.` };
  }
  return {
    type: "facts",
    items: [
      ["Latest window", `${start} to ${end}`],
      ["Rt", withInterval(mean, lower, upper, (value) => value.toFixed(2))],
      ["Growth a day", withInterval(growthRate, growthLower, growthUpper, (rate) => formatPercent(rate, 2))],
      ["Cases are", paceOf(latest)],
    ],
  };
}

function windowTable(windows: readonly RtWindow[]): Table {
  return {
    columns: ["Window ends", "Cases", "Rt", "Lower", "Upper", "Doubling (days)", "Halving (days)", "Caution"],
    rows: windows.map((own) => [
      String(own.end),
      own.cases,
      own.mean,
      own.lower,
      own.upper,
      own.doublingTime,
      own.halvingTime,
      own.caution,
    ]),
  };
}

const CSV_COLUMNS = [
  "start",
  "end",
  "mean",
  "sd",
  "lower",
  "upper",
  "cases",
  "growthRate",
  "growthLower",
  "growthUpper",
  "doublingTime",
  "halvingTime",
  "caution",
] as const;

export function rtView(result: RtResult): View {
  const { region, windows, serialInterval, warnings } = result;
  const charts = (): Chart[] => [
    rtChart(result),
    ...(windows.some(({ caution }) => !caution) ? [growthChart(result)] : []),
  ];
  const page = (): Page => ({
    title: region ? `Reproduction number: ${region}` : "Reproduction number",
    subtitle:
      `Method of Cori et al. 2013; serial interval ${formatNumber(serialInterval.mean)} days ` +
      `(sd ${formatNumber(serialInterval.sd)}). Rt lags infections by the delay to reporting.`,
    blocks: [
      latestBlock(result),
      { type: "cautions", items: warnings },
      { type: "charts", charts: charts() },
      { type: "table", table: windowTable(windows.slice(-RECENT_WINDOWS)) },
      { type: "details", summary: "All windows", blocks: [{ type: "table", table: windowTable(windows) }] },
    ],
  });
  const table = (): Table => ({
    columns: [...CSV_COLUMNS],
    rows: windows.map((window) => CSV_COLUMNS.map((column) => window[column])),
  });
  return { page, table };
}
