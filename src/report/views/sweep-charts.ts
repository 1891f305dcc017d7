import type { Estimate } from "../../numerics/estimate.ts";
import type { OutputSummary, SweepResult, SweepRow } from "../../study/sweep/result.ts";
import { formatCell } from "../cell.ts";
import type { Axis, Chart, Mark } from "../chart.ts";

const MOST_OUTPUTS = 4;
const MOST_LINES = 7;
const MOST_CASES = 60;
const WIDE_RANGE = 100;

/** The values of some columns, as a name for a line or a row: "Italy, sir". */
function nameOf(row: SweepRow, columns: string[]): string {
  return columns
    .map((column) => (typeof row[column] === "number" ? `${column} ${formatCell(row[column])}` : row[column]))
    .join(", ");
}

/** The label columns that take more than one value. */
export function tellingLabels({ labels, rows }: SweepResult): string[] {
  return labels.filter((label) => rows.some((row) => row[label] !== rows[0][label]));
}

function groupRows(rows: SweepRow[], columns: string[]): [string, SweepRow[]][] {
  const groups = new Map<string, SweepRow[]>();
  for (const row of rows) {
    const name = nameOf(row, columns);
    if (!groups.get(name)?.push(row)) groups.set(name, [row]);
  }
  return [...groups];
}

/** A log axis suits a log range, and a list whose middle value lies near the bottom of its span. */
function factorAxis({ vary }: SweepResult, name: string): Axis {
  const factor = vary[name];
  if (!Array.isArray(factor)) return { label: name, scale: factor.log ? "log" : "linear" };
  const sorted = factor.toSorted((a, b) => a - b);
  const skewed = sorted[0] > 0 && sorted[sorted.length >> 1] < sorted[sorted.length - 1] / 5;
  return { label: name, scale: skewed ? "log" : "linear" };
}

/** An output against one factor: lines over a grid of one or two factors, and otherwise a point for each run. */
function responseChart(result: SweepResult, output: string, factor: string): Chart {
  const factors = Object.keys(result.vary);
  const joined = result.design === "grid" && factors.length <= 2;
  const groups = groupRows(result.rows, [
    ...tellingLabels(result),
    ...(joined ? factors.filter((other) => other !== factor) : []),
  ]);
  const ranged = joined && result.rows.some((row) => typeof row[`${output}Lower`] === "number");
  const stride = Math.max(1, (groups.length - 1) / (MOST_LINES - 1));
  const shown = groups.slice(0, MOST_LINES).map((_, index) => groups[Math.round(index * stride)]);
  const marks = shown.flatMap(([name, rows], color): Mark[] => {
    const sorted = rows.toSorted((a, b) => Number(a[factor]) - Number(b[factor]));
    const [x, y, lower, upper] = [factor, output, `${output}Lower`, `${output}Upper`].map((column) =>
      sorted.map((row) => row[column] ?? null),
    );
    if (!joined) return [{ type: "points", name, color, opacity: 0.55, x, y }];
    const line: Mark = { type: "line", name, color, x, y };
    return ranged ? [{ type: "band", name, color, x, lower, upper }, line] : [line];
  });
  const remarks = [
    ranged && "Bands are 95% intervals, and break where the data set no limit.",
    shown.length < groups.length && `${shown.length} of the ${groups.length} series are shown.`,
    result.rows.length < result.totalRows && "The runs shown are a random sample.",
  ];
  const caption = remarks.filter(Boolean).join(" ") || undefined;
  return { title: `${output} against ${factor}`, caption, x: factorAxis(result, factor), y: { label: output }, marks };
}

function intervalsMark(name: string, y: string[], estimates: (Estimate | null)[]): Mark {
  const part = (key: keyof Estimate): (number | null)[] => estimates.map((estimate) => estimate?.[key] ?? null);
  return { type: "intervals", name, y, x: part("estimate"), lower: part("lower"), upper: part("upper") };
}

