// Charts
export type { Axis, Chart, Mark } from "./report/chart.ts";
export { chartToTable } from "./report/chart-table.ts";
export { chartToSvg } from "./report/svg/chart-svg.ts";
export type { ChartOptions } from "./report/svg/layout.ts";
export { chartStyleSheet, chartVariables } from "./report/svg/theme.ts";
export { regionMap, type RegionMap } from "./report/map/region-map.ts";

// Pages and tables
export { tableToCsv } from "./report/csv.ts";
export { pageToHtml } from "./report/html.ts";
export type { Block, Page, Table, View } from "./report/page.ts";
export { pageToText } from "./report/text.ts";

// A view of each result
export { analysisView } from "./report/views/analysis.ts";
export { backtestView } from "./report/views/backtest.ts";
export { durationsView } from "./report/views/durations.ts";
export { equilibriaView } from "./report/views/equilibria.ts";
export { exponentView } from "./report/views/exponent.ts";
export { fitView } from "./report/views/fit.ts";
export { forecastView } from "./report/views/forecast.ts";
export { fractalView } from "./report/views/fractal.ts";
export { networkSweepView } from "./report/views/network-sweep.ts";
export { networkView } from "./report/views/network.ts";
export { readView } from "./report/views/read.ts";
export { reproduceView } from "./report/views/reproduce/report.ts";
export { rtView } from "./report/views/rt.ts";
export { scenarioView } from "./report/views/scenario.ts";
export { severityView } from "./report/views/severity.ts";
export { simulationView } from "./report/views/simulation.ts";
export { situationView, type SituationViewOptions } from "./report/views/situation.ts";
export { stochasticView } from "./report/views/stochastic.ts";
export { sweepView } from "./report/views/sweep.ts";
export { theoryView } from "./report/views/theory.ts";
