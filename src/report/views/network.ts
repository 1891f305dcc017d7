import { countOf, formatNumber, formatPercent } from "../../errors/wording.ts";
import type { ExponentSpread, NetworkExponents } from "../../network/exponent-summary.ts";
import { variants } from "../../network/exponents.ts";
import { isRandomGraph } from "../../network/graph-plan.ts";
import type { SavedNetwork } from "../../study/saved-results.ts";
import type { Chart } from "../chart.ts";
import type { Block, Table, View } from "../page.ts";
import {
  equationsChart,
  incidenceChart,
  snapshotCharts,
  statesChart,
  undrawnEdges,
  variantNames,
} from "./network-charts.ts";
import { exponentCaveat, graphName, settingFacts } from "./network-settings.ts";

function describeSpread({ mean, sd, median, standardError }: ExponentSpread): string {
  if (sd === null || standardError === null) return formatNumber(mean);
  return `${formatNumber(mean)} (standard error ${formatNumber(standardError, 2)}); between runs, sd ${formatNumber(sd, 2)} and median ${formatNumber(median)}`;
}

function exponentBlocks(exponents: NetworkExponents): Block[] {
  const { gamma, kappa, correlation, coefficients, aic, logLikelihood, bestShare } = exponents;
  const rows = variants.map((variant) => [
    variantNames[variant],
    coefficients[variant].gamma.toFixed(3),
    coefficients[variant].kappa.toFixed(3),
    aic[variant].toFixed(1),
    logLikelihood[variant].toFixed(1),
    formatPercent(bestShare[variant]),
  ]);
  return [
    { type: "heading", text: "Incidence: new infections = c × I^γ × S^κ" },
    {
      type: "facts",
      items: [
        ["γ", describeSpread(gamma)],
        ["κ", describeSpread(kappa)],
        ["Correlation of γ and κ", correlation],
      ],
    },
    {
      type: "table",
      table: {
        columns: ["Regression", "γ", "κ", "AIC", "Log-likelihood", "Best in"],
        rows,
        caption: `Means over ${countOf(exponents.runs, "run")}.`,
      },
    },
    { type: "paragraph", text: exponentCaveat },
  ];
}

function structureFacts({
  nodes,
  edges,
  degree,
  components,
  largestComponent,
  diameter,
  dropped,
  settings,
}: SavedNetwork): [string, string][] {
  const isRedrawn = isRandomGraph(settings) && !settings.sameGraph;
  const facts: [string, string][] = [
    [isRedrawn ? "First run's graph" : "Size", `${countOf(nodes, "node")}, ${countOf(edges, "edge")}`],
    ["Degree", `mean ${formatNumber(degree.mean)}, from ${formatNumber(degree.min)} to ${formatNumber(degree.max)}`],
    [
      "Components",
      components === 1 ? "1" : `${formatNumber(components)}; the largest has ${countOf(largestComponent, "node")}`,
    ],
    ["Diameter", `${settings.graph === "grid" && !settings.longEdges ? "" : "at least "}${formatNumber(diameter)}`],
  ];
  if (dropped)
    facts.push([
      "Dropped",
      `${countOf(dropped.selfLoops, "self-loop")}, ${countOf(dropped.repeatedEdges, "repeated edge")}`,
    ]);
  return facts;
}

function outcomeFacts({ summary, mean: { S, I, R } }: SavedNetwork): [string, string][] {
  const rising = I.slice(0, -1).every((count) => count < I[I.length - 1])
    ? "; the mean is still rising at the last step"
    : "";
  const start = [`${formatNumber(S[0])} susceptible`, `${formatNumber(I[0])} infected`];
  if (R[0] > 0) start.push(`${formatNumber(R[0])} immune`);
  return [
    ["Mean at step 0", start.join(", ")],
    ["Mean peak", `${formatNumber(summary.peak)} infected, at step ${formatNumber(summary.peakTime)}${rising}`],
    ["Mean new infections", formatNumber(summary.infections)],
    ["Died out", `${formatPercent(summary.extinctShare)} of runs`],
  ];
}

function equationBlocks({ equations }: SavedNetwork): Block[] {
  if (!equations) return [];
  const [power, plain] = [equations.power, equations.massAction].map(({ error }) => formatNumber(error));
  return [
    { type: "heading", text: "Back to equations" },
    {
      type: "paragraph",
      text: `The mean number infected is missed by ${power} with sir-power, and by ${plain} with plain SIR (root mean square over the steps).`,
    },
    { type: "details", summary: "The sir-power model file", blocks: [{ type: "code", text: equations.modelFile }] },
  ];
}

/** Only grids and mixtures have places of their own. */
function explainLayout(chart: Chart, { settings: { graph, longEdges }, components }: SavedNetwork): Chart {
  const noting = (note: string): Chart => ({ ...chart, caption: `${chart.caption ?? ""} ${note}`.trim() });
  if (graph === "grid") return longEdges ? noting(undrawnEdges) : chart;
  return graph === "mixture" || components === 1 ? chart : noting("The smaller components are set out in rows.");
}

function stepTable({ mean, sd, band }: SavedNetwork): Table {
  const states = ["S", "I", "R"] as const;
  return {
    columns: [
      "step",
      ...states,
      "newInfections",
      ...states.flatMap((state) => [`${state}_sd`, `${state}_lower`, `${state}_upper`]),
    ],
    rows: mean.newInfections.map((newInfections, step) => [
      step,
      ...states.map((state) => mean[state][step]),
      newInfections,
      ...states.flatMap((state) => [sd[state][step], band.lower[state][step], band.upper[state][step]]),
    ]),
  };
}

/** The graph, the course of the epidemic on it, its exponents, and its spread in space. */
export function networkView(result: SavedNetwork): View {
  const { settings, exponents, decisions, warnings } = result;
  return {
    page: () => ({
      title: `An epidemic on ${graphName(settings)}`,
      blocks: [
        { type: "facts", items: [...structureFacts(result), ...settingFacts(settings), ...outcomeFacts(result)] },
        ...(decisions.length > 0 ? [{ type: "list", items: decisions } satisfies Block] : []),
        { type: "cautions", items: warnings },
        { type: "charts", charts: [statesChart(result), incidenceChart(result) ?? []].flat() },
        ...(exponents ? exponentBlocks(exponents) : []),
        ...equationBlocks(result),
        { type: "charts", charts: [equationsChart(result) ?? []].flat() },
        { type: "charts", charts: snapshotCharts(result.snapshots).map((chart) => explainLayout(chart, result)) },
      ],
    }),
    table: () => stepTable(result),
  };
}
