import type { NetworkSweep, SweepPoint } from "../../network/sweep-network.ts";
import type { Chart, Mark } from "../chart.ts";
import type { Table, View } from "../page.ts";
import { exponentCaveat, graphName, settingFacts } from "./network-settings.ts";

/** One exponent against the first varied option, with a line for each combination of the others. */
export function exponentSweepChart({ varied, points }: NetworkSweep, exponent: "gamma" | "kappa"): Chart {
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
  const symbol = exponent === "gamma" ? "γ" : "κ";
  return {
    title: `${symbol}, the exponent of ${exponent === "gamma" ? "I" : "S"}`,
    caption: "Means, with one standard deviation between runs on each side.",
    x: { label: varied[0] },
    y: { label: symbol },
    marks: [{ type: "rule", y: 1, label: "mass action" }, ...marks],
  };
}

function pointTable({ varied, points }: NetworkSweep): Table {
  return {
    columns: [
      ...varied,
      "gamma",
      "gammaSd",
      "kappa",
      "kappaSd",
      "kappaMedian",
      "correlation",
      "fittedRuns",
      "peak",
      "infections",
    ],
    rows: points.map(({ values, exponents, summary }) => {
      const { gamma, kappa, correlation, runs = 0 } = exponents ?? {};
      const fitted = [gamma?.mean, gamma?.sd, kappa?.mean, kappa?.sd, kappa?.median, correlation];
      return [...values, ...fitted.map((value) => value ?? null), runs, summary.peak, summary.infections];
    }),
  };
}

/** The exponents at each point of a sweep. */
export function networkSweepView(sweep: NetworkSweep): View {
  return {
    page: () => ({
      title: `Incidence exponents on ${graphName(sweep.settings)}`,
      blocks: [
        { type: "facts", items: settingFacts(sweep.settings, sweep.varied) },
        { type: "cautions", items: sweep.warnings },
        { type: "charts", charts: [exponentSweepChart(sweep, "gamma"), exponentSweepChart(sweep, "kappa")] },
        { type: "table", table: pointTable(sweep) },
        { type: "paragraph", text: exponentCaveat },
      ],
    }),
    table: () => pointTable(sweep),
  };
}
