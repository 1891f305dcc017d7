import { countOf, formatNumber } from "../../errors/wording.ts";
import type { RtByRegion, RtResult } from "../../infer/rt/rt.ts";
import type { RtWindow } from "../../infer/rt/windows.ts";
import { quantile } from "../../numerics/statistics.ts";
import type { SavedRt } from "../../study/saved-results.ts";
import { totalAmong } from "../../study/situation/total.ts";
import type { Chart, Mark } from "../chart.ts";
import type { Block, Cell, Page, Table, View } from "../page.ts";
import { courseGrowthChart, courseRtChart } from "./situation/course-charts.ts";
import { rankedTable, tallySentence } from "./situation/ranking.ts";
import { reasonOf, verdictBlocks } from "./situation/verdict.ts";
import { timeAxisFor } from "./time-axis.ts";

const RECENT_WINDOWS = 7;
const MOST_CHARTS = 12;

/** Room for nearly all values. A few extreme ones, as when testing begins, would flatten the rest. */
function topOfScale(values: (number | null)[]): number {
  const known = values.filter((value) => value !== null);
  return known.length === 0 ? 0 : Math.min(1.1 * quantile(known, 1), 2.5 * quantile(known, 0.9));
}

/** Rt over time. Windows with a caution are grey, and do not set the scale unless there are no others. */
export function rtChart({ windows, window, serialInterval }: SavedRt): Chart {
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
    title: "Reproduction number over sliding windows",
    caption:
      `Each point covers the ${countOf(window, "day")} up to it, for a serial interval of ` +
      `${formatNumber(serialInterval.mean)} days (sd ${formatNumber(serialInterval.sd)}). Above 1, cases grow.`,
    x: timeAxisFor(x[0], "End of window"),
    y: { label: "Rt", min: 0, max },
    marks: [
      ...curve(touchesCaution, "Too early, too few or incomplete", "muted"),
      ...curve((row) => windows[row].caution === null, "Rt, with 95% interval", 0),
      { type: "rule", y: 1 },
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

const windowRows = ({ windows }: SavedRt): Cell[][] => windows.map((own) => CSV_COLUMNS.map((column) => own[column]));

/** A result saved before there was a course has only its windows. */
const hasCourse = (result: SavedRt): result is RtResult => result.assumed !== undefined;

/** Each window, with the course's Rt on its last day. */
function csvOf(result: SavedRt): Table {
  if (!hasCourse(result)) return { columns: [...CSV_COLUMNS], rows: windowRows(result) };
  const days = new Map(result.rt.map((day) => [day.date, day]));
  const rows = windowRows(result).map((row, at) => {
    const day = days.get(result.windows[at].end);
    return [...row, day?.estimate ?? null, day?.lower ?? null, day?.upper ?? null];
  });
  return { columns: [...CSV_COLUMNS, "rt", "rtLower", "rtUpper"], rows };
}

function windowBlocks(result: SavedRt): Block[] {
  const { windows, window } = result;
  const text =
    `These are the plain estimates of Cori et al. 2013, each from the reports of ${countOf(window, "day")}. They lag ` +
    "infections by the delay to reporting, and a holiday or a late report moves them, so their intervals are too narrow.";
  return [
    { type: "heading", text: "Sliding windows" },
    { type: "paragraph", text },
    { type: "charts", charts: [rtChart(result)] },
    { type: "table", table: windowTable(windows.slice(-RECENT_WINDOWS)) },
    { type: "details", summary: "All windows", blocks: [{ type: "table", table: windowTable(windows) }] },
  ];
}

const describeSerial = ({ serialInterval: { mean, sd } }: SavedRt): string =>
  `Serial interval ${formatNumber(mean)} days (sd ${formatNumber(sd)}).`;

function oneRegionView(result: SavedRt): View {
  const { region, warnings } = result;
  const course = hasCourse(result) ? result : undefined;
  const charts = (): Chart[] =>
    course?.rt.length ? [courseRtChart(course, course.assumed), courseGrowthChart(course, course.assumed)] : [];
  const page = (): Page => ({
    title: region ? `Reproduction number: ${region}` : "Reproduction number",
    subtitle: describeSerial(result),
    blocks: [
      ...(course ? verdictBlocks(course, course.assumed) : []),
      { type: "cautions", items: warnings.filter((warning) => !course || warning !== reasonOf(course)) },
      { type: "charts", charts: charts() },
      ...windowBlocks(result),
    ],
  });
  return { page, table: () => csvOf(result) };
}

function manyRegionsView({ regions, warnings }: RtByRegion): View {
  const [{ assumed }] = regions;
  const total = totalAmong(
    regions.map(({ windows }) => windows.map(({ end, cases }) => ({ date: end, count: cases }))),
  );
  const rows = regions
    .map((own, at) => ({ ...own, isTotal: at === total, label: own.regionName ?? own.region ?? `Series ${at + 1}` }))
    .sort(
      (a, b) => Number(b.isTotal) - Number(a.isTotal) || (b.probabilityGrowing ?? -1) - (a.probabilityGrowing ?? -1),
    );
  const chartOf = (row: (typeof rows)[number]): Chart => ({ ...courseRtChart(row, assumed), title: row.label });
  const page = (isBrief: boolean): Page => ({
    title: "Reproduction numbers",
    subtitle: `${describeSerial(regions[0])} Regions most surely growing come first.`,
    blocks: [
      { type: "paragraph", text: tallySentence(rows, assumed), lead: true },
      { type: "table", table: rankedTable(rows, assumed, isBrief) },
      { type: "cautions", items: warnings },
      {
        type: "charts",
        charts: isBrief
          ? []
          : rows
              .filter(({ rt }) => rt.length > 0)
              .slice(0, MOST_CHARTS)
              .map(chartOf),
      },
    ],
  });
  const table = (): Table => ({
    columns: ["region", ...csvOf(regions[0]).columns],
    rows: regions.flatMap((own) => csvOf(own).rows.map((row) => [own.region, ...row])),
  });
  return { page: () => page(false), summary: () => page(true), table };
}

export function rtView(result: SavedRt | RtByRegion): View {
  return "regions" in result ? manyRegionsView(result) : oneRegionView(result);
}