function sensitivityChart(result: SweepResult, summaries: OutputSummary[]): Chart {
  const [{ output, sensitivity, labels }] = summaries;
  const factors = sensitivity.map(({ factor }) => factor);
  const frame = { title: `What drives ${output}`, y: { label: "", scale: "category" } } as const;
  const telling = tellingLabels(result);
  if (result.design === "sobol") {
    const marks = [
      intervalsMark(
        "Alone",
        factors,
        sensitivity.map(({ firstOrder }) => firstOrder),
      ),
      intervalsMark(
        "With interactions",
        factors,
        sensitivity.map(({ total }) => total),
      ),
    ];
    const caption = `Sobol indices with 95% intervals${telling.length > 0 ? `, for ${nameOf(labels, telling)}` : ""}.`;
    return { ...frame, caption, x: { label: "Share of variance" }, marks: [{ type: "rule", x: 0 }, ...marks] };
  }
  const marks = summaries.slice(0, MOST_LINES).map((each) =>
    intervalsMark(
      nameOf(each.labels, telling),
      factors,
      each.sensitivity.map(({ partialRank }) => partialRank),
    ),
  );
  return {
    ...frame,
    x: { label: "Partial rank correlation", min: -1, max: 1 },
    marks: [{ type: "rule", x: 0 }, ...marks],
  };
}

function strongestFactor({ sensitivity }: OutputSummary): string {
  const strengths = sensitivity.map(({ total, partialRank }) => Math.abs((total ?? partialRank)?.estimate ?? 0));
  return sensitivity[strengths.indexOf(Math.max(...strengths))].factor;
}

/** With nothing varied: an output in each region or model, highest first. */
function caseChart(result: SweepResult, output: string): Chart[] {
  const rows = result.rows.filter((row) => row[output] !== null).sort((a, b) => Number(b[output]) - Number(a[output]));
  if (rows.length < 2) return [];
  const [shown, telling] = [rows.slice(0, MOST_CASES), tellingLabels(result)];
  const column = (name: string): SweepRow[string][] => shown.map((row) => row[name] ?? null);
  const positions = { x: column(output), lower: column(`${output}Lower`), upper: column(`${output}Upper`) };
  const caption = shown.length < rows.length ? `The highest ${shown.length} of ${rows.length}.` : undefined;
  const marks: Mark[] = [{ type: "intervals", y: shown.map((row) => nameOf(row, telling)), ...positions }];
  const lowest = Math.min(...shown.map((row) => Number(row[`${output}Lower`] ?? row[output])));
  const scale = lowest > 0 && Number(shown[0][output]) > WIDE_RANGE * lowest ? "log" : "linear";
  return [{ title: output, caption, x: { label: output, scale }, y: { label: "", scale: "category" }, marks }];
}

export function sweepCharts(result: SweepResult): Chart[] {
  const factors = Object.keys(result.vary);
  if (factors.length === 0) return result.outputs.slice(0, 2).flatMap((output) => caseChart(result, output));
  if (factors.length === 1 || (factors.length === 2 && result.design === "grid")) {
    const changes = (output: string): boolean =>
      result.summaries.some(
        (summary) => summary.output === output && summary.max - summary.min > 1e-5 * Math.abs(summary.max),
      );
    const changing = result.outputs.filter(changes);
    return (changing.length > 0 ? changing : result.outputs)
      .slice(0, MOST_OUTPUTS)
      .map((output) => responseChart(result, output, factors[0]));
  }
  const varying = result.outputs
    .map((output) => result.summaries.filter((summary) => summary.output === output && summary.sensitivity.length > 0))
    .filter((summaries) => summaries.length > 0);
  return varying.slice(0, MOST_OUTPUTS).flatMap((summaries) => {
    const { output } = summaries[0];
    return [sensitivityChart(result, summaries), responseChart(result, output, strongestFactor(summaries[0]))];
  });
}
