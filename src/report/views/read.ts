import type { Series } from "../../data/series.ts";
import { countOf } from "../../errors/wording.ts";
import type { Chart } from "../chart.ts";
import type { Block, Page, Table, View } from "../page.ts";

const ROWS_AT_EACH_END = 4;
const MOST_BARS = 120;

const isDated = ({ time }: Series): boolean => typeof time[0] === "string";

/** The table's names state the kind, so that the saved file reads back as the same series. */
function seriesTable(series: Series): Table {
  const { kind, imported } = series;
  return {
    columns: [
      isDated(series) ? "date" : (series.timeName ?? "time"),
      ...(imported ? [`local_${kind}`, `imported_${kind}`] : [kind]),
    ],
    rows: series.values.map((value, row) => [series.time[row], value, ...(imported ? [imported[row]] : [])]),
  };
}

function seriesChart(series: Series): Chart {
  const { time: x, values: y, kind, name = "count" } = series;
  return {
    title: [name, series.region].filter(Boolean).join(", "),
    x: isDated(series) ? { label: "Date", scale: "date" } : { label: "Time" },
    y: { label: kind === "incidence" ? "New in each interval" : "Number present" },
    marks:
      kind === "incidence" && x.length <= MOST_BARS
        ? [{ type: "bars", x, y, color: 0 }]
        : [
            { type: "line", x, y, color: 0, thin: true },
            { type: "points", x, y, color: 0, radius: x.length <= MOST_BARS ? 3 : 1 },
          ],
  };
}

/** How a series was read, and the notes on its health, for any page that rests on it. */
export function readingBlocks({ decisions = [], health = [] }: Series): Block[] {
  const notes = health.map(({ message }) => message);
  return [
    { type: "heading", text: "How the file was read" },
    { type: "list", items: decisions },
    { type: "heading", text: "Data health" },
    notes.length > 0
      ? { type: "list", items: notes }
      : {
          type: "paragraph",
          text: "No gaps, negative counts, backlogs, weekday pattern or incomplete last period were found.",
        },
  ];
}

function page(series: Series, rows: Block): Page {
  const { time, values, kind, name, region, population, sources = [], warnings = [] } = series;
  const facts: [string, string | number | undefined][] = [
    ["Count", name],
    ["Kind", kind === "incidence" ? "incidence (new in each interval)" : "prevalence (present at each time)"],
    ["Region", series.regionName ? `${series.regionName} (${region})` : region],
    ["Period", `${time[0]} to ${time.at(-1)}, ${countOf(values.length, "row")}`],
    ["Population", population],
  ];
  return {
    title: `Data in ${sources[0]?.name ?? "the file"}`,
    blocks: [
      { type: "cautions", items: warnings },
      {
        type: "facts",
        items: facts.flatMap(([label, value]) =>
          value === undefined ? [] : [[label, value] as [string, string | number]],
        ),
      },
      { type: "charts", charts: [seriesChart(series)] },
      ...readingBlocks(series),
      rows,
    ],
  };
}

/** Times are shown as written: the year 1918 takes no thousands mark. */
function shownRows(series: Series): Table {
  const { columns, rows } = seriesTable(series);
  return { columns, rows: rows.map(([time, ...values]) => [String(time), ...values]) };
}

function firstAndLast({ columns, rows }: Table): Table {
  if (rows.length <= 4 * ROWS_AT_EACH_END) return { columns, rows };
  return {
    columns,
    rows: [...rows.slice(0, ROWS_AT_EACH_END), columns.map(() => "…"), ...rows.slice(-ROWS_AT_EACH_END)],
  };
}

export function readView(series: Series): View {
  return {
    page: () =>
      page(series, { type: "details", summary: "All values", blocks: [{ type: "table", table: shownRows(series) }] }),
    summary: () => page(series, { type: "table", table: firstAndLast(shownRows(series)) }),
    table: () => seriesTable(series),
  };
}
