import type { NetworkSweepResult, SweepPoint } from "../../network/sweep-network.ts";
import type { Chart, Mark } from "../chart.ts";
import type { Table, View } from "../page.ts";
import { exponentCaveat, graphName, settingFacts } from "./network-settings.ts";

/** The columns of a CSV file, and their headings on a page. */
const HEADINGS = {
  gamma: "γ",
  gammaSd: "sd of γ",
  kappa: "κ",
  kappaSd: "sd of κ",
  kappaMedian: "Median κ",
  correlation: "Correlation",
  fittedRuns: "Runs fitted",
  peak: "Peak",
  infections: "Infections",
};

/** One exponent against the first varied option, with a line for each combination of the others. */
export function exponentSweepChart({ varied, points }: NetworkSweepResult, exponent: "gamma" | "kappa"): Chart {
  const lines = new Map<string, SweepPoint[]>();
  for (const point of points.toSorted((a, b) => a.values[0] - b.values[0])) {
    const name = varied
      .slice(1)
      .map((option, index) => `${option} ${point.values[index + 1]}`)
      .join(", ");
    lines.set(name, [...(lines.get(name) ?? []), point]);
  }
  const marks = [...lines].flatMap(([label, members], color): Mark[] => {
    const along = (sds: number): (number | null)[] =>
      members.map(({ exponents }) => exponents && exponents[exponent].mean + sds * (exponents[exponent].sd ?? 0));
    const line = { name: label || undefined, color, x: members.map(({ values }) => values[0]), y: along(0) };
    return [
      { type: "line", ...line },
      { type: "intervals", ...line, lower: along(-1), upper: along(1) },
    ];
  });
  const positions = points.map(({ values }) => values[0]);
  const [least, most] = [Math.min(...positions), Math.max(...positions)];
  // Error bars of several lines are drawn side by side, and need room at the ends.
  const margin = 0.03 * lines.size * (most - least);
  const symbol = exponent === "gamma" ? "γ" : "κ";
  return {
    title: `${symbol}, the exponent of ${exponent === "gamma" ? "I" : "S"}`,
    caption: "Means, with one standard deviation between runs on each side.",
    x: { label: varied[0], ...(lines.size > 1 && margin > 0 && { min: least - margin, max: most + margin }) },
    y: { label: symbol },
    marks: [{ type: "rule", y: 1, label: "mass action" }, ...marks],
  };
}

function pointTable({ varied, points }: NetworkSweepResult): Table {
  return {
    columns: [...varied, ...Object.keys(HEADINGS)],
    rows: points.map(({ values, exponents, summary }) => {
      const { gamma, kappa, correlation, runs = 0 } = exponents ?? {};
      const fitted = [gamma?.mean, gamma?.sd, kappa?.mean, kappa?.sd, kappa?.median, correlation];
      return [...values, ...fitted.map((value) => value ?? null), runs, summary.peak, summary.infections];
    }),
  };
}

/** The exponents at each point of a sweep. */
export function networkSweepView(sweep: NetworkSweepResult): View {
  return {
    page: () => ({
      title: `Incidence exponents on ${graphName(sweep.settings)}`,
      blocks: [
        { type: "facts", items: settingFacts(sweep.settings, sweep.varied) },
        { type: "cautions", items: sweep.warnings },
        { type: "charts", charts: [exponentSweepChart(sweep, "gamma"), exponentSweepChart(sweep, "kappa")] },
        { type: "table", table: { ...pointTable(sweep), columns: [...sweep.varied, ...Object.values(HEADINGS)] } },
        { type: "paragraph", text: exponentCaveat },
      ],
    }),
    table: () => pointTable(sweep),
  };
}
