import type { NetworkSweepResult } from "../../../network/sweep-network.ts";
import type { CountryExponents } from "../../../study/reproduce/taghvaei-countries.ts";
import type { GraphSweeps } from "../../../study/reproduce/taghvaei-sweeps.ts";
import type { GraphEnsembles } from "../../../study/reproduce/taghvaei-tables.ts";
import type { Chart } from "../../chart.ts";
import type { Block } from "../../page.ts";
import { powerLawChart } from "../exponent.ts";
import { incidenceChart, snapshotCharts } from "../network-charts.ts";
import { exponentSweepChart } from "../network-sweep.ts";
import { figure, lineChart } from "./figure.ts";

type Ensemble = GraphEnsembles["ensembles"][number]["result"];

const GRAPHS = {
  2: "grid with 4 neighbours",
  3: "grid with 4 neighbours",
  4: "grid with 8 neighbours",
  5: "grid with 8 neighbours",
  8: "Gaussian mixture graph",
};
const SPREAD = "Means, with one standard deviation between runs on each side.";
const NEW_INFECTIONS = { label: "New infections", scale: "log" } as const;
const INFECTED = { label: "Infected", scale: "log" } as const;

function oneRunChart({ keptRuns: [run], settings }: Ensemble): Chart {
  const x = [...run.S.keys()];
  const curves = Object.entries({ susceptible: run.S, infected: run.I, recovered: run.R }).map(([name, y]) => ({
    name,
    x,
    y,
  }));
  return lineChart(`β ${settings.transmission}, α ${settings.recovery}: one run`, "Day", "Nodes", curves);
}

/** The runs' new infections against I or S, under the fit with mean exponents. */
function projectionChart({ keptRuns, exponents, meanRunFits, mean, settings }: Ensemble, state: "I" | "S"): Chart {
  const [symbol, { mean: value }] = state === "I" ? ["γ", exponents.gamma] : ["κ", exponents.kappa];
  const joined = (part: "I" | "S" | "newInfections"): (number | null)[] =>
    keptRuns.flatMap((run) => [...run[part].slice(1), null]);
  return {
    title: `α ${settings.recovery}: ${symbol} = ${value.toFixed(2)}`,
    x: state === "I" ? INFECTED : { label: "Susceptible" },
    y: NEW_INFECTIONS,
    marks: [
      {
        type: "line",
        name: `first ${keptRuns.length} runs`,
        thin: true,
        opacity: 0.35,
        color: 0,
        x: joined(state),
        y: joined("newInfections"),
      },
      {
        type: "line",
        name: "fit along the mean run",
        color: 1,
        dashed: true,
        x: mean[state].slice(1),
        y: meanRunFits?.newInfections.free ?? [],
      },
    ],
  };
}

function sweepCharts(sweep: NetworkSweepResult, label: string): Chart[] {
  return (["gamma", "kappa"] as const).map((exponent) => ({
    ...exponentSweepChart(sweep, exponent),
    x: { label },
    caption: undefined,
  }));
}

function singleRunCharts({ nearest, longEdges }: GraphSweeps["singleRuns"]): Chart[] {
  return [
    lineChart("k nearest neighbours", INFECTED, NEW_INFECTIONS, nearest),
    lineChart("m random edges", INFECTED, NEW_INFECTIONS, longEdges),
  ];
}

/** Figures 1-10, and the preprint's figure 7. */
export function graphFigures({ pictures, ensembles }: GraphEnsembles, sweeps: GraphSweeps): Block[] {
  const { recovery, transmission, nearest, longEdges, singleRuns, preprintRuns } = sweeps;
  const graphs = pictures
    .flatMap(snapshotCharts)
    .map((chart, i) => ({ ...chart, title: i === 0 ? "Grid" : "Gaussian mixture" }));
  const spread = (number: keyof typeof GRAPHS): Block[] => {
    const pair = ensembles.filter((ensemble) => ensemble.figure === number).map(({ result }) => result);
    const charts = [
      ...pair.map(oneRunChart),
      ...(["I", "S"] as const).flatMap((state) => pair.map((result) => projectionChart(result, state))),
    ];
    return figure(`Figure ${number}: ${GRAPHS[number]}, β = ${pair[0].settings.transmission}`, charts, {
      note: "The paper's three-dimensional panel is shown as its two projections.",
    });
  };
  return [
    ...figure("Figure 1: the two graphs", graphs, {
      assumed: "625 and 600 nodes with 2% infected, so that single nodes show",
    }),
    ...([2, 3, 4, 5] as const).flatMap(spread),
    ...figure("Figure 6: the four regressions", [incidenceChart(ensembles[2].result) ?? []].flat(), {
      note: "β = 0.3 and α = 0.05.",
      assumed: "the grid with 4 neighbours",
    }),
    ...figure(
      "Figure 7: the exponents against α and β",
      [...sweepCharts(recovery, "α, at β = 0.3"), ...sweepCharts(transmission, "β, at α = 0.1")],
      { note: SPREAD, assumed: "the values of α and β" },
    ),
    ...spread(8),
    ...figure("Figure 9: single runs as the graph changes", singleRunCharts(singleRuns)),
    ...figure(
      "Figure 10: the exponents against the graph",
      [...sweepCharts(nearest, "k nearest neighbours"), ...sweepCharts(longEdges, "m random edges")],
      { note: SPREAD },
    ),
    ...figure("Preprint figure 7: single runs as the graph changes", singleRunCharts(preprintRuns), {
      assumed: "β = 0.3 and α = 0.1, as in figure 9",
    }),
  ];
}

/** Figures 11 and 12, and the preprint's figure 8. */
export function countryFigures({ courses, window, journal, preprint }: CountryExponents): Block[] {
  const courseCharts = courses.map(({ total, active }): Chart => ({
    title: total.region ?? "",
    x: { label: "Date", scale: "date" },
    y: { label: "Cases" },
    marks: [
      { type: "span", ...window, label: "fitted" },
      { type: "line", name: "confirmed", x: total.time, y: total.values },
      { type: "line", name: "active", x: active.time, y: active.values },
    ],
  }));
  const [journalCharts, preprintCharts] = [journal, preprint].map(({ results, against }) =>
    results.map((fit) => powerLawChart(fit, against)),
  );
  return [
    ...figure("Figure 11: confirmed and active cases", courseCharts, {
      note: "France is the mainland row alone, which is what matches table 3d.",
    }),
    ...figure("Figure 12: new against active cases", journalCharts, { note: journal.warnings[0] }),
    ...figure("Preprint figure 8: new against cumulative cases", preprintCharts),
  ];
}
